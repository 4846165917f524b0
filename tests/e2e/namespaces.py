"""Whatever broadcasts runs in a network namespace of its own, which some machines deny."""
import functools
import subprocess

import pytest

UNSHARE = ["unshare", "-rn"]


@functools.cache
def refusal():
    done = subprocess.run([*UNSHARE, "true"], capture_output=True, text=True)
    return done.returncode and (done.stderr.strip() or "unshare failed")


def own_network():
    """The start of a command that runs in one. Where there is none, the test is left out."""
    if refusal():
        pytest.skip(f"this machine denies a network namespace ({refusal()})")
    return UNSHARE

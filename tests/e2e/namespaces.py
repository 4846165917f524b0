"""Whatever broadcasts runs in a network namespace of its own, which some machines deny."""
import functools
import json
import subprocess
import sys
from pathlib import Path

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


def network_with(names):
    """The same, for one where a printer of each name answers the discovery probe."""
    script = Path(__file__).with_name("lone_network.py")
    return [*own_network(), sys.executable, script, json.dumps(names)]

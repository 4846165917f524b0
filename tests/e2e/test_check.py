"""What ./check and .ci/run do on a machine that denies a network namespace."""
import os
import subprocess
import sys

import pytest

from programs import TOP

TEST = "tests/e2e/test_discovery.py::test_jplctl_list_prints_a_line_a_printer"


@pytest.mark.parametrize("flags, status, ending", [
    ([], 0, [f"Left out: {TEST}", "0 passed, 0 failed, 1 skipped"]),
    (["--leave-none-out"], 1, ["0 passed, 1 failed"])], ids=["check", "CI"])
def test_a_test_that_cannot_run_is_named_and_fails_in_ci(tmp_path, flags, status, ending):
    (tmp_path / "unshare").write_text("#!/bin/sh\necho 'Operation not permitted' >&2; exit 1\n")
    (tmp_path / "unshare").chmod(0o755)
    done = subprocess.run([sys.executable, "-m", "pytest", "-q", *flags, TEST], cwd=TOP, text=True,
                          env=dict(os.environ, PATH=f"{tmp_path}:{os.environ['PATH']}"),
                          capture_output=True)
    assert done.returncode == status and "denies a network namespace" in done.stdout
    assert done.stdout.splitlines()[-len(ending):] == ending
    assert all(flag in (TOP / ".ci/run").read_text() for flag in flags)

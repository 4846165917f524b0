"""Runs the cmocka programs, so that ./check has one count."""
import subprocess

import pytest

from programs import BUILD


@pytest.mark.parametrize("program", (BUILD / "unit-tests.txt").read_text().split())
def test_unit_program_passes(program):
    done = subprocess.run([BUILD / program], cwd=BUILD, capture_output=True, text=True,
                          errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "[  PASSED  ]" in done.stdout + done.stderr  # cmocka 2 has moved it

"""What configure chooses when told that the host is a Mac. Nothing is compiled for one here."""
import re
import subprocess

from programs import TOP

FILTERS = "/Library/Printers/JPL/Filters"


def test_macos_gets_its_own_folders_whole_filter_paths_and_no_foreign_library(tmp_path):
    for command in ([TOP / "configure", "--host=aarch64-apple-darwin", "--disable-jplsim"],
                    ["make", "ppd/built.stamp"]):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    chosen = dict(re.findall(r"(?m)^(\w+) = (.*)", (tmp_path / "Makefile").read_text()))
    assert chosen["cupsfilterdir"] == FILTERS
    assert chosen["ppddir"].startswith("/Library/Printers/PPDs/Contents/Resources/")
    assert chosen["LIBUSB_LIBS"] == chosen["LIBPNG_LIBS"] == ""

    ppd = (tmp_path / "ppd/built/jpl-2in.ppd").read_text()
    programs = re.findall(r'(?m)^\*cupsFilter2?: ".* (\S+)"', ppd)
    assert f"{FILTERS}/rastertojpl" in programs
    assert all(program.startswith(FILTERS + "/") for program in programs)

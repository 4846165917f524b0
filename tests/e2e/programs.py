"""Where the programs under test are. ./check builds and stages them, and sets JPL_BUILD."""
import os
import subprocess
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("JPL_BUILD", TOP / "build/plain"))
STAGE = BUILD / "stage"
PLAIN_STAGE = TOP / "build/plain/stage"  # never has sanitizers

RASTERTOJPL = STAGE / "usr/lib/cups/filter/rastertojpl"
DOCUMENTTOJPL = STAGE / "usr/lib/cups/filter/documenttojpl"
COMMANDTOJPL = STAGE / "usr/lib/cups/filter/commandtojpl"
BACKEND = STAGE / "usr/lib/cups/backend/jpl"
JPLCTL = STAGE / "usr/bin/jplctl"
JPLSIM = STAGE / "usr/bin/jplsim"
# For tests of something else that start these hundreds of times: a sanitizer is slow to start.
PLAIN_JPLSIM = PLAIN_STAGE / "usr/bin/jplsim"
PLAIN_RASTERTOJPL = PLAIN_STAGE / "usr/lib/cups/filter/rastertojpl"
PLAIN_DOCUMENTTOJPL = PLAIN_STAGE / "usr/lib/cups/filter/documenttojpl"
PPD_FOLDER = STAGE / "usr/share/cups/model/jpl"
MODELS = sorted(path.stem for path in PPD_FOLDER.glob("*.ppd"))

CUPS_VERSION = tuple(map(int, subprocess.check_output(["cups-config", "--version"]).split(b".")))
# From then on, cupsd takes a PWG or Apple raster to hold its copies, and asks the driver for one.
RASTERS_HOLD_THEIR_COPIES = CUPS_VERSION >= (2, 4, 12)


def ppd(model):
    return PPD_FOLDER / f"{model}.ppd"


def assert_no_sanitizer_report(log):
    for sign in ("Sanitizer", "runtime error:"):
        assert sign not in log, log[log.index(sign) - 200:][:4000]

"""The part of ./demo --app that runs once the application is built."""
from __future__ import annotations

import argparse
import signal
import sys
import tempfile
import time
from pathlib import Path

from demo import STAGE, TOP, require_model, virtual_printer
from private_app import PrivateApp


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="demo", usage="./demo --app [--model M] [--size WxH]", allow_abbrev=False,
        description="Starts the printer application and a virtual printer, for this computer only.")
    parser.add_argument("--app", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--model", metavar="M", default="jpl-4in", help="default: %(default)s",
                        type=str.lower)
    parser.add_argument("--size", metavar="WxH", help="of the labels, in mm (default: the model's)")
    asked = parser.parse_args()
    require_model(parser, asked.model)
    return asked


def main() -> None:
    asked = parse_arguments()
    if not (STAGE / "usr/bin/jpl-printer-app").exists():
        raise RuntimeError("the application needs PAPPL 1.3 or later (Debian: libpappl-dev)")
    folder = Path(tempfile.mkdtemp(prefix="labels-", dir=TOP / "build"))
    with virtual_printer(asked.model, folder) as uri, PrivateApp(STAGE) as app:
        app.add("demo", asked.model, uri, asked.size and asked.size.removesuffix("mm"))
        print(f"Open {app.url}/ and choose a file, such as {TOP / 'examples/sheet-a4.pdf'}",
              f"IPP clients can print to {app.uri('demo')}", "Ctrl-C stops it.",
              sep="\n", flush=True)
        shown: set[Path] = set()
        while app.process.poll() is None:
            for label in sorted(set(folder.glob("*.png")) - shown):
                print("Printed", label, flush=True)
                shown.add(label)
            time.sleep(0.3)
        if app.process.returncode:
            raise RuntimeError(f"the application has ended:\n{app.log()[-2000:]}")


if __name__ == "__main__":
    # Leaving by an exception stops the application and jplsim on the way out.
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda *_: sys.exit())
    try:
        main()
    except (RuntimeError, TimeoutError) as error:
        sys.exit(f"demo: {error}")

"""The part of ./demo that runs once the driver is built."""
from __future__ import annotations

import argparse
import contextlib
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Iterator

from private_cups import PrivateCups, wait_until

TOP = Path(__file__).resolve().parents[1]
STAGE = TOP / "build/plain/stage"
SAMPLE = TOP / "examples/sheet-a4.pdf"
LP_OPTIONS_WITH_VALUES = ("-o", "-n", "-t", "-P", "-q", "-H")


def require_model(parser: argparse.ArgumentParser, model: str) -> None:
    models = sorted(path.stem for path in STAGE.glob("usr/share/cups/model/jpl/*.ppd"))
    if model not in models:
        parser.error(f"there is no model {model}; choose from {', '.join(models)}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="demo", usage="./demo [--model M] [--to URI] [FILE] [lp options]", allow_abbrev=False,
        description="Prints FILE, or a sample sheet, through a private CUPS to a virtual printer.",
        epilog="Example: ./demo label.pdf -o media=100x150mm -n 2")
    parser.add_argument("--model", metavar="M", default="jpl-4in", help="default: %(default)s")
    parser.add_argument("--to", metavar="URI", help="print to this real printer instead")
    asked, rest = parser.parse_known_args()

    files = [i for i, word in enumerate(rest) if not word.startswith("-")
             and (i == 0 or rest[i - 1] not in LP_OPTIONS_WITH_VALUES)]
    if len(files) > 1:
        parser.error("give one file at a time")
    asked.file = Path(rest.pop(files[0])) if files else SAMPLE
    if not asked.file.is_file():
        parser.error(f"there is no file {asked.file}")
    asked.lp_options = rest

    asked.model = asked.model.lower()
    require_model(parser, asked.model)
    return asked


@contextlib.contextmanager
def virtual_printer(model: str, folder: Path) -> Iterator[str]:
    """Gives the printer's URI."""
    with tempfile.TemporaryDirectory() as scratch:
        said = Path(scratch) / "output"
        command = [STAGE / "usr/bin/jplsim", "--model", model, "--out", folder,
                   "--listen", "127.0.0.1:0"]
        with said.open("w") as output, subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=output) as printer:
            try:
                wait_until(lambda: "\n" in said.read_text(), "jplsim to listen", 10)
                yield "jpl://" + said.read_text().split()[1]
            finally:
                printer.terminate()


def print_file(asked: argparse.Namespace, uri: str) -> bool:
    with PrivateCups(STAGE) as cups:
        cups.add_queue("demo", uri, cups.ppd(asked.model), ["printer-error-policy=abort-job"])
        job = cups.submit("demo", asked.file.resolve(), *asked.lp_options)
        print(f"Printing {asked.file.name} on {asked.model} at {uri}", flush=True)
        shown = 0
        finished = False
        while not finished:
            time.sleep(0.1)
            finished = cups.finished(job)
            messages = cups.job_messages(job)
            for message in messages[shown:]:
                print(message, file=sys.stderr)
            shown = len(messages)
        return not cups.job_messages(job, "E")


def main() -> bool:
    asked = parse_arguments()
    if asked.to:
        return print_file(asked, asked.to)

    folder = Path(tempfile.mkdtemp(prefix="labels-", dir=TOP / "build"))
    with virtual_printer(asked.model, folder) as uri:
        printed = print_file(asked, uri)
    labels = sorted(folder.glob("*.png"))
    if not labels:
        folder.rmdir()
        sys.exit("demo: no label was printed")
    print(f"{len(labels)} label{'s' * (len(labels) > 1)} in {folder}:", *labels[:10], sep="\n")
    return printed


if __name__ == "__main__":
    # Leaving by an exception stops cupsd and jplsim on the way out.
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda *_: sys.exit("demo: stopped"))
    try:
        sys.exit(not main())
    except (RuntimeError, TimeoutError) as error:
        sys.exit(f"demo: {error}")

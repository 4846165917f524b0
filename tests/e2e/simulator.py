"""jplsim for tests. A label is a numpy array of booleans, label[y, x], True for black."""
import os
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

import numpy
from PIL import Image

from private_cups import wait_until
from programs import JPLSIM, assert_no_sanitizer_report

PAPER_EVENTS = ("label", "cut", "feed", "selftest", "calibrate", "mode")


def read_label(path):
    with Image.open(path) as picture:
        return ~numpy.array(picture.convert("1"))


def flags(options):
    """paper=2, cover_open=True and drop_at=[5, 9] as jplsim's options."""
    words = []
    for name, values in options.items():
        for value in values if isinstance(values, (list, tuple)) else [values]:
            if value is not False and value is not None:
                words.append("--" + name.replace("_", "-") + ("" if value is True else f"={value}"))
    return words


def reports(stderr, level):
    return [line.removeprefix("jplsim: ") for line in stderr.splitlines() if f": {level}: " in line]


def paper_events(lines):
    return ["label" if line.startswith("label ") else line
            for line in lines if line.split()[0] in PAPER_EVENTS]


@dataclass
class Drawing:
    labels: list
    events: list  # in order: "label", "cut full", "cut partial", "feed", "feed stop=... offset=..."
    complaints: list
    notes: list
    status: int


def simulate(stream, model="jpl-2in", program=JPLSIM, **options):
    """Draw a stream, whatever jplsim thinks of it."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([program, "--model", model, "--out", folder, *flags(options), "-"],
                              input=stream, capture_output=True, timeout=120)
        labels = [read_label(path) for path in sorted(Path(folder).glob("*.png"))]
    stderr = done.stderr.decode(errors="replace")
    assert_no_sanitizer_report(stderr)
    assert done.returncode == (1 if reports(stderr, "error") else 0), stderr
    return Drawing(labels, paper_events(done.stdout.decode().splitlines()),
                   reports(stderr, "error"), reports(stderr, "note"), done.returncode)


def draw(stream, model="jpl-2in", **options):
    """The labels of a stream that must keep to the model's manual."""
    drawing = simulate(stream, model, **options)
    assert drawing.complaints == []
    return drawing.labels


class Printer:
    """A listening jplsim, as a context manager. Its results can be read only inside it.

    The options are jplsim's (see --help): Printer("my-lp567", paper=2, lose_result=[1, 3]).
    With pty=True it is a serial printer at `device`.
    """

    def __init__(self, model="jpl-2in", pty=False, listen="127.0.0.1:0", **options):
        self._arguments = ["--model", model, "--pty" if pty else f"--listen={listen}",
                           *flags(options)]
        self._pty = pty
        self._replies = []
        self.lines = []  # all of standard output so far, but for the replies to tell()

    def __enter__(self):
        self._scratch = tempfile.TemporaryDirectory(prefix="jplsim-")
        self._root = Path(self._scratch.name)
        self.folder = self._root / "labels"
        with open(self._root / "stderr", "wb") as stderr:
            self.process = subprocess.Popen(
                [JPLSIM, "--out", self.folder, "--record", self._root / "record", *self._arguments],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr, text=True)
        greeting = self.process.stdout.readline()
        assert greeting.startswith("listening "), self.stderr
        self.address = greeting.split()[1]
        if self._pty:
            self.device = self.address
            self.uri = f"jpl:{self.device}"
            os.chmod(self.device, 0o666)  # cupsd may run a backend as "lp"
        else:
            self.port = int(self.address.rpartition(":")[2])
            self.uri, self.socket_uri = f"jpl://{self.address}", f"socket://{self.address}"
        self._listener = threading.Thread(target=self._listen)
        self._listener.start()
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self._listener.join()
        with self.process, self._scratch:
            stderr = self.stderr
        assert_no_sanitizer_report(stderr)
        assert self.process.returncode == 0, stderr

    def _listen(self):
        for line in map(str.rstrip, self.process.stdout):
            (self._replies if line.startswith(("ok", "refused")) else self.lines).append(line)

    def tell(self, command):
        """Run a control, such as "refill" or "cover-open off", and wait until it has acted."""
        self.process.stdin.write(command + "\n")
        self.process.stdin.flush()
        wait_until(lambda: self._replies, f"jplsim to answer {command!r}")
        reply = self._replies.pop(0)
        assert reply == "ok", reply

    def wait_for_labels(self, count, seconds=60):
        wait_until(lambda: len(self.paths) >= count, f"{count} labels", seconds)
        return self.labels

    def wait_for_line(self, line, times=1, seconds=60):
        """Such as "connected", "disconnected", "dropped", "paper out" or "lost result"."""
        wait_until(lambda: self.lines.count(line) >= times, f"jplsim to say {line!r}", seconds)

    @property
    def paths(self):
        return sorted(self.folder.glob("*.png"))

    @property
    def labels(self):
        return [read_label(path) for path in self.paths]

    @property
    def events(self):
        """What has happened to the paper, as in Drawing."""
        self.tell("")  # its reply comes after every earlier line
        return paper_events(self.lines)

    @property
    def received(self):
        return (self._root / "record").read_bytes()

    @property
    def stderr(self):
        return (self._root / "stderr").read_text(errors="replace")

    @property
    def complaints(self):
        return reports(self.stderr, "error")

"""Jobs of numbered labels, and the backend run as cupsd runs it."""
import os
import re
import socket
import struct
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager

import numpy

from private_cups import wait_until
from programs import BACKEND, assert_no_sanitizer_report

INIT, PAGE_END, PRINT, CUT = b"\x1b\x40", b"\x1a\x5d\x00", b"\x1a\x4f\x00", b"\x1b\x69"
STATUS_QUERY = b"\x10\x04"
WIDTH = 256
OK, FAILED, STOP, CANCEL = 0, 1, 4, 5  # a backend's exit codes


def dots(number, rows):
    """Each bit of the number is a whole byte, so the label is the same in either bit order."""
    return bytes(0xFF * (number >> bit & 1) for bit in range(WIDTH // 8)) * rows


def page(number, rows=40, copies=1, model="jpl-2in"):
    drawing = (b"\x1a\x5b\x01" + struct.pack("<4HB", 0, 0, WIDTH, rows, 0)
               + b"\x1a\x21\x01" + struct.pack("<5H", 0, 0, WIDTH, rows, 0) + dots(number, rows))
    return (drawing + (b"" if model.startswith("jpl-") else PAGE_END)
            + (PRINT if copies == 1 else b"\x1a\x4f\x01" + bytes([copies])))


def job(numbers, **options):
    return INIT + b"".join(page(number, **options) for number in numbers)


def number_on(label):
    """None for a label that is not exactly one of those above."""
    number = sum(int(black) << bit for bit, black in enumerate(label[0, :WIDTH:8]))
    whole = numpy.packbits(label[:, :WIDTH], axis=1).tobytes() == dots(number, len(label))
    return number if whole else None


def printed(printer):
    printer.tell("")  # by its reply, jplsim has dealt with what it has read
    return [number_on(label) for label in printer.labels]


def named_in(warnings):
    """The places in the job, from 1, of the labels that the warnings name."""
    lists = re.findall(r"Labels? ([\d, toand]+) may not have printed", "\n".join(warnings))
    spans = re.findall(r"(\d+)(?: to (\d+))?", ", ".join(lists))
    return {n for first, last in spans for n in range(int(first), int(last or first) + 1)}


def open_descriptors(pid):
    return len(os.listdir(f"/proc/{pid}/fd"))


@contextmanager
def switched_off():
    """The URI of a port that is held, so that no other test gets it, but where nothing listens."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield "jpl://127.0.0.1:%d" % holder.getsockname()[1]


class Backend:
    """A running backend, as a context manager. With no `stream`, write to it with feed().

    With `copies` it gets a file, as in a raw job. `channels` are its descriptors 3 and 4.
    """

    def __init__(self, uri, stream=None, copies=None, title="title", channels=(), inherit=(),
                 wrapper=(), program=BACKEND, **env):
        self.lines = []
        self._file = tempfile.NamedTemporaryFile()
        self._file.write(stream or b"")
        self._file.flush()
        self._file.seek(0)
        command = [*wrapper, program, "1", "user", title, str(copies or 1), ""]
        if copies:
            command.append(self._file.name)
        if channels:
            # By way of two spare numbers, since the descriptors may be 3 and 4 already.
            moves = "exec 98>&{} 99>&{} 3>&98 4>&99; exec \"$@\"".format(*channels)
            command = ["bash", "-c", moves, "bash", *command]
        self.process = subprocess.Popen(
            command, env=dict(os.environ, DEVICE_URI=uri, **env), pass_fds=[*channels, *inherit],
            stdin=subprocess.PIPE if stream is None else self._file, stderr=subprocess.PIPE)
        self._listener = threading.Thread(target=self._listen)
        self._listener.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self._listener.join()
        with self.process, self._file:
            assert_no_sanitizer_report("\n".join(self.lines))

    def _listen(self):
        for line in self.process.stderr:
            self.lines.append(line.decode(errors="replace").rstrip("\n"))

    def feed(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def finish(self, seconds=60):
        """End its input, and return its exit code."""
        if self.process.stdin:
            self.process.stdin.close()
        self.process.wait(seconds)
        self._listener.join()
        return self.process.returncode

    def cancel(self):
        self.process.terminate()
        self.process.wait(60)
        return self.finish()

    def messages(self, level):
        return [line.partition(": ")[2] for line in self.lines if line.startswith(level + ":")]

    @property
    def warnings(self):
        return self.messages("WARNING") + self.messages("ERROR")

    @property
    def reasons(self):
        """The printer-state-reasons that cupsd would show now."""
        shown = set()
        for change in self.messages("STATE"):
            keywords = set(change[1:].split(","))
            shown = shown | keywords if change[0] == "+" else shown - keywords
        return shown

    def wait_for_reason(self, keyword):
        wait_until(lambda: keyword in self.reasons, f"the state {keyword}", 30)

    def wait_for_message(self, text):
        wait_until(lambda: any(text in line for line in self.lines), repr(text), 30)


def deliver(uri, stream, expect=OK, **options):
    with Backend(uri, stream, **options) as backend:
        assert backend.finish() == expect, backend.lines
    return backend


def cancel_promptly(backend):
    start = time.monotonic()
    assert backend.cancel() == OK
    assert time.monotonic() - start < 2


def with_options(printer, options):
    return printer.uri + ("?" if printer.uri.startswith("jpl:/dev") else "/?") + options


def for_model(printer, model, options=""):
    return with_options(printer, f"model={model}&{options}")

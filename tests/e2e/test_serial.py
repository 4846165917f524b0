"""The backend over a pseudo-terminal."""
import fcntl
import os
import subprocess
import termios
import time

import pytest

from jobs import OK, STOP, Backend, cancel_promptly, deliver, for_model, job, printed
from private_cups import wait_until
from programs import JPLCTL
from simulator import Printer
from usb_bus import Bus

FIVE = [1, 2, 3, 4, 5]
XON, XOFF = b"\x11", b"\x13"


class Line:
    """A pseudo-terminal whose other end the test holds itself."""

    def __init__(self):
        self.far, self.near = os.openpty()
        os.set_blocking(self.far, False)
        self.uri = "jpl:" + os.ttyname(self.near)
        self._received = b""

    @property
    def received(self):
        try:
            while True:
                self._received += os.read(self.far, 65536)
        except BlockingIOError:
            return self._received


@pytest.fixture
def line():
    made = Line()
    yield made
    os.close(made.far)
    os.close(made.near)


@pytest.mark.parametrize("model, flow", [("jpl-2in", "none"), ("jpl-2in", "dtrdsr"),
                                         ("dapu-q803", "soft"), ("jq-jlp351", "hard")])
def test_labels_print_once_when_the_paper_runs_out(model, flow):
    with Printer(model, pty=True, paper=2) as printer:
        with Backend(for_model(printer, model, f"flow={flow}"), job(FIVE, model=model)) as backend:
            backend.wait_for_reason("media-empty")
            printer.tell("refill")
            assert backend.finish() == OK
        assert (printed(printer), printer.complaints) == (FIVE, [])


def test_a_run_of_copies_crosses_the_line_once():
    with Printer(pty=True) as printer:
        deliver(printer.uri, job([7], copies=5))
        assert printed(printer) == [7] * 5
        assert len(printer.received) < 2 * len(job([7]))


def test_a_silent_printer_prints():
    with Printer(pty=True, silent=True) as printer:
        assert deliver(printer.uri, job(FIVE)).warnings == []
        printer.wait_for_labels(5)
        assert printed(printer) == FIVE


@pytest.mark.parametrize("options, speed, hard", [
    ("", termios.B115200, False), ("baud=9600&flow=soft", termios.B9600, False),
    ("baud=38400+flow=hard", termios.B38400, True)])
def test_the_line_is_set_as_the_uri_says_and_changes_no_byte(line, options, speed, hard):
    every_byte = bytes(range(256))
    deliver(f"{line.uri}?{options}", every_byte)
    wait_until(lambda: line.received == every_byte, "every byte", 10)
    input_flags, _, control_flags, local_flags, _, found_speed, _ = termios.tcgetattr(line.near)
    assert found_speed == speed
    assert input_flags == 0  # IXON would swallow XOFF, and on many ports do nothing else
    assert bool(control_flags & termios.CRTSCTS) == hard
    assert not local_flags & (termios.ECHO | termios.ICANON)


def stop_the_flow(line, backend):
    backend.feed(job([1]))
    wait_until(lambda: line.received == job([1]), "the first label")
    os.write(line.far, XOFF)
    backend.feed(job([2]))


def test_xoff_holds_the_job_and_xon_lets_it_go_on(line):
    with Backend(f"{line.uri}?flow=soft&status=none") as backend:
        stop_the_flow(line, backend)
        backend.wait_for_message("Waiting for the printer to take more data")
        assert line.received == job([1])
        os.write(line.far, XON)
        assert backend.finish() == OK
    wait_until(lambda: line.received == job([1]) + job([2]), "the second label", 10)


def test_a_cancel_ends_the_wait_for_xon(line):
    with Backend(f"{line.uri}?flow=soft&status=none") as backend:
        stop_the_flow(line, backend)
        time.sleep(0.2)
        cancel_promptly(backend)


def test_jplctl_status_does_not_wait_for_ever_on_a_stopped_line(line):
    termios.tcflow(line.near, termios.TCOOFF)
    asked = subprocess.run([JPLCTL, "status", line.uri], capture_output=True, timeout=30)
    assert (asked.returncode, line.received) == (4, b"")


def test_a_port_that_another_job_holds_is_waited_for(line):
    fcntl.flock(line.near, fcntl.LOCK_EX)
    with Backend(line.uri + "?status=none", job([1])) as backend:
        backend.wait_for_message("another program is using")
        assert line.received == b""
        asked = subprocess.run([JPLCTL, "status", line.uri], capture_output=True, timeout=30)
        assert (asked.returncode, asked.stdout[:5]) == (3, b"Busy:")
        fcntl.flock(line.near, fcntl.LOCK_UN)
        assert backend.finish() == OK


def test_a_file_is_never_written_to(tmp_path):
    (tmp_path / "file").write_text("precious")
    with open(tmp_path / "file") as file:
        backend = deliver(f"jpl:/dev/fd/{file.fileno()}", job([1]), STOP, inherit=[file.fileno()])
    assert "is not a serial port" in backend.messages("ERROR")[0]
    assert (tmp_path / "file").read_text() == "precious"


def test_a_device_that_is_no_terminal_is_refused():
    with Bus() as bus:
        bus.plug()
        backend = deliver("jpl:/dev/bus/usb/001/002", job([1]), STOP, wrapper=bus.wrapper)
    assert "is not a serial port" in backend.messages("ERROR")[0]


def test_a_baud_rate_that_no_port_has_is_refused(line):
    assert "12345 baud" in deliver(line.uri + "?baud=12345", job([1]), STOP).messages("ERROR")[0]

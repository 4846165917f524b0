"""The backend over the real libusb, with umockdev in the kernel's place."""
import json
import subprocess

import pytest

from jobs import OK, STATUS_QUERY, STOP, Backend, cancel_promptly, deliver, job, printed
from programs import BUILD, JPLCTL
from simulator import Printer
from usb_bus import DEVICE_ID, URI, Bus

FIVE = [1, 2, 3, 4, 5]


@pytest.fixture
def bus():
    with Bus() as plugged:
        yield plugged


@pytest.fixture
def printer():
    with Printer() as simulated:
        yield simulated


def labels(printer, count):
    """A USB write ends when the device has the bytes, which is before jplsim has read them."""
    printer.wait_for_labels(count)
    return printed(printer)


def test_job_after_job_prints_and_usblp_gets_the_printer_back(bus, printer):
    bus.plug(printer)
    for numbers in ([1, 2], [3], [4, 5]):
        assert deliver(URI, job(numbers, rows=300), wrapper=bus.wrapper).warnings == []
    assert printed(printer) == FIVE
    bus.tell("nothing")
    assert bus.events == ["claim", "release", "attach usblp"] * 3


@pytest.mark.parametrize("setting, event", [("unconfigured", "set configuration"),
                                            ("alternates", "set alternate")])
def test_a_device_is_set_up_only_where_it_needs_it(bus, printer, setting, event):
    bus.plug(printer, **{setting: 1})
    backend = deliver(URI, job([1]), wrapper=bus.wrapper)
    assert "The printer answers as Caysn." in backend.messages("DEBUG")
    assert [done for done in bus.events if done.startswith("set ")] == [event]


def test_a_write_stays_submitted_while_the_printer_has_no_room(bus, printer):
    """Six 56 x 40 mm labels, and a host that would lose the count of a write that timed out."""
    bus.plug(printer, loses_counts=1, naks_every=19000, naks_ms=400)
    backend = deliver(URI, job(range(1, 7), rows=560), wrapper=bus.wrapper)
    assert (printed(printer), printer.complaints, backend.warnings) == ([*FIVE, 6], [], [])
    assert "partial write" not in bus.events


@pytest.mark.parametrize("one_way", [None, 1])
def test_a_long_wait_for_room_is_told_and_loses_no_byte(bus, printer, one_way):
    bus.plug(printer, loses_counts=1, full_at=2000, one_way=one_way)
    with Backend(URI, job(FIVE), wrapper=bus.wrapper) as backend:
        backend.wait_for_message("Waiting for the printer to take more data")
        bus.tell("full_at")
        assert backend.finish() == OK
    assert (labels(printer, 5), printer.complaints, backend.warnings) == (FIVE, [], [])


def test_a_stall_is_cleared_and_no_byte_is_lost_or_repeated(bus, printer):
    bus.plug(printer, stall_at=2000)
    assert deliver(URI, job(FIVE), wrapper=bus.wrapper).warnings == []
    assert (printed(printer), printer.complaints) == (FIVE, [])
    assert "clear halt" in bus.events


def test_a_job_goes_on_after_the_cable_is_pulled_inside_a_bitmap(bus, printer):
    bus.plug(printer, unplug_at=1000)
    with Backend(URI, job(FIVE), wrapper=bus.wrapper) as backend:
        bus.wait_for("unplug_at")
        bus.tell("unplug")
        backend.wait_for_reason("offline-report")
        bus.tell("plug")
        assert backend.finish() == OK
    assert (printed(printer), backend.warnings, backend.reasons) == (FIVE, [], set())


def test_a_printer_that_another_program_holds_is_waited_for(bus, printer):
    bus.plug(printer, busy=1)
    with Backend(URI, job([1]), wrapper=bus.wrapper) as backend:
        backend.wait_for_message("busy")
        bus.tell("busy")
        assert backend.finish() == OK
    assert printed(printer) == [1]


def test_a_job_for_an_unplugged_printer_can_be_cancelled(bus):
    with Backend(URI, job([1]), wrapper=bus.wrapper) as backend:
        backend.wait_for_reason("offline-report")
        cancel_promptly(backend)


def test_a_command_that_a_cancel_cuts_short_is_completed_by_the_next_job(bus, printer):
    bus.plug(printer, full_at=500, loses_counts=1)
    with Backend(URI, job([1]), wrapper=bus.wrapper) as backend:
        bus.wait_for("full")
        cancel_promptly(backend)
    bus.tell("full_at")
    (debt,) = backend.reasons
    backend = deliver(URI, job([2]), wrapper=bus.wrapper, PRINTER_STATE_REASONS=f"paused,{debt}")
    assert printed(printer) == [2]
    assert f"-{debt}" in backend.messages("STATE")


def test_a_one_way_printer_is_not_queried_and_its_port_tells_of_the_paper(bus, printer):
    bus.plug(printer, one_way=1, port_status=0x30)
    with Backend(URI, job(FIVE), wrapper=bus.wrapper) as backend:
        backend.wait_for_reason("media-empty")
        assert printed(printer) == []
        bus.tell("port_status=0x18")
        assert backend.finish() == OK
    assert (labels(printer, 5), backend.reasons) == (FIVE, set())
    assert STATUS_QUERY not in printer.received


@pytest.mark.parametrize("port_status", [None, 0x00, 0xFF])
def test_a_port_that_tells_nothing_sensible_is_not_out_of_paper(bus, printer, port_status):
    bus.plug(printer, one_way=1, port_status=port_status)
    deliver(URI, job(FIVE), wrapper=bus.wrapper)
    assert labels(printer, 5) == FIVE
    assert port_status is not None or bus.events.count("port status") == 1


@pytest.mark.parametrize("habit", ["empty_reads", "stall_reads"])
def test_a_printer_with_an_odd_way_of_saying_nothing_prints(bus, printer, habit):
    bus.plug(printer, **{habit: 1})
    assert deliver(URI, job(FIVE), wrapper=bus.wrapper).warnings == []
    assert labels(printer, 5) == FIVE


def test_answers_left_from_an_earlier_connection_are_not_believed(bus, printer):
    bus.plug(printer)
    printer.tell("paper 0")
    deliver(URI + "?status=none", (STATUS_QUERY + b"\x02") * 8 + b"\x1a\x0c\x00",
            wrapper=bus.wrapper)
    printer.wait_for_line("feed")
    printer.tell("refill")
    backend = deliver(URI, job([1]), wrapper=bus.wrapper)
    assert [change for change in backend.messages("STATE") if change[0] == "+"] == [
        "+connecting-to-device"]


@pytest.mark.parametrize("option", ["serial=B%202", "port=1-2"])
def test_the_uri_chooses_between_two_printers_of_one_kind(bus, printer, option):
    with Printer() as other:
        bus.plug(other, port=1, serial="A 1")
        bus.plug(printer, port=2, serial="B 2")
        bus.plug(port=3, serial="C 3")
        deliver(f"{URI}?{option}", job([1]), wrapper=bus.wrapper)
        assert (printed(printer), other.received) == ([1], b"")


def test_jplctl_status_gives_the_device_id(bus, printer):
    bus.plug(printer)
    told = json.loads(subprocess.check_output([*bus.wrapper, JPLCTL, "status", "--json", URI]))
    assert (told["ready"], told["device_id"]) == (True, DEVICE_ID)


def test_jplctl_status_says_that_a_claimed_printer_is_busy(bus, printer):
    bus.plug(printer, busy=1)
    asked = subprocess.run([*bus.wrapper, JPLCTL, "status", "--json", URI], capture_output=True)
    assert (asked.returncode, json.loads(asked.stdout)["state"]) == (3, "busy")


def test_a_build_without_libusb_refuses_usb_by_name_and_prints_over_the_network(bus, printer):
    without = {"program": BUILD / "tests/usb/jpl-without-libusb", "wrapper": bus.wrapper}
    assert "no libusb" in deliver(URI, job([1]), STOP, **without).messages("ERROR")[0]
    deliver(printer.uri, job([2]), program=without["program"])
    assert printed(printer) == [2]

"""jplsim as a printer: its answers in each family, its ports, its speed and its faults."""
import os
import select
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

from namespaces import own_network
from private_cups import wait_until
from programs import JPLSIM
from simulator import Printer
from streams import PAGE, PRINT

LABEL = PAGE + PRINT
ENDED_LABEL = PAGE + b"\x1A\x5D\0" + PRINT
ALL_STATUS = bytes.fromhex("100401 100402 100403 100404")
DRAINED = bytes.fromhex("1D7201")


def ask_result(number):
    return bytes.fromhex("1D284806003030") + bytes([number, 0, 0, 0x80])


def result(number, printed=True):
    return bytes([0x37, 0x22 if printed else 0x33, number, 0, 0, 0x80, 0])


class Link:
    def __init__(self, printer, descriptor):
        self.printer, self.descriptor, self.sent = printer, descriptor, len(printer.received)

    def send(self, data):
        assert os.write(self.descriptor, data) == len(data)
        self.sent += len(data)

    def read(self, length):
        data = b""
        while len(data) < length:
            assert select.select([self.descriptor], [], [], 60)[0], f"only {data.hex()} came"
            data += os.read(self.descriptor, length - len(data)) or pytest.fail("closed")
        return data

    def ask(self, data, length):
        self.send(data)
        return self.read(length)

    def has_nothing_to_say(self):
        """Two controls in a row: the answers to all that was sent leave between them."""
        wait_until(lambda: len(self.printer.received) == self.sent, "the bytes to arrive")
        self.printer.tell("")
        self.printer.tell("")
        return not select.select([self.descriptor], [], [], 0.05)[0]


@contextmanager
def connect(printer):
    with socket.create_connection(("127.0.0.1", printer.port)) as connection:
        yield Link(printer, connection.fileno())


@contextmanager
def linked(model="jpl-2in", **options):
    with Printer(model, **options) as printer, connect(printer) as link:
        yield printer, link


@pytest.mark.parametrize("model, query, answers", [
    ("jpl-2in", ALL_STATUS, {
        "": "12 12 12 12", "paper 0": "1A 32 12 72", "cover-open": "1A 16 12 12",
        "overheated": "1A 52 52 12", "cutter-jammed": "1A 52 1A 12", "paper-low": "12 12 12 1E"}),
    ("my-lp567", ALL_STATUS, {"": "12 12 12 1E", "paper-low": "12 12 12 1E"}),
    ("dapu-q803", b"\x10\x04\x02\x10\x04\x01", {"": "FE 23 12", "paper 0": "EF 23 1A"}),
    ("jq-jlp351", b"\x10\x04\x01\x10\x04\x05", {
        "": "00 00", "paper 0": "01 00", "overheated": "02 00", "cover-open": "10 00",
        "battery-low": "04 00"}),
], ids=["Caysn", "peeler", "Dapu", "JQ"])
def test_each_family_answers_status_in_its_own_bytes(model, query, answers):
    with linked(model) as (printer, link):
        for control, answer in answers.items():
            printer.tell("recover")
            printer.tell(control)
            assert link.ask(query, len(answer.split())) == bytes.fromhex(answer), control


def test_a_result_tells_a_printed_label_from_one_that_found_no_paper():
    with linked(paper=3) as (printer, link):
        assert link.ask(LABEL + ask_result(1), 7) == result(1)
        assert link.ask(PAGE + b"\x1A\x4F\x01\x05" + ask_result(2), 7) == result(2, printed=False)
        printer.tell("refill")
        assert link.ask(LABEL + ask_result(3), 7) == result(3)
        assert len(printer.labels) == 4 and "discarded 3" in printer.lines


def test_a_dapu_printer_tells_results_and_missing_paper_unasked():
    with linked("dapu-q803", paper=1, late_sensor=True) as (_, link):
        assert link.ask(ENDED_LABEL + b"\x10\x04\x01", 6) == bytes.fromhex("FC4F4B FE2312")
        assert link.ask(ENDED_LABEL, 9) == bytes.fromhex("FC6E6F EF231A EF231A")


@pytest.mark.parametrize("stop, options", [
    ("cover-open", {}), ("overheated", {}), ("cutter-jammed", {}),
    ("paper 0", {"wait_for_paper": True})])
def test_a_stopped_printer_answers_status_and_keeps_the_rest_for_later(stop, options):
    with linked(**options) as (printer, link):
        printer.tell(stop)
        assert link.ask(LABEL + ask_result(1) + DRAINED + b"\x10\x04\x01", 1) == b"\x1A"
        assert link.has_nothing_to_say() and printer.labels == []
        printer.tell("recover")
        assert link.read(8) == result(1) + b"\0" and len(printer.labels) == 1


def test_a_peeler_holds_the_next_label_until_the_last_is_taken():
    with linked("my-lp567", hold=True) as (printer, link):
        assert link.ask(ENDED_LABEL * 3 + ask_result(3) + b"\x10\x04\x04", 1) == b"\x1A"
        assert len(printer.labels) == 1
        printer.tell("take")
        assert len(printer.labels) == 2 and link.has_nothing_to_say()
        printer.tell("paper 0")
        assert link.read(7) == result(3, printed=False) and len(printer.labels) == 2


def test_faults_can_be_planned_and_pass_by_themselves():
    with linked(after="2 cover-open", recover_after=50) as (printer, link):
        assert link.ask(LABEL * 3 + ask_result(1), 7) == result(1)
        printer.tell("")
        assert [line.split()[0] for line in printer.lines] == [
            "connected", "label", "label", "recovered", "label"]


def test_the_chosen_answer_and_the_chosen_result_are_lost():
    with linked(lose_answer=2, lose_result=1, paper_low=True) as (printer, link):
        assert link.ask(bytes.fromhex("100401 100401 100404"), 2) == b"\x12\x1E"
        assert link.ask(LABEL + ask_result(1) + LABEL + ask_result(2), 7) == result(2)
        assert len(printer.labels) == 2


@pytest.mark.parametrize("option, answer", [("silent", b""), ("no_results", b"\x12" * 4)])
def test_a_printer_that_withholds_answers_still_prints(option, answer):
    with linked(**{option: True}) as (printer, link):
        assert link.ask(LABEL + ask_result(1) + ALL_STATUS, len(answer)) == answer
        assert link.has_nothing_to_say() and len(printer.labels) == 1


@pytest.mark.parametrize("strays", [False, True])
def test_a_query_inside_a_bitmap_is_answered_only_when_asked_for(strays):
    with linked(stray_answers=strays) as (_, link):
        link.send(PAGE + bytes.fromhex("1A2100 0000 0000 1800 0100 100401") + DRAINED)
        assert link.read(1 + strays) == b"\x12" * strays + b"\0"


def test_a_dropped_link_leaves_half_a_command_that_swallows_the_next_bytes():
    bitmap = PAGE + bytes.fromhex("1A2100 0000 0000 1000 0100 FF")
    with Printer(drop_at=len(bitmap)) as printer:
        with connect(printer) as link, pytest.raises(ConnectionResetError):
            link.ask(bitmap + b"\xFF" + PRINT, 1)
        assert printer.received == bitmap
        with connect(printer) as link:
            link.ask(b"\x0F" + PRINT + DRAINED, 1)
        assert list(printer.labels[0][0, :16]) == [True] * 8 + [False] * 4 + [True] * 4


def test_a_second_connection_waits_for_the_first():
    with Printer() as printer, socket.create_connection(("127.0.0.1", printer.port)) as first:
        printer.wait_for_line("connected")
        with connect(printer) as second:
            second.send(LABEL + DRAINED)
            assert not select.select([second.descriptor], [], [], 0.2)[0]
            first.close()
            assert second.read(1) == b"\0" and len(printer.labels) == 1


def test_a_full_buffer_stops_the_reading_and_loses_nothing():
    stream = LABEL + bytes(40000) + LABEL + DRAINED
    with linked(cover_open=True, buffer=1000) as (printer, link):
        link.send(stream)
        time.sleep(0.2)
        assert len(printer.received) < 20000
        printer.tell("cover-open off")
        assert link.read(1) == b"\0" and printer.received == stream


@pytest.mark.parametrize("speed, seconds", [(b"", 40 / 150),
                                            (bytes.fromhex("1F28730200 3200"), 40 / 50)])
def test_at_real_speed_a_label_takes_its_length_over_the_speed(speed, seconds):
    with linked(real_speed=True) as (_, link):
        start = time.monotonic()
        assert link.ask(speed + LABEL + ask_result(1) + b"\x10\x04\x01", 8) == b"\x12" + result(1)
        assert time.monotonic() - start > seconds - 0.01


def test_a_bare_line_loses_what_finds_no_room_after_xoff():
    with linked(cover_open=True, buffer=400, overflow=True, xon_xoff=True) as (printer, link):
        assert link.ask(LABEL + bytes(301), 1) == b"\x13"
        link.send(bytes(100) + LABEL)
        printer.wait_for_line(f"lost {len(LABEL)} bytes")
        printer.tell("recover")
        assert link.read(1) == b"\x11" and len(printer.labels) == 1


def test_a_status_query_can_wait_its_turn_or_be_ignored_inside_a_page():
    with linked(cover_open=True, in_turn=True, mute_in_page=True) as (printer, link):
        link.send(PAGE + ALL_STATUS + PRINT + b"\x10\x04\x01")
        assert link.has_nothing_to_say()
        printer.tell("recover")
        assert link.read(1) == b"\x12" and link.has_nothing_to_say()


@pytest.mark.parametrize("model, habit, stream, answer", [
    ("jpl-2in", {"latency": 300}, b"\x10\x04\x01", b"\x12"),
    ("jpl-2in", {"baud": 9600}, bytes(320) + b"\x10\x04\x01", b"\x12"),
    ("dapu-q803", {"quiet": 300}, ENDED_LABEL, b"\xFC\x4F\x4B")])
def test_latency_a_slow_line_and_a_dapus_quiet_time_delay_the_answer(model, habit, stream, answer):
    with linked(model, **habit) as (_, link):
        start = time.monotonic()
        assert link.ask(stream, len(answer)) == answer
        assert time.monotonic() - start > 0.29


def test_a_pseudo_terminal_carries_every_byte_and_outlives_its_user():
    stream = PAGE + bytes.fromhex("1A2100 0000 0000 0001 0800") + bytes(range(256)) + PRINT
    with Printer(pty=True) as printer:
        for number in (0x0D, 0x13):
            with open(os.open(printer.device, os.O_RDWR | os.O_NOCTTY), "rb") as terminal:
                link = Link(printer, terminal.fileno())
                assert link.ask(stream + ask_result(number), 7) == result(number)
        assert [label.sum() for label in printer.labels] == [1024, 1024]
        assert printer.complaints == []


def test_a_wrong_control_is_refused_and_the_printer_goes_on():
    with linked() as (printer, link):
        for control in ("explode", "paper", "paper -1", "hold maybe", "after 1 explode", "x" * 999):
            with pytest.raises(AssertionError, match="refused: "):
                printer.tell(control)
        assert link.ask(ALL_STATUS, 4) == b"\x12" * 4


def test_an_address_beyond_loopback_needs_leave(tmp_path):
    # In a network namespace of its own, so that even a failure opens no port.
    done = subprocess.run([*own_network(), JPLSIM, "--out", tmp_path, "--listen=0.0.0.0:0"],
                          capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and "--allow-remote" in done.stderr

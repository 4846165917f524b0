"""The backend's side channel and back channel, from a filter's end."""
import os
import select
import socket
from contextlib import contextmanager

import pytest

from jobs import OK, PRINT, STATUS_QUERY, Backend, job, switched_off
from private_cups import wait_until
from simulator import Printer
from usb_bus import DEVICE_ID, URI, Bus

SOFT_RESET, DRAIN, GET_BIDI, GET_DEVICE_ID, GET_STATE, SNMP_GET, _, GET_CONNECTED = range(1, 9)
DONE, NOT_IMPLEMENTED = 1, 7
OFFLINE, ONLINE, MEDIA_EMPTY = 0, 1, 32


class Filter:
    def __init__(self, side, back):
        self.side, self.back = side, back
        side.settimeout(30)

    def request(self, command):
        self.side.send(bytes([command, 0, 0, 0]))

    def reply(self, command):
        head = self.side.recv(4)
        assert head[0] == command
        length = int.from_bytes(head[2:], "big")
        return head[1], self.side.recv(length) if length else b""

    def ask(self, command):
        self.request(command)
        return self.reply(command)


@contextmanager
def with_filter(uri, **options):
    ours, theirs = socket.socketpair()
    reader, writer = os.pipe()
    with ours, theirs, open(reader, "rb", 0) as back, open(writer, "wb"):
        with Backend(uri, channels=(writer, theirs.fileno()), **options) as backend:
            theirs.close()
            yield backend, Filter(ours, back)


def test_requests_are_answered_while_the_printer_is_switched_off():
    with switched_off() as uri:
        with with_filter(uri) as (_, side):
            assert side.ask(GET_CONNECTED) == (DONE, b"\0")
            assert side.ask(GET_STATE) == (DONE, bytes([OFFLINE]))
            assert side.ask(GET_BIDI) == (DONE, b"\1")
            for command in (SOFT_RESET, GET_DEVICE_ID, SNMP_GET):
                assert side.ask(command) == (NOT_IMPLEMENTED, b"")


def test_a_drain_waits_for_the_paper_and_other_requests_do_not():
    with Printer(paper=1) as printer, with_filter(printer.uri) as (backend, side):
        backend.feed(job([1, 2]))
        side.request(DRAIN)
        backend.wait_for_reason("media-empty")
        assert side.ask(GET_STATE) == (DONE, bytes([ONLINE | MEDIA_EMPTY]))
        assert side.ask(GET_CONNECTED) == (DONE, b"\1")
        printer.tell("refill")
        assert side.reply(DRAIN) == (DONE, b"")
        wait_until(lambda: printer.received.count(PRINT) == 2, "the second print command")
        assert backend.finish() == OK


@pytest.mark.parametrize("first", [[], [1]])
def test_the_answer_to_a_filters_own_query_comes_back_alone(first):
    with Printer(paper_low=True) as printer, with_filter(printer.uri) as (backend, side):
        backend.feed(job(first) + STATUS_QUERY + b"\x04")
        assert select.select([side.back], [], [], 30)[0]
        assert side.back.read(100) == b"\x1e"


def test_the_job_goes_on_when_the_filters_have_closed_the_channels():
    with Printer() as printer, with_filter(printer.uri) as (backend, side):
        side.side.close()
        side.back.close()
        backend.feed(job([1]) + STATUS_QUERY + b"\x01" + job([2]))
        assert backend.finish() == OK
        assert len(printer.labels) == 2


def test_a_usb_printer_gives_its_id_and_can_be_reset():
    with Bus() as bus, Printer() as printer:
        bus.plug(printer)
        with with_filter(URI, wrapper=bus.wrapper) as (backend, side):
            wait_until(lambda: side.ask(GET_CONNECTED) == (DONE, b"\1"), "the connection")
            assert side.ask(GET_DEVICE_ID) == (DONE, DEVICE_ID.encode())
            assert side.ask(SOFT_RESET) == (DONE, b"")
            backend.feed(job([1]))
            assert backend.finish() == OK
        assert "soft reset" in bus.events
        assert len(printer.labels) == 1

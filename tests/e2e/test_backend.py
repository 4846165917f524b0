"""The backend, run directly against jplsim over TCP."""
import os
import re
import socket
import threading
import time
from pathlib import Path

import pytest

from jobs import (CANCEL, CUT, FAILED, INIT, OK, PRINT, STATUS_QUERY, STOP, Backend,
                  cancel_promptly, deliver, for_model, job, named_in, open_descriptors, page,
                  printed, switched_off, with_options)
from private_cups import wait_until
from programs import BACKEND, PLAIN_STAGE, STAGE
from simulator import Printer

FIVE = [1, 2, 3, 4, 5]
FAMILIES = ["jpl-2in", "dapu-eh204", "jq-jlp351"]


@pytest.mark.parametrize("model", FAMILIES + ["my-lp567"])
@pytest.mark.parametrize("confirm", ["label", "job"])
def test_a_healthy_printer_gets_each_label_once_and_nothing_is_reported(model, confirm):
    with Printer(model) as printer:
        backend = deliver(for_model(printer, model, f"confirm={confirm}"), job(FIVE, model=model))
        assert printed(printer) == FIVE
        assert printer.complaints == []
    assert backend.warnings == []
    assert backend.reasons == set()
    assert backend.messages("PAGE") == ["total 5"]


@pytest.mark.parametrize("model, family", list(zip(FAMILIES, ["Caysn", "Dapu", "JQ"])))
def test_the_status_family_is_found(model, family):
    with Printer(model) as printer:
        uri = for_model(printer, model) if family == "JQ" else printer.uri
        assert f"The printer answers as {family}." in deliver(uri, job([1])).messages("DEBUG")


@pytest.mark.parametrize("model", FAMILIES)
@pytest.mark.parametrize("habit", [{}, {"wait_for_paper": True}])
def test_a_job_waits_for_paper_and_goes_on_by_itself(model, habit):
    with Printer(model, paper=2, **habit) as printer:
        with Backend(for_model(printer, model), job(FIVE, model=model)) as backend:
            backend.wait_for_reason("media-empty")
            backend.wait_for_message("INFO: The printer is out of paper.")
            assert printed(printer) == [1, 2]
            printer.tell("refill")
            assert backend.finish() == OK
        assert printed(printer) == FIVE
    assert backend.reasons == set()


@pytest.mark.parametrize("model", FAMILIES[:2])
def test_a_label_that_the_printer_reports_as_not_printed_is_sent_again(model):
    with Printer(model, paper=2, late_sensor=True, recover_after=50) as printer:
        backend = deliver(printer.uri, job(FIVE, model=model))
        assert printed(printer) == FIVE
        assert "discarded 1" in printer.lines
    assert backend.warnings == []


@pytest.mark.parametrize("model, fault, reason", [
    ("jpl-2in", "cover-open", "cover-open"), ("jpl-2in", "overheated", "fuser-over-temp"),
    ("jpl-2in", "cutter-jammed", "trimmer-jam"), ("jq-jlp351", "cover-open", "cover-open"),
    ("jq-jlp351", "overheated", "fuser-over-temp")])
def test_a_fault_is_reported_under_its_own_reason_and_cleared(model, fault, reason):
    with Printer(model, after=f"2 {fault}") as printer:
        with Backend(for_model(printer, model), job(FIVE, model=model)) as backend:
            backend.wait_for_reason(reason)
            assert backend.reasons == {reason}
            printer.tell("recover")
            assert backend.finish() == OK
        assert printed(printer) == FIVE
    assert backend.reasons == set()


def test_low_paper_is_reported_and_holds_nothing_up():
    with Printer(paper_low=True) as printer:
        assert deliver(printer.uri, job(FIVE)).reasons == {"media-low"}
        assert printed(printer) == FIVE


def test_a_peeler_gets_the_next_label_only_when_the_last_is_taken():
    with Printer("my-lp567", hold=True) as printer:
        with Backend(for_model(printer, "my-lp567"), job([1, 2], model="my-lp567")) as backend:
            backend.wait_for_reason("output-area-full")
            assert printed(printer) == [1]
            assert printer.received.count(PRINT) == 1
            printer.tell("take")
            assert backend.finish() == OK
        assert printed(printer) == [1, 2]
    assert (backend.warnings, backend.reasons) == ([], set())


def test_the_next_page_is_sent_while_a_label_prints():
    slowly = bytes.fromhex("1F2873 0200 1900")  # six seconds a label
    stream = INIT + slowly + page(1, rows=1200) + page(2, rows=1200)
    with Printer(real_speed=True) as printer, Backend(printer.uri, stream):
        wait_until(lambda: page(2, rows=1200)[:-len(PRINT)] in printer.received, "the second page")
        assert printed(printer) == []
        assert printer.received.count(PRINT) == 1


def test_the_label_that_is_printing_is_shown_and_the_last_line_names_every_doubt():
    stops = ["2 paper 0", "4 cover-open"]
    with Printer(status_only=True, after=stops, recover_after=1500) as printer:
        backend = deliver(printer.uri, job(FIVE))
    assert [line for line in backend.messages("INFO") if "label" in line] == [
        f"Printing label {number}." for number in FIVE]
    assert backend.lines[-1] == "WARNING: Labels 2 and 4 may not have printed."


def test_a_cut_follows_its_label_even_when_that_is_sent_again():
    with Printer(paper=1, late_sensor=True, recover_after=50) as printer:
        deliver(printer.uri, INIT + page(1) + CUT + page(2) + CUT)
        assert printer.events == ["label", "cut full"] * 2


def test_a_jq_printer_is_woken_first():
    with Printer("jq-jlp351") as printer:
        deliver(for_model(printer, "jq-jlp351"), job([1], model="jq-jlp351"))
        assert printer.received.startswith(b"\0" + STATUS_QUERY + b"\x05")


def test_answers_to_bitmap_bytes_that_look_like_a_query_are_not_taken_for_the_status():
    lookalike = page(0)[:-33] + (STATUS_QUERY + b"\x04") * 10 + PRINT
    with Printer(stray_answers=True, paper_low=True) as printer:
        backend = deliver(printer.uri, INIT + lookalike * 3)
        assert len(printed(printer)) == 3
    assert {change for change in backend.messages("STATE") if change[0] == "+"} == {
        "+connecting-to-device", "+media-low"}


# ---- A lost link ----


def test_the_settings_are_sent_again_after_a_lost_link():
    density = b"\x12\x23\x09"
    with Printer(drop_at=3500) as printer:
        deliver(printer.uri, INIT + density + b"".join(map(page, FIVE)))
        assert printed(printer) == FIVE
        assert INIT + density + page(3)[:-len(PRINT)] in printer.received[3500:]


@pytest.mark.parametrize("doubt, labels", [("warn", [1, 2, 3]), ("reprint", [1, 2, 2, 3])])
def test_a_label_in_doubt_is_named_and_is_reprinted_only_on_request(doubt, labels):
    with Printer() as printer:
        deliver(printer.uri, job([1, 2, 3]))
        second_print_ends = len(PRINT.join(printer.received.split(PRINT)[:2]) + PRINT)
    with Printer(drop_at=second_print_ends) as printer:
        backend = deliver(with_options(printer, f"doubt={doubt}"), job([1, 2, 3]))
        assert printed(printer) == labels
    assert named_in(backend.warnings) == {2}


def test_a_job_waits_for_a_printer_that_is_switched_off():
    with switched_off() as uri:
        port = uri.rpartition(":")[2]
        with Backend(f"jpl://localhost:{port}", job([1])) as backend:
            backend.wait_for_reason("offline-report")
            backend.wait_for_message("Connection refused")
            assert "connecting-to-device" in backend.reasons
            with Printer(listen=f"127.0.0.1:{port}") as printer:
                assert backend.finish() == OK
                assert printed(printer) == [1]
    assert backend.reasons == set()


def test_reconnecting_leaks_no_descriptor():
    with Printer(paper=0) as printer:
        with Backend(f"jpl://localhost:{printer.port}", job([1])) as backend:
            counts = []
            for connections in range(1, 5):
                printer.wait_for_line("connected", connections)
                backend.wait_for_reason("media-empty")
                heard = len(printer.received)
                wait_until(lambda: len(printer.received) > heard, "the next query")
                counts.append(open_descriptors(backend.process.pid))
                printer.tell("drop-at 0")
    assert len(set(counts)) == 1


def test_a_printer_in_a_class_hands_the_job_on_when_it_cannot_be_reached():
    with switched_off() as uri:
        deliver(uri, job([1]), FAILED, CLASS="labels")


def test_an_ipv6_address_is_reached():
    with Printer(listen="[::1]:0") as printer:
        deliver(f"jpl://[::1]:{printer.port}/", job([1]))
        assert printed(printer) == [1]


# ---- Printers and jobs that cannot be asked ----


def test_a_silent_printer_is_asked_only_at_the_start_and_is_not_taken_to_be_out_of_paper():
    with Printer(silent=True) as printer:
        backend = deliver(printer.uri, job(FIVE))
        assert printer.received == (STATUS_QUERY + b"\x01") * 2 + job(FIVE)
    assert backend.warnings == []
    assert not any("+media-empty" in line for line in backend.lines)


def test_status_none_sends_the_job_and_nothing_else():
    stream = job(FIVE, copies=3) + CUT
    with Printer() as printer:
        deliver(with_options(printer, "status=none"), stream)
        assert printer.received == stream


@pytest.mark.parametrize("stream", [b"SIZE 40 mm,30 mm\r\nCLS\r\nPRINT 1\r\n" * 5000,
                                    INIT + b"\x1b\x61\x01A receipt\n"], ids=["TSPL", "ESC/POS"])
def test_a_stream_that_is_not_jpl_passes_untouched_and_unqueried(stream):
    with Printer() as printer:
        deliver(printer.uri, stream)
        assert printer.received == stream


def test_a_stream_that_is_not_jpl_is_not_started_again_after_a_lost_link():
    with Printer(drop_at=1000) as printer:
        backend = deliver(printer.uri, b"A receipt\n" * 20000, CANCEL)
    assert "the link was lost" in backend.messages("ERROR")[0]


def test_a_printer_that_does_not_read_for_a_while_still_gets_the_end_of_the_job():
    stream, received = job(range(20), rows=1000), bytearray()

    def serve():
        with server.accept()[0] as link:
            link.sendall(b"unread chatter, which makes an early close a reset")
            time.sleep(0.5)
            while piece := link.recv(65536):
                received.extend(piece)

    with socket.create_server(("127.0.0.1", 0)) as server:
        thread = threading.Thread(target=serve)
        thread.start()
        deliver("jpl://127.0.0.1:%d/?status=none" % server.getsockname()[1], stream)
        thread.join()
    assert received == stream


def test_a_job_that_ends_inside_a_command_does_not_spoil_the_next():
    with Printer() as printer:
        assert "ends inside a command" in deliver(printer.uri, job([1, 2])[:-300]).warnings[0]
        deliver(printer.uri, job([3]))
        assert printed(printer) == [1, 3]


def test_memory_holds_a_few_pages_and_not_the_job():
    def discard():
        with server.accept()[0] as link:
            while link.recv(1 << 20):
                pass

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=discard, daemon=True).start()
        uri = "jpl://127.0.0.1:%d/?status=none" % server.getsockname()[1]
        with Backend(uri, program=PLAIN_STAGE / BACKEND.relative_to(STAGE)) as backend:
            for _ in range(25):
                backend.feed(page(1, rows=1200) * 52)  # 2 MB
            status = Path(f"/proc/{backend.process.pid}/status").read_text()
            assert backend.finish() == OK
    assert backend.messages("PAGE") == ["total 1300"]
    assert int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) < 25000


def test_an_empty_job_sends_nothing():
    with Printer() as printer:
        assert deliver(printer.uri, b"").warnings == []
        assert printer.received == b""


# ---- Copies and page counts ----


def test_the_backend_makes_the_copies_of_a_file_and_counts_them():
    with Printer() as printer:
        backend = deliver(printer.uri, INIT + page(1) + page(2, copies=2), copies=3)
        assert printed(printer) == [1, 2, 2] * 3
    assert backend.messages("PAGE") == [f"total {n}" for n in range(1, 10)]


def test_pages_that_a_filter_has_counted_are_not_counted_again():
    with Printer() as printer:
        assert deliver(printer.uri, job(FIVE), CONTENT_TYPE="image/png").messages("PAGE") == []


def test_too_many_copies_are_refused_before_anything_is_sent():
    with switched_off() as uri:
        backend = deliver(uri, job([1]), CANCEL, copies=10000)
    assert "limit of 9999" in backend.messages("ERROR")[0]


# ---- Cancelling ----


def test_a_cancel_ends_the_wait_for_a_printer_that_is_switched_off():
    with switched_off() as uri:
        with Backend(uri, job([1])) as backend:
            backend.wait_for_reason("offline-report")
            cancel_promptly(backend)
    assert backend.reasons == set()


def test_a_cancel_ends_the_wait_for_paper_and_leaves_the_next_job_intact():
    with Printer(paper=2) as printer:
        with Backend(printer.uri, job(FIVE)) as backend:
            backend.wait_for_reason("media-empty")
            cancel_promptly(backend)
        assert backend.warnings == ["Cancelled: 2 labels printed."]
        printer.tell("refill")
        deliver(printer.uri, job([6]))
        assert printed(printer) == [1, 2, 6]


def test_a_cancel_ends_the_wait_for_a_filter_and_sends_no_part_of_a_command():
    with Printer() as printer:
        with Backend(printer.uri) as backend:
            backend.feed(job([1, 2])[:-300])
            printer.wait_for_labels(1)
            cancel_promptly(backend)
        deliver(printer.uri, job([3]))
        assert printed(printer) == [1, 3]


def test_a_cancel_stops_a_run_of_copies_at_once():
    with Printer(real_speed=True) as printer:
        with Backend(printer.uri, job([7], rows=240, copies=200)) as backend:
            printer.wait_for_labels(2)
            cancel_promptly(backend)
        assert b"\x1a\x4f\x01\xc8" not in printer.received
        assert printer.received.count(b"\x1a\x4f\x01\x01") <= len(printed(printer)) + 1


# ---- Refusals, and text ----


@pytest.mark.parametrize("ending, cause", [
    ("/?confirm=never", "confirm must be label or job"), ("x", "the port must be a number"),
    ("/?a\nSTATE: +media-jam", "no option")])
def test_a_wrong_uri_stops_the_queue_with_one_line_that_names_the_cause(ending, cause):
    with switched_off() as uri:
        (line,) = deliver(uri + ending, job([1]), STOP).lines
    assert line.startswith("ERROR: ") and cause in line


def test_a_title_reaches_neither_the_log_nor_the_printer():
    with Printer() as printer:
        backend = deliver(printer.uri, job([1]), title="Secret\nSTATE: +media-jam\x1b\x69")
        assert b"Secret" not in printer.received
    assert not any("media-jam" in line for line in backend.lines)


def test_a_ppd_with_an_unknown_model_gives_a_warning_and_the_job_prints(tmp_path):
    ppd = tmp_path / "old.ppd"
    ppd.write_text('*PPD-Adobe: "4.3"\n*jplModel: "next\nSTATE: +media-jam"\n')
    with Printer() as printer:
        backend = deliver(printer.uri, job([1]), PPD=str(ppd))
        assert printed(printer) == [1]
    assert "does not know" in backend.warnings[0]
    assert backend.reasons == set()


def test_a_network_job_does_not_run_as_root():
    with Printer(paper=0) as printer, Backend(printer.uri, job([1])) as backend:
        backend.wait_for_reason("media-empty")
        with open(f"/proc/{backend.process.pid}/status") as status:
            users = next(line for line in status if line.startswith("Uid:")).split()[1:]
    assert "0" not in users and (os.getuid() == 0 or users[0] == str(os.getuid()))

"""Six labels of 18 KB, to jplsim with the habits of real firmware and ports. USB is in test_usb.py.

What depends on exact times is in tests/unit/test_firmware.c, on a clock of its own.
"""
import pytest

from jobs import (OK, PRINT, STATUS_QUERY, Backend, deliver, for_model, job, named_in, printed,
                  with_options)
from programs import ppd
from simulator import Printer

SIX = [1, 2, 3, 4, 5, 6]
FAST_LINE = "baud=921600"  # only so that the tests are short


def six_labels(model="jpl-2in", rows=560):
    return job(SIX, rows=rows, model=model)


def lost_bytes(printer):
    return [line for line in printer.lines if line.endswith(" bytes")]


@pytest.mark.parametrize("habit", [{"stray_answers": True}, {"in_turn": True}])
def test_a_bare_line_never_overruns_a_small_buffer(habit):
    with Printer(pty=True, buffer=4096, overflow=True, real_speed=True, **habit) as printer:
        backend = deliver(with_options(printer, FAST_LINE), six_labels())
        assert (printed(printer), lost_bytes(printer), backend.warnings) == (SIX, [], [])


def test_a_dapu_is_left_in_silence_until_its_result_has_come():
    with Printer("dapu-q803", quiet=500) as printer:
        backend = deliver(printer.uri, six_labels("dapu-q803"))
        assert (printed(printer), backend.warnings) == (SIX, [])
        # One query before each page and one after it, and none while a result is due.
        assert printer.received.count(STATUS_QUERY) <= 2 * len(SIX) + 4


def test_the_backend_itself_pauses_on_xoff():
    with Printer(pty=True, buffer=4096, overflow=True, xon_xoff=True, silent=True,
                 after="1 cover-open") as printer:
        with Backend(with_options(printer, "flow=soft&baud=19200"), job(SIX[:3], rows=60)
                     + job(SIX[3:], rows=20)) as backend:
            backend.wait_for_message("Waiting for the printer to take more data")
            printer.tell("recover")
            assert backend.finish() == OK
        printer.wait_for_labels(6)
        assert (printed(printer), lost_bytes(printer), backend.warnings) == (SIX, [], [])
        assert "xoff" in printer.lines


def test_a_jq_whose_status_is_the_xon_byte_is_waited_for():
    with Printer("jq-jlp351", pty=True, paper=0, cover_open=True) as printer:
        with Backend(for_model(printer, "jq-jlp351", "flow=soft"),
                     six_labels("jq-jlp351", rows=8)) as backend:
            backend.wait_for_reason("media-empty")
            assert "cover-open" in backend.reasons
            printer.tell("recover")
            assert backend.finish() == OK
        assert printed(printer) == SIX


@pytest.mark.parametrize("latency", [350, 2000])
def test_a_late_answer_that_there_is_no_paper_is_acted_on(latency):
    with Printer(paper=0, latency=latency) as printer, \
            Backend(printer.uri, six_labels()) as backend:
        backend.wait_for_reason("media-empty")
        assert printer.received.count(PRINT) == 1
        printer.tell("latency 0")
        printer.tell("refill")
        assert backend.finish() == OK
        assert (printed(printer), backend.warnings) == (SIX, [])


@pytest.mark.parametrize("late_sensor, labels, named", [(False, SIX, {2}),
                                                        (True, [1, 2, 4, 5, 6], {3})])
def test_a_printer_with_only_a_status_gets_no_label_beyond_the_papers_end(late_sensor, labels,
                                                                          named):
    with Printer(status_only=True, speed=300, paper=2, late_sensor=late_sensor) as printer:
        with Backend(printer.uri, six_labels(rows=320)) as backend:
            backend.wait_for_reason("media-empty")
            printer.tell("refill")
            assert backend.finish() == OK
        assert (printed(printer), named_in(backend.warnings)) == (labels, named)


def test_a_printer_with_only_a_status_is_watched_until_the_last_label_is_out():
    with Printer(status_only=True, paper=1, late_sensor=True, recover_after=1500) as printer:
        assert named_in(deliver(printer.uri, job([1, 2])).warnings) == {2}


def test_the_papers_end_is_told_though_the_next_page_fills_the_buffer():
    with Printer(speed=300, buffer=12000, paper=2, wait_for_paper=True) as printer:
        with Backend(printer.uri, job([1, 2, 3], rows=320) + job([4], rows=1200) * 2) as backend:
            backend.wait_for_reason("media-empty")
            printer.tell("refill")
            assert backend.finish() == OK
        assert (printed(printer), backend.warnings) == ([1, 2, 3, 4, 4], [])


def test_a_peeler_under_a_generic_model_is_waited_for():
    with Printer(peeler=True, hold=True) as printer, Backend(printer.uri, six_labels()) as backend:
        for count in SIX[:-1]:
            printer.wait_for_labels(count)
            backend.wait_for_reason("output-area-full")
            assert printer.received.count(PRINT) == count
            printer.tell("take")
        assert backend.finish() == OK
        assert (printed(printer), backend.warnings) == (SIX, [])
    assert not any("+media-low" in line for line in backend.lines)


@pytest.mark.parametrize("model, fitted, reasons", [
    ("jpl-2in", "False", {"media-low"}), ("jpl-2in", "True", set()),
    ("rexod-rxla561", None, set())])
def test_the_peeler_option_decides_what_an_empty_peeler_is_taken_for(tmp_path, model, fitted,
                                                                     reasons):
    """Its labels are taken too soon for any query to see one."""
    text = ppd(model).read_text()
    (tmp_path / "ppd").write_text(text.replace("DefaultjplPeeler: False",
                                               f"DefaultjplPeeler: {fitted}"))
    with Printer(model, peeler=True) as printer:
        backend = deliver(printer.uri, job([1, 2], model=model), PPD=str(tmp_path / "ppd"))
        assert (printed(printer), backend.reasons) == ([1, 2], reasons)


@pytest.mark.parametrize("pty", [True, False])
def test_a_printer_that_does_not_answer_inside_a_page_prints(pty):
    with Printer(pty=pty, mute_in_page=True) as printer:
        backend = deliver(with_options(printer, FAST_LINE if pty else ""), six_labels())
        assert (printed(printer), backend.warnings) == (SIX, [])


def test_a_serial_printer_that_stops_answering_is_waited_for_with_a_message():
    with Printer(pty=True, after="2 silent") as printer, Backend(printer.uri, job(SIX)) as backend:
        backend.wait_for_message("has stopped answering")
        assert "offline-report" in backend.reasons
        printer.tell("silent off")
        assert (backend.finish(), printed(printer)) == (OK, SIX)

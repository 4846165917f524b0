"""The backend and commandtojpl under a real cupsd, whose error policy is retry-job."""
import re
import stat

import pytest

from jobs import job, named_in, printed, with_options
from private_cups import wait_until
from programs import BACKEND
from queues import Queue, write_pdf
from simulator import Printer

FIVE = [1, 2, 3, 4, 5]


@pytest.fixture(scope="module")
def five_labels(tmp_path_factory):
    return write_pdf(tmp_path_factory.mktemp("pdf") / "five.pdf", FIVE)


def pages_counted(cups, queue, number):
    pattern = rf"^{queue.name} \S+ {number} \[.*\] total (\d+)"
    wait_until(lambda: re.search(pattern, (cups.root / "page_log").read_text(), re.M), "page_log")
    return int(re.search(pattern, (cups.root / "page_log").read_text(), re.M)[1])


@pytest.mark.parametrize("model", ["jpl-2in", "dapu-q803", "jq-jlp351"])
def test_five_labels_print_once_each_when_the_paper_runs_out_after_two(cups, five_labels, model):
    with Printer(model, paper=2) as printer:
        queue = Queue(cups, printer.uri, model)
        number = queue.submit(five_labels)
        queue.wait_for_alert("media-empty")
        assert (printed(printer), cups.finished(number)) == ([1, 2], False)
        printer.tell("refill")
        cups.wait(number)
        assert printed(printer) == FIVE
    assert queue.alerts == set()
    assert len(queue.backends(number)) == 1
    assert pages_counted(cups, queue, number) == 5


def test_five_copies_give_five_when_the_paper_runs_out_after_two(cups, tmp_path):
    with Printer(paper=2, late_sensor=True) as printer:
        queue = Queue(cups, printer.uri)
        number = queue.submit(write_pdf(tmp_path / "one.pdf", [9]), "-n", "5")
        queue.wait_for_alert("media-empty")
        printer.tell("refill")
        cups.wait(number)
        assert printed(printer) == [9] * 5
    assert (queue.alerts, cups.job_messages(number)) == (set(), [])
    assert pages_counted(cups, queue, number) == 5


def test_five_labels_print_once_each_when_the_link_drops_inside_a_bitmap(cups, five_labels):
    whole_pages = ("-o", "jplEncoding=Whole")
    with Printer(drop_at=25000) as printer:  # a page is 9600 bytes
        queue = Queue(cups, printer.uri)
        number = queue.print(five_labels, *whole_pages)
        assert printed(printer) == FIVE
        assert "dropped" in printer.lines
    assert (len(queue.backends(number)), queue.alerts) == (1, set())


def test_five_labels_print_once_each_when_a_result_is_lost(cups, five_labels):
    with Printer(after="1 lose-result 2") as printer:
        number = Queue(cups, printer.uri).print(five_labels)
        assert printed(printer) == FIVE
        assert "lost result" in printer.lines
    assert named_in(cups.job_messages(number)) == {2}


def test_five_labels_print_once_each_when_the_printer_never_answers(cups, five_labels):
    with Printer(silent=True) as printer:
        queue = Queue(cups, printer.uri)
        number = queue.print(five_labels)
        assert printed(printer) == FIVE
    assert (queue.alerts, cups.job_messages(number)) == (set(), [])


def test_five_labels_print_over_a_serial_line(cups, five_labels):
    with Printer(pty=True, paper=2, late_sensor=True, recover_after=100) as printer:
        Queue(cups, with_options(printer, "baud=9600+flow=soft")).print(five_labels)
        assert printed(printer) == FIVE


def test_lpstat_shows_every_doubtful_label_at_the_end(cups, five_labels):
    with Printer(status_only=True, after=["2 paper 0", "4 cover-open"]) as printer:
        queue = Queue(cups, printer.uri)
        number = queue.submit(five_labels)
        for alert in ("media-empty", "cover-open"):
            queue.wait_for_alert(alert)
            printer.tell("recover")
        cups.wait(number)
        assert printed(printer) == FIVE
    assert "Status: Labels 2 and 4 may not have printed." in cups.run(
        "lpstat", "-l", "-W", "completed", "-o", queue.name)


def test_lpstat_shows_the_label_that_is_printing_and_nothing_afterwards(cups, tmp_path):
    (tmp_path / "job").write_bytes(job(FIVE))
    with Printer(after="2 speed 1") as printer:
        queue = Queue(cups, printer.uri)
        number = queue.submit(tmp_path / "job", "-o", "raw")
        wait_until(lambda: "Printing label 3." in cups.run("lpstat", "-p", queue.name), "label 3")
        printer.tell("speed 0")
        cups.wait(number)
    assert "Printing label" not in cups.run("lpstat", "-p", queue.name)


def test_a_job_that_fails_after_some_labels_is_not_started_again(cups, tmp_path):
    (tmp_path / "job").write_bytes(job([1, 2]) + bytes(100000) + b"not JPL" * 100000)
    with Printer(drop_at=110000) as printer:
        queue = Queue(cups, printer.uri)
        number = queue.print(tmp_path / "job", "-o", "raw")
        assert printed(printer) == [1, 2]
    assert "the link was lost" in cups.job_messages(number)[0]
    assert len(queue.backends(number)) == 1
    assert "disabled" not in cups.run("lpstat", "-p", queue.name)


@pytest.mark.parametrize("options", ["", "status=none"])
def test_a_slow_printer_with_one_connection_gets_50_jobs_in_order(cups, tmp_path, options):
    with Printer(real_speed=True, buffer=512) as printer:
        queue = Queue(cups, with_options(printer, options))
        for number in range(1, 51):
            (tmp_path / "job").write_bytes(job([number]))
            last = queue.submit(tmp_path / "job", "-o", "raw")
        cups.wait(last)
        printer.wait_for_labels(50)
        assert printed(printer) == list(range(1, 51))


def test_a_raw_queue_makes_and_counts_copies(cups, tmp_path):
    (tmp_path / "job").write_bytes(job([1, 2]))
    with Printer() as printer:
        queue = Queue(cups, printer.uri)
        cups.run("lpadmin", "-p", queue.name, "-m", "raw")
        number = queue.print(tmp_path / "job", "-n", "3")
        assert printed(printer) == [1, 2] * 3
    assert pages_counted(cups, queue, number) == 6


def test_a_job_cancelled_while_the_paper_is_out_leaves_the_next_intact(cups, five_labels, tmp_path):
    with Printer(paper=2) as printer:
        queue = Queue(cups, printer.uri)
        number = queue.submit(five_labels)
        queue.wait_for_alert("media-empty")
        cups.run("cancel", str(number))
        printer.wait_for_line("disconnected")
        wait_until(lambda: cups.job_messages(number), "the backend's last word")
        assert "Cancelled: 2 labels printed." in cups.job_messages(number)[-1]
        printer.tell("refill")
        queue.print(write_pdf(tmp_path / "next.pdf", [6]))
        assert printed(printer) == [1, 2, 6]
    assert queue.alerts == set()


def test_cupsd_carries_an_unfinished_command_over_to_the_next_job(cups, tmp_path):
    (tmp_path / "job").write_bytes(job([1]) + job([2], rows=1200) * 3)
    (tmp_path / "next").write_bytes(job([3]))
    with Printer(pty=True, silent=True, cover_open=True, buffer=0) as printer:
        queue = Queue(cups, with_options(printer, "flow=hard"))
        number = queue.submit(tmp_path / "job", "-o", "raw")
        wait_until(lambda: "to take more data" in cups.run("lpstat", "-p", queue.name), "a stall")
        cups.run("cancel", str(number))
        wait_until(lambda: any("jpl-unsent" in alert for alert in queue.alerts), "the debt")
        printer.tell("recover")
        queue.print(tmp_path / "next", "-o", "raw")
        printer.wait_for_labels(2)
        assert printed(printer) == [1, 3]
    assert queue.alerts == set()


def command_file(folder, *commands):
    (folder / "commands").write_text("#CUPS-COMMAND\n" + "\n".join(commands) + "\n")
    return folder / "commands"


def test_a_command_file_tests_feeds_cuts_and_calibrates(cups, tmp_path):
    commands = command_file(tmp_path, "PrintSelfTestPage", "Feed", "Cut", "Calibrate")
    with Printer("dapu-q803") as printer:
        number = Queue(cups, printer.uri, "dapu-q803").print(commands)
        assert printer.events == ["selftest", "feed", "cut full", "calibrate"]
    assert cups.job_messages(number) == []


@pytest.mark.parametrize("scheme", ["uri", "socket_uri"])
def test_report_status_sets_and_clears_the_alerts_under_any_backend(cups, tmp_path, scheme):
    with Printer(paper=0, cover_open=True) as printer:
        queue = Queue(cups, getattr(printer, scheme))
        queue.print(command_file(tmp_path, "ReportStatus"))
        assert queue.alerts == {"media-empty", "cover-open"}
        printer.tell("recover")
        queue.print(command_file(tmp_path, "ReportStatus"))
        assert (queue.alerts, printer.events) == (set(), [])


def test_the_backend_is_installed_so_that_cupsd_runs_it_as_root():
    assert stat.S_IMODE(BACKEND.stat().st_mode) == 0o744

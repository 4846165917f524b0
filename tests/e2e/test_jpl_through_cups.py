"""A ready-made JPL stream given to lp, and the filter that makes its copies."""
import gzip
import signal
import subprocess

import pytest

from programs import STAGE, assert_no_sanitizer_report
from simulator import Printer
from streams import MANUAL, PAGE, PRINT

JPLTOJPL = STAGE / "usr/lib/cups/filter/jpltojpl"
STREAM = MANUAL["ean13"]


def type_of_job(cups, job):
    line, = (line for line in cups.job_log(job) if "Request file type is" in line)
    return line.split()[-1].rstrip(".")


def print_bytes(cups, tmp_path, printer, uri, data, *options):
    cups.add_queue("labels", uri, cups.ppd("jpl-2in"))
    (tmp_path / "job").write_bytes(data)
    job = cups.submit("labels", tmp_path / "job", *options)
    cups.wait(job)
    printer.wait_for_line("disconnected")
    return job


@pytest.mark.parametrize("stream", [
    STREAM, PAGE + PRINT, b"\0\0\n" + STREAM, b"\x12\x23\x0C" + PAGE + PRINT, b"\x1A\x0C\x30",
], ids=["init", "page", "padding", "density", "feed"])
def test_a_stream_is_recognised_and_arrives_unchanged_for_each_copy(cups, tmp_path, stream):
    with Printer() as printer:
        job = print_bytes(cups, tmp_path, printer, printer.socket_uri, stream, "-n", "3")
        assert (type_of_job(cups, job), printer.received) == ("application/vnd.jpl", stream * 3)


def test_a_compressed_stream_and_a_job_of_two_files_have_their_copies_too(cups, tmp_path):
    (tmp_path / "first").write_bytes(gzip.compress(PAGE + PRINT))
    with Printer() as printer:
        print_bytes(cups, tmp_path, printer, printer.socket_uri, STREAM, "-n2", tmp_path / "first")
        assert printer.received == (PAGE + PRINT) * 2 + STREAM * 2


def test_the_jpl_backend_prints_each_copy_once(cups, tmp_path):
    with Printer() as printer:
        print_bytes(cups, tmp_path, printer, printer.uri, PAGE + b"\x1A\x4F\x01\x02", "-n", "3")
        assert (len(printer.labels), printer.complaints) == (6, [])


def test_a_stream_for_a_receipt_printer_is_not_taken_for_jpl(cups, tmp_path):
    with Printer() as printer:
        job = print_bytes(cups, tmp_path, printer, printer.socket_uri, b"\x1B\x40Total\n\x1Bi")
        assert type_of_job(cups, job) == "application/vnd.cups-raw"


def test_the_copies_of_a_rendered_document_are_not_made_a_second_time(cups, tmp_path):
    with Printer() as printer:
        job = print_bytes(cups, tmp_path, printer, printer.socket_uri, b"Tea\n", "-n", "3")
        assert len(printer.labels) == 3
        assert not [line for line in cups.job_log(job) if "jpltojpl" in line]


def test_a_raw_queue_still_takes_a_stream(cups, tmp_path):
    (tmp_path / "job").write_bytes(STREAM)
    with Printer() as printer:
        cups.run("lpadmin", "-p", "plain", "-E", "-v", printer.socket_uri)
        cups.wait(cups.submit("plain", tmp_path / "job", "-n", "2"))
        printer.wait_for_line("disconnected")
        assert printer.received == STREAM * 2


def relay(stream, copies):
    done = subprocess.run([JPLTOJPL, "1", "user", "title", str(copies), ""], input=stream,
                          capture_output=True, timeout=60)
    assert_no_sanitizer_report(done.stderr.decode())
    return done.returncode, done.stdout, done.stderr.decode().splitlines()


def test_labels_are_counted_for_the_page_log():
    stream = PAGE + PRINT + PAGE + b"\x1A\x4F\x01\x05"
    assert relay(stream, 2) == (0, stream * 2, ["PAGE: 1 1", "PAGE: 2 5", "PAGE: 3 1", "PAGE: 4 5"])


def test_a_stream_with_unknown_commands_passes_whole():
    stream = STREAM + b"\x1B\x64\x1A"
    assert relay(stream, 2)[:2] == (0, stream * 2)


def test_an_unfinished_last_command_is_left_out_so_that_it_swallows_nothing():
    status, output, log = relay(STREAM + PAGE[:5], 2)
    assert (status, output) == (0, STREAM * 2)
    assert [line for line in log if "PAGE" not in line] == [
        "WARNING: The JPL stream is cut short: its last command, of 5 bytes, is left out."]


@pytest.mark.parametrize("stream, copies, cause", [
    (b"", 1, "empty"), (PAGE[:5], 1, "cut short"), (STREAM, 10000, "limit of 9999")],
    ids=["empty", "cut short", "too many"])
def test_a_job_that_prints_nothing_fails_with_its_cause(stream, copies, cause):
    status, output, (line,) = relay(stream, copies)
    assert (status, output) == (1, b"") and line.startswith("ERROR: ") and cause in line


def test_a_cancel_ends_the_output_between_commands(tmp_path):
    bitmap = bytes.fromhex("1A2101 0000 0000 8001 4001 0000") + b"\xFF" * 48 * 320
    (tmp_path / "job").write_bytes(bitmap * 3)
    with subprocess.Popen([JPLTOJPL, "1", "user", "title", "9999", "", tmp_path / "job"],
                          stdout=subprocess.PIPE) as filtering:
        output = filtering.stdout.read(100)
        filtering.send_signal(signal.SIGTERM)
        output += filtering.stdout.read()
    assert filtering.returncode == 0
    assert len(output) % len(bitmap) == 0 and len(output) < 100 * len(bitmap)

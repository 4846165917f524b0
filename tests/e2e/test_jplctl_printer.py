"""jplctl's commands that talk to a printer."""
import json
import re
import signal
import subprocess

import pytest

from jobs import PRINT, Backend, job, printed, switched_off
from programs import JPLCTL, TOP, assert_no_sanitizer_report
from simulator import Printer


def jplctl(*words, expect=0, stream=b""):
    done = subprocess.run([JPLCTL, *words], input=stream, capture_output=True, timeout=60)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert_no_sanitizer_report(done.stderr)
    assert done.returncode == expect, done.stderr
    return done


@pytest.mark.parametrize("model, condition, code, words, state, reasons", [
    ("jpl-2in", {}, 0, "Ready.", "ready", []),
    ("jpl-2in", {"paper_low": True}, 0, "nearly used up", "ready", ["media-low"]),
    ("jpl-2in", {"paper": 0, "cover_open": True}, 3, "cover is open", "not-ready",
     ["cover-open", "media-empty"]),
    ("jpl-2in", {"silent": True}, 4, "does not tell", "unknown", []),
    ("my-lp567", {}, 0, "Ready.", "ready", []),
    ("dapu-q803", {}, 0, "Dapu", "ready", []),
    ("dapu-q803", {"paper": 0}, 3, "out of paper", "not-ready", ["media-empty"]),
    ("jq-jlp351", {"paper": 0, "cover_open": True}, 3, "out of paper",
     "not-ready", ["cover-open", "media-empty"]),
    ("jq-jlp351", {"battery_low": True}, 0, "battery", "ready", ["jpl-battery-low-warning"])])
def test_status_tells_ready_from_not(model, condition, code, words, state, reasons):
    with Printer(model, **condition) as printer:
        assert words in jplctl("status", "-m", model, printer.uri, expect=code).stdout
        told = json.loads(jplctl("status", "-m", model, "--json", printer.uri, expect=code).stdout)
        assert printer.events == []
    assert (told["ready"], told["state"], told["reasons"]) == (code == 0, state, reasons)


def test_status_beside_a_waiting_job_says_that_the_printer_is_busy():
    with Printer(paper=0) as printer, Backend(printer.uri, job([1])) as backend:
        backend.wait_for_reason("media-empty")
        told = json.loads(jplctl("status", "--json", printer.uri, expect=3).stdout)
        printer.tell("refill")
        assert (backend.finish(), printed(printer)) == (0, [1])
    assert (told["ready"], told["state"]) == (False, "busy")


def test_status_waits_for_a_slow_answer():
    with Printer(paper=0, latency=1500) as printer:
        assert "out of paper" in jplctl("status", printer.uri, expect=3).stdout


def test_a_printer_that_cannot_be_reached_is_an_error_that_names_the_cause():
    with switched_off() as uri:
        for command in ("status", "feed", "send"):
            assert "Connection refused" in jplctl(command, uri, expect=1).stderr
        told = json.loads(jplctl("status", "--json", uri, expect=1).stdout)
    assert told["state"] == "unreachable" and "Connection refused" in told["error"]


def test_an_error_with_quotes_is_still_json():
    told = json.loads(jplctl("status", "--json", 'jpl:/dev/"no\\such%FF', expect=1).stdout)
    assert '/dev/"no\\such?' in told["error"]


@pytest.mark.parametrize("model, words, event", [
    ("jpl-2in", ["feed"], "feed"), ("jpl-2in", ["feed", "--back"], "feed back"),
    ("jpl-2in", ["cut"], "cut full"), ("jpl-2in", ["cut", "--partial"], "cut partial"),
    ("jpl-2in", ["selftest"], "selftest"), ("dapu-q803", ["calibrate"], "calibrate")])
def test_an_action_is_done_once(model, words, event):
    with Printer(model) as printer:
        assert jplctl(*words, printer.uri).stderr == ""
        assert printer.events == [event]
        assert printer.complaints == []


@pytest.mark.parametrize("model, mode, command", [
    ("jpl-2in", "label", "1F284C010031"), ("jpl-2in", "Receipt", "1F284C010000"),
    ("jpl-2in", "mark", "1F1B1F8004050644"), ("jpl-2in", "gap", "1F1B1F8004050666"),
    ("dapu-q803", "label", "1F2D4D0101"), ("dapu-q803", "receipt", "1F2D4D0102")])
def test_mode_sends_the_command_of_the_family_that_answers(model, mode, command):
    with Printer(model) as printer:
        jplctl("mode", printer.uri, mode)
        assert printer.received.count(bytes.fromhex(command)) == 1
        assert printer.complaints == []


def test_a_feed_does_not_wait_for_paper():
    with Printer(paper=0) as printer:
        assert "out of paper" in jplctl("feed", printer.uri).stderr
        assert printer.events == ["feed"]


def test_a_command_that_the_model_lacks_is_refused_and_nothing_is_sent():
    with Printer("my-lp567") as printer:
        assert "cutting" in jplctl("cut", "--model", "my-lp567", printer.uri, expect=1).stderr
        assert printer.received == b""


@pytest.mark.parametrize("words, cause", [
    (["status", "x{}"], 'must start with "jpl:"'),
    (["mode", "{}", "sticker"], "label, receipt, mark or gap"),
    (["send", "--copies", "0", "{}"], "from 1 to 9999"),
    (["feed", "--wait", "soon", "{}"], "whole seconds")])
def test_a_wrong_command_line_is_named(words, cause):
    with switched_off() as uri:
        assert cause in jplctl(*(word.format(uri) for word in words), expect=2).stderr


def test_send_takes_a_file_or_standard_input_and_makes_copies(tmp_path):
    (tmp_path / "job").write_bytes(job([1, 2]))
    with Printer() as printer:
        jplctl("send", "--copies", "2", printer.uri, tmp_path / "job")
        jplctl("send", "--copies", "2", printer.uri, "-", stream=job([3]))
        jplctl("send", printer.uri, stream=job([4]))
        assert printed(printer) == [1, 2, 1, 2, 3, 3, 4]


@pytest.mark.parametrize("content, advice", [
    ((TOP / "samples/price-40x30.pdf").read_bytes(), "a PDF, .* jplctl print jpl://"),
    ((TOP / "docs/images/label.png").read_bytes(), "a PNG picture, .* jplctl print jpl://"),
    (b"RIFF\0\0\0\0WEBPVP8 ", "a WebP picture, .* jplctl print"),
    *(((TOP / "examples/tea.txt").read_text("utf-8").encode(codec), "label text, .* jplctl build")
      for codec in ("utf-8-sig", "utf-16", "gb18030")),
    (b"1B 40 1A 5B 00", "label text")], ids=range(7))
def test_send_refuses_what_is_no_stream_and_names_the_command_for_it(tmp_path, content, advice):
    (tmp_path / "file").write_bytes(content)
    with Printer() as printer:
        assert re.search(advice, jplctl("send", printer.uri, tmp_path / "file", expect=1).stderr)
        assert re.search(advice, jplctl("send", printer.uri, stream=content, expect=1).stderr)
        assert printer.lines == [] and printer.received == b""


@pytest.mark.parametrize("flags, content", [([], b"Thank you\n" * 3000), (["--raw"], b"init\n")],
                         ids=["plain text", "raw"])
def test_send_passes_other_text_whole_and_anything_on_request(flags, content):
    with Printer() as printer:
        jplctl("send", *flags, printer.uri, stream=content)
        printer.wait_for_line("disconnected")
        assert content in printer.received


def test_send_prints_from_a_pipe_that_stays_open():
    with Printer() as printer, subprocess.Popen([JPLCTL, "send", printer.uri],
                                                stdin=subprocess.PIPE, bufsize=0) as sender:
        sender.stdin.write(job([1], rows=2))
        assert len(printer.wait_for_labels(1)) == 1


def test_send_says_why_it_waits_and_survives_a_lost_link():
    with Printer(paper=1, late_sensor=True, recover_after=400, drop_at=500) as printer:
        said = jplctl("send", printer.uri, stream=job([1, 2, 3])).stderr
        assert printed(printer) == [1, 2, 3]
    assert "out of paper" in said and "link to the printer was lost" in said


def test_send_exits_with_3_when_something_may_not_have_printed():
    with Printer() as printer:
        cut_short = job([1, 2])[:-len(PRINT) - 1]
        assert "warning" in jplctl("send", printer.uri, stream=cut_short, expect=3).stderr


def test_ctrl_c_ends_a_send_that_waits(tmp_path):
    (tmp_path / "job").write_bytes(job([1, 2]))
    with Printer(paper=1) as printer, subprocess.Popen(
            [JPLCTL, "send", printer.uri, tmp_path / "job"], stderr=subprocess.PIPE, text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as sender:
        assert "out of paper" in sender.stderr.readline()
        sender.send_signal(signal.SIGINT)
        assert sender.stderr.read() == ("jplctl: Cancelled: 1 label printed.\n"
                                        "jplctl: cancelled; labels sent: 1\n")
        assert sender.wait() == 1

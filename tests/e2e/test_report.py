"""jplctl report, against printers whose habits are known."""
import re
import subprocess

import pytest

from jobs import PRINT, switched_off
from programs import JPLCTL, TOP, assert_no_sanitizer_report
from simulator import Printer
from usb_bus import URI, Bus


def report(folder, *words, typed="", expect=0, wrapper=()):
    done = subprocess.run([*wrapper, JPLCTL, "report", *words], input=typed, cwd=folder, text=True,
                          capture_output=True, timeout=120)
    assert_no_sanitizer_report(done.stderr)
    assert done.returncode == expect, done.stderr
    return done


def settled(text):
    return {int(number): answer for number, answer
            in re.findall(r"(?m)^ +(\d+)\. .*\? Settled: (yes|no)", text)}


@pytest.mark.parametrize("model, habits, findings", [
    ("jpl-2in", {}, {5: "no", 7: "yes", 9: "yes"}),
    ("jpl-2in", {"stray_answers": True, "status_only": True}, {5: "yes", 7: "yes"}),
    ("dapu-q803", {"mute_in_page": True}, {5: "no", 7: "no"}),
    ("jpl-2in", {"silent": True}, {})])
def test_without_leave_nothing_prints_and_answers_settle_some(tmp_path, model, habits, findings):
    with Printer(model, **habits) as printer:
        assert "jpl-report.txt" in report(tmp_path, printer.uri).stdout
        assert (printer.events, PRINT in printer.received) == ([], False)
    text = (tmp_path / "jpl-report.txt").read_text()
    assert settled(text) == findings
    for query in (*(f"10 04 0{kind}" for kind in range(1, 6)), "1D 72 01", "1D 28 48"):
        assert re.search(rf"{query} .*\n    (after \d+ ms: \w\w|no answer)", text)
    assert "127.0.0.1" not in text


def test_an_answer_is_given_with_its_time(tmp_path):
    with Printer(latency=300, paper=0) as printer:
        text = report(tmp_path, "--no-print", "--out", "-", printer.uri).stdout
    assert int(re.search(r"10 04 04 .*\n    after (\d+) ms: 72\n", text)[1]) >= 299
    assert "out of paper" in text and list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("habits, typed, findings", [
    ({}, "y\ny\nn\ny\ny\n", {1: "no", 2: "yes", 3: "yes", 4: "yes", 8: "yes"}),
    ({"white_erases": True, "inclusive_corners": True, "in_turn": True}, "Y\n\nyes\nno\n",
     {1: "yes", 2: "no", 8: "no"})])
def test_the_labels_show_what_is_asked_of_them(tmp_path, habits, typed, findings):
    with Printer(after="4 speed 15", **habits) as printer:
        report(tmp_path, "--model", "jpl-2in", printer.uri, typed=typed)
        *_, squares, again = printer.wait_for_labels(6)
        assert (len(printer.labels), printer.complaints) == (6, [])
    text = (tmp_path / "jpl-report.txt").read_text()
    assert settled(text) == {5: "no", 7: "yes", 9: "yes", **findings}
    assert squares[56, 24:88].all() == (findings[1] == "no")
    assert squares[56, 113:176].all() == (findings[2] == "no")
    assert (squares == again).all() and len(text) < 4000


def test_a_usb_printers_name_is_reported_and_its_serial_number_is_not(tmp_path):
    with Bus() as bus, Printer() as printer:
        bus.plug(printer, serial="S3CRET", id="MFG:Caysn;MDL:T7;SN:S3CRET;")
        text = report(tmp_path, "--out=-", URI + "?serial=S3CRET", wrapper=bus.wrapper).stdout
    assert "4b43:3538" in text and '"T7"' in text and "S3CRET" not in text


def test_an_earlier_report_is_kept_and_a_failure_names_its_cause(tmp_path):
    (tmp_path / "jpl-report.txt").write_text("earlier")
    with Printer(pty=True) as printer:
        report(tmp_path, printer.uri)
        assert "No such file" in report(tmp_path, "--out=no/folder", printer.uri, expect=1).stderr
    with switched_off() as uri:
        assert "Connection refused" in report(tmp_path, uri, expect=1).stderr
    assert (tmp_path / "jpl-report.txt").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2

    questions = re.findall(r"(?m)^ +(\d+)\. (.*\?)", (tmp_path / "jpl-report-2.txt").read_text())
    page = (TOP / "docs/protocol.md").read_text().replace("`", "")
    assert questions == re.findall(r"(?m)^\| (\d+) \| (.*?\?)", page.partition("## Open")[2])

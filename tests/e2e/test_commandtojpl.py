"""CUPS command files, given to the filter directly."""
import os
import subprocess

import pytest

from programs import COMMANDTOJPL, assert_no_sanitizer_report

SELF_TEST, FEED, CUT, PARTIAL_CUT, CALIBRATE = map(
    bytes.fromhex, ["1254", "1A0C00", "1B69", "1B6D", "1F63"])
EVERYTHING = "#CUPS-COMMAND\nPrintSelfTestPage\nFeed\nCut\nCut Partial\nCalibrate\n"


def run(text, *file, expect=0, stdout=subprocess.PIPE, **env):
    done = subprocess.run([COMMANDTOJPL, "1", "user", "title", "1", "", *file], input=text,
                          stdout=stdout, stderr=subprocess.PIPE, env=dict(os.environ, **env),
                          timeout=60)
    log = done.stderr.decode(errors="replace")
    assert_no_sanitizer_report(log)
    assert done.returncode == expect, log
    return done.stdout, log.splitlines()


@pytest.mark.parametrize("text", [
    EVERYTHING, EVERYTHING.lower(), EVERYTHING.rstrip(), "\ufeff" + EVERYTHING,
    EVERYTHING.replace("\n", "\r\n"), EVERYTHING.replace("\n", " \t# Cut\n\n\t")])
def test_commands_are_read_however_the_file_was_saved(text):
    assert run(text.encode()) == (SELF_TEST + FEED + CUT + PARTIAL_CUT + CALIBRATE, [])


def test_a_named_file_is_read_in_place_of_standard_input(tmp_path):
    (tmp_path / "commands").write_text("#CUPS-COMMAND\nFeed\n")
    assert run(b"Cut\n", tmp_path / "commands") == (FEED, [])


def test_what_the_printer_lacks_is_named_and_the_rest_is_done(tmp_path):
    (tmp_path / "ppd").write_text('*PPD-Adobe: "4.3"\n*jplModel: "my-lp567"\n')
    stream, log = run(b"#CUPS-COMMAND\nCut\nClean all\n\x1b\x69\nFeed\n", PPD=str(tmp_path / "ppd"))
    assert stream == FEED
    assert log == [f'WARNING: The MY-LP567 has no command "{name}".'
                   for name in ("Cut", "Clean all", " i")]


@pytest.mark.parametrize("text, cause", [(EVERYTHING.encode("utf-16"), "not ASCII or UTF-8"),
                                         (b"Feed\n" * 20000, "limit of 64 KiB")],
                         ids=["UTF-16", "long"])
def test_a_file_that_cannot_be_read_sends_nothing(text, cause):
    stream, (line,) = run(text, expect=1)
    assert stream == b"" and line.startswith("ERROR: ") and cause in line


def test_a_closed_output_is_an_error():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed:
        _, (line,) = run(b"Feed\n", expect=1, stdout=closed)
    assert line.startswith("ERROR: Cannot send")


def test_a_status_report_ends_when_there_is_no_back_channel():
    assert run(b"ReportStatus\n")[1] == ["INFO: The printer does not tell its status."]

"""jplctl setup, against a real cupsd."""
import socket

import pytest

from namespaces import network_with
from setting_up import assert_marked, defaults, jplctl, marked_pdf, queues, remove_queues, set_up
from simulator import Printer


@pytest.fixture(autouse=True)
def no_queues(cups):
    remove_queues(cups)


@pytest.fixture
def nowhere():
    """The URI of a port that refuses every connection."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"jpl://127.0.0.1:{unused.getsockname()[1]}"


@pytest.mark.parametrize("width, height", [(50, 30), (47, 33)], ids=["stock", "custom"])
def test_flags_make_a_queue_that_prints_the_loaded_size(cups, tmp_path, width, height):
    with Printer("jpl-3in") as printer:
        said = set_up(cups, printer.uri, "--default", model="jpl-3in", size=f"{width}x{height}")
        assert "The printer is ready." in said and "?" not in said
        assert printer.events == []
        cups.run("lp", marked_pdf(tmp_path, width, height))
        assert_marked(printer.wait_for_labels(1)[0], width, height)


def test_a_second_run_changes_only_what_it_is_told_to(cups, nowhere):
    set_up(cups, nowhere, "--media", "MARK")
    cups.run("lpadmin", "-p", "labels", "-o", "jplDensity=11", "-o", "jplOffsetX=Custom.0.5")
    before = defaults(cups)
    assert (before["MediaType"], before["jplOffsetX"]) == ("Mark", "Custom.0.5")

    assert "Updated" in set_up(cups, nowhere)
    jplctl(cups, "setup", nowhere + "/?status=none")
    assert queues(cups) == {"labels": nowhere + "/?status=none"} and defaults(cups) == before

    jplctl(cups, "setup", "--name", "LABELS", "--size", "41x33")
    changed = {value for name, value in defaults(cups).items() if value != before[name]}
    assert changed == {"Custom.41x33mm"}


def test_another_model_keeps_the_size_and_takes_its_own_dialect(cups, nowhere):
    set_up(cups, nowhere, "--media", "mark", size="41x33")
    jplctl(cups, "setup", "--model", "my-lp567", nowhere)
    assert defaults(cups).items() >= {"jplModel": "my-lp567", "jplPageEnd": "True",
                                      "PageSize": "Custom.41x33mm", "MediaType": "Mark"}.items()


@pytest.mark.parametrize("again", [["--name", "labels"], ["labels"], ["ipp://127.0.0.1:9/q"],
                                   ["ipp://me:secret@127.0.0.1:9/q"]])
def test_a_second_run_keeps_the_credentials_in_the_uri_and_never_shows_them(cups, again):
    said = set_up(cups, "ipp://me:secret@127.0.0.1:9/q")
    said += jplctl(cups, "setup", "--size", "50x30", *again)
    assert "secret" not in said and list(queues(cups)) == ["labels"]
    cups.stop()  # which makes it write the file
    cups.start()
    assert "ipp://me:secret@127.0.0.1:9/q" in (cups.root / "etc/printers.conf").read_text()


@pytest.mark.parametrize("model, size, more, warned", [
    ("jpl-4in", "100x200", [], "first 150 mm"), ("goojprt-mtp2", "50x130", [], "first 117 mm"),
    ("jpl-4in", "4x6in", [], None), ("jpl-4in", "100x200", ["--media", "continuous"], None)])
def test_a_label_longer_than_the_model_prints_gets_a_word(cups, nowhere, model, size, more, warned):
    said = set_up(cups, nowhere, *more, model=model, size=size)
    assert warned in said if warned else "Warning" not in said


def test_other_queues_are_left_alone(cups, nowhere):
    cups.run("lpadmin", "-p", "labels", "-v", nowhere)
    assert "another driver" in set_up(cups, nowhere, "--name", "labels", status=1)
    set_up(cups, nowhere)
    set_up(cups, "jpl:/dev/no-such-port")
    set_up(cups, "socket://127.0.0.1:9", "--name", "仓库")
    assert len(queues(cups)) == 4
    assert queues(cups).items() >= {"labels": nowhere, "labels-2": nowhere,
                                    "labels-3": "jpl:/dev/no-such-port"}.items()
    assert not (cups.root / "etc/ppd/labels.ppd").exists()


def test_it_asks_until_the_answers_make_sense_and_offers_the_test_labels(cups):
    with Printer("my-lp567") as printer:
        said = jplctl(cups, "setup", printer.uri,
                      answers="0\nlaser\n MY-LP567 \r\nbig\n100x150\n５０ｘ３０\nwhat\n\n")
        for why in ('"0" is not in the list', '"laser" is not in the list', 'not "big"',
                    "takes labels from", 'y or n, not "what"'):
            assert why in said
        assert [label.shape[0] for label in printer.wait_for_labels(4)] == [240] * 4
        assert printer.complaints == []


def test_declined_test_labels_are_not_printed(cups, nowhere):
    assert "Print test labels?" in jplctl(cups, "setup", nowhere, answers="2\n40x30\nn\n")
    assert defaults(cups)["jplModel"] == "jpl-3in" and cups.run("lpstat", "-o") == ""


@pytest.mark.parametrize("flags, missing", [([], "--model"), (["-m", "jpl-2in"], "--size")])
def test_without_answers_it_names_the_missing_flag(cups, nowhere, flags, missing):
    assert missing in jplctl(cups, "setup", *flags, nowhere, status=1)
    assert queues(cups) == {}


@pytest.mark.parametrize("size, name", [
    ("4x6in", "4x6.Fullbleed"), ("101.6 X 152.4", "4x6.Fullbleed"), ('4" x 6"', "4x6.Fullbleed"),
    ("40mm*60mm", "40x60mm.Fullbleed"), ("4×6 cm", "40x60mm.Fullbleed"),
    ("4x6", "4x6.Fullbleed"), ("38.5x20", "Custom.38.5x20mm")])
def test_a_size_may_be_written_as_on_the_box(cups, nowhere, size, name):
    set_up(cups, nowhere, model="jpl-4in", size=size)
    assert defaults(cups)["PageSize"] == name


@pytest.mark.parametrize("flags, status, words", [
    *((["--size", size], 2, "width x height") for size in ("40", "0x30", "4.0.0x30", "40x30ft")),
    (["--size", "100x150"], 1, "takes labels from 10x10 to 60x"),
    (["--name", "my labels"], 2, "no space"),
    (["--media", "silk"], 2, "gap, mark or continuous")])
def test_a_wrong_flag_is_named_and_adds_no_queue(cups, nowhere, flags, status, words):
    assert words in set_up(cups, nowhere, *flags, status=status)
    assert queues(cups) == {}


@pytest.mark.parametrize("uri", ["lables", "127.0.0.1:none", "jpl:/dev/ttyS0?baud=fast"])
def test_a_wrong_uri_adds_no_queue(cups, uri):
    assert "URI" in set_up(cups, uri, status=2)
    assert queues(cups) == {}


@pytest.mark.parametrize("model, faults, words", [
    ("jpl-2in", {"silent": True}, "connected but does not answer"),
    ("jpl-2in", {"paper": 0}, "paper"),
    ("jpl-2in", {}, "receipt mode"),
    ("dapu-eh204", {}, "Is the model right?")])
def test_it_says_what_is_known_of_the_printer(cups, model, faults, words):
    with Printer(model, **faults) as printer:
        assert words in set_up(cups, printer.uri)


def test_an_absent_printer_gets_its_queue_and_a_plain_word(cups, nowhere):
    assert "does not answer" in set_up(cups, nowhere)
    assert queues(cups) == {"labels": nowhere}


def test_without_cupsd_it_says_so(cups, nowhere, tmp_path):
    said = set_up(cups, nowhere, wrapper=["env", f"CUPS_SERVER={tmp_path}/none"], status=1)
    assert "cannot reach CUPS" in said


@pytest.mark.parametrize("names, answers, uri", [
    (["Only"], "", "jpl://192.0.2.10"),
    (["One", "Two"], "3\n2\nn\n", "jpl://192.0.2.11"),
    ([], "\n1\n/dev/no-such-port?baud=x\n/dev/no-such-port\nn\n", "jpl:/dev/no-such-port")])
def test_without_a_uri_it_finds_the_printer(cups, names, answers, uri):
    """Discovery broadcasts, so it runs on a network of its own."""
    said = jplctl(cups, "setup", "-m", "jpl-2in", "--size", "40x30", answers=answers,
                  wrapper=network_with(names))
    assert queues(cups) == {"labels": uri}
    assert said.count("jplctl: ") == max(answers.count("\n") - 2, 0), "a reason for each refusal"

"""jplctl testpage, and CUPS's own test page."""
import re

import numpy
import pytest

from private_cups import SYSTEM_DATA
from programs import MODELS
from setting_up import jplctl, set_up
from simulator import Printer, draw
from streams import run_reader, zxing


def stream_of(cups, model, *flags):
    with Printer(model) as printer:
        jplctl(cups, "testpage", "--model", model, *flags, printer.uri)
        return printer.received


def shapes_of(label):
    """What lies below the caption, from its top left corner."""
    top = numpy.diff(label.any(axis=1).astype(int)).nonzero()[0][2] + 1
    return label[top:, label[top].argmax():]


def frame_of(label):
    """Left, top, right and bottom. Its sides are the only long lines, and its top the first."""
    top = label.any(axis=1).argmax()
    columns = label[top].nonzero()[0]
    return columns[0], top, columns[-1] + 1, label[:, columns[0]].nonzero()[0][-1] + 1


@pytest.mark.parametrize("model", MODELS)
def test_every_model_takes_the_labels_and_shows_one_pattern_in_three_encodings(cups, model):
    labels = draw(stream_of(cups, model), model)
    assert len(labels) in (1 + 3, 1 + 6 + 3)
    whole, cropped, compact = map(shapes_of, labels[-3:])
    assert whole.any() and (whole == cropped).all() and (whole == compact).all()


@pytest.mark.parametrize("model, size", [("jpl-2in", "40x30"), ("jpl-2in-300", "40x30"),
                                         ("jq-jlp351", "35x60"), ("jpl-4in", "100x150")])
def test_the_labels_have_two_barcodes_that_scan_and_a_line_of_advice(cups, model, size):
    labels = draw(stream_of(cups, model, "--size", size), model)
    for label in (labels[1], labels[-1]):
        assert zxing(label) == [("Code128", "JPL OK"), ("QRCode", "JPL OK")]
        assert run_reader(label, "zbarimg", "-q", "--raw", "--nodbus") == b"JPL OK\n" * 2
        last_line = label[:label.any(axis=1).nonzero()[0][-1] + 1][-14:]
        assert len(numpy.unique(last_line, axis=0)) > 3, "letters, for a bar has one kind of row"


@pytest.mark.parametrize("size", ["10x10", "25x15", "60x400"])
def test_any_size_stays_on_the_models_page(cups, size):
    assert len(draw(stream_of(cups, "goojprt-mtp2", "--size", size), "goojprt-mtp2")) == 4


@pytest.mark.parametrize("model, per_mm, head", [("jpl-3in", 8, 72), ("jpl-2in-300", 12, 48)])
def test_the_ruler_spans_the_head_in_millimetres_and_frames_the_label(cups, model, per_mm, head):
    ruler, = draw(stream_of(cups, model, "--only", "ruler", "--align", "right"), model)
    assert frame_of(ruler) == tuple(per_mm * mm for mm in (head - 38, 2, head - 2, 28))
    ticks = numpy.diff(ruler[27 * per_mm + 1].astype(int), prepend=0) == 1
    assert set(ticks.nonzero()[0]) >= set(range(0, (head - 2) * per_mm, per_mm))


def test_darkness_rises_in_steps_and_is_then_cancelled(cups):
    stream = stream_of(cups, "jpl-2in", "--only", "darkness")
    places = [stream.index(b"\x1b\x40\x12\x23" + bytes([step])) for step in (0, 3, 6, 9, 12, 15)]
    assert places == sorted(places) and stream.rindex(b"\x1b\x40") > stream.rindex(b"\x1a\x4f")


@pytest.mark.parametrize("model, size", [("jpl-2in", "25x15"), ("my-lp567", "40x30"),
                                         ("jpl-4in-300", "100x150")])
def test_only_the_compact_label_tries_the_open_questions(cups, model, size):
    stream = stream_of(cups, model, "--only", "encoding", "--size", size)
    largest_scale = re.search(b"(?s)\x1a\x21\x01.{8}\x00\xff", stream)
    assert largest_scale.start() > stream.rindex(b"\x1a\x5b\x01")
    whole, cropped, compact = map(shapes_of, draw(stream, model, inclusive_corners=True,
                                                  white_erases=True))
    assert (whole == cropped).all()
    assert not whole[:45, :45].all() and compact[:45, :45].all(), "the white cross"


def test_without_a_model_it_fits_the_narrowest_head(cups):
    with Printer("jpl-2in") as printer:
        assert "--model" in jplctl(cups, "testpage", printer.uri)
        assert len(printer.labels) == 10 and printer.complaints == []


@pytest.mark.parametrize("flags, status, words", [
    (["--only", "darkness", "-m", "my-lp567"], 1, "no known command"),
    (["--size", "5x30"], 1, "at least 10x10"),
    (["--only", "colour"], 2, "--only"),
    (["--align", "up"], 2, "--align")])
def test_what_cannot_be_printed_is_refused(cups, flags, status, words):
    with Printer() as printer:
        assert words in jplctl(cups, "testpage", *flags, printer.uri, status=status)
        assert printer.received == b""


def test_a_queue_supplies_the_model_size_and_alignment(cups):
    with Printer("dapu-q803") as printer:
        set_up(cups, printer.uri, "--name", "aligned", model="dapu-q803", size="52x25")
        cups.run("lpadmin", "-p", "aligned", "-o", "jplAlign=Center")
        jplctl(cups, "testpage", "aligned", "--only", "ruler")
        assert frame_of(printer.wait_for_labels(1)[0]) == (8 * 12, 8 * 2, 8 * 60, 8 * 23)
    assert "neither a URI nor a JPL queue" in jplctl(cups, "testpage", "unknown", status=1)


@pytest.mark.parametrize("model, per_mm", [("jpl-3in", 8), ("jpl-3in-300", 12)])
def test_cups_own_test_page_is_one_framed_label_with_the_queues_offset(cups, model, per_mm):
    with Printer(model) as printer:
        set_up(cups, printer.uri, "--name", "own", model=model, size="50x30")
        cups.run("lpadmin", "-p", "own", "-o", "jplOffsetY=1")
        job = cups.submit("own", SYSTEM_DATA / "data/testprint")
        cups.wait(job)
        label, = printer.labels
        assert cups.job_messages(job) == [] and printer.complaints == []
    assert label.shape == (30 * per_mm, 50 * per_mm)
    assert frame_of(label) == tuple(per_mm * mm for mm in (2, 3, 48, 29))

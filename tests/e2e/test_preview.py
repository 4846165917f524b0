"""jplctl preview and print, held to what lp prints."""
import json
import os
import pty
import re
import signal
import subprocess
from contextlib import suppress

import numpy
import pytest
from PIL import Image
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from jobs import printed, switched_off
from printing import make_samples
from programs import JPLCTL, TOP
from queues import write_pdf
from setting_up import jplctl, remove_queues, set_up
from simulator import Printer, read_label
from streams import jplctl as without_cups

SHEET = TOP / "examples/sheet-a4.pdf"
PRICE = TOP / "samples/price-40x30.pdf"
SMALL = ["--model", "jpl-2in", "--size", "40x30"]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    shades = Image.radial_gradient("L").resize((500, 333))
    for name in ("photo.png", "photo.jpg", "photo.gif"):
        shades.save(folder / name)
    Image.fromarray(numpy.random.default_rng(1).random((240, 320)) < 0.5).save(folder / "exact.png")
    (folder / "note.txt").write_text("Käse 绿茶 and a line that must wrap somewhere\n" * 9, "utf-8")
    (folder / "gbk.txt").write_bytes("绿茶\r\n每斤四十元\r\n".encode("gbk"))
    write_pdf(folder / "three.pdf", [1, 2, 2])
    return {path.name: path for path in [*folder.iterdir(), SHEET, *TOP.glob("samples/*.pdf")]}


def previewed(folder):
    return [read_label(path) for path in sorted(folder.glob("*.png"))]


def assert_same(labels, expected):
    assert len(labels) == len(expected) > 0
    assert all(numpy.array_equal(*pair) for pair in zip(labels, expected))


def report(tmp_path, *words, given=b"", status=0):
    done = without_cups("preview", "--json", "--out", tmp_path / "标签", *words, given=given)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("name, model, size, options", [
    ("sheet-a4.pdf", "jpl-4in", "4x6", []),
    ("sheet-a4.pdf", "jpl-3in-300", "72x130", ["jplCrop=None", "jplRotate180=True"]),
    ("parcel-72x130.pdf", "jq-jlp351", "60x80", ["jplAlign=Right", "jplOffsetY=-1"]),
    ("three.pdf", "my-lp567", "41x33", ["page-ranges=1-3", "outputorder=reverse"]),
    ("three.pdf", "jpl-2in", "40x60", ["number-up=2"]),
    ("photo.png", "jpl-2in", "50x30", []),
    ("photo.jpg", "dapu-q803", "60x40", ["jplHalftone=Ordered", "jplAlign=Center"]),
    ("photo.gif", "jpl-2in-300", "40x30", ["scaling=50"]),
    ("exact.png", "jpl-2in", "40x30", []),
    ("note.txt", "jpl-2in", "40x30", []),
    ("gbk.txt", "jpl-3in", "70x50", ["cpi=6", "MediaType=Continuous"])])
def test_preview_and_print_give_the_dots_that_lp_prints(cups, files, tmp_path, name, model, size,
                                                        options):
    remove_queues(cups)
    options = [word for option in options for word in ("-o", option)]
    flags = ["--model", model, "--size", size, *options]
    with Printer(model) as printer:
        set_up(cups, printer.uri, model=model, size=size)
        cups.wait(cups.submit("labels", files[name], *options))
        through_lp = printer.labels
        jplctl(cups, "print", *flags, printer.address, files[name])
        assert_same(printer.labels[len(through_lp):], through_lp)
        assert printer.complaints == []
    jplctl(cups, "preview", *flags, "--out", tmp_path / "flags", files[name])
    jplctl(cups, "preview", "-d", "labels", *options, "--out", tmp_path / "queue", files[name])
    assert_same(previewed(tmp_path / "flags"), through_lp)
    assert_same(previewed(tmp_path / "queue"), through_lp)


@pytest.mark.parametrize("lp_options, flags", [([], []),
                                               (["-o", "media=50x40mm"], ["--size", "50x40"])])
def test_a_queue_supplies_all_the_defaults_that_lp_would_take(cups, files, tmp_path, lp_options,
                                                              flags):
    remove_queues(cups)
    with Printer("jpl-3in") as printer:
        set_up(cups, printer.uri, model="jpl-3in", size="47x33")
        cups.run("lpadmin", "-p", "labels", "-o", "jplAlign=Center", "-o", "jplOffsetY=Custom.0.5",
                 "-o", "orientation-requested-default=6")
        cups.run("lpoptions", "-p", "labels", "-o", "cpi=8")
        cups.wait(cups.submit("labels", files["gbk.txt"], *lp_options))
        through_lp = printer.labels
        jplctl(cups, "print", *flags, "labels", files["gbk.txt"])
        assert_same(printer.labels[len(through_lp):], through_lp)
    jplctl(cups, "preview", "--queue", "labels", *flags, "--out", tmp_path, files["gbk.txt"])
    cups.run("lpoptions", "-x", "labels")
    assert_same(previewed(tmp_path), through_lp)


def test_a_queue_whose_ppd_leaves_the_layout_to_cups_is_named_as_differing(cups, tmp_path):
    with switched_off() as nowhere:
        cups.add_queue("old", nowhere, TOP / "tests/data/release-1.0.0/shelf.ppd")
    assert "lpadmin -p old -m" in jplctl(cups, "preview", "-d", "old", "--out", tmp_path, PRICE)
    assert "no JPL queue" in jplctl(cups, "preview", "-d", "none", PRICE, status=1)


def test_it_says_how_a_sheet_was_cropped_and_where_each_barcode_lies(tmp_path):
    flags = ["--model", "jpl-3in", "--size", "72x130", SHEET]
    told = report(tmp_path, *flags)
    label, = told["labels"]
    assert label.items() >= {"page": 1, "cropped": True, "turned": True, "loses_ink": False,
                             "leaves_matter_out": True}.items()
    assert 0.8 < label["scale"] < 0.95 and "left out" in told["warnings"][0]
    assert re.search(rf"cut out of the sheet, turned, shrunk to {int(100 * label['scale'])}%",
                     label["note"])

    dots = read_label(label["file"])
    codes = {code["kind"]: code for code in label["barcodes"]}
    assert set(codes) == {"barcode", "Data Matrix code"}
    assert all(code["should_scan"] and code["aligned"] for code in codes.values())
    bars = codes["barcode"]
    row = dots[bars["y"] + bars["height"] // 2, bars["x"] - 8:bars["x"] + bars["width"] + 8]
    edges = numpy.flatnonzero(numpy.diff(row))
    assert numpy.gcd.reduce(numpy.diff(edges)) == bars["module"]
    assert abs(edges[-1] - edges[0] - bars["width"]) <= 2

    words = without_cups("preview", "--out", tmp_path, *flags).stdout.decode()
    assert all(each["note"] in words for each in [label, *codes.values()])


def test_it_says_which_barcode_may_not_scan(tmp_path):
    page = Canvas(str(tmp_path / "fine.pdf"), (40 * mm, 30 * mm))
    make_samples.draw_symbol(page, "CODE128", "ABCDEFGHIJKLMNOPQ", 2 * mm, 5 * mm, 6.3)
    page.save()
    label, = report(tmp_path, *SMALL, tmp_path / "fine.pdf")["labels"]
    code, = label["barcodes"]
    assert not code["should_scan"] and code["module_as_drawn"] == pytest.approx(1.28, abs=0.05)
    assert re.search(r"MAY NOT SCAN: it needs a label \d+ mm wide", code["note"])
    assert "at its true size" in label["note"]


def test_a_preview_replaces_the_last_one_and_reads_standard_input(files, tmp_path):
    assert len(report(tmp_path, *SMALL, files["three.pdf"])["labels"]) == 3
    (tmp_path / "标签/mine.txt").touch()
    label, = report(tmp_path, *SMALL, given=files["exact.png"].read_bytes())["labels"]
    assert label["dot_for_dot"] and label["file"] == str(tmp_path / "标签/preview-0001.png")
    assert sorted(os.listdir(tmp_path / "标签")) == ["mine.txt", "preview-0001.png"]
    assert_same([read_label(label["file"])], [read_label(files["exact.png"])])


def test_a_failure_is_in_the_json_too(tmp_path):
    told = report(tmp_path, *SMALL, given=b"RIFF\0\0\0\0WEBPVP8 ", status=1)
    assert told["labels"] == [] and "WebP" in told["error"]


@pytest.mark.parametrize("words, status, cause", [
    (["--model", "jpl-2in", PRICE], 2, "give --size"),
    ([*SMALL, "-o", "page-ranges=x", PRICE], 2, "page-ranges cannot be"),
    ([*SMALL, "absent.pdf"], 1, "cannot open absent.pdf"),
    ([*SMALL, TOP / "tests/data/release-1.0.0/label.jpl"], 1, "jplctl send prints it"),
    ([*SMALL, "--out", "/dev/null/labels", PRICE], 1, "cannot be written"),
    ([*SMALL, "-o", "jplCorp=None", PRICE], 0, "no option jplCorp"),
    ([*SMALL, TOP / "examples/tea.txt"], 0, "jplctl build")])
def test_what_is_amiss_is_named(tmp_path, words, status, cause):
    done = without_cups("preview", *words, cwd=tmp_path)
    assert done.returncode == status and cause in done.stderr


@pytest.mark.parametrize("flags, expected", [([], [1, 1, 2, 2, 3, 3]),
                                             (["-o", "collate=true"], [1, 2, 3, 1, 2, 3])])
def test_print_makes_copies_and_each_prints_once_when_the_paper_runs_out(tmp_path, flags, expected):
    pages = write_pdf(tmp_path / "pages.pdf", [1, 2, 3])
    with Printer(paper=2, late_sensor=True, recover_after=300) as printer:
        done = without_cups("print", *SMALL, "--copies", "2", *flags, printer.uri, pages)
        assert printed(printer) == expected
    assert done.returncode == 0 and "out of paper" in done.stderr and "\r" not in done.stderr


def test_print_leaves_the_printer_alone_if_the_file_is_bad():
    with Printer() as printer:
        done = without_cups("print", *SMALL, printer.uri, given=b"\x89PNG\r\n\x1a\nbroken")
        printer.tell("")
        assert (done.returncode, done.stderr.count("\n"), printer.lines) == (1, 1, [])


def test_print_says_once_that_the_printer_cannot_be_reached():
    with switched_off() as nowhere:
        done = without_cups("print", *SMALL, nowhere, PRICE)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "refused" in done.stderr


def test_print_can_be_stopped_while_it_waits_with_labels_still_to_make(tmp_path):
    pages = write_pdf(tmp_path / "pages.pdf", range(1, 200))
    with Printer(paper=1) as printer, subprocess.Popen(
            [JPLCTL, "print", *SMALL, "-o", "jplEncoding=Whole", printer.uri, pages],
            stderr=subprocess.PIPE, text=True) as sender:
        assert "out of paper" in sender.stderr.readline()
        sender.send_signal(signal.SIGTERM)
        assert "cancelled" in sender.stderr.read() and sender.wait() == 1
        assert printed(printer) == [1]


def test_print_shows_its_progress_on_a_terminal_and_then_clears_it(tmp_path):
    pages = write_pdf(tmp_path / "pages.pdf", [1, 2, 3])
    screen, terminal = pty.openpty()
    with Printer() as printer:
        subprocess.run([JPLCTL, "print", *SMALL, printer.uri, pages], stderr=terminal, check=True)
    os.close(terminal)
    shown = b""
    with suppress(OSError), open(screen, "rb", buffering=0) as reader:
        while piece := reader.read(4096):
            shown += piece
    assert re.findall(rb"\rPrinting label (\d)", shown) == [b"1", b"2", b"3"]
    assert shown.endswith(b" \r")

"""Copies, choices of pages and routes, for documents given to lp."""
import shutil
import subprocess

import numpy
import pytest
from PIL import Image

from documents import DOCUMENTTOJPL, PAGES, block, print_file, spans, write_pages
from printing import lp
from private_cups import PrivateCups
from programs import STAGE, TOP
from rasters import apple_raster, convert, filter_environment, noise, pwg_raster, raster
from simulator import Printer
from streams import PAGE, PRINT


@pytest.fixture
def five_pages(tmp_path):
    """The bar on page n is n mm wide."""
    return write_pages(tmp_path / "five.pdf", *(
        ((40, 30), lambda canvas, n=n: block(canvas, 5, 5, n, 20)) for n in range(1, 6)))


def numbers(labels):
    return "".join(str(label.any(axis=0).sum() // 8) for label in labels)


@pytest.mark.parametrize("options, copies, expected", [
    (["page-ranges=1,3-4"], 1, "134"),
    (["page-ranges=4-"], 2, "4455"),
    (["page-ranges=2-3", "collate=true"], 3, "232323"),
    (["page-set=odd"], 1, "135"),
    (["page-set=even", "outputorder=reverse"], 1, "42"),
    (["page-ranges=1-2", "outputorder=reverse", "collate=true"], 2, "2121"),
])
def test_the_chosen_pages_print_in_order(cups, five_pages, options, copies, expected):
    assert numbers(lp(cups, five_pages, *options, copies=copies).labels) == expected


@pytest.mark.parametrize("options, cause", [
    ("page-ranges=7-9", "leaves none of the 5 pages"),
    ("page-ranges=3-1", 'page-ranges cannot be "3-1"'),
    ("page-ranges=first", 'page-ranges cannot be "first"'),
])
def test_a_choice_of_no_pages_prints_none(five_pages, options, cause):
    result = print_file(five_pages, options)
    assert (result.status, result.stream) == (1, b"") and cause in result.messages("ERROR")[0]


def test_collated_copies_too_many_to_keep_are_drawn_again(tmp_path):
    path = write_pages(tmp_path / "many.pdf", *(
        ((100, 150), lambda canvas, n=n: block(canvas, 5, 5, 1 + n % 9, 2)) for n in range(70)))
    printed = numbers(print_file(path, "collate cupsPrintQuality=Draft", "jpl-4in", 2).labels)
    assert printed == ("123456789" * 8)[:70] * 2


def test_draft_reaches_the_filter_however_it_is_asked_for(cups):
    path = TOP / "samples/price-40x30.pdf"
    draft = print_file(path, "cupsPrintQuality=Draft").stream
    assert draft != print_file(path).stream
    for asked in ("cupsPrintQuality=Draft", "print-quality=3"):
        assert lp(cups, path, asked).stream == draft
    assert lp(cups, path, defaults=["cupsPrintQuality=Draft"]).stream == draft


def test_number_up_is_left_to_pdftopdf(cups, five_pages):
    labels = lp(cups, five_pages, "number-up=4", "page-ranges=1", copies=2).labels
    assert len(labels) == 2
    for half, widths in ((labels[0][:120], [4, 8]), (labels[0][120:], [12, 16])):
        assert numpy.diff(spans(half.any(axis=0)))[:, 0] == pytest.approx(widths, abs=1.1)


def test_columns_are_left_to_texttopdf(cups, tmp_path):
    (tmp_path / "list.txt").write_text("HH\n" * 10)
    label = lp(cups, tmp_path / "list.txt", "columns=2").label
    assert label[:, :160].any() and label[:, 160:].any()


def test_a_banner_comes_before_the_job(cups, five_pages):
    labels = lp(cups, five_pages, "job-sheets=standard", "page-ranges=2").labels
    assert len(labels) == 2 and numbers(labels[1:]) == "2"


def test_a_picture_that_we_do_not_read_goes_through_cups(cups, tmp_path):
    Image.new("1", (400, 300)).save(tmp_path / "a.tiff")
    labels = lp(cups, tmp_path / "a.tiff", copies=2).labels
    assert len(labels) == 2 and labels[0].mean() > 0.98


@pytest.mark.parametrize("kind", ["image/tiff", "application/vnd.cups-postscript"])
def test_a_raster_that_comes_in_place_of_a_pdf_is_taken_as_rendered(kind):
    """cups-filters 2 sends one, with its collated copies made, and a dot short of the stock."""
    pages = raster(*[noise(319, 239), ~noise(319, 239)] * 3)
    expected = convert(pages, CONTENT_TYPE=kind)
    done = subprocess.run([DOCUMENTTOJPL, "1", "user", "title", "3", "collate=true"], input=pages,
                          env=filter_environment(CONTENT_TYPE=kind), capture_output=True)
    assert len(expected.labels) == 6 and done.stdout == expected.stream


def test_postscript_is_fitted_as_a_pdf_is(cups, tmp_path):
    (tmp_path / "a4.ps").write_text("%!PS\n<< /PageSize [595 842] >> setpagedevice\n"
                                    "72 25.4 div dup scale 150 250 30 10 rectfill showpage\n")
    labels = lp(cups, tmp_path / "a4.ps", copies=2).labels
    assert len(labels) == 2
    assert labels[0].sum() == pytest.approx(30 * 10 * 8 * 8, rel=0.02)


def filters_of(cups, queue, path):
    job = cups.submit(queue, path)
    cups.wait(job)
    return [line.split("/")[-1].split()[0] for line in cups.job_log(job)
            if "Started filter" in line]


# The rules of cups-filters 2, which lead from every format to every other at no cost.
UNIVERSAL = "".join(
    [f"{kind} application/vnd.universal-input 0 -\n" for kind in (
        "application/pdf image/png image/jpeg image/gif text/plain image/pwg-raster image/urf "
        "application/vnd.cups-pdf-banner application/postscript").split()]
    + [f"application/vnd.universal-input {kind} 0 gziptoany\n" for kind in (
        "application/pdf application/vnd.cups-raster image/pwg-raster image/urf").split()])


@pytest.mark.parametrize("universal", [False, True], ids=["cups-filters 1", "cups-filters 2"])
def test_each_format_comes_straight_to_our_filter(tmp_path, five_pages, universal):
    stage = shutil.copytree(STAGE, tmp_path / "stage", symlinks=True,
                            ignore=shutil.ignore_patterns("bin", "doc", "man"))
    if universal:
        mime = stage / "usr/share/cups/mime"
        (mime / "universal.types").write_text("application/vnd.universal-input\n")
        (mime / "cupsfilters.convs").write_text(UNIVERSAL)
    for name, data in (("urf", apple_raster(noise(320, 240))), ("pwg", pwg_raster(noise(320, 240))),
                       ("ps", b"%!PS\nshowpage\n"),
                       ("banner", b"#PDF-BANNER\nTemplate default-testpage.pdf\n")):
        (tmp_path / name).write_bytes(data)
    routes = {five_pages: "documenttojpl", PAGES / "note.txt": "documenttojpl",
              PAGES / "transparent-exact.png": "documenttojpl", tmp_path / "urf": "rastertojpl",
              tmp_path / "pwg": "rastertojpl", tmp_path / "banner": "bannertojpl",
              tmp_path / "ps": "gstopdf documenttojpl"}
    with PrivateCups(stage) as server, Printer() as printer:
        server.add_queue("labels", printer.socket_uri, server.ppd("jpl-2in"))
        assert {path: filters_of(server, "labels", path) for path in routes} == {
            path: names.split() for path, names in routes.items()}


def test_the_queue_of_another_driver_is_as_it_was(tmp_path, five_pages):
    subprocess.run(["ppdc", "-d", tmp_path, "/usr/share/cups/drv/sample.drv"], check=True)
    stage = shutil.copytree(STAGE, tmp_path / "stage", symlinks=True,
                            ignore=shutil.ignore_patterns("bin", "doc", "man"))
    (stage / "usr/share/cups/mime/raw.convs").write_text(
        "application/octet-stream application/vnd.cups-raw 0 -\n")
    (tmp_path / "stream").write_bytes(PAGE + PRINT)
    with PrivateCups(stage) as server, Printer() as printer:
        server.add_queue("labels", printer.socket_uri, server.ppd("jpl-2in"))
        server.add_queue("zebra", printer.socket_uri, tmp_path / "zebra.ppd")
        for count, path in enumerate((tmp_path / "stream", PAGES / "picture.webp"), 1):
            assert filters_of(server, "zebra", path) == []
            printer.wait_for_line("disconnected", count)
            assert printer.received.endswith(path.read_bytes())
        assert filters_of(server, "zebra", five_pages)[-1] == "rastertolabel"

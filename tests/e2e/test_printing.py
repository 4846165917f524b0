"""Documents through lp, a real cupsd and the stock filters and socket backend."""
import subprocess

import numpy
import pytest
from PIL import Image
from reportlab.lib.units import mm

from printing import box, custom, ink_bounds, lp, runs, write_pdf
from programs import PPD_FOLDER, RASTERS_HOLD_THEIR_COPIES, TOP
from rasters import apple_raster, noise, pwg_raster, raster

MODELS = sorted(path.stem for path in PPD_FOLDER.glob("*.ppd"))
POSTSCRIPT = "%!PS\n72 25.4 div dup scale 5 20 20 5 rectfill showpage\n"


def top_left_bar(canvas):
    box(canvas, 5, 20, 20, 5)


def right_post(canvas):
    box(canvas, 30, 5, 5, 20)


def order(labels):
    return "".join("A" if ink_bounds(label)[0] < 100 else "B" for label in labels)


def write_document(folder, kind):
    """A 40 x 30 mm label with a bar near its top left corner."""
    path = folder / f"label.{kind}"
    if kind == "pdf":
        write_pdf(path, (40, 30), top_left_bar)
    elif kind == "ps":
        path.write_text(POSTSCRIPT)
    else:
        picture = Image.new("L", (400, 300), 255)
        picture.paste(0, (50, 50, 250, 100))
        picture.save(path)
    return path


@pytest.mark.parametrize("kind", ["pdf", "ps", "png", "jpg", "gif"])
@pytest.mark.parametrize("size", [[], [custom(40, 30)]], ids=["stock", "custom"])
def test_each_kind_of_document_gives_upright_labels_and_the_right_copies(
    cups, tmp_path, kind, size
):
    labels = lp(
        cups, write_document(tmp_path, kind), *size, *["collate=true"] * len(size), copies=3
    ).labels
    assert [label.shape for label in labels] == [(240, 320)] * 3
    error = abs(numpy.array(ink_bounds(labels[2])) - (40, 40, 200, 80)).max()
    assert error <= 1


@pytest.mark.parametrize("model", MODELS)
def test_a_mark_5_mm_from_the_edges_lands_within_a_dot(cups, tmp_path, model):
    document = write_pdf(tmp_path / "mark.pdf", (47, 64), lambda canvas: box(canvas, 5, 5, 37, 54))
    per_mm = 12 if model.endswith("300") else 8
    for quality in ("Normal", "Draft"):
        label = lp(cups, document, custom(47, 64), f"cupsPrintQuality={quality}", model=model).label
        assert label.shape == (64 * per_mm, 47 * per_mm)
        assert abs(ink_bounds(label) - per_mm * numpy.array([5, 5, 42, 59])).max() <= 1


def test_the_mark_does_not_drift_over_100_labels(cups, tmp_path):
    pages = [
        lambda canvas, n=n: (box(canvas, 5, 9, 1, 1), box(canvas, 7, 1, 1 + n / 8, 1))
        for n in range(100)
    ]
    labels = lp(cups, write_pdf(tmp_path / "run.pdf", (25, 15), *pages), "media=25x15mm").labels
    assert [ink_bounds(label[:80]) for label in labels] == [(40, 40, 48, 48)] * 100


@pytest.mark.parametrize("options, expected", [([], "AAABBB"), (["collate=true"], "ABABAB")])
def test_two_pages_in_three_copies(cups, tmp_path, options, expected):
    document = write_pdf(tmp_path / "two.pdf", (40, 30), top_left_bar, right_post)
    assert order(lp(cups, document, *options, copies=3).labels) == expected


@pytest.mark.parametrize("write", [raster, pwg_raster, apple_raster])
@pytest.mark.parametrize("options, expected", [([], "AABB"), (["collate=true"], "ABAB")])
def test_a_raster_given_to_lp_prints_dot_for_dot_with_its_copies(
    cups, tmp_path, write, options, expected
):
    pictures = {"A": noise(320, 240), "B": noise(320, 240, 2)}
    data = write(*pictures.values())
    (tmp_path / "job").write_bytes(data)
    labels = lp(cups, tmp_path / "job", *options, copies=2).labels
    if write is not raster and RASTERS_HOLD_THEIR_COPIES:
        expected = "AB"
    assert numpy.array_equal(labels, [pictures[name] for name in expected])


def test_300_copies_come_from_two_page_commands(cups, tmp_path):
    printed = lp(cups, write_document(tmp_path, "pdf"), copies=300)
    assert len(printed.labels) == 300 and printed.stream.count(bytes.fromhex("1A5B01")) == 2


@pytest.mark.parametrize(
    "size, dots",
    [
        ("media=40x60mm", (320, 480)),
        ("media=Custom.33x17mm", (264, 136)),
        ("media=Custom.10x10mm", (80, 80)),
        ("PageSize=Custom.1.5x1in", (305, 203)),
        ("media=58x40mm", (384, 320)),
    ],
)
def test_any_size_gives_one_label_of_that_size(cups, tmp_path, size, dots):
    assert lp(cups, write_document(tmp_path, "pdf"), size).label.shape == dots[::-1]


def test_wide_stock_prints_its_middle_at_true_size(cups, tmp_path):
    document = write_pdf(tmp_path / "wide.pdf", (58, 40), lambda canvas: box(canvas, 9, 5, 40, 30))
    assert ink_bounds(lp(cups, document, "media=58x40mm").label) == (32, 40, 352, 280)


@pytest.mark.parametrize("top, rows", [(0, 8000), (700, 2400)])
def test_a_roll_feeds_the_length_of_the_content(cups, tmp_path, top, rows):
    document = write_pdf(
        tmp_path / "roll.pdf", (20, 1000), lambda canvas: box(canvas, 5, top, 2, 1000 - top)
    )
    paper = numpy.vstack(lp(cups, document, custom(20, 1000), "MediaType=Continuous").labels)
    assert len(paper) == rows and paper[:, 40:56].all()


def test_settings_work_as_job_options_and_as_queue_defaults(cups, tmp_path):
    document = write_document(tmp_path, "pdf")
    settings = [
        "jplDensity=12",
        "jplSpeed=50",
        "jplCutter=True",
        "jplCut=Label",
        "jplCutType=Partial",
        "jplOffsetX=Custom.1.5",
        "jplOffsetY=-2",
        "MediaType=Continuous",
    ]
    for printed in (lp(cups, document, *settings), lp(cups, document, defaults=settings)):
        assert printed.stream.startswith(bytes.fromhex("1B40 12230C 1F287302003200"))
        assert printed.events == ["label", "cut partial"] and printed.messages == []
        assert ink_bounds(printed.label) == (52, 24, 212, 64) and len(printed.label) == 64


def test_ipp_spellings_reach_the_filter(cups, tmp_path):
    printed = lp(
        cups,
        write_document(tmp_path, "pdf"),
        "print-darkness=100",
        "print-speed=7500",
        "finishings=60",
        model="jpl-2in",
        defaults=["jplCutter=True"],
    )
    assert printed.stream.startswith(bytes.fromhex("1B40 12230F 1F287302004B00"))
    assert printed.events == ["label", "cut full"]


def test_ink_past_the_longest_label_is_moved_onto_it(cups, tmp_path):
    document = write_pdf(tmp_path / "long.pdf", (20, 200), lambda canvas: box(canvas, 5, 5, 5, 5))
    printed = lp(cups, document, custom(20, 200))
    assert ink_bounds(printed.label) == (40, 1144, 80, 1184) and printed.messages == []


def test_greys_and_hairlines_survive_ghostscript(cups, tmp_path):
    def draw(canvas):
        canvas.setLineWidth(0.1)
        for line in range(20):
            canvas.line((2 + 1.77 * line) * mm, 2 * mm, (2 + 1.77 * line) * mm, 10 * mm)
        for patch, grey in enumerate((0.98, 0.75, 0.5, 0.25)):
            canvas.setFillGray(grey)
            box(canvas, 10 * patch, 20, 10, 10)

    label = lp(cups, write_pdf(tmp_path / "greys.pdf", (40, 30), draw)).label
    near_white, light, middle, dark = (
        label[:78, 80 * i + 2:80 * i + 78].mean() for i in range(4)
    )
    assert near_white == 0 and 0 < light < middle < dark and 0.3 < middle < 0.65
    assert all(len(runs(row)) == 39 for row in label[162:222])


@pytest.mark.parametrize(
    "mode, dpi, model, size, dots",
    [
        ("1", None, "jpl-2in", [], (320, 240)),
        ("L", (72, 72), "jpl-2in", [custom(47, 21)], (376, 168)),
        ("RGB", (300, 300), "jpl-3in-300", ["media=60x40mm"], (720, 480)),
        ("P", (203, 203), "jpl-4in", [], (800, 1200)),
        ("RGBA", None, "my-lp567", [], (320, 240)),
    ],
)
def test_a_png_with_the_labels_dots_prints_dot_for_dot(
    cups, tmp_path, mode, dpi, model, size, dots
):
    picture = noise(*dots)
    image = Image.fromarray(~picture).convert("L").convert(mode)
    if mode == "RGBA":
        image = Image.new(mode, dots)
        image.putalpha(Image.fromarray(picture))
    image.save(tmp_path / "exact.png", **({"dpi": dpi} if dpi else {}))
    assert numpy.array_equal(
        lp(cups, tmp_path / "exact.png", *size, model=model, copies=2).labels, [picture] * 2
    )


def test_a_png_on_its_side_or_as_wide_as_the_head_prints_dot_for_dot(cups, tmp_path):
    picture = noise(384, 320)
    Image.fromarray(~picture).save(tmp_path / "head.png")
    assert numpy.array_equal(lp(cups, tmp_path / "head.png", "media=58x40mm").label, picture)
    Image.fromarray(~numpy.rot90(picture)).save(tmp_path / "side.png")
    assert numpy.array_equal(lp(cups, tmp_path / "side.png", custom(48, 40)).label, picture)


def test_a_png_that_is_cut_short_prints_nothing(cups, tmp_path):
    Image.fromarray(noise(320, 240)).save(tmp_path / "whole.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "whole.png").read_bytes()[:5000])
    printed = lp(cups, tmp_path / "cut.png", errors=True)
    assert printed.labels == [] and "The PNG file cannot be read" in printed.messages[0]


def test_the_demo_prints_a_file_and_says_where_the_labels_are(tmp_path):
    """Not ./demo itself, which would build again under the other tests."""
    command = [
        "/usr/bin/python3",
        TOP / "scripts/demo.py",
        "--model",
        "my-lp567",
        "-n",
        "2",
        write_document(tmp_path, "pdf"),
        "-o",
        "media=40x30mm",
    ]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    pictures = [line for line in said.splitlines() if line.endswith(".png")]
    assert [Image.open(path).size for path in pictures] == [(320, 240)] * 2

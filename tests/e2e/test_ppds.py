"""The PPDs, against cupstestppd, the model table and the filter."""
import functools
import re
import subprocess

import numpy
import pytest

import rasters
from programs import PLAIN_RASTERTOJPL, PPD_FOLDER, STAGE, ppd
from rasters import enlarged, raster

convert = functools.partial(rasters.convert, program=PLAIN_RASTERTOJPL)
MODELS = sorted(path.stem for path in PPD_FOLDER.glob("*.ppd"))

# The option names are fixed, and Ghostscript's filter looks for exactly this attribute.
UNAVOIDABLE = ("jplCut shares a common prefix", "DefaultCenterOfPixel has no corresponding options")


def choices(model, option):
    return re.findall(rf"(?m)^\*{option} ([^/]+)/", ppd(model).read_text())


def default(model, option):
    return re.search(rf"(?m)^\*Default{option}: (\S+)", ppd(model).read_text())[1]


@pytest.mark.parametrize("model", MODELS)
def test_cupstestppd_passes_with_no_avoidable_warning(model):
    report = subprocess.run(
        ["cupstestppd", "-R", STAGE, "-W", "filters", ppd(model)],
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    warnings = [line for line in report.splitlines() if "WARN" in line]
    # The staged filters belong to whoever built them, not always to root.
    assert [
        line
        for line in warnings
        if not any(each in line for each in (*UNAVOIDABLE, "Bad permissions"))
    ] == []


@pytest.mark.parametrize("model", MODELS)
def test_every_option_and_choice_has_a_chinese_name(model):
    text = ppd(model).read_text()
    for option in set(re.findall(r"(?m)^\*OpenUI \*(\w+)", text)) - {"PageRegion"}:
        assert re.search(rf"(?m)^\*zh_CN.Translation {option}/.*[\u4e00-\u9fff]", text)
        for choice in choices(model, option):
            name = re.search(rf"(?m)^\*zh_CN.{option} {re.escape(choice)}/(.*):", text)[1]
            assert name.isdigit() or re.search(r"[\u4e00-\u9fff]", name), (option, choice)


@pytest.mark.parametrize("model", MODELS)
def test_a_ppd_offers_what_the_model_table_allows_and_nothing_else(model):
    """Without a PPD the filter goes by the table alone, and warns of what a model lacks."""
    data = raster(numpy.ones((8, 8), bool))

    def by_table(options):
        return convert(data, f"jplModel={model} {options}", model, PPD=None)

    assert convert(data, "jplCut=Job", model).stream == by_table("jplCut=Job").stream
    fastest = (choices(model, "jplSpeed") or ["25"])[-1]
    for option, value in [
        ("jplDensity", "15"),
        ("jplSpeed", fastest),
        ("jplTearOffset", "20"),
        ("jplCut", "Job"),
    ]:
        allowed = not by_table(f"jplCutter=True {option}={value}").messages("WARNING")
        assert allowed == (value in choices(model, option)), option
    assert by_table(f"jplSpeed={int(fastest) + 25}").messages("WARNING")

    per_mm = len(convert(raster(numpy.ones((100, 100), bool), dpi=254), model=model).label) / 10
    assert re.findall(r"HWResolution\[(\d+)", ppd(model).read_text()) == [
        f"{per_mm * 127:.0f}",
        f"{per_mm * 25.4:.0f}",
    ]


@pytest.mark.parametrize("model", MODELS)
def test_the_stock_sizes_suit_the_head(model):
    widest = numpy.ones((1, 1500), bool)
    label = convert(raster(widest, dpi=254), model=model).label
    head_mm = label.shape[1] / (12 if model.endswith("300") else 8)
    widths = [
        float(width) * 25.4 / 72
        for width in re.findall(r'(?m)^\*PaperDimension .*"(\S+) ', ppd(model).read_text())
    ]
    assert head_mm - 5 < max(widths) < head_mm + 12.1


@pytest.mark.parametrize(
    "option",
    [
        "jplDensity",
        "jplSpeed",
        "jplCutType",
        "jplTearOffset",
        "jplOffsetX",
        "jplOffsetY",
        "jplAlign",
        "jplRotate180",
        "jplHalftone",
        "jplEncoding",
        "jplCutter",
        "jplPageEnd",
        "MediaType",
    ],
)
def test_every_choice_changes_the_output_and_the_default_is_the_filters_own(option):
    ink = numpy.zeros((40, 40), "u1")
    ink[2:20, 2:30], ink[25:35, 10:38], ink[37, :30] = 100, 255, 70
    data = raster(enlarged(ink), dpi=1016)
    others = {
        "jplCutType": "jplCutter jplCut=Job",
        "jplCutter": "jplCut=Job",
        "MediaType": "jplTearOffset=1",
        "jplOffsetX": "jplAlign=Center",
    }.get(option, "")
    if option == "jplOffsetY":
        data = raster(numpy.pad(ink, 90))
    results = {
        choice: convert(data, f"{others} {option}={choice}")
        for choice in choices("jpl-2in", option)
    }
    assert not any("cannot be" in each.log for each in results.values())
    assert len({each.stream for each in results.values()}) == len(results) > 1
    unasked = convert(data, f"{others} jplModel=jpl-2in", PPD=None)
    assert unasked.stream == results[default("jpl-2in", option)].stream

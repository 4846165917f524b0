"""How rastertojpl reads options and PPDs."""
import re

import numpy
import pytest

from programs import ppd
from rasters import convert, noise, raster

DATA = raster(noise(64, 16))


def stream(options, **details):
    result = convert(DATA, options, **details)
    assert result.status == 0 and result.messages("WARNING") == []
    return result.stream


@pytest.mark.parametrize(
    "spelling, plain",
    [
        (
            "JPLDENSITY=3 jplspeed=DEFAULT jplalign=RIGHT JplRotate180=TRUE",
            "jplDensity=3 jplAlign=Right jplRotate180=True",
        ),
        (
            "jplcutter=yes jplCut=every2 jplcuttype=PARTIAL",
            "jplCutter=True jplCut=Every2 jplCutType=Partial",
        ),
        ("print-darkness=100", "jplDensity=15"),
        ("print-darkness=-100", "jplDensity=0"),
        ("print-darkness=0", ""),
        ("print-darkness=100 jplDensity=2", "jplDensity=2"),
        ("print-speed=5080", "jplSpeed=51"),
        ("finishings=3", ""),
        ("jplCutter finishings=4,60", "jplCutter jplCut=Label"),
        ("jplCutter finishings=trim-after-job", "jplCutter jplCut=Job"),
    ],
)
def test_other_spellings_mean_the_same(spelling, plain):
    assert stream(spelling) == stream(plain)
    assert not plain or stream(plain) != stream("")


@pytest.mark.parametrize(
    "name, value, default",
    [
        ("jplDensity", "16", "Default"),
        ("jplDensity", "1.5", "Default"),
        ("jplDensity", "dark", "Default"),
        ("jplSpeed", "151", "Default"),
        ("jplSpeed", "0", "Default"),
        ("jplOffsetX", "nan", "0"),
        ("jplOffsetY", "Custom.10.5", "0"),
        ("jplTearOffset", "-1", "Default"),
        ("jplCut", "Every3", "None"),
        ("jplHalftone", "Fancy", "Auto"),
        ("MediaType", "Glossy", "Gap"),
        ("jplRotate180", "2", "False"),
        ("cupsPrintQuality", "Best", "Normal"),
        ("print-darkness", "101", "Default"),
        ("print-speed", "99999", "Default"),
        ("finishings", "staple", "None"),
        ("PageSize", "Parcel", "30x40mmRotated"),
        ("media", "A4", "30x40mmRotated"),
    ],
)
def test_a_bad_value_is_named_with_the_default_that_replaces_it(name, value, default):
    result = convert(DATA, f"{name}={value}")
    (warning,) = result.messages("WARNING")
    assert warning.startswith(f'{name} cannot be "{value}"') and f"applies: {default}" in warning
    assert result.status == 0 and result.stream == stream("")


@pytest.mark.parametrize("option", ["jplDensity=5", "jplSpeed=50", "jplTearOffset=2"])
def test_no_command_goes_out_that_the_model_lacks(option):
    result = convert(DATA, option, "kaicong-portable")
    assert result.stream == stream("", model="kaicong-portable")
    assert "is ignored" in result.messages("WARNING")[0]


def test_a_ppd_that_lacks_our_options_gives_their_defaults(tmp_path):
    text = re.sub(
        r"\*OpenUI \*jpl.*?\*CloseUI: \S+\n", "", ppd("my-lp567").read_text(), flags=re.DOTALL
    )
    (tmp_path / "old.ppd").write_text(re.sub(r"(?m)^\*\S*Customjpl.*\n", "", text))
    assert "DefaultjplAlign" not in text
    for options in ("", "jplAlign=Right"):
        assert stream(options, PPD=tmp_path / "old.ppd") == stream(options, model="my-lp567")


def test_without_a_ppd_the_model_is_an_option():
    assert stream("jplAlign=Right", PPD=None) == stream("jplAlign=Right", model="jpl-4in")
    assert stream("jplModel=JQ-JLP351", PPD=None) == stream("", model="jq-jlp351")


def test_a_ppd_that_cannot_be_read_is_named():
    result = convert(DATA, PPD="/nonexistent.ppd")
    assert "/nonexistent.ppd" in result.messages("WARNING")[0]
    assert numpy.array_equal(result.label, noise(64, 16))


def test_titles_and_option_values_stay_text():
    hostile = "x\nSTATE: +forged\r\nPPD: forged\x1b@\x1bi%s%n"
    result = convert(DATA, f"jplDensity='{hostile}' jplModel='{hostile}'", title=hostile, PPD=None)
    assert len(result.messages("WARNING")) == 2 and result.stream == stream("")
    assert all(
        re.fullmatch(r"(INFO|PAGE|WARNING): [ -~]*", line) for line in result.log.split("\n")[:-1]
    )

"""Plain text through documenttojpl."""
import unicodedata

import numpy
import pytest

from documents import ink_of, ink_size, print_file, spans
from printing import ink_bounds, lp

CHINESE = "西湖龙井 特级\nGreen tea, 250 g\n产地：杭州\n"
WESTERN = "Käse für Müller\nCrème brûlée, 3 €\n"


def printed(tmp_path, text, options="", model="jpl-2in"):
    (tmp_path / "note").write_bytes(text if isinstance(text, bytes) else text.encode())
    return print_file(tmp_path / "note", options, model)


def lines_of(label):
    return [ink_of(label[top:bottom]) for top, bottom in spans(label.any(axis=1))]


@pytest.mark.parametrize("text, saved", [
    (CHINESE, CHINESE.encode("utf-8-sig")),
    (CHINESE, CHINESE.replace("\n", "\r\n").encode("utf-16")),
    (CHINESE, ("\ufeff" + CHINESE).encode("utf-16-be")),
    (CHINESE, CHINESE.encode("utf-32")),
    (CHINESE, CHINESE.replace("\n", "\r\n").encode("gbk") + b"\x1a"),
    (CHINESE, CHINESE.replace("\n", "\r").rstrip().encode()),
    (CHINESE, (CHINESE + "\n \n\f").encode()),
    (WESTERN, WESTERN.encode("utf-16-le")),
    (WESTERN, WESTERN.encode("cp1252")),
    (WESTERN, unicodedata.normalize("NFD", WESTERN).encode()),
], ids=["mark", "16", "16be", "32", "gbk", "cr", "blank end", "16 unmarked", "1252", "decomposed"])
def test_every_way_to_save_a_file_prints_alike_through_lp(cups, tmp_path, text, saved):
    (tmp_path / "saved").write_bytes(saved)
    result = lp(cups, tmp_path / "saved")
    assert numpy.array_equal(result.label, printed(tmp_path, text).label)
    guessed = saved == WESTERN.encode("cp1252")
    assert ["read as WINDOWS-1252" in each for each in result.messages] == [True] * guessed


@pytest.mark.parametrize("saved", [
    WESTERN.replace("\n", "  \t\n"), WESTERN.replace(" ", "\u00a0"),
    WESTERN.replace("r\n", "r\0\n"), WESTERN.replace("\n", "\0\n"),
    WESTERN.replace("für", "\x1b[1;31mfür\x1b[0m"),
], ids=["trailing spaces", "no-break spaces", "a nul", "two", "colours"])
def test_what_an_editor_does_not_show_changes_nothing(tmp_path, saved):
    assert printed(tmp_path, saved).stream == printed(tmp_path, WESTERN).stream != b""


def test_the_size_is_the_largest_that_fits_up_to_a_limit(tmp_path):
    assert 280 < ink_size(printed(tmp_path, "HHHHHHHH").label)[0] <= 296
    small, large = (ink_size(printed(tmp_path, "H", model=model).label)[1]
                    for model in ("jpl-2in", "jpl-4in"))
    assert small == pytest.approx(large, abs=1) and 60 < small < 72


def test_long_text_goes_on_to_more_labels_in_whole_words(tmp_path):
    labels = printed(tmp_path, "HHHHH " * 60).labels
    widths = [line.shape[1] for label in labels for line in lines_of(label)]
    assert len(labels) > 1 and len(widths) == 30 and max(widths) - min(widths) <= 1


def test_a_word_too_long_for_a_line_is_broken_rather_than_lost(tmp_path):
    labels = printed(tmp_path, "H" * 100).labels
    assert sum(len(spans(line.any(axis=0))) for label in labels for line in lines_of(label)) == 100


def test_a_form_feed_starts_a_label(tmp_path):
    labels = printed(tmp_path, "H\fH\nH\n\f\nH\f").labels
    assert [len(lines_of(label)) for label in labels] == [1, 2, 1]
    assert numpy.array_equal(labels[0], labels[2])


@pytest.mark.parametrize("cpi, lpi", [(10, 6), (17, 8), (12, 4)])
def test_cpi_and_lpi_rule(tmp_path, cpi, lpi):
    label = printed(tmp_path, "IIIIIIIIIII\n" * 4, f"cpi={cpi} lpi={lpi}").label
    columns, rows = (spans(label.any(axis=axis))[:, 0] for axis in (0, 1))
    assert columns[10] - columns[0] == pytest.approx(10 * 203.2 / cpi, abs=1.5)
    assert rows[3] - rows[0] == pytest.approx(3 * 203.2 / lpi, abs=1.5)


def test_margins_and_landscape_are_obeyed(tmp_path):
    left, top, *_ = ink_bounds(printed(tmp_path, "H", "page-left=36 page-top=18").label)
    assert 102 <= left < 115 and 51 <= top < 75
    width, height = ink_size(printed(tmp_path, "HHHHHH", "landscape").label)
    assert height > 3 * width


def test_columns_made_with_spaces_stay_in_line(tmp_path):
    first, second = lines_of(printed(tmp_path, "HII   H\nHMM   H\n").label)
    assert first.shape == second.shape


def test_markup_and_commands_are_only_text(tmp_path):
    result = printed(tmp_path, "<b>H</b> &amp; (H) showpage %s")
    assert len(result.labels) == 1 and result.messages("WARNING") == []


def test_a_character_that_no_font_has_gets_a_warning(tmp_path):
    assert "print as boxes" in printed(tmp_path, "H \U0010fffd").messages("WARNING")[0]


@pytest.mark.parametrize("text, cause", [
    (" \n\n", "The text is blank"),
    ("\ufeff西湖".encode() + b"\xff", "not valid UTF-8 at byte 10"),
    ("H " * 1100000, "past the limit of 2 MiB"),
], ids=["blank", "broken", "long"])
def test_text_that_cannot_be_printed_is_refused_with_the_cause(tmp_path, text, cause):
    result = printed(tmp_path, text)
    assert result.stream == b"" and cause in result.messages("ERROR")[0]

"""The stream that rastertojpl makes of a job: its frame, copies, cuts, feeds and end."""
import os
import select
import signal
import subprocess

import numpy
import pytest

from rasters import convert, filter_command, filter_environment, magic, noise, page, raster
from simulator import simulate

A, B, C = (noise(64, 16, seed) for seed in (1, 2, 3))
ONE_BYTE = numpy.array([[1, 0, 0, 0, 0, 0, 1, 1]], bool)
PAGE_BEGIN, INIT = bytes.fromhex("1A5B01"), bytes.fromhex("1B40")


def names(labels):
    known = {"A": A, "B": B, "C": C}
    return "".join(
        name for label in labels for name in known if numpy.array_equal(label, known[name])
    )


def paper(result):
    return "".join(
        {"label": "L", "cut full": "|", "cut partial": ":"}.get(event, f"<{event}>")
        for event in result.drawing.events
    )


@pytest.mark.parametrize(
    "model, expected",
    [
        ("jpl-2in", "1B40 {page} {bitmap}83 1A4F0101"),
        ("my-lp567", "1B40 {page} {bitmap}83 1A5D00 1A4F0101"),
        ("kaicong-portable", "1B40 {page} {bitmap}83 1A5D00 1A4F0101"),
        ("dapu-eh204", "1B40 {page} {bitmap}83 1A5D00 1A4F0101"),
        ("jq-jlp351", "1B40 {page} {bitmap}C1 1A5D00 1A4F0101 1A0C01000000"),
    ],
)
def test_a_label_is_these_bytes_and_no_others(model, expected):
    spelt = expected.format(
        page="1A5B01 0000 0000 0800 0100 00", bitmap="1A2101 0000 0000 0800 0100 0000"
    )
    assert convert(raster(ONE_BYTE), model=model).stream == bytes.fromhex(spelt)


def test_density_and_speed_follow_the_only_init():
    stream = convert(raster(ONE_BYTE, ~ONE_BYTE), "jplDensity=12 jplSpeed=50").stream
    assert stream.startswith(bytes.fromhex("1B40 12230C 1F287302003200 1A5B01"))
    assert stream.count(INIT) == 1


def test_jq_gets_an_init_before_each_page():
    assert (
        convert(raster(ONE_BYTE, ~ONE_BYTE), model="jq-jlp351").stream.count(INIT + PAGE_BEGIN) == 2
    )


@pytest.mark.parametrize("copies, prints", [(0, [1]), (3, [3]), (255, [255]), (300, [255, 45])])
def test_copies_come_from_the_header_and_split_at_255(copies, prints):
    result = convert(raster(A, NumCopies=copies))
    assert names(result.labels) == "A" * sum(prints) and result.stream.count(PAGE_BEGIN) == len(
        prints
    )
    assert result.messages("PAGE") == [f"{n} {count}" for n, count in enumerate(prints, 1)]


def convert_file(path, options=""):
    """From a file the input is never slow, however busy the machine is."""
    return subprocess.run(
        [*filter_command(options), path], env=filter_environment(), capture_output=True, check=True
    ).stdout


def test_identical_neighbours_merge_into_one_count(tmp_path):
    (tmp_path / "job").write_bytes(raster(A, A, A, B, A, A, NumCopies=2))
    stream = convert_file(tmp_path / "job")
    assert names(simulate(stream).labels) == "AAAAAABBAAAA" and stream.count(PAGE_BEGIN) == 3


def start_filter():
    return subprocess.Popen(
        filter_command(),
        env=filter_environment(),
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )


def read_until_print(process):
    stream = b""
    while not stream.endswith(bytes.fromhex("1A4F0101")):
        assert select.select([process.stdout], [], [], 30)[0], "the label is being held back"
        stream += os.read(process.stdout.fileno(), 1 << 20)
    return stream


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("next_bytes", [0, 1800])
def test_a_label_is_not_held_back_while_the_next_is_slow(version, next_bytes):
    following = page(A, version=version)
    with start_filter() as process:
        process.stdin.write(raster(A, version=version) + following[:next_bytes])
        stream = read_until_print(process)
        stream += process.communicate(following[next_bytes:])[0]
    assert names(simulate(stream).labels) == "AA"


def test_sigterm_ends_a_wait_for_input_with_no_further_label():
    with start_filter() as process:
        process.stdin.write(raster(A) + page(B)[:-1])
        read_until_print(process)
        process.send_signal(signal.SIGTERM)
        assert process.wait(10) == 0 and process.stdout.read() == b""


def test_sigterm_during_a_blocked_write_cuts_no_command_short(tmp_path):
    pages = [noise(384, 1200, seed) for seed in range(12)]
    (tmp_path / "job").write_bytes(raster(*pages))
    with subprocess.Popen(
        [*filter_command(), tmp_path / "job"],
        env=filter_environment(),
        stdout=subprocess.PIPE,
        bufsize=0,
    ) as process:
        stream = process.stdout.read(100) + process.stdout.read(60000)
        process.send_signal(signal.SIGTERM)
        stream += process.stdout.readall()
    drawing = simulate(stream)
    assert drawing.complaints == [] and len(drawing.labels) < 4
    assert all(numpy.array_equal(*pair) for pair in zip(drawing.labels, pages))


@pytest.mark.parametrize(
    "options, expected",
    [
        ("jplCut=None", "LLLLLLLLLLLL"),
        ("jplCut=Label", "L|" * 12),
        ("jplCut=Job", "L" * 12 + "|"),
        ("jplCut=Every2", "LL|" * 6),
        ("jplCut=Every5", "LLLLL|LLLLL|LL|"),
        ("jplCut=Every10 jplCutType=Partial", "LLLLLLLLLL:LL:"),
    ],
)
def test_cuts_count_labels_and_copies_alike(options, expected):
    result = convert(raster(A, B, C, A, NumCopies=3), "jplCutter=True " + options)
    assert paper(result) == expected and names(result.labels) == "AAABBBCCCAAA"


@pytest.mark.parametrize(
    "model, options, expected",
    [
        ("jpl-2in", "", "L"),
        ("my-lp567", "jplCutter=True", "L"),
        ("dapu-q803", "", "L|"),
        ("dapu-q803", "jplCutter=False", "L"),
    ],
)
def test_a_printer_without_a_cutter_gets_no_cut(model, options, expected):
    result = convert(raster(A), "jplCut=Label " + options, model)
    assert paper(result) == expected and bool(result.messages("WARNING")) == (expected == "L")


@pytest.mark.parametrize(
    "options, ending",
    [
        ("jplTearOffset=3", "1A4F0101 1A0C01 00 1800"),
        ("jplTearOffset=0", "1A4F0101 1A0C01 00 0000"),
        ("jplTearOffset=Custom.2.5 MediaType=Mark", "1A4F0101 1A0C01 02 1400"),
        ("jplTearOffset=3 MediaType=Continuous", "1A4F0101"),
    ],
)
def test_the_tear_offset_is_one_feed_after_the_job(options, ending):
    result = convert(raster(A, B), options)
    assert result.stream.endswith(bytes.fromhex(ending)) and paper(result).startswith("LL")


def test_the_page_end_can_be_switched_either_way():
    end = bytes.fromhex("1A5D00")
    assert end in convert(raster(ONE_BYTE), "jplPageEnd=True").stream
    assert end not in convert(raster(ONE_BYTE), "jplPageEnd=False", "my-lp567").stream


def test_a_blank_page_advances_a_label_but_feeds_no_continuous_paper():
    data = raster(A, A & False, B)
    assert len(convert(data).labels) == 3
    assert names(convert(data, "MediaType=Continuous").labels) == "AB"


@pytest.mark.parametrize(
    "data", [magic(), raster(A & False, media="Continuous")], ids=["none", "blank"]
)
def test_a_job_that_printed_nothing_fails(data):
    result = convert(data)
    assert result.status == 1 and result.stream == b""
    assert "Nothing was printed" in result.messages("ERROR")[0]


def test_copies_and_cuts_of_a_split_page_count_whole_labels():
    long = noise(64, 2500) | True
    result = convert(raster(long, NumCopies=2), "MediaType=Continuous jplCutter=True jplCut=Label")
    assert paper(result) == "LLL|LLL|"

"""jplctl build, on label text as people write and save it."""
import codecs
import io
import re
import resource
import subprocess

import numpy
import pytest
from PIL import Image

from programs import JPLCTL, MODELS, PLAIN_STAGE, TOP
from simulator import draw, simulate
from streams import PAGE, PRINT, build, dump, extent, jplctl, try_build, zxing

ON_PAGE = "page width=384 height=320\n"
TEA = f'# Tea\n{ON_PAGE}text x=16 y=8 size=24 bold "Green tea 绿茶"\nprint copies=2\n'
TEA_BYTES = (PAGE + bytes.fromhex("1A5401 1000 0800 1800 0100") + b"Green tea \xC2\xCC\xB2\xE8\0"
             + bytes.fromhex("1A4F0102"))


def test_each_line_has_the_bytes_of_the_manuals():
    lines = {
        "init": "1B40",
        "density 12": "12230C",
        "speed limit=50": "1F28730200 3200",
        "digits below": "1D4802",
        "page width=48mm height=40mm rotate=180": "1A5B01 0000 0000 8001 4001 02",
        'text x=1 y=0x10 "A#//"': "1A5400 0100 1000 41232F2F00",
        r'text x=0 y=0 "\"\\\x80\t"': "1A5400 0000 0000 225C800900",
        'text x=0 y=0 scale=3 rotate=90 bold=no "A"': "1A5401 0000 0000 1800 1033 4100",
        'text x=0 y=0 underline strike scale-y=2 ""': "1A5401 0000 0000 1800 0A20 00",
        "line x=0 y=0 x2=2.55mm y2=0": "1A5C00 0000 0000 1400 0000",
        "line x=0 y=0 x2=256 y2=0 dashed": "1A5C01 0000 0000 0001 0000 0100 02",
        "box x=16 y=16 x2=256 y2=256 width=8": "1A2601 1000 1000 0001 0001 0800 01",
        "block x=0 y=0 x2=96 y2=96 white": "1A2A00 0000 0000 6000 6000 00",
        'barcode x=0 y=64 height=6mm "10100"': "1A3000 0000 4000 08 30 02 00 313031303000",
        'barcode x=0 y=0 EAN-8 "1234567"': "1A3000 0000 0000 03 40 02 00 3132333435363700",
        'barcode x=0 y=0 type=4 data=A': "1A3000 0000 0000 04 40 02 00 4100",
        'qr x=32 y=32 ecc=q "爱"': "1A3100 00 03 2000 2000 04 00 B0AE00",
        'qr x=0 y=0 encoding=utf8 "爱"': "1A3100 00 02 0000 0000 04 00 E788B100",
        'pdf417 x=0 y=0 "A"': "1A3101 04 02 03 0000 0000 02 00 4100",
        "bitmap x=0 y=0 width=16 height=2 inverse\n FEED\n AB CD":
            "1A2101 0000 0000 1000 0200 0100 FEEDABCD",
        "plain-bitmap x=0 y=0 width=1 height=1\n80": "1A2100 0000 0000 0100 0100 80",
        "print 3": "1A4F0103",
        "feed": "1A0C00",
        "feed offset=1mm": "1A0C01 00 0800",
        "feed label-at-head": "1A0C01 01 0000",
        "feed_label": "1A0C30",
        "partial-cut": "1B6D",
    }
    assert build("\n".join(lines)).hex(" ") == bytes.fromhex("".join(lines.values())).hex(" ")


def test_millimetres_follow_the_resolution_of_the_model():
    assert dump(build("page width=40mm height=30mm", "jpl-2in-300"), "jpl-2in-300") == (
        "page width=480 height=360\n")


def full_width(text):
    return re.sub("[!-~]", lambda found: chr(ord(found[0]) + 0xFEE0), text)


SAVED = {
    "as it is": TEA.encode(),
    "byte-order mark": codecs.BOM_UTF8 + TEA.encode(),
    "UTF-16 LE": codecs.BOM_UTF16_LE + TEA.replace("\n", "\r\n").encode("utf-16-le"),
    "UTF-16 BE": codecs.BOM_UTF16_BE + TEA.encode("utf-16-be"),
    "UTF-16 unmarked": TEA.encode("utf-16-le"),
    "UTF-32": TEA.encode("utf-32"),
    "GBK, as Chinese Notepad saves it": TEA.replace("\n", "\r\n").encode("gbk"),
    "GBK with full-width marks": TEA.replace('"G', "“G").replace('"', "”＃说明").encode("gbk"),
    "CR": TEA.replace("\n", "\r").encode(),
    "DOS end": TEA.replace("\n", "\r\n").encode() + b"\x1A",
    "no last line end": TEA.rstrip().encode(),
    "tabs and blank lines": TEA.replace("\n", " \t\n\n\t").replace(" y=", "\ty = ").encode(),
    "capitals": TEA.upper().replace("GREEN TEA", "Green tea").encode(),
    "comments": TEA.replace("\n", " // it's \"so\n# x=\n").encode(),
    "commas": TEA.replace(" y=8 ", ", y=8, ").encode(),
    "curly quotes": TEA.replace('"G', "“G").replace('"', "”").encode(),
    "quotes out of step": TEA.replace('"G', "”G").replace('"', "“").encode(),
    "quotes of two kinds": TEA.replace('"G', "“G").encode(),
    "corner brackets": TEA.replace(' "G', "「G").replace('"', "」").encode(),
    "a blank before mm": TEA.replace("x=16", "x=2 mm").replace("=384", "= 48.0\u00A0MM").encode(),
    "full-width": "Green tea".join(map(full_width, TEA.split("Green tea"))).encode(),
    "ideographic full stop": TEA.replace("x=16", "x=２。０ｍｍ").encode(),
    "full-width comments": TEA.replace("\n", "＃「说明\n").encode(),
    "wide blanks": TEA.replace(" y", "\u00A0y").replace(" bold", "\u3000bold").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_builds_the_same_however_it_was_saved(form):
    done = try_build(SAVED[form])
    assert (done.stdout, done.stderr) == (TEA_BYTES, "")


@pytest.mark.parametrize("codec, printer, words", [
    ("cp1252", "utf-8", "Käse"), ("cp1252", "utf-8", "Größe 25°C"), ("gbk", "gbk", "A绿B"),
    ("gbk", "gbk", "5元"), ("big5", "big5", "綠茶"), ("euc-kr", "euc-kr", "녹차")])
def test_an_ambiguous_encoding_is_refused_at_its_line_and_can_be_given(codec, printer, words):
    text = f'encoding {printer}\n{ON_PAGE}text x=0 y=0 "{words}"'
    refusal = try_build(text.encode(codec))
    assert refusal.stdout == b"" and re.search(r":3: .* --input-encoding", refusal.stderr)
    assert build(text.encode(codec), "jpl-2in", "--input-encoding", codec) == build(text)


def test_an_unknown_encoding_is_named():
    assert 'no encoding "runes"' in try_build(TEA, "jpl-2in", "--input-encoding", "runes").stderr


@pytest.mark.parametrize("name, codec, words", [
    ("gbk", "gbk", "绿茶"), ("utf-8", "utf-8", "Thé 😀"), ("big5", "big5", "功夫茶"),
    ("shift-jis", "shift_jis", "表示"), ("euc-kr", "euc_kr", "녹차")])
def test_text_goes_out_in_the_encoding_of_the_printer_until_an_init(name, codec, words):
    stream = build(f'encoding {name}\n{ON_PAGE}text x=0 y=0 "{words}"\n'
                   f'init\n{ON_PAGE}text x=0 y=0 "绿"')
    assert words.encode(codec) + b"\0\x1B\x40" in stream and stream.endswith(b"\xC2\xCC\0")
    assert f'"{words}"' in dump(stream)


@pytest.mark.parametrize("typed, printed", [
    ('"１２＃「A」"', "１２＃「A」"), ("「１＂２」", "１＂２"), ('“a"b”', 'a"b'), ("data=１＃「茶」", "１＃「茶」"),
    ("data=「茶」", "「茶」"), ('"¥5\u00A0£4"', "￥5 ￡4")])
def test_the_users_own_text_stays_as_typed_or_as_near_as_the_printer_can(typed, printed):
    assert build(f"{ON_PAGE}text x=0 y=0 {typed}") == (
        PAGE + b"\x1A\x54\0\0\0\0\0" + printed.encode("gbk") + b"\0")


@pytest.mark.parametrize("kind, typed, sent", [
    ("ean13", "4006381333931", "400638133393"), ("ean13", "978-3-16-148410-0", "978316148410"),
    ("ean13", "６ ９０１２３４ ５６７８９２", "690123456789"), ("ean8", "96385074", "9638507"),
    ("upca", "0 36000 29145 2", "03600029145"), ("itf14", "15400141288763", "1540014128876"),
    ("upce", "04252614", "425261"), ("upce", "01234531", "123453"), ("upce", "01234543", "123454"),
    ("upce", "06543217", "654321"), ("upce", "01234565", "123456"),
    ("ean13+5", "9783161484100 54495", "97831614841054495"), ("code128", "Ａ-1 2", "A-1 2")])
def test_a_barcode_may_be_copied_from_the_packet(kind, typed, sent):
    assert build(f'{ON_PAGE}barcode x=0 y=0 type={kind} "{typed}"').endswith(
        b"\2\0" + sent.encode() + b"\0")


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("axis, last, sides", [("x", 383, "left|right"), ("y", 319, "top|bottom")])
def test_text_that_runs_off_the_label_draws_a_warning_with_what_is_lost(rotate, axis, last, sides):
    def attempt(**at):
        place = " ".join(f"{name}={value}" for name, value in {"x": 160, "y": 160, **at}.items())
        done = try_build(f'{ON_PAGE}text {place} inverse scale-x=2 rotate={rotate} "A绿茶"\nprint')
        left, top, right, bottom = extent(draw(done.stdout)[0])
        return (right - left if axis == "x" else bottom - top), done.stderr

    whole, said = attempt()
    assert said == ""
    for shown, said in (attempt(**{axis: 10}), attempt(**{axis: last - 10})):
        lost = re.findall(rf":2: warning: the text runs (\d+) dots .* off the (?:{sides})", said)
        assert lost == ([str(whole - shown)] if shown < whole else [])


def test_no_file_is_standard_input():
    stream = jplctl("build", given=TEA.encode()).stdout
    assert stream == TEA_BYTES and b"Green tea" in jplctl("dump", given=stream).stdout


def test_hex_and_text_mix_and_hex_sets_the_page_and_the_encoding():
    done = try_build('1b 39 01\n0x1A,0x5B,0x01 00000000\n8001 4001 0X00\n'
                     'text x=383 y=0 "é"\n1a4f00')
    assert done.stdout == b"\x1B\x39\x01" + PAGE + b"\x1A\x54\0\x7F\x01\0\0\xC3\xA9\0" + PRINT
    assert "runs 23 dots" in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize("line, cause", [
    ("txet x=0", 'there is no command "txet"'),
    ("fead", 'there is no command "fead"'),
    ("x=1 y=2", "a line starts with a command"),
    ('text x=0 y=0 colour=red "A"', 'text does not take "colour"; it takes x, y, size, bold'),
    ("text x=0 y=0 Tea", "its data in quotes"),
    ('text x=0 "A"', "text: y is missing"),
    ("text x=0 y=0", "the data in quotes is missing"),
    ('text x=0 x=1 y=0 "A"', "x is given twice"),
    ('text x=0 y=0 "A', "is not closed"),
    ('text x=0 y=0 "A" "B"', "given twice"),
    ('text x=-1 y=0 "A"', 'x is "-1", but takes dots or millimetres'),
    ('text x=1,5mm y=0 "A"', 'does not take "5mm"'),
    ('text x=384 y=0 "A"', "x is 384, but must be 0 to 383"),
    ('text x=4294967296 y=0 "A"', "far too large"),
    ('text x=0 y=0 rotate=45 "A"', "takes 0, 90, 180, 270"),
    ('text x=0 y=0 bold=2 "A"', "bold is 2"),
    ('text x=0 y=0 "녹"', 'GBK, has no "녹" (U+B179)'),
    (r'text x=0 y=0 "C:\data"', "write a backslash as"),
    (r'text x=0 y=0 "A\x00\x1Bi"', "00 byte"),
    (r'unchecked text x=0 y=0 "A\x00"', "00 byte"),
    ('text x=0 y=0 "A\0"', "control character 00"),
    ('unchecked text x=65536 y=0 "A"', "x is 65536"),
    ('barcode x=0 y=0 type=ean13 "123"', "12 digits"),
    ('barcode x=0 y=0 type=ean13 "6901234567893"', "check digit of this ean13 is 2, not 3"),
    ('barcode x=0 y=0 type=upce "14252614"', "only a upce that starts with 0"),
    ('barcode x=0 y=0 type=upce "4252614"', "6 digits"),
    ('text x=0 y=0 「A', "is not closed"),
    ("dapu-label-mode", "jpl-2in does not have the command 1F 2D 4D 01 01"),
    ("page", "page: width is missing"),
    ("bitmap x=0 y=0 width=8 height=2\nFF\nprint", "2 bytes of hex on the next lines, and has 1"),
    ("bitmap x=0 y=0 width=8 height=1\nFF FF", "and has 2"),
    ("bitmap x=0 y=0 file=absent.pbm", "cannot open absent.pbm"),
    ("1A 4F 0", '"0" leaves half a byte'),
    ("1A 4F 0G", '"0G" is not hex'),
    ("1A4F001A4F0", "ends in half a byte"),
    ('1A 54 00 00 00\n00 00\ntext x=0 y=0 "A"', "ends inside a command"),
])
def test_an_error_gives_the_file_the_line_and_the_cause(tmp_path, line, cause):
    (tmp_path / "label.txt").write_text(f"{ON_PAGE}\r\n{line}\n", encoding="utf-8")
    done = jplctl("build", "--model=jpl-2in", "label.txt", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, b"")
    assert done.stderr.startswith("jplctl: label.txt:3: ") and cause in done.stderr
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize("text, model, warning", [
    (ON_PAGE, "jpl-2in", ':1: warning: no "print" follows'),
    ((ON_PAGE + "print\n") * 2, "dapu-q803", ':2: warning: dapu-q803 expects "end"'),
    ("1B 40\n1B 7E 01", "jpl-2in", ":2: warning: the byte 1B begins no known command"),
    ("12 23 10", "jpl-2in", ":1: warning: density: level is 16"),
])
def test_what_is_doubtful_is_built_with_a_warning(text, model, warning):
    done = try_build(text, model)
    assert done.returncode == 0 and done.stdout
    assert warning in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize("given, cause", [(b"# nothing\n", "no command"), (PAGE, "a JPL stream")])
def test_a_file_that_is_no_label_text_is_refused(given, cause):
    done = try_build(given)
    assert done.returncode == 1 and cause in done.stderr


def pbm(dots):
    file = io.BytesIO()
    Image.fromarray(~dots).save(file, "PPM")
    return file.getvalue()


def with_picture(folder, picture, model="jpl-2in", fields=""):
    (folder / "my logo.pbm").write_bytes(picture)
    (folder / "label.txt").write_text(f'{ON_PAGE}bitmap x=3 y=5 {fields} file="my logo.pbm"\nprint')
    return jplctl("build", "--model", model, folder / "label.txt")


@pytest.mark.parametrize("model, scale", [("jpl-2in", 1), ("jq-jlp351", 1), ("jq-jlp351", 2)])
def test_a_pbm_beside_the_file_becomes_a_bitmap_in_bands_if_need_be(tmp_path, model, scale):
    dots = numpy.random.default_rng(1).random((153, 377)) < 0.5
    label, = draw(with_picture(tmp_path, pbm(dots), model, f"scale-y={scale}").stdout, model)
    assert numpy.array_equal(label[5:5 + 153 * scale, 3:380], dots.repeat(scale, 0))
    assert label.sum() == scale * dots.sum()


@pytest.mark.parametrize("picture", [
    b"P4\n3 2\n\xBF\x5F", b"P4 # GIMP\n# 9 9\n3\t2 \xA0\x40", b"P1\n3 2\n101010",
    b"\xEF\xBB\xBFP1\r\n# plain\r\n3 2\r\n1 0 1\r\n0 1 0\r\n"])
def test_each_form_of_pbm_gives_the_same_dots(tmp_path, picture):
    assert with_picture(tmp_path, picture).stdout == (
        PAGE + bytes.fromhex("1A2101 0300 0500 0300 0200 0000 A040") + PRINT)


@pytest.mark.parametrize("picture, cause", [
    (b"\x89PNG", "not a black-and-white PBM"), (b"P4\n8 2\n\xFF", "ends before its last row"),
    (b"P1\n1 1\n2", "neither 0 nor 1"), (b"P4\n0 1\n", "no width and height"),
    (b"P4\n99999999999 99999999999\n", "larger than the limit")])
def test_a_bad_pbm_is_refused_by_name(tmp_path, picture, cause):
    done = with_picture(tmp_path, picture)
    assert done.returncode == 1 and re.search(f"label.txt:2: .*my logo.pbm: .*{cause}", done.stderr)


def test_data_at_the_limit_builds_and_reads_back():
    stream = build(f'{ON_PAGE}text x=0 y=0 "{"绿" * 2048}"\nprint')
    assert len(stream) == len(PAGE + PRINT) + 8 + 4096
    assert dump(stream).count("绿") == 2048


@pytest.mark.parametrize("text, limit", [
    (f'{ON_PAGE}text x=0 y=0 "{"a" * 4097}"', 4096), ("#" * (2**20 + 1), 2**20),
    (ON_PAGE + "bitmap x=0 y=0 width=65535 height=65535", 4 << 20), (None, 64 << 20),
], ids=["string", "line", "bitmap", "endless file"])
def test_past_a_limit_the_refusal_is_quick_and_small(text, limit):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (512 << 20, 512 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (2, 2))

    done = subprocess.run([PLAIN_STAGE / "usr/bin/jplctl", "build", "-" if text else "/dev/zero"],
                          input=text or "", capture_output=True, text=True, preexec_fn=cap)
    assert done.returncode == 1 and re.search(f"limit (is|of) {limit}", done.stderr)


def test_a_full_disk_is_an_error():
    with open("/dev/full", "wb") as full:
        done = subprocess.run([JPLCTL, "build", "-"], input=TEA.encode(), stdout=full,
                              stderr=subprocess.PIPE)
    assert done.returncode == 1 and b"No space left" in done.stderr


@pytest.mark.parametrize("model", MODELS)
def test_the_example_label_scans_on_every_model(model):
    done = try_build((TOP / "examples/tea.txt").read_bytes(), model)
    drawing = simulate(done.stdout, model)
    assert (done.stderr, drawing.complaints, drawing.notes) == ("", [], [])
    assert len(drawing.events) == 2 + model.startswith("jq"), "only a JQ needs a feed"
    first, second = drawing.labels
    assert zxing(first) == zxing(second) == [("EAN-13", "6901234567892"),
                                             ("QRCode", "https://example.com/tea")]


def test_the_manual_has_a_label_that_builds_and_names_every_command_and_barcode_type():
    manual = (TOP / "docs/label-text.md").read_text(encoding="utf-8")
    assert len(draw(build(re.search(r"(?:^    .*\n)+", manual, re.MULTILINE)[0]))) == 2
    commands = re.findall(r'= (?:ANYWHERE|ON_PAGE)\("(.*?)"', (TOP / "jpl/table.c").read_text())
    types = try_build("barcode type=?").stderr.split("takes ")[1].strip().split(", ")
    assert len(commands) >= 40 and len(types) == 30
    assert [name for name in commands + types if f"`{name}`" not in manual] == []

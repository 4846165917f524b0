"""Streams for the tests of the language: the manual's own, label text, and reading symbols back."""
import re
import subprocess
import tempfile

import numpy
from PIL import Image

from programs import JPLCTL, TOP, assert_no_sanitizer_report

PAGE = bytes.fromhex("1A5B01 0000 0000 8001 4001 00")  # 384 x 320
PRINT = bytes.fromhex("1A4F00")

# The bitmap example of the manuals, wrapped as they wrap it.
LAZY_HEX = """\
0820800E38E00C30C80C34FC0DFF980E31102D32242DFDFE2CB58C6CB58C6CB
5AC4CB5AC0CFDAC0C31AC0C71AC0C71AC0CB9AC0CB5280D34400E30580C308
C0C31060C3204082400
"""
LAZY_BYTES = bytes.fromhex("".join(LAZY_HEX.split()))
LAZY_DOTS = numpy.unpackbits(numpy.frombuffer(LAZY_BYTES, numpy.uint8)).reshape(24, 24) == 1

MANUAL_FILE = TOP / "tests/data/huangsheng-streams.txt"
MANUAL = {part.split()[0]: bytes.fromhex(part.split(None, 1)[1])
          for part in MANUAL_FILE.read_text().split("//")[1:]}


def jplctl(*arguments, given=b"", **options):
    done = subprocess.run([JPLCTL, *arguments], input=given, capture_output=True, timeout=60,
                          **options)
    done.stderr = done.stderr.decode()
    assert_no_sanitizer_report(done.stderr)
    return done


def try_build(text, model="jpl-2in", *options):
    return jplctl("build", *(["--model", model] if model else []), *options, "-",
                  given=text.encode() if isinstance(text, str) else text)


def build(text, model="jpl-2in", *options):
    done = try_build(text, model, *options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def dump(stream, model=None):
    done = jplctl("dump", *(["--model", model] if model else []), "-", given=stream)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.decode()


def labels_of(*pages, model="jpl-2in", size="width=384 height=320"):
    """A stream with one label for each piece of label text."""
    end = "" if model.startswith("jpl-") else "end\n"
    return build("".join(f"page {size}\n{page}\n{end}print\n" for page in pages), model)


def extent(label):
    """Left, top, right and bottom of the ink; the last two are one past it."""
    rows, columns = numpy.nonzero(label)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def run_reader(label, *command):
    with tempfile.NamedTemporaryFile(suffix=".png") as file:
        Image.fromarray(~numpy.pad(label, 40)).convert("L").save(file.name)
        return subprocess.run([*command, file.name], capture_output=True).stdout


def short_upce(digits):
    """The eight digits under a UPC-E, from the thirteen that it stands for."""
    for long, short in ((r"(..)([012])0000(...)", r"\1\3\2"), (r"(...)00000(..)", r"\1\g<2>3"),
                        (r"(....)00000(.)", r"\1\g<2>4"), (r"(.....)0000(.)", r"\1\2")):
        if found := re.fullmatch(long, digits[2:12]):
            return digits[1] + found.expand(short) + digits[12]


def in_one_wording(name, text):
    """Versions 1.4, 2.3 and 3 of ZXing each word some results in their own way."""
    name = name.replace(" ", "")
    if name == "EAN-13" and text[0] == "0":
        return "UPC-A", text[1:]
    if name == "UPC-E" and len(text) == 13:
        return name, short_upce(text)
    if name.startswith("Code39"):
        return "Code39", re.sub(r"\+([A-Z])", lambda letter: letter[1].lower(), text)
    return name, text.strip("ABCD") if name == "Codabar" else text


def zxing(label):
    """Each symbol as (format, text), with paper around the label as there would be."""
    output = run_reader(label, "ZXingReader", "-noscale", "-1").decode()
    return sorted(in_one_wording(*found)
                  for found in re.findall(r'^\S+ ([^"\n]+) "(.*)"$', output, re.MULTILINE))

"""Files that cannot be printed fail with their cause, quickly, and send nothing."""
import io
import random
import re
import resource
import signal
import subprocess
import zipfile
import zlib
from pathlib import Path

import pytest
from PIL import Image

from documents import block, document_command, print_file, words, write_pages
from printing import lp
from private_cups import wait_until
from programs import PLAIN_DOCUMENTTOJPL
from rasters import filter_environment, noise
from test_pictures import png_file


def refusal(tmp_path, data, options="", **how):
    (tmp_path / "file").write_bytes(data)
    result = print_file(tmp_path / "file", options, **how)
    assert (result.status, result.stream) == (1, b"")
    (error,) = result.messages("ERROR")
    return error


def three_pages(tmp_path, **how):
    def draw(canvas):
        rng = random.Random(canvas.getPageNumber())
        for line in range(12):
            words(canvas, 2, 2 + 2 * line, str(rng.random()), 5)

    return write_pages(tmp_path / "three.pdf", *[((40, 30), draw)] * 3, **how).read_bytes()


def hand_made_pdf(page_keys, content=b"", count=1, more=b""):
    return b"""%%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[%s]/Count %d>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/Contents 4 0 R %s>> endobj
4 0 obj <</Length %d/Filter/FlateDecode>> stream\n%s\nendstream endobj
%s trailer <</Root 1 0 R>>
%%%%EOF""" % (b"3 0 R " * count, count, page_keys, len(zlib.compress(content)),
              zlib.compress(content), more)


def saved(kind, **how):
    file = io.BytesIO()
    Image.fromarray(noise(320, 240)).convert("L").save(file, kind, **how)
    return file.getvalue()


def office_file():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("word/document.xml", "<w:document/>")
    return file.getvalue()


@pytest.mark.parametrize("data, name", [
    (b"\0\0\0\x18ftypheic" + bytes(99), "HEIC"),
    (office_file(), "a ZIP archive or an Office document"),
], ids=["heic", "zip"])
def test_a_foreign_format_never_reaches_the_printer(cups, tmp_path, data, name):
    (tmp_path / "file").write_bytes(data)
    printed = lp(cups, tmp_path / "file", errors=True)
    assert printed.stream == b"" and name in printed.messages[0]


@pytest.mark.parametrize("data, cause", [
    (b"", "The file is empty"),
    (bytes(range(256)), "of no format that the driver knows"),
    (bytes.fromhex("D0CF11E0A1B11AE1") + bytes(600), "an Office document"),
    (b"%PDF-1.4\n", "The PDF is damaged"),
    (hand_made_pdf(b"", count=0), "has no pages"),
    (saved("PNG")[:3000], "The PNG file cannot be read: it is cut short"),
    (saved("PNG")[:3000] + bytes(30) + saved("PNG")[3030:], "The PNG file cannot be read"),
    (saved("JPEG")[:9000], "The JPEG file cannot be read: it is cut short"),
    (saved("GIF")[:3000], "The GIF file cannot be read: it is cut short"),
], ids=["empty", "bytes", "doc", "header", "no pages", "cut png", "bad png", "cut jpeg", "cut gif"])
def test_a_damaged_file_fails_with_its_cause(tmp_path, data, cause):
    assert cause in refusal(tmp_path, data)


def test_an_encrypted_pdf_asks_to_be_saved_without_its_password(tmp_path):
    assert "needs a password" in refusal(tmp_path, three_pages(tmp_path, encrypt="secret"))


@pytest.mark.parametrize("damage", [
    lambda data, at: data[:at + 60],
    lambda data, at: data[:at - 60],
    lambda data, at: data[:at + 60] + b"z!" * 15 + data[at + 90:],
], ids=["cut inside", "cut before", "overwritten"])
def test_whole_pages_before_a_damaged_one_print(tmp_path, damage):
    data = three_pages(tmp_path, pageCompression=1)
    last = list(re.finditer(rb">>\nstream\n", data))[-1].end()
    (tmp_path / "damaged.pdf").write_bytes(damage(data, last))
    result = print_file(tmp_path / "damaged.pdf")
    assert result.status == 1 and len(result.labels) == 2
    assert result.messages("ERROR")[0].startswith("Page 3: The PDF is damaged")


def test_slips_that_viewers_forgive_are_forgiven(tmp_path):
    data = re.sub(rb"startxref\n\d+", b"startxref\n17", three_pages(tmp_path))
    (tmp_path / "slips.pdf").write_bytes(b"\xef\xbb\xbf\r\n" + data + b"\0" * 100)
    assert len(print_file(tmp_path / "slips.pdf").labels) == 3


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (512 << 20,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


@pytest.mark.parametrize("data, cause", [
    (png_file(20000, 20000, b""), "past the limit of 128 million"),
    (b"GIF89a\xff\xff\xff\xff" + saved("GIF")[10:], "past the limit of 128 million"),
    (saved("JPEG").replace(b"\x08\x00\xf0\x01\x40", b"\x08\xf0\x00\xf0\x00"), "past the limit"),
    (hand_made_pdf(b"/MediaBox[0 0 99999 99999]"), "past the size limits"),
    (hand_made_pdf(b"/MediaBox[0 0 99 99]", count=100001), "past the limit of 100000"),
], ids=["png", "gif", "jpeg", "page", "pages"])
def test_past_a_limit_a_file_is_refused_with_little_memory_and_time(tmp_path, data, cause):
    assert cause in refusal(tmp_path, data, program=PLAIN_DOCUMENTTOJPL, preexec_fn=cap)


def endless_pdf():
    """Each of twelve forms draws the next one ten times."""
    forms = b"".join(
        b"%d 0 obj <</Subtype/Form/BBox[0 0 99 99]/Resources<</XObject<</F %d 0 R>>>>/Length 60>> "
        b"stream\n%s\nendstream endobj\n" % (n, n + 1, b"/F Do " * 10 if n < 16 else b" " * 60)
        for n in range(5, 17))
    return hand_made_pdf(b"/MediaBox[0 0 99 80]/Resources<</XObject<</F 5 0 R>>>>", b"/F Do",
                         more=forms)


def test_a_page_that_takes_too_long_is_given_up(tmp_path):
    assert "longer than the limit of 0.5 s" in refusal(tmp_path, endless_pdf(), "jplTimeLimit=0.5")


def test_a_cancel_ends_ghostscript_too(tmp_path):
    (tmp_path / "endless.pdf").write_bytes(endless_pdf())
    with subprocess.Popen(document_command(tmp_path / "endless.pdf"), env=filter_environment(),
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        def children():
            return [path.parent for path in Path("/proc").glob("[0-9]*/stat")
                    if f" (gs) R {running.pid} " in read_or_nothing(path)]

        found = []
        wait_until(lambda: found.extend(children()) or found, "Ghostscript to start")
        running.send_signal(signal.SIGTERM)
        stream, log = running.communicate(timeout=30)
    assert stream == b"" and b"The job was cancelled" in log and not found[0].exists()


def read_or_nothing(path):
    try:
        return path.read_text()
    except OSError:
        return ""


def test_the_first_label_leaves_before_the_last_page_is_drawn(tmp_path):
    quick = b"20 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 99 80]>> endobj trailer"
    data = endless_pdf().replace(b"[3 0 R ]/Count 1", b"[20 0 R 3 0 R]/Count 2")
    (tmp_path / "two.pdf").write_bytes(data.replace(b"trailer", quick))
    with subprocess.Popen(document_command(tmp_path / "two.pdf"), env=filter_environment(),
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        assert b"PAGE: 1 1\n" in iter(running.stderr.readline, b"") and running.poll() is None
        running.send_signal(signal.SIGTERM)


def test_without_ghostscript_the_job_says_so(tmp_path):
    path = write_pages(tmp_path / "a.pdf", ((40, 30), lambda canvas: block(canvas, 1, 1, 5, 5)))
    done = subprocess.run(document_command(path), env=filter_environment(PATH=str(tmp_path)),
                          capture_output=True, text=True)
    assert done.returncode == 1 and "Ghostscript (gs) cannot be run" in done.stderr

"""dump, then build. The streams are packed here from the manuals' layouts, not by libjpl."""
import random
from struct import pack

import pytest

from streams import PAGE, PRINT, build, dump

CAYSN = ("1254 1D7201 1A0CFF 1F63 1F284C010031 1F284C010000 1F1B1F8004050644 1F1B1F8004050666 "
         "1D2848060030300A0B0CFF")
# For a model of each dialect: its page rotations, the commands with fields that not all have, and
# its other commands as hex.
DIALECTS = {
    "jpl-2in": ((0, 2), "box block feed_to settings", CAYSN + " 1A0C30 1B69 1B6D 1C26"),
    "my-lp567": ((0, 1), "box block feed_to", CAYSN + " 1A5D00"),
    "kaicong-portable": ((0, 1), "block", CAYSN + " 1A5D00 1A5B00"),
    "dapu-q803": ((0, 1, 2, 3), "box feed_to",
                  "1A5D00 1A5B00 1254 1B69 1B6D 1F63 1F2D4D0101 1F2D4D0102"),
    "jq-jlp351": ((0, 1), "box block feed_to", "1A5D00 1A5B00"),
}
DIGIT_COUNTS = {0: 11, 1: 6, 2: 12, 3: 7, 16: 14, 17: 17, 18: 9, 19: 12, 21: 13, 22: 16, 23: 8,
                24: 11, 28: 13, 29: 13}
JQ_TYPES = {0: 0x41, 1: 0x42, 3: 0x43, 2: 0x44, 4: 0x45, 5: 0x46, 6: 0x47, 7: 0x48, 8: 0x49}
WORDS = {0: "绿茶".encode("gbk"), 1: "绿茶é😀".encode(), 3: "功夫茶".encode("big5"),
         4: "表示ｱ".encode("shift_jis"), 5: "녹차".encode("euc_kr")}


class Maker(random.Random):
    """Each public method returns commands that the model allows on a page of 384 x 320."""

    def __init__(self, model):
        super().__init__(model)
        self.jq, self.huangsheng = model.startswith("jq"), model.startswith("jpl")
        self.turns, self.kinds, self.plain = DIALECTS[model]
        self.encoding = 0

    def _point(self):
        return pack("<HH", self.randrange(384), self.randrange(320))

    def _corners(self):
        (x, x2), (y, y2) = (sorted(self.sample(range(side), 2)) for side in (384, 320))
        return pack("<4H", x, y, x2, y2)

    def _stroke(self):
        return pack("<HB", self.randrange(1, 320), self.randrange(2 + self.huangsheng))

    def _string(self):
        pieces = [b'"', b"\\", b" # ", b"//", b"x=1", b"\x1B\x69", WORDS[self.encoding],
                  bytes(self.randrange(1, 256) for _ in range(4))]
        return b"".join(self.choices(pieces, k=self.randint(1, 3))) + b"\0"

    def _either(self, opcode, fields, more, tail=b""):
        styled = self.randrange(2)
        return opcode + bytes([styled]) + fields + more * styled + tail

    def text(self):
        size = self.choice([16, 24, 96] + ([20, 37] if self.huangsheng else [32, 48, 64, 80]))
        style = pack("<HBB", size, self.randrange(64), self.randrange(256))
        return self._either(b"\x1A\x54", self._point(), style, self._string())

    def line(self):
        return self._either(b"\x1A\x5C", self._point() + self._point(), self._stroke())

    def box(self):
        return self._either(b"\x1A\x26", self._corners(), self._stroke())

    def block(self):
        return b"\x1A\x2A\0" + self._corners() + bytes([self.randrange(2)])

    def bitmap(self):
        width, height = self.randint(1, 70), self.randint(1, 5)
        return self._either(b"\x1A\x21", self._point() + pack("<HH", width, height),
                            bytes([self.randrange(8), self.randrange(256)]),
                            self.randbytes((width + 7) // 8 * height))

    def barcode(self):
        kind = self.randrange(9 if self.jq else 30)
        form = (pack("<BH", JQ_TYPES[kind], self.randint(1, 999)) if self.jq
                else pack("BB", kind, self.randint(1, 255)))
        data = bytes(self.choices(b"0123456789", k=DIGIT_COUNTS.get(kind, 2 * self.randint(1, 9))))
        return (b"\x1A\x30\0" + self._point() + form
                + bytes([self.randint(1, 4), self.randrange(4)]) + data + b"\0")

    def qr(self):
        form = bytes([self.choice([0, 5, 20]), self.randrange(4) + (not self.jq)])
        return (b"\x1A\x31\0" + form + self._point()
                + bytes([self.randint(1, 8), self.randrange(4)]) + self._string())

    def pdf417(self):
        form = bytes([self.randint(7, 30), self.randrange(9), self.randint(1, 255)])
        return (b"\x1A\x31\x01" + form + self._point()
                + bytes([self.randint(1, 3), self.randrange(4)]) + self._string())

    def feed_to(self):
        return pack("<3sBH", b"\x1A\x0C\x01", self.randrange(4), self.choice([0, 1, 65535]))

    def settings(self):
        self.encoding = self.choice(list(WORDS))
        return pack("<2sB2sB5sH2sB", b"\x1B\x39", self.encoding, b"\x12\x23", self.randrange(16),
                    b"\x1F\x28\x73\x02\0", self.randint(1, 150),
                    b"\x1D\x48", self.randrange(4) + self.choice([0, 48]))

    def other(self):
        return bytes.fromhex(self.choice((self.plain + " 1A0C00 100401 1A4F00").split()))

    def label(self):
        self.encoding = 0
        kinds = ("text line bitmap barcode qr pdf417 other " + self.kinds).split() * 2
        self.shuffle(kinds)
        page = pack("<3s4HB", b"\x1A\x5B\x01", 0, self.randrange(99), 384, 320,
                    self.choice(self.turns))
        return (b"\x1B\x40" + page + b"".join(getattr(self, kind)() for kind in kinds)
                + b"\x1A\x4F\x01" + bytes([self.randint(1, 255)]))


@pytest.mark.parametrize("model", DIALECTS)
def test_random_streams_of_every_command_come_back_the_same(model):
    maker = Maker(model)
    stream = b"".join(maker.label() for _ in range(150))
    text = dump(stream, model)
    assert not {line.split()[0] for line in text.splitlines()} & {"bytes", "unchecked"}
    assert build(text, model) == stream
    assert build(dump(stream), model) == build(dump(stream), None) == stream


@pytest.mark.parametrize("model", DIALECTS)
def test_damaged_streams_come_back_the_same(model):
    maker = Maker(model)
    stream = bytearray(b"".join(maker.label() for _ in range(150)))
    for _ in range(len(stream) // 50):
        # The top bytes of a bitmap's size stay: one bitmap would swallow the rest of the stream.
        at = maker.randrange(12, len(stream))
        if b"\x1A\x21" not in stream[at - 12:at]:
            stream[at] = maker.randrange(256)
    text = dump(bytes(stream), model)
    assert text.count("\nbytes") > 50 and text.count("\nunchecked") > 50
    assert build(text, model) == build(dump(bytes(stream)), None) == stream


@pytest.mark.parametrize("command", [
    "1A5D00", "1A3000 0000 0000 02 40 02 00" + b"6901234567892\0".hex()], ids=["end", "EAN-13"])
def test_what_build_mends_in_label_text_stays_in_a_dump(command):
    stream = PAGE + bytes.fromhex(command) + PRINT
    assert build(dump(stream, "jpl-2in")) == build(dump(stream), None) == stream


def test_unknown_bytes_are_shown_with_their_offset():
    assert dump(PAGE + b"\x1B\x7E\0" + PRINT + b"\n\x1A\x4F", "jpl-2in").splitlines() == [
        "page width=384 height=320",
        "bytes 1B 7E 00  # offset 12 (0xC): unknown",
        "print",
        "bytes 0A  # offset 18 (0x12): padding",
        "bytes 1A 4F  # offset 19 (0x13): a command that is cut short"]


def test_a_dump_cannot_steer_the_terminal_or_gain_a_line():
    hostile = '\x1B[2J"\ncut\r\u202E\x9B'.encode()
    text = dump(b"\x1B\x39\x01" + PAGE + b"\x1A\x54\0\0\0\0\0" + hostile + b"\0", "jpl-2in")
    assert text.splitlines()[2:] == [
        r'text x=0 y=0 "\x1B[2J\"\x0Acut\x0D\xE2\x80\xAE\xC2\x9B"']


def test_a_stream_from_a_jq_program_is_recognised_without_a_model():
    stream = PAGE + bytes.fromhex("1A2101 0000 0000 0800 0100 0000 01 1A5D00 1A4F00 1A0C01000000")
    assert dump(stream).splitlines()[:4] == [
        "# Read as jq-jlp351; --model chooses another.", "page width=384 height=320",
        "bitmap x=0 y=0 width=8 height=1", "    80"]


def test_a_stream_longer_than_one_read_is_dumped_whole():
    stream = (PAGE + bytes.fromhex("1A2101 0000 0000 8001 4001 0000")
              + random.Random(1).randbytes(48 * 320) + PRINT) * 20
    assert build(dump(stream)) == stream

"""Other programs' streams, which mix commands of ESC/POS into their JPL."""
import pytest

from jobs import INIT, deliver, page, printed
from simulator import Printer, simulate
from streams import build, dump

# Some parameters look like the start of a JPL command.
COMMANDS = ["1B6101", "1B641A", "1B4C", "1B4501", "1B211B", "1D2111", "1D4C1A5B", "1D564210",
            "1D5601", "1B70001AFA", "1C2E"]


def mixed(*commands):
    others = bytes.fromhex("".join(commands))
    return INIT + b"".join(others + page(number) for number in (1, 2, 3)) + others


@pytest.mark.parametrize("command", COMMANDS)
def test_each_is_one_line_of_a_dump_and_a_note_of_the_virtual_printer(command):
    stream = mixed(command)
    lines = [line for line in dump(stream).splitlines() if line.startswith("bytes")]
    assert len(lines) == 4 and all("ESC/POS" in line for line in lines)
    assert bytes.fromhex(lines[0][5:].split("#")[0]) == bytes.fromhex(command)
    assert build(dump(stream)) == stream
    drawing = simulate(stream)
    assert (len(drawing.labels), drawing.complaints) == (3, [])
    assert sum("ESC/POS" in note for note in drawing.notes) == 4


def test_the_backend_follows_the_job_through_them_and_sends_them_on():
    others = bytes.fromhex("".join(COMMANDS))
    with Printer(paper=1, late_sensor=True, recover_after=300) as printer:
        assert deliver(printer.uri, mixed(*COMMANDS)).warnings == []
        assert printed(printer) == [1, 2, 3]
        assert printer.received.count(others) >= 4

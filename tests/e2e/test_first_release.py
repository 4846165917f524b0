"""What release 1.0.0 (commit 0c082a2) offered and stored keeps working.

Its own programs made the files in the data folder. Never bring them up to date.
"""
import re
import shutil
import subprocess

import pytest

from private_cups import PrivateCups
from programs import JPLCTL, JPLSIM, PLAIN_STAGE, STAGE, TOP, ppd
from setting_up import assert_marked, defaults, jplctl, marked_pdf, queues
from simulator import Printer
from streams import dump, try_build

RELEASE = TOP / "tests/data/release-1.0.0"
HEADER = (RELEASE / "header.txt").read_text()
STORED = {"PageSize": "Custom.41x31mm", "MediaType": "Mark", "jplDensity": "11", "jplCrop": "None",
          "jplOffsetY": "Custom.0.5", "jplEncoding": "Whole", "jplCutter": "True",
          "jplCut": "Label"}


def table(name):
    return [[cell.split() for cell in row.split("|")]
            for row in (RELEASE / name).read_text().splitlines()]


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def restore_queue(cups, address):
    """As an upgrade finds it. Returns its URI."""
    stored = (RELEASE / "printers.conf").read_text().replace("127.0.0.1:9/", address + "/")
    cups.stop()
    (cups.root / "etc/printers.conf").write_text(stored)
    shutil.copy(RELEASE / "shelf.ppd", cups.root / "etc/ppd")
    cups.start()
    return re.search(r"DeviceURI (.*)", stored)[1]


@pytest.mark.parametrize("change", [
    ["true"], [JPLCTL, "setup", "--name", "shelf"],
    ["lpadmin", "-p", "shelf", "-m", "jpl/jpl-2in.ppd"]],
    ids=["its old PPD", "after setup", "the new PPD, as the package gives it"])
def test_a_stored_queue_prints_with_all_its_settings(tmp_path, change):
    with PrivateCups(STAGE) as cups, Printer() as printer:
        uri = restore_queue(cups, printer.address)
        cups.run(*change)
        assert queues(cups) == {"shelf": uri}
        assert defaults(cups, "shelf").items() >= STORED.items()
        job = cups.submit("shelf", marked_pdf(tmp_path, 41, 31), "-n", "2")
        cups.wait(job)
        assert cups.job_messages(job) == [] and printer.complaints == []
        assert printer.events == ["label", "cut full"] * 2
        assert "density 11" in dump(printer.received, "jpl-2in")
        label = printer.labels[1]
        assert not label[:43].any(), "the offset"
        assert_marked(label[[*range(4, len(label)), 0, 1, 2, 3]], 41, 31)
        assert "Ready." in jplctl(cups, "status", "shelf")


def test_stored_label_text_builds_the_same_bytes():
    done = try_build((RELEASE / "label.txt").read_bytes())
    assert (done.stdout, done.stderr) == ((RELEASE / "label.jpl").read_bytes(), "")


def test_every_ppd_keeps_its_options_and_choices():
    for (option,), models, choices in table("choices.txt"):
        for model in models:
            text = ppd(model).read_text()
            offered = set(re.findall(rf"(?m)^\*{option} ([^/:]+)", text))
            offered |= {"Custom"} if f"*Custom{option} True" in text else set()
            assert set(choices) <= offered, (model, option)


def test_every_command_keeps_its_flags():
    for (program, *command), flags in table("flags.txt"):
        said = output({"jplctl": JPLCTL, "jplsim": JPLSIM}[program], *command, "--help")
        assert set(flags) <= set(re.findall(r"--[a-z-]+", said)), command


def test_the_library_keeps_its_name_and_symbols():
    library = next(PLAIN_STAGE.rglob("libjpl.so.0"))
    assert "libjpl.so.0" in output("objdump", "-p", library).split()
    assert set((RELEASE / "symbols.txt").read_text().split()) <= set(
        output("nm", "-D", "--defined-only", library).split())


def numbers_in_the_header():
    """Expressions for all that a compiled program has taken from it. A count may grow."""
    yield from sorted(set(re.findall(r"\bJPL_(?!H\b|OP_BIT|\w+_COUNT)\w+", HEADER)))
    for members, name in re.findall(r"typedef struct {(.*?)} (\w+);", HEADER, re.DOTALL):
        yield f"sizeof({name})"
        for member in re.findall(r"(\w+)(?:\[\d+\])?[,;]", members):
            yield from (f"offsetof({name}, {member})", f"sizeof((({name} *)0)->{member})")


def test_the_header_keeps_its_values_layouts_and_prototypes(tmp_path):
    prototypes = re.findall(r"(?m)^\w.*\);$", HEADER)
    lines = "".join(f'printf("{each} %zu\\n", (size_t){each});' for each in numbers_in_the_header())

    def compiled_with(header):
        output("cc", "-include", header, "-o", tmp_path / "probe", "-xc", "-",
               input=f"#include <stdio.h>\n{''.join(prototypes)} int main(void) {{ {lines} }}")
        return output(tmp_path / "probe").splitlines()

    released = compiled_with(RELEASE / "header.txt")
    assert len(prototypes) == 17 and len(released) > 200
    assert compiled_with(PLAIN_STAGE / "usr/include/jpl.h") == released

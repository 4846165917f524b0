"""The installed libjpl, as another program meets it."""
import os
import re
import subprocess

import pytest

from programs import MODELS, PLAIN_STAGE
from simulator import draw
from streams import dump, zxing

LIBRARY = next(PLAIN_STAGE.rglob("libjpl.so"))


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    program = tmp_path_factory.mktemp("example") / "price-label"
    flags = output("pkg-config", "--cflags", "--libs", "libjpl",
                   env=dict(os.environ, PKG_CONFIG_SYSROOT_DIR=str(PLAIN_STAGE),
                            PKG_CONFIG_LIBDIR=str(LIBRARY.parent / "pkgconfig"))).split()
    assert f"-I{PLAIN_STAGE}/usr/include" in flags
    output("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-o", program,
           next(PLAIN_STAGE.rglob("price-label.c")), *flags)
    return lambda *arguments: subprocess.run([program, *arguments], capture_output=True,
                                             env={"LD_LIBRARY_PATH": str(LIBRARY.parent)})


def test_the_example_builds_through_pkg_config_and_its_label_scans(example):
    for model in MODELS:
        label, = draw(example(model, "Green tea", "690123456789").stdout, model)
        assert label.shape == ((360, 480) if model.endswith("-300") else (240, 320))
        assert zxing(label) == [("EAN-13", "6901234567892")]

    refused = example("jpl-2in", "Green tea", "69012")
    assert (refused.returncode, refused.stdout) == (1, b"")
    assert b"ean13 data is 12 digits" in refused.stderr


@pytest.mark.parametrize("model, name", [("jpl-2in", "Käse"), ("jpl-2in", "绿茶"),
                                         ("my-lp567", "Thé 绿茶"), ("jq-jlp351", "绿茶")])
def test_the_example_sends_the_name_in_an_encoding_that_the_printer_is_in(example, model, name):
    stream = example(model, name, "690123456789").stdout
    assert f'bold "{name}"' in dump(stream, model) and len(draw(stream, model)) == 1


def test_the_example_refuses_a_letter_that_the_model_lacks(example):
    refused = example("my-lp567", "Käse", "690123456789")
    assert (refused.returncode, refused.stdout) == (1, b"") and b"only GBK" in refused.stderr


def test_the_library_exports_what_its_one_header_declares_and_needs_only_libc():
    header, = (PLAIN_STAGE / "usr/include").iterdir()
    declared = re.findall(r"^\w.*\b(jpl_\w+)\(", header.read_text(), re.MULTILINE)
    exported = re.findall(r" [A-Z] (\w+)", output("nm", "-D", "--defined-only", LIBRARY))
    assert sorted(exported) == sorted(declared)
    assert re.findall(r"NEEDED +(\S+)", output("objdump", "-p", LIBRARY)) == ["libc.so.6"]

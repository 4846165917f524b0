"""A shared queue as driverless clients see it, over IPP on loopback."""
import re
import socket
import subprocess

import pytest

from private_cups import PrivateCups, wait_until
from programs import RASTERS_HOLD_THEIR_COPIES, STAGE, assert_no_sanitizer_report
from setting_up import assert_marked, defaults, jplctl, marked_pdf, set_up
from simulator import Printer

PRINT_JOB = """{
    OPERATION Print-Job
    GROUP operation-attributes-tag
    ATTR charset attributes-charset utf-8
    ATTR language attributes-natural-language en
    ATTR uri printer-uri $uri
    ATTR mimeMediaType document-format $format
    GROUP job-attributes-tag
    ATTR integer copies 2
    ATTR collection media-col { MEMBER collection media-size {
        MEMBER integer x-dimension 5600 MEMBER integer y-dimension 4000 } }
    FILE $filename
    STATUS successful-ok
}"""


@pytest.fixture(scope="module")
def server():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    with PrivateCups(STAGE, f"Listen {address}\n") as cups:
        cups.base = f"ipp://{address}/printers/"
        yield cups
        assert_no_sanitizer_report(cups.log())


@pytest.fixture
def printer(server):
    """Behind the shared queue "labels", with 50 x 30 mm loaded."""
    with Printer("jpl-3in") as listening:
        set_up(server, listening.uri, "--name", "labels", "--share", model="jpl-3in", size="50x30")
        yield listening
        assert listening.complaints == []


def attributes(server, queue="labels"):
    listing = subprocess.run(["ipptool", "-tv", server.base + queue, "get-printer-attributes.test"],
                             capture_output=True, text=True).stdout
    return dict(re.findall(r"(?m)^\s+([a-z-]+) \(.*?\) = (.*)", listing))


def test_clients_are_offered_the_stock_sizes_with_the_loaded_one_ready(server, printer):
    offered = attributes(server)
    assert offered["printer-is-shared"] == "true"
    assert {"image/pwg-raster", "image/urf", "application/pdf"} <= set(
        offered["document-format-supported"].split(","))
    for width, height in ((40, 30), (50, 30), (76, 130)):
        assert f"x-dimension={width}00 y-dimension={height}00" in offered["media-size-supported"]
    assert not re.search("a4|letter", offered["media-supported"])
    assert offered["media-ready"] == offered["media-default"]
    assert "x-dimension=5000 y-dimension=3000" in offered["media-col-ready"]


def test_sharing_twice_changes_cupsd_conf_once_and_keeps_office_paper_ready(server, printer):
    config = server.root / "etc/cupsd.conf"
    before = config.read_text()
    assert "cupsctl --share-printers" in jplctl(server, "setup", "--name", "labels", "--share")
    assert config.read_text() == before
    ready, = re.findall(r"ReadyPaperSizes (.*)", before)
    assert {"A4", "Letter"} < set(ready.split(","))


def test_a_queue_is_shared_only_on_request_and_then_stays_so(server, printer):
    set_up(server, printer.uri, "--name", "private")
    assert attributes(server, "private")["printer-is-shared"] == "false"
    jplctl(server, "setup", "--name", "labels")
    assert attributes(server)["printer-is-shared"] == "true"


@pytest.mark.parametrize("kind, device", [("application/pdf", None), ("image/urf", "appleraster"),
                                          ("image/pwg-raster", "pwgraster")])
def test_each_driverless_format_prints_at_the_size_and_count_asked_for(server, printer, tmp_path,
                                                                       kind, device):
    document = marked_pdf(tmp_path, 56, 40)
    if device:
        dpi = attributes(server)["pwg-raster-document-resolution-supported"].removesuffix("dpi")
        subprocess.run(["gs", "-q", f"-sDEVICE={device}", f"-r{dpi}", "-dcupsColorSpace=18",
                        "-dcupsBitsPerColor=8", "-o", tmp_path / "raster", document],
                       check=True, capture_output=True)
        document = tmp_path / "raster"
    (tmp_path / "job.test").write_text(PRINT_JOB)
    server.run("ipptool", "-d", f"format={kind}", "-f", document, server.base + "labels",
               tmp_path / "job.test")
    wait_until(lambda: not server.run("lpstat", "-o"), "the job")
    assert len(printer.labels) == (1 if device and RASTERS_HOLD_THEIR_COPIES else 2)
    assert_marked(printer.labels[-1], 56, 40)


def test_a_driverless_queue_prints_through_it(server, printer, tmp_path):
    server.run("lpadmin", "-p", "client", "-E", "-v", server.base + "labels", "-m", "everywhere")
    wait_until((server.root / "etc/ppd/client.ppd").exists, "the client's PPD")
    assert re.match("50x30|30x50", defaults(server, "client")["PageSize"])
    server.submit("client", marked_pdf(tmp_path, 50, 30))
    assert_marked(printer.wait_for_labels(1)[0], 50, 30)
    server.run("lpadmin", "-x", "client")

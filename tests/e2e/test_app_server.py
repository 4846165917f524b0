"""The printer application's settings, subcommands, guards and conformance."""
import re
import shutil
import subprocess
from pathlib import Path

import numpy
import pytest
from PIL import Image

import jobs
import rasters
from application import NETWORK_ADDRESS, App, lone, media_col
from printing import lp
from private_cups import PrivateCups, wait_until
from programs import MODELS, STAGE, TOP
from simulator import Printer

PRICE = TOP / "samples/price-40x30.pdf"
FORM = {"Content_Type": "application/x-www-form-urlencoded"}
DENSITY, SPEED = b"\x12\x23", b"\x1f\x28\x73\x02\x00"

# docs/printer-app.md traces each to PAPPL.
UNMET = {'orientation-requested-default WITH-VALUE "3,4,5,6"', "overrides-supported",
         "job-state-reasons"}


@lone
def test_every_model_is_offered_and_prints_its_test_page():
    with App() as app:
        assert sorted(line.split()[0] for line in app.run("drivers").splitlines()) == MODELS
        for model in MODELS:
            with Printer(model) as printer:
                app.add(model, model, printer.uri)
                form = f"session={app.token(model)}&action=print-test-page"
                assert app.http(f"/{model}/", form, **FORM).status == 200
                assert app.wait(model, 1)["end"] == "completed"
                assert [label.any() for label in printer.labels] == [True]
                assert printer.complaints == []


@lone
def test_discovery_identify_and_a_wrong_uri():
    with Printer() as printer, App() as app:
        assert "jpl://192.0.2.10" in app.run("devices").split()
        with pytest.raises(RuntimeError, match="The device URI is wrong"):
            app.add("wrong", "jpl-2in", "jpl://host?colour=red")
        app.add("shop", "jpl-2in", printer.uri)
        assert app.ipp("shop", "Identify-Printer")["status"] == "successful-ok"
        printer.wait_for_line("feed")
        with jobs.switched_off() as uri:
            app.add("away", "jpl-2in", uri)
            app.wait_for_reason("away", "offline")


@lone
def test_the_default_printer_is_chosen_and_one_is_deleted_during_its_job():
    with Printer(paper=0) as printer, App() as app:
        for name in ("first", "second"):
            app.add(name, "jpl-2in", printer.uri)
        app.run("default", "-d", "second")
        assert app.http("/").getheader("Location").endswith("/second/")
        for _ in range(2):
            app.submit("second", PRICE)
        app.wait_for_reason("second", "media-empty")
        app.run("delete", "-d", "second")
        wait_until(lambda: app.run("printers") == "first\n", "the printer to go")
        printer.tell("refill")
        assert app.print("first", PRICE)["end"] == "completed" and len(printer.labels) == 1


@lone
def test_a_printer_is_added_from_the_page_by_its_address():
    with Printer() as printer, App() as app:
        assert app.http("/").getheader("Location").endswith("/addprinter")
        form = app.http("/addprinter").text
        assert 'value="jpl://192.0.2.10' in form
        token = re.search(r'name="session" value="(\w+)"', form)[1]
        app.http("/addprinter", f"session={token}&printer_name=shop&driver_name=jpl-2in"
                 f"&device_uri=socket&hostname={printer.address}", **FORM)
        assert app.print("shop", PRICE)["end"] == "completed" and len(printer.labels) == 1


@lone
def test_settings_in_ipps_words_and_ours_act_as_the_ppds_do_and_outlive_a_restart():
    with PrivateCups(STAGE) as cups, Printer() as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        app.print("shop", PRICE)
        assert DENSITY not in printer.received[:100] and SPEED not in printer.received[:100]

        loaded = media_col(44, 35, "keyword media-tracking mark", "integer media-left-offset 150",
                           "integer media-top-offset -100").replace("media-col", "media-col-ready")
        answer = app.ipp("shop", "Set-Printer-Attributes", "GROUP printer", f"ATTR {loaded}")
        assert answer["status"] == "successful-ok"
        app.run("modify", "-d", "shop", "-o", "printer-darkness-configured=80 print-speed=50mm "
                "label-mode-configured=cutter jplRotate180=True jplCutType=Partial jplTearOffset=2")
        app.stop()
        app.start()
        start, before = len(printer.received), len(printer.events)
        app.print("shop", PRICE, "keyword jplAlign Right", "integer copies 2")
        expected = lp(cups, PRICE, "media=Custom.44x35mm MediaType=Mark jplOffsetX=1.5",
                      "jplCutter=True jplCut=Label jplCutType=Partial jplRotate180=True",
                      "jplOffsetY=-1 jplTearOffset=2 jplAlign=Right", copies=2)
        assert numpy.array_equal(printer.labels[1:], expected.labels)
        assert printer.events[before:] == expected.events and "cut partial" in expected.events
        assert DENSITY + b"\x0c" in printer.received[start:]
        assert SPEED + b"\x32\x00" in printer.received[start:]


@lone
def test_a_jobs_words_cannot_become_options_or_settings(tmp_path):
    (tmp_path / "job").write_bytes(jobs.job([1]))
    with Printer() as printer, App() as app:
        for name in ("first", "second"):
            app.add(name, "jpl-2in", printer.uri)
        job = app.print("first", PRICE, 'keyword jplAlign "Left copies=3"')
        assert 'jplAlign cannot be "Left copies=3"' in job["job-state-message"]
        for name in ("two\nlines", "long" * 1000):
            app.run("submit", "-d", "first", "-t", name, tmp_path / "job")
        app.wait("first", 3)
        app.stop()
        app.start()
        assert len(printer.labels) == 3 and app.job("first", 2)["job-name"] == "two lines"
        assert app.run("printers").split() == ["first", "second"]
        assert "directive" not in app.log()


@lone
def test_it_listens_on_loopback_and_has_no_name_to_announce_until_told_to_share():
    with App() as app:
        app.add("shop", "jpl-2in", "jpl://127.0.0.1")
        for options, is_shared in [([], False), (["share=yes"], True), (["share=no"], False)]:
            app.stop()
            app.options += options
            app.start()
            listening = subprocess.check_output(["ss", "-Hltn"], text=True)
            addresses = {line.split()[3].rpartition(":")[0] for line in listening.splitlines()}
            assert (addresses <= {"127.0.0.1", "[::1]"}) != is_shared
            assert bool(app.printer("shop").get("printer-dns-sd-name")) == is_shared


@lone
def test_from_the_network_one_may_print_but_not_administer():
    away = {"host": NETWORK_ADDRESS}
    with Printer() as printer, App("share=yes") as app:
        app.add("shop", "jpl-2in", printer.uri)
        token = app.token("shop", **away)
        sent = app.http("/shop/print", f"session={token}\n".encode() + PRICE.read_bytes(), **away)
        assert sent.text.startswith("job\t1\n") and len(printer.wait_for_labels(1)) == 1
        assert app.ipp("shop", "Print-Job", f"FILE {PRICE}", **away)["status"] == "successful-ok"

        assert app.ipp("shop", "Pause-Printer", **away)["status"] != "successful-ok"
        pause = f"session={token}&action=pause-printer"
        assert app.http("/shop/", pause, **FORM, **away).status == 400
        assert app.http("/shop/state", **away).getheader("Set-Cookie") is None
        for page in ("/addprinter", "/config", "/shop/media", "/shop/printing", "/shop/delete"):
            for body in (None, f"session={token}&password=guess"):
                assert 'type="password"' in app.http(page, body, **FORM, **away).text
        cookie = app.http("/shop/state").getheader("Set-Cookie").partition(";")[0]
        assert "ready0-size" in app.http("/shop/media", Cookie=cookie).text


@lone
def test_the_pages_requests_need_the_token_and_keep_to_the_limits():
    with Printer() as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        fields = f"session={app.token('shop')}"
        for path in ("/shop/print", "/shop/preview"):
            assert app.http(path).status == 403
            assert app.http(path, b"session=old\nTea").status == 403
            large = app.http(path, f"{fields}\n", Content_Length=str(65 << 20))
            assert (large.status, "limit of 64 MiB" in large.text) == (413, True)
            assert "The file is empty" in app.http(path, f"{fields}\n").text
        assert app.http("/shop/", "action=print-test-page", **FORM).status == 403
        assert "1 to 999" in app.http("/shop/print", f"{fields} copies=1000\nTea").text
        assert app.run("jobs") == ""


def lay_out_conformance_tests(folder):
    """Debian ships none of the documents that they name, so our own stand in."""
    picture = Image.linear_gradient("L")
    raster = rasters.pwg_raster(numpy.array(picture), dpi=600, space="sGray")
    for name in ("1.1", "2.0", "everywhere"):
        test = shutil.copy(f"/usr/share/cups/ipptool/ipp-{name}.test", folder)
        for document in re.findall(r"(?m)^\s*FILE ([^$\s]+)", Path(test).read_text()):
            path = folder / document
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.suffix == ".jpg":
                picture.save(path)
            else:
                path.write_bytes(raster if path.suffix == ".pwg" else PRICE.read_bytes())


@lone
def test_ipp_everywhere(tmp_path):
    lay_out_conformance_tests(tmp_path)
    with Printer("jpl-4in") as printer, App() as app:
        app.add("shop", "jpl-4in", printer.uri)
        wait_until(lambda: app.printer("shop")["printer-up-time"], "the first second")
        done = subprocess.run(["ipptool", "-tI", "-f", PRICE, app.uri("shop"),
                               tmp_path / "ipp-everywhere.test"],
                              capture_output=True, text=True, timeout=600)
        print(re.sub(r".*\[SKIP\]\n", "", done.stdout))
        wait_until(lambda: "job-id" not in app.ipp("shop", "Get-Jobs"), "the last job")
        assert done.stderr == "" and printer.complaints == []
    assert set(re.findall(r"EXPECTED: (.*)", done.stdout)) <= UNMET
    assert done.stdout.count("[FAIL]") <= 4 and done.stdout.count("[PASS]") > 40

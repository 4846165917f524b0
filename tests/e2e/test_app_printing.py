"""Jobs through the printer application, by IPP."""
import io
import os
import signal
import subprocess

import numpy
from PIL import Image

import jobs
import rasters
from application import App, lone, media_col
from printing import lp, scan
from private_cups import SYSTEM_SERVERBIN, PrivateCups, wait_until
from programs import STAGE, TOP
from queues import write_pdf
from simulator import Printer
from usb_bus import URI, Bus

PARCEL, SHEET = TOP / "samples/parcel-72x130.pdf", TOP / "examples/sheet-a4.pdf"
PRICE = TOP / "samples/price-40x30.pdf"
# The share of dots that may differ: pdftopdf 2 sends a page up to 0.01 mm smaller than it was.
CLIENT_ROUNDING = 0.001 if (SYSTEM_SERVERBIN / "filter/universal").exists() else 0


def saved(path, content):
    path.write_bytes(content)
    return path


def same(labels, others):
    return len(labels) == len(others) > 0 and all(map(numpy.array_equal, labels, others))


def drawn(pdf, dpi):
    picture = subprocess.check_output(["pdftoppm", "-r", str(dpi), "-gray", pdf])
    return Image.open(io.BytesIO(picture))


def workers(app):
    found = subprocess.run(["pgrep", "-P", str(app.process.pid), "-f", "^jpl-printer-app-worker"],
                           capture_output=True)
    return [int(pid) for pid in found.stdout.split()]


@lone
def test_ipptool_and_a_driverless_queue_give_the_dots_of_the_ppd_queue():
    with PrivateCups(STAGE) as cups, Printer("jpl-4in") as printer, App() as app:
        app.add("shop", "jpl-4in", printer.uri)
        cups.run("lpadmin", "-p", "driverless", "-E", "-v", app.uri("shop"), "-m", "everywhere")
        wait_until((cups.root / "etc/ppd/driverless.ppd").exists, "cupsd to ask the printer")
        by_name = "keyword media om_label_40x30mm"
        for document, size, asked in [(PARCEL, "Custom.72x130mm", [media_col(72, 130)]),
                                      (PRICE, "Custom.40x30mm", [by_name])]:
            expected = lp(cups, document, f"PageSize={size}", model="jpl-4in").labels
            before = len(printer.labels)
            assert app.print("shop", document, *asked)["end"] == "completed"
            cups.wait(cups.submit("driverless", document, "-o", f"PageSize={size}"))
            direct, queued = printer.wait_for_labels(before + 2)[before:]
            assert same([direct], expected)
            assert queued.shape == direct.shape and (queued != direct).mean() <= CLIENT_ROUNDING
        assert app.print("shop", SHEET)["end"] == "completed"
        assert same(printer.labels[4:], lp(cups, SHEET, model="jpl-4in").labels)
        # For this spelling, cupsd cuts the size down to whole points.
        cups.wait(cups.submit("driverless", PARCEL, "-o", "media=Custom.72x130mm"))
        assert printer.wait_for_labels(6)[5].shape == (130 * 8, 72 * 8)
        assert printer.complaints == []


@lone
def test_five_labels_with_the_paper_out_after_two(tmp_path):
    with Printer(paper=2) as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        number = app.submit("shop", write_pdf(tmp_path / "five.pdf", range(1, 6)))
        app.wait_for_reason("shop", "media-empty")
        assert jobs.printed(printer) == [1, 2]
        wait_until(lambda: "out of paper" in app.job("shop", number)["job-state-message"], "word")
        assert "condition\tmedia-empty" in app.http("/shop/state").text
        printer.tell("refill")
        job = app.wait("shop", number)
        assert jobs.printed(printer) == [1, 2, 3, 4, 5]
        assert (job["end"], job["job-impressions-completed"]) == ("completed", 5)
        assert app.printer("shop")["printer-state-reasons"] == "none"

        printer.tell("cover-open")  # and no job
        app.wait_for_reason("shop", "cover-open")


@lone
def test_a_doubtful_label_is_named_and_not_printed_again(tmp_path):
    three = saved(tmp_path / "three", jobs.job([1, 2, 3]))
    with Printer() as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        app.print("shop", three)
        second_print_ends = len(jobs.PRINT.join(printer.received.split(jobs.PRINT)[:2])) + 3
        printer.tell(f"drop-at {second_print_ends}")
        job = app.print("shop", three)
        assert jobs.printed(printer) == [1, 2, 3] * 2
        assert jobs.named_in([job["job-state-message"]]) == {2}
        assert "job-completed-with-warnings" in job["job-state-reasons"]
        assert "may not have printed" in app.http("/shop/state").text


@lone
def test_two_printers_work_at_once_and_a_cancel_leaves_the_other_alone(tmp_path):
    five = write_pdf(tmp_path / "five.pdf", range(1, 6))
    with Printer(paper=1) as left, Printer(pty=True, paper=2) as right, App() as app:
        app.add("left", "jpl-2in", left.uri)
        app.add("right", "jpl-2in", right.uri)
        numbers = {name: app.submit(name, five) for name in ("left", "right")}
        for name in numbers:
            app.wait_for_reason(name, "media-empty")
        app.run("cancel", "-d", "left", "-j", str(numbers["left"]))
        assert app.wait("left", numbers["left"])["end"] == "canceled"
        for printer in (left, right):
            printer.tell("refill")
        assert app.wait("right", numbers["right"])["end"] == "completed"
        app.print("left", write_pdf(tmp_path / "next.pdf", [9]))
        assert (jobs.printed(left), jobs.printed(right)) == ([1, 9], [1, 2, 3, 4, 5])


@lone
def test_jobs_keep_their_order_and_none_prints_again_after_a_stop_or_a_crash(tmp_path):
    def submit(*numbers):
        return app.submit("shop", saved(tmp_path / "job", jobs.job(numbers)))

    with Printer(paper=1) as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        stopped, crashed = submit(1, 2), submit(3, 4)
        cancelled, _, last = map(submit, (5, 6, 7))
        app.wait_for_reason("shop", "media-empty")
        app.stop()
        assert "The server was stopped during the job" in app.log()
        printer.tell("paper 1")
        app.start()
        printer.wait_for_labels(2)
        app.wait_for_reason("shop", "media-empty")
        app.process.kill()
        app.stop()
        app.start()
        app.run("cancel", "-d", "shop", "-j", str(cancelled))
        app.wait("shop", cancelled)
        printer.tell("refill")
        app.wait("shop", last)
        assert jobs.printed(printer) == [1, 3, 6, 7]
        assert [app.wait("shop", each)["end"] for each in (stopped, crashed)] == ["aborted"] * 2


@lone
def test_a_usb_printer_is_found_and_prints(tmp_path):
    with Printer() as printer, Bus() as bus, App() as app:
        bus.plug(printer, serial="A1")
        app.stop()
        app.env.update(setting.split("=", 1) for setting in bus.wrapper[1:])
        app.start()
        assert f"{URI}?serial=A1" in app.run("devices").split()
        app.add("shop", "jpl-2in", f"{URI}?serial=A1")
        assert app.print("shop", write_pdf(tmp_path / "two.pdf", [1, 2]))["end"] == "completed"
        assert jobs.printed(printer) == [1, 2]


@lone
def test_each_format_prints_and_its_barcode_scans(tmp_path):
    grey = drawn(PRICE, 600)
    for ending in ("png", "jpg"):
        grey.save(tmp_path / f"price.{ending}", dpi=(600, 600), quality=95)
    ink = 255 - numpy.array(grey)
    files = {
        "application/pdf": PRICE, "image/png": tmp_path / "price.png",
        "image/jpeg": tmp_path / "price.jpg",
        "image/pwg-raster": saved(tmp_path / "pwg",
                                  rasters.pwg_raster(ink, dpi=600, space="sGray")),
        "image/urf": saved(tmp_path / "urf", rasters.apple_raster(ink, dpi=600))}
    with Printer() as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        for kind, path in files.items():
            for stated in (kind, "application/octet-stream"):
                job = app.print("shop", path, kind=stated)
                assert (job["end"], job["job-impressions-completed"]) == ("completed", 1), job
        read = {scan(label, "zbar") for label in printer.labels}
        assert len(printer.labels) == 10 and len(read) == 1 and "EAN-13" in read.pop()

        app.print("shop", files["image/urf"], "integer copies 2", kind="image/urf")
        app.print("shop", saved(tmp_path / "text", "绿茶 Tea\n".encode()), kind="text/plain")
        app.print("shop", saved(tmp_path / "jpl", jobs.job([7, 8])), "integer copies 2")
        assert printer.labels[12].any() and jobs.printed(printer)[13:] == [7, 8, 7, 8]
        assert printer.complaints == []


@lone
def test_a_bad_file_fails_its_own_job_with_the_cause(tmp_path):
    grey = rasters.pwg_raster(rasters.noise(300, 200).astype("u1") * 255, dpi=600, space="sGray")
    causes = {
        b"%PDF-1.4\nrubbish": "PDF",
        b"\x89PNG\r\n\x1a\n" + bytes(40): "PNG",
        b"RIFF\0\0\0\0WEBPVP8 " + bytes(40): "WebP",
        bytes(range(200, 256)) + bytes(range(256)): "no format that the driver knows",
        grey[:len(grey) // 2]: "cut short",
        rasters.pwg_raster(rasters.noise(300, 200), dpi=600): "1 bit a pixel",
        b"a" * ((64 << 20) + 1): "larger than the limit of 64 MiB"}
    with Printer() as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        for content, cause in causes.items():
            job = app.print("shop", saved(tmp_path / "bad", content))
            assert job["end"] == "aborted" and cause in job["job-state-message"], (cause, job)
        assert printer.received == b""
        app.print("shop", write_pdf(tmp_path / "good.pdf", [3]))
        assert jobs.printed(printer) == [3]


@lone
def test_a_reader_that_crashes_or_hangs_fails_only_its_job(tmp_path):
    many = write_pdf(tmp_path / "many.pdf", range(1, 3000))
    with Printer(paper=0) as printer, App() as app:
        app.add("shop", "jpl-2in", printer.uri)
        for blow, seconds, cause in [(signal.SIGKILL, 60, "reader of the file stopped"),
                                     (signal.SIGSTOP, 2, "longer than the limit of 2 s")]:
            printer.tell("paper 0")
            number = app.submit("shop", many, f"text jplTimeLimit {seconds}")
            wait_until(lambda: workers(app), "a worker")
            os.kill(*workers(app), blow)
            printer.tell("refill")
            job = app.wait("shop", number)
            assert job["end"] == "aborted" and cause in job["job-state-message"], job
            assert workers(app) == []
        app.print("shop", write_pdf(tmp_path / "good.pdf", [4000]))
        assert jobs.printed(printer)[-1] == 4000

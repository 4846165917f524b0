"""The page to print from, in headless Chromium. JPL_SCREENSHOTS names a folder for pictures."""
import base64
import contextlib
import io
import os
import shutil
from pathlib import Path

import numpy
import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.select import Select

from application import App, lone
from private_cups import wait_until
from programs import TOP
from queues import write_pdf
from simulator import Printer, read_label

SHEET, PARCEL = TOP / "examples/sheet-a4.pdf", TOP / "samples/parcel-72x130.pdf"
CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
MARKUP = """<img src=x onerror="document.title='run'"> & 'a\\b' 茶.pdf"""
PHONE, DESKTOP = (375, 740), (1100, 720)

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="this release has no package of Chromium")


class Page:
    def __init__(self, driver):
        self.driver = driver

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def values(self, selector, name):
        return self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e[arguments[1]])",
            selector, name)

    def wait_for(self, selector, text):
        wait_until(lambda: text in " ".join(self.values(selector, "innerText")), repr(text))

    def choose(self, path):
        self.find("#file").send_keys(str(path))

    def drop(self, path):
        self.driver.execute_script("""
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(arguments[0])], arguments[1]));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            """, list(path.read_bytes()), path.name)

    @property
    def labels(self):
        return [read_label(io.BytesIO(base64.b64decode(source.partition(",")[2])))
                for source in self.values("#labels img", "src")]

    def look(self, name):
        """Nothing may run off the side of the screen."""
        width = self.driver.execute_script("return screen.width")
        assert self.values("html", "scrollWidth")[0] <= width + 1
        if "JPL_SCREENSHOTS" in os.environ:
            height = self.values("html", "scrollHeight")[0]
            shot = self.driver.execute_cdp_cmd("Page.captureScreenshot", {
                "captureBeyondViewport": True,
                "clip": {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}})
            Path(os.environ["JPL_SCREENSHOTS"], f"{name}.png").write_bytes(
                base64.b64decode(shot["data"]))


@contextlib.contextmanager
def browser(url, screen, language="en-US"):
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    # Its sandbox would need a user namespace within the test's, which reaches only our pages.
    for flag in ("headless", "hide-scrollbars", "no-sandbox", "disable-gpu", "no-first-run",
                 "disable-dev-shm-usage", "disable-background-networking", "no-proxy-server",
                 "disable-component-update", f"accept-lang={language}"):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    service = Service(shutil.which("chromedriver"))
    with webdriver.Chrome(service=service, options=options) as driver:
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": screen[0], "height": screen[1], "deviceScaleFactor": 1,
            "screenWidth": screen[0], "screenHeight": screen[1], "mobile": screen == PHONE})
        driver.get(url)
        yield Page(driver)
        assert driver.get_log("browser") == []  # which would have anything blocked from elsewhere


@lone
def test_preview_and_print_a_damaged_file_and_a_name_with_markup_on_a_desktop(tmp_path):
    (tmp_path / "damaged.pdf").write_bytes(b"%PDF-1.4\nrubbish")
    with Printer("jpl-4in") as printer, App() as app:
        app.add("Shipping", "jpl-4in", printer.uri)
        with browser(app.url, DESKTOP) as page:
            page.wait_for("#loaded", "100 × 150 mm")
            page.choose(SHEET)
            page.wait_for("figcaption", "cut out of the sheet")
            page.wait_for("figcaption", "should scan")
            page.find("#copies").clear()
            page.find("#copies").send_keys("2")
            page.find("#print").click()
            page.wait_for("#jobs", "Printed · 2 labels")
            assert numpy.array_equal(printer.labels, page.labels * 2)
            page.wait_for("#state", "Ready")
            page.look("desktop")

            page.choose(tmp_path / "damaged.pdf")
            page.wait_for("#messages", "The PDF is damaged")
            assert page.labels == [] and not page.find("#print").is_enabled()
            page.look("damaged")

            page.choose(shutil.copy(PARCEL, tmp_path / MARKUP))
            page.wait_for("figcaption", "Page 1")
            page.find("#print").click()
            page.wait_for("#jobs", MARKUP)
            assert page.values("#chosen", "innerText") == [MARKUP]
            assert page.values("img:not(#labels img)", "src") == []
            page.look("markup")

            page.driver.get(f"{app.url}/Shipping/jobs")  # PAPPL's own list
            page.wait_for("table", MARKUP)
            assert page.values("table img", "src") == [] and page.driver.title != "run"

            page.driver.get(f"{app.url}/Shipping/printing")
            Select(page.find("[name=jplCut]")).select_by_visible_text("After the job")
            page.find("[type=submit]").click()
            wait_until(lambda: app.printer("Shipping")["jplCut-default"] == "Job", "the setting")
            assert app.printer("Shipping")["printer-darkness-configured"] == 50
            page.look("settings")


@lone
def test_a_phone_in_chinese_drops_a_file_sees_the_paper_run_out_and_cancels(tmp_path):
    with Printer(paper=1) as printer, App("share=yes") as app:
        app.add("货架", "jpl-2in", printer.uri)
        app.add("Other", "jpl-2in", "jpl://127.0.0.1")
        with browser(app.url, PHONE, "zh-CN") as page:
            page.wait_for("#chosen", "选择文件")
            page.drop(PARCEL)
            page.wait_for("figcaption", "缩小至")
            page.wait_for("figcaption", "可能无法扫描")
            page.look("phone-too-small")
            page.drop(write_pdf(tmp_path / "three.pdf", [5, 77, 1234567]))
            page.wait_for("#messages", "3 张标签")
            page.find("#print").click()
            page.wait_for("#state", "打印机缺纸")
            page.wait_for("#jobs", "out of paper")
            page.look("phone-paper-out")
            page.driver.execute_script("document.querySelector('#jobs button').click()")
            page.wait_for("#jobs", "已取消")
            assert numpy.array_equal(printer.labels, page.labels[:1])

            page.find("#language").click()
            page.find("[data-page=media]").click()
            Select(page.find("[name=ready0-size]")).select_by_value("om_label_50x25mm")
            page.find("[type=submit]").click()
            wait_until(lambda: "\t50\t25" in app.http("/%E8%B4%A7%E6%9E%B6/state").text, "the size")
            page.wait_for(".banner", "已保存")
            page.look("phone-media")
            page.driver.get(app.url)
            page.wait_for("#loaded", "with labels of 50 × 25 mm")

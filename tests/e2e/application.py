"""The printer application for tests, which run whole inside a network namespace of their own."""
import functools
import http.client
import os
import plistlib
import subprocess
import sys
import tempfile

import pytest

from namespaces import network_with
from private_app import PrivateApp
from private_cups import wait_until
from programs import STAGE, TOP, assert_no_sanitizer_report

INSIDE = "JPL_IN_LONE_NETWORK"
NETWORK_ADDRESS = "192.0.2.1"  # of the namespace itself: a client of it is not on loopback
ENDED = {7: "canceled", 8: "aborted", 9: "completed"}


def in_lone_network(*command, printers=()):
    """As a user other than root, which the service is, and which cupsd needs to be there."""
    return subprocess.run(
        [*network_with(printers), "unshare", "--map-user=1", "--map-group=1", *command],
        env={**os.environ, INSIDE: "1"}, cwd=TOP, text=True, errors="replace",
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=900)


def lone(test):
    """Has a second pytest run the test in the namespace. One printer there answers discovery."""
    @functools.wraps(test)
    def either_side(*arguments, **fixtures):
        if INSIDE in os.environ:
            return test(*arguments, **fixtures)
        if not (STAGE / "usr/bin/jpl-printer-app").exists():
            pytest.skip("the application was not built, for want of PAPPL")
        name = os.environ["PYTEST_CURRENT_TEST"].rpartition(" ")[0]
        with tempfile.TemporaryDirectory() as folder:
            done = in_lone_network("env", f"HOME={folder}", sys.executable, "-m", "pytest", "-q",
                                   f"--basetemp={folder}/t", name, printers=["Label 80"])
        if done.returncode or "1 passed" not in done.stdout:
            pytest.fail(done.stdout, pytrace=False)
    return either_side


class App(PrivateApp):
    def __init__(self, *options):
        assert INSIDE in os.environ, "it may announce itself"
        super().__init__(STAGE, *options)

    def __exit__(self, *problem):
        was_running = self.process.poll() is None
        self.stop()
        log = self.log()
        super().__exit__()
        print(log[-4000:])
        assert_no_sanitizer_report(log)
        assert problem[:1] != (None,) or was_running and self.process.returncode == 0

    def ipp(self, name, operation, *lines, host="localhost"):
        """Through ipptool. Gives the status and the attributes of the answer, groups merged."""
        with tempfile.NamedTemporaryFile("w", suffix=".test") as test:
            test.write("\n".join([
                "{", f"OPERATION {operation}", "GROUP operation",
                "ATTR charset attributes-charset utf-8",
                "ATTR language attributes-natural-language en", "ATTR uri printer-uri $uri",
                *lines, "}"]))
            test.flush()
            done = subprocess.run(["ipptool", "-XL", self.uri(name).replace("localhost", host),
                                   test.name], capture_output=True, timeout=120)
        (result,) = plistlib.loads(done.stdout)["Tests"]
        answer = {"status": result.get("StatusCode")}
        for group in result.get("ResponseAttributes", ()):
            answer.update(group)
        return answer

    def submit(self, name, path, *attributes, kind="application/octet-stream"):
        """Each attribute is as in "integer copies 2". Gives the job's number."""
        answer = self.ipp(name, "Print-Job", f"ATTR mimeMediaType document-format {kind}",
                          "GROUP job", *(f"ATTR {each}" for each in attributes), f'FILE "{path}"')
        assert answer["status"] == "successful-ok", answer
        return answer["job-id"]

    def job(self, name, number):
        return self.ipp(name, "Get-Job-Attributes", f"ATTR integer job-id {number}")

    def wait(self, name, number):
        """The job's attributes, and its end as "end"."""
        wait_until(lambda: self.job(name, number)["job-state"] in ENDED, f"job {number}", 120)
        job = self.job(name, number)
        return {**job, "end": ENDED[job["job-state"]]}

    def print(self, name, path, *attributes, **more):
        return self.wait(name, self.submit(name, path, *attributes, **more))

    def printer(self, name):
        return self.ipp(name, "Get-Printer-Attributes")

    def wait_for_reason(self, name, keyword):
        wait_until(lambda: keyword in self.printer(name)["printer-state-reasons"], keyword)

    def http(self, path, body=None, host="127.0.0.1", **headers):
        """Gives the answer, with its body as `text`."""
        connection = http.client.HTTPConnection(host, self.port, timeout=120)
        connection.request("GET" if body is None else "POST", path, body,
                           {name.replace("_", "-"): value for name, value in headers.items()})
        answer = connection.getresponse()
        answer.text = answer.read().decode(errors="replace")
        connection.close()
        return answer

    def token(self, name, **more):
        return self.http(f"/{name}/state", **more).text.split("\t")[1]


def media_col(width_mm, height_mm, *members):
    """For App.submit()."""
    return ("collection media-col { MEMBER collection media-size {"
            f" MEMBER integer x-dimension {width_mm * 100}"
            f" MEMBER integer y-dimension {height_mm * 100} }} "
            + " ".join(f"MEMBER {each}" for each in members) + " }")

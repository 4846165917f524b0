import os

import pytest

from private_cups import PrivateCups
from programs import STAGE, assert_no_sanitizer_report

# A sanitizer's own exit status would be 1, which passes for an ordinary refusal.
os.environ.setdefault("ASAN_OPTIONS", "abort_on_error=1")
os.environ.setdefault("UBSAN_OPTIONS", "abort_on_error=1")


@pytest.fixture(scope="module")
def cups():
    with PrivateCups(STAGE) as server:
        yield server
        assert_no_sanitizer_report(server.log())


def pytest_addoption(parser):
    parser.addoption("--leave-none-out", action="store_true",
                     help="fail a test that this machine cannot run, as CI must")


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    if report.skipped and item.config.getoption("--leave-none-out"):
        report.outcome, report.longrepr = "failed", report.longrepr[2]


def pytest_unconfigure(config):
    """Name the tests that were left out, and end with the one line that ./check promises."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        failed = sum(len(reporter.stats.get(kind, ())) for kind in ("failed", "error"))
        skipped = reporter.stats.get("skipped", ())
        for name in sorted(report.nodeid for report in skipped):
            print("Left out:", name)
        print(f"{len(reporter.stats.get('passed', ()))} passed, {failed} failed"
              + (f", {len(skipped)} skipped" if skipped else ""))

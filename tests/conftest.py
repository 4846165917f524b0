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


def pytest_unconfigure(config):
    """End with the one line that ./check promises."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        failed = sum(len(reporter.stats.get(kind, ())) for kind in ("failed", "error"))
        print(f"{len(reporter.stats.get('passed', ()))} passed, {failed} failed")

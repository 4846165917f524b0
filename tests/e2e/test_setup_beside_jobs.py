"""jplctl setup while CUPS is printing: no job may start again, or be cancelled for waiting."""
import re
import subprocess

import pytest

from jobs import job, printed, switched_off
from private_cups import PrivateCups, wait_until
from programs import JPLCTL, STAGE
from setting_up import defaults, jplctl, set_up
from simulator import Printer

SIX = [1, 2, 3, 4, 5, 6]


@pytest.fixture
def cups():
    with PrivateCups(STAGE) as server:
        yield server


def submit(cups, queue, tmp_path):
    (tmp_path / "job").write_bytes(job(SIX))
    return cups.submit(queue, tmp_path / "job", "-o", "raw")


def wait_for_alert(cups, queue, keyword):
    wait_until(lambda: keyword in cups.run("lpstat", "-l", "-p", queue), keyword)


@pytest.mark.parametrize("change", [["--name", "other", "--share"], ["busy", "--size", "50x30"]])
def test_it_waits_for_a_job_that_would_start_again_or_changes_nothing(cups, tmp_path, change):
    with Printer(paper=4) as printer, switched_off() as nowhere:
        set_up(cups, printer.uri, "--name", "busy")
        number = submit(cups, "busy", tmp_path)
        wait_for_alert(cups, "busy", "media-empty")
        set_up(cups, nowhere, "--name", "other", "--wait", "0")

        def stored():
            return (cups.root / "etc/cupsd.conf").read_text(), defaults(cups, "busy")

        before = stored()
        assert "the job on busy" in jplctl(cups, "setup", *change, "--wait", "0", status=1)
        assert stored() == before

        with subprocess.Popen([JPLCTL, "setup", *change], env=cups.env, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True) as waiting:
            assert "waiting up to 60 s" in waiting.stderr.readline()
            printer.tell("refill")
            assert waiting.wait(120) == 0
        cups.wait(number)
        assert printed(printer) == SIX and stored() != before


def test_a_job_that_cannot_connect_follows_the_queue_to_its_new_address(cups, tmp_path):
    with Printer() as printer, switched_off() as nowhere:
        set_up(cups, nowhere)
        number = submit(cups, "labels", tmp_path)
        wait_for_alert(cups, "labels", "connecting-to-device")
        assert "starts again" in jplctl(cups, "setup", "--name", "labels", printer.address)
        cups.wait(number)
        assert printed(printer) == SIX


def limit_of(cups, queue):
    return int(re.search(r"job-cancel-after=(\d+)", cups.run("lpoptions", "-p", queue))[1])


def test_cupsds_three_hours_are_lifted_but_an_administrators_own_limit_stays(cups):
    with switched_off() as nowhere:
        cups.add_queue("old", nowhere, cups.ppd("jpl-2in"))
        cups.add_queue("own", nowhere, cups.ppd("jpl-2in"), ["job-cancel-after-default=600"])
        assert limit_of(cups, "old") == 3 * 3600
        for name in ("old", "own", "new"):
            set_up(cups, nowhere, "--name", name)
    assert [limit_of(cups, name) for name in ("old", "own", "new")] == [31536000, 600, 31536000]


def test_a_job_waits_for_paper_past_the_limit_that_ends_another_queues(tmp_path):
    with PrivateCups(STAGE, "MaxJobTime 1\n") as cups, Printer(paper=4) as ours, \
            Printer(paper=4) as other:
        set_up(cups, ours.uri)
        cups.add_queue("limited", other.uri, cups.ppd("jpl-2in"))
        number = submit(cups, "labels", tmp_path)
        wait_for_alert(cups, "labels", "media-empty")
        cups.wait(submit(cups, "limited", tmp_path))
        assert "Canceling stuck job" in cups.log()
        ours.tell("refill")
        cups.wait(number)
        assert printed(ours) == SIX

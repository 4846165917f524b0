"""Wherever jplctl takes a URI, it takes a queue's name or a bare address."""
import pytest

from jobs import job, printed
from namespaces import own_network
from setting_up import jplctl, queues, remove_queues, set_up
from simulator import Printer


@pytest.fixture(autouse=True)
def no_queues(cups):
    remove_queues(cups)


def test_a_queue_supplies_its_uri_and_its_model(cups, tmp_path):
    (tmp_path / "job").write_bytes(job([7], model="jq-jlp351"))
    with Printer("jq-jlp351") as printer:
        set_up(cups, printer.uri, "--name", "till.2", model="jq-jlp351")
        assert "Ready." in jplctl(cups, "status", "TILL.2"), "a JQ answers only its own query"
        assert "no known command" in jplctl(cups, "cut", "till.2", status=1)
        jplctl(cups, "send", "till.2", tmp_path / "job")
        assert printed(printer) == [7]


def test_a_queue_on_cupss_socket_backend_is_reached_too_and_others_are_named(cups):
    with Printer() as printer:
        set_up(cups, printer.socket_uri + "/?waiteof=false", "--name", "socket")
        set_up(cups, "usb://Caysn/Printer", "--name", "usb")
        cups.run("lpadmin", "-p", "laser", "-v", printer.socket_uri)
        assert "only CUPS can reach" in jplctl(cups, "feed", "usb", status=1)
        assert "another driver" in jplctl(cups, "feed", "laser", status=2)
        assert "neither a URI nor a JPL queue" in jplctl(cups, "feed", "sokcet", status=2)
        jplctl(cups, "feed", "socket")
        assert printer.events == ["feed"]


@pytest.mark.parametrize("how", [{}, {"listen": "[::1]:0"}, {"pty": True}], ids=str)
def test_an_address_needs_no_cupsd(cups, tmp_path, how):
    with Printer(**how) as printer:
        assert jplctl(cups, "feed", printer.address,
                      wrapper=["env", f"CUPS_SERVER={tmp_path}/none"]) == ""
        assert printer.events == ["feed"]


@pytest.mark.parametrize("typed, uri", [
    ("127.0.0.1", "jpl://127.0.0.1"), ("localhost:9101", "jpl://localhost:9101"),
    ("::1", "jpl://[::1]"), ("/dev/none?baud=9600", "jpl:/dev/none?baud=9600"),
    ("4b43:3538", "jpl:/usb/4b43:3538")])
def test_setup_stores_an_address_as_a_uri(cups, typed, uri):
    set_up(cups, typed, wrapper=own_network())
    assert queues(cups) == {"labels": uri}

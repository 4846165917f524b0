"""Discovery broadcasts, so every test here runs it in a network namespace of its own."""
import json
import shlex
import subprocess

import pytest

from namespaces import network_with
from programs import BACKEND, JPLCTL, assert_no_sanitizer_report
from usb_bus import DEVICE_ID, Bus

BARE_SCHEME = ["network", "jpl", "Unknown", "JPL label printer", "", ""]


def isolated(bus, *command, names=()):
    """The command's output, on a network where a printer of each name answers the probe."""
    done = subprocess.run([*network_with(names), *bus.wrapper, *command],
                          capture_output=True, text=True, timeout=60)
    assert_no_sanitizer_report(done.stderr)
    assert done.returncode == 0, done.stderr
    return done.stdout


def listed(bus, **network):
    return [shlex.split(line) for line in isolated(bus, BACKEND, **network).splitlines()]


def usb_uris(bus):
    return sorted(found["uri"]
                  for found in json.loads(isolated(bus, JPLCTL, "list", "--usb", "--json")))


@pytest.fixture
def bus():
    with Bus() as plugged:
        yield plugged


def test_the_backend_lists_its_scheme_and_each_printer_once(bus):
    bus.plug(serial="A+1")
    assert listed(bus, names=["Label 80", ""]) == [
        BARE_SCHEME,
        ["direct", "jpl:/usb/4b43:3538?serial=A%2B1", "Caysn T7", "Caysn T7 (USB port 1-1)",
         DEVICE_ID, ""],
        ["network", "jpl://192.0.2.10", "Label 80", "Label 80 (192.0.2.10, MAC 02:00:00:00:00:0a)",
         "", ""],
        ["network", "jpl://192.0.2.11", "Unknown", "Unknown (192.0.2.11, MAC 02:00:00:00:00:0b)",
         "", ""]]
    assert bus.events == ["claim", "release", "attach usblp"]


def test_a_devices_strings_cannot_add_a_line_or_a_field(bus):
    bus.plug(id=r'MFG:Caysn;MDL:a"\ndirect file:/x \\;')
    names = ['b" "c\r\ndirect file:/y \\']
    _, usb, network = listed(bus, names=names)
    assert (len(usb), usb[2]) == (6, 'Caysn a" direct file:/x \\')
    assert (len(network), network[2]) == (6, 'b" "c  direct file:/y \\')
    as_json = json.loads(isolated(bus, JPLCTL, "list", "--json", names=names))
    assert [found["name"] for found in as_json] == [usb[2], network[2]]


@pytest.mark.parametrize("serials", [(None, None), ("0001", "0001"), (r"\001\377", r"\002\377")],
                         ids=["missing", "equal", "binary"])
def test_two_printers_without_good_serial_numbers_are_told_apart_by_port(bus, serials):
    for port, serial in enumerate(serials, 1):
        bus.plug(port=port, serial=serial)
    assert usb_uris(bus) == ["jpl:/usb/4b43:3538?port=1-1", "jpl:/usb/4b43:3538?port=1-2"]


def test_usb_printers_are_listed_by_id_or_maker_even_when_busy_or_nameless(bus):
    bus.plug(port=1, vendor=0x0FE6, product_id=0x811E, maker=None, product=None, id="")
    bus.plug(port=2, vendor=0x1234, maker="Generic")
    bus.plug(port=3, vendor=0x1234, maker="Inkjets Inc.", id="MFG:Inkjets;MDL:Photo;")
    bus.plug(port=4, busy=1)
    assert usb_uris(bus) == ["jpl:/usb/0fe6:811e?port=1-1", "jpl:/usb/1234:3538?port=1-2",
                             "jpl:/usb/4b43:3538?port=1-4"]


def test_other_makers_printers_are_left_alone(bus):
    bus.plug(port=1, vendor=0x1234, maker="Inkjets Inc.", id="MFG:Inkjets;MDL:Photo;")
    assert usb_uris(bus) == []
    bus.tell("nothing")
    assert bus.events == []
    bus.plug(port=2, vendor=0x1234, maker=None, id="MFG:Inkjets;MDL:Photo;")
    assert usb_uris(bus) == []
    bus.tell("nothing")
    assert bus.events == ["id without a claim"]


def test_jplctl_list_prints_a_line_a_printer(bus):
    assert isolated(bus, JPLCTL, "list", "--usb") == ""
    assert isolated(bus, JPLCTL, "list", "--network", names=["T7"]).split()[:2] == [
        "jpl://192.0.2.10", "T7"]

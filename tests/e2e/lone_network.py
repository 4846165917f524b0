"""Inside "unshare -rn": builds a network, and runs a command while printers answer its probes.

    lone_network.py '["NAME", ...]' COMMAND...
"""
import json
import socket
import subprocess
import sys
import threading

PROBE, PORT = bytes.fromhex("4550534F4E51 0300 0001 0000 0000"), 3289


def build_network(hosts):
    addresses = "".join(f"address add 192.0.2.{host}/24 broadcast + dev near\n"
                        for host in [1, *hosts])
    subprocess.run(["ip", "-batch", "-"], check=True, text=True,
                   input="link add near type veth peer name far\n" + addresses
                   + "".join(f"link set {link} up\n" for link in ("lo", "near", "far")))


def answer_probes(listener, printers):
    while True:
        probe, asker = listener.recvfrom(100)
        listener.sendto(b"Some other service".ljust(184), asker)
        for host, name in printers.items() if probe == PROBE else ():
            answer = (b"EPSONq".ljust(14, b"\0") + bytes([2, 0, 0, 0, 0, host])).ljust(56, b"\0")
            with socket.socket(type=socket.SOCK_DGRAM) as printer:
                printer.bind((f"192.0.2.{host}", 0))
                printer.sendto((answer + name.encode()).ljust(184, b"\0"), asker)


def main(names, *command):
    links = json.loads(subprocess.check_output(["ip", "-json", "address"]))
    if any(link["addr_info"] for link in links):
        sys.exit("this is not a new network namespace")
    printers = dict(enumerate(json.loads(names), 10))
    build_network(printers)
    listener = socket.socket(type=socket.SOCK_DGRAM)
    listener.bind(("", PORT))
    threading.Thread(target=answer_probes, args=(listener, printers), daemon=True).start()
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(*sys.argv[1:])

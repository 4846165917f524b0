"""USB printers for the real libusb, through umockdev. tests/usb/main.c lists their settings."""
import os
import subprocess
import threading

from private_cups import wait_until
from programs import BUILD

URI = "jpl:/usb/4b43:3538"
DEVICE_ID = "MFG:Caysn;CMD:ESC/POS;MDL:T7;"
USUAL = {"vendor": 0x4B43, "product_id": 0x3538, "maker": "Caysn", "product": "Thermal Printer",
         "id": DEVICE_ID, "port_status": 0x18}


class Bus:
    """A context manager. A program sees the bus if it runs under `wrapper`."""

    def __enter__(self):
        self.events, self._replies = [], []
        self._process = subprocess.Popen([BUILD / "tests/usb/fake-usb"], text=True,
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        folder = self._process.stdout.readline().strip()
        sanitizer = os.environ["ASAN_OPTIONS"] + ":verify_asan_link_order=0"
        self.wrapper = ["env", f"UMOCKDEV_DIR={folder}", f"ASAN_OPTIONS={sanitizer}",
                        "LD_PRELOAD=libumockdev-preload.so.0"]
        self._listener = threading.Thread(target=self._listen)
        self._listener.start()
        return self

    def __exit__(self, *_):
        self._process.stdin.close()
        self._listener.join()
        with self._process:
            assert self._process.wait() == 0

    def _listen(self):
        for line in map(str.rstrip, self._process.stdout):
            (self._replies if line == "ok" else self.events).append(line)

    def tell(self, *commands, port=1):
        self._process.stdin.writelines(f"{port} {command}\n" for command in commands)
        self._process.stdin.flush()
        wait_until(lambda: len(self._replies) == len(commands), "the bus to answer")
        self._replies.clear()

    def plug(self, printer=None, port=1, **settings):
        """A setting of None is left out. `printer` is the jplsim behind the endpoints."""
        settings = {**USUAL, "simulator": printer and printer.port, **settings}
        self.tell(*(f"{name}={value}" for name, value in settings.items() if value is not None),
                  "plug", port=port)

    def wait_for(self, event):
        wait_until(lambda: event in self.events, repr(event), 30)

"""A jpl-printer-app of our own, from a staged install, with all its files in one folder.

It listens on loopback, and cannot reach the system's D-Bus, and so Avahi.
"""
from __future__ import annotations

import os
import socket
import subprocess
import tempfile
from pathlib import Path

from private_cups import PrivateServer, wait_until


def free_port() -> int:
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        return holder.getsockname()[1]


class PrivateApp(PrivateServer):
    """`options` are the server's, as in "log-level=info"."""

    def __init__(self, stage: Path, *options: str) -> None:
        self.program = stage / "usr/bin/jpl-printer-app"
        self.root = Path(tempfile.mkdtemp(prefix="jpl-app-", dir="/tmp"))
        self.port = free_port()
        self.url = f"http://localhost:{self.port}"
        self.options = [f"server-port={self.port}", *options]
        # PAPPL puts the subcommands' socket in SNAP_COMMON for root, and in TMPDIR for others.
        self.env = dict(os.environ, SNAP_COMMON=str(self.root), TMPDIR=str(self.root),
                        DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={self.root}/no-bus")

    def start(self) -> None:
        words = [word for option in self.options for word in ("-o", option)]
        with (self.root / "log").open("a") as log:
            self.process = subprocess.Popen([self.program, "server", *words], env=self.env,
                                            stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        wait_until(self._answers, "jpl-printer-app to start")

    def _answers(self) -> bool:
        if self.process.poll() is not None:
            raise RuntimeError(f"jpl-printer-app did not start:\n{self.log()[-2000:]}")
        for path in self.root.glob("*.sock"):
            with socket.socket(socket.AF_UNIX) as probe:
                return probe.connect_ex(str(path)) == 0
        return False

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(60)

    def run(self, *words: str | Path) -> str:
        """Run a subcommand against this server and return its output."""
        env = dict(self.env, LSAN_OPTIONS="detect_leaks=0")  # PAPPL never frees the arguments
        done = subprocess.run([self.program, *words], env=env, capture_output=True, text=True,
                              stdin=subprocess.DEVNULL, timeout=120)
        if done.returncode:
            raise RuntimeError(done.stderr.strip())
        return done.stdout

    def add(self, name: str, model: str, uri: str, size_mm: str | None = None) -> None:
        """`size_mm` is as in "40x30"."""
        loaded = ["-o", f"media-ready=om_label_{size_mm}mm"] if size_mm else []
        self.run("add", "-d", name, "-m", model, "-v", uri, *loaded)

    def uri(self, name: str) -> str:
        return f"ipp://localhost:{self.port}/ipp/print/{name}"

    def log(self) -> str:
        return (self.root / "log").read_text(errors="replace")

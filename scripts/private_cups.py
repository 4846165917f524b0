"""A cupsd of our own in a temporary folder, with the driver from a staged install.

It listens on a Unix socket, and neither reads nor changes the system's queues.
"""
from __future__ import annotations

import contextlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Callable, Iterable, Sequence, TypeVar

SYSTEM_SERVERBIN = Path("/usr/lib/cups")
SYSTEM_DATA = Path("/usr/share/cups")
SEARCH_PATH = os.pathsep.join([os.environ.get("PATH", os.defpath), "/usr/sbin"])

CUPSD_CONF = """\
Listen {root}/cups.sock
Browsing Off
WebInterface No
LogLevel debug
MaxLogSize 0
DefaultAuthType None
ErrorPolicy retry-job
JobRetryInterval 1
<Policy default>
  JobPrivateValues none
  <Limit All>
    Order deny,allow
  </Limit>
</Policy>
"""

FILES_CONF = """\
ServerRoot {root}/etc
ServerBin {root}/bin
DataDir {root}/data
RequestRoot {root}/spool
TempDir {root}/spool/tmp
CacheDir {root}/cache
StateDir {root}/state
Printcap {root}/printcap
AccessLog {root}/access_log
ErrorLog {root}/error_log
PageLog {root}/page_log
"""

# cups-filters 2 logs this as an error where it cannot ask colord for a profile, and goes on.
NO_DBUS = "Failed to connect to system bus"


def wait_until(condition: Callable[[], object], what: str, seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what} after {seconds} s")
        time.sleep(0.02)


def copy_files(source: Path, target: Path, skip: Sequence[str] = ()) -> None:
    """Copy with the modes, which tell cupsd whether to run a backend as root."""
    target.mkdir(parents=True, exist_ok=True)
    for path in source.glob("*"):
        if path.is_file() and os.access(path, os.R_OK) and path.name not in skip:
            shutil.copy(path, target)


Server = TypeVar("Server", bound="PrivateServer")


class PrivateServer(ABC):
    """A context manager for a server with all its files in `root`, which goes when it stops."""

    root: Path

    def __enter__(self: Server) -> Server:
        try:
            self._lay_out()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        shutil.rmtree(self.root)

    def _lay_out(self) -> None:
        """For a server that needs files before its first start."""

    @abstractmethod
    def start(self) -> None:
        """Return once it answers."""

    @abstractmethod
    def stop(self) -> None:
        """Return once it has ended."""


class PrivateCups(PrivateServer):
    """`stage` is the DESTDIR of an install with --prefix=/usr.

    `config` and `files_config` are further lines for cupsd.conf and cups-files.conf. `without`
    names system MIME files to leave out: that is how to choose a PDF renderer.
    """

    def __init__(self, stage: Path, config: str = "", files_config: str = "",
                 without: Sequence[str] = ()) -> None:
        self.stage = stage
        self.root = Path(tempfile.mkdtemp(prefix="jpl-cups-", dir="/tmp"))
        self.socket = self.root / "cups.sock"
        # The clients would otherwise add the options in the system's lpoptions to each job.
        self.env = dict(os.environ, CUPS_SERVER=str(self.socket), PATH=SEARCH_PATH, LC_ALL="C",
                        HOME=str(self.root), CUPS_SERVERROOT=str(self.root / "etc"))
        self._config, self._files_config, self._without = config, files_config, without
        self._log, self._log_bytes = "", 0
        self._server: subprocess.Popen[bytes] | None = None

    def stop(self) -> None:
        if self._server:
            self._server.terminate()
            self._server.wait()

    def _lay_out(self) -> None:
        for folder in ("etc", "spool/tmp", "cache", "state", "data"):
            (self.root / folder).mkdir(parents=True)
        for base in (Path("/"), self.stage):
            serverbin = base / SYSTEM_SERVERBIN.relative_to("/")
            data = base / SYSTEM_DATA.relative_to("/")
            for folder in ("filter", "backend", "daemon"):
                copy_files(serverbin / folder, self.root / "bin" / folder)
            copy_files(data / "mime", self.root / "data/mime", self._without)
        copy_files(self.stage / "usr/share/cups/model/jpl", self.root / "data/model/jpl")
        for path in SYSTEM_DATA.iterdir():
            if not (self.root / "data" / path.name).exists():
                (self.root / "data" / path.name).symlink_to(path)
        # AppArmor confines the installed cupsd, by its path, to the system's folders.
        shutil.copy(shutil.which("cupsd", path=SEARCH_PATH) or "cupsd", self.root / "bin")
        (self.root / "etc/cupsd.conf").write_text(CUPSD_CONF.format(root=self.root) + self._config)
        (self.root / "etc/cups-files.conf").write_text(
            FILES_CONF.format(root=self.root) + self._files_config)
        # Started as root, cupsd runs filters as "lp", and refuses any that others could change.
        for folder in (self.root, *self.root.glob("bin/**"), *self.root.glob("data/m*/**")):
            folder.chmod(0o755)

    def start(self) -> None:
        self._server = subprocess.Popen(
            [self.root / "bin/cupsd", "-f", "-c", self.root / "etc/cupsd.conf",
             "-s", self.root / "etc/cups-files.conf"], stdin=subprocess.DEVNULL)
        wait_until(self._answers, "cupsd to start")

    def _answers(self) -> bool:
        if self._server and self._server.poll() is not None:
            raise RuntimeError(f"cupsd did not start:\n{self.log()[-2000:]}")
        with socket.socket(socket.AF_UNIX) as probe:
            return probe.connect_ex(str(self.socket)) == 0

    @property
    def pid(self) -> int:
        assert self._server
        return self._server.pid

    def run(self, *command: str | Path) -> str:
        """Run a CUPS client against this server and return its output."""
        done = subprocess.run(command, env=self.env, capture_output=True, text=True,
                              errors="replace", stdin=subprocess.DEVNULL)
        if done.returncode:
            raise RuntimeError(done.stderr.strip() or done.stdout or f"{command[0]} failed")
        return done.stdout

    def ppd(self, model: str) -> Path:
        return self.root / "data/model/jpl" / f"{model}.ppd"

    def add_queue(self, name: str, uri: str, ppd: Path, defaults: Iterable[str] = ()) -> None:
        options = [word for default in defaults for word in ("-o", default)]
        self.run("lpadmin", "-p", name, "-E", "-v", uri, "-P", ppd, *options)

    def submit(self, queue: str, document: Path, *lp_options: str) -> int:
        """Return the job's number."""
        answer = self.run("lp", "-d", queue, *lp_options, "--", document)
        return int(re.findall(r"-(\d+) \(", answer)[-1])

    def job_log(self, job: int) -> list[str]:
        return [line for line in self.log().splitlines() if f"[Job {job}]" in line]

    def job_messages(self, job: int, levels: str = "EW") -> list[str]:
        """What was logged for the job at the given levels: E for errors, W for warnings."""
        return [line.split("] ", 2)[2] for line in self.job_log(job)
                if line[0] in levels and not line.endswith(NO_DBUS)]

    def finished(self, job: int) -> bool:
        """Whether the job has left the queue, or has stopped in it because a filter failed."""
        if f"[Job {job}] Job stopped due to filter errors" in self.log():
            return True
        # A debug log is far cheaper to ask than lpstat, which then only has the last word.
        if "LogLevel" not in self._config and f"[Job {job}] time-at-completed" not in self.log():
            return False
        return not re.search(rf"^\S+-{job} ", self.run("lpstat", "-o"), re.MULTILINE)

    def wait(self, job: int, seconds: float = 120) -> None:
        wait_until(lambda: self.finished(job), f"job {job}", seconds)

    def log(self) -> str:
        with contextlib.suppress(FileNotFoundError), (self.root / "error_log").open("rb") as file:
            file.seek(self._log_bytes)
            lines, newline, _ = file.read().rpartition(b"\n")
            self._log_bytes += len(lines + newline)
            self._log += (lines + newline).decode(errors="replace")
        return self._log

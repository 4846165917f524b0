"""make soak: jobs through a real cupsd and the jpl backend to jplsim, with faults and cancels.

    soak.py [JOBS [SEED]]
"""
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from jobs import job, named_in, number_on, open_descriptors
from private_cups import PrivateCups, wait_until
from programs import STAGE, assert_no_sanitizer_report
from queues import Queue, write_pdf
from simulator import Printer, read_label

# With how often each is chosen. A lost result costs ten seconds, so it is rare.
FAULTS = {"none": 30, "paper": 20, "cover-open": 6, "overheated": 4, "drop": 25, "lose-answer": 4,
          "lose-result": 1, "cancel": 10}
RECONNECTIONS = 10


class Soak:
    def __init__(self, queue, printer, folder, seed):
        self.queue, self.printer, self.folder = queue, printer, folder
        self.random = random.Random(seed)
        self.next_number, self.seen = 1, 0
        self.counts = Counter()

    def make_job(self, count):
        numbers = list(range(self.next_number, self.next_number + count))
        self.next_number += count
        if self.random.random() < 0.2:
            return numbers, [write_pdf(self.folder / "job.pdf", numbers)]
        (self.folder / "job").write_bytes(job(numbers))
        return numbers, [self.folder / "job", "-o", "raw"]

    def plan(self, fault, labels):
        command = {"paper": "paper 0", "drop": f"drop-at {self.random.randrange(1500)}",
                   "lose-answer": "lose-answer 1", "lose-result": "lose-result 1"}.get(fault, fault)
        self.printer.tell("late-sensor " + self.random.choice(["on", "off"]))
        if fault not in ("none", "cancel"):
            self.printer.tell(f"after {self.random.randrange(1, labels - 3)} {command}")

    def cancel(self, number, labels):
        """While labels print at their real speed, so that it comes at any stage of one."""
        time.sleep(self.random.uniform(0, 0.03 * labels))
        if not self.queue.cups.finished(number):
            self.queue.cups.run("cancel", str(number))

    def new_labels(self):
        """Once the backend has gone, and the printer has finished."""
        wait_until(lambda: "idle" in self.queue.cups.run("lpstat", "-p", self.queue.name), "rest")
        lines = self.printer.lines
        self.printer.tell("real-speed off")
        wait_until(lambda: lines.count("connected") == lines.count("disconnected")
                   + lines.count("dropped"), "the printer to finish")
        paths = self.printer.paths[self.seen:]
        self.seen += len(paths)
        return [number_on(read_label(path)) for path in paths]

    def judge(self, number, sent, cancelled):
        got = self.new_labels()
        named = {sent[place - 1] for place in named_in(self.queue.cups.job_messages(number))}
        due = [label for label in sent if not cancelled or label <= max(got, default=0)]
        assert got == [label for label in due if label in got], f"job {number} printed {got}"
        assert set(due) - set(got) <= named, f"job {number} printed {got}, and named {named}"
        assert len(self.queue.backends(number)) <= 1, f"job {number} was started again"
        self.counts.update({"labels printed": len(got), "labels named in a warning": len(named),
                            "labels named in a warning, and not printed": len(set(due) - set(got)),
                            "labels cancelled": len(sent) - len(due)})

    def run_job(self):
        (fault,) = self.random.choices(list(FAULTS), list(FAULTS.values()))
        sent, arguments = self.make_job(self.random.randint(12, 38))
        self.plan(fault, len(sent))
        if fault == "cancel":
            self.printer.tell("real-speed on")
        number = self.queue.submit(*arguments)
        if fault == "cancel":
            self.cancel(number, len(sent))
        self.queue.cups.wait(number)
        self.judge(number, sent, fault == "cancel")
        self.counts[f"jobs with the fault {fault}"] += 1

    def backend_descriptors(self):
        """A backend lives for one job, so it is watched through one with many reconnections."""
        sent, arguments = self.make_job(2)
        for command in ("recover-after 0", "late-sensor off", "paper 0"):
            self.printer.tell(command)
        number = self.queue.submit(*arguments)
        counts = []
        for _ in range(RECONNECTIONS):
            self.queue.wait_for_alert("media-empty")
            connections = self.printer.lines.count("connected")
            self.printer.tell("drop-at 0")
            self.printer.wait_for_line("connected", connections + 1)
            counts.append(open_descriptors(self.queue.backends(number)[0]))
        self.printer.tell("refill")
        self.queue.cups.wait(number)
        self.judge(number, sent, False)
        return counts[0], counts[-1]


def resting_descriptors(pid):
    """The least of several counts, as a client may be about to leave."""
    return min(time.sleep(0.1) or open_descriptors(pid) for _ in range(10))


def main(jobs=500, seed=1):
    start = time.monotonic()
    with PrivateCups(STAGE, "LogLevel info\nMaxJobs 0\n") as cups, \
            Printer(recover_after=30) as printer, tempfile.TemporaryDirectory() as folder:
        soak = Soak(Queue(cups, printer.uri), printer, Path(folder), seed)
        servers = {"cupsd": cups._server.pid, "jplsim": printer.process.pid}
        soak.run_job()
        before = {name: resting_descriptors(pid) for name, pid in servers.items()}
        for _ in range(jobs - 1):
            soak.run_job()
        descriptors = {"the backend": soak.backend_descriptors()}
        descriptors.update((name, (before[name], resting_descriptors(pid)))
                           for name, pid in servers.items())
        assert_no_sanitizer_report(cups.log())
    for what, count in sorted(soak.counts.items()):
        print(f"{count:6} {what}")
    for name, (first, last) in descriptors.items():
        print(f"Descriptors of {name}: {first} at first, {last} at last")
        assert last <= first
    assert soak.counts["labels printed"] >= 20 * jobs, "too few labels for a soak"
    print(f"{jobs} jobs in {time.monotonic() - start:.0f} s: no label repeated, or lost unnamed")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

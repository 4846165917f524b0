"""How long the head stands between labels. Exits with 1 if the target is missed."""
import statistics
import sys
from typing import Iterator

from jobs import deliver, job, printed
from simulator import Printer

LATENCIES_MS = (5, 50, 150)
MARGIN_MS = 15
LABELS = 12
ROWS, MM_A_SECOND = 560, 175  # 18 KB and 0.4 s a label, as for 56 x 40 mm at 100 mm/s


def idle_ms(latency: int, in_turn: bool) -> float:
    """The mean a label, as jplsim's own clock has it."""
    numbers = list(range(1, LABELS + 1))
    with Printer(speed=MM_A_SECOND, latency=latency, in_turn=in_turn, report_idle=True) as printer:
        backend = deliver(printer.uri, job(numbers, rows=ROWS))
        assert (printed(printer), backend.warnings) == (numbers, [])
        return statistics.mean(int(line.split()[1])
                               for line in printer.lines if line.startswith("idle "))


def targets() -> Iterator[tuple[str, str, str, bool]]:
    for latency in LATENCIES_MS:
        on_arrival, in_turn = idle_ms(latency, False), idle_ms(latency, True)
        yield (f"The head's idle time a label, at a round trip of {latency} ms",
               f"{on_arrival:.1f} ms; {in_turn:.1f} ms if it answers in turn",
               f"{latency + MARGIN_MS} ms", max(on_arrival, in_turn) <= latency + MARGIN_MS)


if __name__ == "__main__":
    rows = list(targets())
    for *texts, met in rows:
        print(" | ".join(texts), "| met" if met else "| missed")
    sys.exit(0 if all(met for *_, met in rows) else 1)

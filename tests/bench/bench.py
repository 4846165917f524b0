"""Prints the tables of docs/measurements.md. Exits with 1 if a target is missed."""
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy

import chain
import idle_head
import rig
from private_cups import PrivateCups
from programs import STAGE
from rig import JPL
from simulator import draw

ENCODINGS = ("Whole", "Cropped", "Compact")
SEEDS = (1, 2, 3, 4, 5)
BYTES_A_SECOND = 115200 / 10
MM_A_SECOND = 100


def table(title, heads, rows):
    print(f"\n### {title}\n")
    for row in (heads, ["---"] + ["---:"] * (len(heads) - 1), *rows):
        print("| " + " | ".join(row) + " |", flush=True)


def describe_machine():
    cpu = re.search(r"(?im)^model(?: name)?\s*: (\D.*)", Path("/proc/cpuinfo").read_text())
    cups, ghostscript = (subprocess.check_output([program, "--version"], text=True).strip()
                         for program in ("cups-config", "gs"))
    print(f"{cpu[1] if cpu else platform.machine()}, {os.cpu_count()} cores, load "
          f"{os.getloadavg()[0]:.1f}; {platform.freedesktop_os_release()['PRETTY_NAME']}, "
          f"CUPS {cups}, Ghostscript {ghostscript}.")


def encoded_lengths(label):
    """Bytes in each encoding, once jplsim has drawn the same dots from all three."""
    raster = JPL.rasterise(label)
    streams = [JPL.stream(raster, f"jplEncoding={name}") for name in ENCODINGS]
    raster.unlink()
    whole, *others = (draw(stream, rig.MODEL) for stream in streams)
    assert len(whole) == 1 and whole[0].any(), label.name
    assert all(numpy.array_equal(whole, other) for other in others), label.name
    return [len(stream) for stream in streams]


def link_share(label, length):
    """The time on a 115200 baud link, as a part of the time to print."""
    return (length / BYTES_A_SECOND) / (label.height / MM_A_SECOND)


def bytes_of_each_label(labels, zebra):
    lengths = [encoded_lengths(label) + [len(zebra.stream(zebra.rasterise(label)))]
               for label in labels]
    totals = numpy.sum(lengths, axis=0)
    rows = [[label.name, *(f"{length:,}" for length in row), f"{link_share(label, row[2]):.0%}"]
            for label, row in zip(labels, lengths)]
    table("Bytes", ["Label", *ENCODINGS, "CUPS's ZPL", "Compact's link time / print time"],
          [*rows, ["All", *(f"{total:,}" for total in totals), ""],
           ["Of Whole", "", *(f"{total / totals[0]:.1%}" for total in totals[1:]), ""]])


def byte_targets(folder):
    labels = [rig.sample_labels(folder, seed) for seed in SEEDS]
    lengths = numpy.array([[encoded_lengths(label) for label in each] for each in labels])
    shares = lengths.sum(axis=1) / lengths.sum(axis=1)[:, :1]
    slowest = max(link_share(label, row[2]) for each, rows in zip(labels, lengths)
                  for label, row in zip(each, rows))
    seeds = f"seeds {SEEDS[0]} to {SEEDS[-1]}"
    for column, most in ((1, 0.28), (2, 0.14)):
        low, high = shares[:, column].min(), shares[:, column].max()
        yield (f"{ENCODINGS[column]} / Whole, {seeds}", f"{low:.1%} to {high:.1%}",
               f"{most:.0%}", high <= most)
    yield (f"Compact's link time / print time, worst label of {seeds}", f"{slowest:.0%}", "100%",
           slowest < 1)


def shown(cost):
    return f"{cost.ms:.1f} ms, {cost.mb:.1f} MB"


def time_of_each_label(labels, zebra):
    with PrivateCups(STAGE) as cups:
        rows = [[label.name,
                 shown(JPL.cost(JPL.rasterise(label))),
                 shown(JPL.cost(zebra.rasterise(label))),
                 shown(zebra.cost(zebra.rasterise(label))),
                 f"{rig.ms_to_jpl_label(cups, label):.0f} ms",
                 f"{rig.ms_to_zebra_label(cups, zebra, label):.0f} ms"] for label in labels]
    table("Time and memory", ["Label", "rastertojpl, oversampled", "rastertojpl, 1 bit",
                              "rastertolabel, 1 bit", "lp to label, JPL", "lp to label, ZPL"], rows)


def one_bit_targets(folder, zebra):
    raster = zebra.rasterise(rig.parcels(folder, 200))
    assert len(draw(JPL.stream(raster), rig.MODEL)) == 200
    ours, theirs = JPL.cost(raster), zebra.cost(raster)
    yield ("200 different parcel labels, 1 bit", shown(ours), f"rastertolabel: {shown(theirs)}",
           ours.ms <= theirs.ms)


def oversampled_targets(folder):
    one, few, many = (JPL.cost(JPL.rasterise(rig.parcels(folder, pages))) for pages in (1, 3, 30))
    most_ms = 0.02 * 1000 * rig.PARCEL_MM[1] / MM_A_SECOND
    yield ("One parcel label, oversampled", shown(one), f"{most_ms:.0f} ms, 32 MB",
           one.ms <= most_ms and one.mb <= 32)
    yield ("30 of them / 3 of them",
           f"{many.ms / few.ms:.1f} x the time, {many.mb / few.mb:.2f} x the memory",
           "10 x, 1 x, within a tenth", many.ms <= 11 * few.ms and many.mb <= 1.1 * few.mb)
    job = JPL.rasterise(rig.parcels(folder, 1, height=1000)), "MediaType=Continuous"
    assert sum(len(part) for part in draw(JPL.stream(*job), rig.MODEL)) > 8 * 990
    roll = JPL.cost(*job)
    yield "A continuous page of 72 x 1000 mm, oversampled", shown(roll), "64 MB", roll.mb <= 64


def main(folder):
    describe_machine()
    zebra = rig.zebra_driver(folder)
    chain_targets = chain.report(folder, zebra, table)
    labels = rig.sample_labels(folder, SEEDS[0])
    bytes_of_each_label(labels, zebra)
    time_of_each_label(labels, zebra)
    targets = [*chain_targets, *byte_targets(folder), *one_bit_targets(folder, zebra),
               *oversampled_targets(folder), *idle_head.targets()]
    table("Targets", ["What", "Measured", "At most", "Met"],
          [[*texts, "yes" if met else "**no**"] for *texts, met in targets])
    return 0 if all(met for *_, met in targets) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="jpl-bench-") as scratch:
        sys.exit(main(Path(scratch)))

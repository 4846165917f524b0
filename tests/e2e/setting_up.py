"""For the tests of jplctl setup, testpage and sharing."""
import re
import subprocess

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from programs import JPLCTL, assert_no_sanitizer_report


def jplctl(cups, *arguments, answers="", status=0, wrapper=()):
    """All that it says."""
    done = subprocess.run([*wrapper, JPLCTL, *arguments], env=cups.env, input=answers, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120)
    assert_no_sanitizer_report(done.stdout)
    assert done.returncode == status, done.stdout
    return done.stdout


def set_up(cups, uri, *more, model="jpl-2in", size="40x30", **how):
    return jplctl(cups, "setup", "--model", model, "--size", size, uri, *more, **how)


def queues(cups):
    """Each queue's device URI."""
    listing = subprocess.run(["lpstat", "-v"], env=cups.env, capture_output=True, text=True).stdout
    return dict(re.findall(r"device for (\S+): (\S+)", listing))


def remove_queues(cups):
    for name in queues(cups):
        cups.run("lpadmin", "-x", name)


def defaults(cups, queue="labels"):
    ppd = (cups.root / "etc/ppd" / f"{queue}.ppd").read_text(errors="replace")
    return dict(re.findall(r"(?m)^\*(?:Default|(?=jplModel))(\w+): \"?([^\"\n]*)", ppd))


def marked_pdf(folder, width, height):
    """A label with a black square from 5 to 15 mm, measured from its top left corner."""
    path = folder / "marked.pdf"
    page = Canvas(str(path), (width * mm, height * mm))
    page.rect(5 * mm, (height - 15) * mm, 10 * mm, 10 * mm, stroke=0, fill=1)
    page.save()
    return path


def assert_marked(label, width, height, slack=1):
    assert label.shape == (8 * height, 8 * width)
    rows, columns = label.nonzero()
    edges = (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1)
    assert all(abs(edge - wanted) <= slack
               for edge, wanted in zip(edges, (40, 40, 120, 120))), edges
    assert label[42:118, 42:118].all()

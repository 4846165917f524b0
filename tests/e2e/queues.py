"""Numbered labels through a real cupsd: as PDF, they take the whole chain of filters."""
import itertools
import re

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from jobs import WIDTH
from private_cups import wait_until

_names = (f"labels{number}" for number in itertools.count())


def write_pdf(path, numbers):
    """The same stripes as jobs.page() draws, on 40 x 30 mm."""
    canvas = Canvas(str(path), pagesize=(40 * mm, 30 * mm))
    for number in numbers:
        for bit in range(WIDTH // 8):
            if number >> bit & 1:
                canvas.rect(bit * mm, 0, mm, 30 * mm, stroke=0, fill=1)
        canvas.showPage()
    canvas.save()
    return path


class Queue:
    def __init__(self, cups, uri, model="jpl-2in"):
        self.cups, self.name = cups, next(_names)
        cups.add_queue(self.name, uri, cups.ppd(model),
                       ["printer-error-policy=retry-job", "PageSize=Custom.40x30mm"])

    def submit(self, document, *lp_options):
        return self.cups.submit(self.name, document, *lp_options)

    def print(self, document, *lp_options):
        job = self.submit(document, *lp_options)
        self.cups.wait(job)
        return job

    @property
    def alerts(self):
        return set(re.search(r"Alerts: (.*)", self.cups.run("lpstat", "-l", "-p", self.name))[1]
                   .split()) - {"none"}

    def wait_for_alert(self, keyword):
        wait_until(lambda: keyword in self.alerts, f"the alert {keyword}")

    def backends(self, job):
        """The process of each time that cupsd has started the job."""
        return re.findall(r"Started backend \S+ \(PID (\d+)\)", "\n".join(self.cups.job_log(job)))

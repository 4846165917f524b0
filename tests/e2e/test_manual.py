"""The manual's links, which must hold in the source and in what the package installs of it."""
import re

import pytest

from programs import TOP

INSTALLED = [TOP / "examples",
             *(TOP / name for name in (TOP / "debian/printer-driver-jpl.docs").read_text().split())]


def anchors(page):
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            for title in re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))}


@pytest.mark.parametrize("page", [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))],
                         ids=lambda page: page.name)
def test_each_link_leads_to_something_that_is_installed(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        assert target.exists() and any(map(target.is_relative_to, INSTALLED)), link
        assert not anchor or anchor in anchors(target), link

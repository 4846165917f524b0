"""docs/delivery.md, against the table that delivery runs on."""
import re

from programs import TOP


def test_the_page_gives_every_transition_and_no_other():
    page = (TOP / "docs/delivery.md").read_text()
    coded = set(re.findall(r"\{(\w+), +EVENT_(\w+), +(\w+)\}",
                           (TOP / "delivery/machine.c").read_text()))
    documented = {(state, event.strip().upper().replace(" ", "_"), to)
                  for state, then in re.findall(r"(?m)^\| ([A-Z_]+) \|.*\| (.*) \|$", page)
                  for event, to in re.findall(r"([a-z ]+): ([A-Z_]+)", then)}
    assert documented == coded and len(coded) > 30
    drawn = set(re.findall(r"[A-Z_]{5,}", page.split("```")[1]))
    assert drawn == {to for _, _, to in coded}

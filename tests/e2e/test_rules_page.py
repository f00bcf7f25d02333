"""Each example in docs/rules.md has the answer that the page gives for it."""

import json
import re
import unittest
from pathlib import Path

from mip_solvers import by_lp_solve
from test_cli import mkpd

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "rules.md").read_text()

# An example is a block of JSON, and its answer is in bold in the sentence after it.
EXAMPLES = re.findall(r"```json\n([^`]*)```\n\n[^*\n]*\*\*(.*?)\*\*", PAGE)


def report_of(instance: str) -> dict:
    return json.loads(mkpd("solve", "-", "--time-limit", 100, given=instance).stdout)


def report_under(heading: str) -> dict:
    section = PAGE.partition(f"# {heading}\n")[2]
    return report_of(section.split("```")[1].removeprefix("json"))


def loads_under(heading: str) -> list[list]:
    return [load["items"] for load in report_under(heading)["packing"]["knapsacks"]]


class RulesPage(unittest.TestCase):
    def test_every_example_has_its_answer(self):
        self.assertEqual(len(EXAMPLES), PAGE.count("```json"))
        for instance, answer in EXAMPLES:
            with self.subTest(answer):
                optimum = None if answer == "infeasible" else float(answer)
                self.assertEqual(by_lp_solve(instance), optimum)
                report = report_of(instance)
                self.assertEqual(report["status"], "infeasible" if optimum is None else "optimal")
                self.assertEqual(report["lower_bound"], optimum)

    def test_the_cause_names_both_totals(self):
        self.assertRegex(report_under("Reports")["cause"], r"\b12\b.*\b10\b")

    def test_the_recipes_pack_as_described(self):
        for heading, loads in [
            ("Two items kept apart", [["bleach", "soap"]]),
            ("Items kept together", [["table and chairs"], ["lamp"]]),
            ("A penalty for leaving an item out", [["promised"]]),
            ("The generalized assignment problem", [["wiring", "plumbing"], ["tiling"]]),
        ]:
            self.assertEqual(loads_under(heading), loads)
        self.assertEqual(loads_under("Knapsacks in order of preference")[2], [])

    def test_the_recipes_use_as_many_knapsacks_as_described(self):
        for heading, count in [
            ("The fewest knapsacks", 3),
            ("The fewest knapsacks among the best packings", 2),
            ("Cutting stock with a saw's kerf", 3),
        ]:
            self.assertEqual(report_under(heading)["packing"]["knapsacks_used"], count)

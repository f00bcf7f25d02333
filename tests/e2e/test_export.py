"""Other solvers find in an exported model the optimum that mkpd finds in the instance."""

import json
import random
import unittest

from mip_solvers import HIGHS, by_cbc, by_highs, by_lp_solve
from test_cli import CLASSES, TWO_KNAPSACKS, generate, mkpd
from test_generate import RULES

ODD = {
    "items": [
        {"id": "*/ a\nEnd", "profit": 1.5, "weight": 0.25, "quantity": 5},
        {"profit": -1, "weight": 0},
        {"profit": 2, "weight": 0},
        {"profit": 9, "weight": 0.5, "quantity": 0},
    ],
    "knapsacks": [{"id": "é;", "capacity": 0.6, "quantity": 2}, {"capacity": 0}],
}


def with_random_rules(seed: int) -> dict:
    """Four items and two knapsacks, with copies, decimals and zeros."""
    draw = random.Random(seed)

    def some(**fields: object) -> dict:
        return {name: value for name, value in fields.items() if draw.random() < 0.3}

    def tenths(least: int, most: int) -> float:
        return draw.randint(least, most) / 10

    def amount(least: int, most: int) -> float | dict:
        by_knapsack = {name: tenths(least, most) for name in draw.sample("ab", draw.randint(1, 2))}
        return by_knapsack if draw.random() < 0.2 else tenths(least, most)

    items = [
        {"profit": amount(-5, 30), "weight": amount(0, 9), "uses": {"volume": tenths(0, 9)}}
        | some(required=True, quantity=draw.randint(0, 3), requires=[draw.randrange(4)])
        | some(allowed=[draw.choice("ab")])
        | {"class": draw.choice("xyz")}
        for _ in range(4)
    ]
    knapsacks = [
        {"id": name, "capacity": tenths(5, 20)}
        | some(max_items=draw.randint(0, 3), max_classes=draw.randint(0, 2), cost=tenths(0, 15))
        | some(quantity=draw.choice([0, 2, "unlimited"]))
        for name in "ab"
    ]
    knapsacks[0]["limits"] = {"volume": tenths(0, 15)}
    return {"items": items, "knapsacks": knapsacks, "options": {"pack_all": seed % 8 == 0}}


def medium(family: str, seed: int) -> dict:
    """A fleet's model has three knapsacks for each item, so it gets fewer items."""
    items = 10 if family == "fleet" else 16
    flags = "--items", items, "--knapsacks", 3, "--share", 0.6, "--seed", seed
    return generate("--recipe", family, *flags)


class Export(unittest.TestCase):
    def assert_agree(self, instances: list[dict], *solvers) -> None:
        for instance in map(json.dumps, instances):
            report = json.loads(mkpd("solve", "-", "--time-limit", 100, given=instance).stdout)
            self.assertIn(report["status"], ("optimal", "infeasible"), instance)
            for solver in solvers:
                with self.subTest(solver.__name__, instance=instance):
                    optimum, expected = solver(instance), report["lower_bound"]
                    self.assertEqual(optimum is None, expected is None)
                    self.assertAlmostEqual(optimum, expected, places=4)

    def test_without_rules(self):
        instances = [TWO_KNAPSACKS, ODD, {"weights": [], "capacities": [1]}]
        instances += [{"weights": [2], "capacities": [3]}]
        instances += [generate("--items", 10, "--knapsacks", 2, "--class", c) for c in CLASSES]
        self.assert_agree(instances, by_cbc, by_lp_solve)

    def test_a_required_item_with_nowhere_to_go(self):
        item = {"weight": 1, "required": True}
        instances = [{"items": [item], "capacities": []}]
        instances += [{"items": [item | {"allowed": []}], "capacities": [5]}]
        self.assert_agree(instances, by_cbc, by_lp_solve)

    def test_every_rule_at_random(self):
        self.assert_agree([with_random_rules(seed) for seed in range(30)], by_cbc, by_lp_solve)

    def test_medium_instances_against_cbc(self):
        self.assert_agree([medium(family, 1) for family in RULES], by_cbc)

    @unittest.skipUnless(HIGHS, "needs highs, on PATH or named in HIGHS")
    def test_medium_instances_against_highs(self):
        self.assert_agree([medium(family, seed) for family in RULES for seed in (2, 3)], by_highs)

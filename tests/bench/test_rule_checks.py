"""The checks on instances with rules notice a breach of each rule, and each wrong answer."""

import json
import unittest

import rule_checks
from rule_instances import RuleInstance


def right_case() -> dict:
    items = [{"id": "pump", "profit": 9, "weight": 4, "uses": {"volume": 3}, "class": 1},
             {"id": "hose", "profit": {"van": 5}, "weight": 2, "class": 2, "requires": ["pump"]},
             {"id": "rock", "profit": 1, "weight": 9}]
    van = {"id": "van", "capacity": 6, "limits": {"volume": 3}, "max_items": 2, "max_classes": 2,
           "cost": 3}
    load = {"id": "van", "weight": 6, "profit": 14, "items": ["pump", "hose"]}
    packing = {"knapsacks": [load], "unpacked": ["rock"], "cost": 3, "knapsacks_used": 1}
    report = {"status": "optimal", "lower_bound": 11, "upper_bound": 11, "bounds": {},
              "packing": packing}
    body = {"items": items, "knapsacks": [van]}
    return {"body": body, "van": van, "load": load, "packing": packing, "report": report,
            "expected": {"optimum": 11}, **{item["id"]: item for item in items}}


def complaints(case: dict) -> list[str]:
    instance = RuleInstance("test", "van", json.dumps(case["body"]), case["expected"])
    return rule_checks.faults(instance, case["report"])


class RuleChecks(unittest.TestCase):
    def test_a_right_report_passes(self):
        self.assertEqual(complaints(right_case()), [])

    def test_each_kind_of_wrong_report_is_named(self):
        no_packing = {"packing": None, "lower_bound": None}
        for part, change, complaint in [
            ("van", {"capacity": 5}, "over its capacity"),
            ("van", {"limits": {"volume": 2.9}}, "over its limit on volume"),
            ("van", {"max_items": 1}, "over its max_items"),
            ("van", {"max_classes": 1}, "over its max_classes"),
            ("van", {"quantity": 0}, "has 1 of knapsack van"),
            ("van", {"cost": 4}, "earns 10"),
            ("pump", {"allowed": []}, "pump is not allowed"),
            ("pump", {"weight": {"cart": 4}}, "pump is not allowed"),
            ("pump", {"quantity": 2}, "every item once"),
            ("hose", {"requires": ["rock"]}, "without all that it requires"),
            ("rock", {"required": True}, "rock is required"),
            ("body", {"options": {"pack_all": True}}, "rock is required"),
            ("load", {"profit": 13}, "misstates its weight or profit"),
            ("packing", {"knapsacks_used": 2}, "misstates its cost"),
            ("expected", {"optimum": 10}, "beats the known bound"),
            ("expected", {"optimum": 12}, "upper_bound 11 is below"),
            ("expected", {"infeasible": True}, "known to have none"),
            ("report", {"upper_bound": 12}, "status is optimal"),
            ("report", {"status": "feasible", **no_packing}, "without a packing"),
            ("report", {"status": "infeasible", **no_packing}, "called infeasible"),
        ]:
            with self.subTest(part=part, change=change):
                case = right_case()
                case[part].update(change)
                self.assertIn(complaint, "\n".join(complaints(case)))

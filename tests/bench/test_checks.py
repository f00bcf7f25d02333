"""The checks behind conformance and the benchmarks notice each kind of wrong report."""

import unittest

import checks
from instances import METHODS, Instance

INSTANCE = Instance("test", "no-split", [13, 25, 19], [13, 25, 19], [30, 30],
                    {"optimum": 44, "surrogate": 57, "column_generation": 44})


def right_report():
    values = dict(zip(METHODS, (57, 57, 57, 44, 44)))
    return {"status": "optimal", "stop_reason": "completed", "upper_bound": 44, "lower_bound": 44,
            "bounds": {name: {"value": value, "at_least": value, "converged": True}
                       for name, value in values.items()},
            "packing": {"knapsacks": [{"weight": 25, "profit": 25, "items": [1]},
                                      {"weight": 19, "profit": 19, "items": [2]}],
                        "unpacked": [0]}}


def complaints(report):
    return checks.faults(INSTANCE, report) + list(checks.shortfalls(INSTANCE, report, METHODS))


class Checks(unittest.TestCase):
    def test_a_right_report_passes(self):
        self.assertEqual(complaints(right_report()), [])

    def test_each_kind_of_wrong_report_is_named(self):
        for path, change, complaint in [
            ("", {"lower_bound": 43}, "the packing earns 44"),
            ("", {"lower_bound": 45, "upper_bound": 45}, "beats the published optimum"),
            ("", {"upper_bound": 45}, "status is optimal"),
            ("", {"upper_bound": 43}, "upper_bound 43 is below"),
            ("packing", {"unpacked": [0, 1]}, "every item once"),
            ("packing", {"knapsacks": [], "unpacked": [0, 1, 2]}, "every knapsack"),
            ("packing", {"knapsacks": [{"weight": 44, "profit": 44, "items": [1, 2]}]}, "over its"),
            ("packing knapsacks 0", {"weight": 24}, "misstates"),
            ("bounds combined", {"value": 43, "at_least": 43}, "combined 43 is below"),
            ("bounds combined", {"value": 50, "at_least": 50}, "above column_generation"),
            ("bounds combined", {"value": 45}, "is called converged"),
            ("bounds linear", {"at_least": 58}, "is empty"),
            ("bounds surrogate", {"value": 56, "at_least": 56}, "excludes the expected 57"),
            ("bounds surrogate", {"value": 58, "at_least": 58}, "is 58, expected 57"),
            ("bounds surrogate", {"at_least": 50, "converged": False}, "has not converged"),
        ]:
            with self.subTest(complaint):
                part = report = right_report()
                for key in path.split():
                    part = part[int(key) if key.isdigit() else key]
                part.update(change)
                self.assertIn(complaint, "\n".join(complaints(report)))

"""What a report on an instance with rules says: as JSON, as CSV, in a job and at a terminal."""

import contextlib
import csv
import io
import json
import os
import pty
import subprocess
import unittest

import harness

# Two pumps fill a van's volume, the serum needs the reefer, and the spare is not worth its cost.
DELIVERY = {
    "items": [
        {"id": "pump", "profit": 410, "weight": 48, "uses": {"volume": 0.6}, "quantity": 3},
        {"id": "serum", "profit": -9, "weight": 5, "required": True, "allowed": ["reefer"]},
        {"id": "crate", "profit": {"van": 120, "reefer": 80}, "weight": {"van": 30, "spare": 1},
         "class": "south"},
        {"id": "hose", "profit": 60, "weight": 9, "requires": ["pump"]},
        {"id": "piano", "profit": 1, "weight": {"reefer": 99}}],
    "knapsacks": [
        {"id": "van", "capacity": 200, "limits": {"volume": 1.5}, "cost": 75, "max_classes": 1},
        {"id": "reefer", "capacity": 60, "max_items": 1},
        {"id": "spare", "capacity": 60, "limits": {"volume": 1}, "cost": 999}]}


def pack_all(weights, **knapsack):
    return {"weights": weights, "knapsacks": [{"capacity": 10, **knapsack}],
            "options": {"pack_all": True}}


FEWEST = pack_all([6, 6, 6, 4], quantity="unlimited")
CHEAPEST = pack_all([6, 6, 6, 4], quantity=5, cost=2.5)
TOO_HEAVY = pack_all([6, 6])
# The weights add up to less than the capacities, so it takes work to show that no two fit together.
ONE_TOO_MANY = pack_all([5 + n / 100 for n in range(1, 42)], quantity=40)


class Calls(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def solve(self, instance, query=""):
        return self.daemon.post("/v1/solve" + query, instance).json

    def rows(self, instance):
        reply = self.daemon.post("/v1/solve", instance, {"Accept": "text/csv"})
        return list(csv.reader(io.StringIO(reply.body.decode())))[1:]

    def test_each_load_shows_the_rules_that_apply_to_it(self):
        report = self.solve(DELIVERY, "?methods=all")
        self.assertEqual((report["status"], report["objective"], report["lower_bound"]),
                         ("optimal", "profit", 856))
        self.assertEqual(report["packing"], {
            "knapsacks": [
                {"id": "van", "capacity": 200, "weight": 126, "profit": 940, "cost": 75,
                 "uses": {"volume": 1.2}, "limits": {"volume": 1.5}, "classes": 1,
                 "max_classes": 1, "items": ["pump", "pump", "crate"]},
                {"id": "reefer", "capacity": 60, "weight": 5, "profit": -9, "max_items": 1,
                 "classes": 0, "items": ["serum"]},
                {"id": "spare", "capacity": 60, "weight": 0, "profit": 0, "cost": 0,
                 "uses": {"volume": 0}, "limits": {"volume": 1}, "classes": 0, "items": []}],
            "unpacked": ["pump", "hose", "piano"], "cost": 75, "knapsacks_used": 2})

    def test_the_objective_says_how_to_read_the_bounds(self):
        for instance, expected in (FEWEST, ("knapsacks", -3, 3)), (CHEAPEST, ("cost", -7.5, 5)):
            report = self.solve(instance)
            loads = report["packing"]["knapsacks"]
            self.assertEqual((report["objective"], report["upper_bound"], len(loads)), expected)
            self.assertEqual(report["instance"].get("unlimited", False), instance is FEWEST)
        self.assertNotIn("objective", self.solve({"weights": [1], "capacities": [1]}))

    def test_an_infeasible_instance_has_a_cause_and_no_figures(self):
        bulky = {"items": [{"weight": 1, "uses": {"volume": 2}, "quantity": 2}]}
        mixed = {"items": [{"weight": 1, "class": name} for name in "ab"]}
        for instance, words in [
            (TOO_HEAVY, "weigh at least 12, but the knapsacks hold only 10"),
            (pack_all([1, 11], quantity=2), 'the item "1" must be packed, but fits in no knapsack'),
            (pack_all([1, 1], max_items=1), "2 of the items must be packed"),
            (pack_all(None, limits={"volume": 3}) | bulky, 'at least 4 of "volume"'),
            (pack_all(None, max_classes=1) | mixed, "2 of the classes must be packed"),
        ]:
            with self.subTest(words):
                report = self.solve(instance)
                self.assertEqual(report["status"], "infeasible")
                self.assertIn(words, report["cause"])
                for member in "packing", "upper_bound", "lower_bound", "gap":
                    self.assertIsNone(report[member])

    def test_a_run_that_stops_before_it_can_tell_is_unknown(self):
        report = self.solve(ONE_TOO_MANY, "?time_limit=0")
        self.assertEqual((report["status"], report["stop_reason"]), ("unknown", "time_limit"))
        self.assertLessEqual(report["upper_bound"], 0)
        for member in "packing", "lower_bound", "gap", "cause":
            self.assertIsNone(report[member])
        report = self.solve(ONE_TOO_MANY, "?time_limit=100")
        self.assertEqual((report["status"], report["cause"]), ("infeasible", None))

    def test_csv_has_the_numbers_of_the_knapsack_that_an_item_is_in(self):
        rows = self.rows(DELIVERY)
        self.assertIn(["crate", "van", "1", "120", "30"], rows)
        self.assertIn(["piano", "", "", "1", ""], rows)

    def test_csv_says_when_there_is_no_packing(self):
        [row] = self.rows(TOO_HEAVY)
        self.assertEqual(row[:5], [""] * 5)
        self.assertIn("no packing: the status is infeasible, since the items", row[5])


def at_a_terminal(instance, *flags):
    """The exit status, and all that was shown."""
    ours, theirs = pty.openpty()
    done = subprocess.run([harness.MKPD, "solve", "-", *flags], input=json.dumps(instance),
                          text=True, stdout=theirs, stderr=subprocess.PIPE, timeout=60)
    os.close(theirs)
    shown = b""
    with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
        while part := terminal.read(4096):
            shown += part
    return done.returncode, shown.decode() + done.stderr


class Terminal(unittest.TestCase):
    def test_the_outcome_is_put_in_the_words_of_the_question(self):
        for instance, status, words in [
            (FEWEST, 0, "Optimal: 3 knapsacks, and no fewer can do."),
            (CHEAPEST, 0, "Optimal: cost 7.5 in 3 knapsacks, and no packing costs less."),
            (DELIVERY, 0, "Optimal: profit 856 after a cost of 75."),
            (TOO_HEAVY, 1, "Infeasible: the items that must be packed weigh at least 12"),
        ]:
            with self.subTest(words):
                exit_status, shown = at_a_terminal(instance)
                self.assertEqual(exit_status, status)
                self.assertIn(words, shown)

    def test_a_run_that_found_no_packing_in_time_is_a_failure(self):
        exit_status, shown = at_a_terminal(ONE_TOO_MANY, "--time-limit", "0")
        self.assertEqual(exit_status, 1)
        self.assertIn("Unknown: no packing was found, though one may exist.", shown)

    def test_a_load_is_shown_beside_its_limits(self):
        self.assertRegex(at_a_terminal(DELIVERY)[1], r"van +200 +126 +1.2/1.5 +1/1 +940 +75 +3 ")

    def test_no_packing_is_a_failure_in_every_form_of_output(self):
        for flag, words in [("--json", '"status":"infeasible"'), ("--csv", "there is no packing"),
                            ("--verbose", "Status infeasible")]:
            exit_status, shown = at_a_terminal(TOO_HEAVY, flag)
            self.assertEqual(exit_status, 1)
            self.assertIn(words, shown)

"""`mkpd verify` and POST /v1/verify on instances with rules."""

import copy
import json

import harness
from test_cli import generate, mkpd
from test_generate import RULES

DEPOT = {
    "items": [
        {"id": "pump", "profit": 410, "weight": 48, "uses": {"volume": 0.6}, "quantity": 3},
        {"id": "serum", "profit": 900, "weight": 5, "required": True, "allowed": ["reefer"]},
        {"id": "hose", "profit": 60, "weight": 9, "requires": ["pump"], "class": "north"},
        {"id": "crate", "profit": {"van": 120, "reefer": 80}, "weight": 30, "class": "south"},
        {"id": "map", "profit": 1, "weight": {"van": 1, "reefer": 56}, "class": "north"},
        {"id": "note", "profit": {"van": 2}, "weight": 0},
        {"id": "cone", "profit": 1, "weight": 1, "quantity": 2}],
    "knapsacks": [
        {"id": "van", "capacity": 150, "limits": {"volume": 1.5}, "cost": 75, "quantity": 2,
         "max_classes": 1},
        {"id": "reefer", "capacity": 60, "max_items": 2}]}
BOXES = {"weights": [6, 6, 6, 4], "knapsacks": [{"id": "box", "capacity": 10, "quantity": 5}],
         "options": {"pack_all": True}}
TOO_FEW_BOXES = BOXES | {"knapsacks": [{"capacity": 11, "quantity": 2}]}
SERUM = "reefer", ["serum"]


def packing(*loads):
    return {"packing": {"knapsacks": [{"id": name, "items": items} for name, items in loads]}}


def solve(instance, time_limit=100):
    flags = "--certificate", "--time-limit", time_limit
    return json.loads(mkpd("solve", "-", *flags, given=instance).stdout)


def changed(report, path, value):
    member = result = copy.deepcopy(report)
    for key in path[:-1]:
        member = member[key]
    member[path[-1]] = value
    return result


class VerifyRules(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def verdict(self, instance, report):
        """The route's, which is also the command's."""
        verdict = self.daemon.post("/v1/verify", {"instance": instance, "report": report}).json
        done = mkpd("verify", self.write("instance.json", json.dumps(instance)), "-", given=report)
        self.assertEqual((json.loads(done.stdout), done.returncode),
                         (verdict, 0 if verdict["valid"] else 1))
        return verdict

    def assert_refuted(self, instance, report, problem):
        verdict = self.verdict(instance, report)
        self.assertIs(verdict["valid"], False)
        self.assertFalse(verdict["optimality_certified"] or verdict["infeasibility_certified"])
        self.assertRegex("\n".join(verdict["problems"]), f"^.*{problem}$")

    def test_a_packing_that_obeys_every_rule_is_valid(self):
        report = packing(("reefer", ["serum", "pump"]), ("van", ["pump", "pump", "hose", "map"]),
                         ("van", []))
        verdict = self.verdict(DEPOT, report)
        self.assertEqual((verdict["valid"], verdict["packing_profit"], verdict["packing_cost"]),
                         (True, 2191, 75))
        self.assertIn("earns 2116, after costs of 75", verdict["detail"])

    def test_each_broken_rule_is_the_one_problem(self):
        for loads, problem in [
            ([], 'item "serum" is required, but the copies left out are 1'),
            ([("van", ["serum"])], 'holds item "serum", which is not allowed there'),
            ([("reefer", ["serum", "note"])], 'holds item "note", which is not allowed there'),
            ([("reefer", ["serum", "map"])], "is over its capacity: its items weigh 61"),
            ([("reefer", ["serum", "cone", "cone"])], "over its max_items: its items number 3"),
            ([SERUM, ("van", ["pump"] * 3)], 'is over its limit of "volume": its items use 1.8'),
            ([SERUM, ("van", ["map", "crate"])], "over its max_classes: its classes number 2"),
            ([SERUM, ("van", ["hose", "pump"])], 'requires item "pump", .* left out are 2'),
            ([SERUM, *[("van", [])] * 3], "is listed more often than its quantity, 2"),
        ]:
            with self.subTest(problem):
                self.assert_refuted(DEPOT, packing(*loads), problem)
        self.assert_refuted(BOXES, packing(("box", [0, 3]), ("box", [1])), '"2" is required.*')

    def test_each_misstated_figure_is_the_one_problem(self):
        report = solve(DEPOT)
        self.assertIs(self.verdict(DEPOT, report)["valid"], True)
        van = "packing", "knapsacks", 0
        for path, value, problem in [
            (("packing", "cost"), 0, "packing.cost is not .* 75"),
            (("packing", "knapsacks_used"), 1, "packing.knapsacks_used is not .* 2"),
            ((*van, "cost"), 7, "states a cost of 7, but it is 75"),
            ((*van, "uses"), {"volume": 0.1}, 'states the wrong use of "volume".*'),
            ((*van, "uses"), {"mass": 0}, 'the instance has no resource "mass"'),
            ((*van, "limits"), {"volume": 9}, "states a limit of 9, but it is 1.5"),
            ((*van, "max_items"), 9, "states a max_items of 9, but it is unlimited"),
            ((*van, "classes"), 5, "states the wrong number of classes.*"),
            (("certificate", "value"), report["lower_bound"] - 1, "value is too low.*"),
            (("certificate", "multipliers"), [0] * 7, "value is too low.*"),
            (("certificate", "multipliers"), [0], "needs one multiplier for each item entry.*"),
            (("status",), "unknown", "status says that there is no packing.*"),
        ]:
            with self.subTest(problem):
                self.assert_refuted(DEPOT, changed(report, path, value), problem)

    def test_the_fewest_knapsacks_are_certified(self):
        unlimited = changed(BOXES, ("knapsacks", 0, "quantity"), "unlimited")
        for instance in BOXES, unlimited:
            verdict = self.verdict(instance, solve(instance))
            self.assertEqual((verdict["certified_upper_bound"], verdict["optimality_certified"]),
                             (-3, True))
            self.assertIn("no packing uses fewer", verdict["detail"])

    def test_infeasibility_is_certified_only_by_a_true_negative_value(self):
        report = solve(TOO_FEW_BOXES)
        verdict = self.verdict(TOO_FEW_BOXES, report)
        self.assertEqual((verdict["valid"], verdict["infeasibility_certified"],
                          verdict["certified_upper_bound"]), (True, True, None))
        self.assert_refuted(BOXES, report, "value is too low.*")
        for unproven in None, {"multipliers": [0] * 4, "value": 0}:
            verdict = self.verdict(TOO_FEW_BOXES, report | {"certificate": unproven})
            self.assertEqual((verdict["valid"], verdict["infeasibility_certified"]), (True, False))
            self.assertIn("not checked", verdict["detail"])
        self.assert_refuted(TOO_FEW_BOXES | {"options": {}}, {"status": "infeasible"},
                            "no item is required.*")

    def test_reports_on_each_family_verify_wherever_the_solver_stops(self):
        for family in RULES:
            instance = generate("--recipe", family, "--items", 40, "--knapsacks", 5)
            for time_limit in 0.001, 0.2:
                with self.subTest(family, time_limit=time_limit):
                    verdict = self.verdict(instance, solve(instance, time_limit))
                    self.assertEqual((verdict["problems"], verdict["certificate_status"]),
                                     ([], "verified"))

    def test_a_hard_certificate_is_undecided_at_the_time_limit(self):
        """No even weights fill an odd capacity, which only a search of their sums can show."""
        weights = [2 * (10**12 + pow(7, item, 10**12 + 39)) for item in range(20, 120)]
        capacity = sum(weights) // 2 | 1
        instance = {"weights": weights, "knapsacks": [{"capacity": capacity, "max_items": 99}]}
        report = packing() | {"certificate": {"multipliers": [0] * 100, "value": capacity - 1}}
        verdict = self.daemon.post("/v1/verify?time_limit=0.1",
                                   {"instance": instance, "report": report}).json
        self.assertEqual((verdict["valid"], verdict["certificate_status"]), (None, "undecided"))

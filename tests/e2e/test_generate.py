"""The recipes of `mkpd generate` that imitate everyday data."""

import hashlib
import json
import math
import statistics
import unittest

from test_cli import CommandTest, generate, mkpd

FAMILIES = "files invoices freight projects machines cuts adverts parcels tariff".split()
RULES = {
    "trucks": {"uses", "limits"},
    "hosts": {"uses", "limits", "max_items"},
    "classes": {"class", "max_classes"},
    "portfolio": {"required", "requires"},
    "fleet": {"uses", "limits", "cost"},
    "crews": set(),
}
DIGESTS = {
    "fk": "04edf748",
    "paper": "ea022c97",
    "bulk": "7a0cb4e5",
    "files": "d50d75f1",
    "invoices": "48968ecd",
    "freight": "601ee66a",
    "projects": "af6afb74",
    "machines": "0815cf99",
    "cuts": "07554bae",
    "adverts": "e8e9d8d0",
    "parcels": "10158763",
    "tariff": "2413f113",
    "trucks": "c895f922",
    "hosts": "0ca42d37",
    "classes": "179ecf29",
    "portfolio": "61528709",
    "fleet": "751eaf3a",
    "crews": "972f26f5",
}


def large(family, *flags):
    instance = generate("--recipe", family, "--items", 4000, "--knapsacks", 600, *flags)
    return instance["profits"], instance["weights"], instance["capacities"]


class Families(unittest.TestCase):
    def assert_log_normal(self, numbers, median, deviation):
        logarithms = [math.log(number / median) for number in numbers]
        self.assertAlmostEqual(statistics.fmean(logarithms), 0, delta=deviation / 10)
        self.assertAlmostEqual(statistics.stdev(logarithms), deviation, delta=deviation / 10)

    def test_the_same_flags_give_the_same_bytes_everywhere(self):
        for recipe, digest in DIGESTS.items():
            text = mkpd("generate", "--recipe", recipe).stdout
            self.assertEqual(hashlib.sha256(text.encode()).hexdigest()[:8], digest, recipe)

    def test_the_knapsacks_hold_the_share_asked_for(self):
        for family in FAMILIES:
            for share in (0.7, 0.98):
                with self.subTest(family=family, share=share):
                    profits, weights, capacities = large(family, "--share", share)
                    self.assertEqual((len(weights), len(capacities)), (4000, 600))
                    self.assertGreater(min(profits + weights + capacities), 0)
                    rounding = 0.06 if family == "adverts" else 0.002
                    self.assertTrue(share - rounding <= sum(capacities) / sum(weights) <= share)

    def test_long_tails(self):
        self.assert_log_normal(large("files")[1], 180e6, 0.8)
        self.assert_log_normal(large("invoices")[1], 60_000, 1.1)
        self.assert_log_normal(large("parcels")[1], 4900, 0.5)
        _, weights, capacities = large("projects")
        self.assert_log_normal(weights, 270_000, 0.9)
        self.assert_log_normal(capacities, statistics.median(capacities), 0.5)

    def test_few_distinct_numbers(self):
        self.assertEqual(set(large("adverts")[1]), {10, 15, 20, 30, 45, 60})
        self.assertEqual(len(set(large("machines")[1])), 10)
        self.assertIn(len(set(large("cuts")[1])), range(35, 41))
        self.assertEqual(set(large("parcels")[0]), {1})
        for family, sizes in [("files", 1), ("cuts", 1), ("tariff", 1), ("freight", 3)]:
            self.assertEqual(len(set(large(family)[2])), sizes)

    def test_freight_and_tariffs(self):
        profits, weights, _ = large("freight")
        self.assertAlmostEqual(sum(weight < 8000 for weight in weights) / 4000, 6 / 38, delta=0.02)
        self.assertAlmostEqual(statistics.fmean(weights), 50_000 / 3, delta=400)
        self.assert_log_normal([(p - 5000) / w for p, w in zip(profits, weights)], 12, 0.25)
        profits, weights, _ = large("tariff")
        self.assertEqual(profits, [40 + 9 * math.ceil(weight / 50) for weight in weights])

    def test_every_payment_can_be_matched_exactly(self):
        for seed in range(5):
            flags = "--recipe", "invoices", "--items", 14, "--knapsacks", 4, "--share", 0.7
            instance = generate(*flags, "--seed", seed)
            report = json.loads(mkpd("solve", "-", given=instance).stdout)
            self.assertEqual(report["lower_bound"], sum(instance["capacities"]))

    def test_bulk_keeps_its_kinds_as_the_quantities_grow(self):
        many = generate("--recipe", "bulk", "--class", "strong")
        few = generate("--recipe", "bulk", "--max-quantity", 100, "--knapsacks", 250)
        self.assertEqual(len(many["items"]), 25)
        for item, fewer in zip(many["items"], few["items"], strict=True):
            self.assertEqual([item["profit"] - 10, item["weight"]], [fewer["weight"]] * 2)
            self.assertEqual(math.ceil(item["quantity"] / 100), fewer["quantity"])
        total = sum(item["weight"] * item["quantity"] for item in many["items"])
        self.assertEqual(many["knapsacks"], [{"capacity": total * 9 // 250000, "quantity": 25000}])

    def test_the_smallest_instances_are_valid(self):
        for recipe in ["bulk", *FAMILIES]:
            items = int(recipe == "invoices")
            instance = generate("--recipe", recipe, "--items", items, "--knapsacks", 1)
            self.assertEqual(mkpd("solve", "-", given=instance).returncode, 0)


class FamiliesWithRules(unittest.TestCase):
    def test_each_has_its_rules(self):
        for family, rules in RULES.items():
            instance = generate("--recipe", family)
            fields = set().union(*instance["items"], *instance["knapsacks"])
            self.assertEqual(fields - {"profit", "weight", "capacity", "quantity"}, rules, family)
            self.assertEqual("options" in instance, family == "fleet")

    def test_trucks_hold_the_share_of_both_resources(self):
        flags = "--items", 3000, "--knapsacks", 100, "--share", 0.6
        instance = generate("--recipe", "trucks", *flags)
        items = instance["items"]
        trucks = [truck for truck in instance["knapsacks"] for _ in range(truck["quantity"])]
        self.assertEqual((len(items), len(trucks)), (3000, 100))
        for room, total in [
            (sum(t["capacity"] for t in trucks), sum(item["weight"] for item in items)),
            (sum(t["limits"]["volume"] for t in trucks), sum(i["uses"]["volume"] for i in items)),
        ]:
            self.assertAlmostEqual(room / total, 0.6, delta=0.01)

    def test_a_job_has_numbers_for_eight_crews(self):
        for job in generate("--recipe", "crews", "--knapsacks", 11)["items"]:
            self.assertEqual(job["profit"].keys(), job["weight"].keys())
            self.assertEqual(len(job["weight"]), 8)

    def test_the_smallest_instances_are_valid(self):
        for family in RULES:
            for items in (0, 1):
                instance = generate("--recipe", family, "--items", items, "--knapsacks", 1)
                self.assertEqual(mkpd("export", "-", given=instance).returncode, 0, family)


class Mistakes(CommandTest):
    def test_each_is_named(self):
        for flags, message in [
            ("--share 0.9", "--share does not apply to the fk recipe"),
            ("--class weak --recipe files", "--class does not apply to the files recipe"),
            ("--recipe cuts --max-weight 9", "--max-weight does not apply to the cuts recipe"),
            ("--recipe paper --max-quantity 9", "it is for bulk"),
            ("--recipe invoices --items 9", "--items must be at least --knapsacks"),
            ("--recipe files --items 1e8", "at most 10000000"),
            ("--recipe bulk --max-weight 1e12", "times --max-quantity can be at most 2^53"),
            *(
                (f"--recipe files --share={share}", "--share takes a number")
                for share in ["", "0", "90", "nan", "0.9x", "-1"]
            ),
        ]:
            with self.subTest(flags):
                self.assert_refused(mkpd("generate", *flags.split()), message)

"""Doubles as programs print them get the exact optimum, and no number is changed silently."""

import json
import os
from fractions import Fraction

import harness
import printed_doubles

ROUNDS = int(os.environ.get("MKPD_NUMBER_ROUNDS", 400))
TABLE, TEXT = {"Content-Type": "text/csv"}, {"Content-Type": "text/plain"}

THIRDS = (["1"] * 3, ["0.6666666666666666"] * 3, ["2"])
SPECK = (["5", "5", "9"], ["1", "1", "1e-20"], ["2"])
FORMULA_NOISE = (["7310.25", "5200.4", "4877.63", "0.300000000000001"], ["18", "9", "12", "1"],
                 ["20", "15"])
LONG_OPTIMUM = (["33.333333333333336", "1e-30", "2"], ["1", "1", "2"], ["2"])


def as_json(profits, weights, capacities):
    lists = [",".join(column) for column in (profits, weights, capacities)]
    return '{{"profits":[{}],"weights":[{}],"capacities":[{}]}}'.format(*lists).encode()


def requests(profits, weights, capacities):
    """The query, body and headers that send it in each format."""
    rows = [f"i{index},{profit},{weight}" for index, (profit, weight) in
            enumerate(zip(profits, weights))]
    table = "\n".join(["id,profit,weight", *rows])
    text = [f"{len(rows)} {len(capacities)}", *map(" ".join, zip(profits, weights)), *capacities]
    return [
        ("", as_json(profits, weights, capacities), None),
        ("", b"// off the short cut\n" + as_json(profits, weights, capacities), None),
        ("", "\n".join([table, "", "capacity", *capacities]).encode(), TABLE),
        ("&capacities=" + ",".join(capacities).replace("+", ""), table.encode(), TABLE),
        ("&format=profit_weight", "\n".join(text).encode(), TEXT),
    ]


def exactly(reply):
    return json.loads(reply.body, parse_float=Fraction)


class Numbers(harness.DaemonTest):
    def numbers_read(self, sent, instance):
        """They are those sent, or within a hair of them and with a warning."""
        read = [[item["profit"] for item in instance["items"]],
                [item["weight"] for item in instance["items"]],
                [knapsack["capacity"] for knapsack in instance["knapsacks"]]]
        sent = [[Fraction(text) for text in column] for column in sent]
        warnings = " ".join(instance["meta"]["warnings"])
        self.assertEqual(read != sent, "floating-point noise" in warnings, warnings)
        for before, after in zip(sum(sent, []), sum(read, []), strict=True):
            self.assertLessEqual(abs(after - before), before / 10**13)
        return read

    def check_packing(self, instance, report):
        left = {item["id"]: item for item in instance["items"]}
        profit = 0
        for knapsack, load in zip(instance["knapsacks"], report["packing"]["knapsacks"]):
            items = [left.pop(name) for name in load["items"]]
            self.assertLessEqual(sum(item["weight"] for item in items), knapsack["capacity"])
            profit += sum(item["profit"] for item in items)
        self.assertEqual(report["lower_bound"], profit)

    def solve(self, daemon, sent, request, certificate):
        """Checks the answer against exhaustive search and the verifier, and returns it."""
        query, body, headers = request
        query = f"?certificate={json.dumps(certificate)}{query}"
        read = daemon.post(f"/v1/instance{query}", body, headers)
        solved = daemon.post(f"/v1/solve{query}", body, headers)
        self.assertEqual((read.status, solved.status), (200, 200), solved)
        instance, report = exactly(read), exactly(solved)
        profits, *sizes = self.numbers_read(sent, instance)
        best = printed_doubles.optimum(profits, *sizes)
        sizes_sent = [[Fraction(text) for text in column] for column in sent[1:]]
        if sizes_sent != sizes:
            self.assertGreaterEqual(best, printed_doubles.optimum(profits, *sizes_sent))
        outcome = [report[key] for key in ("status", "stop_reason", "upper_bound", "gap")]
        self.assertEqual(outcome, ["optimal", "completed", best, 0])
        self.assertEqual(report["lower_bound"], best)
        self.assertLessEqual(set(instance["meta"]["warnings"]), set(report["warnings"]))
        self.assertTrue(all(bound["value"] >= best for bound in report["bounds"].values()))
        self.check_packing(instance, report)

        claim = b'{"instance":%s,"report":%s}' % (read.body, solved.body)
        verdict = daemon.post("/v1/verify", claim).json
        self.assertEqual((verdict["valid"], verdict["problems"]), (True, []))
        return report

    def test_printed_doubles_match_exhaustive_search_in_exact_fractions(self):
        daemon = self.start()
        for seed in range(ROUNDS):
            sent = printed_doubles.instance(seed)
            with self.subTest(seed=seed, instance=as_json(*sent)):
                self.solve(daemon, sent, requests(*sent)[seed % 5], certificate=seed % 3 == 0)

    def test_known_cases_hold_in_every_format(self):
        daemon = self.start()
        cases = [(THIRDS, "3"), (SPECK, "14"), (FORMULA_NOISE, "12510.95"),
                 (LONG_OPTIMUM, "33.333333333333336000000000000001")]
        for sent, best in cases:
            for request in requests(*sent):
                report = self.solve(daemon, sent, request, certificate=True)
                self.assertEqual(report["lower_bound"], Fraction(best))

    def test_the_verifier_reads_every_digit(self):
        daemon = self.start()
        report = b'{"packing":{"knapsacks":[{"id":0,"items":[0,1,2]}]}}'
        for weight, valid in [("0.6666666666666666", True), ("0.6666666666666667", False)]:
            instance = as_json(THIRDS[0], [weight] * 3, ["2"])
            claim = b'{"instance":%s,"report":%s}' % (instance, report)
            self.assertIs(daemon.post("/v1/verify", claim).json["valid"], valid)

    def test_a_report_may_repeat_a_capacity_with_its_noise(self):
        daemon = self.start()
        instance = {"weights": [0.1, 0.2], "capacities": [0.1 + 0.2]}
        for capacity, valid in [(0.1 + 0.2, True), (0.3, True), (0.31, False)]:
            report = {"packing": {"knapsacks": [{"id": 0, "capacity": capacity, "items": [0, 1]}]}}
            verdict = daemon.post("/v1/verify", {"instance": instance, "report": report}).json
            self.assertIs(verdict["valid"], valid)
            self.assertIn("was read as 0.3", verdict["warnings"][0])

    def test_a_job_keeps_every_digit(self):
        daemon = self.start()
        job = daemon.submit(as_json(*LONG_OPTIMUM), "task=solve")
        daemon.wait_for_job(job)
        summary = exactly(daemon.get(f"/v1/jobs/{job}"))["summary"]
        best = Fraction("33.333333333333336") + Fraction("1e-30")
        self.assertEqual((summary["status"], summary["upper_bound"]), ("optimal", best))

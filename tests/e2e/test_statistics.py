"""Watching a run: the `statistics` option, and the log of --verbose."""

import json
import re
import unittest

import harness
from test_cli import TWO_KNAPSACKS, CommandTest, generate, mkpd


def untimed(text):
    return re.sub(r'"seconds":[-.e\d]+', "", text)


def check_statistics(test, report):
    statistics = report["statistics"]
    techniques = statistics["techniques"]
    test.assertGreater(techniques[statistics["lower_bound_by"]]["packings"], 0)
    test.assertGreater(techniques[statistics["upper_bound_by"]]["bounds"], 0)
    test.assertGreater(sum(statistics["counters"].values()), 0)
    test.assertGreater(sum(technique["seconds"] for technique in techniques.values()), 0)


class OverHttp(harness.DaemonTest):
    def test_the_query_the_body_and_a_job_can_ask(self):
        daemon = self.start()
        in_body = TWO_KNAPSACKS | {"options": {"statistics": True}}
        check_statistics(self, daemon.post("/v1/solve?statistics", TWO_KNAPSACKS).json)
        check_statistics(self, daemon.post("/v1/bounds", in_body).json)
        report = daemon.wait_for_job(daemon.submit(TWO_KNAPSACKS, "statistics=true"))["report"]
        check_statistics(self, report)
        verdict = daemon.post("/v1/verify", {"instance": in_body, "report": report}).json
        self.assertIs(verdict["valid"], True)
        self.assertNotIn("statistics", daemon.post("/v1/solve", TWO_KNAPSACKS).json)
        self.assertNotIn("statistics", daemon.post("/v1/solve?statistics=false", in_body).json)


class Flag(unittest.TestCase):
    def test_it_adds_a_member_and_changes_no_other(self):
        instance = generate("--items", 30, "--knapsacks", 10)
        plain = mkpd("bounds", "-", given=instance).stdout
        watched = mkpd("bounds", "-", "--statistics", given=instance)
        check_statistics(self, json.loads(watched.stdout))
        self.assertEqual(watched.stderr, "")
        rest = re.sub(r',"statistics":.*(?=,"warnings")', "", watched.stdout)
        self.assertEqual(untimed(rest), untimed(plain))

    def test_beside_csv_they_go_to_standard_error(self):
        result = mkpd("solve", "-", "--csv", "--statistics", given=TWO_KNAPSACKS)
        self.assertEqual(result.stdout, mkpd("solve", "-", "--csv", given=TWO_KNAPSACKS).stdout)
        self.assertRegex(result.stderr, r"(?s)^\nTechnique .*\nCounter .*\nPacking found by \w+")


class Verbose(CommandTest):
    def test_the_log_agrees_with_the_report(self):
        # Its work far outlasts the first millisecond, in which no line is written.
        instance = generate("--items", 120, "--knapsacks", 40, "--class", "weak")
        result = mkpd("bounds", "-", "--verbose", "--statistics", given=instance)
        report = json.loads(result.stdout)
        statistics = report["statistics"]
        _, *pages, status, techniques, counters, finders = (
            [line.split() for line in part.splitlines()] for part in result.stderr.split("\n\n"))
        progress = pages[0][:1] + [line for page in pages for line in page[1:]]

        last = dict(zip(progress[0], progress[-1]))
        for name in ("nodes", "lp_solves", "columns"):
            self.assertEqual(int(last[name]), statistics["counters"][name])
        self.assertEqual(int(last["packing"]), report["lower_bound"])
        self.assertEqual(int(last["bound"]), report["upper_bound"])
        self.assertGreater(len(progress), 2)
        for line, before in zip(progress[2:], progress[1:]):
            self.assertEqual("packing:" in line, line[4] != before[4])
        self.assertIn("completed,", status[0])

        seconds = [float(row[1]) for row in techniques[1:]]
        self.assertEqual(seconds, sorted(seconds, reverse=True))
        self.assertEqual({row[0]: int(row[3]) for row in techniques[1:] if row[3] != "0"},
                         {name: technique["calls"]
                          for name, technique in statistics["techniques"].items()
                          if technique["calls"]})
        self.assertEqual({name: int(value) for name, value in counters[1:]},
                         {name: value for name, value in statistics["counters"].items() if value})
        self.assertEqual(finders[0][-1], statistics["lower_bound_by"] + ".")

    def test_standard_output_is_as_without_it(self):
        plain, logged = (mkpd("solve", "-", *flags, given=TWO_KNAPSACKS).stdout
                         for flags in ([], ["--verbose"]))
        self.assertEqual(untimed(logged), untimed(plain))

    def test_it_opens_with_the_question_and_shows_no_controls_or_ids(self):
        instance = {
            "name": "a\x1b[2J\n%n",
            "items": [{"id": "secret", "profit": 1.5, "weight": 4, "quantity": 3},
                      {"profit": -2, "weight": 8}, {"profit": 9, "weight": 99, "quantity": 0}],
            "knapsacks": [{"capacity": 9}],
            "options": {"methods": ["linear", "combined"]},
        }
        log = mkpd("solve", "-", "--verbose", "--time-limit", 7, given=instance).stderr
        self.assertEqual(log.splitlines()[:5], [
            mkpd("--version").stdout.strip() + " solve",
            "Instance:   a?[2J?%n",
            "Items:      4 in 3 entries; weights 4 to 8; profits -2 to 1.5",
            "Knapsacks:  1; capacities 9 to 9; room for 45% of the weight",
            "Options:    methods=linear,combined time_limit=7 gap_limit=0 tolerance=1e-06 "
            "max_memory=2147483648",
        ])
        self.assertNotIn("secret", log)

    def test_an_empty_instance_and_no_time(self):
        for instance in {"weights": [], "capacities": []}, TWO_KNAPSACKS:
            result = mkpd("solve", "-", "--verbose", "--statistics", "--time-limit", 0,
                          given=instance)
            self.assertIn("counters", json.loads(result.stdout)["statistics"])
            self.assertIn("\nStatus ", result.stderr)
            self.assertNotRegex(result.stderr, r"\bnan\b")

    def test_it_takes_no_value(self):
        self.assert_refused(mkpd("solve", "-", "--verbose=2"), "--verbose takes no value")

"""The command line as a user meets it: in a pipe and at a terminal."""

import csv
import io
import json
import os
import pty
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

MKPD = os.environ["MKPD"]
EXAMPLES = Path(__file__).resolve().parents[2] / "api" / "examples"
CLASSES = ["uncorrelated", "weak", "strong", "subset-sum"]
TWO_KNAPSACKS = {
    "profits": [78, 35, 89, 36, 94, 75, 74, 79, 80, 16],
    "weights": [18, 9, 23, 20, 59, 61, 70, 75, 76, 30],
    "capacities": [90, 100],
}


def mkpd(*arguments, given=""):
    text = given if isinstance(given, str) else json.dumps(given)
    return subprocess.run(
        [MKPD, *map(str, arguments)], input=text, capture_output=True, text=True, timeout=120
    )


def generate(*flags):
    return json.loads(mkpd("generate", *flags).stdout)


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, content):
        path = self.folder / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def assert_refused(self, result, message):
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertIn(message, result.stderr)


class Pipes(CommandTest):
    def test_a_pipe_gets_the_report(self):
        result = mkpd("solve", "-", "--time-limit=60", given=TWO_KNAPSACKS)
        report = json.loads(result.stdout)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual((report["status"], report["lower_bound"]), ("optimal", 407))

    def test_the_examples_are_read_without_a_warning(self):
        for name, items in [("bounds.json", 45), ("solve.json", 9), ("vans.csv", 9)]:
            report = json.loads(mkpd("bounds", EXAMPLES / name, "--methods", "linear").stdout)
            self.assertEqual((report["instance"]["items"], report["warnings"]), (items, []))

    def test_a_table_in_gives_a_table_out(self):
        table = self.file("items.csv", "name;value;weight;note\n=1+1;5;2,5;x\nb;1;2;y\n")
        result = mkpd("solve", table, "--capacities", "3", "--csv")
        sheet = csv.DictReader(io.StringIO(result.stdout))
        rows = [(row["item"], row["knapsack"]) for row in sheet]
        self.assertEqual(rows, [("'=1+1", "0"), ("b", "")])
        self.assertIn('ignored the column "note"', result.stderr)

    def test_bad_input_is_placed_and_cannot_drive_the_terminal(self):
        table = self.file("items.csv", "weight\n1\n\x1b[2Jx\n2\n")
        result = mkpd("solve", table, "--capacities", "3")
        self.assert_refused(result, 'items.csv, line 3, column 1: the weight "?[2Jx" is not')

    def test_bad_usage_says_what_to_do(self):
        for arguments, message in [
            ([], "Usage: mkpd"),
            (["slove"], '"solve"'),
            (["solve"], "needs FILE"),
            (["solve", "a", "b"], 'unexpected argument "b"'),
            (["solve", "-", "--time-limt", "1"], "--time-limit"),
            (["solve", "-", "--time-limit"], "needs a value"),
            (["solve", "-", "--json", "--csv"], "either"),
            (["solve", "-", "--max-items", "9"], "--max-items raises it"),
            (["solve", "-", "--max-memory", "1K"], "--max-memory raises"),
            (["solve", self.folder / "absent"], "No such file"),
            (["generate", "--class", "odd"], "uncorrelated, weak"),
            (["generate", "--min-weight", "2000"], "above --max-weight"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(mkpd(*arguments, given=TWO_KNAPSACKS), message)

    def test_a_full_disk_is_a_failure(self):
        with open("/dev/full", "w") as full:
            result = subprocess.run([MKPD, "generate"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(result.returncode, 1)
        self.assertIn(b"cannot write", result.stderr)

    def test_each_command_has_help_with_examples(self):
        for command in ["bounds", "solve", "verify", "export", "generate"]:
            self.assertIn(f"  {command} ", mkpd("--help").stdout)
            self.assertRegex(mkpd(command, "--help").stdout, rf"(?s)Examples:\n.*mkpd {command}")

    def test_verify_takes_a_true_report_and_fails_a_false_one(self):
        instance = self.file("instance.json", TWO_KNAPSACKS)
        report = json.loads(mkpd("solve", instance, "--certificate").stdout)
        result = mkpd("verify", instance, "-", given=report)
        self.assertEqual(result.returncode, 0)
        self.assertEqual(json.loads(result.stdout)["certificate_status"], "verified")

        report["packing"]["knapsacks"][0]["items"] += report["packing"]["unpacked"]
        result = mkpd("verify", instance, "-", given=report)
        self.assertEqual((result.returncode, json.loads(result.stdout)["valid"]), (1, False))
        self.assert_refused(mkpd("verify", instance, "-", given="{}"), 'needs "packing"')


class Terminal(CommandTest):
    def show(self, *arguments, interrupt_at=None):
        """What a terminal receives. Ctrl-C is pressed once it has shown `interrupt_at`."""
        screen, terminal = pty.openpty()
        with subprocess.Popen(
            [MKPD, *map(str, arguments)],
            stdout=terminal,
            stderr=terminal,
            env={**os.environ, "TERM": "xterm"},
        ) as process:
            os.close(terminal)
            shown = b""
            try:
                while True:
                    shown += os.read(screen, 4096)
                    if interrupt_at and interrupt_at in shown:
                        process.send_signal(signal.SIGINT)
                        interrupt_at = None
            except OSError:  # the other end has closed
                os.close(screen)
        self.assertEqual(process.returncode, 0, shown)
        return shown.decode()

    def test_a_terminal_gets_a_table(self):
        instance = {
            "items": [{"id": "a\x1b[0m", "weight": 2, "quantity": 3}],
            "knapsacks": [{"id": "van", "capacity": 5}],
        }
        shown = self.show("bounds", self.file("instance.json", instance))
        self.assertRegex(shown, r"\nsurrogate +4 +4 +yes")
        self.assertRegex(shown, r"\nvan +5 +4 +4 +2  a\?\[0m ×2\r")
        self.assertIn("Optimal: profit 4.", shown)

    def test_ctrl_c_gives_the_best_report_so_far(self):
        # Capacities of 1e14 that 400 items can fill only by luck: far too hard to finish.
        flags = ["--items", 400, "--knapsacks", 40, "--max-weight", "2e13", "--class", "subset-sum"]
        instance = self.file("hard.json", generate(*flags))
        shown = self.show("solve", instance, "--time-limit", 100, interrupt_at=b"  gap ")
        self.assertRegex(shown, r"\r[\d.]+ s  packing \d+  upper bound \d+  gap ")
        self.assertRegex(shown, r"Feasible: profit [1-9].*\s+Cancelled after")


class Generate(unittest.TestCase):
    def test_a_seed_always_gives_the_same_instance(self):
        example = json.loads((EXAMPLES / "bounds.json").read_text())
        self.assertEqual(generate("--items", 45, "--knapsacks", 15, "--class", "weak"), example)
        first, second = map(json.loads, mkpd("generate", "--count", 2).stdout.splitlines())
        self.assertEqual(second, generate("--seed", 2))
        self.assertNotEqual(first["weights"], second["weights"])

    def test_the_fk_recipe(self):
        allowed = [range(-990, 991), range(-100, 101), [10], [0]]
        for name, differences in zip(CLASSES, allowed):
            instance = generate("--items", 5000, "--knapsacks", 500, "--class", name)
            weights, capacities = instance["weights"], instance["capacities"]
            self.assertEqual((min(weights), max(weights), len(weights)), (10, 1000, 5000))
            for profit, weight in zip(instance["profits"], weights, strict=True):
                self.assertTrue(profit > 0 and profit - weight in differences)
            self.assertEqual((sum(capacities), len(capacities)), (sum(weights) // 2, 500))
            for capacity in capacities[:-1]:
                self.assertAlmostEqual(capacity * 500 / sum(weights), 0.5, delta=0.101)
            self.assertGreaterEqual(capacities[-1], 10)

    def test_the_papers_recipe(self):
        instance = generate("--recipe", "paper")
        total = sum(instance["weights"])
        self.assertEqual(instance["capacities"], [total * 3 // 10, total * 2 // 10])
        self.assertEqual(len(instance["weights"]), 20)
        self.assertLessEqual(set(instance["weights"] + instance["profits"]), set(range(90, 111)))

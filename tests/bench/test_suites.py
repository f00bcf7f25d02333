"""The benchmarks' own judgement: of quantities, of peers, and of two builds."""

import contextlib
import io
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import checks
import families
import peer
import product
from instances import FAMILIES, Instance, from_body, grouped, sample
from product import Answer
from running import MKPD
from suites import ahead, builds

BODY = {"items": [{"profit": 5, "weight": 3, "quantity": 3}, {"profit": 4, "weight": 2}],
        "knapsacks": [{"capacity": 5, "quantity": 2}]}
BULK = from_body("test", "bulk", BODY)


def script_peer(code):
    """Its answer on BULK, and what was said about it."""
    with contextlib.redirect_stderr(io.StringIO()) as said:
        answer = peer.Peer("other", [sys.executable, "-c", code]).call(BULK, 0.01)
    return answer, said.getvalue()


def packer(packing):
    result = {"packing": packing, "lower_bound": 99, "upper_bound": 15.99999, "seconds": 0}
    return script_peer(f"print('{json.dumps(result)}')")


class Quantities(unittest.TestCase):
    def test_the_product_gets_quantities_and_a_peer_gets_copies(self):
        self.assertEqual(from_body("test", "bulk", json.loads(BULK.as_json())), BULK)
        self.assertEqual(BULK.as_text(), "4 2\n5 3\n5 3\n5 3\n4 2\n5 5\n")

    def test_every_copy_must_be_listed(self):
        loads = [{"weight": 5, "profit": 9, "items": [0, 1]},
                 {"weight": 3, "profit": 5, "items": [0]}]
        for unpacked, fault_count in ([0], 0), ([], 1), ([0, 0], 1), ([1], 1):
            report = {"lower_bound": 14, "packing": {"knapsacks": loads, "unpacked": unpacked}}
            self.assertEqual(len(list(checks.packing_faults(BULK, report))), fault_count)


class Peers(unittest.TestCase):
    def test_a_packing_counts_for_what_fits(self):
        for packing, expected in ([[0, 3], [1]], (14, 16, False)), ([[0, 1, 3]], (5, 16, True)):
            answer, _ = packer(packing)
            self.assertEqual((answer.lower, answer.upper, answer.overfilled), expected)

    def test_a_packing_of_what_is_not_there_is_a_failure(self):
        for packing in [[3], [3]], [[4]], [[-1]], [[], [], [0]]:
            answer, said = packer(packing)
            self.assertIsNone(answer.lower)
            self.assertIn("other failed on bulk", said)

    def test_a_peer_that_overruns_is_killed_and_leaves_no_file(self):
        code = "import tempfile, time; tempfile.mkstemp(); time.sleep(60)"
        with tempfile.TemporaryDirectory() as folder, mock.patch("tempfile.tempdir", folder), \
                mock.patch.dict(os.environ, TMPDIR=folder), mock.patch("peer.GRACE_SECONDS", 0.3):
            answer, said = script_peer(code)
            self.assertEqual((answer.lower, answer.upper, os.listdir(folder)), (None, None, []))
        self.assertIn("killed", said)

    def test_who_is_ahead(self):
        instance = Instance("test", "any", [], [], [])
        ours = Answer(instance, 10, 20, 0, 0)
        for lower, upper, expected in [
            (10, 20, "10 to 20: not ahead"), (11, None, "11 to none: **ahead in packing**"),
            (9, 19, "9 to 19: **ahead in bound**"), (9, 9, "9 to 9: not ahead, wrong bound"),
            (12, 12, "12 to 12: **ahead in packing and bound**"), (None, None, "no answer"),
        ]:
            self.assertEqual(ahead.cell(ours, Answer(instance, lower, upper, 0, 0)), expected)


class Builds(unittest.TestCase):
    def bench(self, *arguments):
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(BODY, file)
            file.flush()
            return subprocess.run(
                [sys.executable, Path(__file__).with_name("bench.py"), *arguments, "--file",
                 file.name], capture_output=True, text=True)

    def test_a_build_is_identical_to_itself(self):
        done = self.bench("builds", "--against", MKPD, "--identical")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("Of 1 instances that both completed, 1 have identical", done.stdout)

    def test_a_different_report_is_a_fault(self):
        with tempfile.TemporaryDirectory() as folder:
            other = Path(folder, "other")
            other.write_text(f'#!/bin/sh\nexec "{MKPD}" "$@" --certificate\n')
            other.chmod(0o700)
            done = self.bench("builds", "--against", other, "--identical")
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, "the builds differ in .*certificate")

    def test_tuning_reaches_the_product(self):
        self.assertTrue(product.OURS.tuned(f"{builds.switches()[0]}=0").starts())
        done = self.bench("solve", "--tune", "no_such_entry=1")
        self.assertEqual(done.returncode, 2)
        self.assertIn("does not run with the tuning 'no_such_entry=1'", done.stderr)


class Fresh(unittest.TestCase):
    def test_a_sample_is_spread_over_the_families(self):
        kinds = grouped(sample(families.fresh(1), 18), lambda instance: instance.family)
        self.assertEqual(set(kinds), set(FAMILIES))

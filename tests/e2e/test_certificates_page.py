"""The checkers printed in docs/certificates.md accept real certificates and refuse false ones."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "certificates.md").read_text()
EXAMPLE, FEWEST = re.findall("```json\n(.*?)```", PAGE, re.DOTALL)
CHECKER, FEWEST_CHECKER = re.findall("```python\n(.*?)```", PAGE, re.DOTALL)
DECIMALS = """{"profits": [7.8, 3.5, 8.9, 3.6, 9.4, 7.5, 7.4, 7.9, 8, -1, 2],
               "weights": [0.18, 0.09, 0.23, 0.2, 0.59, 0.61, 0.7, 0.75, 0.76, 0.3, 0],
               "capacities": [0.9, 1]}"""
MORE_TO_PACK = FEWEST.replace("[6, 6, 6, 4]", "[6.1, 4, 4, 3.5, 3.5, 3.5, 2.7, 0.1, 0, 7, 5]")


def certificate_of(instance):
    command = [os.environ["MKPD"], "bounds", "-", "--certificate", "--time-limit", "100"]
    return json.loads(subprocess.check_output(command, input=instance, text=True))["certificate"]


def accepts(instance, certificate):
    checker = FEWEST_CHECKER if "pack_all" in instance else CHECKER
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "instance.json").write_text(instance)
        Path(folder, "report.json").write_text(json.dumps({"certificate": certificate}))
        checked = subprocess.run([sys.executable, "-c", checker], cwd=folder, capture_output=True)
    return checked.returncode == 0


class CertificatesPage(unittest.TestCase):
    def test_real_certificates_pass_and_lowered_ones_fail(self):
        for instance in (EXAMPLE, DECIMALS, FEWEST, MORE_TO_PACK):
            certificate = certificate_of(instance)
            self.assertTrue(accepts(instance, certificate))
            certificate["value"] -= 0.001
            self.assertFalse(accepts(instance, certificate))

    def test_the_certificates_on_the_page_are_true_and_as_good_as_the_real_ones(self):
        certificates = map(json.loads, re.findall(r'`"certificate": (.*?)`', PAGE))
        for instance, shown in zip((EXAMPLE, FEWEST), certificates, strict=True):
            self.assertTrue(accepts(instance, shown))
            self.assertAlmostEqual(certificate_of(instance)["value"], shown["value"], places=3)

    def test_missing_or_negative_multipliers_fail(self):
        for multipliers in ([13, 13], [13, 13, -1]):
            self.assertFalse(accepts(EXAMPLE, {"multipliers": multipliers, "value": 1000}))

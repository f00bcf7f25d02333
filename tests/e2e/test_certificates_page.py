"""The checker printed in docs/certificates.md accepts real certificates and refuses false ones."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "certificates.md").read_text()
EXAMPLE, CHECKER = (
    re.search(f"```{language}\n(.*?)```", PAGE, re.DOTALL)[1] for language in ("json", "python")
)
DECIMALS = """{"profits": [7.8, 3.5, 8.9, 3.6, 9.4, 7.5, 7.4, 7.9, 8, -1, 2],
               "weights": [0.18, 0.09, 0.23, 0.2, 0.59, 0.61, 0.7, 0.75, 0.76, 0.3, 0],
               "capacities": [0.9, 1]}"""


def certificate_of(instance):
    command = [os.environ["MKPD"], "bounds", "-", "--certificate", "--time-limit", "100"]
    return json.loads(subprocess.check_output(command, input=instance, text=True))["certificate"]


def accepts(instance, certificate):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "instance.json").write_text(instance)
        Path(folder, "report.json").write_text(json.dumps({"certificate": certificate}))
        checked = subprocess.run([sys.executable, "-c", CHECKER], cwd=folder, capture_output=True)
    return checked.returncode == 0


class CertificatesPage(unittest.TestCase):
    def test_real_certificates_pass_and_lowered_ones_fail(self):
        for instance in (EXAMPLE, DECIMALS):
            certificate = certificate_of(instance)
            self.assertTrue(accepts(instance, certificate))
            certificate["value"] -= 0.001
            self.assertFalse(accepts(instance, certificate))

    def test_the_certificate_on_the_page_is_true_and_as_good_as_the_real_one(self):
        shown = json.loads(re.search(r'`"certificate": (.*?)`', PAGE)[1])
        self.assertTrue(accepts(EXAMPLE, shown))
        self.assertAlmostEqual(certificate_of(EXAMPLE)["value"], shown["value"], places=3)

    def test_missing_or_negative_multipliers_fail(self):
        for multipliers in ([13, 13], [13, 13, -1]):
            self.assertFalse(accepts(EXAMPLE, {"multipliers": multipliers, "value": 1000}))

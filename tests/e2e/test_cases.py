"""The files in cases/, each in the shape of a real one, from the command line and over HTTP.

cases.json gives each one's optimum and part of its warnings, or its refusal. One that `says`
nothing must have no warning. The dashboard's tests go through the same list.
"""

import json
import subprocess
from pathlib import Path

import harness

HERE = Path(__file__).parent
CASES = json.loads((HERE / "cases.json").read_text())
CONTENT_TYPES = {".json": "application/json", ".csv": "text/csv", ".txt": "text/plain"}


class Cases(harness.DaemonTest):
    def check_report(self, case, report):
        found = report["status"], report["lower_bound"], report["upper_bound"]
        self.assertEqual(found, ("optimal", case["optimum"], case["optimum"]))
        if "says" in case:
            self.assertIn(case["says"], " ".join(report["warnings"]))
        else:
            self.assertEqual(report["warnings"], [])
        if "packs" in case:
            packed = [item for load in report["packing"]["knapsacks"] for item in load["items"]]
            self.assertIn(case["packs"], packed)

    def test_from_the_command_line(self):
        for case in CASES:
            with self.subTest(**case):
                flags = ["--format", case["format"]] if "format" in case else []
                command = [harness.MKPD, "solve", HERE / "cases" / case["file"], *flags]
                run = subprocess.run(command, capture_output=True, text=True)
                self.assertEqual(run.returncode, 2 if "refusal" in case else 0, run.stderr)
                if "refusal" in case:
                    self.assertRegex(run.stderr, case["refusal"])
                else:
                    self.check_report(case, json.loads(run.stdout))

    def test_over_http_with_its_content_type_and_as_plain_text(self):
        daemon = self.start()
        for case in CASES:
            path = HERE / "cases" / case["file"]
            url = "/v1/solve" + (f"?format={case['format']}" if "format" in case else "")
            for content_type in {CONTENT_TYPES[path.suffix], "text/plain"}:
                with self.subTest(content_type, **case):
                    reply = daemon.post(url, path.read_bytes(), {"Content-Type": content_type})
                    self.assertEqual(reply.status, 422 if "refusal" in case else 200, reply)
                    if "refusal" in case:
                        self.assertRegex(reply.json["detail"], case["refusal"])
                    else:
                        self.check_report(case, reply.json)

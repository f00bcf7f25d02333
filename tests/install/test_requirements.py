"""What plain `make` finds, and says, on a machine that is not this one. Nothing is compiled."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
LISTED = set(re.sub("#.*", "", (REPOSITORY / "deploy/packages/build.txt").read_text()).split())

# The system's compiler, with only the libraries that lie beside this script.
COMPILER = """#!/bin/sh
case $1 in
-print-file-name=*) ls "$(dirname "$0")/${1#*=}" 2>/dev/null || echo "${1#*=}" ;;
*) exec cc "$@" ;;
esac
"""


class Requirements(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.compiler = self.folder / "cc"
        self.compiler.write_text(COMPILER)
        self.compiler.chmod(0o755)

    def make(self, *arguments):
        return subprocess.run(["make", "--jobs=4", f"BUILD={self.folder}/build", *arguments],
                              cwd=REPOSITORY, env=os.environ | {"MAKEFLAGS": "", "MAKELEVEL": "0"},
                              text=True, capture_output=True)

    def missing(self, *arguments):
        done = self.make(*arguments)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        return set(re.search("--no-install-recommends (.*)", done.stderr)[1].split())

    def test_with_only_a_compiler_every_other_package_is_named_at_once(self):
        missing = self.missing(f"CC={self.compiler}", "CPPFLAGS=-nostdinc", "CHART_JS_FOLDERS=")
        self.assertEqual(missing, LISTED - {"gcc"})

    def test_only_what_is_missing_is_named_even_with_no_compiler_to_ask(self):
        missing = self.missing(f"CC={self.folder}/none", f"CHART_JS={self.folder}/none.js")
        self.assertEqual(missing, {"gcc", "libjs-chart.js"})

    def test_the_library_alone_does_not_need_the_daemon_s_packages(self):
        missing = self.missing(f"CC={self.compiler}", "CPPFLAGS=-nostdinc",
                               f"{self.folder}/build/libmkp.so")
        self.assertEqual(missing, {"libc6-dev", "liblpsolve55-dev", "libsuitesparse-dev"})

    def test_a_shared_lp_solve_and_chart_js_are_found_where_debian_s_are_absent(self):
        for name in "liblpsolve55.so", "chart.min.js":
            (self.folder / name).touch()
        layout = f"CC={self.compiler}", f"CHART_JS_FOLDERS={self.folder}/none {self.folder}"
        self.assertEqual(self.make(*layout, "requirements").returncode, 0)
        commands = self.make(*layout, "--dry-run").stdout
        self.assertIn(f"-L{self.folder}/ -llpsolve55", commands)
        self.assertIn(f"={self.folder}/chart.min.js", commands)
        self.assertNotRegex(commands, "colamd -|--wrap")

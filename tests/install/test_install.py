"""What `make install` and `make deb` produce works with the checkout gone.

Everything is built in one clone, with uncommitted changes applied, and unpacked beside it. Nothing
is installed on this machine.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import unittest
import urllib.request
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
SCRATCH = Path(tempfile.mkdtemp(prefix="mkpd-install-"))
PREFIX, PACKAGES, UNPACKED = SCRATCH / "prefix", SCRATCH / "packages", SCRATCH / "unpacked"
STAGED, REMOVED = SCRATCH / "staged here", SCRATCH / "removed"
ELSEWHERE = SCRATCH / "mkpd-on-a-shared-lp-solve"
SHARED_LP_SOLVE = Path("/usr/lib/lp_solve/liblpsolve55.so")  # of the package lp-solve
UNITS = PREFIX / "lib/systemd/system"
EDITED_SETTINGS = "MKPD_WORKERS=3\n"

needs_systemd = unittest.skipUnless(shutil.which("systemd-analyze") or os.environ.get("CI"),
                                    "systemd is not installed")


def run(*command, accepted=(0,), **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          **options)
    if done.returncode not in accepted:
        raise AssertionError(f"{command} exited with {done.returncode}:\n{done.stdout}")
    return done.stdout


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def setUpModule():
    unittest.addModuleCleanup(shutil.rmtree, SCRATCH)
    clone = SCRATCH / "clone"
    run("git", "clone", "--quiet", REPOSITORY, clone)
    changes = subprocess.check_output(["git", "diff", "--binary", "HEAD"], cwd=REPOSITORY)
    if changes:
        subprocess.run(["git", "apply"], input=changes, cwd=clone, check=True)

    def make(*arguments):
        run("make", f"--jobs={len(os.sched_getaffinity(0))}", "BUILD=build", *arguments, cwd=clone)

    make("install", f"PREFIX={PREFIX}")
    make("install", "PREFIX=/usr", f"DESTDIR={STAGED}")
    make("install", f"DESTDIR={REMOVED}")
    (REMOVED / "usr/local/etc/default/mkpd").write_text(EDITED_SETTINGS)
    make("install", f"DESTDIR={REMOVED}")
    make("uninstall", f"DESTDIR={REMOVED}")
    make("deb")
    shutil.move(clone / "build/deb", PACKAGES)
    (clone / "build/libmkp.o").unlink()
    make("build/mkpd", f"LP_SOLVE_LIBRARY={SHARED_LP_SOLVE}",
         f"LINK=cc -Wl,-rpath,{SHARED_LP_SOLVE.parent}")
    shutil.move(clone / "build/mkpd", ELSEWHERE)
    shutil.rmtree(clone)
    for package in PACKAGES.glob("*.deb"):
        run("dpkg-deb", "--extract", package, UNPACKED)


class Installed(unittest.TestCase):
    def serve(self, program, **variables):
        """Starts the daemon, and returns a function that makes a request of it."""
        state = self.enterContext(tempfile.TemporaryDirectory())
        daemon = self.enterContext(subprocess.Popen(
            [program, "serve", "--listen", "127.0.0.1:0"], cwd="/", stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, env={"STATE_DIRECTORY": state, **variables}))
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)
        deadline = threading.Timer(60, daemon.kill)
        deadline.start()
        self.addCleanup(deadline.cancel)
        first_line = daemon.stdout.readline().decode()
        self.assertIn('"url"', first_line)
        url = json.loads(first_line)["url"].rstrip("/")
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def request(path, body=None):
            with opener.open(url + path, body) as reply:
                return reply.read()
        return request

    def assert_serves(self, prefix):
        request = self.serve(prefix / "bin/mkpd")
        instance = b'{"weights": [13, 25, 19], "capacities": [30, 30]}'
        self.assertEqual(json.loads(request("/v1/solve", instance))["upper_bound"], 44)
        example = (prefix / "share/doc/mkpd/examples/bounds.json").read_bytes()
        self.assertEqual(len(json.loads(request("/v1/bounds", example))["bounds"]), 5)
        self.assertIn("/v1/bounds", json.loads(request("/openapi.json"))["paths"])

    def test_an_install_from_a_clone_serves(self):
        self.assert_serves(PREFIX)

    def test_the_package_serves(self):
        self.assert_serves(UNPACKED / "usr")

    def test_the_example_program_builds_with_pkg_config(self):
        flags = run("pkg-config", "--cflags", "--libs", "mkp",
                    env={**os.environ, "PKG_CONFIG_PATH": PREFIX / "lib/pkgconfig"})
        run("cc", PREFIX / "share/doc/mkpd/examples/library.c", *flags.split(), "-o",
            SCRATCH / "example")
        self.assertIn("optimal", run(SCRATCH / "example"))
        self.assertIn(f"libmkp.so.0 => {PREFIX}/lib/", run("ldd", SCRATCH / "example"))

    def test_the_example_program_builds_with_the_archive(self):
        run("cc", PREFIX / "share/doc/mkpd/examples/library.c", f"-I{PREFIX}/include",
            PREFIX / "lib/libmkp.a", "-lcolamd", "-lm", "-ldl", "-o", SCRATCH / "static")
        self.assertIn("optimal", run(SCRATCH / "static"))

    def test_another_language_can_load_the_packaged_library_and_solve(self):
        (library,) = UNPACKED.glob("usr/lib/*/libmkp.so.0")
        self.assertEqual(run(sys.executable, Path(__file__).with_name("foreign_call.py"), library),
                         "44\n")

    def test_the_shared_library_has_a_package_of_its_own(self):
        (runtime,), (headers,) = PACKAGES.glob("libmkp0_*.deb"), PACKAGES.glob("libmkp-dev_*.deb")
        self.assertIn("/libmkp.so.0 -> ", run("dpkg-deb", "--contents", runtime))
        self.assertIn("/libmkp.so -> ", run("dpkg-deb", "--contents", headers))
        self.assertIn("libmkp0 (= ", run("dpkg-deb", "--field", headers, "Depends"))
        (flags,) = UNPACKED.glob("usr/lib/*/pkgconfig/mkp.pc")
        self.assertNotIn("rpath", flags.read_text())

    def test_a_build_with_only_a_shared_lp_solve_solves(self):
        self.assertIn("liblpsolve55.so", run("readelf", "--dynamic", ELSEWHERE))
        example = PREFIX / "share/doc/mkpd/examples/bounds.json"
        ours, theirs = (json.loads(run(program, "bounds", "--json", example))["bounds"]["combined"]
                        for program in (PREFIX / "bin/mkpd", ELSEWHERE))
        self.assertTrue(theirs["converged"] and theirs["iterations"] > 0)
        self.assertAlmostEqual(ours["value"], theirs["value"], delta=2e-6 * ours["value"])

    def test_the_library_exports_only_its_own_names(self):
        for table, library in ("--extern-only", "libmkp.a"), ("--dynamic", "libmkp.so"):
            names = run("nm", table, "--defined-only", "--format=just-symbols",
                        PREFIX / "lib" / library).split()
            self.assertIn("mkp_solve", names)
            self.assertEqual([name for name in names if not name.startswith("mkp_")], [])

    def test_destdir_moves_files_and_not_the_paths_in_them(self):
        unit = (STAGED / "usr/lib/systemd/system/mkpd.service").read_text()
        self.assertIn("\nExecStart=/usr/bin/mkpd serve\n", unit)
        self.assertIn("\nEnvironmentFile=-/etc/default/mkpd\n", unit)
        self.assertLessEqual({"usr/bin/mkpd", "etc/default/mkpd"}, files_under(STAGED))

    def test_only_edited_settings_outlast_a_reinstall_and_an_uninstall(self):
        self.assertEqual(files_under(REMOVED), {"usr/local/etc/default/mkpd"})
        self.assertEqual((REMOVED / "usr/local/etc/default/mkpd").read_text(), EDITED_SETTINGS)

    def test_each_suggested_setting_is_a_flag_and_is_accepted(self):
        settings = dict(re.findall(r"^#(MKPD_\w+)=(.*)", (PREFIX / "etc/default/mkpd").read_text(),
                                   re.MULTILINE))
        self.assertIn("MKPD_LISTEN", settings)
        flags = run(PREFIX / "bin/mkpd", "serve", "--help").split()
        for name in settings:
            self.assertIn(name.replace("MKPD_", "--").replace("_", "-").lower(), flags)
        self.assertTrue(self.serve(PREFIX / "bin/mkpd", **settings)("/healthz"))

    def test_the_manual_has_every_flag(self):
        page = run("man", "--warnings", "--local-file", PREFIX / "share/man/man1/mkpd.1",
                   env={**os.environ, "MANWIDTH": "1000", "LC_ALL": "C"})
        self.assertNotRegex(page, r"troff:|@[A-Z]+@")
        for command in ("serve", "bounds", "solve", "verify", "generate", "export"):
            for flag in re.findall(r"--[a-z-]+", run(PREFIX / "bin/mkpd", command, "--help")):
                self.assertIn(flag, page)

    @needs_systemd
    def test_systemd_accepts_the_units(self):
        # Without --recursive-errors, a misspelt key is only a warning.
        run("systemd-analyze", "verify", "--recursive-errors=no", UNITS / "mkpd.service",
            UNITS / "mkpd.socket", env={**os.environ, "MANPATH": PREFIX / "share/man"})

    @needs_systemd
    def test_the_exposure_score_is_at_most_two(self):
        run("systemd-analyze", "security", "--offline=true", "--threshold=20",
            UNITS / "mkpd.service")

    def test_lintian_misses_only_the_licence(self):
        findings = run("lintian", *PACKAGES.glob("*.deb"), accepted=(0, 2))
        errors = {line for line in findings.splitlines() if line.startswith("E: ")}
        self.assertEqual(errors, {f"E: {package}: no-copyright-file"
                                  for package in ("mkpd", "libmkp0", "libmkp-dev")})

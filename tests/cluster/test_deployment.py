"""The files of deploy/cluster, and a build without libnats."""

import json
import os
import random
import re
import shutil
import signal
import socket
import subprocess
import unittest
from contextlib import ExitStack, suppress
from pathlib import Path

import harness
from harness import MKPD, PATIENCE, living_process, wait_for
from nats_servers import NATS_SERVER, needs_nats

ROOT = Path(__file__).parents[2]
FILES = ROOT / "deploy" / "cluster"


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def first_of_free_ports(count):
    """Below the range that the kernel hands out, so that they stay free."""
    for first in random.sample(range(20000, 30000), 20):
        with suppress(OSError), ExitStack() as sockets:
            for port in range(first, first + count):
                sockets.enter_context(socket.socket()).bind(("127.0.0.1", port))
            return first
    raise AssertionError("no free ports")


class Deployment(harness.DaemonTest):
    @needs_nats
    def test_the_loopback_cluster_answers_the_commands_it_prints_and_stops_whole(self):
        command = FILES / "on-loopback", MKPD, self.folder / "a b", str(first_of_free_ports(10))
        output = self.folder / "output"
        with open(output, "w") as file:
            script = subprocess.Popen(command, stdout=file, stderr=file, env=harness.environment())
        self.addCleanup(script.wait, PATIENCE)
        self.addCleanup(script.terminate)
        wait_for(lambda: script.poll() is not None or "curl" in output.read_text(), "the cluster")
        self.assertIsNone(script.poll(), output.read_text())

        def paste(line):
            return json.loads(run("sh", "-c", line, env=os.environ | {"no_proxy": "*"}).stdout)

        submit, look = re.findall(r"^  (curl .*)", output.read_text(), re.M)
        job = wait_for(lambda: paste(submit).get("id"), "the job to be accepted")
        wait_for(lambda: paste(f"{look}/{job}").get("state") == "finished", "the job to finish")

        pids = re.findall(r"pid (\d+)", output.read_text())
        self.assertEqual(len(pids), 7)
        script.send_signal(signal.SIGTERM)
        self.assertEqual(script.wait(PATIENCE), 0)
        self.assertEqual(list(filter(living_process, pids)), [])

    @needs_nats
    def test_the_nats_configuration_is_valid_only_once_it_has_passwords(self):
        config = shutil.copy(FILES / "nats.conf", self.folder)
        node = (FILES / "node.conf").read_text()
        self.write("node.conf", node)
        self.assertIn("PASSWORD", run(NATS_SERVER, "-t", "-c", config).stderr)
        self.write("node.conf", re.sub(r"^#(?! [A-Za-z])", "", node, flags=re.M))
        checked = run(NATS_SERVER, "-t", "-c", config)
        self.assertEqual(checked.returncode, 0, checked.stderr)

    @needs_nats
    @unittest.skipUnless(shutil.which("systemd-analyze") or os.environ.get("CI"), "needs systemd")
    def test_systemd_accepts_the_units(self):
        unit = (ROOT / "deploy" / "systemd" / "mkpd.service.in").read_text()
        unit = unit.replace("@BINDIR@/mkpd", MKPD).replace("@SYSCONFDIR@", "/etc")
        (self.folder / "mkpd.service.d").mkdir()
        shutil.copy(FILES / "cluster.conf", self.folder / "mkpd.service.d")
        for path in self.write("mkpd.service", unit), FILES / "mkpd-nats.service":
            verified = run("systemd-analyze", "verify", "--man=no", "--recursive-errors=no", path)
            self.assertEqual((verified.returncode, verified.stderr), (0, ""))

    def test_a_build_without_libnats_works_and_says_why_it_refuses_nats(self):
        program = self.folder / "mkpd"
        built = run("make", "-C", ROOT, f"BUILD={self.folder}", "NATS=no", "CFLAGS=-O0", program,
                    env=os.environ | {"MAKEFLAGS": ""})
        self.assertEqual(built.returncode, 0, built.stderr)
        self.assertNotIn("libnats", run("ldd", program).stdout)
        solved = run(program, "bounds", "--json", ROOT / "api" / "examples" / "solve.json")
        self.assertIn("upper_bound", json.loads(solved.stdout))
        port = first_of_free_ports(1)
        refused = run(program, "serve", "--listen", "127.0.0.1:0", "--nats", f"127.0.0.1:{port}",
                      env=harness.environment(), timeout=PATIENCE)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("built without it; install libnats-dev", refused.stderr)

"""SIGHUP: new tokens and certificates, with nothing dropped."""

import os
import re
import shlex
import shutil
import signal
import ssl
import subprocess
from pathlib import Path

import harness
from certificates import backdate, make_certificate
from harness import wait_for
from instances import ENDLESS

OLD, NEW = "the-token-of-last-year", "the-token-of-this-year"
UNIT = Path(__file__).parents[2] / "deploy" / "systemd" / "mkpd.service.in"


def reload(daemon, send=lambda pid: os.kill(pid, signal.SIGHUP)):
    """Returns what the log says of it."""

    def outcomes():
        assert daemon.process.poll() is None, "the daemon has died"
        return [entry for entry in daemon.log() if entry["event"].startswith("reload")]

    before = len(outcomes())
    send(daemon.pid)
    return wait_for(lambda: outcomes()[before:], "the reload")[0]


def accepted(daemon):
    return [token for token in (OLD, NEW)
            if daemon.get("/v1/jobs", {"Authorization": "Bearer " + token}).status == 200]


class Signals(harness.DaemonTest):
    def test_sighup_to_the_whole_group_interrupts_no_call_and_no_job(self):
        daemon = self.start(start_new_session=True)
        call = daemon.send("POST", "/v1/solve?time_limit=600", ENDLESS)
        daemon.computing_worker("calls")
        job = daemon.wait_for_report(daemon.submit_endless())
        for other in signal.SIGUSR1, signal.SIGUSR2:
            os.killpg(daemon.pid, other)
        outcome = reload(daemon, lambda group: os.killpg(group, signal.SIGHUP))
        self.assertEqual(outcome["event"], "reloaded")
        after = daemon.job(job["id"])
        self.assertEqual((after["state"], after["attempts"]), ("running", 1))
        self.assertEqual(daemon.stop(), 0)
        self.assertEqual(daemon.receive(call).json["stop_reason"], "cancelled")


class Tokens(harness.DaemonTest):
    def test_the_unit_s_reload_command_replaces_the_tokens(self):
        command = re.search("^ExecReload=(.*)", UNIT.read_text(), re.M)[1].replace("$$", "$")
        daemon = self.start("--token-file", self.write("tokens", OLD))
        self.write("tokens", f"#{OLD}\n{NEW}\n")
        outcome = reload(daemon, lambda pid: subprocess.run(
            shlex.split(command), env={"MAINPID": str(pid)}, check=True))
        self.assertEqual((outcome["tokens"], accepted(daemon)), (1, [NEW]))
        self.assertIn("line 1", daemon.log("doubtful_setting")[0]["detail"])

    def test_a_bad_file_leaves_the_old_tokens_in_force(self):
        path = self.write("tokens", OLD)
        daemon = self.start("--token-file", path)
        for reason, spoil in [
            ("no token", lambda: path.write_text("# none\n")),
            ("line 2", lambda: path.write_text(f"{NEW}\ntwo words")),
            ("No such file", path.unlink),
            ("not a regular file", lambda: os.mkfifo(path)),
        ]:
            spoil()
            self.assertIn(reason, reload(daemon)["detail"])
            self.assertEqual(accepted(daemon), [OLD])

    def test_it_warns_that_a_credential_of_systemd_is_only_a_copy(self):
        daemon = self.start("--token-file", self.write("tokens", OLD),
                            env={"CREDENTIALS_DIRECTORY": str(self.folder)})
        reload(daemon)
        self.assertIn("systemctl restart", daemon.log("doubtful_setting")[0]["detail"])


class Certificates(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.served = make_certificate(self.folder, "old")
        self.fresh = make_certificate(self.folder, "new")

    def start_secure(self, *flags):
        trust = ssl.create_default_context(cafile=self.served[0])
        return self.start("--tls-cert", self.served[0], "--tls-key", self.served[1], *flags,
                          tls=trust)

    def renew(self):
        for source, target in zip(self.fresh, self.served):
            shutil.copy(source, target)

    def test_new_connections_get_the_new_certificate_and_open_ones_carry_on(self):
        daemon = self.start_secure()
        earlier = daemon.send("GET", "/healthz")
        daemon.receive(earlier, keep_open=True)
        accepted_only = daemon.raw()
        daemon.wait_for_metric("mkpd_connections", 3)
        self.renew()
        self.assertEqual(reload(daemon)["event"], "reloaded")

        daemon.tls.wrap_socket(accepted_only, server_hostname="127.0.0.1").close()
        daemon.send("GET", "/healthz", connection=earlier)
        self.assertEqual(daemon.receive(earlier).status, 200)
        self.assertRaises(ssl.SSLCertVerificationError, daemon.get, "/healthz")
        daemon.tls = ssl.create_default_context(cafile=self.fresh[0])
        self.assertEqual(daemon.get("/healthz").status, 200)

    def test_a_bad_certificate_leaves_the_old_one_and_does_not_hold_up_the_tokens(self):
        daemon = self.start_secure("--token-file", self.write("tokens", OLD))
        self.write("tokens", NEW)
        chain, whole = self.served[0], self.fresh[0].read_text()
        for reason, spoil in [
            ("matching pair", lambda: chain.write_text(whole)),
            ("2 is damaged", lambda: (self.renew(), chain.write_text(whole + whole[:200]))),
            ("expired", lambda: (self.renew(), backdate(chain))),
            ("No such file", chain.unlink),
        ]:
            spoil()
            self.assertIn(reason, reload(daemon)["detail"])
            self.assertEqual(accepted(daemon), [NEW])

    def test_an_expired_certificate_is_warned_of_at_the_start(self):
        backdate(self.served[0])
        daemon = self.start_secure()
        daemon.stop()
        self.assertIn("expired", daemon.log("doubtful_setting")[0]["detail"])

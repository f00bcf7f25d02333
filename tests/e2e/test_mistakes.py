"""An operator's slips in the token file, the variables and the limit on open files."""

import os
import signal

import harness
from harness import wait_for
from instances import small

TOKEN = "correct-horse-battery-staple"


def warnings(daemon):
    """Stops the daemon, so that the log is whole."""
    assert daemon.stop() == 0
    assert daemon.log()[0]["event"] == "listening"
    return [entry["detail"] for entry in daemon.log("doubtful_setting")]


def is_accepted(daemon, token):
    return daemon.get("/v1/jobs", {"Authorization": "Bearer " + token}).status == 200


class TokenFile(harness.DaemonTest):
    def test_comments_are_no_tokens_and_a_hash_inside_a_token_stays(self):
        lines = ["# Zoë's tokens", "#", "####", f"  {TOKEN}\t# for CI", "", "# retired-for-good",
                 "with-a-#-in-the-middle"]
        daemon = self.start("--token-file", self.write("tokens", "\n".join(lines)))
        for token in TOKEN, "with-a-#-in-the-middle":
            self.assertTrue(is_accepted(daemon, token), token)
        for token in "#", "####", "retired-for-good", "# retired-for-good", "with-a-", "for":
            self.assertFalse(is_accepted(daemon, token), token)
        self.assertEqual(warnings(daemon), [])

    def test_each_doubtful_line_is_named_by_its_number_and_not_by_its_text(self):
        lines = [TOKEN, "#retired-horse", "[", "tiny-horse", "//a-horse-in-another-syntax"]
        daemon = self.start("--token-file", self.write("tokens", "\n".join(lines)))
        self.assertEqual([is_accepted(daemon, line) for line in lines],
                         [True, False, False, True, True])
        self.assertRegex("\n".join(warnings(daemon)),
                         "^.*line 2: .*now a comment.*\n.*line 3: .*too short.*ignored\n"
                         ".*line 4: .*too short.*\n.*line 5: .*looks like a comment.*$")
        self.assertNotIn("horse", daemon.log_path.read_text())

    def test_a_file_with_no_true_token_stops_the_daemon_and_says_why(self):
        for text, reason in {"#once-a-token": "now a comment", "[\n]": "only punctuation",
                             "\0".join(TOKEN): "printable ASCII"}.items():
            status, message = self.refusal("--token-file", self.write("tokens", text))
            self.assertEqual(status, 2, text)
            self.assertIn(reason, message)
        status, message = self.refusal("--token-file", self.folder)
        self.assertEqual(status, 2)
        self.assertIn("Is a directory", message)


class Variables(harness.DaemonTest):
    def test_a_misspelt_variable_is_named_with_the_nearest_and_without_its_value(self):
        meant = {"MKPD_TOKENFILE": "MKPD_TOKEN_FILE", "MKPD_TOKEN": "MKPD_TOKEN_FILE",
                 "mkpd_token_file": "MKPD_TOKEN_FILE", "MKDP_TLS_CERT": "MKPD_TLS_CERT",
                 "MKPD_ALLOWED_HOSTS": "MKPD_ALLOW_HOST", "MKPD_MAX_BDOY": "MKPD_MAX_BODY"}
        others = {"MKPD_MAX_QUEUE": "9", "MKPD": "x", "PM_WORKER": "1", "NATS": "no"}
        daemon = self.start(env=dict.fromkeys(meant, "horse") | others)
        self.assertEqual({text.split()[0]: text.split()[-1] for text in warnings(daemon)}, meant)
        self.assertNotIn("horse", daemon.log_path.read_text())

    def test_an_empty_variable_is_named_unless_its_flag_is_given(self):
        daemon = self.start(env={"MKPD_TOKEN_FILE": "", "MKPD_WORKERS": ""})
        self.assertEqual(warnings(daemon), ["MKPD_TOKEN_FILE is empty, so --token-file is not set"])

    def test_a_daemon_that_cannot_start_still_warns(self):
        status, message = self.refusal("--cors-origin", "*", env={"MKPD_TOKEN_FIEL": "tokens"})
        self.assertEqual(status, 2)
        self.assertRegex(message, "warning: MKPD_TOKEN_FIEL .* MKPD_TOKEN_FILE")

    def test_a_proxy_with_no_token_is_warned_of_unless_that_is_meant(self):
        proxied = "--allow-host", "mkpd.example.com"
        self.assertRegex("".join(warnings(self.start(*proxied))), "--allow-host.*--token-file")
        for guard in ["--allow-unauthenticated"], ["--token-file", self.write("token", TOKEN)]:
            self.assertEqual(warnings(self.start(*proxied, *guard)), [])


class OpenFiles(harness.DaemonTest):
    @staticmethod
    def limited(soft, hard):
        return ["sh", "-c", f'ulimit -Sn {soft} && ulimit -Hn {hard} && exec "$0" "$@"']

    def test_a_low_soft_limit_is_raised(self):
        daemon = self.start("--max-connections", 100, launcher=self.limited(64, 900))
        started = daemon.log()[0]
        self.assertEqual((started["max_open_files"], started["max_connections"]), (900, 100))
        self.assertEqual(warnings(daemon), [])

    def test_under_a_low_hard_limit_idle_clients_block_neither_health_nor_a_new_worker(self):
        daemon = self.start("--idle-timeout", "1h", launcher=self.limited(64, 64))
        first = daemon.connect()
        first.connect()
        for _ in range(80):
            self.enterContext(daemon.raw())
        self.assertEqual(daemon.get("/healthz").status, 200)
        refused = daemon.post("/v1/bounds", small())
        self.assertEqual(refused.problem, (503, "too_many_connections"))
        self.assertIn("open files", refused.json["detail"])

        os.kill(wait_for(lambda: daemon.workers("calls"), "the worker")[0], signal.SIGKILL)
        wait_for(lambda: daemon.log("worker_lost"), "the loss to be seen")
        daemon.send("POST", "/v1/bounds", small(), connection=first)
        self.assertEqual(daemon.receive(first).status, 200)
        served = daemon.log()[0]["max_connections"]
        self.assertRegex("".join(warnings(daemon)), f"from 1024 to {served}, .* 64 open files")

    def test_a_limit_that_leaves_no_room_stops_the_daemon(self):
        status, message = self.refusal("--workers", 30, launcher=self.limited(64, 64))
        self.assertEqual(status, 1)
        self.assertIn("ulimit -n", message)

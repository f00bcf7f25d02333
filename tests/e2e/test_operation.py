"""Running the daemon: settings, the log, metrics, signals and systemd."""

import json
import os
import shutil
import signal
import socket
import subprocess
import unittest

import harness
from contract import check_report
from harness import wait_for
from instances import ENDLESS, small

# Runs its arguments with standard input as the one socket that systemd would pass.
ACTIVATE = ["sh", "-c", 'LISTEN_FDS=1 LISTEN_PID=$$ exec "$0" "$@" 3<&0 </dev/null']


def needs(tool):
    """CI has every tool, so nothing is skipped there."""
    return unittest.skipUnless(shutil.which(tool) or os.environ.get("CI"), f"needs {tool}")


class Settings(harness.DaemonTest):
    def test_variables_stand_in_for_flags_and_flags_win(self):
        daemon = self.start("--max-items=7", env={
            "MKPD_MAX_ITEMS": "1", "MKPD_JOB_WORKERS": "2", "MKPD_TOKEN_FILE": "",
            "MKPD_ALLOW_HOST": "a.example.com, b.example.com"})
        self.assertEqual(daemon.post("/v1/bounds", small(), {"Host": "b.example.com"}).status, 200)
        self.assertEqual(daemon.metric("mkpd_workers", pool="jobs"), 2)

    def test_bad_usage_names_the_flag_or_variable(self):
        for flags in (["--workers", "0"], ["--workers", "1.5"], ["--max-body", "lots"],
                      ["--job-ttl", "nan"], ["--role", "boss"], ["--listen", "8080"],
                      ["--listen", "127.0.0.1:65536"], ["--cors-origin", "example.com"],
                      ["--allow-host", "https://example.com"], ["--tls-cert", "x"],
                      ["--max-buffered", "1K"], ["--state-dir"], ["--wrokers", "2"]):
            status, message = self.refusal(*flags)
            self.assertEqual(status, 2, message)
            self.assertIn(flags[0], message)
        self.assertIn("MKPD_MAX_QUEUE", self.refusal(env={"MKPD_MAX_QUEUE": "-1"})[1])


class Observing(harness.DaemonTest):
    def test_each_request_is_one_log_line_with_its_id_and_text_stays_text(self):
        daemon = self.start()
        replies = [
            daemon.post("/v1/bounds", small()),
            daemon.get("/healthz", {"X-Request-Id": "from-the.proxy_1"}),
            daemon.get('/x%0A{"event":"forged"}%1B%FF%25s', {"X-Request-Id": 'a"b\tc'}),
        ]
        daemon.stop()
        ids = [reply.headers["X-Request-Id"] for reply in replies]
        self.assertRegex(" ".join(ids), r"^[0-9a-f]{32} from-the\.proxy_1 [0-9a-f]{32}$")
        logged = {line["id"]: (line["status"], line["path"]) for line in daemon.log("request")}
        self.assertEqual([logged[request] for request in ids], [
            (200, "/v1/bounds"), (200, "/healthz"), (404, '/x%0A{"event":"forged"}%1B%FF%s')])
        self.assertEqual([line["event"] for line in daemon.log()],
                         ["listening"] + ["request"] * 3 + ["stopping", "stopped"])
        self.assertEqual(len(daemon.log_path.read_text().splitlines()), 6)

    def test_a_log_that_nobody_reads_does_not_stop_the_daemon(self):
        daemon = self.launch(["--listen", "127.0.0.1:0", "--workers", 1, *self.store_flags()],
                             stderr=subprocess.PIPE, pipesize=4096)
        with daemon.process.stderr as pipe:
            daemon.port = json.loads(pipe.readline())["port"]
            wait_for(lambda: daemon.metric("mkpd_log_lines_dropped_total"), "a full pipe")
            self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)

    def start_and_use(self):
        daemon = self.start()
        daemon.wait_for_job(daemon.submit(small()))
        for body in small(), small(), b"{":
            daemon.post("/v1/bounds", body)
        daemon.get('/secret"path')
        return daemon

    def test_metrics_count_what_happened(self):
        daemon = self.start_and_use()
        daemon.wait_for_metric("mkpd_jobs", 1, state="finished")
        for name, labels, expected in [
            ("mkpd_http_requests_total", {"route": "/v1/bounds", "status": 200}, 2),
            ("mkpd_http_requests_total", {"route": "/v1/bounds", "status": 400}, 1),
            ("mkpd_http_requests_total", {"route": "other"}, 1),
            ("mkpd_http_request_duration_seconds_bucket", {"route": "/v1/bounds", "le": 300}, 3),
            ("mkpd_reports_total", {"stop_reason": "completed"}, 2),
            ("mkpd_jobs", {}, 1),
            ("mkpd_store_up", {}, 1),
        ]:
            self.assertEqual(daemon.metric(name, **labels), expected, (name, labels))
        self.assertNotIn(b"secret", daemon.get("/metrics").body)

    @needs("promtool")
    def test_promtool_accepts_the_metrics(self):
        text = self.start_and_use().get("/metrics").body
        check = subprocess.run(["promtool", "check", "metrics"], input=text, capture_output=True)
        self.assertEqual((check.returncode, check.stdout + check.stderr), (0, b""))


class Stopping(harness.DaemonTest):
    def test_sigterm_gives_running_calls_their_best_report_and_refuses_the_rest(self):
        daemon = self.start()
        running = daemon.send("POST", "/v1/solve?time_limit=600", ENDLESS)
        daemon.computing_worker("calls")
        queued = daemon.send("POST", "/v1/bounds", small())
        daemon.wait_for_metric("mkpd_queue_length", 1)
        self.assertEqual(daemon.stop(), 0)
        report = daemon.receive(running).json
        self.assertEqual(report["stop_reason"], "cancelled")
        check_report(ENDLESS, report)
        self.assertEqual(daemon.receive(queued).problem, (503, "shutting_down"))

    def test_while_stopping_it_is_not_ready_and_a_second_signal_ends_the_wait(self):
        daemon = self.start()
        stuck = daemon.send("POST", "/v1/solve?time_limit=600", ENDLESS)
        harness.freeze(daemon.computing_worker("calls"))
        probe = daemon.send("GET", "/readyz")
        self.assertEqual(daemon.receive(probe, keep_open=True).status, 200)
        daemon.process.terminate()
        wait_for(lambda: daemon.log("stopping"), "the signal to arrive")
        daemon.send("GET", "/readyz", connection=probe)
        self.assertEqual(daemon.receive(probe).problem, (503, "shutting_down"))
        self.assertEqual(daemon.stop(signal.SIGINT), 0)
        self.assertRaises(harness.CUT_OFF, daemon.receive, stuck)

    def test_ctrl_c_reaches_the_workers_too_and_they_leave_it_to_the_daemon(self):
        daemon = self.start(start_new_session=True)
        call = daemon.send("POST", "/v1/solve?time_limit=600", ENDLESS)
        daemon.computing_worker("calls")
        os.killpg(daemon.pid, signal.SIGINT)
        self.assertEqual(daemon.receive(call).json["stop_reason"], "cancelled")
        self.assertEqual(daemon.process.wait(harness.PATIENCE), 0)


class Systemd(harness.DaemonTest):
    def test_it_tells_systemd_that_it_is_ready_alive_and_stopping(self):
        manager = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        manager.bind(str(self.folder / "notify"))
        manager.settimeout(harness.PATIENCE)
        notices = []

        def listen():
            while "STOPPING=1" not in notices:
                notices.append(manager.recv(999).decode())

        listening = self.threads(1).submit(listen)
        daemon = self.start(env={"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "200000"})
        daemon.submit_endless()
        busy_from = len(notices)
        wait_for(lambda: notices[busy_from:].count("WATCHDOG=1") >= 3, "the watchdog to be fed")
        self.assertEqual(daemon.stop(), 0)
        listening.result()
        self.assertEqual(notices[0], "READY=1\nSTATUS=Listening on " + daemon.url)

    def call_on_passed_socket(self, listener, launcher):
        """The call is made before the daemon is there to accept it."""
        flags = ["--workers", 1, *self.store_flags()]
        daemon = self.launch(flags, launcher=launcher, stdin=listener)
        daemon.port = listener.getsockname()[1]
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
        self.assertEqual(daemon.log()[0]["port"], daemon.port)
        return daemon

    def test_a_passed_socket_outlives_a_restart_and_no_worker_holds_it(self):
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        self.assertEqual(self.call_on_passed_socket(listener, ACTIVATE).stop(), 0)
        daemon = self.call_on_passed_socket(listener, ACTIVATE)
        (worker,) = daemon.workers("calls")
        held = [os.readlink(entry) for entry in os.scandir(f"/proc/{worker}/fd")]
        self.assertNotIn(os.readlink(f"/proc/self/fd/{listener.fileno()}"), held)

    @needs("systemd-socket-activate")
    def test_systemd_s_own_activator_starts_it_on_the_first_call(self):
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        kept = [f"--setenv={name}" for name in os.environ if name.endswith("SAN_OPTIONS")]
        daemon = self.call_on_passed_socket(listener, [*ACTIVATE, "systemd-socket-activate", *kept])
        self.assertEqual(daemon.get("/v1/jobs", {"Host": "example.com"}).status, 403)

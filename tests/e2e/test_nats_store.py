"""What is particular to the NATS store: its connection, its stored format and its upkeep."""

import shutil
import subprocess
import time

import harness
from contract import check_report
from harness import wait_for
from instances import ENDLESS, small
from nats_operator import make_operator
from nats_servers import (BLOBS, QUEUE, RECORDS, NatsTest, make_certificate, reserve_port,
                          wait_until_ready)


class Outages(NatsTest):
    def check_serves_calls_only(self, daemon):
        wait_for(lambda: daemon.get("/readyz").status == 503, "/readyz to notice")
        self.assertEqual(daemon.post("/v1/jobs", small()).problem, (503, "store_unavailable"))
        for route in "GET ", "GET /{}", "GET /{}/events", "POST /{}/cancel", "DELETE /{}":
            method, path = route.format("0" * 32).split(" ")
            reply = daemon.request(method, "/v1/jobs" + path)
            self.assertEqual(reply.problem, (503, "store_unavailable"), route)
        check_report(small(), daemon.post("/v1/solve", small()).json)
        self.assertEqual([daemon.get(path).status for path in ("/healthz", "/metrics")], [200, 200])

    def test_a_node_starts_before_nats_and_outlives_it_and_its_data(self):
        self.serve_nats()
        self.nats.kill()
        daemon = self.start()
        self.check_serves_calls_only(daemon)
        self.assertIn("cannot connect to NATS", daemon.get("/readyz").json["detail"])
        self.nats.start()
        wait_until_ready(daemon)
        job = daemon.submit(small())
        self.assertEqual([each["id"] for each in daemon.get("/v1/jobs").json["jobs"]], [job])

        self.nats.kill()
        self.check_serves_calls_only(daemon)
        shutil.rmtree(self.nats.folder / "jetstream")
        self.nats.start()
        self.check_runs_a_job(daemon)
        self.assertNotIn(job, [each["id"] for each in daemon.get("/v1/jobs").json["jobs"]])
        daemon.wait_for_metric("mkpd_jobs", 1)

    def test_a_result_that_finds_nats_away_is_stored_once_it_is_back(self):
        self.serve_nats()
        daemon = self.start()
        job = daemon.submit_endless(time_limit=1)
        wait_for(lambda: daemon.log("attempt_started"), "the job to start")
        self.nats.kill()
        daemon.wait_for_metric("mkpd_workers_busy", 0)
        self.nats.start()
        ended = daemon.wait_for_job(job)
        self.assertEqual((ended["state"], ended["attempts"]), ("finished", 1))
        check_report(ENDLESS, ended["report"])

    def test_a_full_nats_refuses_new_jobs_until_one_is_deleted(self):
        self.serve_nats(limits="max_file_store: 1MB")
        daemon, accepted = self.start("--role", "api"), []
        while (reply := daemon.post("/v1/jobs", small() | {"meta": "x" * 200_000})).status == 202:
            accepted.append(reply.json["id"])
            self.assertLess(len(accepted), 10)
        self.assertEqual(reply.problem, (503, "disk_full"))
        self.assertEqual(daemon.job(accepted[0])["state"], "queued")
        for job in accepted[:2]:
            self.assertEqual(daemon.request("DELETE", "/v1/jobs/" + job).status, 204)
        daemon.submit(small())


class Access(NatsTest):
    def check_kept_out(self, daemon, words):
        reply = daemon.get("/readyz")
        self.assertEqual(reply.status, 503)
        self.assertIn(words, reply.json["detail"].lower())

    def start_with(self, credentials):
        return self.start("--nats-credentials", self.write("credentials", credentials))

    def test_a_password_comes_from_a_file_or_the_url_and_is_never_shown(self):
        self.serve_nats('authorization { user: mkpd, password: "se:cret" }')
        daemons = [self.start(), self.start_with("mkpd:secret-but-wrong")]
        for daemon in daemons:
            self.check_kept_out(daemon, "authorization violation")
        daemons += [self.start_with("mkpd:se:cret\r\n"),
                    self.start("--nats", self.nats.url.replace("//", "//mkpd:se:cret@"))]
        for daemon in daemons[2:]:
            self.check_runs_a_job(daemon)
        for daemon in daemons:
            self.assertEqual(daemon.log()[0]["store"], self.nats.url)
            self.assertNotIn("cret", daemon.log_path.read_text() + repr(daemon.get("/readyz")))

    def test_the_credentials_in_one_url_serve_for_the_others(self):
        self.serve_nats('authorization { user: mkpd, password: "secret" }')
        closed = self.enterContext(reserve_port()).getsockname()[1]
        wait_until_ready(self.start("--nats", f"mkpd:secret@127.0.0.1:{closed},{self.nats.url}"))

    def test_the_documented_permissions_are_enough(self):
        self.serve_nats("""authorization { users: [{ user: a, password: b, permissions: {
            publish: ["mkpd.>", "$JS.API.>", "$JS.ACK.>"], subscribe: "_INBOX.>" } }] }""")
        daemon = self.start_with("a:b")
        self.check_runs_a_job(daemon)
        daemon.stop()
        self.assertNotIn("Violation", (self.nats.folder / "log").read_text())

    def test_a_token_comes_from_a_file(self):
        self.serve_nats('authorization { token: "secret" }')
        self.check_runs_a_job(self.start_with("secret\n"))

    def test_a_creds_file_signs_the_server_s_challenge(self):
        config, creds = make_operator(self.folder)
        self.serve_nats(config)
        self.check_kept_out(self.start(), "authorization violation")
        self.check_runs_a_job(self.start_with(creds))

    def test_tls_checks_both_ends(self):
        server, server_key = make_certificate(self.folder, "server")
        client, client_key = make_certificate(self.folder, "client")
        self.serve_nats(f'tls {{ cert_file: "{server}", key_file: "{server_key}", '
                        f'ca_file: "{client}", verify: true, timeout: 30 }}')
        identity = "--nats-cert", client, "--nats-key", client_key
        self.check_runs_a_job(self.start("--nats-ca", server, *identity))
        self.check_kept_out(self.start("--nats-ca", server), "cannot connect")
        self.check_kept_out(self.start("--nats-ca", client, *identity), "certificate")

    def test_an_authority_that_is_given_replaces_those_of_the_system(self):
        system = self.folder / "system"
        system.mkdir()
        server, key = make_certificate(system, "server")
        subprocess.run(["openssl", "rehash", system], check=True, capture_output=True)
        ours, _ = make_certificate(self.folder, "ours")
        self.serve_nats(f'tls {{ cert_file: "{server}", key_file: "{key}", timeout: 30 }}')
        secure = "--nats", self.nats.url.replace("nats:", "tls:")
        for env in {"SSL_CERT_FILE": str(server)}, {"SSL_CERT_DIR": str(system)}:
            wait_until_ready(self.start(*secure, env=env))
            self.check_kept_out(self.start(*secure, "--nats-ca", ours, env=env), "certificate")

    def test_tls_refuses_a_certificate_for_another_host(self):
        server, key = make_certificate(self.folder, "server", "DNS:elsewhere.invalid")
        self.serve_nats(f'tls {{ cert_file: "{server}", key_file: "{key}", timeout: 30 }}')
        self.check_kept_out(self.start("--nats-ca", server), "mismatch")

    def test_tls_that_was_asked_for_is_not_given_up(self):
        self.serve_nats()
        self.check_kept_out(self.start("--nats", self.nats.url.replace("nats:", "tls:")), "secure")
        authority, _ = make_certificate(self.folder, "ca")
        self.check_kept_out(self.start("--nats-ca", authority), "secure")

    def test_settings_that_can_never_work_are_refused_by_name(self):
        self.serve_nats()
        missing, address = self.folder / "missing", f"127.0.0.1:{self.nats.port}"
        for flags in [("--nats", f"http://{address}"), ("--nats", f"nats://a:sec,ret@{address}"),
                      ("--nats", "nats://127.0.0.1:65536"), ("--nats", ","),
                      ("--nats-prefix", "a.b"), ("--nats-prefix", "a" * 33), ("--nats-replicas", 6),
                      ("--nats-credentials", missing), ("--nats-ca", missing),
                      ("--nats-credentials", self.write("two-lines", "mkpd\nsecret\n")),
                      ("--nats-cert", missing), ("--nats-cert", missing, "--nats-key", missing)]:
            status, message = self.refusal(*flags)
            self.assertEqual(status, 2, flags)
            self.assertIn(flags[0], message)
            self.assertNotIn("sec", message.replace(str(self.folder), ""))
        self.assertEqual(self.launch(["--nats-prefix", "a"]).process.wait(harness.PATIENCE), 2)


class Stored(NatsTest):
    def test_requests_and_reports_far_above_max_payload_leave_nothing_behind(self):
        self.serve_nats("max_payload: 64KB")
        daemon = self.start()
        ids = [f"{index:0200}" for index in range(2000)]
        job = daemon.submit({"name": "\1" * 4096, "capacities": [2000],
                             "items": [{"id": name, "weight": 1} for name in ids]})
        ended = daemon.wait_for_job(job)
        self.assertEqual(ended["report"]["packing"]["knapsacks"][0]["items"], ids)
        self.assertEqual(daemon.get("/v1/jobs").json["jobs"][0]["summary"], ended["summary"])
        daemon.request("DELETE", "/v1/jobs/" + job)
        wait_for(lambda: self.inspector.count(BLOBS) + self.inspector.count(QUEUE) == 0,
                 "the blobs and the ticket to go")

    def test_prefixes_keep_stores_apart(self):
        self.serve_nats()
        daemon, other = self.start(), self.start("--nats-prefix", "other-1")
        job = daemon.submit(small())
        self.assertEqual(other.get("/v1/jobs/" + job).status, 404)
        self.check_runs_a_job(other)

    def test_jobs_stored_in_format_1_are_read_and_resume(self):
        """The messages are spelt out as the first release wrote them. Never change them."""
        self.serve_nats()
        put, (ended, stopped) = self.inspector.put, ("a" * 32, "b" * 32)
        for stream, settings in (RECORDS, {"max_msgs_per_subject": 1}), (BLOBS, {}), (
                QUEUE, {"retention": "workqueue"}):
            self.inspector.change("STREAM.CREATE", stream, settings | {
                "name": "mkpd_" + stream, "subjects": [f"mkpd.{stream}.>"],
                "description": "mkpd job store, format 1"})
        put(BLOBS, ended + ".1700000000000", b"{}")
        put(BLOBS, stopped + ".1700000000000", b'text/csv\0capacities\x009\0\0id,weight,')
        put(BLOBS, stopped + ".1700000000000", b"profit\npump,5,7\nvalve,6,1\n")
        common = {"task": "solve", "created_at": 1700000000000, "started_at": 1700000000001,
                  "attempts": 1, "crashes": 0, "lapses": 0, "holder": "c" * 32, "gap": 0.0,
                  "cancel_requested": False, "fingerprint": ""}
        error = '{"title": "t", "status": 500, "code": "worker_failed", "detail": "d"}'
        put(RECORDS, "d" * 32, {"serial": 1, "deleted_at": 1700000000000})
        put(RECORDS, ended, common | {"serial": 2, "state": "failed", "error": error,
                                      "finished_at": 1700000000002})
        put(RECORDS, stopped, common | {"serial": 3, "state": "queued", "finished_at": 0,
                                        "holder": "", "request": [2, 3]})
        put(QUEUE, stopped + ".3")

        daemon = self.start("--job-ttl", "1e9")
        self.assertEqual([job["id"] for job in daemon.get("/v1/jobs").json["jobs"]],
                         [stopped, ended])
        failed, resumed = daemon.job(ended), daemon.wait_for_job(stopped)
        self.assertEqual((failed["state"], failed["finished_at"], failed["error"]["detail"]),
                         ("failed", "2023-11-14T22:13:20.002Z", "d"))
        self.assertEqual((resumed["state"], resumed["attempts"]), ("finished", 2))
        self.assertEqual(resumed["report"]["packing"]["knapsacks"][0]["items"], ["pump"])
        wait_for(lambda: self.inspector.count_keys(RECORDS) == 2, "the old tombstone to go")

    def test_a_newer_format_is_refused_untouched(self):
        self.serve_nats()
        self.inspector.change("STREAM.CREATE", QUEUE, {"name": "mkpd_queue",
                                                       "description": "mkpd job store, format 2"})
        status, message = self.refusal()
        self.assertEqual(status, 1)
        self.assertIn("format 2", message)
        self.assertEqual(self.inspector.request("$JS.API.STREAM.NAMES")["streams"], ["mkpd_queue"])

    def test_what_a_node_left_half_done_is_mended(self):
        self.serve_nats()
        inspector, now = self.inspector, int(time.time() * 1000)
        self.start("--role", "api").stop()
        job = "a" * 32
        inspector.put(BLOBS, f"{'b' * 32}.{now - 7_200_000}", b"its record never came")
        request = inspector.put(BLOBS, f"{job}.{now - 7_200_000}",
                                b'\0\0{"weights": [3], "capacities": [4]}')
        inspector.put(RECORDS, job, {"task": "solve", "state": "queued", "request": [request],
                                     "created_at": now - 7_200_000})
        young = inspector.put(BLOBS, f"{'c' * 32}.{now}", b"its record may yet come")
        inspector.put(RECORDS, "e" * 32, b"no record at all")
        inspector.put(QUEUE, "no.ticket")

        api = self.start("--role", "api")
        wait_for(lambda: inspector.count(BLOBS) == 2, "the stray chunk to go")
        self.start("--role", "worker")
        self.assertEqual(api.wait_for_job(job)["report"]["lower_bound"], 3)
        self.assertEqual([each["id"] for each in api.get("/v1/jobs").json["jobs"]], [job])
        wait_for(lambda: inspector.count(QUEUE) == 0, "the tickets to go")
        self.assertIn("message", inspector.call("STREAM.MSG.GET", BLOBS, {"seq": young}))

"""What an operator's NATS does to the store: quotas, wrong settings and separate servers."""

from contract import check_report
from harness import wait_for
from instances import small
from nats_relay import Relay
from nats_servers import BLOBS, RECORDS, NatsTest, Server, wait_until_ready


def quota(size):
    return (f"accounts {{ jobs {{ jetstream {{ max_file: {size} }}, "
            "users: [{ user: a, password: b }] } }, no_auth_user: a")


def listed(daemon):
    return [job["id"] for job in daemon.get("/v1/jobs").json["jobs"]]


class Limits(NatsTest):
    def check_warns(self, daemon, words):
        wait_for(lambda: any(words in entry["detail"] for entry in daemon.log("store_warning")),
                 "a warning of " + words, patience=20)
        self.assertEqual(daemon.log()[0]["event"], "listening")

    def test_a_write_that_a_lowered_quota_refuses_loses_no_job(self):
        self.serve_nats(quota("100MB"))
        daemon, key = self.start("--role", "api"), {"Idempotency-Key": "a"}
        cancelled, deleted, kept = [daemon.submit(small()) for _ in range(3)]
        before = daemon.job(keyed := daemon.submit(small(), "", key))
        self.nats.reload(quota("100"))
        for job in [cancelled, kept, keyed] * 3:
            self.assertEqual(daemon.post(f"/v1/jobs/{job}/cancel").problem, (503, "disk_full"))
            self.assertEqual(daemon.job(job)["state"], "queued")
        self.assertEqual(daemon.post("/v1/jobs", small(), key).json, before)
        self.assertEqual(daemon.request("DELETE", "/v1/jobs/" + deleted).status, 204)
        self.assertEqual(daemon.get("/v1/jobs/" + deleted).status, 404)
        self.assertEqual(listed(self.start("--role", "api")), [keyed, kept, cancelled])

        self.nats.reload(quota("100MB"))
        wait_for(lambda: daemon.post(f"/v1/jobs/{cancelled}/cancel").status == 200, "the cancel")
        self.start("--role", "worker")
        for job in kept, keyed:
            check_report(small(), daemon.wait_for_job(job)["report"])
        self.assertEqual(daemon.job(cancelled)["state"], "cancelled")

    def test_new_jobs_leave_room_within_a_quota_for_accepted_ones_to_finish(self):
        self.serve_nats(quota("2MB"))
        self.inspector.change("STREAM.CREATE", "other", {"name": "mkpd_other",
                                                         "subjects": ["mkpd.other.>"]})
        self.inspector.put("other", "data", b"x" * 1_000_000)
        daemon, accepted = self.start("--role", "api"), []
        for padding in 100_000, 10_000, 0:
            padded = small() | {"meta": "x" * padding}
            while (reply := daemon.post("/v1/jobs", padded)).status == 202:
                accepted.append(reply.json["id"])
            self.assertEqual(reply.problem, (503, "disk_full"))
        self.assertAlmostEqual(self.inspector.info(BLOBS)["state"]["bytes"], 800_000, delta=40_000)
        self.check_warns(daemon, "--max-stored")
        self.start("--role", "worker")
        for job in accepted:
            check_report(small(), daemon.wait_for_job(job)["report"])
        self.assertNotIn("limits exceeded", (self.nats.folder / "log").read_text())

    def test_a_stream_that_was_set_to_drop_messages_is_warned_of(self):
        self.serve_nats()
        daemon = self.start("--role", "api")
        self.inspector.configure(BLOBS, max_age=3600 * 10**9)
        self.check_warns(daemon, "mkpd_blobs drops old messages")


class Conflicts(NatsTest):
    def test_a_lost_race_is_a_conflict_in_the_words_of_any_server(self):
        self.serve_nats()
        relay = self.enterContext(Relay(self.nats))
        winner = self.start("--role", "api")
        loser = self.start("--role", "api", "--nats", relay.url)
        for code in b"10071", b"10158", b"10163", b"10164":
            path, altered = f"/v1/jobs/{winner.submit(small())}/cancel", []

            def let_the_other_win(piece):
                if b"PUB mkpd.records." in piece:
                    winner.post(path)
                return piece.replace(b"Nats-Msg-Id", b"Nats-Msg-No")

            def reword(piece):
                altered.append(b'"err_code":10071' in piece)
                return piece.replace(b'"err_code":10071', b'"err_code":' + code)

            relay.upward, relay.downward = let_the_other_win, reword
            reply = loser.post(path)
            self.assertEqual((reply.status, reply.json.get("state")), (200, "cancelled"), code)
            self.assertIn(True, altered)

    def test_a_revision_that_an_earlier_release_left_under_a_tombstone_goes(self):
        """That release deletes an old tombstone alone, which would bring the job back."""
        self.serve_nats()
        daemon = self.start("--role", "api")
        job = daemon.submit(small())
        self.inspector.put(RECORDS, job, {"serial": 1, "deleted_at": 4_000_000_000_000})
        wait_for(lambda: self.inspector.count(RECORDS) == 1, "the earlier revision to go")
        self.assertIn("deleted_at", self.inspector.record(job))


class Split(NatsTest):
    def setUp(self):
        super().setUp()
        self.serve_nats()
        self.other = self.enterContext(Server(self.folder, "other"))
        self.both = "--nats", f"{self.nats.url},{self.other.url}"

    def check_refuses_jobs(self, daemon):
        wait_for(lambda: "not one cluster" in daemon.get("/readyz").json.get("detail", ""),
                 "/readyz to notice", patience=20)
        self.assertEqual(daemon.post("/v1/jobs", small()).problem, (503, "store_unavailable"))

    def test_servers_that_are_not_one_cluster_get_no_job(self):
        self.other.start()
        for _ in range(3):
            daemon = self.start(*self.both)
            self.assertEqual(daemon.post("/v1/jobs", small()).problem, (503, "store_unavailable"))
            self.check_refuses_jobs(daemon)

    def test_a_node_does_not_move_to_a_server_with_another_store(self):
        daemon = self.start("--role", "api", *self.both)
        job = daemon.submit(small())
        self.nats.kill()
        self.other.start()
        self.check_refuses_jobs(daemon)
        self.other.kill()
        self.nats.start()
        wait_until_ready(daemon)
        self.assertEqual(listed(daemon), [job])

    def test_two_names_for_one_server_are_one_store(self):
        relay = self.enterContext(Relay(self.nats))
        self.check_runs_a_job(self.start("--nats", f"{self.nats.url},{relay.url}"))

"""A NATS server that is slow to reach, or that stalls half way through a connection."""

import threading
import time

from harness import wait_for
from instances import small
from nats_relay import Relay
from nats_servers import NatsTest, make_certificate, wait_until_ready

BYTES_A_SECOND = 1_000_000


def slowly(piece):
    time.sleep(len(piece) / BYTES_A_SECOND)
    return piece


class SlowNats(NatsTest):
    def test_a_download_longer_than_a_lease_costs_a_node_none_of_its_jobs(self):
        self.serve_nats("max_payload: 128KB")
        api = self.start("--role", "api")
        self.inspector.set_lease(3)
        relay = self.enterContext(Relay(self.nats))
        slow = self.start("--role", "worker", "--job-workers", 2, "--nats", relay.url)
        running = api.submit_endless()
        api.wait_for_report(running)

        downloading = threading.Event()

        def throttle(piece):
            if b'"subject":"mkpd.blobs.' in piece:
                downloading.set()
            return slowly(piece)

        relay.downward = throttle
        large = api.submit(small() | {"meta": "x" * 4 * BYTES_A_SECOND})
        wait_for(downloading.is_set, "the download to begin")
        idle = self.start("--role", "worker", "--job-workers", 2)
        self.assertEqual(api.wait_for_job(large)["attempts"], 1)
        self.assertEqual(idle.log("attempt_started"), [])
        self.assertEqual([entry["job"] for entry in slow.log("attempt_started")], [running, large])

    def test_a_server_that_stalls_in_the_tls_handshake_holds_up_nothing(self):
        certificate, key = make_certificate(self.folder, "server")
        self.serve_nats(f'tls {{ cert_file: "{certificate}", key_file: "{key}", timeout: 600 }}')
        relay, stalled = self.enterContext(Relay(self.nats)), threading.Event()
        trust = "--nats-ca", certificate
        reconnecting = self.start("--nats", relay.url, *trust)
        wait_until_ready(reconnecting)

        relay.upward = lambda piece: stalled.set() or b""
        self.nats.kill()
        self.nats.start()
        starting = self.start("--nats", relay.url, *trust)
        for daemon in starting, reconnecting:
            wait_for(lambda: "in time" in daemon.get("/readyz").json.get("detail", ""), "a reason")
        self.check_runs_a_job(self.start("--nats", f"{relay.url},{self.nats.url}", *trust))
        self.assertTrue(stalled.is_set())
        self.assertEqual(starting.stop(), 0)
        self.assertNotIn("detail", starting.log("stopped")[0])

        relay.upward = lambda piece: piece
        self.check_runs_a_job(reconnecting)

    def test_a_listed_server_that_comes_up_with_a_store_of_its_own_is_noticed(self):
        self.serve_nats(name="late")
        late = self.nats
        late.kill()
        self.serve_nats()
        daemon = self.start("--nats", f"{late.url},{self.nats.url}")
        self.check_runs_a_job(daemon)
        late.start()
        wait_for(lambda: "not one cluster" in daemon.get("/readyz").json.get("detail", ""),
                 "/readyz to notice")
        late.kill()
        self.check_runs_a_job(daemon)

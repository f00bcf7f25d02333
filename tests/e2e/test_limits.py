"""The caps on bodies, connections, time and memory."""

import http.client
import json
import resource
import select

import harness
from harness import Reply, wait_for
from instances import ENDLESS, small


def post_head(size, *headers):
    lines = ["POST /v1/bounds HTTP/1.1", "Host: localhost", f"Content-Length: {size}", *headers]
    return ("\r\n".join(lines) + "\r\n\r\n").encode()


def read_reply(client):
    response = http.client.HTTPResponse(client)
    response.begin()
    return Reply.read(response)


def padded(size):
    return json.dumps(small()).encode().ljust(size)


def is_closed(client):
    return bool(select.select([client], [], [], 0)[0])


class Limits(harness.DaemonTest):
    def test_a_body_past_the_limit_is_refused_however_it_is_sent(self):
        daemon = self.start("--max-body", "100K")
        self.assertEqual(daemon.post("/v1/bounds", padded(102_400)).status, 200)
        for body in padded(102_401), padded(20_000_000), iter([padded(60_000), b" " * 60_000]):
            reply = daemon.post("/v1/bounds", body)
            self.assertEqual(reply.problem, (413, "too_large"))
            self.assertRegex(reply.json["detail"], "102400.*--max-body")
        for head in post_head(10**12), post_head(102_401, "Expect: 100-continue"):
            with daemon.raw(head) as client:
                self.assertEqual(client.recv(12), b"HTTP/1.1 413")

    def test_each_limit_on_an_instance_names_its_flag(self):
        daemon = self.start("--max-items", 7, "--max-knapsacks", 2, "--max-id-bytes", 3,
                            "--max-time-limit", "1m")
        self.assertEqual(daemon.post("/v1/bounds?time_limit=60", small()).status, 200)
        for flag, instance in {
            "--max-items": {"weights": [1] * 8, "capacities": [1]},
            "--max-knapsacks": {"weights": [1], "capacities": [1] * 3},
            "--max-id-bytes": {"items": [{"id": "four", "weight": 1}], "capacities": [1]},
            "--max-time-limit": small() | {"options": {"time_limit": 61}},
        }.items():
            for path in "/v1/bounds", "/v1/jobs":
                reply = daemon.post(path, instance)
                self.assertEqual(reply.status, 422)
                self.assertIn(flag, reply.json["detail"])

    def test_a_worker_s_memory_is_capped(self):
        daemon = self.start("--max-memory", "8M")
        (worker,) = wait_for(lambda: daemon.workers("calls"), "the worker")
        self.assertNotEqual(resource.prlimit(worker, resource.RLIMIT_AS)[1], resource.RLIM_INFINITY)
        reply = daemon.post("/v1/bounds", small() | {"meta": [{}] * 500_000})
        self.assertEqual(reply.problem, (413, "too_large"))
        self.assertIn("--max-memory", reply.json["detail"])
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)

    def test_the_total_of_buffered_bodies_is_capped_and_small_calls_still_pass(self):
        daemon = self.start("--max-body", "1M", "--max-buffered", "1M")
        body = padded(1 << 20)
        with daemon.raw(post_head(len(body)) + body[:-1]) as uploader:
            daemon.wait_for_metric("mkpd_buffered_bytes", len(body) - 1)
            for other in padded(100_000), iter([padded(100_000)]):
                self.assertEqual(daemon.post("/v1/bounds", other).problem, (503, "buffers_full"))
            self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
            uploader.sendall(body[-1:])
            self.assertEqual(read_reply(uploader).status, 200)

    def test_a_client_that_leaves_half_way_is_noticed_without_a_timeout(self):
        daemon = self.start("--idle-timeout", "1h")
        harness.freeze(daemon.pid)  # so that the end arrives with the data
        whole = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"
        for start in post_head(9000) + b" " * 5000, b"GET /hea", whole:
            daemon.raw(start).close()
        harness.thaw(daemon.pid)
        daemon.wait_for_metric("mkpd_http_requests_total", 1, route="/v1/bounds", status=499)
        daemon.wait_for_metric("mkpd_connections", 1)
        self.assertEqual(daemon.metric("mkpd_buffered_bytes"), 0)

    def test_past_the_connection_limit_calls_are_refused_and_health_is_not(self):
        daemon = self.start("--max-connections", 3)
        idle = [self.enterContext(daemon.raw()) for _ in range(3)]
        self.assertEqual(daemon.post("/v1/bounds", small()).problem, (503, "too_many_connections"))
        self.assertEqual(daemon.get("/healthz").status, 200)
        for client in [daemon.raw() for _ in range(200)] + idle:
            client.close()
        wait_for(lambda: daemon.post("/v1/bounds", small()).status == 200, "room")

    def test_silent_and_trickling_clients_are_cut_off_but_waiting_ones_are_not(self):
        daemon = self.start("--idle-timeout", 1)
        waiting = daemon.send("POST", "/v1/solve?time_limit=3", ENDLESS)
        silent = self.enterContext(daemon.raw())
        starts = b"GET /healthz HTTP/1.1\r\nX-Slow: ", post_head(1_000_000)
        trickling = [self.enterContext(daemon.raw(start)) for start in starts]

        def trickle():
            still_open = [client for client in trickling if not is_closed(client)]
            for client in still_open:
                try:
                    client.send(b"x")
                except ConnectionError:
                    pass
            return not still_open

        self.assertEqual(daemon.get("/healthz").status, 200)
        wait_for(trickle, "the trickling clients to be cut off")
        self.assertEqual(silent.recv(1), b"")
        self.assertEqual(daemon.receive(waiting).json["stop_reason"], "time_limit")

"""The rules of HTTP/1.1 on targets, hosts and the length of a body, and of server-sent events."""

import http.client
import json

import contract
import harness
from instances import small

BODY = json.dumps(small())
CHUNKS = f"{len(BODY):x}\r\n{BODY}\r\n0\r\n\r\n"
POST, HOST, LENGTH = "POST /v1/bounds HTTP/1.1", "Host: localhost", f"Content-Length: {len(BODY)}"
CHUNKED = "Transfer-Encoding: chunked"
INVALID = 400, "invalid_request"


class Protocol(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def ask(self, *lines, body=""):
        """Returns the reply. If that says that the connection closes, it must."""
        with self.daemon.raw("\r\n".join([*lines, "", body]).encode()) as client:
            response = http.client.HTTPResponse(client)
            response.begin()
            reply = harness.Reply.read(response)
            if reply.headers["Connection"] == "close":
                self.assertEqual(client.recv(1), b"")
        if reply.headers.get_content_type() == "application/problem+json":
            contract.check_schema(reply.json, "Problem")
        return reply

    def assert_refused(self, reply, problem, case):
        """A later libmicrohttpd refuses some of these itself, with a 400 in its own words."""
        if "X-Request-Id" in reply.headers:
            self.assertEqual(reply.problem, problem, case)
        else:
            self.assertEqual(reply.status, 400, case)
        self.assertEqual(reply.headers["Connection"], "close", case)

    def test_an_absolute_target_is_served_and_its_host_is_the_one_that_is_checked(self):
        reply = self.ask("POST HTTP://localhost:8/v1/bounds?methods=linear HTTP/1.1",
                         "Host: example.com", LENGTH, body=BODY)
        self.assertEqual(list(reply.json["bounds"]), ["linear"])
        page = self.ask("GET https://[::1] HTTP/1.1", HOST)
        self.assertEqual(page.headers.get_content_type(), "text/html")
        for target, problem in {"http://example.com/healthz": (403, "forbidden_host"),
                                "http://localhost:horse@example.com/healthz": INVALID,
                                "http:///healthz": INVALID}.items():
            self.assertEqual(self.ask(f"GET {target} HTTP/1.1", HOST).problem, problem, target)
        self.daemon.stop()
        self.assertNotIn("horse", self.daemon.log_path.read_text())

    def test_a_request_names_one_host_unless_it_is_http_1_0(self):
        for hosts in [], [HOST, "Host: example.com"], [HOST, HOST], ["Host: localhost:1/x y"]:
            self.assert_refused(self.ask("GET /healthz HTTP/1.1", *hosts), INVALID, hosts)
        self.assertEqual(self.ask("GET /healthz HTTP/1.0").status, 200)
        self.assertEqual(self.ask("GET /healthz HTTP/1.1", "host:\tlocalhost ").status, 200)

    def test_a_body_of_doubtful_length_is_refused_and_nothing_after_it_is_read(self):
        following = f"GET /healthz HTTP/1.1\r\n{HOST}\r\n\r\n"
        for headers in ([LENGTH, "Content-Length: 5"], ["Content-Length: 0", LENGTH],
                        [f"Content-Length : {len(BODY)}"], [f"{LENGTH}, 5"]):
            self.assert_refused(self.ask(POST, HOST, *headers, body=BODY + following), INVALID,
                                headers)
        self.assertEqual(self.ask(POST, HOST, LENGTH, LENGTH, body=BODY).status, 200)

    def test_chunked_is_the_only_transfer_coding(self):
        unsupported = 501, "unsupported_transfer_encoding"
        for codings, problem in [(["gzip, chunked"], unsupported),
                                 (["gzip", "chunked"], unsupported),
                                 (["chunked", "gzip"], INVALID), (["chunked, chunked"], INVALID),
                                 (["identity"], INVALID), ([""], INVALID)]:
            headers = [f"Transfer-Encoding: {coding}" for coding in codings]
            self.assert_refused(self.ask(POST, HOST, *headers, body=CHUNKS), problem, codings)
        self.assertEqual(self.ask(POST, HOST, CHUNKED.upper(), body=CHUNKS).status, 200)

    def test_chunks_win_over_a_length_and_end_the_connection(self):
        reply = self.ask(POST, HOST, "Content-Length: 3", CHUNKED, body=CHUNKS)
        self.assertEqual((reply.status, reply.headers["Connection"]), (200, "close"))

    def test_several_accept_headers_are_one_list(self):
        reply = self.ask(POST, HOST, LENGTH, "Accept: application/json;q=0.5", "Accept: text/csv",
                         body=BODY)
        self.assertEqual(reply.headers.get_content_type(), "text/csv")

    def test_a_subscriber_that_comes_back_after_done_is_told_to_stop(self):
        events = f"/v1/jobs/{self.daemon.submit(small())}/events"
        self.assertIn(b"event: done\nid: done\ndata: {", self.daemon.get(events).body)
        self.assertEqual(self.daemon.get(events, {"Last-Event-ID": "done"}).status, 204)

"""Who is let in: addresses, tokens, origins, host names and TLS."""

import socket
import ssl

import contract
import harness
from certificates import make_certificate
from instances import small

TOKEN = "correct-horse-battery-staple"
SITE = "https://app.example.com"


class Tokens(harness.DaemonTest):
    def start_guarded(self, *flags):
        tokens = self.write("tokens", f"\ufeff{TOKEN}\r\n\n  the-next-one  ")
        return self.start("--token-file", tokens, *flags)

    def test_an_address_beyond_loopback_needs_a_token_or_an_opt_out(self):
        # The port is taken, so a daemon that gets past the guard still opens nothing.
        taken = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        listen = ["--listen", f"0.0.0.0:{taken.getsockname()[1]}"]
        status, message = self.refusal(*listen)
        self.assertEqual(status, 2)
        self.assertRegex(message, "--token-file.*--allow-unauthenticated")
        for guard in ["--allow-unauthenticated"], ["--token-file", self.write("token", TOKEN)]:
            status, message = self.refusal(*listen, *guard)
            self.assertEqual(status, 1)
            self.assertIn("Address already in use", message)

    def test_every_route_needs_the_token_unless_the_specification_says_not(self):
        daemon = self.start_guarded()
        for path, operations in contract.SPEC["paths"].items():
            for method, operation in operations.items():
                reply = daemon.request(method.upper(), path.replace("{id}", "0" * 32))
                is_public = operation.get("security") == []
                self.assertEqual(reply.status, 200 if is_public else 401, path)

    def test_only_a_whole_token_in_the_header_is_accepted_and_none_is_logged(self):
        daemon = self.start_guarded()
        for header, status in {
            "Bearer " + TOKEN: 200,
            "bearer  the-next-one": 200,
            "Bearer " + TOKEN[:-1]: 401,
            "Bearer " + TOKEN + "x": 401,
            "Bearer " + TOKEN.upper(): 401,
            "Bearer ": 401,
            "Basic " + TOKEN: 401,
            TOKEN: 401,
        }.items():
            reply = daemon.post("/v1/bounds", small(), {"Authorization": header})
            self.assertEqual(reply.status, status, header)
        self.assertEqual(daemon.get("/v1/jobs?access_token=" + TOKEN).status, 401)
        daemon.stop()
        self.assertEqual(len(daemon.log("request")), 9)
        self.assertNotIn("horse", daemon.log_path.read_text().lower())

    def test_a_token_file_that_guards_nothing_stops_the_daemon(self):
        for path in self.write("empty", " \n"), self.write("two", "a secret\n"), self.folder / "no":
            status, message = self.refusal("--token-file", path)
            self.assertEqual(status, 2)
            self.assertIn(f"--token-file {path}", message)
            self.assertNotIn("secret", message)

    def test_a_listed_origin_gets_its_preflight_and_can_read_errors(self):
        daemon = self.start_guarded("--cors-origin", SITE + ":443/", "--cors-origin", "http://b")
        asking = {"Origin": SITE, "Access-Control-Request-Method": "POST"}
        preflight = daemon.request("OPTIONS", "/v1/jobs", None, asking)
        self.assertIn("POST", preflight.headers["Access-Control-Allow-Methods"])
        for header in "Authorization", "Content-Type", "Idempotency-Key":
            self.assertIn(header, preflight.headers["Access-Control-Allow-Headers"])
        replies = [preflight, daemon.post("/v1/bounds", small(), {"Origin": SITE})]
        daemon.token = TOKEN
        for path, body in ("/v1/jobs", small()), ("/v1/bounds", b"{"), ("/nowhere", b""):
            replies.append(daemon.post(path, body, {"Origin": SITE}))
        self.assertEqual([reply.status for reply in replies], [204, 401, 202, 400, 404])
        for reply in replies:
            self.assertEqual(reply.headers["Access-Control-Allow-Origin"], SITE)
            self.assertEqual(reply.headers["Vary"], "Origin")
            self.assertIn("Location", reply.headers["Access-Control-Expose-Headers"])

    def test_any_origin_is_allowed_only_beside_a_token(self):
        self.assertEqual(self.refusal("--cors-origin", "*")[0], 2)
        reply = self.start_guarded("--cors-origin", "*").get("/healthz", {"Origin": SITE})
        self.assertEqual(reply.headers["Access-Control-Allow-Origin"], SITE)


class Sites(harness.DaemonTest):
    def test_any_other_origin_is_forbidden_but_the_daemon_s_own(self):
        daemon = self.start("--cors-origin", SITE)
        for origin in (SITE + ".test", SITE + ":8", "http://app.example.com", "null",
                       "http://127.0.0.1", daemon.url + "0", "http://\xff\"<"):
            reply = daemon.post("/v1/jobs", small(), {"Origin": origin})
            self.assertEqual(reply.problem, (403, "forbidden_origin"), origin)
            self.assertNotIn("Access-Control-Allow-Origin", reply.headers)
        self.assertEqual(daemon.get("/v1/jobs", {"Origin": daemon.url}).json["jobs"], [])

    def test_a_loopback_daemon_answers_only_to_its_own_names(self):
        daemon = self.start("--allow-host", "mkpd.example.com")
        for host in "localhost", "LOCALHOST:1", "127.0.0.2:80", "[::1]:8", "MKPD.example.com:443":
            self.assertEqual(daemon.get("/v1/jobs", {"Host": host}).status, 200, host)
        for host in "example.com", "localhost.example.com", "127.0.0.1.example.com", "x" * 2000:
            reply = daemon.get("/v1/jobs", {"Host": host, "Origin": "http://" + host})
            self.assertEqual(reply.problem, (403, "forbidden_host"), host)
        proxied = {"Host": "mkpd.example.com", "Origin": "https://mkpd.example.com"}
        self.assertEqual(daemon.post("/v1/bounds", small(), proxied).status, 200)


class Tls(harness.DaemonTest):
    def test_calls_events_and_refusals_work_over_tls_and_plain_http_does_not(self):
        certificate, key = make_certificate(self.folder, "server")
        daemon = self.start("--tls-cert", certificate, "--tls-key", key, "--max-body", "1M",
                            tls=ssl.create_default_context(cafile=certificate))
        self.assertTrue(daemon.url.startswith("https://"))
        report = daemon.post("/v1/solve", small() | {"meta": "x" * 500_000}).json
        contract.check_report(small(), report)
        self.assertEqual(list(daemon.events(daemon.submit(small())))[-1][1]["state"], "finished")
        self.assertEqual(daemon.post("/v1/solve", b" " * 8_000_000).problem, (413, "too_large"))
        daemon.tls = None
        self.assertRaises(harness.CUT_OFF, daemon.get, "/healthz")

    def test_a_key_that_does_not_match_stops_the_daemon(self):
        certificate, _ = make_certificate(self.folder, "one")
        _, key = make_certificate(self.folder, "other")
        status, message = self.refusal("--tls-cert", certificate, "--tls-key", key)
        self.assertEqual(status, 2)
        self.assertIn("matching pair", message)
        status, message = self.refusal("--tls-cert", certificate, "--tls-key", self.folder / "no")
        self.assertEqual(status, 2)
        self.assertRegex(message, "--tls-key .*No such file")

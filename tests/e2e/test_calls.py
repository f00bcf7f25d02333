"""The synchronous calls, and what becomes of them when workers and clients misbehave."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import contract
import harness
from contract import check_report
from instances import ENDLESS, optimum, small

LONG_SOLVE = "/v1/solve?time_limit=600"
BOUNDS = ["linear", "surrogate", "lagrangian", "column_generation", "combined"]


class Calls(harness.DaemonTest):
    def test_bounds_gives_all_five_and_solve_gives_the_optimum(self):
        daemon = self.start()
        for instance in map(small, range(3)):
            report = daemon.post("/v1/bounds", instance).json
            check_report(instance, report)
            self.assertEqual(list(report["bounds"]), BOUNDS)
            self.assertGreaterEqual(report["bounds"]["combined"]["value"], optimum(instance))
            report = daemon.post("/v1/solve", instance).json
            check_report(instance, report)
            self.assertEqual(report["status"], "optimal")
            self.assertEqual(report["lower_bound"], optimum(instance))

    def test_the_examples_fit_the_specification_and_are_answered_as_curl_sends_them(self):
        daemon = self.start()
        example = Path(__file__).parents[2] / "api" / "examples" / "bounds.json"
        examples = contract.SPEC["components"]["schemas"]["Instance"]["examples"]
        for instance in [*examples, json.loads(example.read_text())]:
            contract.check_schema(instance, "Instance")
            form = {"Content-Type": "application/x-www-form-urlencoded"}
            self.assertEqual(daemon.post("/v1/bounds", instance, form).status, 200)

    def test_the_python_example_prints_the_optimum(self):
        example = Path(__file__).parents[2] / "api" / "examples" / "solve.py"
        printed = subprocess.check_output([sys.executable, example, self.start().url], text=True,
                                          env={"no_proxy": "*"})
        self.assertEqual(printed, "optimal 55 [[2], [1]]\n")

    def test_verify_accepts_a_report_and_refutes_a_tampered_one(self):
        daemon = self.start()
        report = daemon.post("/v1/bounds?certificate", small()).json
        verdict = daemon.post("/v1/verify", {"instance": small(), "report": report}).json
        self.assertEqual((verdict["valid"], verdict["certificate_status"]), (True, "verified"))
        report["lower_bound"] += 1
        verdict = daemon.post("/v1/verify", {"instance": small(), "report": report}).json
        self.assertIs(verdict["valid"], False)

    def test_the_query_wins_over_the_body(self):
        instance = small() | {"options": {"methods": ["surrogate"]}}
        report = self.start().post("/v1/bounds?&methods=linear%2Clagrangian&", instance).json
        self.assertEqual(list(report["bounds"]), ["linear", "lagrangian"])

    def test_accept_chooses_between_the_report_and_csv(self):
        daemon = self.start()
        for accept, expected in {
            "text/csv": "text/csv",
            "*/*": "application/json",
            "text/csv;q=0": "application/json",
            "application/json, text/csv": "application/json",
            "application/json;q=0.5, text/csv": "text/csv",
            "text/csv, */*": "text/csv",
            "text/csv;q=0.1, */*": "application/json",
            "text/csv;q=0.5, application/*;q=0.6": "application/json",
            "application/json;q=0, */*": "text/csv",
            "text/*": "text/csv",
            "text/*, text/csv;q=0": "application/json",
            "TEXT/CSV ; charset=utf-8 ; Q=0.9, application/json;q=0.8": "text/csv",
            "text/csv;seq=0": "text/csv",
            "text/csv-schema": "application/json",
            "application/json-seq, application/json;q=0.1, text/csv;q=0.2": "text/csv",
            'text/html;x="a\\", text/csv;y="': "application/json",
            "text/html, *; q=.2, */*; q=.2": "application/json",
            "": "application/json",
        }.items():
            reply = daemon.post("/v1/solve", small(), {"Accept": accept})
            self.assertEqual(reply.headers.get_content_type(), expected, accept)

    def test_bad_input_names_the_place_and_the_connection_carries_on(self):
        daemon = self.start()
        connection = daemon.connect()
        for path, body, expected in [
            ("/v1/bounds", b"", {"status": 400, "code": "empty_body"}),
            ("/v1/bounds", b'{\n"weights": [1 2]}', {"status": 400, "line": 2}),
            ("/v1/solve", {"weights": [1], "capacities": [-1]}, {"pointer": "/capacities/0"}),
            ("/v1/solve?time_limit=soon", small(), {"status": 422, "parameter": "time_limit"}),
            ("/v1/solve?time_limit=1%000", small(), {"code": "invalid_query"}),
            ("/v1/solve?=1", small(), {"code": "invalid_query"}),
            ("/v1/solve?" + "a=1&" * 65, small(), {"code": "invalid_query"}),
            ("/v1/solve?%FF%22=1", small(), {"code": "unknown_option"}),
            ("/v1/nothing", small(), {"status": 404}),
            ("/v1/bounds", small(), {"stop_reason": "completed"}),
        ]:
            daemon.send("POST", path, body, connection=connection)
            reply = daemon.receive(connection, keep_open=True)
            self.assertEqual({key: reply.json.get(key) for key in expected}, expected, reply)
            self.assertIsNotNone(connection.sock)
        connection.close()

    def test_a_compressed_body_is_refused_by_name(self):
        reply = self.start().post("/v1/bounds", b"\x1f\x8b", {"Content-Encoding": "gzip"})
        self.assertEqual(reply.problem, (415, "unsupported_encoding"))

    def test_the_routes_and_their_methods_are_those_of_the_specification(self):
        daemon = self.start()
        self.assertEqual(daemon.get("/openapi.json").json, contract.SPEC)
        version = subprocess.check_output([harness.MKPD, "--version"], text=True).split()[1]
        self.assertEqual(contract.SPEC["info"]["version"], version)
        self.assertEqual(daemon.get("/healthz").json["version"], version)
        for path, operations in contract.SPEC["paths"].items():
            reply = daemon.request("PUT", path.replace("{id}", "0" * 32))
            self.assertEqual(reply.problem, (405, "method_not_allowed"))
            allowed = set(reply.headers["Allow"].lower().split(", "))
            self.assertEqual(allowed - {"head"}, set(operations))
        head, page = daemon.request("HEAD", "/"), daemon.get("/")
        self.assertEqual((head.body, int(head.headers["Content-Length"])), (b"", len(page.body)))
        self.assertIn("default-src 'none'", page.headers["Content-Security-Policy"])

    def test_requests_may_be_chunked_pipelined_and_sent_a_byte_at_a_time(self):
        daemon, body = self.start(), json.dumps(small()).encode()
        head = b"POST /v1/bounds HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
        request = head + b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)
        with daemon.raw() as client:
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            for byte in request:
                client.send(bytes([byte]))
            client.sendall(request + b"GET /healthz HTTP/1.0\r\n\r\n")
            replies = client.makefile("rb").read()
        self.assertEqual((replies.count(b" 200 OK"), replies.count(b'"upper_bound"')), (3, 2))

    def test_a_time_limit_gives_a_valid_report(self):
        report = self.start().post("/v1/solve?time_limit=0.05", ENDLESS).json
        self.assertEqual(report["stop_reason"], "time_limit")
        check_report(ENDLESS, report)


class Failures(harness.DaemonTest):
    def test_a_killed_worker_is_replaced_and_its_client_gets_the_best_report(self):
        daemon = self.start()
        call = daemon.send("POST", LONG_SOLVE, ENDLESS)
        os.kill(daemon.computing_worker("calls"), signal.SIGKILL)
        report = daemon.receive(call).json
        self.assertEqual(report["stop_reason"], "solver_failure")
        check_report(ENDLESS, report)
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
        self.assertEqual([(lost["cause"], lost["signal"]) for lost in daemon.log("worker_lost")],
                         [("died", signal.SIGKILL)])

    def test_a_call_goes_to_another_worker_if_its_own_died_before_reading_it(self):
        daemon = self.start()
        (worker,) = harness.wait_for(lambda: daemon.workers("calls"), "the worker")
        harness.freeze(worker)
        call = daemon.send("POST", "/v1/bounds", small())
        daemon.wait_for_metric("mkpd_workers_busy", 1)
        os.kill(worker, signal.SIGKILL)
        self.assertEqual(daemon.receive(call).json["stop_reason"], "completed")

    def test_a_stalled_worker_is_replaced_and_its_client_gets_the_best_report(self):
        daemon = self.start()
        call = daemon.send("POST", "/v1/solve?time_limit=2", ENDLESS)
        harness.freeze(daemon.computing_worker("calls"))
        report = daemon.receive(call).json
        self.assertEqual(report["stop_reason"], "time_limit")
        check_report(ENDLESS, report)
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
        self.assertEqual([lost["cause"] for lost in daemon.log("worker_lost")], ["overran"])

    def test_a_full_queue_is_refused_and_clients_that_hang_up_free_their_places(self):
        daemon = self.start("--max-queue", 2)
        calls = [daemon.send("POST", LONG_SOLVE, ENDLESS) for _ in range(3)]
        daemon.wait_for_metric("mkpd_queue_length", 2)
        self.assertEqual(daemon.post("/v1/bounds", small()).problem, (503, "queue_full"))
        self.assertEqual(daemon.get("/healthz").status, 200)
        self.assertEqual(daemon.wait_for_job(daemon.submit(small()))["state"], "finished")
        for call in calls:
            call.close()
        daemon.wait_for_metric("mkpd_http_requests_total", 3, status=499)
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)

    def test_killing_workers_under_load_loses_no_answer_and_spoils_no_report(self):
        daemon, done = self.start("--workers", 2), threading.Event()

        def keep_asking(path):
            replies = []
            while not done.is_set():
                replies.append(daemon.post(path, ENDLESS))
                time.sleep(0.02)
            return replies

        paths = ["/v1/solve?time_limit=0.02"] * 2 + ["/v1/jobs?task=solve&time_limit=0.02"]
        clients = [self.threads(1).submit(keep_asking, path) for path in paths]
        self.addCleanup(done.set)
        for _ in range(4):
            answered = daemon.metric("mkpd_reports_total")
            harness.wait_for(lambda: daemon.metric("mkpd_reports_total") > answered + 1, "answers")
            daemon.kill_workers()
        done.set()
        for reply in [reply for client in clients for reply in client.result()]:
            if reply.status == 200:
                check_report(ENDLESS, reply.json)
            elif reply.status == 202:
                job = daemon.wait_for_job(reply.json["id"])
                self.assertTrue(job["state"] == "finished" or job["attempts"] == 3, job["error"])
                if job["report"]:
                    check_report(ENDLESS, job["report"])
            else:
                self.assertEqual(reply.problem, (500, "worker_failed"))
        daemon.wait_for_metric("mkpd_workers", 5)

    def test_no_worker_outlives_a_killed_daemon_even_if_it_is_stuck(self):
        daemon = self.start()
        call = daemon.send("POST", LONG_SOLVE, ENDLESS)
        daemon.wait_for_report(daemon.submit_endless())
        harness.freeze(daemon.computing_worker("calls"))
        workers = daemon.workers()
        daemon.kill()
        call.close()
        self.assertEqual([harness.living_process(pid) for pid in workers], [None] * 3)

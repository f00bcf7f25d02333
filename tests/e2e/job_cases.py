"""What the job routes promise on any store. A back end's test mixes JobCases into a DaemonTest
whose store_flags() name an empty store for each test."""

import os
import signal

from contract import check_report
from harness import CUT_OFF, freeze, wait_for
from instances import ENDLESS, optimum, small


class JobCases:
    def test_a_job_gives_the_report_that_a_call_gives(self):
        daemon = self.start()
        for task, query in (("bounds", ""), ("solve", "?task=solve")):
            reply = daemon.post("/v1/jobs" + query, small())
            self.assertEqual((reply.status, reply.json["task"]), (202, task))
            self.assertEqual(reply.headers["Location"], "/v1/jobs/" + reply.json["id"])
            job = daemon.wait_for_job(reply.json["id"])
            self.assertEqual((job["state"], job["attempts"], job["error"]), ("finished", 1, None))
            self.assertTrue(job["created_at"] <= job["started_at"] <= job["finished_at"])
            called = daemon.post("/v1/" + task, small()).json
            for member in ("stop_reason", "upper_bound", "lower_bound", "packing"):
                self.assertEqual(job["report"][member], called[member])
            self.assertEqual(job["summary"], {key: job["report"][key] for key in job["summary"]})

    def test_a_job_keeps_its_content_type_and_its_query(self):
        daemon = self.start()
        table = b"id,weight,profit\n'); DROP TABLE jobs; --,5,7\nb,9,1\n"
        job = daemon.submit(table, "capacities=6&methods=linear", {"Content-Type": "text/csv"})
        report = daemon.wait_for_job(job)["report"]
        self.assertEqual(report["packing"]["knapsacks"][0]["items"], ["'); DROP TABLE jobs; --"])
        self.assertEqual(list(report["bounds"]), ["linear"])

    def test_a_job_that_proves_that_there_is_no_packing_has_finished(self):
        daemon = self.start()
        job = daemon.submit({"weights": [6, 6], "capacities": [10]}, "task=solve&pack_all")
        *_, (_, done) = daemon.events(job)
        self.assertEqual((done["state"], done["summary"]["status"], done["summary"]["gap"]),
                         ("finished", "infeasible", None))
        self.assertIsNone(daemon.job(job)["report"]["packing"])

    def test_a_name_cannot_pass_for_part_of_the_report(self):
        daemon = self.start()
        name = 'x,"packing":{},"stop_reason":"y"\n\nevent: done'
        job = daemon.submit(small() | {"name": name})
        *_, (_, done) = daemon.events(job)
        self.assertEqual(done["summary"]["instance"]["name"], name)

    def test_an_invalid_job_is_refused_and_not_stored(self):
        daemon = self.start()
        reply = daemon.post("/v1/jobs", {"weights": [-1], "capacities": [1]})
        self.assertEqual((reply.status, reply.json["pointer"]), (422, "/weights/0"))
        self.assertEqual(daemon.get("/v1/jobs").json, {"jobs": [], "next_cursor": None})

    def test_an_unknown_job_is_not_found(self):
        daemon = self.start()
        for job in ("0" * 32, "*", "a.b", "'%20OR%201=1"):
            for route in "GET {}", "DELETE {}", "POST {}/cancel", "GET {}/events":
                reply = daemon.request(*route.format("/v1/jobs/" + job).split())
                self.assertEqual(reply.problem, (404, "job_not_found"))

    def test_an_idempotency_key_gives_one_job_even_to_a_race(self):
        daemon, key = self.start(), {"Idempotency-Key": "order 17: 'a\"b' *.>"}
        ids = set(self.threads(6).map(lambda _: daemon.submit(small(), "", key), range(6)))
        self.assertEqual(len(ids), 1)
        daemon.wait_for_job(*ids)
        self.assertEqual(daemon.post("/v1/jobs", small(), key).json, daemon.job(*ids))
        self.assertEqual(len(daemon.get("/v1/jobs").json["jobs"]), 1)
        for path, instance in ("/v1/jobs", small(1)), ("/v1/jobs?task=solve", small()):
            reply = daemon.post(path, instance, key)
            self.assertEqual(reply.problem, (422, "idempotency_key_reused"))
        daemon.request("DELETE", "/v1/jobs/" + ids.pop())
        check_report(small(1), daemon.wait_for_job(daemon.submit(small(1), "", key))["report"])

    def test_the_list_is_paged_newest_first_without_reports(self):
        daemon = self.start()
        ids = [daemon.submit(small(seed)) for seed in range(6)]
        for job in ids:
            daemon.wait_for_job(job)
        pages = [daemon.get("/v1/jobs?limit=2").json]
        newest = daemon.submit_endless()
        while pages[-1]["next_cursor"]:
            pages.append(daemon.get("/v1/jobs?limit=2&cursor=" + pages[-1]["next_cursor"]).json)
        self.assertEqual([[job["id"] for job in page["jobs"]] for page in pages],
                         [ids[:3:-1], ids[3:1:-1], ids[1::-1]])
        self.assertNotIn("report", pages[0]["jobs"][0])
        daemon.wait_for_report(newest)
        running = daemon.get("/v1/jobs?state=running").json["jobs"]
        self.assertEqual([job["id"] for job in running], [newest])
        for query in ("limit=0", "limit=501", "limit=-1", "cursor=x", "state=done", "page=2"):
            self.assertEqual(daemon.get("/v1/jobs?" + query).status, 422, query)

    def test_cancel_keeps_the_best_report_and_frees_the_worker(self):
        daemon = self.start()
        job, waiting = daemon.submit_endless(), daemon.submit(small())
        so_far = daemon.wait_for_report(job)["report"]
        check_report(ENDLESS, so_far)
        self.assertIsNone(so_far["stop_reason"])
        self.assertIn(daemon.post(f"/v1/jobs/{job}/cancel").status, (200, 202))
        ended = daemon.wait_for_job(job)
        self.assertEqual((ended["state"], ended["report"]["stop_reason"]), ("cancelled",) * 2)
        check_report(ENDLESS, ended["report"])
        self.assertLessEqual(ended["report"]["gap"], so_far["gap"])
        finished = daemon.wait_for_job(waiting)
        for unchanged in ended, finished:
            reply = daemon.post(f"/v1/jobs/{unchanged['id']}/cancel")
            self.assertEqual((reply.status, reply.json), (200, unchanged))

    def test_cancel_ends_a_job_whose_worker_does_not_listen(self):
        daemon = self.start()
        job = daemon.submit_endless()
        daemon.wait_for_report(job)
        freeze(daemon.computing_worker())
        daemon.post(f"/v1/jobs/{job}/cancel")
        ended = daemon.wait_for_job(job)
        self.assertEqual(ended["state"], "cancelled")
        check_report(ENDLESS, ended["report"])

    def test_a_job_cancelled_in_the_queue_never_runs(self):
        api = self.start("--role", "api")
        cancelled, other = api.submit(small()), api.submit(small())
        ended = api.post(f"/v1/jobs/{cancelled}/cancel").json
        self.assertEqual((ended["state"], ended["started_at"], ended["report"]),
                         ("cancelled", None, None))
        self.start("--role", "worker")
        api.wait_for_job(other)
        self.assertEqual(api.job(cancelled), ended)

    def test_delete_stops_and_forgets(self):
        daemon = self.start()
        job = daemon.submit_endless()
        events = daemon.events(job)
        next(events)
        self.assertEqual(daemon.request("DELETE", "/v1/jobs/" + job).status, 204)
        *_, (name, done) = events
        self.assertEqual((name, done["state"]), ("done", "cancelled"))
        after = daemon.wait_for_job(daemon.submit(small()))
        self.assertEqual(daemon.get("/v1/jobs/" + job).status, 404)
        self.assertEqual([job["id"] for job in daemon.get("/v1/jobs").json["jobs"]], [after["id"]])

    def test_events_show_the_gap_closing_and_end_with_one_done(self):
        daemon = self.start()
        job = daemon.submit_endless()
        first, second = daemon.events(job), daemon.events(job)
        seen = [next(first), next(first)]
        daemon.post(f"/v1/jobs/{job}/cancel")
        *progress, (name, done) = seen + list(first)
        self.assertEqual({name for name, _ in progress}, {"progress"})
        self.assertLess(progress[0][1]["elapsed"], progress[1][1]["elapsed"])
        steps = [data for _, data in progress] + [done["summary"]]
        for earlier, later in zip(steps, steps[1:]):
            self.assertLessEqual(later["upper_bound"], earlier["upper_bound"])
            self.assertGreaterEqual(later["lower_bound"], earlier["lower_bound"])
        self.assertEqual((name, done["state"]), ("done", "cancelled"))
        self.assertEqual(list(second)[-1], ("done", done))
        self.assertEqual(list(daemon.events(job)), [("done", done)])

    def test_a_subscriber_that_leaves_does_not_stop_the_job(self):
        daemon = self.start()
        job = daemon.submit_endless()
        events = daemon.events(job)
        next(events)
        events.close()
        self.assertEqual(daemon.request("HEAD", f"/v1/jobs/{job}/events").headers["Connection"],
                         "close")
        daemon.wait_for_metric("mkpd_http_requests_total", 2, route="/v1/jobs/{id}/events")
        self.assertEqual(daemon.job(job)["state"], "running")

    def test_long_jobs_starve_neither_calls_nor_submissions_nor_health(self):
        daemon = self.start()
        running, waiting = daemon.submit_endless(), daemon.submit_endless()
        daemon.wait_for_report(running)
        self.assertEqual(daemon.post("/v1/solve", small()).json["lower_bound"], optimum(small()))
        self.assertEqual(daemon.get("/healthz").status, 200)
        states = [daemon.job(job)["state"] for job in (running, waiting, daemon.submit(small()))]
        self.assertEqual(states, ["running", "queued", "queued"])

    def test_a_job_fails_when_its_worker_has_died_three_times(self):
        daemon = self.start()
        job = daemon.submit_endless()
        for attempt in 1, 2, 3:
            daemon.wait_for_job(job, lambda job: job["attempts"] == attempt)
            os.kill(daemon.computing_worker(), signal.SIGKILL)
        ended = daemon.wait_for_job(job)
        self.assertEqual((ended["state"], ended["attempts"], ended["error"]["code"]),
                         ("failed", 3, "worker_failed"))
        self.assertEqual(ended["report"]["stop_reason"], "solver_failure")
        check_report(ENDLESS, ended["report"])
        self.assertEqual(daemon.wait_for_job(daemon.submit(small()))["state"], "finished")

    def test_sigterm_leaves_jobs_to_resume_however_often(self):
        daemon = self.start()
        job, waiting = daemon.submit_endless(), daemon.submit(small())
        gap = daemon.wait_for_report(job)["report"]["gap"]
        daemon.post(f"/v1/jobs/{waiting}/cancel")
        for attempt in 2, 3, 4:
            events = daemon.events(job)
            self.assertEqual(daemon.stop(), 0)
            self.assertNotIn("done", [name for name, _ in events])
            daemon = self.start()
            resumed = daemon.wait_for_job(job, lambda job: job["attempts"] == attempt)
            self.assertEqual(resumed["state"], "running")
            self.assertIsNone(resumed["report"]["stop_reason"])
            self.assertLessEqual(resumed["report"]["gap"], gap)

    def test_after_kill_9_under_load_every_accepted_job_finishes_once(self):
        daemon, accepted = self.start("--job-workers", 2), {}
        accepted[daemon.submit_endless(time_limit=1)] = ENDLESS

        def submit_until_cut_off(first_seed):
            for seed in range(first_seed, first_seed + 50):
                try:
                    accepted[daemon.submit(small(seed))] = small(seed)
                except CUT_OFF:
                    return

        clients = [self.threads(1).submit(submit_until_cut_off, seed) for seed in (0, 100, 200)]
        wait_for(lambda: len(accepted) > 10, "some jobs to be accepted")
        early = daemon.wait_for_job(list(accepted)[1])
        daemon.kill()
        for client in clients:
            client.result()

        daemon = self.start("--job-workers", 2)
        for job, instance in accepted.items():
            ended = daemon.wait_for_job(job)
            self.assertEqual(ended["state"], "finished")
            check_report(instance, ended["report"])
        self.assertEqual(daemon.job(early["id"]), early)

    def test_any_api_node_answers_for_a_job_that_runs_elsewhere(self):
        first, second = self.start("--role", "api"), self.start("--role", "api")
        worker = self.start("--role", "worker")
        job = first.submit_endless()
        events = second.events(job)
        self.assertEqual(next(events)[0], "progress")
        first.post(f"/v1/jobs/{job}/cancel")
        self.assertEqual(list(events)[-1][1]["state"], "cancelled")
        check_report(ENDLESS, second.job(job)["report"])

        deleted = second.submit_endless()
        first.wait_for_report(deleted)
        first.request("DELETE", "/v1/jobs/" + deleted)
        worker.wait_for_metric("mkpd_workers_busy", 0)
        self.assertEqual(first.post("/v1/bounds", small()).status, 200)
        self.assertEqual(worker.post("/v1/bounds", small()).problem, (404, "wrong_role"))
        self.assertEqual([worker.get(path).status for path in ("/healthz", "/readyz")], [200, 200])

    def test_a_job_is_taken_over_when_its_node_dies(self):
        api, doomed = self.start("--role", "api"), self.start("--role", "worker")
        job = api.submit_endless()
        api.wait_for_report(job)
        self.start("--role", "worker")
        api.wait_for_job(api.submit(small()))
        self.assertEqual(api.job(job)["attempts"], 1)
        doomed.kill()
        api.wait_for_job(job, lambda job: job["attempts"] == 2)
        api.post(f"/v1/jobs/{job}/cancel")
        check_report(ENDLESS, api.wait_for_job(job)["report"])

    def test_requests_and_reports_of_megabytes_come_through_whole(self):
        daemon = self.start()
        ids = [f"{index:0200}" for index in range(7000)]
        instance = {"items": [{"id": name, "weight": 1} for name in ids], "capacities": [7000]}
        report = daemon.wait_for_job(daemon.submit(instance))["report"]
        self.assertEqual(report["packing"]["knapsacks"][0]["items"], ids)

    def test_ended_jobs_expire_and_others_do_not(self):
        daemon = self.start("--job-ttl", "0.2s")
        ended, running = daemon.submit(small()), daemon.submit_endless()
        wait_for(lambda: daemon.get("/v1/jobs/" + ended).status == 404, "the job to expire")
        daemon.wait_for_metric("mkpd_jobs", 1, state="running")
        self.assertEqual([job["id"] for job in daemon.get("/v1/jobs").json["jobs"]], [running])

    def test_the_cap_on_stored_bytes_refuses_new_jobs_until_there_is_room(self):
        daemon = self.start("--role", "api", "--max-stored", "1M")
        padded, key = small() | {"meta": "x" * 600_000}, {"Idempotency-Key": "first"}
        job = daemon.submit(padded, "", key)
        reply = daemon.post("/v1/jobs", padded)
        self.assertEqual(reply.problem, (503, "store_full"))
        self.assertIn("--max-stored", reply.json["detail"])
        self.assertEqual(daemon.submit(padded, "", key), job)
        daemon.request("DELETE", "/v1/jobs/" + job)
        daemon.submit(padded)

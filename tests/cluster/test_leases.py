"""Who runs a job when its node, or NATS, falls silent."""

import time

import harness
from contract import check_report
from harness import wait_for
from instances import ENDLESS, small
from nats_servers import BLOBS, QUEUE, RECORDS, Inspector, Server, needs_nats, wait_until_ready

LEASE_SECONDS = 10


@needs_nats
class Leases(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.nats = self.enterContext(Server(self.folder)).start()
        self.inspector = Inspector(self.nats)
        self.api = self.start("--role", "api")

    def store_flags(self):
        return ["--nats", self.nats.url]

    def start_worker(self):
        return self.start("--role", "worker")

    def test_a_silent_node_s_job_is_taken_over_within_15_s_and_its_late_result_ignored(self):
        silent = self.start_worker()
        job = self.api.submit_endless(time_limit=2)
        wait_for(lambda: silent.log("attempt_started"), "the job to start")
        harness.freeze(silent.pid)
        fell_silent = time.monotonic()
        self.addCleanup(harness.thaw, silent.pid)
        self.start_worker()
        self.api.wait_for_job(job, lambda job: job["attempts"] == 2)
        self.assertLess(time.monotonic() - fell_silent, 15)

        ended = self.api.wait_for_job(job)
        self.assertEqual(ended["state"], "finished")
        harness.thaw(silent.pid)
        wait_for(lambda: silent.log("attempt_ended"), "the first attempt to end")
        self.assertEqual(self.api.job(job), ended)

    def test_a_stopping_node_s_jobs_do_not_wait_for_their_leases_to_lapse(self):
        self.inspector.set_lease(10 * harness.PATIENCE)
        stopping = self.start("--role", "worker", "--job-workers", 3)
        jobs = [self.api.submit_endless() for _ in range(2)]
        for job in jobs:
            self.api.wait_for_report(job)
        stopping.stop()
        self.start("--role", "worker", "--job-workers", 2)
        for job in jobs:
            self.api.wait_for_job(job, lambda job: job["attempts"] == 2)

    def test_a_job_whose_end_nats_has_lost_is_queued_again_once_it_is_read(self):
        job, long_ago = "a" * 32, int(time.time() - 60) * 1000
        request = self.inspector.put(BLOBS, f"{job}.{long_ago}",
                                     b'\0\0{"weights": [3], "capacities": [4]}')
        record = {"serial": 1, "task": "solve", "created_at": long_ago, "request": [request]}
        self.api.stop()
        self.inspector.put(RECORDS, job, record | {"state": "queued"})
        end = self.inspector.put(RECORDS, job, record | {"state": "cancelled",
                                                         "finished_at": long_ago})
        api = self.start("--role", "api")
        api.wait_for_metric("mkpd_jobs", 1, state="cancelled")
        self.inspector.change("STREAM.MSG.DELETE", RECORDS, {"seq": end})
        self.start_worker()
        self.assertEqual(api.wait_for_job(job)["report"]["lower_bound"], 3)

    def test_a_job_that_has_lost_three_nodes_fails_with_its_best_report(self):
        self.inspector.set_lease(2)
        job = self.api.submit_endless()
        for attempt in 1, 2, 3:
            worker = self.start_worker()
            self.api.wait_for_job(job, lambda job: job["attempts"] == attempt and job["report"])
            worker.kill()
        self.start_worker()
        ended = self.api.wait_for_job(job)
        self.assertEqual((ended["state"], ended["attempts"], ended["error"]["code"]),
                         ("failed", 3, "worker_failed"))
        check_report(ENDLESS, ended["report"])
        wait_for(lambda: self.inspector.count(QUEUE) == 0, "the ticket to go")

    def test_a_running_job_stays_where_it_is_while_nats_hangs_for_longer_than_a_lease(self):
        holder = self.start_worker()
        job = self.api.submit_endless()
        self.api.wait_for_report(job)
        idle = self.start_worker()
        self.nats.freeze()
        thaw_at = time.monotonic() + LEASE_SECONDS + 1
        self.assertEqual(self.api.get("/v1/jobs/" + job).problem, (503, "store_unavailable"))
        wait_for(lambda: holder.get("/readyz").status == 503, "/readyz to notice")
        check_report(small(), self.api.post("/v1/solve", small()).json)
        time.sleep(max(0, thaw_at - time.monotonic()))
        self.nats.thaw()

        wait_until_ready(self.api)
        later = self.api.wait_for_job(self.api.submit(small()))
        self.assertEqual([entry["job"] for entry in idle.log("attempt_started")], [later["id"]])
        running = self.api.job(job)
        self.assertEqual((running["state"], running["attempts"]), ("running", 1))

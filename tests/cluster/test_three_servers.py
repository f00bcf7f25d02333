"""Jobs on a real cluster of three NATS servers, while parts of it are killed."""

import time

import harness
from contract import check_report
from harness import CUT_OFF, wait_for
from instances import ENDLESS, optimum, small
from nats_servers import (BLOBS, QUEUE, RECORDS, Inspector, needs_nats, start_cluster,
                          wait_until_ready)

JOB_COUNT = 200


@needs_nats
class ClusterTest(harness.DaemonTest):
    limits = ""

    def setUp(self):
        super().setUp()
        self.servers = start_cluster(self.folder, self.enterContext, self.limits)

    def store_flags(self):
        return ["--nats", ",".join(server.url for server in self.servers)]

    def start_ready(self, *roles):
        nodes = [self.start("--role", role, "--job-workers", 2) for role in roles]
        for node in nodes:
            wait_until_ready(node)
        return nodes

    def info(self, stream):
        """From whichever server is alive, once the stream has a leader."""

        def ask():
            alive = next(server for server in self.servers if server.process.poll() is None)
            try:
                info = Inspector(alive, patience=2).info(stream)
            except TimeoutError:
                return None
            return info.get("cluster", {}).get("leader") and info

        return wait_for(ask, "a leader of " + stream)

    def submit_until_accepted(self, apis, number, instance, query):
        """As a careful client does: again, with the same key, to another node."""

        def attempt():
            for api in apis[number % 2], apis[1 - number % 2]:
                try:
                    reply = api.post("/v1/jobs?" + query, instance, {"Idempotency-Key": number})
                except CUT_OFF:
                    continue
                self.assertIn(reply.status, (202, 503), reply)
                if reply.status == 202:
                    return reply.json["id"]
            return time.sleep(0.1)

        return wait_for(attempt, f"job {number} to be accepted")


class FullServers(ClusterTest):
    limits = "max_file_store: 8MB"

    def test_jobs_cannot_fill_the_servers_so_far_that_they_cannot_be_deleted(self):
        apis, accepted = self.start_ready("api", "api", "api"), []
        self.submit_until_accepted(apis, 0, small(), "")

        def fill(api):
            for padding in 900_000, 50_000:
                padded = small() | {"meta": "x" * padding}
                while (reply := api.post("/v1/jobs", padded)).status == 202:
                    accepted.append(reply.json["id"])
                self.assertEqual(reply.problem, (503, "disk_full"))

        list(self.threads(3).map(fill, apis))
        self.assertGreater(self.info(BLOBS)["state"]["bytes"], 4_000_000)
        wait_for(lambda: apis[0].log("store_warning"), "a warning")
        self.assertIn("--max-stored", apis[0].log("store_warning")[0]["detail"])
        for job in accepted[:-2]:
            self.assertEqual(apis[0].request("DELETE", "/v1/jobs/" + job).status, 204)
        self.start_ready("worker")
        for job in *accepted[-2:], apis[1].submit(small() | {"meta": "x" * 900_000}):
            check_report(small(), apis[2].wait_for_job(job)["report"])
        for server in self.servers:
            self.assertNotIn("limits exceeded", (server.folder / "log").read_text())


class ThreeServers(ClusterTest):
    def test_a_node_that_was_given_one_server_moves_to_another_when_that_one_dies(self):
        self.start_ready("api")
        node = self.start("--nats", self.servers[0].url)
        wait_until_ready(node)
        job = node.wait_for_job(self.submit_until_accepted([node, node], 0, small(), ""))
        self.servers[0].kill()
        self.assertEqual(node.wait_for_job(job["id"]), job)

    def test_200_jobs_each_end_once_though_a_worker_an_api_node_and_the_leader_are_killed(self):
        doomed_api, api, doomed_worker = self.start_ready("api", "api", "worker")
        self.assertEqual(self.info(RECORDS)["config"]["num_replicas"], 3)
        accepted = {}

        def submit(number):
            seconds = 4 if number == 0 else 0.3 if number % 10 == 0 else 0
            instance = ENDLESS if seconds else small(number)
            query = f"task=solve&time_limit={seconds or 60}"
            job = self.submit_until_accepted([doomed_api, api], number, instance, query)
            self.assertNotIn(job, accepted)
            accepted[job] = instance
            return job

        def kill_leader():
            leader = self.info(RECORDS)["cluster"]["leader"]
            next(server for server in self.servers if server.name == leader).kill()

        interrupted = submit(0)
        api.wait_for_job(interrupted, lambda job: job["state"] == "running")
        doomed_worker.kill()
        self.start_ready("worker", "worker")

        clients, kills = self.threads(4), {60: doomed_api.kill, 120: kill_leader}

        def step(number):
            kills.get(number, lambda: None)()
            submit(number)

        list(clients.map(step, range(1, JOB_COUNT)))
        ended = {job: api.wait_for_job(job) for job in accepted}
        self.assertEqual(len(ended), JOB_COUNT)
        self.assertGreater(ended[interrupted]["attempts"], 1)
        for job, instance in accepted.items():
            self.assertEqual(ended[job]["state"], "finished", ended[job])
            check_report(instance, ended[job]["report"])
            if instance is not ENDLESS:
                self.assertEqual(ended[job]["report"]["lower_bound"], optimum(instance))

        wait_for(lambda: self.info(QUEUE)["state"]["messages"] == 0, "the queue to empty")
        newcomer, = self.start_ready("api")
        self.assertEqual({job: newcomer.wait_for_job(job) for job in accepted}, ended)
        listed = wait_for(lambda: newcomer.get("/v1/jobs?limit=500").json.get("jobs"), "the list")
        self.assertCountEqual([job["id"] for job in listed], accepted)

    def test_of_two_writes_to_one_revision_only_one_is_stored(self):
        apis = self.start_ready("api", "api")
        jobs = [self.submit_until_accepted(apis, seed, small(seed), "") for seed in range(40)]
        for job in jobs:
            racing = [api.send("POST", f"/v1/jobs/{job}/cancel") for api in apis]
            for api, connection in zip(apis, racing):
                api.receive(connection)
            wait_for(lambda: apis[0].post(f"/v1/jobs/{job}/cancel").status == 200, "the cancel")
        self.assertEqual(self.info(RECORDS)["state"]["last_seq"], 2 * len(jobs))

"""Today's build opens whole what release 0.1.0 stored. stored/record.py made the files."""

import json
import shutil
from pathlib import Path

import harness
from contract import check_report
from instances import optimum
from nats_servers import RECORDS, NatsTest

RELEASE = Path(__file__).parent / "stored" / "0.1.0"
STATES = "queued", "running", "finished", "cancelled", "failed"


def read(name):
    return json.loads((RELEASE / name).read_text())


def within(now, then):
    """What `now` has of the members of `then`, since later releases may add others."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: within(now[name], value) for name, value in then.items() if name in now}
    return now


class StoredCases:
    """For a test whose store holds `self.jobs`."""

    def start_api(self):
        return self.start("--role", "api", "--job-ttl", "1e9")

    def answers(self):
        return {name: json.loads(sent["answer"]) for name, sent in self.jobs.items()
                if sent["answer"]}

    def send_again(self, api, name):
        sent = self.jobs[name]
        return api.post("/v1/jobs?" + sent["query"], sent["body"].encode(), sent["headers"])

    def check_shown_as_they_were(self, api):
        answers = self.answers()
        self.assertEqual({answer["state"] for answer in answers.values()}, set(STATES))
        for name, answer in answers.items():
            self.assertEqual(within(api.job(answer["id"]), answer), answer, name)
            self.assertEqual(within(self.send_again(api, name).json, answer), answer, name)
        self.assertEqual(api.get("/v1/jobs/" + self.jobs["deleted"]["id"]).status, 404)
        for state in STATES:
            ids = [answer["id"] for answer in answers.values() if answer["state"] == state]
            listed = api.get("/v1/jobs?state=" + state).json["jobs"]
            self.assertEqual([job["id"] for job in listed], ids[::-1])
            api.wait_for_metric("mkpd_jobs", len(ids), state=state)

    def check_unfinished_ones_resume(self, api):
        answers = self.answers()
        self.start("--role", "worker", "--job-workers", 3, "--job-ttl", "1e9")
        for name in "running", "queued again":
            before = answers[name]
            api.wait_for_job(before["id"], lambda job: job["attempts"] == before["attempts"] + 1)
            api.post(f"/v1/jobs/{before['id']}/cancel")
            report = api.wait_for_job(before["id"])["report"]
            check_report(json.loads(self.jobs[name]["body"]), report)
            self.assertLessEqual(report["gap"], before["report"]["gap"])
        report = api.wait_for_job(answers["queued"]["id"])["report"]
        self.assertEqual(report["lower_bound"], optimum(json.loads(self.jobs["queued"]["body"])))
        report = api.wait_for_job(answers["queued table"]["id"])["report"]
        self.assertEqual(report["packing"]["knapsacks"][0]["items"], ["pümp"])

    def test_every_job_is_shown_as_it_was_resumes_and_can_be_deleted(self):
        api = self.start_api()
        self.check_shown_as_they_were(api)
        self.check_unfinished_ones_resume(api)
        api.wait_for_job(self.send_again(api, "deleted").json["id"])
        for sent in self.jobs.values():
            self.assertEqual(api.request("DELETE", "/v1/jobs/" + sent["id"]).status, 204)
        self.assertEqual(self.start_api().get("/v1/jobs").json["jobs"], [])


class StoredInSqlite(StoredCases, harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.jobs = read("sqlite-jobs.json")
        shutil.copytree(RELEASE, self.folder / "state", ignore=shutil.ignore_patterns("*.json"))


class StoredInNats(StoredCases, NatsTest):
    def setUp(self):
        super().setUp()
        self.jobs, self.stored = read("nats-jobs.json"), read("nats.json")
        self.serve_nats()
        self.inspector.load(self.stored)
        self.inspector.set_lease(2)

    def test_the_first_api_node_changes_one_setting_and_no_worker_node_does(self):
        def settings():
            return {stream: {name: value for name, value in stored["config"].items()
                             if name != "metadata"}
                    for stream, stored in self.inspector.dump()["streams"].items()}

        expected = settings()
        self.start("--role", "worker").stop()
        self.assertEqual(settings(), expected)
        self.start_api()
        expected[RECORDS]["max_msgs_per_subject"] = 2
        self.assertEqual(settings(), expected)

"""Records what a release stores, for test_stored_releases.py. Run it once for each release:

    MKPD=path/to/that/mkpd PYTHONPATH=tests/e2e python3 tests/e2e/stored/record.py

It writes the folder stored/VERSION, which must then never change. Each store gets a job in every
state, and is left by a daemon that was killed. `*-jobs.json` holds what was sent for each job, and
what that release then answered for it.
"""

import json
import os
import shutil
import signal
import subprocess
import unittest
from pathlib import Path
from typing import Any

import harness
from instances import ENDLESS, small
from nats_servers import NatsTest

LONG = {"weights": ENDLESS["weights"][:150], "capacities": ENDLESS["capacities"][:50]}
TABLE = "id,weight,profit\npümp,5,7\n\"a \"\"b\"\", c\",6,1\n"


def release_folder() -> Path:
    version = subprocess.check_output([harness.MKPD, "--version"], text=True).split()[1]
    folder = Path(__file__).parent / version
    folder.mkdir(exist_ok=True)
    return folder


def write(name: str, value: Any) -> None:
    with open(release_folder() / name, "x") as file:
        file.write(json.dumps(value, indent=0, separators=(",", ":")) + "\n")


def fill(test: harness.DaemonTest) -> dict[str, Any]:
    """Returns each job by name, oldest first."""
    jobs: dict[str, Any] = {}
    daemon = test.start("--job-workers", 1)

    def submit(name: str, body: str, query: str, media_type: str = "application/json") -> str:
        headers = {"Content-Type": media_type, "Idempotency-Key": name}
        job: str = daemon.submit(body.encode(), query, headers)
        jobs[name] = {"id": job, "body": body, "query": query, "headers": headers}
        return job

    def submit_long(name: str) -> str:
        return submit(name, json.dumps(LONG), "task=solve&time_limit=600")

    daemon.wait_for_job(submit("finished", json.dumps(small()), "task=solve"))
    daemon.wait_for_job(submit("finished table", TABLE, "capacities=9", "text/csv"))
    daemon.wait_for_job(deleted := submit("deleted", json.dumps(small(1)), ""))
    daemon.request("DELETE", "/v1/jobs/" + deleted)

    failed = submit_long("failed")
    for attempt in 1, 2, 3:
        daemon.wait_for_job(failed, lambda job: job["attempts"] == attempt)
        os.kill(daemon.computing_worker(), signal.SIGKILL)

    daemon.wait_for_report(running := submit_long("cancelled while running"))
    for job in submit("cancelled while queued", json.dumps(small(2)), ""), running:
        daemon.post(f"/v1/jobs/{job}/cancel")
        daemon.wait_for_job(job)

    daemon.wait_for_report(submit_long("running"))
    other = test.start("--role", "worker")
    daemon.wait_for_report(submit_long("queued again"))
    other.stop()
    submit("queued", json.dumps(small(3) | {"meta": "x" * 40_000}), "task=solve")
    submit("queued table", TABLE, "task=solve&capacities=9", "text/csv")

    witness = test.start("--role", "api")
    daemon.kill()
    for sent in jobs.values():
        reply = witness.get("/v1/jobs/" + sent["id"])
        sent["answer"] = reply.body.decode() if reply.status == 200 else None
    witness.kill()
    return jobs


class Sqlite(harness.DaemonTest):
    def test_record(self) -> None:
        write("sqlite-jobs.json", fill(self))
        for name in "jobs.db", "jobs.db-wal":
            shutil.copyfile(self.folder / "state" / name, release_folder() / name)


class Nats(NatsTest):
    def test_record(self) -> None:
        self.serve_nats("max_payload: 64KB")
        write("nats-jobs.json", fill(self))
        write("nats.json", self.inspector.dump())


if __name__ == "__main__":
    unittest.main()

"""Measures jobs on three NATS servers and one API node, all on loopback, and prints Markdown.

Nodes on one machine share its cores, so the processor time of each part is given too: that is what
carries over to a real cluster.
"""

import json
import os
import re
import tempfile
import time
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from statistics import median

from contract import check_report
from harness import Daemon, living_process, wait_for
from instances import ENDLESS, small
from nats_servers import QUEUE, Inspector, start_cluster, wait_until_ready
from tables import duration, figure, table

TINY_JOBS, TIMED_JOBS, LONE_JOBS, LONG_JOBS = 800, 30, 30, 8
TIME_LIMIT, WATCHED_SECONDS = 0.1, 4


def processor_seconds(pids):
    return sum(living_process(pid).ticks for pid in pids) / os.sysconf("SC_CLK_TCK")


class Cluster:
    def __init__(self, stack):
        self.stack, self.node_count = stack, 0
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.servers = start_cluster(self.folder, stack.enter_context)
        self.api = self.start("api")
        self.connection = self.api.connect()
        self.inspector = Inspector(self.servers[0])

    def start(self, role, job_workers=1):
        self.node_count += 1
        node = Daemon(["--listen", "127.0.0.1:0", "--role", role, "--workers", job_workers,
                       "--idle-timeout", 600, "--nats", ",".join(s.url for s in self.servers)],
                      self.folder / f"{self.node_count}.log")
        self.stack.callback(node.stop)
        node.wait_until_listening()
        wait_until_ready(node)
        return node

    def post(self, path, instance):
        """Over one connection, and without the tests' check of every reply, which is slow."""
        self.connection.request("POST", path, json.dumps(instance).encode())
        reply = self.connection.getresponse()
        body = json.load(reply)
        assert reply.status in (200, 202), body
        return body

    def submit(self, instance, time_limit=60):
        return self.post(f"/v1/jobs?task=solve&time_limit={time_limit}", instance)["id"]

    def nats_seconds(self):
        return processor_seconds(server.process.pid for server in self.servers)


def moment(timestamp):
    return datetime.fromisoformat(timestamp).timestamp()


def drain(cluster, instance, time_limit, count, node_count):
    """Queues the jobs first, so that the client is not what is measured."""
    nats_before, api_before = cluster.nats_seconds(), processor_seconds([cluster.api.pid])
    started = time.monotonic()
    jobs = [cluster.submit(instance, time_limit) for _ in range(count)]
    accepted_a_second = count / (time.monotonic() - started)
    workers = [cluster.start("worker") for _ in range(node_count)]
    wait_for(lambda: time.sleep(0.2) or cluster.inspector.count(QUEUE) == 0, "the queue to empty")
    nats = cluster.nats_seconds() - nats_before
    fronts = processor_seconds(node.pid for node in [cluster.api, *workers]) - api_before

    # From when the last node joined to when the last job ended, by the nodes' own logs.
    joined = max(moment(node.log("attempt_started")[0]["time"]) for node in workers)
    ends = [entry for node in workers for entry in node.log("attempt_ended")]
    assert sorted((end["job"], end["state"]) for end in ends) == [
        (job, "finished") for job in sorted(jobs)], "a job did not finish exactly once"
    check_report(instance, cluster.api.job(jobs[-1])["report"])
    times = [moment(end["time"]) for end in ends if moment(end["time"]) > joined]
    for node in workers:
        node.stop()
    return [node_count, figure(len(times) / (max(times) - joined)), figure(accepted_a_second),
            duration(nats / count), duration(fronts / count)]


def lone_job_seconds(cluster):
    """From creation to the end of a tiny job that finds a worker idle, at any point of its poll."""
    seconds = []
    for number in range(LONE_JOBS):
        time.sleep(0.1 * number / LONE_JOBS)
        job = cluster.api.wait_for_job(cluster.submit(small()))
        seconds.append(moment(job["finished_at"]) - moment(job["created_at"]))
    return median(seconds)


def nats_share(cluster):
    """Of one core."""
    before = cluster.nats_seconds()
    time.sleep(WATCHED_SECONDS)
    return (cluster.nats_seconds() - before) / WATCHED_SECONDS


def overhead(cluster):
    cluster.start("worker", LONG_JOBS)
    lone, idle = lone_job_seconds(cluster), nats_share(cluster)
    for job in [cluster.submit(ENDLESS) for _ in range(LONG_JOBS)]:
        cluster.api.wait_for_report(job)
    running = (nats_share(cluster) - idle) / LONG_JOBS
    return [["a tiny job on an idle cluster, from creation to end (median)", duration(lone)],
            ["NATS processor time a second, with two idle nodes", duration(idle)],
            ["NATS processor time a second, for each running job", duration(running)]]


def main():
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    print(f"`make bench-cluster` on {model[1] if model else os.uname().machine}, "
          f"{len(os.sched_getaffinity(0))} cores, load {os.getloadavg()[0]:.1f} at the start.")
    with ExitStack() as stack:
        cluster = Cluster(stack)
        kinds = [("tiny", small(), 60, TINY_JOBS),
                 (f"{TIME_LIMIT} s", ENDLESS, TIME_LIMIT, TIMED_JOBS)]
        table("Worker nodes with one worker each. Processor times are for a job, and NATS is all "
              "three servers.",
              ["jobs", "worker nodes", "ended a second", "accepted a second, from one client",
               "NATS processor time", "mkpd processor time, solving aside"],
              [[name, *drain(cluster, *work, nodes)] for name, *work in kinds for nodes in (1, 2)])
        table("The overhead of a job.", ["what", "time"], overhead(cluster))


if __name__ == "__main__":
    main()

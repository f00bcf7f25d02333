"""Sends 100,000 mixed requests on 256 connections, in ten rounds, and watches the daemon.

It fails on any status but the intended one or a 503 for a full queue, on a wrong report, and if
memory or descriptors grow once the first rounds have warmed the daemon up.
"""

import asyncio
import json
import os
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from contract import check_report
from harness import PATIENCE, Daemon, wait_for
from instances import ENDLESS, small
from tables import table

ROUNDS, WARM_ROUNDS, REQUESTS_A_ROUND, CONNECTIONS = 10, 3, 10_000, 256
SLACK_MEBIBYTES = 4  # what the allocator and SQLite's cache may still settle by
TOKEN = "soak"
INSTANCES = [small(seed) for seed in range(100)]


class Client:
    """One keep-alive connection, opened again whenever either side has closed it."""

    def __init__(self, port, statuses, seed):
        self.port, self.statuses, self.random = port, statuses, random.Random(seed)
        self.reader = self.writer = None

    async def send(self, method, path, body=b"", token=TOKEN, extra=""):
        if not self.writer:
            self.reader, self.writer = await asyncio.open_connection("127.0.0.1", self.port)
        body = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.writer.write(f"{method} {path} HTTP/1.1\r\nHost: localhost\r\n{extra}"
                          f"Authorization: Bearer {token}\r\n"
                          f"Content-Length: {len(body)}\r\n\r\n".encode() + body)

    def close(self):
        if self.writer:
            self.writer.close()
        self.writer = None

    async def ask(self, expected, *request, **details):
        """The reply's body, or None if the queue was full."""
        await self.send(*request, **details)
        head = (await self.reader.readuntil(b"\r\n\r\n")).lower()
        if b"chunked" in head:
            body = await self.reader.readuntil(b"\r\n0\r\n\r\n")
        else:
            length = head.partition(b"content-length:")[2].partition(b"\r")[0]
            body = await self.reader.readexactly(int(length or 0))
        if b"connection: close" in head:
            self.close()
        status = int(head.split()[1])
        self.statuses[status] += 1
        if status == 503 and json.loads(body)["code"] == "queue_full":
            await asyncio.sleep(0.1)
            return None
        assert status == expected, (request[:2], status, body[:300])
        return body

    async def compute(self):
        instance = self.random.choice(INSTANCES)
        path = self.random.choice(["/v1/bounds?certificate", "/v1/solve?certificate"])
        if body := await self.ask(200, "POST", path, instance):
            report = json.loads(body)
            check_report(instance, report)
            if self.random.random() < 0.1:
                claim = {"instance": instance, "report": report}
                if body := await self.ask(200, "POST", "/v1/verify", claim):
                    assert json.loads(body)["valid"], body

    async def send_a_table(self):
        await self.ask(200, "POST", "/v1/solve?format=csv&capacities=9", b"weight\n4\n5\n6\n",
                       extra="Accept: text/csv\r\n")

    async def run_a_job(self):
        instance = self.random.choice(INSTANCES)
        if body := await self.ask(202, "POST", "/v1/jobs", instance):
            path = "/v1/jobs/" + json.loads(body)["id"]
            assert b"event: done" in await self.ask(200, "GET", path + "/events")
            check_report(instance, json.loads(await self.ask(200, "GET", path))["report"])
            await self.ask(204, "DELETE", path)

    async def look(self):
        await self.ask(200, "GET", self.random.choice(["/healthz", "/metrics", "/v1/jobs", "/"]))

    async def make_a_mistake(self):
        status, request, details = self.random.choice([
            (400, ("POST", "/v1/bounds", b'{"weights": [1 2]'), {}),
            (401, ("POST", "/v1/bounds", INSTANCES[0]), {"token": "wrong"}),
            (403, ("GET", "/v1/jobs"), {"extra": "Origin: https://example.com\r\n"}),
            (404, ("GET", "/v1/jobs/" + "0" * 32), {}),
            (405, ("PUT", "/v1/solve"), {}),
            (413, ("POST", "/v1/solve", b" " * 70_000), {}),
            (422, ("POST", "/v1/jobs", {"weights": [-1], "capacities": [1]}), {}),
        ])
        await self.ask(status, *request, **details)

    async def hang_up(self):
        await self.send("POST", "/v1/solve?time_limit=600", ENDLESS)
        self.statuses["hung up"] += 1
        self.close()

    async def run(self, total):
        mix = {self.compute: 700, self.send_a_table: 50, self.run_a_job: 20, self.look: 80,
               self.make_a_mistake: 149, self.hang_up: 1}
        while self.statuses.total() < total:
            (action,) = self.random.choices(list(mix), list(mix.values()))
            await asyncio.wait_for(action(), PATIENCE)
        self.close()


async def run_round(port, statuses, number):
    clients = [Client(port, statuses, number * CONNECTIONS + seed) for seed in range(CONNECTIONS)]
    await asyncio.gather(*(client.run(number * REQUESTS_A_ROUND) for client in clients))


def usage(pids):
    """Mebibytes resident, and descriptors."""
    pages = sum(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in pids)
    descriptors = sum(len(os.listdir(f"/proc/{pid}/fd")) for pid in pids)
    return round(pages * os.sysconf("SC_PAGE_SIZE") / 2**20, 1), descriptors


def usage_at_rest(daemon):
    wait_for(lambda: len(daemon.workers("calls")) == 2, "both workers")
    daemon.wait_for_metric("mkpd_connections", 1)
    daemon.wait_for_metric("mkpd_workers_busy", 0)
    time.sleep(0.2)
    return *usage([daemon.pid]), *usage(daemon.workers())


def soak(daemon):
    statuses, rows, started = Counter(), [], time.monotonic()
    for number in range(1, ROUNDS + 1):
        asyncio.run(run_round(daemon.port, statuses, number))
        rows.append([f"{statuses.total():,}", *usage_at_rest(daemon)])
    table(f"Replies, in {time.monotonic() - started:.0f} s:", ["status", "count"],
          [[status, f"{statuses[status]:,}"] for status in sorted(statuses, key=str)])
    header = ["requests", "front MiB", "front descriptors", "workers MiB", "workers descriptors"]
    table("At rest after each round:", header, rows)

    slack = [SLACK_MEBIBYTES, 0, SLACK_MEBIBYTES, 0]
    columns = list(zip(*rows))[1:]
    faults = [f"{name} grew" for name, column, allowed in zip(header[1:], columns, slack)
              if column[-1] > max(column[:WARM_ROUNDS]) + allowed]
    return faults + [f"a worker {lost['cause']}" for lost in daemon.log("worker_lost")
                     if lost["cause"] != "slow_to_cancel"]


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "token").write_text(TOKEN)
        daemon = Daemon(["--listen", "127.0.0.1:0", "--workers", 2, "--max-queue", 200,
                         "--max-body", "64K", "--token-file", folder / "token",
                         "--state-dir", folder / "state"], folder / "log", token=TOKEN)
        try:
            daemon.wait_until_listening()
            faults = soak(daemon)
        finally:
            status = daemon.stop()
    sys.exit("; ".join(faults) or status)


if __name__ == "__main__":
    main()

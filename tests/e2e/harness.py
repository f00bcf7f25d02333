"""Starts real daemons on loopback and talks to them. The MKPD variable names the program.

Every reply is checked against api/openapi.json, and every daemon must stop cleanly and leave no
process behind. Nothing here measures speed: each wait ends as soon as what it waits for happens.
"""

import http.client
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from urllib.parse import urlsplit

import contract
from instances import ENDLESS

MKPD = os.environ.get("MKPD", str(Path(__file__).parents[2] / "build" / "mkpd"))
PATIENCE = 60  # seconds after which a wait has failed
EVENT_SCHEMAS = {"progress": "Progress", "done": "Job"}
ENDED = ("finished", "cancelled", "failed")
CUT_OFF = (ConnectionError, http.client.HTTPException)  # what a client sees of a killed daemon

Process = namedtuple("Process", "pid name state parent ticks")


def wait_for(condition, what, patience=PATIENCE):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting for " + what
        time.sleep(0.01)
    return value


def living_process(pid):
    """None for a process or thread that has ended."""
    try:
        name, _, rest = Path(f"/proc/{pid}/stat").read_text().partition("(")[2].rpartition(") ")
    except OSError:
        return None
    fields = rest.split()
    if not fields or fields[0] in "ZX":
        return None
    return Process(int(pid), name, fields[0], int(fields[1]), int(fields[11]) + int(fields[12]))


def freeze(pid):
    """Returns once every thread has stopped. Until one of them is scheduled to take the signal,
    the others go on answering."""

    def is_frozen():
        threads = filter(None, map(living_process, os.listdir(f"/proc/{pid}/task")))
        return {thread.state for thread in threads} == {"T"}

    os.kill(pid, signal.SIGSTOP)
    wait_for(is_frozen, f"process {pid} to stop")


def thaw(pid):
    os.kill(pid, signal.SIGCONT)


def environment(**variables):
    """This process's, without anything that would configure the daemon."""
    foreign = ("MKPD_", "STATE_DIRECTORY", "XDG_STATE_HOME", "NOTIFY_", "WATCHDOG_", "LISTEN_")
    return {k: v for k, v in os.environ.items() if not k.startswith(foreign)} | variables


@dataclass(repr=False)
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @classmethod
    def read(cls, response):
        with response:
            return cls(response.status, response.headers, response.read())

    @cached_property
    def json(self):
        return json.loads(self.body)

    @property
    def problem(self):
        """The status and the problem's code, to compare in one go."""
        return self.status, self.json.get("code") if self.status >= 400 else None

    def __repr__(self):
        return f"<{self.status} {self.body[:300]!r}>"


class Events:
    """A subscription. Iterating gives (name, data) for each event until the stream ends."""

    def __init__(self, connection, response):
        self.connection, self.response = connection, response
        assert response.status == 200, Reply.read(response)
        assert response.headers["Content-Type"] == "text/event-stream"

    def __iter__(self):
        return self

    def __next__(self):
        fields = {}
        for line in self.response:
            name, _, value = line.decode().rstrip("\n").partition(": ")
            if name:
                fields[name] = value
            elif fields:
                data = json.loads(fields["data"])
                contract.check_schema(data, EVENT_SCHEMAS[fields["event"]])
                return fields["event"], data
        self.close()
        raise StopIteration

    def close(self):
        self.response.close()
        self.connection.close()


class Daemon:
    """One `mkpd serve`. `token` is sent with each request; `tls` is a client's SSLContext."""

    def __init__(self, flags, log_path, *, token=None, tls=None, launcher=(), env=None, **popen):
        self.token, self.tls, self.log_path = token, tls, log_path
        command, variables = [*launcher, MKPD, "serve", *map(str, flags)], environment(**env or {})
        with open(log_path, "wb") as log:
            self.process = subprocess.Popen(command, env=variables, **{"stderr": log} | popen)
        self.pid = self.process.pid

    def wait_until_listening(self):
        wait_for(lambda: self.process.poll() is not None or self.log(), "the first log line")
        assert self.log(), self.log_path.read_text()
        self.url = self.log()[0]["url"]
        self.port = urlsplit(self.url).port

    def log(self, event=None):
        lines = self.log_path.read_text().split("\n")[:-1]
        entries = [json.loads(line) for line in lines if line.startswith("{")]
        return [entry for entry in entries if event in (None, entry["event"])]

    # Requests.

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection("127.0.0.1", self.port, timeout=PATIENCE,
                                               context=self.tls)
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def send(self, method, path, body=None, headers=None, connection=None):
        """Returns the connection without waiting for the reply. A dict goes as JSON."""
        connection = connection or self.connect()
        credentials = {"Authorization": "Bearer " + self.token} if self.token else {}
        body = json.dumps(body).encode() if isinstance(body, dict) else body
        try:
            connection.request(method, path, body, credentials | (headers or {}))
        except OSError:
            connection.close()
            raise
        connection.asked = method, path
        return connection

    def receive(self, connection, keep_open=False):
        try:
            reply = Reply.read(connection.getresponse())
        finally:
            if not keep_open:
                connection.close()
        contract.check_reply(*connection.asked, reply)
        return reply

    def request(self, method, path, body=None, headers=None):
        return self.receive(self.send(method, path, body, headers))

    def get(self, path, headers=None):
        return self.request("GET", path, None, headers)

    def post(self, path, body=None, headers=None):
        return self.request("POST", path, body, headers)

    def raw(self, data=b""):
        """A bare socket that has sent `data`."""
        client = socket.create_connection(("127.0.0.1", self.port), timeout=PATIENCE)
        client.sendall(data)
        return client

    def metric(self, name, **labels):
        """The sum of the samples that have these labels."""
        samples = re.findall(rf"^{name}({{.*}})? (\S+)$", self.get("/metrics").body.decode(), re.M)
        wanted = [f'{label}="{value}"' for label, value in labels.items()]
        return sum(float(value) for has, value in samples if all(pair in has for pair in wanted))

    def wait_for_metric(self, name, value, **labels):
        wait_for(lambda: self.metric(name, **labels) == value, f"{name}{labels} to be {value}")

    # Jobs.

    def submit(self, instance, query="", headers=None):
        """Returns the id."""
        reply = self.post("/v1/jobs?" + query, instance, headers)
        assert reply.status == 202, reply
        return reply.json["id"]

    def submit_endless(self, time_limit=600):
        return self.submit(ENDLESS, f"task=solve&time_limit={time_limit}")

    def job(self, job_id):
        reply = self.get("/v1/jobs/" + job_id)
        assert reply.status == 200, reply
        return reply.json

    def wait_for_job(self, job_id, condition=lambda job: job["state"] in ENDED):
        """Waits out a store that is unavailable for a while."""

        def poll():
            reply = self.get("/v1/jobs/" + job_id)
            assert reply.status in (200, 503), reply
            return reply.status == 200 and condition(reply.json) and reply.json

        return wait_for(poll, "job " + job_id)

    def wait_for_report(self, job_id):
        return self.wait_for_job(job_id, lambda job: job["state"] == "running" and job["report"])

    def events(self, job_id):
        connection = self.send("GET", f"/v1/jobs/{job_id}/events")
        return Events(connection, connection.getresponse())

    # Processes.

    def workers(self, pool=None):
        """Process ids. A worker takes its pool's name once it is ready."""
        processes = filter(None, map(living_process, filter(str.isdigit, os.listdir("/proc"))))
        children = [process for process in processes if process.parent == self.pid]
        return [child.pid for child in children if pool is None or child.name == "mkpd-" + pool]

    def computing_worker(self, pool="jobs"):
        """A worker that has spent a tenth of a second computing, and so has sent a report."""
        first_seen = {}

        def find():
            for worker in filter(None, map(living_process, self.workers(pool))):
                if worker.ticks >= first_seen.setdefault(worker.pid, worker.ticks) + 10:
                    return worker.pid
            return None

        return wait_for(find, "a worker to compute")

    def kill_workers(self):
        for pid in self.workers():
            try:
                os.kill(pid, signal.SIGKILL)
            except ProcessLookupError:
                pass

    def stop(self, signal_number=signal.SIGTERM):
        """Returns the exit status, once the workers have gone too."""
        workers = self.workers()
        self.process.send_signal(signal_number)
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
        wait_for(lambda: not any(map(living_process, workers)), "the workers to go too")
        return status

    def kill(self):
        self.stop(signal.SIGKILL)


class DaemonTest(unittest.TestCase):
    """Each test has a folder of its own, and the daemons that it starts share one job store."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.daemon_count = 0

    def store_flags(self):
        """Another back end overrides this."""
        return ["--state-dir", self.folder / "state"]

    def launch(self, flags, **options):
        """Starts a daemon with exactly these flags, and does not wait for it."""
        self.daemon_count += 1
        daemon = Daemon(flags, self.folder / f"{self.daemon_count}.log", **options)
        self.addCleanup(self.check_clean_exit, daemon)
        return daemon

    def start(self, *flags, **options):
        """One worker for calls and one for jobs, unless the flags say otherwise."""
        usual = ["--listen", "127.0.0.1:0", "--workers", 1, *self.store_flags()]
        daemon = self.launch([*usual, *flags], **options)
        daemon.wait_until_listening()
        return daemon

    def check_clean_exit(self, daemon):
        if daemon.process.returncode is None:
            self.assertEqual(daemon.stop(), 0, daemon.log_path.read_text()[-2000:])

    def refusal(self, *flags, **options):
        """The exit status and the message of a daemon that will not start."""
        daemon = self.launch(["--listen", "127.0.0.1:0", *self.store_flags(), *flags], **options)
        return daemon.process.wait(PATIENCE), daemon.log_path.read_text()

    def threads(self, count):
        return self.enterContext(ThreadPoolExecutor(count))

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

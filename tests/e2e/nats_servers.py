"""Starts real NATS servers on loopback, and speaks just enough of their protocol to look inside."""

import base64
import json
import os
import shutil
import signal
import socket
import subprocess
import unittest
import uuid

from contract import check_report
from harness import PATIENCE, DaemonTest, freeze, thaw, wait_for
from instances import small

NATS_SERVER = shutil.which("nats-server", path=os.environ.get("PATH", "") + ":/usr/sbin")
RECORDS, BLOBS, QUEUE = "records", "blobs", "queue"

# CI has every tool, so nothing is skipped there.
needs_nats = unittest.skipUnless(
    os.environ.get("CI") or (NATS_SERVER and os.environ.get("WITH_NATS", "yes") == "yes"),
    "needs nats-server, and a build with libnats")


def wait_until_ready(daemon):
    wait_for(lambda: daemon.get("/readyz").status == 200, "the daemon to be ready")


def make_certificate(folder, name, host="IP:127.0.0.1"):
    certificate, key = folder / f"{name}.crt", folder / f"{name}.key"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj",
                    f"/CN={name}", "-addext", f"subjectAltName={host}", "-out", certificate,
                    "-keyout", key], check=True, capture_output=True)
    return certificate, key


def reserve_port():
    """A bound socket that never listens. While it is open, the kernel gives its port to no one who
    asks for any port, so a server can stop and come back to it."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    return holder


class Server:
    """One nats-server, with JetStream. `config` is added to its configuration."""

    def __init__(self, folder, name="nats", config="", limits=""):
        self.name, self.config, self.limits, self.process = name, config, limits, None
        self.folder = folder / name
        self.folder.mkdir()
        self.holders = reserve_port(), reserve_port()
        self.port, self.route_port = (holder.getsockname()[1] for holder in self.holders)
        self.url = f"nats://127.0.0.1:{self.port}"

    def write_config(self):
        (self.folder / "nats.conf").write_text(f"""
            server_name: {self.name}
            listen: 127.0.0.1:{self.port}
            jetstream {{ store_dir: "{self.folder}", {self.limits} }}
            {self.config}
        """)

    def start(self):
        config, log = self.folder / "nats.conf", self.folder / "log"
        self.write_config()
        with open(log, "wb") as output:
            self.process = subprocess.Popen([NATS_SERVER, "-c", config], stderr=output)
        wait_for(lambda: self.process.poll() is not None or "Server is ready" in log.read_text(),
                 "nats-server to start")
        assert self.process.poll() is None, log.read_text()
        return self

    def reload(self, config):
        def reloads():
            return (self.folder / "log").read_text().count("Reloaded server configuration")

        self.config, before = config, reloads()
        self.write_config()
        self.process.send_signal(signal.SIGHUP)
        wait_for(lambda: reloads() > before, "nats-server to reload")

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def freeze(self):
        freeze(self.process.pid)

    def thaw(self):
        thaw(self.process.pid)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        for holder in self.holders:
            holder.close()


def start_cluster(folder, enter, limits=""):
    """Three servers. `enter` takes each as a context manager."""
    servers = [enter(Server(folder, f"nats-{number}", limits=limits)) for number in (1, 2, 3)]
    routes = ", ".join(f"nats://127.0.0.1:{server.route_port}" for server in servers)
    for server in servers:
        server.config = (f"cluster {{ name: mkpd, listen: 127.0.0.1:{server.route_port}, "
                         f"routes: [{routes}] }}")
        server.start()
    return servers


class Inspector:
    """Looks at the store with this prefix, and meddles with it, behind the daemons' backs."""

    def __init__(self, server, prefix="mkpd", patience=PATIENCE):
        self.server, self.prefix, self.patience = server, prefix, patience

    def request(self, subject, body=b"", headers=b""):
        body = json.dumps(body).encode() if isinstance(body, dict) else body
        address = "127.0.0.1", self.server.port
        with socket.create_connection(address, self.patience) as client:
            inbox = uuid.uuid4().hex
            opening = f'CONNECT {{"verbose":false,"headers":true}}\r\nSUB {inbox} 1\r\n'
            verb, sizes = ("HPUB", f"{len(headers)} ") if headers else ("PUB", "")
            line = f"{opening}{verb} {subject} {inbox} {sizes}{len(headers + body)}\r\n"
            client.sendall(line.encode() + headers + body + b"\r\n")
            with client.makefile("rb") as lines:
                header = next(line for line in lines if line.startswith(b"MSG "))
                return json.loads(lines.read(int(header.split()[-1])))

    def call(self, endpoint, stream, body=b""):
        return self.request(f"$JS.API.{endpoint}.{self.prefix}_{stream}", body)

    def change(self, endpoint, stream, body=b""):
        reply = self.call(endpoint, stream, body)
        assert "error" not in reply, reply
        return reply

    def info(self, stream):
        return self.call("STREAM.INFO", stream)

    def count(self, stream):
        return self.info(stream)["state"]["messages"]

    def put(self, stream, key, body=b""):
        """Returns the sequence."""
        return self.request(f"{self.prefix}.{stream}.{key}", body)["seq"]

    def record(self, job_id):
        query = {"last_by_subj": f"{self.prefix}.{RECORDS}.{job_id}"}
        message = self.call("STREAM.MSG.GET", RECORDS, query)["message"]
        return json.loads(base64.b64decode(message["data"]))

    def count_keys(self, stream):
        return self.info(stream)["state"].get("num_subjects", 0)

    def configure(self, stream, **settings):
        self.change("STREAM.UPDATE", stream, self.info(stream)["config"] | settings)

    def dump(self):
        """All that is stored, as JSON that `load` takes."""
        streams = {}
        for stream in RECORDS, BLOBS, QUEUE:
            info = self.info(stream)
            replies = [self.call("STREAM.MSG.GET", stream, {"seq": sequence + 1})
                       for sequence in range(info["state"]["last_seq"])]
            streams[stream] = {"config": info["config"],
                               "messages": [reply.get("message") for reply in replies]}
        return {"streams": streams,
                "consumer": self.call("CONSUMER.INFO", QUEUE + ".workers")["config"]}

    def load(self, dump):
        """Each message gets the sequence that it had, so a gap is written and deleted."""
        for stream, stored in dump["streams"].items():
            self.change("STREAM.CREATE", stream, stored["config"])
            for sequence, message in enumerate(stored["messages"], 1):
                parts = message or {"subject": f"{self.prefix}.{stream}.gap"}
                body, headers = (base64.b64decode(parts.get(name, "")) for name in ("data", "hdrs"))
                headers = headers.replace(b"Nats-Expected-", b"Once-Expected-")
                assert self.request(parts["subject"], body, headers)["seq"] == sequence
                if not message:
                    self.change("STREAM.MSG.DELETE", stream, {"seq": sequence})
        self.make_consumer(dump["consumer"])

    def make_consumer(self, config):
        self.change("CONSUMER.DURABLE.CREATE", QUEUE + ".workers",
                    {"stream_name": f"{self.prefix}_{QUEUE}", "config": config})

    def set_lease(self, seconds):
        """As an operator would. Daemons that start from now on keep to it."""
        config = self.call("CONSUMER.INFO", QUEUE + ".workers")["config"]
        self.make_consumer(config | {"ack_wait": int(seconds * 1e9)})


@needs_nats
class NatsTest(DaemonTest):
    def serve_nats(self, config="", limits="", name="nats"):
        self.nats = self.enterContext(Server(self.folder, name, config, limits)).start()
        self.inspector = Inspector(self.nats)

    def store_flags(self):
        return ["--nats", self.nats.url]

    def check_runs_a_job(self, daemon):
        wait_until_ready(daemon)
        check_report(small(), daemon.wait_for_job(daemon.submit(small()))["report"])

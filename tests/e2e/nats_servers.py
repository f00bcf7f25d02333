"""Starts real NATS servers on loopback, and speaks just enough of their protocol to look inside."""

import base64
import json
import os
import shutil
import socket
import subprocess
import unittest
import uuid

from harness import PATIENCE, freeze, thaw, wait_for

NATS_SERVER = shutil.which("nats-server", path=os.environ.get("PATH", "") + ":/usr/sbin")
RECORDS, BLOBS, QUEUE = "records", "blobs", "queue"

# CI has every tool, so nothing is skipped there.
needs_nats = unittest.skipUnless(
    os.environ.get("CI") or (NATS_SERVER and os.environ.get("WITH_NATS", "yes") == "yes"),
    "needs nats-server, and a build with libnats")


def wait_until_ready(daemon):
    wait_for(lambda: daemon.get("/readyz").status == 200, "the daemon to be ready")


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

    def start(self):
        config, log = self.folder / "nats.conf", self.folder / "log"
        config.write_text(f"""
            server_name: {self.name}
            listen: 127.0.0.1:{self.port}
            jetstream {{ store_dir: "{self.folder}", {self.limits} }}
            {self.config}
        """)
        with open(log, "wb") as output:
            self.process = subprocess.Popen([NATS_SERVER, "-c", config], stderr=output)
        wait_for(lambda: self.process.poll() is not None or "Server is ready" in log.read_text(),
                 "nats-server to start")
        assert self.process.poll() is None, log.read_text()
        return self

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


def start_cluster(folder, enter):
    """Three servers. `enter` takes each as a context manager."""
    servers = [enter(Server(folder, f"nats-{number}")) for number in (1, 2, 3)]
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

    def request(self, subject, body=b""):
        body = json.dumps(body).encode() if isinstance(body, dict) else body
        address = "127.0.0.1", self.server.port
        with socket.create_connection(address, self.patience) as client:
            inbox = uuid.uuid4().hex
            opening = f'CONNECT {{"verbose":false}}\r\nSUB {inbox} 1\r\n'
            client.sendall(f"{opening}PUB {subject} {inbox} {len(body)}\r\n".encode())
            client.sendall(body + b"\r\n")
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

    def set_lease(self, seconds):
        """As an operator would. Daemons that start from now on keep to it."""
        config = self.call("CONSUMER.INFO", QUEUE + ".workers")["config"]
        self.change("CONSUMER.DURABLE.CREATE", QUEUE + ".workers",
                    {"stream_name": f"{self.prefix}_{QUEUE}",
                     "config": config | {"ack_wait": int(seconds * 1e9)}})

"""Stands between a daemon and a NATS server on loopback, to slow, hold or alter what passes."""

import socket
import threading
from contextlib import suppress


class Relay:
    """`upward` and `downward` get each piece on its way to or from the server, and return what to
    pass on. They may be replaced at any time."""

    def __init__(self, server):
        self.server, self.sockets = server, []
        self.upward = self.downward = lambda piece: piece
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"nats://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with suppress(OSError):
            while True:
                self.join(self.listener.accept()[0])

    def join(self, client):
        try:
            server = socket.create_connection(("127.0.0.1", self.server.port))
        except ConnectionError:
            client.close()
            return
        self.sockets += client, server
        for route in (client, server, "upward"), (server, client, "downward"):
            route[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self.carry, args=route, daemon=True).start()

    def carry(self, source, sink, direction):
        with suppress(OSError):
            while piece := source.recv(65536):
                sink.sendall(getattr(self, direction)(piece))
            sink.shutdown(socket.SHUT_WR)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for each in self.listener, *self.sockets:
            with each, suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

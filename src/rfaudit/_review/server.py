"""Serve the page on this computer only."""

import logging
import os
import secrets
import socket
import threading
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from rfaudit._errors import RfauditError
from rfaudit._read.limits import MAX_FILE_BYTES
from rfaudit._review.guard import LOOPBACK, Guard
from rfaudit._review.queue import ReviewQueue
from rfaudit._review.routes import create_app

# More than the six connections of a browser, so that a slow page never holds up a decision.
_THREADS = 8
_PATIENCE_SECONDS = 1


class Server:
    def __init__(self, queue: ReviewQueue, port: int) -> None:
        try:
            listener = socket.create_server((LOOPBACK, port))
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else error
            raise RfauditError(
                f"cannot listen on port {port}: {cause}; leave out --port for a free one"
            ) from error
        port, key = listener.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://{LOOPBACK}:{port}/{key}/"
        self.finished = threading.Event()
        # Waitress would remark on every request that has to wait, and on every picture scrolled past.
        logging.getLogger("waitress").setLevel(logging.ERROR)
        self._connections: dict[int, Any] = {}
        self._server: Any = create_server(
            Guard(create_app(queue, self.finished.set), key, port),
            map=self._connections,
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=MAX_FILE_BYTES + 1,
            ident="rfaudit",
        )
        self._loop = threading.Thread(target=self._server.run, daemon=True)

    def start(self) -> None:
        self._loop.start()

    def close(self) -> None:
        self._server.task_dispatcher.shutdown(timeout=_PATIENCE_SECONDS)
        if self._loop.is_alive():
            # Sockets may be closed only by the thread that is waiting on them.
            self._server.trigger.pull_trigger(self._disconnect)
            self._loop.join(_PATIENCE_SECONDS)
        else:
            self._disconnect()

    def _disconnect(self) -> None:
        wasyncore.close_all(self._connections)

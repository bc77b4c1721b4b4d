"""Make the page's requests without a browser."""

import json
import time
from contextlib import closing
from http.client import HTTPConnection, HTTPMessage
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

_POLLS, _POLL_SECONDS = 6000, 0.02


class Answer(NamedTuple):
    status: int
    headers: HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Client:
    def __init__(self, address):
        self.address = urlsplit(address)

    def send(self, method, path, body=None, headers=None):
        """A path that starts with a slash goes without the key."""
        whole = path if path.startswith("/") else self.address.path + path
        with closing(HTTPConnection(self.address.netloc)) as connection:
            connection.request(method, whole, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def rows(self):
        """The queue, once nothing in it is waiting for its audit."""
        for _ in range(_POLLS):
            rows = self.send("GET", "reports").json["reports"]
            if not any(row["stage"] in ("waiting", "auditing") for row in rows):
                return rows
            time.sleep(_POLL_SECONDS)
        raise AssertionError(f"the audits never finished: {rows}")

    def row(self, id):
        return next(row for row in self.rows() if row["id"] == id)

    def upload(self, name, data, **query):
        return self.row(self.send("POST", f"reports?{urlencode({'name': name, **query})}", data).json["id"])

    def decide(self, row, index, **decision):
        return self.send("PUT", f"reports/{row['id']}/decisions/{index}", json.dumps(decision))

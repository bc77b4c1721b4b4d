"""Reports are confidential: refuse every request but those of the page that was opened with the key."""

import secrets
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

LOOPBACK = "127.0.0.1"

_REFUSAL = "Refused. Open the whole address that `rfaudit review` printed when it started.\n"
_HEADERS = [
    (
        "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    # The browser's cache would keep pictures of a report after the command has ended.
    ("Cache-Control", "no-store"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
]
_HTTP_PORT = 80


class Guard:
    """The key is the first part of every path. A cookie would be sent to every other port as well."""

    def __init__(self, app: WSGIApplication, key: str, port: int) -> None:
        self._app = app
        self._key = key
        suffix = "" if port == _HTTP_PORT else f":{port}"
        self._hosts = {f"{name}{suffix}" for name in (LOOPBACK, "localhost")}

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def start(status: str, headers: list[tuple[str, str]], *error: Any) -> Any:
            return start_response(status, [*headers, *_HEADERS], *error)

        key, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if not (secrets.compare_digest(key.encode(), self._key.encode()) and self._is_ours(environ)):
            return Response(_REFUSAL, 403)(environ, start)
        return self._app({**environ, "SCRIPT_NAME": f"/{key}", "PATH_INFO": slash + rest}, start)

    def _is_ours(self, environ: WSGIEnvironment) -> bool:
        """A foreign Host is a site whose name was pointed at this computer; a foreign Origin, its script."""
        host = environ.get("HTTP_HOST")
        return host in self._hosts and environ.get("HTTP_ORIGIN") in (None, f"http://{host}")

"""`rfaudit review`: start the page, say where it is, and wait until the reviewer has finished."""

import threading
import webbrowser
from collections.abc import Sequence
from contextlib import closing

from rfaudit._batch import DEFAULT_TIMEOUT_SECONDS
from rfaudit._batch.inputs import expand
from rfaudit._cli import terminal
from rfaudit._render.wording import counted
from rfaudit._review.queue import ReviewQueue
from rfaudit._review.server import Server
from rfaudit._settings import Settings

# On Windows, Ctrl-C is noticed only between waits.
_WAIT_SECONDS = 0.25


def run_review(
    *,
    paths: Sequence[str],
    settings: Settings,
    password: str | None,
    no_browser: bool,
    port: int,
    jobs: int | None,
    timeout: float | None,
) -> None:
    queue = ReviewQueue(settings, password, jobs, timeout or DEFAULT_TIMEOUT_SECONDS)
    with closing(queue), closing(Server(queue, port)) as server:
        terminal.write_text(f"{server.address}\n")
        terminal.warn("the review is at that address. Leave this window open; Ctrl-C ends the review.")
        for found in expand(paths):
            queue.add_path(found)
        server.start()
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=_open_browser, args=(server.address,), daemon=True).start()
        _wait(server, queue)


def _open_browser(address: str) -> None:
    try:
        opened = webbrowser.open(address)
    except (webbrowser.Error, OSError):
        opened = False
    if not opened:
        terminal.warn("no browser could be opened; paste the address into one on this computer")


def _wait(server: Server, queue: ReviewQueue) -> None:
    """Ctrl-C ends the review, but has to be repeated if that would lose decisions."""
    warned_of = 0
    while True:
        try:
            if server.finished.wait(_WAIT_SECONDS):
                return
        except KeyboardInterrupt:
            unsaved = queue.count_unsaved()
            if unsaved in (0, warned_of):
                return
            warned_of = unsaved
            terminal.warn(
                f"{counted(unsaved, 'decision')} not saved yet. Copy the letter and download the "
                "waivers on the page, or press Ctrl-C again to end without them."
            )

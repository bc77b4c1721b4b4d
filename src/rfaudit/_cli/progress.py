"""A one-line progress bar on standard error, which gives way to results on the same terminal."""

import sys

from rfaudit._cli.terminal import is_terminal

_BAR_WIDTH = 20


class Progress:
    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._wanted = total > 1 and is_terminal(sys.stderr)
        self._drawn = 0
        self._line_is_free = True

    def advance(self) -> None:
        self._done += 1
        self.draw()

    def draw(self) -> None:
        if self._wanted and self._line_is_free:
            bar = "#" * (_BAR_WIDTH * self._done // self._total)
            line = f"[{bar:-<{_BAR_WIDTH}}] {self._done}/{self._total} files"
            self._drawn = len(line)
            _write(f"\r{line}")

    def clear(self) -> None:
        if self._drawn:
            _write(f"\r{' ' * self._drawn}\r")
            self._drawn = 0

    def make_way_for(self, chunk: str) -> None:
        """Call before writing to standard output. The bar stays away while a line there is unfinished."""
        if chunk and is_terminal(sys.stdout):
            self.clear()
            self._line_is_free = chunk.endswith("\n")


def _write(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)

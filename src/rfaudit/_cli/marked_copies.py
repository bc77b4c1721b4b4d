"""`--annotate`: name and write the marked copy of each PDF."""

from itertools import count
from pathlib import Path

from rfaudit._audit import describe_failure
from rfaudit._batch.inputs import MARKED_COPY_SUFFIX
from rfaudit._cli.files import ProtectedFiles, atomic_writer, failing_as_output_error
from rfaudit._errors import OutputError, RfauditError, SettingsError
from rfaudit._read import read_bytes
from rfaudit._render.annotate import annotate_pdf
from rfaudit._report import Report

# Viewers accept a PDF whose signature is anywhere in its first kilobyte.
_SIGNATURE, _SIGNATURE_REACH = b"%PDF-", 1024


class MarkedCopies:
    def __init__(self, folder: Path, protected: ProtectedFiles, password: str | None) -> None:
        self._folder = folder
        self._protected = protected
        self._password = password
        self._names: set[str] = set()
        self.written = 0
        with failing_as_output_error(folder):
            folder.mkdir(parents=True, exist_ok=True)

    def add(self, path: str, report: Report) -> None:
        """Write the copy if the file is a PDF, or raise OutputError."""
        try:
            data = read_bytes(path)
            if _SIGNATURE not in data[:_SIGNATURE_REACH]:
                return
            marked = annotate_pdf(data, report, self._password)
        except SettingsError:
            raise
        except RfauditError as error:
            raise OutputError(f"{path}: no marked copy: {error}") from error
        except Exception as error:
            raise OutputError(f"{path}: {describe_failure(error, 'marking a copy')}") from error
        with atomic_writer(self._free_path(Path(path).stem)) as write:
            write(marked)
        self.written += 1

    def _free_path(self, stem: str) -> Path:
        names = (f"{stem}{f' ({n})' if n > 1 else ''}{MARKED_COPY_SUFFIX}" for n in count(1))
        name = next(filter(self._is_free, names))
        self._names.add(name.casefold())
        return self._folder / name

    def _is_free(self, name: str) -> bool:
        return name.casefold() not in self._names and self._folder / name not in self._protected

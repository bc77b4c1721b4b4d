"""Stand-ins for the stages: a file holds the Report that it should give, or a way to go wrong.

Workers import this module by name, so it serves under every start method.
"""

import os
import threading
from pathlib import Path
from unittest import mock

from rfaudit import Finding, Location, Report, SettingsError, _audit
from rfaudit._rulebook.catalogue import catalogue

RULE = next(iter(catalogue().values()))


def finding(severity="error", *, rule=RULE.code, stated="0.00424", page=1, **fields):
    location = Location(page=page)
    return Finding(
        rule=rule,
        name="a-name",
        severity=severity,
        message="Wrong.",
        stated=stated,
        location=location,
        **fields,
    )


def write(path, *findings, status="audited", **fields):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    report = Report(path="", status=status, findings=list(findings), **fields)
    Path(path).write_text(report.model_dump_json(), encoding="utf-8")
    return str(path)


def _read(data, password):
    return data.removeprefix(b"%PDF-")


def _check(extracted, assumptions, path):
    script, settings = extracted
    match script:
        case b"crash":
            os._exit(7)
        case b"hang":
            Path(f"{path}.pid").write_text(str(os.getpid()))
            threading.Event().wait()
        case b"interrupt":
            raise KeyboardInterrupt
        case b"broken rules":
            raise SettingsError("limits.toml: not valid TOML")
        case b"show settings":
            return Report(path=path, status="audited", remarks=[settings.model_dump_json()])
        case b"show process":
            return Report(path=path, status="audited", remarks=[str(os.getpid())])
    return Report.model_validate_json(script).model_copy(update={"path": path})


STAGES = {"read_document": _read, "extract": lambda *given: given, "check": _check}


def audit(path, **options):
    with mock.patch.multiple(_audit, **STAGES):
        return _audit.audit(path, **options)


COMMAND = f"""
import sys
sys.path.insert(0, {str(Path(__file__).parents[1])!r})
from cli import stand_ins
from rfaudit._cli import check, main
check.audit = stand_ins.audit
main()
"""
"""For `python -c`: the real command on these stand-ins."""

"""`--format sarif`: SARIF 2.1.0. The results come first, so that they can be written as they arrive."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import quote

from rfaudit._render import RenderOptions, plain, wording
from rfaudit._report import Finding, Location, Report
from rfaudit._rulebook.catalogue import catalogue

_Json = dict[str, object]

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_REVIEW = "needs-review"
_REVIEW_RULE: _Json = {
    "id": _REVIEW,
    "shortDescription": {"text": "Something was not read, was not checked, or is over its limit."},
}


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    yield f'{{"$schema": "{_SCHEMA}", "version": "2.1.0", "runs": [{{"results": ['
    rules = {_REVIEW: _REVIEW_RULE}
    failures: list[_Json] = []
    separator = "\n"
    for report in reports:
        for result in _results(report):
            yield separator + json.dumps(result)
            separator = ",\n"
        for finding in [*report.findings, *(waived.finding for waived in report.waived)]:
            rules[finding.rule] = _rule(finding)
        failures += _failures(report)
    driver = {"name": "rfaudit", "rules": [rules[code] for code in sorted(rules)]}
    rest = {
        "tool": {"driver": driver | ({"version": options.version} if options.version else {})},
        "invocations": [{"executionSuccessful": not failures, "toolExecutionNotifications": failures}],
        "columnKind": "unicodeCodePoints",
    }
    yield f"\n], {json.dumps(rest, indent=2).removeprefix('{')}]}}\n"


def _results(report: Report) -> Iterator[_Json]:
    for finding in report.findings:
        yield _result(report.path, finding)
    for waived in report.waived:
        suppression = {"kind": "external", "justification": plain.harmless(waived.reason)}
        yield _result(report.path, waived.finding) | {"suppressions": [suppression]}
    # Viewers show results and little else, so a file with none would look like a pass.
    if caveats := wording.caveats(report):
        yield {
            "ruleId": _REVIEW,
            "kind": "review",
            "level": "none",
            "message": _message(*caveats),
            "locations": [_location(report.path, Location())],
        }


def _result(path: str, finding: Finding) -> _Json:
    details = [f"{label.capitalize()}: {text}" for label, text in wording.details(finding)]
    if effect := wording.effect(finding):
        details.insert(0, effect)
    opening = f"Question: {finding.message}" if finding.question else finding.message
    others = [("based on", each) for each in finding.related]
    others += [("carried to", each) for each in finding.carried_to]
    result: _Json = {
        "ruleId": finding.rule,
        "level": finding.severity,
        "message": _message(opening, *details),
        "locations": [_location(path, finding.location)],
        "relatedLocations": [
            _location(path, other.location) | {"id": index, "message": _message(f"{label} {other.stated}")}
            for index, (label, other) in enumerate(others)
        ],
        "properties": {
            "stated": finding.stated,
            "expected": finding.expected,
            "changesVerdict": finding.changes_verdict,
            "question": finding.question,
        },
    }
    if finding.fingerprint:
        result["partialFingerprints"] = {"rfaudit/v1": finding.fingerprint}
    return result


def _failures(report: Report) -> list[_Json]:
    problems = [report.problem or "The file could not be read."] if report.status == "unreadable" else []
    return [
        {"level": "error", "message": _message(problem), "locations": [_location(report.path, Location())]}
        for problem in problems + report.failed_checks
    ]


def _rule(finding: Finding) -> _Json:
    descriptor: _Json = {"id": finding.rule, "name": finding.name}
    if rule := catalogue().get(finding.rule):
        descriptor |= {
            "shortDescription": {"text": rule.summary},
            "fullDescription": {"text": rule.why},
            "help": {"text": rule.request},
            "defaultConfiguration": {"level": "note" if rule.severity == "question" else rule.severity},
        }
    return descriptor


def _location(path: str, location: Location) -> _Json:
    """SARIF has regions for lines of text only. Any other place is named, and kept as properties."""
    physical: _Json = {"artifactLocation": {"uri": _uri(path)}}
    result: _Json = {"physicalLocation": physical}
    if location.line:
        physical["region"] = {"startLine": location.line, "startColumn": location.column or 1}
    elif place := wording.place(location):
        result |= {"logicalLocations": [{"name": plain.harmless(place)}], "properties": location.model_dump()}
    return result


def _uri(path: str) -> str:
    file = Path(path)
    return file.as_uri() if file.is_absolute() else quote(os.fsencode(file.as_posix()))


def _message(*lines: str) -> _Json:
    """In SARIF, braces are placeholders and `[text](target)` is a link."""
    text = "\n".join(map(plain.harmless, lines))
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "] (")}

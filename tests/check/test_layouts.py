"""A right table stays verified and quiet when it is transposed, or written as `label: value` lines."""

from itertools import groupby

import pytest
from auditing import alarms, audit_text
from check.cases import choices, each, load, right

METHODS = {name: report for name, report in load("methods.toml").items() if "\t" in report}
MISUSES = {name: case["report"] for name, case in load("misuse.toml").items() if "\t" in case["report"]}


def transposed(rows):
    return ["\t".join(column) for column in zip(*rows, strict=True)]


def labelled_lines(rows):
    labels, *records = rows
    return ["".join(map("{}: {}\n".format, labels, record)) for record in records]


LAYOUTS = pytest.mark.parametrize("layout", [transposed, labelled_lines])


def audit_as(layout, report):
    lines = []
    for is_table, run in groupby(right(report).splitlines(), lambda line: "\t" in line):
        block = list(run)
        lines += layout([line.split("\t") for line in block]) if is_table else block
    return audit_text("\n".join(lines))


@LAYOUTS
@pytest.mark.parametrize("report", each(METHODS))
def test_method_is_verified(layout, report):
    audited = audit_as(layout, report)
    assert [finding.message for finding in alarms(audited)] == []
    verified = {figure.stated for figure in audited.figures if figure.status == "consistent"}
    assert {choice.right for choice in choices(report)} <= verified


@LAYOUTS
@pytest.mark.parametrize("report", each(MISUSES))
def test_rightly_used_rule_is_quiet(layout, report):
    assert [finding.message for finding in alarms(audit_as(layout, report))] == []

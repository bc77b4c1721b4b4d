"""A fault inside one check is reported, and loses nothing that the others found."""

import pytest
from auditing import alarms, audit_document, read_text

from rfaudit import _assess, _judge
from rfaudit._recompute.columns import Binder

REPORT = """\
RF exposure evaluation
Output power: 10 dBm (12.0 mW)

Mode\tMeasured power (dBm)\tTune-up (dBm)\tMax. tune-up (dBm)\tMax. tune-up (mW)
802.11b\t18.42\t17±1\t18\t63.10
"""
BOTH = ["wrong-conversion", "measured-above-tune-up"]


def broken(*_):
    raise ZeroDivisionError("planted")


def audited():
    report = audit_document(read_text(REPORT))
    return [finding.name for finding in alarms(report)], report.failed_checks


def test_nothing_fails_by_itself():
    assert audited() == (BOTH, [])


def test_fault_in_a_misuse_check(monkeypatch):
    monkeypatch.setattr(_assess, "CHECKS", (broken, *_assess.CHECKS))
    assert audited() == (BOTH, ["broken: ZeroDivisionError: planted"])


def test_check_keeps_what_it_found_before_its_fault(monkeypatch):
    checks = _assess.CHECKS

    def late(*arguments):
        for check in checks:
            yield from check(*arguments)
        broken()

    monkeypatch.setattr(_assess, "CHECKS", (late,))
    assert audited() == (BOTH, ["late: ZeroDivisionError: planted"])


@pytest.mark.parametrize(("stage", "name"), [(_assess, "evaluations"), (_judge, "compare_quoted")])
def test_fault_in_the_verdict_or_the_quoted_tables(monkeypatch, stage, name):
    monkeypatch.setattr(stage, name, broken)
    found, (failure,) = audited()
    assert found == BOTH
    assert failure.endswith("ZeroDivisionError: planted")


def test_fault_in_recomputing_one_figure_leaves_it_unchecked(monkeypatch):
    settle = Binder.settle
    monkeypatch.setattr(
        Binder,
        "settle",
        lambda binder, column, ahead: (broken if column[0].stated == "63.10" else settle)(
            binder, column, ahead
        ),
    )
    assert audited() == (BOTH, ["recomputing 63.10: ZeroDivisionError: planted"])
    figures = audit_document(read_text(REPORT)).figures
    assert [figure.status for figure in figures if figure.stated == "63.10"] == ["unchecked"]


def test_a_table_whose_only_distance_quotes_the_rule():
    text = (
        "KDB 447498 D01 v06 SAR test exclusion\n"
        "Mode\tFrequency (MHz)\tPower (mW)\tThreshold if under 5 mm (mW)\n"
        "BLE\t2480\t1.26\t9.53\n"
    )
    assert audit_document(read_text(text)).failed_checks == []

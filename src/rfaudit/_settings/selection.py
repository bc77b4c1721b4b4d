"""Choose the rules to report, by code, prefix or name, and whether to report questions."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rfaudit._report import Finding, Report
from rfaudit._rulebook.catalogue import Rule, catalogue

# "questions" is as narrow as a family's prefix, such as ARI.
_QUESTIONS_SPECIFICITY = 3


def rule_named(name: str) -> Rule:
    """The rule with this code or name, in any letter case."""
    wanted = name.strip().lower()
    for rule in catalogue().values():
        if wanted in (rule.code.lower(), rule.name):
            return rule
    names = [known for rule in catalogue().values() for known in (rule.code, rule.name)]
    raise ValueError(f"no rule is called {name!r}.{suggestion(name, names)} `rfaudit rules` lists them.")


def codes_for(selector: str) -> set[str]:
    prefix = selector.strip().upper()
    return {code for code in catalogue() if prefix and code.startswith(prefix)} or {rule_named(selector).code}


def names_questions(selector: str) -> bool:
    """Any rule can ask a question, so no code or prefix stands for them all."""
    return selector.strip().lower() in ("question", "questions")


def suggestion(word: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    spellings = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), spellings, n=1)
    return f" Did you mean {spellings[nearest[0]]}?" if nearest else ""


def apply_selection(report: Report, select: Sequence[str], ignore: Sequence[str]) -> Report:
    """Leave out the findings that the user did not ask for, and say so."""
    shown: list[Finding] = []
    hidden: list[Finding] = []
    for finding in report.findings:
        (shown if _is_selected(finding, select, ignore) else hidden).append(finding)
    if not hidden:
        return report
    return report.model_copy(update={"findings": shown, "remarks": [*report.remarks, _remark_on(hidden)]})


def _is_selected(finding: Finding, select: Sequence[str], ignore: Sequence[str]) -> bool:
    """The narrower selector decides, and `ignore` wins a tie."""
    selected = _specificity(finding, select) if select else 0
    ignored = _specificity(finding, ignore)
    return selected is not None and (ignored is None or selected > ignored)


def _specificity(finding: Finding, selectors: Sequence[str]) -> int | None:
    code, lengths = finding.rule, []
    for selector in selectors:
        if names_questions(selector):
            lengths += [_QUESTIONS_SPECIFICITY] if finding.question else []
        elif code in codes_for(selector):
            # A rule's name is as narrow as its whole code.
            lengths.append(len(selector) if code.startswith(selector.upper()) else len(code))
    return max(lengths, default=None)


def _remark_on(hidden: Sequence[Finding]) -> str:
    counts = Counter(finding.rule for finding in hidden)
    rules = ", ".join(f"{count} of {code}" for code, count in sorted(counts.items()))
    subject = "1 finding is" if len(hidden) == 1 else f"{len(hidden)} findings are"
    remark = f"{subject} hidden by the select and ignore settings ({rules})."
    decisive = [finding for finding in hidden if finding.changes_verdict]
    if any(not finding.question for finding in decisive):
        remark += " A hidden finding changes the verdict."
    elif decisive:
        remark += " The answer to a hidden question could change the verdict."
    return remark

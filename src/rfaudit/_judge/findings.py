"""Locate each graded concern, and give it the fingerprint by which a waiver knows it."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Mapping

from rfaudit._claims.quantity import Quantity
from rfaudit._evidence import Concern
from rfaudit._judge.gate import Grade
from rfaudit._judge.locator import Locator
from rfaudit._report import Finding, Severity
from rfaudit._rulebook.catalogue import rule_called

_SEVERITIES: dict[Grade, Severity] = {Grade.ERROR: "error", Grade.WARNING: "warning"}
_MOST_MENTIONS = 40


def findings(
    grades: Mapping[Concern, Grade], carried: Mapping[Quantity, frozenset[Quantity]], locator: Locator
) -> list[Finding]:
    carriers: dict[Quantity, list[Quantity]] = defaultdict(list)
    for quantity, roots in carried.items():
        for root in roots:
            carriers[root].append(quantity)
    seen: Counter[str] = Counter()
    found = []
    for concern in sorted(grades, key=lambda each: each.at.anchor):
        grade, rule, mention = grades[concern], rule_called(concern.rule), locator.mention(concern.at)
        # A stored format: waivers hold these fingerprints.
        key = f"{rule.code} {mention.stated} {concern.expected}"
        seen[key] += 1
        followers = dict.fromkeys(each for root in concern.figures for each in carriers[root])
        related = [text for text in dict.fromkeys(concern.related) if text != concern.at]
        finding = Finding(
            rule=rule.code,
            name=rule.name,
            severity=_SEVERITIES.get(grade, "note"),
            question=grade is Grade.QUESTION,
            message=concern.message,
            stated=mention.stated,
            expected=concern.expected,
            working=concern.working,
            cause=concern.cause if grade.is_alarm else None,
            citation=concern.citation or rule.clause,
            changes_verdict=concern.changes_verdict,
            location=mention.location,
            excerpt=mention.excerpt,
            related=[locator.mention(text) for text in related[:_MOST_MENTIONS]],
            carried_to=[locator.mention(each.numeral.text) for each in list(followers)[:_MOST_MENTIONS]],
            fingerprint=hashlib.sha256(f"{key} {seen[key]}".encode()).hexdigest()[:12],
        )
        found.append((not concern.changes_verdict, grade, finding))
    return [finding for *_, finding in sorted(found, key=lambda each: each[:2])]

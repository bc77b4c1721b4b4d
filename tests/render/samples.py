"""Reports built by hand, so that the renderers are tested apart from the other stages."""

from rfaudit._render import RenderOptions, render
from rfaudit._report import (
    Device,
    Excerpt,
    Fact,
    Figure,
    Finding,
    Location,
    Mention,
    Radio,
    Report,
    Verdict,
    WaivedFinding,
)

ROW = "802.11b | 2412 | 17.0 | 50.12 | 1.58 | 20 | 0.0518 | 1.0 | Pass"


def rendered(format, *reports, **options):
    return "".join(render(format, reports, RenderOptions(**options)))


def excerpt(text, figure):
    return Excerpt(text=text, start=text.index(figure), end=text.index(figure) + len(figure))


def mention(text, figure, line):
    location = Location(line=line, column=text.index(figure) + 1)
    return Mention(stated=figure, location=location, excerpt=excerpt(text, figure))


def finding(**changes):
    fields = {
        "rule": "TST001",
        "name": "wrong-density",
        "severity": "error",
        "message": "The power density of 802.11b is given as 0.0518 mW/cm², but its inputs give 0.0158.",
        "stated": "0.0518",
        "expected": "0.0158",
        "working": "50.12 × 1.58 / (4π × 20²) = 0.0158",
        "cause": "Two digits are swapped.",
        "citation": "OET Bulletin 65, equation 3",
        "location": Location(line=12, column=45),
        "excerpt": excerpt(ROW, "0.0518"),
        "related": [mention(ROW, "50.12", 12), mention(ROW, "1.58", 12), mention("Distance: 20 cm", "20", 4)],
        "carried_to": [mention("Sum: 0.0518 + 0.002 = 0.0538 ≤ 1", "0.0518", 15)],
        "fingerprint": "5f2a",
    }
    return Finding(**fields | changes)


def question(**changes):
    fields = {
        "rule": "TST004",
        "name": "column-not-reproduced",
        "severity": "note",
        "question": True,
        "message": "Is a duty factor applied in this column?",
        "cause": None,
        "carried_to": [],
        "fingerprint": "77c1",
    }
    return finding(**fields | changes)


def device():
    def fact(stated, unit, page):
        return Fact(stated=stated, unit=unit, location=Location(page=page))

    wifi = Radio(
        name="802.11b",
        band=fact("2412-2462", "MHz", 2),
        power=fact("17.0", "dBm", 3),
        gain=fact("2.0", "dBi", 2),
        distance=fact("20", "cm", 5),
    )
    radios = [wifi, Radio(name="NFC", band=fact("13.56", "MHz", 2), assessed=False)]
    return Device(
        use="mobile",
        tier="general",
        regimes=["fcc", "ised"],
        radios=radios,
        combinations=[["802.11b", "NFC"]],
    )


def figure(stated, status, location=None, **fields):
    location = location or Location(line=12, column=1)
    return Figure(stated=stated, status=status, location=location, **{"role": "power_density"} | fields)


def verdict(subject="802.11b, 2412 MHz", ratio=0.0158, **changes):
    fields = {"kind": "transmitter", "method": "FCC MPE", "unit": "mW/cm²", "citation": "47 CFR 1.1310"}
    numbers = {"value": ratio, "limit": 1.0, "ratio": ratio, "passes": ratio <= 1}
    return Verdict(subject=subject, location=Location(line=12), **fields | numbers | changes)


def faulty():
    sentence = (
        "As the table above shows for every mode that the equipment supports in normal use, the worst result "
        "of 1.24 is below the limit, and so no further evaluation of the equipment is needed."
    )
    bare = {
        "expected": None,
        "working": None,
        "cause": None,
        "citation": None,
        "related": [],
        "carried_to": [],
    }
    decisive = bare | {
        "rule": "TST002",
        "name": "pass-on-failing-value",
        "message": "The report passes 1.24, which is over the limit of 1.",
        "stated": "1.24",
        "changes_verdict": True,
        "location": Location(line=18, column=104),
        "excerpt": excerpt(sentence, "1.24"),
    }
    note = bare | {
        "rule": "TST003",
        "name": "no-tune-up",
        "severity": "note",
        "message": "No tune-up tolerance is given.",
        "stated": "17.0",
        "excerpt": None,
    }
    return Report(
        path="queue/router.txt",
        status="audited",
        unread_pages=[4],
        skipped_pages=[1, 2, 3, 7, 9, 10],
        remarks=["A picture after table 2 was not read."],
        failed_checks=["limit tables: KeyError"],
        findings=[finding(**decisive), finding(), finding(**note)],
        waived=[WaivedFinding(finding=finding(**note), reason="Agreed with the lab.")],
        verdicts=[verdict(), verdict("LTE band 13 with 802.11b", 1.24, kind="combination", unit=None)],
        figures=[
            figure("17.0", "input", role="power", unit="dBm"),
            figure("50.12", "consistent", role="power", unit="mW", recomputed=50.119, working="10^(17/10)"),
            figure("0.0518", "inconsistent", unit="mW/cm²", recomputed=0.015754),
            figure("0.0538", "carried", Location(line=15, column=23), role="sum", recomputed=0.0538),
            figure("0.002", "unchecked", Location(line=15, column=15), role="ratio"),
        ],
    )


def clean(path="queue/tag.txt"):
    return Report(path=path, status="audited", figures=[figure("0.0158", "consistent")], verdicts=[verdict()])


def questioned():
    return clean("queue/hub.txt").model_copy(update={"findings": [question()], "device": device()})


def no_evaluation():
    return Report(path="queue/emc.pdf", status="nothing-checked", evaluates_exposure=False, skipped_pages=[2])


def nothing_checked():
    return Report(path="queue/scan.pdf", status="nothing-checked", unread_pages=[1, 2])


def unreadable():
    return Report(path="queue/locked.pdf", status="unreadable", problem="The PDF needs a password.")


def batch():
    return [clean(), unreadable(), faulty(), nothing_checked()]

"""Reports with known results, so that the page is tested apart from the checker.

Workers import this module by name. A file's name picks its result; any other file is really audited.
"""

import html
import io
import os
import threading
from unittest import mock

from render.drawn import drawn_report
from render.samples import figure, finding, mention, question, verdict
from reportlab.pdfgen.canvas import Canvas

from rfaudit import Device, Fact, Location, Radio, Report
from rfaudit._review import tasks
from rfaudit._rulebook.catalogue import catalogue

RULE = next(iter(catalogue()))
MARKUP = "<img src=x onerror=document.title='run'>"
LINES = [
    # The reader takes Markdown's own tags out, and turns entities into what they stand for.
    f"RF exposure of the hub {html.escape(MARKUP, quote=False)}",
    "Power is 50.12 mW at 20 cm.",
    *(f"Filler paragraph {'.' * number}" for number in range(40)),
    "The density is 0.0518 mW/cm2, the ratio 7.77 and the sum 0.0538.",
]
HUB = "\n\n".join(LINES).encode()
LONG_PAGES = 76

_real_audit_content = tasks.audit_content


def _at(stated):
    index, line = next((index, line) for index, line in enumerate(LINES) if stated in line)
    return mention(line, stated, 2 * index + 1)


def _about(stated, **fields):
    at = _at(stated)
    shared = {"rule": RULE, "fingerprint": f"print-{stated}", "related": [], "carried_to": []}
    return shared | {"stated": stated, "location": at.location, "excerpt": at.excerpt} | fields


def hub():
    power = Fact(stated="50.12", unit="mW", location=_at("50.12").location)
    return Report(
        path="hub.txt",
        status="audited",
        findings=[
            finding(**_about("0.0518", message="The density is wrong.", related=[_at("50.12")])),
            finding(**_about("0.0538", message=f"The sum is wrong. {MARKUP}", severity="warning")),
            question(**_about("7.77", message="Where does the ratio come from?")),
            question(**_about("20", message="Is the hub ever worn?")),
        ],
        device=Device(
            use="mobile", radios=[Radio(name="Wi-Fi", power=power), Radio(name="NFC", assessed=False)]
        ),
        verdicts=[verdict()],
        figures=[
            figure("50.12", "consistent", _at("50.12").location, role="power", working="10^(17/10)"),
            figure("0.0518", "inconsistent", _at("0.0518").location),
            figure("7.77", "unchecked", _at("7.77").location, working="No limit is given."),
        ],
    )


def long_pdf():
    content = io.BytesIO()
    canvas = Canvas(content, (595, 842))
    for _ in range(LONG_PAGES):
        canvas.drawString(110, 400, "0.0518")
        canvas.showPage()
    canvas.save()
    return content.getvalue()


def _long():
    places = [Location(page=page, bbox=(110, 432, 147, 444)) for page in (1, 70)]
    return Report(path="", status="audited", findings=[finding(location=at, related=[]) for at in places])


_RESULTS = {
    "hub": hub,
    "long": _long,
    "drawn": lambda: drawn_report()[1],
    "clean": lambda: Report(path="", status="audited"),
}


def audit_content(data, name, settings, password):
    if name == "crash.txt":
        os._exit(7)
    if name == "hang.txt":
        threading.Event().wait()
    result = next((make for start, make in _RESULTS.items() if name.startswith(start)), None)
    with mock.patch.object(tasks, "audit", (lambda *_, **__: result()) if result else tasks.audit):
        return _real_audit_content(data, name, settings, password)

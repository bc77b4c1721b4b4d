"""A small PDF whose figures' boxes are worked out here, apart from the product."""

import io

from render.samples import figure, finding, verdict
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from rfaudit._report import Location, Mention, Report

WORDS = {
    "Power": (100, 420),
    "Density": (200, 420),
    "Other": (300, 420),
    "50.12": (100, 400),
    "0.0518": (200, 400),
    "7.77": (300, 400),
    "31.62": (100, 380),
    "0.0538": (200, 160),
}


def drawn_report(path="drawn.pdf", size=(595, 842), rotate=0, crop=None, sideways=False, password=None):
    """The file's bytes and its Report. All figures are on page 2."""
    buffer = io.BytesIO()
    encryption = (
        None if password is None else StandardEncryption(password, "owner", canAnnotate=0, strength=128)
    )
    # reportlab swaps the sides of a page that it is told to turn.
    canvas = Canvas(buffer, size[::-1] if rotate % 180 else size, encrypt=encryption, cropBox=crop)
    canvas.setPageRotation(rotate)
    canvas.drawString(100, 400, "Cover")
    canvas.showPage()
    if sideways:
        canvas.transform(0, 1, -1, 0, 550, 0)
    for word, (x, y) in WORDS.items():
        canvas.drawString(x, y, word)
    canvas.save()

    def at(word):
        x, y = WORDS[word]
        corners = [(x, y - 2), (x + stringWidth(word, "Helvetica", 12), y + 10)]
        if sideways:
            corners = [(550 - y, x) for x, y in corners]
        left, bottom, right, top = crop or (0, 0, *size)
        shown = {
            0: [(x - left, top - y) for x, y in corners],
            90: [(y - bottom, x - left) for x, y in corners],
            180: [(right - x, y - bottom) for x, y in corners],
            270: [(top - y, right - x) for x, y in corners],
        }
        xs, ys = zip(*shown[rotate], strict=True)
        return Location(page=2, bbox=(min(xs), min(ys), max(xs), max(ys)))

    fault = finding(
        location=at("0.0518"),
        related=[Mention(stated="50.12", location=at("50.12"))],
        carried_to=[Mention(stated="0.0538", location=at("0.0538"))],
    )
    statuses = {
        "50.12": "input",
        "0.0518": "inconsistent",
        "7.77": "unchecked",
        "31.62": "consistent",
        "0.0538": "carried",
    }
    figures = [figure(word, status, at(word)) for word, status in statuses.items()]
    report = Report(path=str(path), status="audited", findings=[fault], figures=figures, verdicts=[verdict()])
    return buffer.getvalue(), report

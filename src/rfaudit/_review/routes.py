"""What the page can ask for. A report is named by its id in the queue, and never by a path."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Flask, Response, abort, current_app, request
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from rfaudit._audit import describe_failure
from rfaudit._batch.inputs import MARKED_COPY_SUFFIX, READABLE_SUFFIXES
from rfaudit._errors import RfauditError
from rfaudit._read.limits import MAX_FILE_BYTES, MEGABYTE
from rfaudit._render import plain
from rfaudit._render.annotate import annotate_pdf
from rfaudit._review import decisions, names, tasks, view
from rfaudit._review.entry import Entry
from rfaudit._review.queue import ReviewQueue
from rfaudit._review.spots import Json

_HERE = Path(__file__).resolve().parent
_SAMPLE = "mpe-three-radios.pdf"
# A wheel carries the sample beside this file; a checkout has it among the fixtures.
_SAMPLE_FOLDER = _HERE if (_HERE / _SAMPLE).is_file() else _HERE.parents[2] / "fixtures"
# Not left to `mimetypes`, which asks the Windows registry, where scripts are often plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_STATIC = {file.name: file for file in (_HERE / "static").iterdir() if file.suffix in _TYPES}
_NARROWEST, _USUAL_WIDTH = 200, 1200  # Pixels.

_routes = Blueprint("review", __name__)


def create_app(queue: ReviewQueue, finish: Callable[[], None]) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(QUEUE=queue, FINISH=finish, MAX_CONTENT_LENGTH=MAX_FILE_BYTES)
    app.register_blueprint(_routes)
    app.register_error_handler(Exception, _explain)
    return app


@_routes.get("/")
@_routes.get("/static/<name>")
def _static_file(name: str = "index.html") -> Response:
    file = _STATIC.get(name) or abort(404)
    return Response(file.read_bytes(), mimetype=_TYPES[file.suffix])


@_routes.get("/reports")
def _list_reports() -> Response:
    entries = _queue().worst_first()
    short_names = names.short_names([entry.name for entry in entries])
    rows = [_row(entry, short_names[entry.name]) for entry in entries]
    return _json({"reports": rows, "suffixes": READABLE_SUFFIXES, "mostBytes": MAX_FILE_BYTES})


@_routes.post("/reports")
def _upload() -> Response:
    """The body is the file. Of one that is too large, the page sends only the size."""
    name = names.upload_name(request.args.get("name", ""))
    if max(request.args.get("size", 0, type=int), request.content_length or 0) > MAX_FILE_BYTES:
        problem = f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB."
        return _json({"id": _queue().add_refused(name, problem).id})
    return _json({"id": _queue().add_upload(name, request.get_data(cache=False)).id})


@_routes.post("/sample")
def _add_sample() -> Response:
    return _json({"id": _queue().add_upload(_SAMPLE, (_SAMPLE_FOLDER / _SAMPLE).read_bytes()).id})


@_routes.get("/reports/<id>")
def _show_report(id: str) -> Response:
    entry, audited = _audited(id)
    decided = entry.decisions
    changing = {
        "decisions": {index: decision.model_dump() for index, decision in decided.items()},
        "result": view.result(audited.report, decided),
    }
    return _json(audited.content | changing | {"id": id, "isPdf": audited.is_pdf})


@_routes.delete("/reports/<id>")
def _remove_report(id: str) -> Response:
    _queue().remove(_entry(id))
    return _json({})


@_routes.post("/reports/<id>/password")
def _unlock(id: str) -> Response:
    _queue().unlock(_entry(id), request.get_data(as_text=True))
    return _json({})


@_routes.get("/reports/<id>/pages/<int:number>")
def _show_page(id: str, number: int) -> Response:
    entry, audited = _audited(id)
    if not 1 <= number <= audited.page_count:
        abort(404, "The report has no such page.")
    if not audited.is_pdf:
        return _json(audited.sheets[number - 1])
    width = max(request.args.get("width", _USUAL_WIDTH, type=int), _NARROWEST)
    task = partial(tasks.page_picture, password=entry.password, number=number, width=width)
    return Response(_queue().draw(entry, f"drawing page {number}", task), mimetype="image/png")


@_routes.put("/reports/<id>/decisions/<int:index>")
def _decide(id: str, index: int) -> Response:
    entry, audited = _audited(id)
    if index >= len(audited.report.findings):
        abort(404, "The report has no such finding.")
    try:
        decision = decisions.Decision.model_validate_json(request.get_data())
    except ValidationError as error:
        abort(400, error.errors()[0]["msg"].removeprefix("Value error, "))
    _queue().decide(entry, index, decision)
    return _json(view.result(audited.report, entry.decisions))


@_routes.post("/reports/<id>/letter")
def _take_letter(id: str) -> Response:
    """Like the other downloads it is a POST, because it counts as saving the decisions that it holds."""
    entry, audited = _audited(id)
    decided = entry.decisions
    text = decisions.letter_text(audited.report, decided)
    entry.mark_saved(decided, "accepted")
    return _download(text.encode(), "text/plain", f"{_stem(entry)}.letter.txt")


@_routes.post("/reports/<id>/html")
def _take_html(id: str) -> Response:
    return _drawn_download(id, "writing the HTML", tasks.html_result, "text/html", ".rfaudit.html")


@_routes.post("/reports/<id>/pdf")
def _take_marked_pdf(id: str) -> Response:
    if not _audited(id)[1].is_pdf:
        abort(404, "Only a PDF can be marked.")
    return _drawn_download(id, "marking a copy", annotate_pdf, "application/pdf", MARKED_COPY_SUFFIX)


@_routes.post("/waivers")
def _take_waivers() -> Response:
    entries = _queue().worst_first()
    short_names = names.short_names([entry.name for entry in entries])
    waivers: list[dict[str, str]] = []
    for entry in entries:
        if entry.audited:
            decided = entry.decisions
            file = names.waiver_pattern(short_names[entry.name])
            waivers += decisions.waivers(entry.audited.report, decided, file)
            entry.mark_saved(decided, "dismissed")
    text = decisions.waivers_text(waivers)
    return _download(text.encode("utf-8", "replace"), "application/toml", "waivers.toml")


@_routes.post("/finish")
def _finish() -> Response:
    response = _json({})
    response.call_on_close(current_app.config["FINISH"])
    return response


def _queue() -> ReviewQueue:
    queue: ReviewQueue = current_app.config["QUEUE"]
    return queue


def _entry(id: str) -> Entry:
    return _queue().get(id) or abort(404, "That report is no longer in the queue.")


def _audited(id: str) -> tuple[Entry, tasks.Audited]:
    entry = _entry(id)
    return entry, entry.audited or abort(409, "That report has not been audited.")


def _row(entry: Entry, short_name: str) -> Json:
    summary = entry.summary
    return {
        "id": entry.id,
        "name": plain.harmless(names.label(short_name)),
        "stage": entry.stage,
        "problem": entry.problem,
        "headline": summary.headline if summary else "",
        "tone": summary.tone if summary else "unknown",
        "open": entry.count("open"),
        "accepted": entry.count("accepted"),
        "dismissed": entry.count("dismissed"),
        "unsaved": entry.unsaved,
    }


def _drawn_download(
    id: str, activity: str, make: Callable[..., bytes], mimetype: str, suffix: str
) -> Response:
    entry, audited = _audited(id)
    decided = entry.decisions
    task = partial(make, report=decisions.settled(audited.report, decided), password=entry.password)
    data = _queue().draw(entry, activity, task)
    entry.mark_saved(decided, "dismissed")
    return _download(data, mimetype, _stem(entry) + suffix)


def _stem(entry: Entry) -> str:
    return plain.harmless(Path(names.label(entry.name)).stem)


def _download(data: bytes, mimetype: str, name: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(data, mimetype=mimetype, headers={"Content-Disposition": disposition})


def _json(value: object, status: int = 200) -> Response:
    return Response(json.dumps(_harmless(value)), status, mimetype="application/json")


def _harmless(value: Any) -> Any:
    """The page sets all text as text, but a mark that reverses its direction would still be obeyed."""
    if isinstance(value, str):
        return "\n".join(map(plain.harmless, value.split("\n")))
    if isinstance(value, dict):
        return {key: _harmless(item) for key, item in value.items()}
    return [_harmless(item) for item in value] if isinstance(value, list | tuple) else value


def _explain(error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"problem": error.description}, error.code or 500)
    problem = str(error) if isinstance(error, RfauditError) else describe_failure(error, "answering the page")
    return _json({"problem": problem}, 500)

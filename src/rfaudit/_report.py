"""The result of an audit. These models are the JSON that other programs rely on: add, never rename."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, SerializerFunctionWrapHandler, model_serializer

SCHEMA_VERSION = 1

Severity = Literal["error", "warning", "note"]
Level = Literal["error", "warning", "question", "note"]
FigureStatus = Literal["consistent", "inconsistent", "carried", "input", "unchecked"]
ReportStatus = Literal["audited", "nothing-checked", "unreadable"]


class _Model(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Location(_Model):
    """Page and bbox in a PDF; line and column in text; table, row and column, or paragraph, in Word;
    sheet, row and column in a workbook. Counts start at 1."""

    page: int | None = None
    bbox: tuple[float, float, float, float] | None = None
    line: int | None = None
    sheet: str | None = None
    table: int | None = None
    row: int | None = None
    column: int | None = None
    paragraph: int | None = None

    @model_serializer(mode="wrap")
    def _without_unused_fields(self, serialise: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        # A return annotation would replace this model's fields in the JSON schema.
        fields: dict[str, Any] = serialise(self)
        return {name: value for name, value in fields.items() if value is not None}


class Excerpt(_Model):
    """The row or sentence around a figure, on one line. The figure is text[start:end]."""

    text: str
    start: int
    end: int


class Mention(_Model):
    """A printed figure, or printed words."""

    stated: str
    location: Location
    excerpt: Excerpt | None = None


class Finding(_Model):
    """One fault, at its root, or a question: a note that a person should settle."""

    rule: str
    name: str
    severity: Severity
    message: str
    stated: str
    expected: str | None = None
    working: str | None = None
    cause: str | None = None
    citation: str | None = None
    changes_verdict: bool = False
    question: bool = False
    location: Location
    excerpt: Excerpt | None = None
    related: list[Mention] = Field(default_factory=list)
    carried_to: list[Mention] = Field(default_factory=list)
    fingerprint: str = ""

    @property
    def level(self) -> Level:
        """The severity as people see it. In JSON a question is a note, for the sake of older programs."""
        return "question" if self.question else self.severity


class Figure(_Model):
    """One printed occurrence of a number, and what became of it."""

    stated: str
    unit: str | None = None
    role: str
    recomputed: float | None = None
    status: FigureStatus
    location: Location
    working: str | None = None


class Verdict(_Model):
    """A transmitter or a simultaneous combination, worked from the raw inputs under the rule."""

    subject: str
    kind: Literal["transmitter", "combination"]
    method: str
    citation: str | None = None
    value: float
    limit: float
    unit: str | None = None
    ratio: float
    passes: bool
    location: Location


class Fact(_Model):
    """A figure that the report declares, as it is printed."""

    stated: str
    unit: str | None = None
    location: Location


class Radio(_Model):
    """A transmitter as it was understood, with the figures that its verdict was worked from."""

    name: str
    band: Fact | None = None
    power: Fact | None = None
    gain: Fact | None = None
    distance: Fact | None = None
    assessed: bool = True


class Device(_Model):
    """What the report declares of the product. Each combination names radios that transmit together."""

    use: Literal["mobile", "head", "body", "limb", "implant"] | None = None
    tier: Literal["general", "occupational"] | None = None
    regimes: list[str] = Field(default_factory=list)
    radios: list[Radio] = Field(default_factory=list)
    combinations: list[list[str]] = Field(default_factory=list)


class WaivedFinding(_Model):
    finding: Finding
    reason: str


class Report(_Model):
    """The audit of one file."""

    path: str
    status: ReportStatus
    problem: str | None = None
    evaluates_exposure: bool = True
    unread_pages: list[int] = Field(default_factory=list)
    skipped_pages: list[int] = Field(default_factory=list)
    remarks: list[str] = Field(default_factory=list)
    failed_checks: list[str] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
    waived: list[WaivedFinding] = Field(default_factory=list)
    device: Device | None = None
    verdicts: list[Verdict] = Field(default_factory=list)
    figures: list[Figure] = Field(default_factory=list)


class Results(_Model):
    """What `--format json` writes."""

    schema_version: int = SCHEMA_VERSION
    reports: list[Report]

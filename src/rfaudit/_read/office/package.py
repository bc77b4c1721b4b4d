"""Open an Office file's parts within the size limits.

Namespaces are dropped from every name, so that the ordinary and the strict dialect read alike.
"""

import io
import posixpath
import zipfile
import zlib
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from rfaudit._errors import ReadError
from rfaudit._read.limits import (
    MAX_ARCHIVE_PARTS,
    MAX_UNPACKED_BYTES,
    MAX_XML_DEPTH,
    MAX_XML_MARKUP,
    MEGABYTE,
)

_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENCRYPTED_FLAG = 1
_ZIP_FAILURES = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, NotImplementedError)


def damaged(cause: str) -> ReadError:
    return ReadError(f"The file is damaged: {cause}. Open it in Word or Excel and save it again.")


def integer(text: str | None, default: int = 0) -> int:
    try:
        return int(text or "")
    except ValueError:
        return default


def value(parent: Element, path: str) -> str | None:
    """The `val` attribute of a descendant, which is where most settings are kept."""
    element = parent.find(path)
    return None if element is None else element.get("val")


def is_true(text: str | None) -> bool:
    return text in ("1", "true", "on")


def is_on(switch: Element | None) -> bool:
    """A switch is on by being there, unless its value turns it off."""
    return switch is not None and is_true(switch.get("val", "1"))


@dataclass(frozen=True, slots=True)
class Link:
    kind: str
    part: str


class Package:
    def __init__(self, data: bytes) -> None:
        if data.count(_DIRECTORY_ENTRY) > MAX_ARCHIVE_PARTS:
            raise ReadError(f"The file has more than the limit of {MAX_ARCHIVE_PARTS:,} parts.")
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_FAILURES:
            raise ReadError("The file is damaged or cut off. Get a fresh copy of it.") from None
        self._entries = {_key(entry.filename): entry for entry in self._archive.infolist()}
        self._links: dict[str, dict[str, Link]] = {}
        self._xml_bytes = 0
        self._markup = 0

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def size(self, part: str) -> int:
        if part not in self:
            raise damaged("one of its parts is missing")
        return self._entries[_key(part)].file_size

    def unpack(self, part: str) -> bytes:
        """A part's content. The caller has made sure that its size is acceptable."""
        size, entry = self.size(part), self._entries[_key(part)]
        if entry.flag_bits & _ENCRYPTED_FLAG:
            raise ReadError("The file is protected by a password. Save a copy without one.")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged("it is packed in a way that Office does not use")
        try:
            with self._archive.open(entry) as stream:
                # Without a size, a part that lies about its own would be inflated whole.
                return stream.read(size + 1)
        except _ZIP_FAILURES:
            raise damaged("one of its parts cannot be unpacked") from None

    def xml(self, part: str) -> Element:
        self._xml_bytes += self.size(part)
        if self._xml_bytes > MAX_UNPACKED_BYTES:
            raise ReadError(
                f"The file unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB."
            )
        content = self.unpack(part)
        self._markup += content.count(b"<") + content.count(b"=")
        if self._markup > MAX_XML_MARKUP:
            raise ReadError(f"The file has more than the limit of {MAX_XML_MARKUP:,} tags and attributes.")
        return _parse(content)

    def links(self, part: str) -> dict[str, Link]:
        """What a part refers to inside the file, by id. The part "" is the file itself."""
        if part not in self._links:
            folder, name = posixpath.split(part)
            listing = posixpath.join(folder, "_rels", f"{name}.rels")
            self._links[part] = {
                link.get("Id", ""): _link(folder, link)
                for link in (self.xml(listing) if listing in self else Element("none"))
                if link.get("TargetMode") != "External"
            }
        return self._links[part]

    def related(self, part: str, kind: str) -> str | None:
        return next((link.part for link in self.links(part).values() if link.kind == kind), None)

    def related_xml(self, part: str, kind: str) -> Element:
        """An optional part, such as the styles. An empty element stands in where the file has none."""
        related = self.related(part, kind)
        return Element(kind) if related is None else self.xml(related)


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _link(folder: str, link: Element) -> Link:
    target = posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
    return Link(link.get("Type", "").rpartition("/")[2], target)


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_document_type(*_: object) -> None:
    # Entities can be declared nowhere else, so this shuts out both expansion bombs and outside files.
    raise damaged("it declares XML entities or a document type, which Office never does")


def _parse(content: bytes) -> Element:
    """A tree without namespaces, and shallow enough to be walked by recursion."""
    tree = TreeBuilder()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_document_type
    # The builder's own methods: a function of ours for each tag would double the time of a long sheet.
    parser.StartElementHandler = tree.start
    parser.EndElementHandler = tree.end
    parser.CharacterDataHandler = tree.data
    try:
        parser.Parse(content, True)
    except (expat.ExpatError, LookupError, ValueError):
        raise damaged("one of its parts is not valid XML") from None
    root = tree.close()
    level = [root]
    for _ in range(MAX_XML_DEPTH):
        _drop_prefixes(level)
        level = list(chain.from_iterable(level))
    if level:
        raise ReadError(f"The file's content is nested deeper than the limit of {MAX_XML_DEPTH} levels.")
    return root


def _drop_prefixes(elements: list[Element]) -> None:
    for element in elements:
        if ":" in element.tag:
            element.tag = _local(element.tag)
        if ":" in "".join(element.keys()):
            element.attrib = {_local(name): text for name, text in element.items() if name[:5] != "xmlns"}

"""Sizes far above any real report. Past them a file is refused before it can exhaust time or memory."""

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 200 * MEGABYTE
MAX_PAGES = 2000
MAX_TEXT_BYTES = 4 * MEGABYTE

# Word and Excel files are zip archives of XML, so a small file can unpack to almost anything.
MAX_ARCHIVE_PARTS = 20_000
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_XML_MARKUP = 4_000_000
"""Tags and attributes, over all the parts that are read."""
MAX_XML_DEPTH = 120

MAX_CELLS = 500_000
"""Slots in all of a file's tables, empty and merged ones included."""
MAX_COLUMNS = 1000

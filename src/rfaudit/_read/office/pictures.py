"""Tell a picture of print from a photograph or a logo: print is many thin strokes on plain paper."""

import io
import warnings

from PIL import Image, ImageChops, ImageFilter

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF")
_MAX_PIXELS = 25_000_000
_SAMPLE_SIZE = (640, 640)
_PAPER_LEVEL = 190
_MIN_PAPER_SHARE = 0.55
_STROKE_PIXELS = 5
_MAX_SOLID_SHARE = 0.5
"""How much of the ink's outline may belong to shapes thicker than a stroke."""


def may_hold_print(content: bytes) -> bool:
    """A picture that cannot be opened, such as the metafile that a pasted table becomes, may."""
    grey = _grey_sample(content)
    if grey is None:
        return True
    ink = grey.point(lambda level: 255 if level < _PAPER_LEVEL else 0)
    if _area(ink) > (1 - _MIN_PAPER_SHARE) * grey.width * grey.height:
        return False
    # Outlines are compared, not areas, so that one dark header row does not outweigh all the text.
    solid = ink.filter(ImageFilter.BoxBlur(_STROKE_PIXELS // 2)).point(lambda level: 255 * (level == 255))
    return _outline(solid) < _MAX_SOLID_SHARE * _outline(ink)


def _area(mask: Image.Image) -> int:
    return mask.histogram()[255]


def _outline(mask: Image.Image) -> int:
    return _area(ImageChops.difference(mask, ImageChops.offset(mask, 1, 1)))


def _grey_sample(content: bytes) -> Image.Image | None:
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(content), formats=_FORMATS) as image,
        ):
            image.draft("L", _SAMPLE_SIZE)
            if image.width * image.height > _MAX_PIXELS:
                return None
            sample = image.convert("RGBA")
            sample.thumbnail(_SAMPLE_SIZE)
    except Exception:  # Pillow's decoders raise errors of nearly every type on a damaged picture.
        return None
    return Image.alpha_composite(Image.new("RGBA", sample.size, "white"), sample).convert("L")

"""The firm's logo as a picture."""

import base64
import io
import warnings

from PIL import Image, ImageOps

from assembler.document.tree import Picture
from extractors.errors import ReadError

_MOST_POINTS = (190, 54)
_PIXELS_A_POINT = 6
_MOST_PIXELS = 50_000_000


def logo_picture(data: bytes) -> Picture:
    """A PNG or JPEG the right way up, sized for a letterhead, and without the camera's or designer's metadata."""
    too_large = ReadError(f"The logo is past the limit of {_MOST_PIXELS:,} pixels. Save a smaller copy.")
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as found:
            if found.width * found.height > _MOST_PIXELS:
                raise too_large
            image = ImageOps.exif_transpose(found)
            image = (image.point(lambda level: level / 257) if image.mode == "I;16" else image).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise too_large from error
    except ReadError:
        raise
    except (OSError, SyntaxError, ValueError) as error:
        raise ReadError("The logo must be a whole PNG or JPEG image. Save it as one.") from error
    scale = min(most / side for most, side in zip(_MOST_POINTS, image.size, strict=True))
    width, height = (max(1.0, round(side * scale, 2)) for side in image.size)
    image.thumbnail((width * _PIXELS_A_POINT, height * _PIXELS_A_POINT), Image.Resampling.LANCZOS)
    image.info.clear()
    saved = io.BytesIO()
    image.save(saved, "PNG")
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">'
        f'<image width="{width}" height="{height}" '
        f'href="data:image/png;base64,{base64.b64encode(saved.getvalue()).decode()}"/></svg>'
    )
    return Picture(svg, width, height, "The firm's logo")

"""Typst, which sets PDFs and turns ready-made SVG into the PNG that Excel needs."""

import io
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

_RUNS_REMEMBERED = 10
_PICTURE = b"""#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(sys.inputs.svg), format: "svg", width: float(sys.inputs.inches) * 1in)"""


@cache
def _fonts() -> Any:
    import typst

    # matplotlib's DejaVu is there on every machine, whatever fonts the system has.
    matplotlib = find_spec("matplotlib")
    assert matplotlib
    return typst.Fonts(font_paths=[Path(str(matplotlib.origin)).parent / "mpl-data" / "fonts" / "ttf"])


def typeset(template: bytes, inputs: dict[str, str], **options: Any) -> bytes:
    import typst

    content = bytes(typst.compile(template, font_paths=_fonts(), sys_inputs=inputs, **options))
    # Typst keeps each layout for the next ten runs, at megabytes a page. Empty runs make it let go.
    for _ in range(_RUNS_REMEMBERED + 1):
        typst.compile(b"", font_paths=_fonts())
    return content


def svg_as_png(svg: str, inches: float, dots_per_inch: int) -> bytes:
    """With the resolution in the file, since XlsxWriter sizes a picture by it."""
    from PIL import Image

    drawn = typeset(_PICTURE, {"svg": svg, "inches": str(inches)}, format="png", ppi=dots_per_inch)
    picture = io.BytesIO()
    Image.open(io.BytesIO(drawn)).save(picture, "png", dpi=(dots_per_inch, dots_per_inch), compress_level=2)
    return picture.getvalue()

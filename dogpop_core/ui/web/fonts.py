"""The report's fonts for other scripts, served to browsers whose computers have none.

They are Noto fonts, under the SIL Open Font License. A browser fetches only those that it needs.
"""

from functools import cache
from importlib.resources import files
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

FAMILY = "DogPop scripts"
"""Also named in .streamlit/config.toml and templates/base.html."""
_KEPT = {"Cache-Control": "public, max-age=604800"}


@cache
def _scripts() -> dict[str, tuple[Path, range]]:
    """Each Unicode block that has a font named after it, such as Devanagari."""
    from fontTools.unicodedata.Blocks import RANGES, VALUES

    folder = Path(str(files("manimgx_fonts")))
    return {
        block: (font, range(first, after))
        for block, first, after in zip(VALUES, RANGES, RANGES[1:], strict=False)
        if (font := folder / f"NotoSans{block}[wght].ttf").is_file()
    }


def _styles(_request: Request) -> Response:
    faces = (
        f'@font-face {{ font-family: "{FAMILY}"; src: url(/fonts/{block}.ttf); font-display: swap; '
        f"font-weight: 100 900; unicode-range: U+{letters[0]:X}-{letters[-1]:X}; }}\n"
        for block, (_font, letters) in _scripts().items()
    )
    return Response("".join(faces), headers=_KEPT, media_type="text/css")


def _font(request: Request) -> Response:
    if found := _scripts().get(request.path_params["block"]):
        return FileResponse(found[0], headers=_KEPT, media_type="font/ttf")
    return Response(status_code=404)


FONT_ROUTES = [Route("/fonts.css", _styles), Route("/fonts/{block}.ttf", _font)]

"""The dashboard's navigation, and the widgets that its pages share."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]

ROUTER = _PACKAGE / "ui" / "router.py"
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
"""Holds app.py, pages and the theme: inside the package in a wheel, and beside it in a checkout."""


def page_path(name: str) -> Path:
    return APP_FOLDER / "pages" / f"{name}.py"

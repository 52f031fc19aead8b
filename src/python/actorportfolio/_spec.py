"""The form of an experiment, from arguments or from an experiment file."""
from __future__ import annotations

import json
import os
import pathlib
import re
from typing import Any, Iterable, Iterator, Mapping

import pandas as pd

from ._arguments import FILE_OPTIONS, add_data, add_options, add_value, labels_of, option_name
from ._form import Form, read_file
from .errors import InputError
from .options import Data, Grid

# Texts are matched as well, so that nothing inside one is taken for a comment.
_TEXT = r'("(?:\\.|[^"\\])*")'
_COMMENT = re.compile(_TEXT + r"|//[^\n]*|/\*.*?\*/", re.DOTALL)
_TRAILING_COMMA = re.compile(_TEXT + r"|,(?=\s*[\]}])")


def experiment_form(data: Data, grid: Grid | None, header: Mapping[str, Any], options: Mapping[str, Any]) -> Form:
    """The header holds the keys at the top of an experiment file, such as its name."""
    if isinstance(data, (str, os.PathLike)) and os.fspath(data).lower().endswith(".json"):
        given = [key for key, value in {"grid": grid, **header, **options}.items() if value is not None]
        if given:
            raise InputError(f"An experiment file is taken as it is. Put '{given[0]}' in the file, or leave it out.")
        return _from_file(pathlib.Path(data).expanduser())

    form = Form()
    labels = labels_of(data, options)
    spec: dict[str, Any] = {
        **add_options(form, header, labels),
        "data": add_data(form, data),
        "options": add_options(form, options, labels),
        "grid": {},
    }
    for keyword, values in (grid or {}).items():
        option = option_name(keyword)
        if isinstance(values, (str, Mapping, pd.DataFrame)) or not isinstance(values, Iterable):
            raise InputError(f"In the grid, '{keyword}' takes a list of the values to compare.")
        spec["grid"][option] = [add_value(form, option, value, labels) for value in values]
    form.add_text("spec", json.dumps(spec))
    return form


def _from_file(path: pathlib.Path) -> Form:
    content = read_file(path)
    form = Form()
    form.add_file("spec", path.name, content)
    for key, name in dict.fromkeys(_named_files(_parse(content))):
        file = path.parent / name
        if key != "benchmark" or file.exists():
            form.add_path(key, file, name)
    return form


def _parse(content: bytes) -> Any:
    """None if it cannot be read. The server then says what is wrong, and where."""
    text = content.decode(json.detect_encoding(content), errors="replace")
    for pattern in (_COMMENT, _TRAILING_COMMA):
        text = pattern.sub(lambda found: found.group(1) or "", text)
    try:
        return json.loads(text)
    except ValueError:
        return None


def _named_files(spec: Any) -> Iterator[tuple[str, str]]:
    """Each file that the experiment names, with the key that names it."""
    if not isinstance(spec, dict):
        return
    entries = [("data", spec.get("data"))]
    for section in (spec.get("options"), spec.get("grid")):
        if isinstance(section, dict):
            entries += [(key, value) for key, value in section.items() if key in FILE_OPTIONS]
    for key, value in entries:
        for name in value if isinstance(value, list) else [value]:
            if isinstance(name, str):
                yield key, name.strip()

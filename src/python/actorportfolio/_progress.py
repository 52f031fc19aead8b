"""The progress bar."""
from __future__ import annotations

import sys
import warnings
from typing import Any

_COUNTED = "{percentage:3.0f}%|{bar:20}| {desc}"
_UNCOUNTED = "{desc}"


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Progress:
    """Shows the server's own words, with a bar where the work can be counted. Quick work shows nothing."""

    def __init__(self, wanted: bool | None) -> None:
        """None shows it where a person is watching: on a terminal, or in a notebook."""
        self._is_shown = wanted if wanted is not None else in_notebook() or _on_terminal()
        self._bar: Any = None

    def show(self, text: str, done: int | None, total: int | None) -> None:
        if not self._is_shown:
            return
        if self._bar is not None and self._bar.total != total:
            self.close()
        if self._bar is None:
            self._bar = _new_bar(text, total)
        self._bar.n = done or 0
        self._bar.set_description_str(text)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


def _on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _new_bar(text: str, total: int | None) -> Any:
    with warnings.catch_warnings():
        # Without ipywidgets it warns, and then draws a bar of text, which does as well.
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm

    return tqdm(desc=text, total=total, leave=False, bar_format=_COUNTED if total else _UNCOUNTED)

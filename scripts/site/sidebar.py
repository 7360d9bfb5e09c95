"""The title and the page order that _quarto.yml gives to both builders."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import yaml

from scripts.project import ROOT


@cache
def website() -> Any:
    """The settings under `website`."""
    return yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))["website"]


def _pages(entries: list[Any]) -> Iterator[str]:
    for entry in entries:
        if isinstance(entry, str):
            yield entry
        else:
            yield from _pages(entry["contents"])


def listed_pages() -> list[str]:
    """The sidebar's pages in order, as paths from nbs/. Any other notebook is plumbing."""
    return list(_pages(website()["sidebar"]["contents"]))

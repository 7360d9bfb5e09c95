"""Link the names in a page's prose to their entries in the reference."""

import inspect
import re
from functools import cache

from scripts.site.reference import NAMES, address_of, named

# Inline code such as `fit`, `lmfdb.fit(x)` or `fit(x).trend`.
CODE = re.compile(r"`(?P<name>[\w.]+)(?P<call>\([^`]*)?`|`[^`]*`")
LINK_OR_CODE = re.compile(rf"(?P<link>\[(?:`[^`]*`|[^][`])*\]\([^)]*\))|{CODE.pattern}")
FENCED_OR_LINE = re.compile(r"^ *```.*?^ *```|[^\n]+", re.MULTILINE | re.DOTALL)
NOT_PROSE = ("#", "```", "<summary", "<details")
# Results have methods of these names, so alone they need not mean the function or the module.
ALSO_METHODS = ("forecast", "simulate")


def _own_methods(name: str) -> list[str]:
    """The methods that a class defines, if their names could be no plain word or variable."""
    members = vars(named(name)) if inspect.isclass(named(name)) else {}
    methods = [each for each, member in members.items() if inspect.isfunction(member)]
    return [each for each in methods if "_" in each and not each.startswith(("_", "to_"))]


@cache
def _addresses() -> dict[str, str]:
    """Each way in which prose writes a documented name, with the address of its entry."""
    addresses: dict[str, str] = {}
    for name in NAMES:
        last = name.rpartition(".")[2]
        spellings = [name, f"lmfdb.{name}", *_own_methods(name)]
        # A plain word such as `threshold` means a function only if it is at the top level.
        if last not in NAMES and (last[0].isupper() or "_" in last):
            spellings.append(last)
        for spelling in spellings:
            addresses.setdefault(spelling, address_of(name))
    return addresses


def _address(code: re.Match[str], module: str) -> str | None:
    name = code["name"]
    takes_data = re.match(r"\((x|frame)\b", code["call"] or "")
    if name in ALSO_METHODS and not takes_data:
        return None
    return _addresses().get(f"{module}.{name}") or _addresses().get(name)


def _linked_line(line: str, to_root: str, module: str) -> str:
    seen = set()

    def link(found: re.Match[str]) -> str:
        codes = CODE.finditer(found[0])
        address = next(filter(None, (_address(code, module) for code in codes)), None)
        if address is None or address in seen:
            return found[0]
        seen.add(address)
        target = f"{to_root}reference/{address}"
        if found["link"]:
            return f"{found[0]} <small>([reference]({target}))</small>"
        return f"[{found[0]}]({target})"

    return line if line.lstrip().startswith(NOT_PROSE) else LINK_OR_CODE.sub(link, line)


def with_reference_links(text: str, notebook: str) -> str:
    """A notebook's Markdown, with a link at each name's first mention in a line.

    A name that already links to a derivation keeps that link, and gets a small one beside it.
    """
    to_root = "../" * notebook.count("/")
    module = notebook.removesuffix(".ipynb").replace("/", ".")
    return FENCED_OR_LINE.sub(lambda line: _linked_line(line[0], to_root, module), text)

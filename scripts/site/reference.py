"""The reference: a page for each function or family, grouped by the question that it answers."""

import ast
import doctest
import inspect
import pkgutil
import re
import textwrap
from pathlib import Path
from typing import Any

from scripts.site.downloads import download_link

# For each question, its pages. A page's first name is its title, and result types come last.
QUESTIONS = {
    "What do the five papers do, as published?": [
        "published published.memory_bootstrap published.resample published.regression_bootstrap"
        " published.specification_test published.weak_dependence_test published.causality_test"
        " published.whittle_bootstrap",
    ],
    "What is going on in my series?": [
        "analyze app.report.Analysis",
        "fit fitting.result.Fit fitting.results.time_scales.MemoryBetween"
        " fitting.results.checks.Checks",
        "read_series",
        "fill_gaps",
    ],
    "How persistent is it?": [
        "memory_bootstrap",
        "hurst fitting.hurst.HurstResult",
        "local_whittle estimators.estimate.MemoryEstimate",
        "exact_local_whittle",
        "two_step_local_whittle",
        "log_periodogram",
        "averaged_periodogram",
        "plot_bandwidths",
        "memory_table methods.memory_table.MemoryTable",
    ],
    "Is the memory real, and is it constant?": [
        "weak_dependence_test methods.weak_dependence.WeakDependenceResult",
        "spurious_memory_test",
        "hou_perron",
        "rolling_memory relations.rolling.RollingMemory",
    ],
    "Is there a cycle?": ["spectral_density methods.spectral_density.SpectralDensity"],
    "How uncertain is a mean, or another statistic?": ["mean_bootstrap", "bootstrap", "resample"],
    "How are two series related?": [
        "regression_bootstrap methods.regression.RegressionResult",
        "specification_test methods.specification.SpecificationResult",
        "causality_test methods.causality_result.CausalityResult",
        "lag_regression methods.lag_regression.LagRegression",
        "correlation_test relations.correlation.CorrelationResult",
        "compare_memory relations.compare.MemoryComparison",
        "cointegration_test relations.cointegration.CointegrationResult",
        "cointegration_rank relations.rank.CointegrationRank",
    ],
    "Which model fits, and what does it forecast?": [
        "forecast",
        "adapters.sktime.LongMemoryForecaster",
        "maximum_likelihood estimators.likelihood_fit.LikelihoodFit"
        " estimators.diagnostics.Diagnostics",
        "estimators.parameter_tests.ChiSquareTest",
        "whittle estimators.whittle.WhittleFit",
        "estimators.impulse_response.ImpulseResponse estimators.impulse_response.HalfLife",
        "whittle_bootstrap methods.whittle_bootstrap.WhittleBootstrapResult",
        "models models.ARFIMA models.ARMA models.AR models.FractionalGaussianNoise"
        " models.Bloomfield models.Custom models.SpectralModel",
    ],
    "How do I transform a series?": [
        "periodogram",
        "fractional_difference",
        "fractional_integrate",
    ],
    "How do I try a method out?": [
        "monte_carlo",
        "simulate simulate.arfima simulate.fractional_gaussian_noise simulate.garma"
        " simulate.bilinear simulate.threshold",
        "datasets datasets.el_nino datasets.mauna_loa datasets.nile_flow datasets.oil_price"
        " datasets.sunspots datasets.us_macro",
        "widgets widgets.memory_explorer widgets.local_bootstrap_explorer widgets.transfer_explorer"
        " widgets.weak_dependence_explorer widgets.causality_explorer widgets.whittle_explorer"
        " widgets.file_explorer widgets.flipbook",
    ],
    "What does a result hold?": [
        "core.results.BootstrapResult core.forecast.Forecast",
        "core.results.TestResult",
        "LmfdbWarning",
    ],
    "What can I build on?": [
        "methods.local_bootstrap.resample_periodogram",
        "methods.local_bootstrap.weighted_average_bootstrap",
        "methods.transfer.fit_transfer methods.transfer.TransferScheme",
        "estimators.bandwidth_choice.bootstrap_bandwidth",
    ],
}
SIGNATURE_WIDTH = 88  # characters that fit the column
NAMES = [name for pages in QUESTIONS.values() for page in pages for name in page.split()]


def named(name: str) -> Any:
    """The function, class or module with this name below `lmfdb`."""
    return pkgutil.resolve_name(f"lmfdb.{name}")


def _title(name: str) -> str:
    return name.rpartition(".")[2]


def page_titles() -> list[str]:
    """The title of each page, which is also its file's name."""
    return [_title(page.split()[0]) for pages in QUESTIONS.values() for page in pages]


def address_of(name: str) -> str:
    """The file that documents one of `NAMES`, with its heading unless it is the page's first."""
    pages = (page.split() for pages in QUESTIONS.values() for page in pages)
    first = next(names[0] for names in pages if name in names)
    heading = "" if name == first else f"#{_title(name).lower()}"
    return f"{_title(first)}.md{heading}"


def _signature(name: str, function: Any) -> str:
    """A call with every default. The text says what the arguments are, so types are left out."""
    signature = inspect.signature(function)
    parameters = [
        each.replace(annotation=each.empty)
        for each in signature.parameters.values()
        if each.name != "self"
    ]
    return f"{name}{signature.replace(parameters=parameters, return_annotation=signature.empty)}"


def _front_matter(title: str) -> str:
    return f"---\ntitle: {title}\n---"


def _code(text: str, language: str) -> str:
    return f"```{language}\n{text.strip()}\n```"


def _with_full_names(code: str) -> str:
    """Code that imports `lmfdb`, and calls everything of ours by its full name."""
    pattern = re.compile(r"^from (lmfdb[\w.]*) import (\w+)\n", re.MULTILINE)
    imported = pattern.findall(code)
    code = pattern.sub("", code)
    modules = {"lmfdb"}
    for module, name in imported:
        code = re.sub(rf"(?<![\w.]){name}(?=[.(])", f"{module}.{name}", code)
        modules.add(f"lmfdb.{name}" if module == "lmfdb" else module)
    imports = "".join(f"import {module}\n" for module in sorted(modules))
    return imports + ("" if code.startswith("import") else "\n") + code


def _as_in_a_script(step: doctest.Example) -> tuple[str, str]:
    """A statement and its output. Only the prompt echoes a value, so a script must print it."""
    if not step.want or "print(" in step.source:
        return step.source, step.want
    expression = step.source.strip()
    if isinstance(ast.parse(expression, mode="eval").body, ast.Tuple):
        expression = f"({expression})"
    is_string = step.want.startswith(("'", '"'))
    return f"print({expression})\n", f"{ast.literal_eval(step.want)}\n" if is_string else step.want


def _example(text: str) -> str:
    """A docstring's session at the prompt, as a script that can be copied and what it prints."""
    code = ""
    printed = ""
    for part in doctest.DocTestParser().parse(text):
        if isinstance(part, doctest.Example):
            statement, output = _as_in_a_script(part)
            code += statement
            printed += output
        elif part.strip():
            code += f"\n{textwrap.indent(part.strip(), '# ')}\n"
    blocks = [_code(_with_full_names(code), "python")]
    if printed:
        blocks += ["It prints:", _code(printed, "text")]
    return "\n\n".join(blocks)


def _definitions(text: str) -> str:
    """A docstring's list of terms, each with its indented meaning, as a list in Markdown."""
    entries = re.findall(r"^(\S.*)\n((?:    .*\n?)+)", text, re.MULTILINE)
    return "\n\n".join(f"`{term}`\n: {' '.join(meaning.split())}" for term, meaning in entries)


def _docstring(thing: Any) -> str:
    """A docstring in NumPy's style, as Markdown."""
    summary, *sections = re.split(r"\n\n(\w+)\n-+\n", inspect.getdoc(thing) or "")
    parts = [summary]
    for heading, text in zip(sections[::2], sections[1::2], strict=True):
        body = _example(text) if heading == "Examples" else _definitions(text)
        parts += [f"**{heading}**", body]
    return "\n\n".join(parts)


def _members(cls: type) -> str:
    """The documented methods and properties of a class, with those that it inherits from ours."""
    entries = []
    for name in dir(cls):
        member = inspect.getattr_static(cls, name)
        function = getattr(member, "fget", None) or getattr(member, "func", member)
        if name.startswith("_") or not inspect.isfunction(function) or not function.__doc__:
            continue
        if not function.__module__.startswith("lmfdb"):
            continue
        term = _signature(name, member) if member is function else name
        entries.append(f"`{term}`\n: {' '.join(function.__doc__.split())}")
    return "\n\n".join(["**Methods and properties**", *entries]) if entries else ""


def _entry(name: str, is_first: bool) -> str:
    thing = named(name)
    parts = [] if is_first else [f"## {_title(name)}"]
    # Users build models, but only receive results.
    if inspect.isfunction(thing) or name.startswith(("models.", "adapters.")):
        call = _signature(f"lmfdb.{name}", thing)
        wrapped = textwrap.fill(call, SIGNATURE_WIDTH, subsequent_indent="    ")
        parts.append(_code(wrapped, "text"))  # it would not run, so it gets no button to copy it
    parts.append(_docstring(thing))
    if inspect.isclass(thing):
        parts.append(_members(thing))
    return "\n\n".join(parts)


def _page(names: list[str]) -> str:
    first = named(names[0])
    module = first.__name__ if inspect.ismodule(first) else first.__module__
    notebook = module.removeprefix("lmfdb.").replace(".", "/") + ".ipynb"
    offer = download_link(notebook, "../")
    start = f"[Its notebook](../{notebook}) has the derivation and the code. {offer}"
    entries = [_entry(name, name == names[0]) for name in names]
    return "\n\n".join([_front_matter(_title(names[0])), start, *entries]) + "\n"


def write_reference(folder: Path) -> None:
    """Write the pages in Markdown, and an index of them with each one's first sentence."""
    folder.mkdir(parents=True, exist_ok=True)
    index = [_front_matter("Reference")]
    for question, pages in QUESTIONS.items():
        rows = ["| Name | What it does |", "|---|------|"]
        for names in map(str.split, pages):
            title = _title(names[0])
            (folder / f"{title}.md").write_text(_page(names), encoding="utf-8")
            rows.append(f"| [`{title}`]({title}.md) | {named(names[0]).__doc__.splitlines()[0]} |")
        index += [f"## {question}", "\n".join(rows)]
    (folder / "index.md").write_text("\n\n".join(index) + "\n", encoding="utf-8")

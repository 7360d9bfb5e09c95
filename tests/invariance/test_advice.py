"""Every argument or flag that a message advises exists where the message appears."""

import ast
import inspect
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from arrivals import N_LATER, TABLE, Arrival, Form, all_as
from calls import CALLS, ONE_SERIES
from public import public_functions

import lmfdb
from lmfdb.app.cli import _parser, main
from lmfdb.core.warnings import collect_warnings

PACKAGE = Path(lmfdb.__file__).parent
FUNCTIONS = public_functions() | {
    name: ONE_SERIES[name].func for name in ("resample_periodogram", "weighted_average_bootstrap")
}
FLAGS = set(_parser()._option_string_actions)
ARGUMENT = re.compile(r"(?<![\w-])([a-z_]\w*)=(?!=)")
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
MARKUP = re.compile(r'<\w+ |^" |\?sep=')  # HTML, and the pattern of Excel's first line


def arguments_of(*functions):
    return {name for function in functions for name in inspect.signature(function).parameters}


def misplaced_arguments(message, own):
    """The advised arguments that belong neither to `own` nor to a function named beside them."""
    misplaced = set()
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", message):
        named = re.findall(r"lmfdb\.([\w.]*\w)", sentence)
        others = arguments_of(*(FUNCTIONS[name] for name in named if name in FUNCTIONS))
        misplaced |= set(ARGUMENT.findall(sentence)) - own - others
    return misplaced


def texts_in(node):
    """The strings in some source, but for docstrings. What an f-string fills in stands as {}."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.JoinedStr):
        yield "".join(
            part.value if isinstance(part, ast.Constant) else "{}" for part in node.values
        )
    else:
        for child in ast.iter_child_nodes(node):
            yield from texts_in(child)


def advised_through_core(tree):
    """The names given to `core.advice`, which writes each as an argument or as a flag."""
    for node in ast.walk(tree):
        called = getattr(node.func, "id", None) if isinstance(node, ast.Call) else None
        if called == "argument" and isinstance(node.args[0], ast.Constant):
            yield node.args[0].value
        if called == "arguments":
            yield from (keyword.arg for keyword in node.keywords if keyword.arg)


@pytest.fixture(scope="module")
def sources():
    paths = [path for path in PACKAGE.rglob("*.py") if path.name != "_modidx.py"]
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in paths}


def test_the_arguments_in_the_source_exist(sources):
    """A module with public functions advises theirs. Any other advises some public function's."""
    simulators = [lmfdb.simulate.arfima, lmfdb.simulate.garma]
    everyone = [*FUNCTIONS.values(), *simulators, lmfdb.models.ARFIMA.__init__]
    advised = set()
    for path, tree in sources.items():
        defined = [each for each in everyone if Path(inspect.getfile(each)) == path]
        is_entry = any("." not in each.__qualname__ for each in defined)
        own = arguments_of(*(defined if is_entry else everyone))
        for text in texts_in(tree):
            if not MARKUP.search(text):
                advised |= set(ARGUMENT.findall(text))
                assert not misplaced_arguments(text, own), (path, text)
    assert {"m", "n_lags", "variant"} <= advised


def test_the_flags_in_the_source_exist(sources):
    found = {
        flag
        for tree in sources.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        for flag in FLAG.findall(node.value)
    }
    assert {"--every", "--step"} <= found <= FLAGS


def test_advice_for_both_python_and_the_command_exists_in_both(sources):
    names = {name for tree in sources.values() for name in advised_through_core(tree)}
    assert {"step", "period", "column"} <= names
    controls_of_the_widget = {"every"}
    assert names <= arguments_of(*FUNCTIONS.values()) | controls_of_the_widget
    assert {f"--{name}" for name in names} <= FLAGS


ROWS = np.arange(len(TABLE))
NOISE = np.random.default_rng(1).normal(size=len(TABLE))
LAST_ROWS = [len(TABLE) - N_LATER - 1, len(TABLE) - 1]  # of the series, and of its update


def with_values(values, **options):
    return Arrival(table=TABLE.assign(y=values, gappy=values, stepped=values), **options)


def on_days(days):
    def stamp(periods):
        rows = periods.year - 1801
        return pd.Timestamp("2000") + pd.to_timedelta(days[rows], "D")

    return all_as(Form(stamp))


# Each trouble, and a call from which it must draw advice, lest the test pass on silence.
TROUBLES = {
    "uneven dates": (on_days(np.cumsum(3 + ROWS**2 % 17)), "fit", "step="),
    "under two years of days": (on_days(ROWS), "fit", "period="),
    "a cycle": (with_values(NOISE + 3 * np.sin(ROWS / 2.5)), "resample", "pole="),
    "a wild last value": (with_values(NOISE + 30 * np.isin(ROWS, LAST_ROWS)), "fit", "outliers="),
    "two running sums": (with_values(NOISE.cumsum().cumsum()), "whittle_bootstrap", "variant="),
}


def messages_of(name, arrival):
    """The call's warnings, with its refusal or its conclusion."""
    with collect_warnings() as messages:
        try:
            result = CALLS[name](arrival)
        except ValueError as error:
            return [*messages, str(error)]
    if name.startswith("Fit.update"):  # whose result speaks as a fit does
        return messages
    findings = getattr(result, "findings", {"": getattr(result, "conclusion", "")})
    return [*messages, *findings.values(), *getattr(result, "cautions", ())]


@pytest.mark.parametrize("trouble", TROUBLES)
def test_each_trouble_draws_advice(trouble):
    arrival, name, advice = TROUBLES[trouble]
    assert advice in " ".join(messages_of(name, arrival))


@pytest.mark.slow
@pytest.mark.parametrize("name", CALLS)
def test_a_function_advises_its_own_arguments_and_no_flag(name):
    own = arguments_of(FUNCTIONS[name.partition("(")[0]])
    for arrival, _, _ in TROUBLES.values():
        for message in messages_of(name, arrival):
            assert not misplaced_arguments(message, own), message
            assert not FLAG.search(message), message


def test_an_update_outside_the_transform_advises_what_exists():
    fit = lmfdb.fit(np.exp(NOISE), transform="log", rng=0)
    with pytest.raises(ValueError, match="transform=") as refusal:
        fit.update(-1.0)
    assert not misplaced_arguments(str(refusal.value), arguments_of(fit.update))


# The modes of the command, and the flags that each refuses.
REFUSED_BESIDE = {
    "": [],
    "--rolling": ["--forecast", "--csv"],
    "--cause a": ["--forecast", "--csv", "--period"],
    "--regress-on a": ["--forecast", "--csv"],
}


def test_a_regression_takes_the_period_that_it_advises(tmp_path, capsys):
    path = tmp_path / "data.csv"
    with_values(NOISE + 6 * (ROWS % 7 == 0)).series(["y", "a"]).to_csv(path, index_label="date")
    for period, is_left in {"7": False, "none": True}.items():
        main([str(path), "--column", "y", "--regress-on", "a", "--period", period])
        assert ("lag 7" in " ".join(capsys.readouterr().out.split())) == is_left


@pytest.mark.slow
@pytest.mark.parametrize("mode", REFUSED_BESIDE)
@pytest.mark.parametrize("trouble", TROUBLES)
def test_the_command_advises_flags_that_it_takes(trouble, mode, tmp_path, capsys):
    path = tmp_path / "data.csv"
    TROUBLES[trouble][0].series(["y", "a"]).to_csv(path, index_label="date")
    command = [str(path), "--column", "y", *mode.split()]
    try:
        main([*command, "--json"])
    except SystemExit:
        messages = [capsys.readouterr().err]
    else:
        messages = re.findall(r'".*"', capsys.readouterr().out)
    assert messages
    for message in messages:
        assert not misplaced_arguments(message, set()), message
        for flag in FLAG.findall(message):
            assert flag in FLAGS
            assert flag not in REFUSED_BESIDE[mode], message

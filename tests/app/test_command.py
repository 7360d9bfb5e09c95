import csv
import json
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lmfdb
from lmfdb import __version__, analyze, datasets
from lmfdb.app.cli import main
from lmfdb.app.reshape import cut, reshaped
from lmfdb.core.batches import progress_bar


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    datasets.us_macro().to_csv("macro.csv")
    return tmp_path


def test_command_writes_json_a_plot_and_a_page(folder, capsys):
    main(
        [
            "macro.csv",
            "--column",
            "realint",
            "--seed",
            "3",
            "--json",
            "--plot",
            "a.svg",
            "--html",
            "a.html",
        ]
    )
    report = json.loads(capsys.readouterr().out)
    assert (
        report["memory"]["high"]
        == analyze(datasets.us_macro()["realint"], rng=3).memory.confidence_interval.high
    )
    assert "<svg" in Path("a.svg").read_text()
    assert {path.name for path in folder.iterdir()} == {"macro.csv", "a.svg", "a.html"}


def test_demo(folder, capsys):
    main([])
    papers, report = " ".join(capsys.readouterr().out.split()).split("A series as it comes")
    assert papers.count("Published") == papers.count("Our default") == 5
    low, high = lmfdb.published.memory_bootstrap(datasets.us_macro().infl, rng=0).interval(0.95)
    assert re.search(f"Published [^P]* {low:.2f} to {high:.2f} Our default", papers)
    assert "bent trend" in report
    for name in ("lmfdb_papers.png", "lmfdb_demo.png"):
        assert Path(name).read_bytes().startswith(b"\x89PNG")


def test_the_demo_with_a_flag_is_the_report_alone(folder, capsys):
    main(["--json"])
    assert "memory" in json.loads(capsys.readouterr().out)
    assert not Path("lmfdb_papers.png").exists()


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"lmfdb {__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("nothing.csv", "No such file"),
        (".", "Cannot read"),
        ("macro.csv", "several columns"),
        ("macro.csv --column x", "no column"),
        ("macro.csv --seed one", "--seed"),
        ("--column infl", "needs a file"),
        ("--plot a.bmp", ".png"),
        ("--html nowhere/a.html", "folder that exists"),
        ("macro.csv --html macro.csv", "overwrite"),
        ("--colour", "unrecognized"),
        ("--list", "needs a file"),
        ("nothing.csv --forecast 1000000000", "at most"),
        ("nothing.csv --step soon", "pandas frequency"),
        ("macro.csv --column infl --step 3", "--step D"),
        ("macro.csv --column infl --forecast 0", "at least 1"),
        ("macro.csv --column infl --transform log-diff", "no logarithm.*--transform diff"),
        ("macro.csv --column infl --every month", "longer than a month"),
        ("macro.csv --column infl --from 2050", "No value lies"),
        ("macro.csv --column infl --to soon", "--to must be a date"),
        ("macro.csv --column infl --period 500", "--period 500 is impossible"),
        ("macro.csv --column infl --cause unemp --forecast 4", "cannot be used with --forecast"),
        ("macro.csv --column infl --cause infl", "collinear"),
        ("macro.csv --column infl --spectrum --rolling", "cannot be used with --spectrum"),
        ("macro.csv --column infl --correlate unemp --trend none", "cannot be used with --trend"),
        ("--correlate unemp", "needs a file"),
        ("macro.csv --column infl --correlate tbill", "--correlate tbilrate"),
        ("macro.csv --column infl --csv macro.csv", "overwrite"),
    ],
)
def test_a_mistake_gives_one_line(folder, capsys, arguments, cause):
    with pytest.raises(SystemExit, match="2"):
        main(arguments.split())
    (line,) = capsys.readouterr().err.splitlines()
    assert re.search(cause, line)


def test_a_failed_write_leaves_the_old_file(folder, monkeypatch):
    def disk_fills(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    Path("a.png").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", disk_fills)
    with pytest.raises(SystemExit):
        main(["--plot", "a.png"])
    assert Path("a.png").read_text() == "old"
    assert {path.name for path in folder.iterdir()} == {"macro.csv", "a.png"}


def as_json(capsys, arguments):
    main([*shlex.split(arguments), "--json"])
    return json.loads(capsys.readouterr().out)


def test_every_listed_argument_picks_its_series(folder, capsys):
    names = {"infl": "it's -1", "unemp": "-x", "cpi": 'a "b" | c'}
    datasets.us_macro()[list(names)].rename(columns=names).to_csv("odd.csv")
    listed = as_json(capsys, "odd.csv --list")
    picked = [as_json(capsys, f"odd.csv {row['argument']}")["name"] for row in listed]
    assert picked == list(names.values())
    assert as_json(capsys, "odd.csv --c 2")["name"] == picked[0]  # a released abbreviation


def test_a_span_a_step_and_a_forecast(folder, capsys):
    datasets.el_nino().rename("=cmd()<b>").to_csv("sea.csv")
    flags = "--from 1960 --to 1999-06 --every quarter --period 4 --forecast 3"
    report = as_json(capsys, f"sea.csv {flags} --csv next.csv --html page.html")
    rows = list(csv.DictReader(Path("next.csv").read_text().splitlines()))
    assert report["n"] == 158
    assert [row["date"] for row in rows] == ["1999Q3", "1999Q4", "2000Q1"]
    assert float(rows[2]["high"]) == pytest.approx(report["forecast"][2]["high"])
    assert rows[0]["series"].startswith("'=")
    assert "<b>" not in Path("page.html").read_text()


@pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")
def test_reshaping_agrees_with_pandas():
    oil = cut(datasets.oil_price(), "1990", "1995")
    returns = 100 * np.log(oil.dropna()).diff().dropna()
    np.testing.assert_allclose(reshaped(oil, "log-diff", None), returns)
    np.testing.assert_allclose(reshaped(oil, "diff", "month"), oil.resample("MS").mean().diff()[1:])
    np.testing.assert_allclose(reshaped(returns, "volatility", None), returns.abs())
    assert (reshaped(oil, "volatility", None) == 0).any()
    assert len(reshaped(oil[:-60], None, "year")) == 5
    weekly = pd.Series([1, 2, np.nan, 4, 8.0], pd.date_range("2020", periods=5, freq="W"))
    np.testing.assert_array_equal(reshaped(weekly, "diff", None), [1, np.nan, np.nan, 4])


def test_volatility_with_returns_of_zero(folder, capsys):
    datasets.oil_price()[:2500].round(1).to_csv("oil.csv")
    assert as_json(capsys, "oil.csv --transform volatility")["memory_between"]["low"] > 0


def test_two_columns_are_aligned_by_date(folder, capsys):
    x, noise = lmfdb.simulate.arfima(400, 0.2, size=2, rng=0)
    frame = pd.DataFrame(
        {"x": x, "y": noise + 2 * x + np.roll(x, 1)}, pd.date_range("2020", periods=400)
    )
    frame.iloc[:30, 0] = frame.iloc[100, 1] = np.nan
    frame[::-1].to_csv("pair.csv")
    test = as_json(capsys, "pair.csv --column y --cause x --plot a.png --html a.html")
    assert test["table"]["test"]["pvalue"] < 0.01
    assert any("left out" in caution for caution in test["cautions"])
    slope = as_json(capsys, "pair.csv --column y --regress-on x")["table"]["x"]
    assert abs(slope["estimate"] - 2.25) < 3 * slope["standard_error"]  # 2 + 0.2 / (1 - 0.2)


def test_gaps_in_a_pair_leave_the_slope_unbiased_and_seasons_harmless(folder, capsys):
    rng, months = np.random.default_rng(0), pd.date_range("1950", periods=840, freq="MS")
    x, noise, other = lmfdb.simulate.arfima(840, 0.2, size=3, rng=rng)
    a, b = np.tile(3 * rng.normal(size=(2, 12)), 70) + np.array([noise, other])
    frame = pd.DataFrame({"x": x, "y": 2 * x + 0.3 * noise, "a": a, "b": b}, months)
    frame.mask(rng.random(frame.shape) < 0.08).to_csv("pair.csv")
    slope = as_json(capsys, "pair.csv --column y --regress-on x")["table"]["x"]
    assert abs(slope["estimate"] - 2) < 3.5 * slope["standard_error"] < 0.1
    assert as_json(capsys, "pair.csv --column a --cause b")["table"]["test"]["pvalue"] > 0.002


def test_no_progress_bar_goes_to_a_log(capsys, monkeypatch):
    monkeypatch.setattr("lmfdb.core.batches._LONG_JOB_SECONDS", 0)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    for progress in (None, True):
        progress_bar(10, progress).close()
        assert bool(capsys.readouterr().err) == bool(progress)


def test_a_name_that_looks_like_an_argument_is_quoted_whole(folder, capsys):
    datasets.us_macro()[["infl", "unemp"]].set_axis(["SMA period=05", "b"], axis=1).to_csv("a.csv")
    with pytest.raises(SystemExit, match="2"):
        main(["a.csv"])
    assert "--column 'SMA period=05' starts" in capsys.readouterr().err


def test_an_uneven_record_leads_with_a_caution_whose_cure_works(folder, capsys):
    ages = pd.Index(np.arange(400) ** 1.5, name="age BP")
    pd.Series(lmfdb.simulate.arfima(400, 0.3, rng=0), ages, name="v").to_csv("core.csv")
    heading, caution = next(iter(as_json(capsys, "core.csv")["findings"].items()))
    assert heading == "Caution"
    cured = as_json(capsys, "core.csv " + re.search(r"--step \d+", caution)[0])
    assert "Caution" not in cured["findings"]
    assert float(cured["forecast"][0]["date"]) > 0


def test_rolling_memory(folder, capsys):
    datasets.el_nino().to_csv("sea.csv")
    report = as_json(capsys, "sea.csv --rolling 120 --plot a.png --html a.html")
    direct = lmfdb.rolling_memory(datasets.el_nino(), window=120, rng=0)
    assert (report["pvalue"], len(report["table"])) == (direct.pvalue, len(direct.d))
    assert "without its seasons" in report["conclusion"]
    assert as_json(capsys, "sea.csv --rolling")["settings"]["window"] == 183


def test_the_spectrum_of_a_file_with_gaps_has_its_peak_in_years(folder, capsys):
    sunspots = datasets.sunspots()
    sunspots.drop(sunspots.index[[40, 41, 200]]).to_csv("sunspots.csv")
    report = as_json(capsys, "sunspots.csv --spectrum --plot spectrum.png")
    assert report["unit"] == "years"
    assert report["peaks"][0]["period"] == pytest.approx(11, abs=0.1)
    assert "3 missing values were drawn at random, given the others." in report["cautions"]
    assert Path("spectrum.png").stat().st_size


def test_a_correlation_is_that_of_the_two_columns_named(folder, capsys):
    report = as_json(capsys, "macro.csv --column infl --correlate tbilrate")
    macro = datasets.us_macro()
    expected = lmfdb.correlation_test(macro["infl"], macro["tbilrate"], rng=0)
    assert report["correlation"] == pytest.approx(expected.correlation)
    assert report["pvalue"] == pytest.approx(expected.pvalue, abs=0.02)
    assert "infl and tbilrate" in report["title"]

"""Speed and memory, as ratios measured in one run. `make bench` runs this on one BLAS thread."""

import gzip
import platform
import resource
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext, suppress
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import scipy
from joblib import Parallel, delayed

import lmfdb
from lmfdb.core.batches import batch_slices
from scripts.bench.hector import hector_tables
from scripts.resume import Part, run_parts
from scripts.studies.r_arfima import ABSENT, has_r, r_arfima

Call = Callable[[], object]
Row = tuple[str, float, str]
B = 999
RNG = np.random.default_rng(0)


def seconds(
    *calls: Call, rounds: int = 7, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The least time of each call. They take turns, so that a busy spell falls on all alike."""
    times = np.empty((rounds, len(calls)))
    for turn, k in np.ndindex(times.shape):
        start = clock()
        calls[k]()
        times[turn, k] = clock() - start
    return list(times.min(axis=0))


def ratio(slow: Call, fast: Call, rounds: int = 7) -> float:
    numerator, denominator = seconds(slow, fast, rounds=rounds)
    return numerator / denominator


def default_calls(n: int, **options: Any) -> dict[str, Call]:
    x, y = lmfdb.simulate.arfima(n, 0.3, ar=0.3, size=2, rng=0)
    run = {"rng": 0, "progress": False, **options}
    estimators = (
        lmfdb.local_whittle,
        lmfdb.log_periodogram,
        lmfdb.averaged_periodogram,
        lmfdb.exact_local_whittle,
        lmfdb.two_step_local_whittle,
        lmfdb.hou_perron,
    )
    calls: dict[str, Call] = {each.__name__: partial(each, x) for each in estimators}
    return calls | {
        "whittle, ARFIMA(1, 0)": partial(lmfdb.whittle, x, lmfdb.models.ARFIMA(1, 0)),
        "memory_bootstrap": partial(lmfdb.memory_bootstrap, x, check=False, **run),
        "resample": partial(lmfdb.resample, x, **run),
        "bootstrap": partial(lmfdb.bootstrap, x, np.var, **run),
        "mean_bootstrap": partial(lmfdb.mean_bootstrap, x, scheme="transfer", **run),
        "regression_bootstrap": partial(lmfdb.regression_bootstrap, y, x, **run),
        "specification_test": partial(lmfdb.specification_test, y, x, **run),
        "weak_dependence_test": partial(lmfdb.weak_dependence_test, x, check=False, **run),
        "causality_test": partial(lmfdb.causality_test, cause=y, effect=x, **run),
        "spectral_density": partial(lmfdb.spectral_density, x, **run),
        "correlation_test": partial(lmfdb.correlation_test, x, y, **run),
        "spurious_memory_test": partial(lmfdb.spurious_memory_test, x, **run),
        "whittle_bootstrap, AR(1)": partial(lmfdb.whittle_bootstrap, x, lmfdb.models.AR(1), **run),
        "whittle_bootstrap, ARFIMA(1, 0)": partial(
            lmfdb.whittle_bootstrap, x, lmfdb.models.ARFIMA(1, 0), **run
        ),
        "maximum_likelihood, ARFIMA(0, 0)": partial(
            lmfdb.maximum_likelihood, x, lmfdb.models.ARFIMA()
        ),
        "fractional_difference": partial(lmfdb.fractional_difference, x, 0.3),
        "simulate.arfima": partial(lmfdb.simulate.arfima, n, 0.3, ar=0.3, rng=0),
        "simulate.garma": partial(lmfdb.simulate.garma, n, 0.3, pole=1.0, rng=0),
        "fit": partial(lmfdb.fit, x, rng=0),
        "hurst": partial(lmfdb.hurst, x, rng=0),
        "analyze": partial(lmfdb.analyze, x, **run),
    }


def rivals() -> Iterator[Row]:
    import pyelw
    from arch.bootstrap import StationaryBootstrap

    from lmfdb.methods.local_bootstrap import resample_periodogram

    x, logs = lmfdb.simulate.arfima(663, 0.4, rng=0), np.log(np.arange(1, 69))
    logs -= logs.mean()

    def ours() -> object:
        result = lmfdb.published.memory_bootstrap(x, m=68, pilot_m=68, width=40, rng=0)
        return result.confidence_interval

    def blocks() -> object:
        def estimate(y: Any) -> Any:
            return np.array([pyelw.LW().fit(y, m=68).d_hat_])

        return StationaryBootstrap(25, x, seed=0).conf_int(estimate, B, method="percentile")

    def scalar_loop() -> object:
        def objective(d: float, power: Any) -> float:
            return float(np.log(np.mean(power * np.exp(2 * d * logs))))

        rows = resample_periodogram(x, B, m=68, width=40, rng=0)
        return [
            scipy.optimize.minimize_scalar(objective, args=(row,), bounds=(-1, 2)) for row in rows
        ]

    # A hundred of ours at a time, so that both sides take long enough to meet the same noise.
    slow, loop, hundred = seconds(blocks, scalar_loop, lambda: [ours() for _ in range(100)])
    yield "published memory_bootstrap / arch around pyelw", 100 * slow / hundred, ""
    yield "published memory_bootstrap / loop over minimize_scalar", 100 * loop / hundred, ""

    many = lmfdb.simulate.arfima(512, 0.3, size=10_000, rng=0)
    yield (
        "local_whittle, 10,000 series / pyelw",
        ratio(
            lambda: [pyelw.LW().fit(row) for row in many],
            lambda: lmfdb.local_whittle(many, axis=1),
            2,
        ),
        ">= 150",
    )

    def exact() -> object:
        return [pyelw.ELW(mean_est="mean").fit(row) for row in many[:200]]

    yield (
        "exact_local_whittle, 200 series / pyelw",
        ratio(exact, lambda: lmfdb.exact_local_whittle(many[:200], mean="sample", axis=1), 3),
        ">= 3",
    )
    yield (
        "exact_local_whittle, one at a time / pyelw",
        ratio(
            exact, lambda: [lmfdb.exact_local_whittle(row, mean="sample") for row in many[:200]], 3
        ),
        ">= 3",
    )
    chosen = seconds(lambda: lmfdb.local_whittle(x[:200], m="bootstrap", rng=0))[0]
    yield (
        'm="bootstrap" / pyelw\'s m="auto"',
        seconds(lambda: pyelw.LW().fit(x[:200], m="auto"), rounds=1)[0] / chosen,
        ">= 100",
    )


def floor(draws: int, transforms: int, exponentials: int) -> Call:
    """For each replicate: resample `draws` numbers, FFT them so often, and take so many exps."""
    pool = RNG.normal(size=draws)

    def work() -> None:
        for rows in batch_slices(B, draws):
            drawn: Any = pool[RNG.integers(draws, size=(rows.stop - rows.start, draws))]
            for _ in range(round(exponentials / draws)):
                np.exp(drawn)
            for k in range(transforms):
                drawn = scipy.fft.irfft(drawn, draws) if k % 2 else scipy.fft.rfft(drawn)

    return work


def floors() -> Iterator[Row]:
    n, half, newton_steps = 4096, 2048, 4
    series, refit = floor(3 * n, 2, 0), floor(3 * n, 3, (newton_steps + 1) * half)
    own = {
        "resample": series,
        "bootstrap": series,
        "mean_bootstrap": refit,
        "regression_bootstrap": refit,
        "specification_test": refit,
        "memory_bootstrap": floor(m := int(n**0.65), 0, newton_steps * m),
        "spurious_memory_test": floor(m := int(n**0.7), 0, (newton_steps + 1) * m),
        "weak_dependence_test": floor(half, 4, half),
        "causality_test": floor(n, 2, 0),
        # A log and an exp for the value, and for a difference in each parameter.
        "whittle_bootstrap, AR(1)": floor(half, 0, 2 * 2 * newton_steps * half),
        "whittle_bootstrap, ARFIMA(1, 0)": floor(half, 0, 2 * 3 * newton_steps * half),
    }
    calls = default_calls(n)
    limits = {
        "resample": 1,
        "memory_bootstrap": 2.5,
        "spurious_memory_test": 2.5,
        "whittle_bootstrap": 2.5,
    }
    for name, work in own.items():
        yield name, ratio(calls[name], work), f"<= {limits.get(name.partition(',')[0], 2)}"


def latency() -> Iterator[Row]:
    x, calls = lmfdb.simulate.arfima(1000, 0.3, ar=0.3, rng=0), default_calls(1000)
    for method in (lmfdb.memory_bootstrap, lmfdb.mean_bootstrap, lmfdb.weak_dependence_test):
        calls[f"{method.__name__}, with fit"] = partial(method, x, rng=0)
    calls["regression_bootstrap, with fit"] = partial(
        lmfdb.regression_bootstrap, x, np.arange(1000), rng=0
    )
    long, other = lmfdb.simulate.arfima(5000, 0.3, size=2, rng=0)
    calls["cointegration_test"] = partial(lmfdb.cointegration_test, x, other[:1000], rng=0)
    calls["compare_memory"] = partial(lmfdb.compare_memory, [x, other[:1000]], rng=0)
    rolling = partial(lmfdb.rolling_memory, long, rng=0)
    yield "rolling_memory, at n = 5000", seconds(rolling, rounds=3)[0], "<= 1.2"
    for name, call in calls.items():
        yield name, seconds(call, rounds=5)[0], "<= 1" if name == "analyze" else "<= 0.3"


def transforms(count: int) -> None:
    rows = np.ones((32, 4096))
    for _ in range(count):
        scipy.fft.rfft(rows)


def workers() -> Iterator[Row]:
    def control(count: int) -> Call:
        return lambda: Parallel(count)(delayed(transforms)(5000) for _ in range(2))

    yield "control: two separate loops of FFTs", ratio(control(1), control(2), 3), ""
    jobs = {
        "resample": 10_000,
        "memory_bootstrap": 1_000_000,
        "mean_bootstrap": 10_000,
        "specification_test": 10_000,
        "weak_dependence_test": 40_000,
        "causality_test": 40_000,
        "whittle_bootstrap, AR(1)": 30_000,
    }
    for name, count in jobs.items():
        one, two = (default_calls(10_000, n_resamples=count, workers=k)[name] for k in (1, 2))
        yield name, ratio(one, two, 3), ">= 1.6"
    study = partial(
        lmfdb.monte_carlo,
        {"n": 512, "d": 0.2},
        lmfdb.simulate.arfima,
        partial(lmfdb.memory_bootstrap, check=False),
        truth="d",
        n_replications=1500,
        progress=False,
    )
    yield "monte_carlo", ratio(study, partial(study, workers=2), 3), ">= 1.6"
    grid = lmfdb.simulate.arfima(200, 0.3, size=1000, rng=0)
    many = partial(lmfdb.fit, grid, axis=1, rng=0, progress=False)
    yield "fit, 1,000 series of 200", ratio(many, partial(many, workers=2), 1), ">= 1.6"


def growth() -> Iterator[Row]:
    short, long = (default_calls(n, n_resamples=99) for n in (10_000, 100_000))
    for name in short:
        yield name, ratio(long[name], short[name], 3), "<= 15"


def _peak() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def peak_gigabytes(name: str) -> float:
    warnings.simplefilter("ignore")
    default_calls(10**6, n_resamples=4)[name]()
    return _peak()


def memory() -> Iterator[Row]:
    names = list(default_calls(100))
    # A spawned process would inherit this one's peak.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh:
        for name, peak in zip(names, fresh.map(peak_gigabytes, names), strict=True):
            yield name, peak, "<= 2"


def peak_of_fit(missing: float) -> float:
    x = lmfdb.simulate.arfima(10**6, 0.3, ar=0.3, rng=0)
    lmfdb.fit(np.where(RNG.random(len(x)) < missing, np.nan, x), rng=0)
    return _peak()


def cell_of_a_grid() -> Row:
    """Forty years of months with a season and a trend, under long memory or an AR(1)."""
    import xarray as xr

    months = np.arange(480)
    noise = np.vstack(
        [
            lmfdb.simulate.arfima(len(months), 0.25, size=10, rng=0),
            lmfdb.simulate.arfima(len(months), 0, ar=0.6, size=10, rng=1),
        ]
    )
    grid = xr.DataArray(
        noise + 2 * np.sin(2 * np.pi * months / 12) + 0.002 * months,
        {"time": pd.date_range("1981", periods=len(months), freq="MS")},
        ("cell", "time"),
    )

    def floor() -> None:
        for _ in noise:
            scipy.fft.rfft(RNG.standard_normal((B, len(months))))

    cells = partial(lmfdb.fit, grid, dim="time", rng=0, progress=False)
    own, least = seconds(cells, floor, rounds=5, clock=time.process_time)
    return "a cell of a grid of 480 months / drawing and transforming 999 series", own / least, ""


def fit() -> Iterator[Row]:
    def floor() -> None:
        for _ in range(400):
            scipy.fft.rfft(RNG.standard_normal(10**5))

    # The work depends on the series, so the figure is the median over several.
    short = lmfdb.simulate.arfima(1000, 0.3, ar=0.3, size=9, rng=0)
    times = seconds(*(partial(lmfdb.fit, x, rng=0) for x in short), rounds=3)
    grid = lmfdb.simulate.arfima(1000, 0.3, ar=0.3, size=100, rng=0)
    (batch,) = seconds(partial(lmfdb.fit, grid, axis=1, rng=0, progress=False), rounds=2)
    yield "a series of a batch of 100 / a median single fit", batch / 100 / np.median(times), ""
    yield "seconds at n = 1000", float(np.median(times)), "<= 0.15"
    yield cell_of_a_grid()
    months = pd.Series(short[0], pd.period_range("1900-01", periods=1000, freq="M"))
    update = partial(lmfdb.fit(months[:-1], rng=0).update, months[-1:])
    yield (
        "an update / a fit, at n = 1000",
        ratio(update, partial(lmfdb.fit, months, rng=0)),
        "<= 0.25",
    )
    x = lmfdb.simulate.arfima(10**5, 0.3, ar=0.3, rng=0)
    long = partial(lmfdb.fit, x, rng=0)
    yield "time at n = 100,000 / drawing and transforming 400 series", ratio(long, floor, 3), "<= 1"
    reports = {"analyze": x, "analyze with a trend": x + np.linspace(0, 10, len(x))}
    for name, series in reports.items():
        work = 400 * ratio(partial(lmfdb.analyze, series, rng=0, progress=False), floor, 2)
        yield f"{name} at n = 100,000 / drawing and transforming one series", work, "<= 2400"
    with ProcessPoolExecutor(1, get_context("forkserver")) as fresh:
        yield (
            "peak GB at n = 1,000,000, 5% missing",
            fresh.submit(peak_of_fit, 0.05).result(),
            "<= 2",
        )


def beside_r() -> Iterator[Row]:
    if not has_r():
        print(ABSENT)
        return

    def fit_and_forecast(x: Any) -> object:
        return lmfdb.fit(x, rng=0).forecast(20)

    def exact_and_forecast(x: Any) -> object:
        return lmfdb.maximum_likelihood(x, lmfdb.models.ARFIMA()).forecast(20)

    for n, count, target in ((663, 9, 1), (10**4, 5, 10), (10**5, 3, 10)):
        series = lmfdb.simulate.arfima(n, 0.4, size=count, rng=0)
        theirs = np.median(r_arfima(series, 20)[0])
        calls = {"fit": (fit_and_forecast, target), "maximum_likelihood": (exact_and_forecast, 1)}
        for name, (call, least) in calls.items():
            own = np.median(seconds(*(partial(call, x) for x in series), rounds=2))
            yield f"{name}, n = {n:,}", float(theirs / own), f">= {least}"


def write_a_file(path: Path, megabytes: int) -> None:
    with path.open("w") as file:
        file.write("time,flow,stage\n")
        for block in range(megabytes):
            times = np.datetime64("1900-01-01T00:00") + 10 * (30_000 * block + np.arange(30_000))
            rows = zip(times, *RNG.uniform(100, 999, (2, 30_000)), strict=True)
            file.writelines(f"{time},{a:.3f},{b:.3f}\n" for time, a, b in rows)


def write_oversized(folder: Path) -> dict[str, Path]:
    import openpyxl

    (rows := folder / "rows.gz").write_bytes(gzip.compress(b"1\n" * 96 * 10**6))
    np.savetxt(wide := folder / "wide.csv", RNG.normal(size=(3, 100_000)), "%.3f", ",")
    sheet = (book := openpyxl.Workbook()).worksheets[0]
    for row in range(1, 25_000):
        sheet.cell(row, 1, round(RNG.normal(), 3))
        sheet.cell(row, 16_384).number_format = "0.0"
    book.save(sparse := folder / "sparse.xlsx")
    return {"96 million rows": rows, "100,000 columns": wide, "a workbook of empty cells": sparse}


def read_a_file(path: Path, column: str | None = None) -> tuple[float, float]:
    """The seconds until an answer or a refusal, and the gigabytes that it adds to a new process."""
    warnings.simplefilter("ignore")

    def read() -> None:
        with suppress(ValueError) if column is None else nullcontext():
            lmfdb.read_series(path, column=column)

    before = _peak()
    return seconds(read, rounds=1)[0], _peak() - before


def reading() -> Iterator[Row]:
    with (
        TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh,
    ):
        paths = [Path(folder, f"{megabytes}.csv") for megabytes in (10, 100)]
        for path in paths:
            write_a_file(path, int(path.stem))
        ours = partial(lmfdb.read_series, paths[0], column="flow")
        yield "time at 10 MB / pandas.read_csv", ratio(ours, lambda: pd.read_csv(paths[0])), "<= 3"
        small, large = fresh.map(read_a_file, paths, ["flow"] * 2)
        for k, name in enumerate(("seconds", "gigabytes")):
            yield f"{name} at 10 MB", small[k], ""
            yield f"{name} at 100 MB / at 10 MB", large[k] / small[k], "<= 12"
        for name, path in write_oversized(Path(folder)).items():
            taken, gigabytes = fresh.submit(read_a_file, path).result()
            yield f"seconds for {name}", taken, "<= 10"
            yield f"gigabytes for {name}", gigabytes, "<= 2"


def as_tables(part: Callable[[], Iterator[Row]]) -> Iterator[tuple[str, pd.DataFrame]]:
    table = pd.DataFrame(part(), columns=["benchmark", "value", "target"])
    if not table.empty:
        print(table.round(3).to_string(index=False), flush=True)
        machine = f"{platform.machine()}, NumPy {np.__version__}"
        yield f"bench_{part.__name__}", table.assign(machine=machine)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parts = (rivals, floors, latency, workers, growth, memory, fit, beside_r, reading)
    tables: dict[str, Part] = {part.__name__: partial(as_tables, part) for part in parts}
    run_parts("bench", tables | {"hector": hector_tables}, sys.argv[1:], digits=3)

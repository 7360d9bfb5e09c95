"""Long runs that resume after a kill, and never mix the results of two versions of the code."""

import hashlib
import shutil
import zlib
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd
from joblib import Memory, Parallel, delayed

from scripts.project import RESULTS, ROOT

Part = Callable[[], Iterable[tuple[str, pd.DataFrame]]]


@cache
def checkpoints() -> Path:
    """The folder for unfinished work. Any change to the code gives a new one."""
    paths = sorted(path for top in ("lmfdb", "scripts") for path in (ROOT / top).rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
    (folder := ROOT / ".checkpoints" / digest[:12]).mkdir(parents=True, exist_ok=True)
    return folder


def seeded(*key: object) -> np.random.Generator:
    """A generator that depends on the key alone, so that a cell is the same in any run."""
    return np.random.default_rng([2026, zlib.crc32(repr(key).encode())])


def in_parallel(work: Callable[..., Any], jobs: Iterable[tuple[Any, ...]]) -> list[Any]:
    """Each job's result, on every core. Finished jobs are kept on disk."""
    kept = Memory(checkpoints(), verbose=0).cache(work)
    return list(Parallel(-1, batch_size=1)(delayed(kept)(*job) for job in jobs))


def run_parts(command: str, parts: Mapping[str, Part], chosen: list[str], digits: int) -> None:
    """Save the tables of the `chosen` parts, or of all, unless a killed run finished them."""
    if unknown := [name for name in chosen if name not in parts]:
        raise SystemExit(f"There is no part {unknown[0]!r}. Choose from {', '.join(parts)}.")
    (finished := checkpoints() / command).mkdir(exist_ok=True)
    for name in chosen or parts:
        if (finished / name).exists():
            continue
        start = perf_counter()
        for stem, table in parts[name]():
            draft = finished / f"{stem}.csv"
            table.to_csv(draft, index=False, float_format=f"%.{digits}g")
            draft.replace(RESULTS / draft.name)  # so that a kill cannot leave half a table
            print(f"Saved {draft.name} after {(perf_counter() - start) / 60:.1f} min", flush=True)
        (finished / name).touch()
    shutil.rmtree(finished)

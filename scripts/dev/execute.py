"""Run notebooks (all by default) and save them with fresh outputs, cleaned for a commit."""

import json
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient

from scripts.project import ONE_THREAD, is_solution, notebooks, run, tool

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


@contextmanager
def _kernel() -> Iterator[AsyncKernelManager]:
    # Local sockets, where the system has them, are closed to other users.
    with TemporaryDirectory() as folder:
        sockets = {} if os.name == "nt" else {"transport": "ipc", "ip": f"{folder}/kernel"}
        kernel = AsyncKernelManager(**sockets)
        try:
            yield kernel
        finally:
            if kernel.has_kernel:
                run_sync(kernel.shutdown_kernel)()


def _executed(path: Path, kernel: AsyncKernelManager, static_widgets: bool) -> Any:
    """The notebook with fresh outputs, from a kernel that is emptied first."""
    notebook = nbformat.read(path, 4)  # type: ignore[no-untyped-call]
    reset = f"import os\nos.chdir({str(path.parent)!r})\n%reset -f"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(reset))  # type: ignore[no-untyped-call]
    runner = NotebookClient(notebook, km=kernel, record_timing=False)
    widgets = {"LMFDB_STATIC_WIDGETS": "1" if static_widgets else ""}
    try:
        runner.execute(env=os.environ | ONE_THREAD | widgets)
    except Exception as error:
        error.add_note(f"In {path}")
        raise
    finally:
        if runner.kc:
            runner.kc.stop_channels()
    del notebook.cells[0]
    return notebook


def run_for_site(path: Path) -> Any:
    """A notebook as it runs with sliders that need no kernel. Its file is left as it is."""
    with _kernel() as kernel:
        return _executed(path.resolve(), kernel, static_widgets=True)


def execute(paths: list[Path], *, static_widgets: bool = False) -> None:
    """Run notebooks in place, with one kernel for each core: starting one costs more than a run."""
    waiting: SimpleQueue[Path] = SimpleQueue()
    for path in paths:
        waiting.put(path)

    def drain(_: int) -> None:
        with _kernel() as kernel, suppress(Empty):
            while True:
                path = waiting.get_nowait()
                notebook = _executed(path, kernel, static_widgets)
                nbformat.write(notebook, path)  # type: ignore[no-untyped-call]

    with ThreadPoolExecutor() as pool:
        list(pool.map(drain, range(min(os.cpu_count() or 1, len(paths)))))


def clean(path: Path) -> None:
    """Drop widget state, which is large, so that each widget shows its picture instead."""
    notebook = json.loads(path.read_text(encoding="utf-8"))
    notebook["metadata"].pop("widgets", None)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code" and is_solution(cell):
            cell["metadata"]["jupyter"] = {"source_hidden": True}  # folded in JupyterLab too
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    path.write_text(json.dumps(notebook), encoding="utf-8")
    run(tool("nbdev_clean"), "--fname", path)


if __name__ == "__main__":
    chosen = [Path(name).resolve() for name in sys.argv[1:]] or notebooks()
    execute(chosen)
    for notebook in chosen:
        clean(notebook)

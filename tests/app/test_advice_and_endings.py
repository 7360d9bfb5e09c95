"""What the reader advises can be typed into the command and the widget. Endings are quiet."""

import html
import os
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest

from lmfdb.app import cli
from lmfdb.app.upload import _Explorer

VALUES = np.random.default_rng(0).normal(20, 5, 120).round(2)
YEARS = np.sort([*(2003 + (np.arange(118) + 0.5) / 12), 2004.01, 2005.26]).round(2)
PLAIN = "".join(f"{1900 + k},{value}\n" for k, value in enumerate(VALUES))
NEEDING = {
    "step": "".join(f"{y},{v}\n" for y, v in zip(YEARS, VALUES, strict=True)).encode(),
    "encoding": f"年,気温\n{PLAIN}".encode("cp932"),
    "missing": f"year,v\n1899,< 0.8\n{PLAIN}".encode(),
}


@pytest.mark.parametrize("name", NEEDING)
def test_the_widget_has_a_box_for_what_it_advises(name):
    explorer = _Explorer()
    explorer.begin("a")
    explorer.finish(NEEDING[name])
    advised = re.search(rf"{name.title()} = ('.*?')", html.unescape(explorer.report.value))
    getattr(explorer, name).value = advised[1]
    assert " observations" in explorer.report.value
    assert f"{name.title()} = " not in explorer.report.value


@pytest.mark.parametrize("name", NEEDING)
def test_the_command_has_a_flag_for_what_it_advises(name, tmp_path, capsys):
    path = tmp_path / "data"
    path.write_bytes(NEEDING[name])

    def output(*flags):
        try:
            cli.main([str(path), *flags])
        except SystemExit:
            return capsys.readouterr().err
        return " ".join(capsys.readouterr().out.split())

    advised = re.search(rf"--{name} ('.*?'|\w+)", output())
    cured = output(*shlex.split(advised[0]))
    assert " observations" in cured
    assert f"--{name}" not in cured


def test_ctrl_c_is_silent(monkeypatch, capsys):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli, "read_candidates", interrupted)
    with pytest.raises(SystemExit, match="130"):
        cli.main(["data.csv"])
    assert capsys.readouterr() == ("", "")


def test_a_closed_pipe_is_silent(tmp_path):
    path = tmp_path / "data"
    path.write_text(PLAIN)
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "lmfdb", str(path), "--list"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")

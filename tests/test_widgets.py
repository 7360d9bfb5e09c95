import numpy as np
import pytest

from lmfdb import datasets, widgets

CHANGES = datasets.us_macro().diff()[1:]
OWN_DATA = {
    widgets.memory_explorer: {"x": datasets.nile_flow()},
    widgets.local_bootstrap_explorer: {"x": datasets.nile_flow()},
    widgets.transfer_explorer: {"x": datasets.nile_flow()[:64]},
    widgets.weak_dependence_explorer: {"x": datasets.nile_flow()[:64]},
    widgets.causality_explorer: {
        "cause": CHANGES[["unemp", "infl"]],
        "effect": CHANGES["tbilrate"],
    },
    widgets.whittle_explorer: {"x": datasets.nile_flow()},
}


@pytest.mark.parametrize("explorer", OWN_DATA, ids=lambda explorer: explorer.__name__)
@pytest.mark.slow
def test_moving_the_slider_redraws_a_users_own_series(explorer, monkeypatch):
    # ipywidgets would swallow an error in the callback, which leaves the picture unchanged.
    monkeypatch.delenv("LMFDB_STATIC_WIDGETS", raising=False)
    data = {name: np.array(series, dtype=float) for name, series in OWN_DATA[explorer].items()}
    slider, image = explorer(**data).children
    for array in data.values():
        array[:] = np.nan  # an explorer that still read the user's array could not draw
    pictures = {bytes(image.value)}
    positions = {slider.index, 0, len(slider.options) - 1}
    for slider.index in positions:
        pictures.add(bytes(image.value))
    assert len(pictures) == len(positions)


def test_a_flipbook_ignores_later_changes_to_what_it_read(monkeypatch):
    monkeypatch.delenv("LMFDB_STATIC_WIDGETS", raising=False)
    heights = np.arange(3.0)

    def draw(figure, power):
        figure.subplots().plot(heights**power)

    expected = widgets.flipbook(draw, [2], label="power").children[1].value
    slider, image = widgets.flipbook(draw, [1, 2], label="power").children
    heights[0] = 9
    slider.index = 1
    assert bytes(image.value) == bytes(expected)


def test_bad_series_are_refused_at_once():
    with pytest.raises(ValueError, match="constant"):
        widgets.memory_explorer([1] * 100)
    with pytest.raises(ValueError, match="both"):
        widgets.causality_explorer(cause=CHANGES["infl"])

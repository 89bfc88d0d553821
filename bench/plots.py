"""The benchmarks' pictures, as SVG files beside their JSON."""

import json
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from common import RESULTS, Row
from matplotlib.figure import Figure

COLOURS = {"clsz": "#E69F00", "paper": "#0072B2", "refined": "#009E73"}  # Okabe and Ito's
PALETTE = [*COLOURS.values(), "#D55E00", "#CC79A7", "#56B4E9", "#000000"]

matplotlib.rcParams.update(
    {
        "svg.fonttype": "none",
        "svg.hashsalt": "0",
        "axes.spines.top": False,
        "axes.spines.right": False,
    }
)


def save(figure: Any, name: str) -> None:
    figure.savefig(RESULTS / f"{name}.svg", metadata={"Date": None, "Creator": None})
    print(f"drew {RESULTS / name}.svg")


def plot_speed() -> None:
    """Every ratio that has been measured in this build folder."""
    files = sorted(RESULTS.glob("speed-*.json"))
    rows = [row for file in files for row in json.loads(file.read_text())["rows"] if "ratio" in row]
    figure = Figure(figsize=(7, 1 + 0.3 * len(rows)), layout="constrained")
    axes = figure.subplots()
    ratios = [row["ratio"] for row in rows]
    bars = axes.barh(
        [row["case"] for row in rows],
        [ratio - 1 for ratio in ratios],
        left=1,
        color=COLOURS["paper"],
    )
    axes.bar_label(bars, [f"{ratio:.3g}" for ratio in ratios], padding=3)
    axes.set(
        xscale="log",
        xlabel="ratio of speeds, or of times where so named",
        xlim=(0.1, 3 * max(ratios, default=1)),
    )
    axes.invert_yaxis()
    save(figure, "speed")


def plot_calibration(draws: dict[str, list[Row]]) -> None:
    """A point for each tenth of each draw's vertices."""
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.fill_between([0, 1], [-0.06, 0.94], [0.06, 1.06], color="#e8ebee", label="within 0.06")
    for (name, runs), colour, marker in zip(draws.items(), cycle(PALETTE), cycle("os^vDPX")):
        said, right = (np.concatenate([run[key] for run in runs]) for key in ("said", "right"))
        axes.plot(said, right, marker, color=colour, markersize=4, label=name)
    axes.set(xlim=(0.2, 1.02), ylim=(0.2, 1.02), aspect="equal")
    axes.set(xlabel="mean confidence", ylabel="share that is right")
    axes.legend(frameon=False, loc="center left", bbox_to_anchor=(1.02, 0.5))
    save(figure, "calibration")


def plot_trajectory(rows: Sequence[Row]) -> None:
    table = pd.DataFrame(rows)
    measures = table.columns[2:]
    figure = Figure(figsize=(10, 3), layout="constrained")
    for axes, measure in zip(figure.subplots(1, len(measures)), measures, strict=True):
        for method, run in table.groupby("method"):
            style = {"color": COLOURS[method], "label": method}
            if method == "clsz":
                axes.axhline(run[measure].iloc[0], linestyle="--", **style)
            else:
                axes.plot(run["iteration"], run[measure], **style)
        axes.set(xlabel="iteration", title=measure)
    axes.legend(frameon=False)
    save(figure, "paper-trajectory")


def plot_grids(rows: Sequence[Row], columns: Sequence[str]) -> None:
    table = pd.DataFrame(rows)
    figure = Figure(figsize=(3 * len(columns), 3.2), layout="constrained")
    for axes, column in zip(figure.subplots(1, len(columns), sharey=True), columns, strict=True):
        grid = table.pivot(index="η", columns="γ", values=column)
        axes.pcolormesh(
            range(grid.shape[1]), range(grid.shape[0]), grid, vmin=0, vmax=0.85, cmap="Blues"
        )
        for (row, place), error in np.ndenumerate(grid):
            axes.text(
                place,
                row,
                f"{error:.2f}",
                ha="center",
                va="center",
                color="white" if error > 0.45 else "black",
            )
        axes.set(title=column, xlabel="γ")
        axes.set_xticks(range(len(grid.columns)), grid.columns)
        axes.set_yticks(range(len(grid.index)), grid.index)
    figure.axes[0].set_ylabel("η")
    save(figure, "paper-grid")

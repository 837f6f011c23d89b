"""Instances proven against time, one panel for each suite that has peers."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .records import Record, Run
from .solvers import PEERS
from .suites import SUITES

PLOTTED_SUITES = ("fair", "diverse", "knapsack")
FASTEST = "fastest peer on each"
STYLES: dict[str, dict[str, object]] = {
    "fairknap": {"color": "#0072b2", "linewidth": 2.5},
    FASTEST: {"color": "#333333", "linestyle": "--", "zorder": 3},
    "HiGHS": {"color": "#d55e00"},
    "SCIP": {"color": "#009e73"},
    "CP-SAT": {"color": "#cc79a7"},
    "OR-Tools branch and bound": {"color": "#e69f00"},
    "OR-Tools table": {"color": "#56b4e9"},
    "pabutools": {"color": "#999999"},
}


def draw(records: list[Record], path: Path) -> None:
    suites = {
        suite: rows
        for suite in PLOTTED_SUITES
        if (rows := [record for record in records if record.suite == suite and record.peers])
    }
    if not suites:
        return
    figure = Figure(figsize=(4.2 * len(suites), 3.9), layout="constrained")
    for place, (suite, rows) in enumerate(suites.items(), start=1):
        _draw_panel(figure.add_subplot(1, len(suites), place), SUITES[suite], rows)
    figure.savefig(path, dpi=110)


def _curves(records: list[Record]) -> dict[str, list[Run]]:
    """Leaves out any curve with a run that was stopped early, since it would look too slow."""
    curves = {"fairknap": [record.product for record in records]}
    for name, peer in PEERS.items():
        if all(name in record.peers for record in records):
            curves[peer.title] = [record.peers[name] for record in records]
    curves[FASTEST] = [record.fastest_peer()[1] for record in records]
    return {
        title: runs
        for title, runs in curves.items()
        if all(run.status != "stopped" for run in runs)
    }


def _draw_panel(axes: Axes, title: str, records: list[Record]) -> None:
    limit = min(record.limit for record in records)
    curves = _curves(records)
    start = min(run.seconds for runs in curves.values() for run in runs) / 2
    for label, runs in curves.items():
        times = sorted(
            run.seconds for run in runs if run.status == "proven" and run.seconds < limit
        )
        counts = [*range(len(times) + 1), len(times)]
        (line,) = axes.step([start, *times, limit], counts, where="post", label=label)
        line.set(**STYLES[label])
    axes.set(xscale="log", xlim=(start, limit), ylim=(0, len(records) * 1.04))
    axes.set(xlabel="seconds", ylabel=f"instances proven, of {len(records)}")
    axes.set_title(title.replace("`", ""), fontsize=11)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g}"))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=3, frameon=False, fontsize=8)

"""Plots and heat maps in a still."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Rectangle

from so3ref.scenes._palette import LIGHT
from so3ref.scenes._plots import Bars, Dots, Heatmap, Line, Mark, Plot

MARKERS = {"dot": "o", "ring": "o", "square": "s", "cross": "x"}
_SIGNED = LinearSegmentedColormap.from_list("signed", [LIGHT["z"], LIGHT["paper"], LIGHT["yours"]])


def draw_plot(axes: Axes, plot: Plot) -> None:
    """Both axes run from 0 to 1 here: `Axis.fraction` has done the scaling."""
    for axis, drawn in ((plot.x, axes.xaxis), (plot.y, axes.yaxis)):
        ticks = axis.marks()
        drawn.set_ticks(axis.fraction(list(ticks)), list(ticks.values()))
        drawn.set_label_text(axis.label, size=13, color=LIGHT["ink"], parse_math=False)
    axes.set(xlim=(0, 1), ylim=(0, 1), axisbelow=True, box_aspect=plot.aspect)
    axes.grid(color=LIGHT["faint"], linewidth=0.6)
    axes.tick_params(labelsize=12, length=0, colors=LIGHT["muted"])
    axes.spines[:].set_color(LIGHT["faint"])
    for mark in plot.marks:
        _draw_mark(axes, plot, mark)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=11, edgecolor="none", loc="best")


def _draw_mark(axes: Axes, plot: Plot, mark: Mark) -> None:
    style: dict[str, Any] = {"color": LIGHT[mark.colour]}
    if isinstance(mark, Bars):
        edges, heights = plot.x.fraction(mark.edges), plot.y.fraction(mark.heights)
        base = plot.y.fraction(0)
        style |= {"align": "edge", "alpha": 0.7, "edgecolor": LIGHT["paper"], "label": mark.label}
        axes.bar(edges[:-1], heights - base, np.diff(edges), base, **style)
        return
    x, y = plot.x.fraction(mark.x), plot.y.fraction(mark.y)
    if isinstance(mark, Line):
        dashes = "--" if mark.dashed else "-"
        axes.plot(x, y, dashes, linewidth=mark.width, label=mark.label, **style)
        if mark.arrow and len(x) > 1:
            head = {"arrowstyle": "-|>", "shrinkB": 0, "mutation_scale": 18, "linewidth": 0}
            axes.annotate("", (x[-1], y[-1]), (x[-2], y[-2]), arrowprops=head | style)
    elif isinstance(mark, Dots):
        fill = "none" if mark.marker == "ring" else None
        axes.plot(x, y, MARKERS[mark.marker], ms=mark.size, mfc=fill, label=mark.label, **style)
    elif np.isfinite([x, y]).all():
        axes.text(x[0], y[0], mark.text, size=13, ha="center", va="center", clip_on=True, **style)


def draw_heatmap(axes: Axes, heatmap: Heatmap, side: float) -> None:
    """`side` is the room, in pixels, for the matrix's longer side."""
    strengths = heatmap.strengths()
    rows, columns = strengths.shape
    axes.pcolormesh(0.7 * strengths, cmap=_SIGNED, vmin=-1, vmax=1, ec=LIGHT["faint"], lw=0.5)
    axes.set(xlim=(0, columns), ylim=(rows, 0), aspect="equal")
    axes.set_axis_off()
    texts = heatmap.texts()
    longest = max(len(text) for row in texts for text in row)
    size = min(16, side / max(rows, columns) / (0.62 * longest + 0.6))
    for (i, j), text in np.ndenumerate(np.array(texts)):
        axes.text(j + 0.5, i + 0.5, text, size=size, color=LIGHT["ink"], ha="center", va="center")
    tall, wide = heatmap.blocks or (rows, columns)
    outline: dict[str, Any] = {"fill": False, "clip_on": False}
    for i in range(0, rows, tall):
        for j in range(0, columns, wide):
            axes.add_patch(Rectangle((j, i), wide, tall, ec=LIGHT["ink"], lw=1.2, **outline))
    if heatmap.highlight:
        i, j, tall, wide = heatmap.highlight
        axes.add_patch(Rectangle((j, i), wide, tall, ec=LIGHT["accent"], lw=4, **outline))

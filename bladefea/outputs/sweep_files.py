"""A sweep as a table, in CSV and JSON, and as a plot of its margins."""

import csv
import json
import os
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bladefea.design.journal import JOURNAL, is_journal
from bladefea.outputs.figures import save_figure
from bladefea.outputs.lock import check_names
from bladefea.outputs.notices import notify
from bladefea.outputs.ownership import keeping
from bladefea.outputs.staging import staged
from bladefea.outputs.terminal import one_line

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from bladefea.design.sweep import Row, Sweep

TABLE, RECORD, PLOT = "sweep.csv", "sweep.json", "sweep.png"
MOST_LABELLED = 60  # designs; more are known by their numbers
_STYLES = {"static": ("o", "#2166ac"), "fatigue": ("s", "#e08214"), "root": ("^", "#1b7837")}
_NUMBERS = ("mesh_error", "mass", "F_b", "F_f", "F_ex")


def prepare_sweep_folder(folder: Path, inputs: Collection[str]) -> None:
    """Check the folder. An existing journal is continued only if it holds nothing but outcomes."""
    check_names(folder, (TABLE, RECORD, PLOT, JOURNAL), inputs)
    journal = folder / JOURNAL
    if os.path.lexists(journal) and not is_journal(journal):
        notices: list[str] = []
        journal.replace(keeping([journal], notices)[journal])
        notify(notices)


def write_sweep(sweep: "Sweep", folder: Path, inputs: Collection[str]) -> None:
    with staged(folder, RECORD, inputs=inputs) as work:
        with (work / RECORD).open("w", encoding="ascii") as file:
            json.dump(sweep.to_dict(), file, indent=1, allow_nan=False)
        _write_table(sweep, work / TABLE)
        save_figure(lambda: _plot(sweep), work, PLOT)


def _write_table(sweep: "Sweep", path: Path) -> None:
    checks = dict.fromkeys([*_STYLES, *(name for row in sweep.rows if row.outcome for name in row.outcome.margins)])
    header = ["design", "case", *sweep.rows[0].values, "status", "ice_class", "governing", "margin"]
    header += [*(f"{name}_margin" for name in checks), "waived", *_NUMBERS, "reasons", "warnings", "error"]
    rows = [{"design": number, **_cells(row)} for number, row in enumerate(sweep.rows, start=1)]
    # Excel garbles a name such as jää without the byte-order mark. Other readers trip on it, so it is there only then.
    named = [*header, *(text for row in sweep.rows for text in (row.case, *row.values.values()))]
    plain = all(str(text).isascii() for text in named)
    with path.open("w", encoding="utf-8" if plain else "utf-8-sig", errors="backslashreplace", newline="") as file:
        lines: list[list[Any]] = [header, *([row.get(name) for name in header] for row in rows)]
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(map(inert, line) for line in lines)


def _cells(row: "Row") -> dict[str, Any]:
    cells = {"case": row.case, **row.values, "status": row.status, "error": row.error}
    if outcome := row.outcome:
        cells |= {name: getattr(outcome, name) for name in ("ice_class", "governing", "margin", *_NUMBERS)}
        cells |= {name: " ".join(getattr(outcome, name)) for name in ("waived", "reasons", "warnings")}
        cells |= {f"{name}_margin": margin for name, margin in outcome.margins.items()}
    return cells


def inert(cell: Any) -> Any:
    """Make a cell safe: text goes on one line, after an apostrophe if a spreadsheet would read it as a formula."""
    if not isinstance(cell, str):
        return cell
    text = one_line(cell)
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def labels(sweep: "Sweep") -> list[str]:
    """For each design, a label that tells it apart from the others."""
    sources = {row.case for row in sweep.rows}
    folders = {source[: source.rfind(os.sep) + 1] for source in sources}
    shared = len(folders.pop()) if len(folders) == 1 else 0
    named = len(sources) > 1 or not sweep.rows[0].values
    return [
        one_line(", ".join([row.case[shared:]] * named + [str(value) for value in row.values.values()]))
        for row in sweep.rows
    ]


def _plot(sweep: "Sweep") -> "Figure":
    from matplotlib.figure import Figure

    count = len(sweep.rows)
    figure = Figure(figsize=(10, 2.2 + 0.25 * min(count, MOST_LABELLED)), layout="constrained")
    axes = figure.subplots()
    _margins(axes, sweep)
    for number, row in enumerate(sweep.rows, start=1):
        if row.status != "pass":
            colour = "#b2182b" if row.status == "fail" else "0.3"
            axes.axhspan(number - 0.5, number + 0.5, color=colour, alpha=0.12, linewidth=0)
            if count <= MOST_LABELLED:
                axes.text(1.01, number, row.status, color=colour, va="center", transform=axes.get_yaxis_transform())
    if count <= MOST_LABELLED:
        texts = [
            f"{'…' * (len(text) > 50)}{text[-50:]}  ({number})" for number, text in enumerate(labels(sweep), start=1)
        ]
        axes.set_yticks(range(1, count + 1), texts, parse_math=False)
    axes.set(ylim=(count + 0.5, 0.5), ylabel="design")
    axes.set_title(f"Margins by {', '.join(sweep.rows[0].values) or 'case'}", wrap=True)
    if axes.get_legend_handles_labels()[0]:
        for text in figure.legend(loc="outside lower center", ncols=6).get_texts():
            text.set_parse_math(False)  # a check may bear the name that the user gave to a part
    return figure


def _margins(axes: "Axes", sweep: "Sweep") -> None:
    """Plot the margins, on a logarithmic scale of the safety factor so that the small ones stay legible."""
    from matplotlib.ticker import MaxNLocator

    series: dict[tuple[str, bool], list[tuple[float, int]]] = {}
    for number, row in enumerate(sweep.rows, start=1):
        if outcome := row.outcome:
            for name, margin in outcome.margins.items():
                if name in _STYLES or name == outcome.governing:
                    series.setdefault((name, name in outcome.waived), []).append((1 + margin, number))
    for (name, waived), points in series.items():
        marker, colour = _STYLES.get(name, ("D", None))
        style: dict[str, Any] = {"color": colour, "fillstyle": "none" if waived else "full"}
        axes.plot(*np.transpose(points), marker, label=name + " (waived)" * waived, **style)
    axes.axvline(1, color="#b2182b", linewidth=1)
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    wide = [0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 11, 21, 51, 101]
    narrow = 1 + np.asarray(MaxNLocator(7).tick_values(low - 1, high - 1))
    ticks = [tick for tick in (wide if high > 4 * low else narrow) if low <= tick <= high]
    axes.set_xticks(ticks, [f"{100 * (tick - 1):+.4g} %" for tick in ticks])
    axes.minorticks_off()
    axes.set_xlabel("margin = safety factor / required safety factor − 1 (red rows fail, grey rows have no verdict)")
    axes.grid(alpha=0.3)

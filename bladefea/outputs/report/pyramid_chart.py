"""The pyramid of strength as a chart."""

from matplotlib.figure import Figure

from bladefea.outputs.equipment import weakest
from bladefea.outputs.report.drawing import BLUE, BRONZE, GUIDE, INK, WIDTH, inset
from bladefea.results.equipment import Link

RED = "#b3261e"
LONGEST = 5  # a bar is cut here, so that those near 1 can be told apart


def pyramid(links: tuple[Link, ...]) -> Figure:
    height = 0.7 + 0.27 * len(links)
    figure = Figure(figsize=(WIDTH, height))
    axes = inset(figure, (2.2, 0.55, 6.3, height - 0.65))
    for row, link in enumerate(links):
        colour = BRONZE if row == 0 else RED if link.ratio < 1 else BLUE if link.load == links[0].load else GUIDE
        length = min(link.ratio, LONGEST)
        axes.barh(row, length, 0.7, color="white" if link.advice else colour, edgecolor=colour, linewidth=1.5)
        remark = ", the weakest part" if link is weakest(links) else ""
        remark += "" if link.load == links[0].load else f" × {link.load}"
        axes.annotate(
            f"{link.ratio:.2f}{remark}", (max(length, 1), row), (5, 0), textcoords="offset points", va="center"
        )
    axes.axvline(1, color=INK, linewidth=1)
    axes.set_yticks(range(len(links)), [link.title[:28] for link in links], parse_math=False)
    end = 1.25 * min(max(link.ratio for link in links), LONGEST) + 0.2
    axes.set(
        xlabel="failure load of the part / failure load of the blade", xlim=(0, end), ylim=(len(links) - 0.5, -0.5)
    )
    axes.spines[["top", "right"]].set_visible(False)
    return figure

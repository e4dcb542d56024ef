"""What is ground off a blade: the tables [anti_singing] and [repair]."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated as A
from typing import Any

from bladefea.inputs.absent import Task
from bladefea.inputs.keys import Choice, Key, Number, read_item

SIDES = {"back": "suction,suction side", "face": "pressure,pressure side", "both": "both sides"}
MOST_POINTS = 100


@dataclass(frozen=True)
class Grinding(Key):
    @property
    def allowed(self) -> str:
        return f"1 to {MOST_POINTS} pairs of [r/R, m], as in [[0.7, 0], [0.8, 0.05], [0.9, 0]]"

    @property
    def schema(self) -> dict[str, Any]:
        pair = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        return {"type": "array", "items": pair, "minItems": 1, "maxItems": MOST_POINTS}

    def read(self, value: object) -> tuple[tuple[float, float], ...]:
        pairs = value if isinstance(value, list | tuple) and len(value) <= MOST_POINTS else ()
        if not pairs or not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
            raise ValueError("is not a list of pairs of numbers")
        points = [(read_item(Number("", "", 0.05, 1), r), read_item(Number("", "m", 0, 2), cut)) for r, cut in pairs]
        points = points if points[0] <= points[-1] else points[::-1]
        if any(inner[0] >= outer[0] for inner, outer in pairwise(points)):
            raise ValueError("has a radius that is repeated or out of order")
        return tuple(points)


@dataclass(frozen=True, kw_only=True)
class AntiSinging:
    """A chamfer along the trailing edge, from a radius to the tip."""

    start: A[float, Number("r/R from which the chamfer has its full depth", "", 0.1, 0.95)]
    length: A[float, Number("Length along the chord", "m", 0.001, 0.5)]
    land: A[float, Number("Thickness that is left at the edge", "m", 0, 0.1)]
    side: A[str | None, Choice("The side that is ground", SIDES), Task("back")] = None
    run_out: A[
        float | None,
        Number("Length along the radius over which the chamfer runs out, inward of its start", "m", 0.001, 3),
        Task("its length"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Repair:
    """The damage or grinding on one blade. The rest of the case describes the approved propeller."""

    crop: A[float | None, Number("r/R at which the tip is cut off", "", 0.05, 1), Task("The tip is not cut")] = None
    leading_edge: A[
        tuple[tuple[float, float], ...] | None, Grinding("r/R, and the length ground off along the chord"), Task("None")
    ] = None
    trailing_edge: A[
        tuple[tuple[float, float], ...] | None, Grinding("r/R, and the length ground off along the chord"), Task("None")
    ] = None
    thickness_loss: A[
        float | None,
        Number("Measured loss of thickness, both sides together, all over the blade", "m", 0, 0.2),
        Task("0"),
    ] = None

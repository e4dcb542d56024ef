"""Checks a case's chamfer and repair against its blade, and applies them to it."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bladefea.blade.chamfer import Chamfer
from bladefea.blade.edges import measured_edges
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.interpolation import STATIONS
from bladefea.blade.repair import RUN_OUT, Cuts, RepairedBlade, run_out
from bladefea.blade.shape import Blade
from bladefea.findings import Finding, assumption, warning
from bladefea.inputs.finishing import AntiSinging, Repair
from bladefea.inputs.problems import refuse
from bladefea.rules.blade_loads import OPEN_CASES

LOADED_FROM, TIP_FROM = OPEN_CASES["1"].inner, OPEN_CASES["2"].inner  # r/R
LONGEST_CHAMFER = 0.15  # of the chord
MOST_GROUND = 0.5  # of the chord, inside the tip's patch
STEEPEST = 4.0  # the change in the length ground off, over the distance along the radius
APPROVAL = (
    "The class society must approve any repair. Weld zones and the tolerances of ISO 484 are not covered, nor are"
    " cracks or a bent blade."
)


def trailing_edge(blade: Blade, r: float) -> float:
    """The thickness of the trailing edge, in m."""
    return measured_edges(float(blade.chord(r)), np.subtract(*blade.drawn_ordinates(r, STATIONS)))[1].thickness


def _clear_of_root(blade: Blade) -> float:
    return max(blade.judged, blade.fillet_reach)


def chamfered(blade: Blade, stated: AntiSinging | None) -> tuple[Blade, list[Finding]]:
    if stated is None:
        return blade, []
    side, length = stated.side or "back", stated.run_out or stated.length
    inner, radii = stated.start - length / blade.radius, np.linspace(stated.start, max(stated.start, TIP_FROM), 21)
    edge, r = min((trailing_edge(blade, r), r) for r in radii)
    problems, longest = [], LONGEST_CHAMFER * float(blade.chord(radii).max())
    if stated.land > edge * (1 + 1e-6):
        problems.append(
            f"anti_singing.land = {stated.land:g} is thicker than the trailing edge, which is {edge:.3g} m at {r:.3f}R;"
            " allowed: at most that. If the edge is drawn thicker, state geometry.trailing_edge_thickness"
        )
    if stated.length > longest:
        problems.append(
            f"anti_singing.length = {stated.length:g} is too long; allowed: {LONGEST_CHAMFER:.0%} of the chord, or"
            f" {longest:.3g} m"
        )
    if inner <= _clear_of_root(blade):
        problems.append(
            f"anti_singing.start = {stated.start:g}, with a run-out of {length:g} m, extends the chamfer inward to"
            f" {inner:.3f}R; allowed: outside the root, which ends at {_clear_of_root(blade):.3f}R"
        )
    refuse(problems)
    text = (
        f"The anti-singing chamfer is a flat on {'both sides' if side == 'both' else f'the {side}'}. It has its full"
        f" depth from {stated.start:g}R outward. Inward of that it runs out smoothly over {length:g} m, and ends at"
        f" {inner:.3f}R."
    )
    chamfer = Chamfer(inner, stated.start, stated.length, stated.land, side)
    finished = Blade(blade.sections, blade.diameter, blade.hub_diameter, blade.hand, blade.fillet, chamfer)
    return finished, [assumption("anti_singing.shape", text, "anti_singing.side", "anti_singing.run_out")]


def repaired(blade: Blade, stated: Repair | None) -> tuple[Blade, list[Finding]]:
    if stated is None:
        return blade, []
    cuts = Cuts(stated.crop or 1.0, stated.leading_edge or (), stated.trailing_edge or (), stated.thickness_loss or 0.0)
    refuse(["[repair] has no keys; allowed: crop, leading_edge, trailing_edge, thickness_loss"] * (stated == Repair()))
    refuse([*_crop_problems(blade, cuts), *_loss_problems(blade, cuts), *_grinding_problems(blade, cuts)])
    found = RepairedBlade(blade, cuts)
    r = np.linspace(blade.hub, min(TIP_FROM, cuts.crop), 401)
    share = np.add(*found.ground_off(r)) / blade.chord(r)
    refuse(
        [
            f"repair.leading_edge and repair.trailing_edge grind off {share.max():.0%} of the chord at"
            f" {r[share.argmax()]:.3f}R; allowed: up to {MOST_GROUND:.0%} inside {TIP_FROM}R, in m"
        ]
        * bool(share.max() > MOST_GROUND)
    )
    return found, [warning("repair.approval", APPROVAL, "repair"), *_readings(found)]


def _crop_problems(blade: Blade, cuts: Cuts) -> Iterator[str]:
    if cuts.crop <= LOADED_FROM:
        yield (
            f"repair.crop = {cuts.crop:g} is at or inside {LOADED_FROM}R, where the loaded part of the blade starts;"
            f" allowed: an r/R above {LOADED_FROM}"
        )


def _loss_problems(blade: Blade, cuts: Cuts) -> Iterator[str]:
    """Refuse a loss of thickness that removes a section. The last section is left out, because it may close."""
    thinnest = min(blade.sections.rows[:-1], key=greatest_thickness)
    if cuts.thickness_loss >= (left := greatest_thickness(thinnest) * blade.diameter):
        yield (
            f"repair.thickness_loss = {cuts.thickness_loss:g} leaves nothing of the section at {thinnest.radius:.4g}R;"
            f" allowed: less than its {left:.3g} m"
        )


def _grinding_problems(blade: Blade, cuts: Cuts) -> Iterator[str]:
    for key, points in (("repair.leading_edge", cuts.leading), ("repair.trailing_edge", cuts.trailing)):
        spans = [pair for pair in pairwise(run_out(points, blade.radius) if points else ()) if pair[0][1] or pair[1][1]]
        if spans and spans[0][0][0] < _clear_of_root(blade):
            yield (
                f"{key} runs out at {spans[0][0][0]:.3f}R; allowed: outside the root, which ends at"
                f" {_clear_of_root(blade):.3f}R"
            )
        for (inner, before), (outer, after) in spans:
            if abs(after - before) > STEEPEST * (outer - inner) * blade.radius and inner < cuts.crop:
                yield (
                    f"{key} has a step of {abs(after - before):.3g} m from {inner:g}R to {outer:g}R; allowed: an edge"
                    f" that is faired over at least {abs(after - before) / STEEPEST / blade.radius:.3g}R there"
                )


def _readings(blade: RepairedBlade) -> Iterator[Finding]:
    cuts = blade.cuts
    for edge, points in (("leading", cuts.leading), ("trailing", cuts.trailing)):
        if points:
            (first, _), *_, (last, _) = (*run_out(points, blade.radius), run_out(points, blade.radius)[-1])
            text = (
                f"The {edge} edge is ground square, on a smooth curve through the stated points, from {first:.3f}R to"
                f" {min(last, blade.tip):.3f}R. Where the points end with a length above 0, the cut is faired out over"
                f" {RUN_OUT:g} times that length."
            )
            yield assumption("repair.faired", text, f"repair.{edge}_edge")
    if cuts.thickness_loss:
        text = f"Each side has lost half of {cuts.thickness_loss:g} m, over the whole blade and its root."
        yield assumption("repair.thickness_loss", text, "repair.thickness_loss")

"""The fillet against the geometry of a ball that touches the blade and the hub."""

import numpy as np
import pytest
from scipy.optimize import minimize

from bladefea.blade.fillet import RootFillet
from bladefea.blade.shape import Blade
from bladefea.inputs.resolve import resolve
from scripts.featured_blades import featured_case
from tests.fe.shapes import example, plate

TABLES = 1e-3  # of the radius: what the fillet's interpolated tables may miss


def slab(x):
    return 0.02


def test_an_upright_side_gets_a_circular_arc_of_its_own_radius():
    blade = plate(slab, fillet=RootFillet(face=0.05, back=0.02))
    for radius, side in ((0.02, 0), (0.05, 1)):
        height = radius * np.array([0.1, 0.2, 0.5, 1])
        added = np.abs(blade.ordinates(0.3 + height, 0.5)[side]) - 0.02
        assert np.hypot(radius - added, radius - height) == pytest.approx(radius, rel=TABLES)
    assert blade.root < blade.judged == 0.3 and blade.fillet_end == pytest.approx(0.35)


def test_a_compound_fillet_leaves_the_blade_on_the_large_arc_and_meets_the_hub_on_the_small_one():
    """The centres lie the difference of the radii apart: 0.1 m, of which 0.06 m in height and so 0.08 m across."""
    blade = plate(slab, fillet=RootFillet(0.02, 0.02, large_face=0.12, large_back=0.12, height=0.08))
    for (across, up), radius, height in (
        ((0.12, 0.08), 0.12, [0.07, 0.04, 0.01]),
        ((0.04, 0.02), 0.02, [0.007, 0.002]),
    ):
        r = 0.3 + np.array(height)
        for added in (blade.ordinates(r, 0.5)[0] - 0.02, blade.thickness(r) / 2 - 0.02):
            assert np.hypot(across - added, up - np.array(height)) == pytest.approx(radius, rel=TABLES)
    assert blade.fillet_end == pytest.approx(0.38)


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize(("x", "depth"), [(0.0005, 1), (0.03, -1), (0.4, 1), (0.7, -1), (0.98, 1)])
def test_a_ball_that_rests_on_the_fillet_touches_the_blade_and_the_hub(hand, x, depth):
    """On a twisted blade, edges too. The normal comes from differences, which allows 1 % of the radius."""
    radius, bare = 0.12, example(hand=hand)
    blade = Blade(bare.sections, bare.diameter, bare.hub_diameter, hand, RootFillet(radius, radius))
    r, step = blade.hub + 0.4 * radius / blade.radius, 1e-4
    outward, aft = (blade.point(r + a, x + b, depth) - blade.point(r - a, x - b, depth) for a, b in np.eye(2) * step)
    normal = np.cross(aft, outward) * blade.mirror * depth
    centre = blade.point(r, x, depth) + radius * normal / np.linalg.norm(normal)

    def distance(at):
        return np.linalg.norm(bare.point(at[0], (1 - np.cos(at[1])) / 2, np.sign(at[1])) - centre)

    nearest = minimize(distance, [r + 0.03, depth * np.arccos(1 - 2 * x)], method="Nelder-Mead")
    assert (nearest.fun, np.hypot(*centre[1:]) - blade.hub * blade.radius) == pytest.approx((radius,) * 2, rel=0.01)


def test_the_hub_is_much_wider_than_a_small_fillet():
    blade = plate(slab, fillet=RootFillet(0.002, 0.002))
    assert np.subtract(*blade.ordinates(blade.root, 0.5)) > 2 * blade.root_thickness


def test_a_fillet_leaves_a_knife_edge_with_a_thickness():
    blade = resolve(featured_case(31029)[0]).blade
    r, x = np.meshgrid(np.linspace(blade.hub, blade.fillet_reach, 200), 1 - np.geomspace(1e-4, 1e-2, 20))
    assert (np.subtract(*blade.ordinates(r, x)) > 0.49 * np.subtract(*blade.drawn_ordinates(r, x))).all()

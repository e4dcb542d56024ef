"""`classes`, and the shared solve under it. The expected values are those of `assess` on each design alone."""

import json
from dataclasses import replace

import pytest

import bladefea
from bladefea.assessment.job import prepare
from bladefea.cli import main
from bladefea.design import sharing
from bladefea.design.sharing import SharedSolves
from bladefea.rules.classes import BALTIC, POLAR
from tests.assessment.samples import thin_root
from tests.design.samples import coarse, coarse_file, open_cp


@pytest.mark.slow
def test_one_solve_gives_each_class_the_margins_it_has_alone(solves, capfd):
    values = {"propeller.pitch_control": "fixed"}
    found = bladefea.classes(coarse(values))
    assert len(solves) == 1
    assert capfd.readouterr() == ("", "")
    assert list(found.outcomes) == [*POLAR, *BALTIC]
    for name in ("PC1", "IB"):
        alone = bladefea.assess(coarse(values | {"ice.class": name}))
        assert found.outcomes[name].verdict == alone.verdict
        for check in ("static", "fatigue", "root"):  # the same mesh, so only round-off differs
            assert found.outcomes[name].margins[check] == pytest.approx(alone.checks[check].margin, rel=1e-6)
    stronger = list(POLAR)[: list(POLAR).index(found.highest)]
    assert found.outcomes[found.highest].verdict == "pass"
    assert {found.outcomes[name].verdict for name in stronger} == {"fail"}


@pytest.mark.slow
def test_a_weak_part_leaves_no_class_met():
    found = bladefea.classes(coarse({"shaft.diameter": 0.1, "shaft.yield_strength": 300}))
    assert found.outcomes["PC7"].margins["static"] > 0
    assert found.outcomes["PC7"].governing == "shaft"
    assert (found.highest, found.highest_other) == (None, None)


@pytest.mark.slow
def test_an_inconclusive_class_is_not_met(monkeypatch):
    judged = sharing.outcome_of

    def doubt_pc1_to_pc5(result):
        outcome = judged(result)
        return replace(outcome, verdict="inconclusive") if outcome.ice_class in list(POLAR)[:5] else outcome

    monkeypatch.setattr(sharing, "outcome_of", doubt_pc1_to_pc5)
    assert bladefea.classes(coarse()).highest == "PC6"


@pytest.mark.slow
def test_a_baltic_case_lists_its_own_family_first():
    found = bladefea.classes(coarse({"ice.class": "IB", "ice.rules": "fsicr"}))
    assert list(found.outcomes) == [*BALTIC, *POLAR]
    assert found.highest == "IA Super"
    assert found.highest_other in POLAR
    assert "UR I3" in found.outcomes["PC5"].rules


@pytest.mark.slow
def test_the_command_exits_with_the_verdict_of_the_stated_class(tmp_path, capsys):
    assert main(["classes", str(coarse_file(tmp_path, "PC1")), "--json"]) == 1
    highest = json.loads(capsys.readouterr().out)["highest"]
    assert main(["classes", str(coarse_file(tmp_path, highest))]) == 0
    assert f"Highest polar class met: {highest}" in capsys.readouterr().out
    assert main(["classes", str(tmp_path / "absent.toml")]) == 2


@pytest.mark.slow
def test_a_job_that_the_shared_meshes_leave_undecided_is_run_alone(solves):
    one_mesh_only = {"mesh.refine": True, "mesh.max_dofs": bladefea.assess(coarse()).mesh.dofs + 1}
    jobs = [prepare(coarse(one_mesh_only | {"ice.class": name})) for name in ("PC5", "PC6")]
    solves.clear()
    shared = SharedSolves(jobs)
    assert [shared.outcome(job).verdict for job in jobs] == ["inconclusive"] * 2
    assert len(solves) == 2


@pytest.mark.slow
def test_refined_classes_share_one_analysis_and_agree_with_single_assessments(solves):
    found = bladefea.classes(open_cp())
    assert len(set(solves)) == 1  # though the Baltic classes lack load case 5
    assert len(solves) < len(found.outcomes)
    for name in ("PC1", found.highest, "PC7", "IA"):
        alone, shared = bladefea.assess(open_cp({"ice.class": name})), found.outcomes[name]
        assert shared.verdict == alone.verdict
        for check in ("static", "fatigue", "root"):
            bars = shared.mesh_error + alone.mesh.error
            assert 1 + shared.margins[check] == pytest.approx(1 + alone.checks[check].margin, rel=bars)


@pytest.mark.slow
def test_a_class_is_not_met_on_a_bare_root_that_fails_the_beam_formula_or_as_a_shallow_ic():
    found = bladefea.classes(coarse(thin_root(0.66)))
    assert (found.outcomes["PC5"].verdict, found.highest) == ("inconclusive", "PC6")
    assert (
        bladefea.classes(coarse({"geometry.thickness_factor": 0.55, "propeller.immersion": 2.1})).highest_other is None
    )

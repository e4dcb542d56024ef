"""report.html, as text and in headless Chromium. The expected values are those of the result that it reports."""

import ast
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

import bladefea
from bladefea.assessment.checks.verdict import size_check, stress_check
from bladefea.design.classes import Classes
from bladefea.design.outcome import outcome_of
from bladefea.inputs.validation import entries, tables_of
from bladefea.outputs.design_summary import classes_summary
from bladefea.outputs.report import front, tables, text, wording
from tests.assessment.samples import COARSE, case, coarse
from tests.shaft_line.samples import judged

NAME = r'</title></style></script><b id="in">$\nosuch$ {{ 7*7 }} "氷" & x_y^2'
CHROMIUM = shutil.which("chromium")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")

# Drags across the 3-D view as a hand would, chooses another field, and leaves what it saw in the page.
DRIVER = """<script>
(async () => {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 300));
  const scene = document.querySelector("#viewer .scene"), choice = document.querySelector("#viewer select");
  scene.scrollIntoView();
  await pause();
  const canvas = scene.querySelector("canvas"), box = canvas.getBoundingClientRect();
  const state = () => ({ eye: scene._fullLayout.scene._scene.getCamera().eye, label: scene.data[0].text[0] });
  const before = state();
  for (const [type, x, buttons] of [["down", 99, 1], ["move", 140, 1], ["move", 300, 1], ["up", 300, 0]]) {
    const event = { bubbles: true, buttons, clientX: box.x + x, clientY: box.y + 99 };
    canvas.dispatchEvent(new MouseEvent("mouse" + type, event));
    await pause();
    scene._fullLayout.scene._scene.glplot.camera.tick();
  }
  choice.selectedIndex = 1;
  choice.dispatchEvent(new Event("change"));
  await pause();
  const seen = {
    before,
    after: state(),
    title: document.querySelector("h1").textContent,
    broken: [...document.images].filter((image) => !image.naturalWidth).length,
    fetched: performance.getEntriesByType("resource").length,
    overflow: document.documentElement.scrollWidth > document.documentElement.clientWidth,
  };
  console.log("seen " + JSON.stringify(seen));
})();
</script>"""


class Page(HTMLParser):
    """The visible text under each id, and every element's attributes."""

    def __init__(self, path):
        super().__init__()
        self.path, self.texts, self.elements, self._id, self._hidden = path, {}, [], None, True
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        own = dict(attributes).get("id", "")
        self._id, self._hidden = self._id if own.startswith("check-") else own or self._id, tag in ("script", "style")

    def handle_data(self, data):
        if not self._hidden:
            self.texts[self._id] = self.texts.get(self._id, "") + data

    def body(self):
        return " ".join(words for name, words in self.texts.items() if name != "appendix")

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]


def page_of(result, folder):
    result.write(folder)
    return Page(folder / "report.html")


def chromium(folder, *arguments):
    flags = "headless disable-background-networking disable-component-update disable-sync no-first-run disable-quic"
    flags += " use-angle=swiftshader enable-unsafe-swiftshader enable-logging=stderr virtual-time-budget=20000"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [CHROMIUM, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={folder / 'profile'}", *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=True, timeout=300)
    return re.findall(r':CONSOLE[(:]\d+\)?\] "(.*)", source', done.stderr)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    return page_of(coarse({"name": NAME}), tmp_path_factory.mktemp("report"))


@pytest.mark.slow
def test_the_front_stands_alone(page):
    result = coarse()
    assert page.values("id")[:6] == ["title-block", "verdict", "particulars", "governing", "open", "checks"]
    assert page.texts["verdict"].split()[0] == "PASS" and "Not described: root fillet, hub" in page.texts["verdict"]
    assert all(words in page.texts["particulars"] for words in ("4000 mm", "150 rpm", "CU3", "open-cp.csv"))
    assert page.values("alt")[0] == "The stressed blade"
    assert f"{result.checks['static'].value:.1f} MPa" in page.texts["governing"]
    assert "clauses were left unchecked" in page.texts["open"]
    assert all(remark in page.texts["appendix"] for remark in result.assumptions)


def test_it_has_what_is_needed_to_redo_it_by_hand(page):
    assert f"{coarse().load_cases['1'].area:.4f}" in page.texts["load_cases"]
    assert all(
        words in page.body() for words in ("estimate of the root stress", "Beam ratio", "extrapolated to the hub")
    )
    assert "Trailing edge" in page.texts["offsets"]
    assert "With “− 1”" in page.texts["appendix"]


def test_a_size_is_in_mm_and_a_limit_has_the_sign_that_the_rule_asks_for():
    def shown(check):
        value, sign, limit, unit = tables.against(check)
        return f"{value:g} {sign} {limit:g} {unit}"

    sizes = [shown(size_check("", "", has, 0.08)) for has in (0.09, 0.08, 0.07)]
    assert sizes == ["90 ≥ 80 mm", "80 = 80 mm", "70 ≥ 80 mm"]
    assert [shown(stress_check("", "", stress, 390 / stress, 1.3, 0)) for stress in (200, 400)] == [
        "200 ≤ 300 MPa",
        "400 ≤ 300 MPa",
    ]
    assert shown(judged().checks["sleeve"]).startswith("110 ≥ ")  # the pressure that the fit has


def test_a_metals_test_never_governs():
    checks = coarse({"material.fracture_elongation": 15.1}).checks
    assert checks["elongation"].margin < front.governing(checks).margin == checks["static"].margin


def test_the_classes_show_a_failed_test_of_the_metal_beside_the_governing_strength():
    outcome = outcome_of(coarse({"material.fracture_elongation": 14}))
    assert (outcome.verdict, outcome.governing) == ("fail", "static")
    name = outcome.ice_class
    found = Classes(name="", ice_class=name, highest=None, highest_other=None, outcomes={name: outcome})
    assert "elongation fails" in classes_summary(found)


def test_every_warning_and_doubt_has_a_surveyors_wording():
    calls = (
        node
        for path in Path(bladefea.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func).split(".")[-1] in ("warn", "warning", "doubt", "Oddity")
    )
    codes = {call.args[0].value for call in calls if len(call.args) > 1 and isinstance(call.args[0], ast.Constant)}
    assert len(codes) > 30
    assert not {code for code in codes if not {code, code.split(".")[0]} & {*wording.GISTS, "check", "unmet"}}


def test_each_rule_value_has_its_clause_numbers_and_result(page):
    for line, step in enumerate(dict.fromkeys(coarse().working), 1):
        assert step.clause in page.texts[f"line-{line}"]
        assert f"= {text.trimmed(step.value)}" in page.texts[f"line-{line}"]
    # UR I3 5.3.1 for open-cp, with the reference's F_b. Powers are set as superscripts.
    assert any("23 · 1.1 · (2.5 · 4)0.7 · (0.5 / 4)0.3 · 21.4 · 4" in t and "717.29" in t for t in page.texts.values())


def test_the_page_points_only_into_itself(page):
    assert page.values("src") and all(source.startswith("data:image/png") for source in page.values("src"))
    assert {link.removeprefix("#") for link in page.values("href")} <= set(page.values("id"))


def test_a_users_text_stays_text(page):
    assert NAME in page.texts[None]
    assert "in" not in page.values("id")


@pytest.mark.slow
def test_a_failing_blade_under_a_rule_set_with_no_fatigue(tmp_path):
    page = page_of(coarse({"ice.class": "PC1", "ice.rules": "corr1"}), tmp_path)
    assert page.texts["verdict"].split()[0] == "FAIL"
    assert "not checked" in page.texts["fatigue"]
    assert "Thickness of the leading edge" in page.texts["verdict"]


@pytest.mark.slow
def test_no_check_reads_pass_on_a_mesh_that_did_not_converge(tmp_path):
    page = page_of(bladefea.assess(case({"mesh.size": 0.16, "mesh.max_dofs": coarse().mesh.dofs + 1})), tmp_path)
    assert page.texts["verdict"].split()[0] == "INCONCLUSIVE"
    assert "status pass" not in page.values("class")


def test_a_value_next_to_its_limit_is_not_rounded_onto_it():
    assert (text.beside(294.62, 294.615), text.beside(294.615, 294.62)) == ("294.620", "294.615")


@pytest.mark.slow
def test_threads_assess_and_report_with_no_display_or_opengl(tmp_path):
    script = """
import sys, pickle, bladefea
from concurrent.futures import ThreadPoolExecutor
case = pickle.load(sys.stdin.buffer)
with ThreadPoolExecutor(2) as pool:
    list(pool.map(lambda folder: bladefea.assess(case).write(folder), "ab"))
print([name for name in ("vtkmodules.vtkRenderingOpenGL2", "matplotlib.pyplot") if name in sys.modules])
"""
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    given = pickle.dumps(case(COARSE))
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, input=given, capture_output=True
    )
    assert (done.stdout.strip(), done.stderr) == (b"[]", b"")
    for folder in "ab":
        stored = bladefea.load_result(tmp_path / folder)
        assert stored.checks["static"].value == pytest.approx(coarse().checks["static"].value, rel=1e-6)
        assert Page(tmp_path / folder / "report.html").texts["verdict"].split()[0] == "INCONCLUSIVE"  # one mesh


@pytest.fixture(scope="module", params=["open-cp", pytest.param("complete", marks=pytest.mark.slow)])
def shown(request, page, tmp_path_factory):
    """The result and the page of a blade alone, and of a case with every table."""
    result = coarse({"name": NAME}, request.param)
    return result, page if request.param == "open-cp" else page_of(result, tmp_path_factory.mktemp("complete"))


def programs_words(page):
    keys = {f"{name}.{key}" for name, _, record in tables_of(bladefea.Case) for key in entries(record)}
    found = re.findall(r"--[a-z]+|\[[a-z_.]+\]|\bscan\w*|\bprints?\b|fair reading|\w+\.json", page.body())
    return found + [key for key in keys if key in page.body()]


def test_only_the_appendix_speaks_the_programs_language(shown):
    assert programs_words(shown[1]) == []


@pytest.mark.slow
def test_what_holds_back_a_pass_is_said_in_a_surveyors_words(tmp_path):
    unstated = {"hub.rod.diameter": 0.11, "hub.rod.bore": 0.02, "hub.rod.span": None, "propeller.immersion": 1}
    page = page_of(coarse(unstated, "cp-hub"), tmp_path)
    assert programs_words(page) == [] and "hub.rod.span" in page.texts["appendix"]
    assert all(words in page.texts["open"] for words in ("Push-pull rod: it cannot be decided", "not fully submerged"))


@pytest.mark.slow
@needs_chromium
def test_in_a_browser_the_blade_turns_and_nothing_is_fetched(shown, tmp_path):
    driven = tmp_path / "driven.html"
    driven.write_text(shown[1].path.read_text(encoding="utf-8") + DRIVER, encoding="utf-8")
    logged = chromium(tmp_path, "--window-size=1100,900", "--dump-dom", driven.as_uri())
    assert not [line for line in logged if "Uncaught" in line or "Content Security" in line]
    [seen] = [json.loads(line.removeprefix("seen ")) for line in logged if line.startswith("seen ")]
    assert (seen["title"], seen["broken"], seen["fetched"], seen["overflow"]) == (NAME, 0, 0, False)
    assert seen["after"]["eye"] != pytest.approx(seen["before"]["eye"], abs=0.05)
    assert seen["after"]["label"] != seen["before"]["label"]


@pytest.mark.slow
@needs_chromium
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")
def test_it_prints_on_numbered_a4_pages_of_which_the_first_two_say_all(shown, tmp_path):
    page, project = shown[1], shown[0].input.get("project", {})
    chromium(tmp_path, f"--print-to-pdf={tmp_path / 'report.pdf'}", page.path.as_uri())
    sheets = re.findall(rb"/MediaBox \[0 0 (\S+) (\S+)\]", (tmp_path / "report.pdf").read_bytes())
    assert {(round(float(width)), round(float(height))) for width, height in sheets} == {(595, 842)}  # points
    printed = subprocess.check_output(["pdftotext", "-raw", "report.pdf", "-"], cwd=tmp_path, encoding="utf-8")

    def letters(words):
        return re.sub(r"[^a-zA-Z0-9]", "", words)

    pages = [letters(one) for one in printed.split("\f")[:-1]]
    for number, one in enumerate(pages, 1):
        assert f"page{number}of{len(pages)}" in one and "titlestylescript" in one
        assert letters(f"Drawing {project.get('drawing', '')}, revision {project.get('revision', '')}") in one
    assert all(letters(words) in pages[0] for words in ("PASS", "Signature", "governing check", "Figure 1"))
    assert all(letters(words) in pages[1] for words in ("least margin", "What is open", "Contents"))
    contents = re.findall(r"^(\d+ [A-Z].*?|Appendix.*?) (\d+)$", printed.split("\f")[1].partition("Contents")[2], re.M)
    assert len(contents) > 10
    for title, number in contents:
        assert title in printed.split("\f")[int(number) - 1].splitlines()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["baltic-ferry", "cp-icebreaker", "complete"])
def test_the_full_examples_show_every_check(name, tmp_path):
    result = coarse(name=name)
    page = page_of(result, tmp_path)
    assert all(check.title in page.texts["checks"] for check in result.checks.values() if check.margin)
    assert {"Mean stress", "The ice torque through a milling sequence"} <= set(page.values("alt"))

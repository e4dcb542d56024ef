"""The case's keys and the result's findings in a surveyor's words. The appendix has the full text of each finding."""

from collections.abc import Iterable

from bladefea.assessment.hardware import entry
from bladefea.findings import Finding
from bladefea.inputs.keys import Key, Rows

# By a finding's code, or by the code's first word. {} takes the meanings of its keys.
GISTS = {
    "appendages.not_given": "Not every ice load on the appendages is given.",
    "bolts.tightening": "The tightening method of some bolts is not known, so the most cautious factor is used.",
    "case": "The case's title may have been misread.",
    "casting": "There is a remark on the solid model of the casting.",
    "class.designed_as": "The propeller lies within the ice in ballast, so it is designed for class IA.",
    "collapse": "There is a remark on the analysis of plastic collapse.",
    "condition": "The load in an open-water condition does not agree with the other data of that condition.",
    "excitation.not_given": "The rule gives no ice torque excitation for this number of blades.",
    "failure.needs_mesh": "The blade failure load by the chosen method is not proved.",
    "failure.not_accepted": "The rule set does not accept the chosen estimate of the blade failure load alone.",
    "failure.off_axis": "Skew takes the blade off its spindle axis, so the hinge load acts on an edge.",
    "fatigue.mixed_factors": "One of the reduction factors for fatigue is taken from UR I3.",
    "fatigue.not_in_line": "Where fatigue governs, the forward and backward stresses differ in direction.",
    "geometry": "The blade's table or file should be compared with the drawing.",
    "geometry.contradiction": "The blade's table gives conflicting data on the shape of the sections.",
    "geometry.mistyped": "A value in the blade's table may be mistyped.",
    "geometry.poor_fit": "The model does not fit the CAD file closely enough.",
    "geometry.rounding": "The blade's table is rounded coarsely where the stress peaks.",
    "geometry.unread_column": "The blade's table has a column that was not understood.",
    "hub.no_stop": "The angle of the crank's stop is not stated.",
    "impossible": "The input describes something that cannot exist.",
    "line.bare_springs": "Some lengths of the shaft line are not described, and so not checked.",
    "line.drop_exceeds": "With the speed dropping, the torque is greater than by the method that sized the line.",
    "line.excitation": "The rule has no excitation for this number of blades. Agree one with the society.",
    "line.key": "The strength of a key in the shaft line is not checked.",
    "line.method": "The rule does not allow the chosen method of torsional analysis here.",
    "line.renamed": "A part of the shaft line shares its name with another check.",
    "line.stall": "The shaft line stalls in heavy ice. The torques up to the stall are counted.",
    "line.starts": "The shaft line was run from chosen speeds only.",
    "line.time_step": "The torsional analysis did not converge within its tolerance.",
    "local_ice": "The stresses under local ice pressure are missing or not converged.",
    "material.elongation": "The metal's stated elongation is less than the rule requires at fracture.",
    "mesh.no_error_bar": "The stresses come from one mesh, so their error is not known.",
    "propeller.azimuthing": "The input gives conflicting data on whether the propeller is on an azimuthing unit.",
    "propeller.not_submerged": "The propeller is not fully submerged, so the rule's loads do not apply.",
    "propeller.pulls": "The propeller is taken as a pulling propeller, because its thruster pulls.",
    "pyramid.collapse": "Some parts may yield before the blade reaches its plastic collapse load.",
    "repair": "One blade is repaired. The class society must approve the repair; welds and ISO 484 are not covered.",
    "steering.not_given": "No loads on the steering gear are given for this class.",
    "unused": "A stated value is not used: {}.",
    "unusual": "A stated value is far from those of real ships, and is not confirmed: {}.",
}


def gist(finding: Finding) -> str:
    general = GISTS.get(finding.code.partition(".")[0], "There is a remark on the input.")
    return GISTS.get(finding.code, general).format(meanings(finding.keys))


def meanings(keys: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(map(_meaning, keys)))


def _meaning(key: str) -> str:
    """A key in words: a table by its name, and any other key by the first clause of its description."""
    kind = entry(key).kind
    if not isinstance(kind, Key) or isinstance(kind, Rows):
        return key.partition("[")[0].replace("_", " ").replace(".", "'s ")
    text = kind.doc.partition(";")[0]
    return text[0].lower() + text[1:] if text[1:2].islower() else text

"""What a column's heading means: a quantity, and the unit or the length that it is divided by."""

import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import product

from bladefea.inputs.keys import plain

# Words, and the symbols of the ITTC: θs and cs for skew, cLE for the chord's leading part, iG and iT for rake.
_NAMES = {
    "radius": "r,radius,rad,radii,radial position,radial station",
    "chord": "c,chord,chord length",
    "pitch": "p,pitch,pitch angle,phi,phi p,phi nt,face pitch,geometric pitch,nose tail pitch",
    "skew": "skew,skew angle,skew length,skewback,theta s,theta skew,skew displacement,skew distance,cs,mid chord skew",
    "leading edge": "le,leading edge,le distance,leading edge distance,distance to le,distance to leading edge,"
    "distance le,distance leading edge,DistLeaEdge,generator to le,generator line to le,generator to leading edge,"
    "generator line to leading edge,gl to le,c le,le to generator,le to generator line,le to gl,"
    "leading edge to generator,leading edge to generator line,distance from generator to leading edge,"
    "distance from generator line to leading edge,distance generator to le,le position,le offset",
    "rake": "rake,rake angle,xs,axial rake",
    "generator rake": "generator rake,generator line rake,rake generator,rake generator line,gl rake,rake gl,ig",
    "total rake": "total rake,rake total,it",
    "thickness": "t,t0,to,tm,tmax,thickness,max thickness,maximum thickness",
    "camber": "f,f0,fo,fm,fmax,camber,max camber,maximum camber",
    "station": "x,station,chord fraction,chord station",
    "back": "back,y back,back ordinate,back offset,suction,suction side,ss,y ss,upper,yu",
    "face": "face,y face,face ordinate,face offset,pressure,pressure side,ps,y ps,lower,yl",
    "side": "side,surface",
    "number": "no,nr,index,row,section,unnamed 0",
}
_LEADING, _TRAILING = ("le", "leading edge", "nose"), ("te", "trailing edge", "tail")
_RADIUS, _THICKNESS = ("r", "radius", "rho"), ("t", "thickness", "edge thickness")
_CREST = ("t", "tm", "t0", "tmax", "thickness", "max thickness", "maximum thickness", "greatest thickness")
_PLACE = ("x", "b", "pos", "position", "place", "location", "distance", "le", "leading edge")
# Two sets of words, in either order, as in "LE radius", "r_LE" and "thickness at the trailing edge".
_PAIRS = {
    "nose_radius": (_LEADING, _RADIUS),
    "leading_thickness": (_LEADING, _THICKNESS),
    "tail_radius": (_TRAILING, _RADIUS),
    "trailing_thickness": (_TRAILING, _THICKNESS),
    "trailing edge": (_TRAILING, ("generator", "generator line", "gl", "distance")),
}
_NAMES |= {
    name: ",".join(f"{a} {b},{b} {a},{a} to {b},{b} to {a},{b} at {a},{b} of {a}" for a, b in product(*words))
    for name, words in _PAIRS.items()
}
_NAMES["thickest"] = ",".join(
    f"{place} to {crest}" if place in _LEADING else f"{place} {link} {crest} {end},{crest} {place} {end}"
    for place, link, crest, end in product(_PLACE, ("", "of", "to"), _CREST, ("", "from le", "from leading edge"))
)
QUANTITIES = {plain(word): name for name, words in _NAMES.items() for word in words.split(",")}
METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_UNITS = {"°": "deg", "degree": "deg", "degrees": "deg", "inch": "in", "inches": "in", "pct": "%", "percent": "%"}
_UNITS |= {unit: unit for unit in (*METRES, "deg", "rad", "%")} | dict.fromkeys(("", "-", "--", "1", "ratio"), "")
_DIVISORS = {"r": "R", "d": "D", "c": "c", "chord": "c", "tmax": "tmax", "t0": "tmax", "fmax": "fmax", "f0": "fmax"}
_DIVISORS |= dict.fromkeys(("rp", "r0", "rtip", "radius"), "R") | dict.fromkeys(("dp", "dia", "diam", "diameter"), "D")
_UNITS |= {"radians": "rad", "feet": "ft"} | dict.fromkeys(("nondim", "nd", "aft"), "")
_GREEK = str.maketrans({"θ": " theta ", "φ": " phi "})
_WHOLE = "radius chord pitch skew rake thickness camber leading edge distance total generator maximum angle length"
# A word cut short to three letters or more, a plural, and the usual contractions.
_SHORT = {word[:end]: word for word in _WHOLE.split() for end in range(3, len(word))}
_SHORT |= {f"{word}s": word for word in _WHOLE.split()} | {"thk": "thickness", "thck": "thickness", "chd": "chord"}
_SHORT |= {"cmb": "camber", "cmbr": "camber", "skw": "skew", "rk": "rake", "ptch": "pitch", "thkns": "thickness"}
_IDLE = ("maximum", "local", "section", "sectional", "blade", "expanded", "distribution", "relative")


@dataclass(frozen=True)
class Column:
    heading: str
    quantity: str = ""  # empty where the heading is not understood
    unit: str = ""  # a key of METRES, "deg", "rad", or the divisor: "R", "D", "c", "tmax", "fmax"
    percent: bool = False
    guessed: bool = False  # from a heading such as CD, which may mean something else where the quantity has a column


def is_unit(cell: str) -> bool:
    """Whether a cell could stand in a row of units."""
    return all(word in _UNITS or word in _DIVISORS or word == "of" for word in words_of(cell))


def words_of(text: str) -> list[str]:
    """The words of a heading in lower case, with Greek letters spelt out and subscripts as plain letters."""
    text = unicodedata.normalize("NFKC", text).lower().translate(_GREEK)
    return re.findall(r"[^\W_]+|[%°]", re.sub(r"\b([tf])_\{?(max|0)", r"\1\2", text))


def read_heading(heading: str) -> Column:
    """Read a heading such as "c/D", "c_D", "Thk. [mm]", "θs", "skew_deg", "Rake (total), mm" or "x [% of chord]"."""
    text = re.sub(r"(?i)pitch(?:.diameter)?.ratio(?!.*/)", "P/D", re.sub(r"(?<=\w)\(r\)", "", heading))
    words = words_of(text)
    # A name may stand before the symbol, as in "Chord c/D".
    readings = [_read_words(heading, words[start:]) for start in range(min(len(words), 4))]
    named = {_quantity(words[:end]) for end in range(1, 4)}
    fits = [found for start, found in enumerate(readings) if found.quantity and (not start or found.quantity in named)]
    if fits:
        return replace(fits[0], guessed=heading.lower() == "c_d" or words[0] in ("xs", "cs"))
    # Words that are run together, as in "SkewDeg", "chordmm", "t0oD" and "PD".
    if (found := _read_words(heading, words_of(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)))).quantity:
        return found
    joined = re.fullmatch(r"(\w+?)(?:o|over)?(mm|deg|[rdc])", "".join(words[:1] if len(words) == 1 else ()))
    found = _read_words(heading, list(joined.groups())) if joined else found
    return (
        replace(found, guessed=True)
        if found.quantity in ("radius", "chord", "pitch", "skew", "rake", "thickness", "camber")
        else Column(heading)
    )


def _quantity(words: list[str]) -> str | None:
    whole = [_SHORT.get(word, word) for word in words]
    spellings = (words, whole, [word for word in whole if word not in _IDLE])
    return next(filter(None, (QUANTITIES.get("".join(spelling)) for spelling in spellings)), None)


def _read_words(heading: str, words: list[str]) -> Column:
    for split in range(min(len(words), 7), 0, -1):
        quantity = _quantity(words[:split])
        rest = [word for word in words[split:] if word not in ("of", "over", "by", "to")]
        if rest[:1] == ["in"] and len(rest) > 1:
            rest = rest[1:]
        found = [_UNITS.get(word, _DIVISORS.get(word)) for word in rest]
        units = {unit for unit in found if unit and unit != "%"}
        if quantity and None not in found and len(units) <= 1:
            return Column(heading, quantity, "".join(units), "%" in found)
    return Column(heading)

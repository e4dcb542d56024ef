"""The data that a geometry file gives besides its sections."""

from dataclasses import dataclass, field

from bladefea.blade.sections import Sections
from bladefea.inputs.geometry.typed import Typed


@dataclass(frozen=True, kw_only=True)
class TableFiles:
    """The files of a table as they were read, and what they were read with."""

    table: bytes
    form: str | bytes | None  # a built-in name, or the file of a form or of offsets
    diameter: float | None  # m
    ignored: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Source:
    """The particulars in a file's header, to be compared with the case, and the remarks of its reader."""

    format: str = "sections built in code"
    hub: float | None = None  # r/R
    blades: int | None = None
    area_ratio: float | None = None
    hand: str | None = None
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()  # the headings of spare columns that may bear on strength
    # How the file is laid out, which does not make its sections differ from another's.
    file: str = field(default="", compare=False)  # its name, with no folder
    diameter: float | None = field(default=None, compare=False)  # m
    columns: tuple[Typed, ...] = field(default=(), compare=False)  # at least those unlike the project's own
    labels: tuple[str, ...] = field(default=(), compare=False)  # where each section stands, from root to tip
    files: TableFiles | None = field(default=None, compare=False, repr=False)  # not stored with a result

    def __post_init__(self) -> None:
        """Rebuild the columns, which a stored case holds as dictionaries."""
        columns = tuple(column if isinstance(column, Typed) else Typed(**column) for column in self.columns)
        object.__setattr__(self, "columns", columns)


@dataclass(frozen=True, repr=False)
class SourcedSections(Sections):
    """Sections that were read from a file, as they were typed."""

    source: Source

"""The files of `bladefea shaft`. Their names differ from an assessment's, so the two can share a folder."""

import json
from collections.abc import Collection
from pathlib import Path
from typing import BinaryIO

from bladefea.outputs.figures import save_drawn
from bladefea.outputs.staging import staged
from bladefea.results.shaft_line import LineResult

RESULT, REPORT = "shaft.json", "shaft.html"


def write_line(result: LineResult, folder: Path, inputs: Collection[str]) -> tuple[Path, ...]:
    def report(file: BinaryIO) -> None:
        from bladefea.outputs.report.page import write_line_report

        write_line_report(result, file, work.notices)

    with staged(folder, RESULT, inputs=inputs) as work:
        (work / RESULT).write_text(json.dumps(result.to_dict(), indent=1, allow_nan=False) + "\n", encoding="ascii")
        save_drawn(report, work, REPORT)
        return tuple(folder / name for name in (RESULT, REPORT) if (work / name).exists())

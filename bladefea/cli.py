"""The command line: arguments and exit status. Each module of `bladefea.commands` is a command."""

import argparse
import io
import pkgutil
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from bladefea import AnalysisError, InputError, __version__, commands
from bladefea.outputs.notices import Notice

BAD_INPUT, NO_ANSWER, INTERRUPTED = 2, 3, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Status 1 means only that a design fails, so no error may end in Python's own exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        args = _parser().parse_args(argv)
        try:
            with _notices_printed():
                return args.run(args)
        except SystemExit as error:
            raise AnalysisError(f"a library ended the run, with status {error.code}") from error
    except InputError as error:
        return _stop(BAD_INPUT, str(error))
    except (AnalysisError, OSError) as error:
        return _stop(NO_ANSWER, str(error))
    except MemoryError:
        return _stop(NO_ANSWER, "out of memory; try a lower mesh.max_dofs or a greater mesh.size")
    except KeyboardInterrupt:
        return _stop(INTERRUPTED, "interrupted")
    except Exception:
        return _stop(NO_ANSWER, f"this is a fault in the program, not a verdict:\n{traceback.format_exc()}")


@contextmanager
def _notices_printed() -> Iterator[None]:
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if category is Notice:
            commands.warn([str(message)])
        else:
            usual(message, category, *where, **more)

    with warnings.catch_warnings(action="always", category=Notice):
        warnings.showwarning = show
        yield


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bladefea",
        description="Ice-class strength of propeller blades by finite elements.",
        epilog="Exit status: 0 pass, 1 fail, 2 bad input, 3 inconclusive or the analysis could not be completed.",
    )
    parser.add_argument("--version", action="version", version=f"bladefea {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(commands.__path__):
        import_module(f"bladefea.commands.{module.name}").add_parser(subparsers)
    return parser


def _stop(status: int, message: str) -> int:
    commands.tell(f"error: {message}")
    return status

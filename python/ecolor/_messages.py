"""The command's warnings and errors, in Python's terms."""

from __future__ import annotations

import inspect
import re
import warnings
from collections.abc import Callable

from ._options import SWITCHES, Options

_REFUSED = 2
_WARNING = "warning: "


def report(status: int | None, messages: str, vertex: Callable[[str], object], options: Options) -> None:
    """Raise the error of a run that failed, or else give its warnings. vertex undoes the numbering."""
    lines = [line.removeprefix("ecolor: ") for line in messages.splitlines()]
    error = "\n".join(line for line in lines if not line.startswith(_WARNING))
    if status is None:  # The messages tell instead. A command that died in silence is found out by its short output.
        status = _REFUSED if error else 0
    if status == 0:
        for line in lines:
            warning = _translate(line.removeprefix(_WARNING), vertex)
            if not (options.get("simple") is False and "simple=True" in warning):  # The caller has declined that advice.
                warn(warning)
        return
    if status != _REFUSED:
        how = f"signal {-status}" if status < 0 else f"status {status}"
        raise ChildProcessError(f"ecolor ended with {how}\n{error}".strip())
    if re.search(r"-S \d", error):
        raise MemoryError(_translate(error, vertex))
    if re.match(r"stdin:\d|--", error):
        raise ValueError(_translate(error, vertex))
    raise ChildProcessError(_translate(error, vertex))


def warn(message: str) -> None:
    warnings.warn(message, stacklevel=_callers_level())


def _translate(message: str, vertex: Callable[[str], object]) -> str:
    message = message.removesuffix("; see ecolor --help").replace("--symmetric", "--simple")
    message = re.sub(r"stdin:(\d+)", lambda line: f"edge {int(line[1]) - 1}", message)
    message = re.sub(r"(?<!\w)--([a-z-]+)( \d+)?", _keyword, message)
    message = re.sub(r"(?<!\w)-S\b( \d[\w.]*\w)?", lambda size: f"memory={size[1].strip()!r}" if size[1] else "memory", message)
    message = re.sub(r"(?<!\w)-T\b", "TMPDIR", message)
    # The caller's own names come last, so that none is mistaken for a flag.
    return re.sub(r'"(\d+)"', lambda name: repr(vertex(name[1])), message)


def _keyword(flag: re.Match[str]) -> str:
    keyword = flag[1].replace("-", "_")
    if flag[2]:
        return f"{keyword}={flag[2].strip()}"
    return f"{keyword}=True" if keyword in SWITCHES else keyword


def _callers_level() -> int:
    """Return the stacklevel of the first frame outside this package."""
    level, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level

"""Finding the command and running it."""

from __future__ import annotations

import fcntl
import functools
import os
import selectors
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

_PIPE_BYTES = 1 << 20


@functools.cache
def find() -> str:
    """Return the command that was installed with this package, even if its folder is not on the PATH."""
    site = Path(__file__).parent.parent
    places = [site / "bin" / "ecolor"]  # pip install --target puts it here, and records another place.
    for folder in [site, *(Path(entry) for entry in sys.path if _points_to(Path(entry), site))]:
        for installed in metadata.distributions(name="ecolor", path=[str(folder)]):
            places += [folder / file for file in installed.files or () if file.name == "ecolor"]
    for place in [*map(str, places), "ecolor"]:
        if found := shutil.which(place):
            return found
    raise FileNotFoundError("the ecolor command was not installed with this package, and is not on the PATH")


def _points_to(folder: Path, source: Path) -> bool:
    """Report whether a folder has an editable install of this source."""
    try:
        return source.samefile(os.fsdecode((folder / "ecolor.pth").read_bytes().rstrip(b"\n")))
    except OSError:
        return False


def run(arguments: list[str], text: Iterable[bytes], read: Callable[[Iterator[bytes]], Result]) -> tuple[Result, int | None, str]:
    """Return what read makes of the pieces of the command's output, its exit status if that is known, and its messages.

    read must go on to the end of the output, even that of a failure. However this call ends, the command has ended too.
    """
    pipe = subprocess.PIPE
    with subprocess.Popen([find(), *arguments], bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe) as child:
        try:
            messages = bytearray()
            output = read(_communicate(child, iter(text), messages))
            return output, _wait(child), messages.decode(errors="replace")
        finally:
            child.kill()
            child.wait()


def _communicate(child: subprocess.Popen[bytes], text: Iterator[bytes], messages: bytearray) -> Iterator[bytes]:
    """Feed the command, yield its output and collect its messages, serving whichever pipe is ready.

    This uses no threads, because Python may refuse to start one after the main thread has ended.
    """
    assert child.stdin and child.stdout and child.stderr
    os.set_blocking(child.stdin.fileno(), False)
    if enlarge := getattr(fcntl, "F_SETPIPE_SZ", None):
        with suppress(OSError):  # With larger pipes the command keeps working while Python prepares a piece.
            fcntl.fcntl(child.stdin, enlarge, _PIPE_BYTES)
            fcntl.fcntl(child.stdout, enlarge, _PIPE_BYTES)
    unsent: memoryview | None = memoryview(b"")
    with selectors.PollSelector() as pipes:
        pipes.register(child.stdin, selectors.EVENT_WRITE)
        pipes.register(child.stdout, selectors.EVENT_READ)
        pipes.register(child.stderr, selectors.EVENT_READ)
        while pipes.get_map():
            for ready, _ in pipes.select():
                if ready.fileobj is child.stdin:
                    if (unsent := _send(ready.fd, unsent, text)) is None:
                        pipes.unregister(child.stdin)
                        child.stdin.close()
                elif not (piece := os.read(ready.fd, _PIPE_BYTES)):
                    pipes.unregister(ready.fileobj)
                elif ready.fileobj is child.stdout:
                    yield piece
                else:
                    messages += piece


def _send(pipe: int, unsent: memoryview | None, text: Iterator[bytes]) -> memoryview | None:
    """Write what the pipe has room for. Return the rest of the piece, or None when there is no more to write."""
    if not unsent:
        if (piece := next(text, None)) is None:
            return None
        unsent = memoryview(piece)
    try:
        return unsent[os.write(pipe, unsent):]
    except BlockingIOError:
        return unsent
    except BrokenPipeError:  # A command that stops reading says why on its standard error.
        return None


def _wait(child: subprocess.Popen[bytes]) -> int | None:
    """Return the exit status. It is lost if the program ignores SIGCHLD or reaps all children, and Popen.wait then claims 0."""
    try:
        child.returncode = os.waitstatus_to_exitcode(os.waitpid(child.pid, 0)[1])
    except ChildProcessError:
        return None
    return child.returncode

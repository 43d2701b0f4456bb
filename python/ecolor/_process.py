"""Finding the command and running it."""

from __future__ import annotations

import functools
import shutil
import subprocess
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import IO, TypeVar

Result = TypeVar("Result")


@functools.cache
def find() -> str:
    """Return the command that was installed with this package, even if its folder is not on the PATH."""
    site = Path(__file__).parent.parent
    places = [site / "bin" / "ecolor"]  # pip install --target puts it here, and records another place.
    for installed in metadata.distributions(name="ecolor", path=[str(site)]):
        places += [site / file for file in installed.files or () if file.name == "ecolor"]
    for place in [*map(str, places), "ecolor"]:
        if found := shutil.which(place):
            return found
    raise FileNotFoundError("the ecolor command was not installed with this package, and is not on the PATH")


def run(arguments: list[str], text: Iterable[bytes], read: Callable[[IO[bytes]], Result]) -> tuple[Result, int, str]:
    """Return what read makes of the command's output, its exit status and its messages.

    read must go on to the end of the output, even that of a failure. However this call ends, the command has ended too.
    """
    pipe = subprocess.PIPE
    # Each pipe has a thread, so none can fill up while another is waited for.
    with subprocess.Popen([find(), *arguments], stdin=pipe, stdout=pipe, stderr=pipe) as child, ThreadPoolExecutor(2) as threads:
        try:
            assert child.stdin and child.stdout and child.stderr
            feeding = threads.submit(_feed, child.stdin, text)
            messages = threads.submit(child.stderr.read)
            output = read(child.stdout)
            feeding.result()
            return output, child.wait(), messages.result().decode(errors="replace")
        finally:
            child.kill()
            child.wait()


def _feed(pipe: IO[bytes], text: Iterable[bytes]) -> None:
    # A command that stops reading says why on its standard error.
    with suppress(BrokenPipeError), pipe:
        pipe.writelines(text)

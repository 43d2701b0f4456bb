"""The child process, with scripts in the place of the command."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest

import ecolor
from ecolor import _process

# Either is more than a pipe holds.
LARGE = {"tuples": [(v, v + 1) for v in range(100_000)], "array": np.arange(200_000).reshape(-1, 2)}
each_way = pytest.mark.parametrize("edges", LARGE.values(), ids=LARGE)


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Put a script in the command's place, and afterwards see that its process is gone."""
    path, pid = tmp_path / "ecolor", tmp_path / "pid"

    def install(script):
        path.write_text(f"#!/bin/sh\necho $$ >{pid}\n{script}\n")
        path.chmod(0o755)

    monkeypatch.setattr(_process, "find", lambda: str(path))
    yield install
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


@each_way
@pytest.mark.parametrize("script, says", [
    ("yes 'ecolor: warning: w' | head -n 50000 >&2; yes | head -n 100000; echo 'ecolor: disk full' >&2; exit 2", "^disk full$"),
    ("kill -9 $$", "signal 9"),
    ("printf 'source\\ttarget\\tcolor\\n100000\\t100001\\t0\\n'", "1 colors for 100000 edges"),
])
def test_a_command_that_reads_nothing(command, edges, script, says):
    command(script)
    with pytest.raises(ChildProcessError, match=says):
        ecolor.color(edges)


@each_way
def test_ctrl_c_ends_the_child(command, edges):
    command("head -c 1 >/dev/null; sleep 0.1; kill -INT $PPID; exec sleep 600")
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
    with pytest.raises(KeyboardInterrupt):
        ecolor.color(edges)
    signal.signal(signal.SIGINT, before)


def test_a_failure_to_write_is_not_taken_for_the_end(command):
    def text():
        yield b"0\t1\n" * 10**6  # It is more than a pipe holds, so the script has started by the end of it.
        raise MemoryError

    command("cat")
    with pytest.raises(MemoryError):
        _process.run([], text(), b"".join)


@pytest.fixture
def ignored_sigchld():
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    yield
    signal.signal(signal.SIGCHLD, before)


@pytest.mark.parametrize("kind", [list, np.array])
def test_results_and_errors_need_no_exit_status(ignored_sigchld, kind):
    with pytest.warns(UserWarning, match="self-loop"):
        assert list(ecolor.color(kind([(0, 1), (1, 2), (3, 3)])))[:2] == [0, 1]
    with pytest.raises(ValueError, match="^distance"):
        ecolor.color(kind([(0, 1)]), distance=0)


@pytest.mark.parametrize("kind", [list, np.array])
@pytest.mark.parametrize("output", ["", "source\\ttarget\\tcolor\\n0\\t1\\t1"])
def test_a_silent_death_needs_no_exit_status(command, ignored_sigchld, kind, output):
    command(f"printf '{output}'; kill -9 $$")
    with pytest.raises(ChildProcessError, match="0 colors for 1 edges"):
        ecolor.color(kind([(0, 1)]))


def python(code, **environment):
    root = os.path.dirname(os.path.dirname(ecolor.__file__))
    return subprocess.run([sys.executable, "-S", "-c", code], cwd=root, env={**os.environ, **environment}, capture_output=True, text=True)


def test_tuples_need_only_the_standard_library():
    assert python("import ecolor; print(ecolor.color([(0, 1)]))").stdout == "[0]\n"


@pytest.mark.parametrize("start", [
    "threading.Thread(target=lambda: (threading.main_thread().join(), work())).start()", "atexit.register(work)",
])
def test_a_call_after_the_main_thread_has_ended(start):
    run = python(f"import atexit, threading\ndef work(): import ecolor; print(ecolor.color([(0, 1)]))\n{start}")
    assert (run.stdout, run.stderr) == ("[0]\n", "")


def test_a_missing_command():
    assert "FileNotFoundError: the ecolor command" in python("import ecolor; ecolor.color([(0, 1)])", PATH="/nowhere").stderr

import stat
import subprocess
import zipfile

import pytest
from packaging.utils import parse_wheel_filename
from wheel.wheelfile import WheelFile

import wheels


@pytest.mark.parametrize("platforms", wheels.PLATFORMS.values(), ids=wheels.PLATFORMS)
def test_a_wheel_is_what_its_name_and_record_say(tmp_path, platforms):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/ecolor").write_text("the command")
    name = wheels.pack(platforms, tmp_path / "bin", b"the notices", tmp_path)
    _, version, _, tags = parse_wheel_filename(name)
    with WheelFile(tmp_path / name) as wheel:  # It holds each file that is read to the record.
        files = {path: wheel.read(path).decode() for path in wheel.namelist()}
    listed = [line.removeprefix("Tag: ") for line in files[f"ecolor-{version}.dist-info/WHEEL"].splitlines() if line.startswith("Tag")]
    assert listed == sorted(map(str, tags))
    assert "ecolor/py.typed" in files and "Requires-Dist" not in files[f"ecolor-{version}.dist-info/METADATA"]
    executable = [entry.filename for entry in zipfile.ZipFile(tmp_path / name).infolist() if entry.external_attr >> 16 & stat.S_IXUSR]
    assert executable == [f"ecolor-{version}.data/scripts/ecolor"]


def test_the_commit_comes_from_the_checkout_itself(tmp_path):
    def git(*arguments):
        return subprocess.check_output(["git", "-c", "user.name=A", "-c", "user.email=a@example.org", *arguments], cwd=tmp_path, text=True)

    git("init", "-q")
    git("commit", "-q", "--allow-empty", "-m", "Start")
    (tmp_path / "vendored").mkdir()
    assert wheels.commit(tmp_path) == git("rev-parse", "HEAD")[:12]
    assert wheels.commit(tmp_path / "vendored") == ""


def test_a_build_without_go_says_so(tmp_path, monkeypatch):
    monkeypatch.setenv("GO", str(tmp_path / "go"))
    with pytest.raises(SystemExit, match="install Go"):
        wheels.build_wheel(str(tmp_path))

"""Builds the wheels: for pip, as a backend after PEP 517 and PEP 660, and for make dist, as a script.

Usage: wheels.py OS/ARCH BINARIES NOTICES OUT
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import stat
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# The Linux commands are static, so they run with any C library. macOS 12 is the oldest that Go supports.
PLATFORMS = {
    "linux/amd64": ["manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64"],
    "linux/arm64": ["manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64"],
    "darwin/amd64": ["macosx_12_0_x86_64"],
    "darwin/arm64": ["macosx_12_0_arm64"],
}

METADATA = """\
Metadata-Version: 2.1
Name: ecolor
Version: {version}
Summary: Edge coloring for graphs of any size
Requires-Python: >=3.9
Classifier: Typing :: Typed
Description-Content-Type: text/markdown

"""


class UnsupportedOperation(Exception):
    """PEP 517 gives this name to the refusal of a source distribution."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source of ecolor is its whole repository; build a wheel")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    return _build(Path(wheel_directory), editable=False)


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    """Build a wheel that imports the package from this source. The commands are compiled once, as for any other."""
    return _build(Path(wheel_directory), editable=True)


def _build(out: Path, editable: bool) -> str:
    """Compile the commands for this machine, and pack them."""
    go = os.environ.get("GO", "go")
    if not shutil.which(go):
        sys.exit("ecolor is built with Go, which is not on the PATH; install Go, or a wheel of ecolor")
    environment = {**os.environ, "GO": go, "GOOS": "", "GOARCH": "", "CGO_ENABLED": "0"}
    with tempfile.TemporaryDirectory() as binaries:
        build = [go, "build", "-trimpath", f"-ldflags=-s -w -X ecolor/cmd/internal/cli.commit={commit(ROOT)}", "-o", binaries, "./cmd/..."]
        subprocess.run(build, cwd=ROOT, env=environment, check=True)
        notices = subprocess.check_output(["sh", "packaging/notices.sh"], cwd=ROOT, env=environment)
        return pack([re.sub(r"[-.]", "_", sysconfig.get_platform())], Path(binaries), notices, out, editable)


def commit(root: Path) -> str:
    """Return the commit of a checkout as the Makefile spells it, or nothing. Go records one itself only under some settings."""
    if not (root / ".git").exists() or not shutil.which("git"):
        return ""
    describe = ["git", "describe", "--always", "--abbrev=12", "--dirty", "--exclude=*"]
    return subprocess.run(describe, cwd=root, stdout=subprocess.PIPE, text=True).stdout.strip()


def pack(platforms: list[str], binaries: Path, notices: bytes, out: Path, editable: bool = False) -> str:
    """Write a wheel of the package and the commands in a folder, and return its name."""
    (version,) = re.findall(r'const release = "(.*)"', (ROOT / "cmd/internal/cli/version.go").read_text("utf-8"))
    info, scripts = f"ecolor-{version}.dist-info", f"ecolor-{version}.data/scripts"
    package = ROOT / "python/ecolor"
    if editable:
        files = {"ecolor.pth": os.fsencode(package.parent) + b"\n"}
    else:
        files = {f"ecolor/{path.name}": path.read_bytes() for path in [*sorted(package.glob("*.py")), package / "py.typed"]}
    files |= {f"{scripts}/{path.name}": path.read_bytes() for path in sorted(binaries.iterdir())}
    files[f"{info}/NOTICES"] = notices
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode() + (ROOT / "docs/python.md").read_bytes()
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in platforms)
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: ecolor\nRoot-Is-Purelib: false\n{tags}".encode()
    record = "".join(f"{path},sha256={_digest(content)},{len(content)}\n" for path, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"ecolor-{version}-py3-none-{'.'.join(platforms)}.whl"
    with zipfile.ZipFile(out / name, "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)  # Its date is fixed, so the same files give the same wheel.
            entry.external_attr = (stat.S_IFREG | (0o755 if path.startswith(scripts) else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")


def main(platform: str, binaries: str, notices: str, out: str) -> None:
    if platform in PLATFORMS:
        pack(PLATFORMS[platform], Path(binaries), Path(notices).read_bytes(), Path(out))
    else:
        print(f"no wheel for {platform}: its tag is not known", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])

#!/bin/bash
# Tries the tarball, the Debian package, the wheel and a fresh clone as a new user would, outside
# the checkout. It needs Debian, man, lintian, qemu-user, python3-venv, python3-wheel and a committed tree.
set -euo pipefail
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
arch=$(go env GOARCH)
commit=$(git rev-parse --short=12 HEAD)

# The main job and the manual, with only the given folder of ours on PATH.
try() (
	export PATH=$1:/usr/bin:/bin
	unset MANPATH
	cd "$(mktemp -d -p "$work")"
	gengraph -q regular -n 2000 -d 200 -o graph.zst
	bipartize -q graph.zst | batchify -q | ecolor -q -o colors.zst
	verify colors.zst --against graph.zst
	[[ $(ecolor --version) == *"commit $commit"* ]]
	if [[ ${2-} != nomanual ]]; then
		[[ $(man -w ecolor) == "${1%/bin}"/* && $(man ecolor) == *--algorithm* && $(man 5 ecolor-stream) == *'#end'* ]]
		test -s "$1/../share/bash-completion/completions/ecolor"
	fi
)

# pip installs into a new virtual environment, with the given PATH. The package must then find its command with none.
try_pip() {
	local venv
	venv=$(mktemp -d -p "$work")
	/usr/bin/python3 -m venv "$venv"
	PATH=$1 "$venv/bin/pip" install -q --no-index --no-cache-dir "${@:2}"
	try "$venv/bin" nomanual
	[[ $(PATH=/nowhere "$venv/bin/python" -I -c 'import ecolor; print(ecolor.color([(1, "1"), ("1", None)]))') == '[0, 1]' ]]
	grep -q zstd/internal/xxhash "$venv"/lib/*/site-packages/ecolor-*.dist-info/NOTICES
}

git clone -q "file://$checkout" "$work/clone"
cd "$work/clone"
[[ $(make -s demo 2>&1) == *"verify: ok"* ]]
make -s install DESTDIR="$work/staged" PREFIX=/opt/ecolor
try "$work/staged/opt/ecolor/bin"
make -s uninstall DESTDIR="$work/staged" PREFIX=/opt/ecolor
[[ -z $(find "$work/staged" -type f) ]]

GOBIN=$work/gobin go install -buildvcs=true ./cmd/...
[[ $(ls "$work/gobin") == $'batchify\nbipartize\necolor\ngengraph\nverify' ]]
try "$work/gobin" nomanual

PLATFORMS='linux/amd64 linux/arm64' make -s dist
tar -C "$work" -xzf dist/ecolor-*-linux-"$arch".tar.gz
try "$work"/ecolor-*-linux-"$arch"/bin
dpkg-deb -x dist/ecolor_*_"$arch".deb "$work/deb"
try "$work/deb/usr/bin"
lintian --allow-root --fail-on error,warning dist/ecolor_*_"$arch".deb
grep -q zstd/internal/xxhash "$work/deb/usr/share/doc/ecolor/copyright"

# Unpacking checks each file against the wheel's record.
for wheel in dist/*.whl; do
	/usr/bin/python3 -m wheel unpack -d "$work/wheels" "$wheel" >/dev/null
done
try_pip /nowhere dist/ecolor-*_"$(uname -m)".whl
GOFLAGS=-buildvcs=false try_pip "$(go env GOROOT)/bin:/usr/bin:/bin" "git+file://$checkout@$(git rev-parse HEAD)#subdirectory=python"
try_pip "$(go env GOROOT)/bin:/usr/bin:/bin" -e python

# The arm64 commands, whatever this machine is.
mkdir "$work/arm64"
tar -C "$work/arm64" --strip-components 2 -xzf dist/ecolor-*-linux-arm64.tar.gz --wildcards '*/bin'
arm64() { qemu-aarch64 "$work/arm64/$1" "${@:2}"; }
arm64 gengraph -q regular -n 2000 -d 200 -o "$work/graph.zst"
arm64 bipartize -q "$work/graph.zst" | arm64 batchify -q | arm64 ecolor -q | arm64 verify -q --against "$work/graph.zst"
arm64 ecolor -q "$work/graph.zst" -S 1M | arm64 verify --against "$work/graph.zst" --max-colors 200

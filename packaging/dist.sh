#!/bin/sh
# Usage: dist.sh HOST_BINARIES OUT
# Builds a tarball for each platform, and a Debian package for each Linux one.
set -eu
umask 022
host=$1 out=$2
version=$("$host/ecolor" --version | cut -d ' ' -f 2)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out"

# The licenses of what is linked in, which their terms ask to be passed on.
notices() {
	{
		$GO list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/ecolor | sort -u
		echo "Go $($GO env GOROOT)"
	} | while read -r module dir; do
		printf '==> %s <==\n\n' "$module"
		find "$dir/" -maxdepth 1 \( -name 'LICENSE*' -o -name 'COPYING*' \) -exec cat {} +
		echo
	done
}

deb() {
	tree=$1 arch=$2 root=$work/deb-$2
	mkdir -p "$root/DEBIAN"
	cp -R "$tree" "$root/usr"
	mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
	gzip -9n "$root"/usr/share/man/man?/*
	cat >"$root/DEBIAN/control" <<-END
		Package: ecolor
		Version: $version
		Architecture: $arch
		Maintainer: The ecolor maintainers
		Installed-Size: $(du -sk "$root/usr" | cut -f 1)
		Section: math
		Priority: optional
		Description: edge coloring for graphs too large for memory
		 Five commands that compose with pipes: gengraph, bipartize, batchify,
		 ecolor and verify.
	END
	dpkg-deb --root-owner-group -Zgzip --build "$root" "$out/ecolor_${version}_$arch.deb" >/dev/null
}

for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64}; do
	os=${platform%/*} arch=${platform#*/}
	name=ecolor-$version-$os-$arch
	GOOS=$os GOARCH=$arch $MAKE -s build BIN="$work/bin"
	packaging/install.sh "$work/bin" "$host" "$work/$name"
	doc=$work/$name/share/doc/ecolor
	mkdir -p "$doc"
	cp -R README.md docs "$doc"
	notices >"$doc/NOTICES"
	tar -C "$work" --owner=0 --group=0 -czf "$out/$name.tar.gz" "$name"
	if [ "$os" = linux ] && command -v dpkg-deb >/dev/null; then
		deb "$work/$name" "$arch"
	elif [ "$os" = linux ]; then
		echo "no .deb for $arch: dpkg-deb is not installed" >&2
	fi
done
ls "$out"

#!/bin/sh
# Usage: dist.sh HOST_BINARIES OUT
# Builds a tarball and a wheel for each platform, and a Debian package for each Linux one.
set -eu
umask 022
host=$1 out=$2
version=$("$host/ecolor" --version | cut -d ' ' -f 2)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out"

# Debian wants someone to write to. That is the last committer, unless MAINTAINER says "Name <address>".
maintainer=${MAINTAINER:-$(git log -1 --format='%cn <%ce>' 2>/dev/null || echo "$(id -un) <$(id -un)@$(uname -n)>")}

deb() {
	tree=$1 arch=$2 root=$work/deb-$2
	mkdir -p "$root/DEBIAN"
	cp -R "$tree" "$root/usr"
	mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
	gzip -9n "$root"/usr/share/man/man?/*
	doc=$root/usr/share/doc/ecolor
	sed '/^ *Apache License$/,/limitations under the License/d' - "$doc/NOTICES" >"$doc/copyright" <<-END
		Copyright 2026 the authors of ecolor, who have not chosen a license for it.

		The commands contain the libraries below, each under its own terms. The Apache
		License 2.0, which some of those name, is in /usr/share/common-licenses/Apache-2.0.

	END
	gzip -9n >"$doc/changelog.gz" <<-END
		ecolor ($version) unstable; urgency=medium

		  * Built from the source of this version.

		 -- $maintainer  $(date -R)
	END
	mkdir -p "$root/usr/share/lintian/overrides"
	printf '%s\n' '# Go programs are linked so.' 'ecolor: statically-linked-binary' >"$root/usr/share/lintian/overrides/ecolor"
	(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
	cat >"$root/DEBIAN/control" <<-END
		Package: ecolor
		Version: $version
		Architecture: $arch
		Maintainer: $maintainer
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
	GOOS=$os GOARCH=$arch packaging/notices.sh >"$doc/NOTICES"
	tar -C "$work" --owner=0 --group=0 -czf "$out/$name.tar.gz" "$name"
	if command -v python3 >/dev/null; then
		python3 python/backend/wheels.py "$platform" "$work/$name/bin" "$doc/NOTICES" "$out"
	else
		echo "no wheel for $platform: python3 is not installed" >&2
	fi
	if [ "$os" = linux ] && command -v dpkg-deb >/dev/null; then
		deb "$work/$name" "$arch"
	elif [ "$os" = linux ]; then
		echo "no .deb for $arch: dpkg-deb is not installed" >&2
	fi
done
ls "$out"

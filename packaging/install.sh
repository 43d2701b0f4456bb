#!/bin/sh
# Usage: install.sh BINARIES HOST_BINARIES PREFIX
# Lays out the commands, their manual pages and their completions under PREFIX.
# HOST_BINARIES print the completions, so they must run on this machine.
set -eu
umask 022
binaries=$1 host=$2 prefix=$3
share=$prefix/share
mkdir -p "$prefix/bin" "$share/man/man1" "$share/man/man5" \
	"$share/bash-completion/completions" "$share/zsh/site-functions" "$share/fish/vendor_completions.d"
install -m 644 man/*.1 "$share/man/man1"
install -m 644 man/*.5 "$share/man/man5"
for page in man/*.1; do
	name=$(basename "$page" .1)
	install -m 755 "$binaries/$name" "$prefix/bin"
	"$host/$name" --completion bash >"$share/bash-completion/completions/$name"
	"$host/$name" --completion zsh >"$share/zsh/site-functions/_$name"
	"$host/$name" --completion fish >"$share/fish/vendor_completions.d/$name.fish"
done

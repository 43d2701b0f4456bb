#!/bin/sh
# Prints the licenses of what is linked in for GOOS and GOARCH, which their terms ask to be
# passed on. A package may have its own, so each folder up to its module's is searched.
set -eu
{
	$GO list -deps -f '{{if and .Module (not .Module.Main)}}{{.Module.Path}} {{.ImportPath}} {{.Dir}}{{end}}' ./cmd/ecolor |
		while read -r module path dir; do
			while echo "$path $dir" && [ "$path" != "$module" ]; do
				path=${path%/*} dir=${dir%/*}
			done
		done | sort -u
	echo "Go $($GO env GOROOT)"
} | while read -r path dir; do
	for file in "$dir"/LICENSE* "$dir"/COPYING* "$dir"/NOTICE*; do
		if [ -f "$file" ]; then
			printf '==> %s <==\n\n%s\n\n' "$path" "$(cat "$file")"
		fi
	done
done

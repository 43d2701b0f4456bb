package clitest

import (
	"strings"
	"testing"
)

// splitInto makes the graph g of three parts, each in three pieces, and defines a function that colors a shard.
const splitInto = `gengraph -q rmat -n 2000 -d 12 | grep -v '^#' | sed 's/^1/one /' >g
	split -n l/3 -d -a 1 g part
	for p in 0 1 2; do ecolor -q part$p $FLAGS --split 3 --seed 5 -o "piece$p.{}.zst"; done
	shard() { ecolor -q --seed 5 --shard "$1/3" -o "c$1" "${@:2}"; }
	`

func TestPiecesMakeOneColoring(t *testing.T) {
	t.Parallel()
	long(t)
	for _, script := range []string{
		`for k in 0 1 2; do shard $k piece?.$k.zst; done; verify c? --against g`,
		`for k in 0 1 2; do shard $k piece*; done; verify c? --against g`,
		`for k in 0 1 2; do cat piece* | shard $k; done; verify c? --against g`,
		`for p in 0 1 2; do cat piece$p.* >all$p; done; for k in 0 1 2; do shard $k all?; done; verify c? --against g`,
		`for k in 0 1 2; do shard $k piece* --simple; done; verify c? --against g --simple`,
		`ecolor piece* | verify --against g`,
		// A shard does not read the others' pieces past their first lines.
		`for f in piece?.[12].zst; do (zstd -dc $f | sed '$d') >x; mv x $f; done; shard 0 piece*`,
	} {
		need(t, "zstd")
		succeed(t, t.TempDir(), splitInto+script)
	}
	// A simple graph goes by its hashes, as it does when a shard reads the graph itself.
	succeed(t, t.TempDir(), "FLAGS=--simple\n"+splitInto+`shard 0 piece*; grep -q dropped-rows c0
		ecolor -q g --simple --seed 5 --shard 0/3 | grep -v '^#' | cut -f1,2 | cmp - <(grep -v '^#' c0 | cut -f1,2)`)
	for _, flags := range []string{"--simple", "--bipartite"} {
		succeed(t, t.TempDir(), "FLAGS="+flags+"\n"+splitInto+`for k in 0 1 2; do shard $k piece*; done; verify c? --against g $FLAGS`)
	}
}

func TestLostOrDoubledPiecesAreFound(t *testing.T) {
	t.Parallel()
	long(t)
	dir := t.TempDir()
	succeed(t, dir, splitInto)
	for _, flags := range []string{"", "--simple"} {
		for _, pieces := range []string{"piece[01].1.zst", "piece?.1.zst piece0.1.zst", "piece[01].1.zst piece0.1.zst"} {
			o := shell(t, dir, `shard() { ecolor -q --seed 5 --shard "$1/3" -o "c$1" "${@:2}" `+flags+`; }; shard 0 piece*; shard 2 piece*; shard 1 `+pieces+`; verify c?`)
			if o.code != 1 || !strings.Contains(o.stderr, "a piece was lost or doubled") {
				t.Errorf("%s %s: %+v", pieces, flags, o)
			}
		}
	}
	for script, message := range map[string]string{
		"ecolor piece* --shard 0/3 -o out":                  "pass --shard K/3 --seed 5",
		"ecolor piece* --shard 0/4 --seed 5 -o out":         "pass --shard K/3 --seed 5",
		"ecolor piece?.1.zst --shard 0/3 --seed 5 -o out":   "none of shard 0/3",
		"ecolor piece0.0.zst g --shard 0/3 --seed 5 -o out": "only some parts of the input are pieces",
		"ecolor g --split 3 -o out":                         "piece{}.zst",
		"ecolor g --split 0 -o 'x{}'":                       "from 1 to 65536",
		"ecolor g --split 3 -o 'x{}' --balance":             "colors nothing",
		"ecolor g --split 40 -o 'x{}' -S 1M":                "need -S 152M",
		"ecolor c0 --split 2 -o 'x{}'":                      "colors stream",
		"ecolor g absent --split 2 -o 'x{}'":                "no such file",
		"ecolor part1 --split 2 -o 'part{}'":                "is also an input",
	} {
		fails(t, dir, script, message)
	}
}

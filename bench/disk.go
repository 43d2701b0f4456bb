package main

import (
	"fmt"
	"strings"
)

// huge measures graphs that do not fit the memory. It also gives the share of the time in which only one of two cores works.
func huge(b *bench) string {
	t := newTable("graph", "edges", "Δ", "colors", "seconds", "× `zstd -dc`", "peak MiB", "serial", "`verify`, seconds")
	for _, g := range []struct{ name, arguments, flags string }{
		{"regular, sorted", "regular -n 100000 -d 4000 --order sorted", ""},
		{"stencil, sorted, `-S 1G`", "stencil -n 8000000 --order sorted", "-S 1G"},
		{"R-MAT", "rmat -n 8388608 -d 32", ""},
	} {
		b.run("gengraph " + g.arguments + " -o FILE.zst; sync")
		reading := b.run("zstd -dc FILE.zst >/dev/null")
		coloring := b.run("GOMAXPROCS=2 ecolor FILE.zst -o COLORS.zst " + g.flags)
		checking, f := b.run("sync; GOMAXPROCS=2 verify COLORS.zst --stats verify.json"), b.stats("verify.json")
		serial := fixed(100*min(max(2-coloring.cores, 0), 1), 0) + "%"
		t.row(g.name, fixed(f.Edges/1e6, 0)+"M", fixed(f.MaxDegree, 0), f.excess(), fixed(coloring.seconds, 0),
			fixed(coloring.seconds/reading.seconds, 0), fixed(coloring.mebibytes, 0), serial, fixed(checking.seconds, 0))
	}
	return t.String()
}

// blocks measures graphs whose vertices do not fit the memory, beside a run in which everything fits.
func blocks(b *bench) string {
	t := newTable("graph", "Δ", "colors", "seconds", "× ample memory", "× `zstd -dc`", "peak MiB", "disk bytes an edge")
	for _, graph := range []string{
		"stencil -n 1000000 --order sorted", "grid -n 4000000 --order sorted", "regular -n 2000000 -d 10", "rmat -n 4194304 -d 16",
	} {
		b.run("gengraph " + graph + " -o FILE.zst; sync")
		reading, ample := b.run("zstd -dc FILE.zst >/dev/null"), b.run("ecolor -S 3G FILE.zst -o COLORS.zst")
		tight := b.run("ecolor -S 16M FILE.zst -o COLORS.zst --stats ecolor.json")
		f, slower := b.verified("cat COLORS.zst"), tight.seconds/ample.seconds
		expect(graph+" in 16M over ample memory", slower, 4)
		t.row(code(graph), fixed(f.MaxDegree, 0), f.excess(), fixed(tight.seconds, 0), fixed(slower, 1),
			fixed(tight.seconds/reading.seconds, 0), fixed(tight.mebibytes, 0), fixed(b.stats("ecolor.json").Spilled/f.Edges, 0))
	}
	return t.String()
}

func shards(b *bench) string {
	const count = 8
	b.run(plain("rmat -n 50000000 -d 2") + " >FILE")
	b.run(fmt.Sprintf("split -n l/%d -d -a 1 FILE part", count))
	slowest := func(format string) (most cost) {
		var scripts []string
		for i := range count {
			scripts = append(scripts, fmt.Sprintf(format, i, count))
		}
		for _, c := range b.time(scripts...) {
			most.seconds, most.mebibytes = max(most.seconds, c.seconds), max(most.mebibytes, c.mebibytes)
		}
		return most
	}
	whole := b.time("ecolor FILE -S 3G -o whole.zst")[0]
	split := slowest("ecolor part%d --split %d -o 'piece%[1]d.{}.zst'")
	shard := slowest("ecolor piece?.%d.zst --shard %[1]d/%d -o colors%[1]d.zst")
	share := (split.seconds + shard.seconds) / whole.seconds
	expect("a split and a shard over a whole run", share, 1.0/3)
	t := newTable("step", "seconds", "peak MiB", "colors")
	t.row("one whole run", fixed(whole.seconds, 1), fixed(whole.mebibytes, 0), b.verified("cat whole.zst").excess())
	t.row("the slowest split", fixed(split.seconds, 1), fixed(split.mebibytes, 0), "")
	t.row("the slowest shard", fixed(shard.seconds, 1), fixed(shard.mebibytes, 0), b.verified("cat colors?.zst").excess())
	return t.String()
}

func billion(b *bench) string {
	const graph, diskNeeded = "gengraph regular -n 250000 -d 8192 --order sorted", 30 << 20 // KiB
	b.run(fmt.Sprintf(`[ "$(df -Pk . | awk 'NR == 2 {print $4}')" -gt %d ] || { echo "this needs 30 GiB free in TMPDIR" >&2; exit 1; }`, diskNeeded))
	t := newTable("after `gengraph`", "seconds, all stages", "colors", "peak MiB of `ecolor`", "GiB spilled by it")
	for _, script := range []string{"bipartize | batchify | ecolor | verify", "ecolor -S 128M | verify -S 128M"} {
		cost := b.run(graph + " | " + strings.Replace(script, "ecolor", "ecolor --stats ecolor.json", 1) + " --stats verify.json")
		f, own := b.stats("verify.json"), b.stats("ecolor.json")
		expect(script, f.ratio(), 1.02)
		t.row(code(script), fixed(cost.seconds, 0), f.excess(), fixed(own.mebibytes(), 0), fixed(own.Spilled/(1<<30), 1))
	}
	return t.String()
}

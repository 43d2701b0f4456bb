package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

const (
	workload = "regular -n 20000 -d 1000"
	pipeline = "bipartize FILE | batchify | ecolor"
	// The yardsticks: awk is familiar, but its speed differs far more between machines than that of zstd.
	awkPass, zstdPass = "mawk '{print $1,$2,0}' FILE", "zstd -dc FILE.zst"
	// sortCheck prints each (vertex, color) that occurs twice.
	sortCheck = `mawk '{print $1,$3; print $2,$3}' COLORS | LC_ALL=C sort -S 64M | uniq -d`

	sparseRMAT, lowBipartite, grid = "rmat -n 56000000 -d 2", "bipartite -n 500000 -d 10", "grid -n 4000000"
	// namedRMAT writes a graph whose names are e-mail addresses.
	namedRMAT = `gengraph rmat -n 1048576 -d 20 | mawk '!/^#/ {print "user" $1 "@example.org", "user" $2 "@example.org"}'`
)

// An entry is a timed command.
type entry struct {
	script string
	label  string // if not the script itself
	colors bool   // its output is a coloring
}

func coloring(script string) entry { return entry{script: script, colors: true} }

// withPeer adds the user's PEER, if there is one.
func withPeer(entries ...entry) []entry {
	if peer := os.Getenv("PEER"); peer != "" {
		return append(entries, entry{script: peer + " <FILE", label: cmp.Or(os.Getenv("PEER_NAME"), "PEER"), colors: true})
	}
	return entries
}

// race times the entries beside the yardsticks on FILE, and returns their table under a title.
func (b *bench) race(title string, entries ...entry) string {
	b.run("zstd -qf FILE")
	entries = append([]entry{{script: zstdPass}, {script: awkPass}}, entries...)
	var scripts []string
	for _, e := range entries {
		scripts = append(scripts, e.script)
	}
	costs := b.time(scripts...)
	t := newTable("command", "seconds", "× zstd", "× awk", "colors", "peak MiB")
	var f figures
	for i, e := range entries {
		seconds, colors := costs[i].seconds, ""
		if e.colors {
			f = b.verified(e.script)
			colors = f.excess()
		}
		t.row(cmp.Or(e.label, code(e.script)), fixed(seconds, 2), fixed(seconds/costs[0].seconds, 1), fixed(seconds/costs[1].seconds, 1), colors, fixed(costs[i].mebibytes, 0))
	}
	return fmt.Sprintf("%s: %.2fM edges, %.0f vertices, Δ = %.0f.\n\n%s\n", title, f.Edges/1e6, f.Vertices, f.MaxDegree, t)
}

// realGraphs measures the files that GRAPHS names.
func realGraphs(b *bench) string {
	files := strings.Fields(os.Getenv("GRAPHS"))
	if len(files) == 0 {
		log.Println("GRAPHS names no files")
		return ""
	}
	t := newTable("file", "edges", "Δ", "colors", "seconds", "peak MiB", "colors, `bipartize | batchify -s 1 | ecolor`")
	for _, name := range files {
		b.run(fmt.Sprintf("ln -sf %q .", must(filepath.Abs(name))))
		name = filepath.Base(name)
		script := "ecolor --simple " + name
		cost, f := b.time(script)[0], b.verified(script)
		piped := b.verified("bipartize --simple " + name + " | batchify -s 1 | ecolor")
		t.row(name, fixed(f.Edges, 0), fixed(f.MaxDegree, 0), f.excess(), fixed(cost.seconds, 2), fixed(cost.mebibytes, 0), piped.excess())
	}
	return t.String()
}

func sparse(b *bench) string {
	skewed := func(title string) string {
		b.run("ecolor -S 3G FILE >COLORS")
		return b.race(title, coloring("ecolor -S 3G FILE"), entry{script: "verify COLORS"})
	}
	b.plainGraph("FILE", sparseRMAT)
	text := skewed("R-MAT")
	b.run(namedRMAT + " >FILE")
	text += skewed("R-MAT with names such as `user12345@example.org`")
	for _, g := range [][2]string{
		{"A 10-regular bipartite graph", lowBipartite}, {"A grid, in random order", grid}, {"A 27-point stencil, sorted", "stencil -n 592704 --order sorted"},
	} {
		b.plainGraph("FILE", g[1])
		text += b.race(g[0], withPeer(coloring("ecolor FILE"))...)
	}
	return text
}

func speed(b *bench) string {
	b.plainGraph("FILE", workload)
	b.run("ecolor FILE | grep -v '^#' >COLORS")
	return b.race("A regular graph in random order", withPeer(
		coloring("ecolor FILE"), coloring("ecolor -S 8M FILE"),
		coloring("ecolor --algorithm greedy FILE"), coloring("ecolor --algorithm greedy FILE.zst"), coloring("ecolor --algorithm lines FILE"),
		coloring(pipeline), entry{script: "gengraph " + workload}, entry{script: "verify -S 64M COLORS"}, entry{script: sortCheck},
	)...)
}

func peers(b *bench) string {
	b.run(fmt.Sprintf("c++ -O2 -o boost %q", must(filepath.Abs("bench/boost/boost.cpp"))))
	b.plainGraph("FILE", "regular -n 2500 -d 200")
	text := b.race("Regular", withPeer(coloring("ecolor FILE"), entry{script: "./boost <FILE", label: "Boost.Graph `edge_coloring`", colors: true})...)
	b.run(`gengraph rmat -n 131072 -d 16 | ecolor --simple | grep -v '^#' | cut -f 1,2 >FILE`)
	return text + b.race("R-MAT without its parallel edges", withPeer(coloring("ecolor FILE"))...)
}

func scaling(b *bench) string {
	graphs := []string{workload, "regular -n 20000 -d 10000", "regular -n 200000 -d 1000"}
	for i, graph := range graphs {
		b.run(fmt.Sprintf(`gengraph %[1]s -o edges%[2]d; bipartize edges%[2]d -o levels%[2]d
			batchify -S 256M levels%[2]d -o batches%[2]d; ecolor --algorithm greedy edges%[2]d -o colors%[2]d`, graph, i))
	}
	t := newTable("command", "10M edges, seconds", "10 × the degree", "10 × the vertices", "peak MiB")
	for _, c := range [][2]string{
		{"gengraph", ""}, {"bipartize -S 64M", "edges"}, {"batchify -S 256M", "levels"}, {"ecolor -S 256M", "batches"}, {"ecolor -S 64M", "edges"},
		{"ecolor -S 64M --algorithm greedy", "edges"}, {"ecolor -S 64M --algorithm lines", "edges"}, {"verify -S 64M", "colors"},
	} {
		var scripts []string
		for i, operand := range graphs {
			if c[1] != "" {
				operand = fmt.Sprint(c[1], i)
			}
			scripts = append(scripts, c[0]+" "+operand)
		}
		costs := b.time(scripts...)
		degree, vertices := costs[1].seconds/costs[0].seconds, costs[2].seconds/costs[0].seconds
		expect(c[0]+" at ten times the edges", max(degree, vertices), 13)
		t.row(code(c[0])+" "+c[1], fixed(costs[0].seconds, 2), fixed(degree, 1)+" ×", fixed(vertices, 1)+" ×", fixed(max(costs[1].mebibytes, costs[2].mebibytes), 0))
	}
	low := newTable("`ecolor FILE` on", "10 × the vertices")
	for _, g := range [][2]string{{"bipartite -n 50000 -d 10", lowBipartite}, {"grid -n 400000", grid}} {
		b.plainGraph("SMALL", g[0])
		b.plainGraph("FILE", g[1])
		costs := b.time("ecolor SMALL", "ecolor FILE")
		expect(g[0]+" at ten times the vertices", costs[1].seconds/costs[0].seconds, 15)
		low.row(code("gengraph "+g[0]), fixed(costs[1].seconds/costs[0].seconds, 1)+" ×")
	}
	return t.String() + "\n" + low.String()
}

func shards(b *bench) string {
	const count = 8
	b.plainGraph("FILE", "rmat -n 50000000 -d 2")
	b.run(fmt.Sprintf("split -n l/%d -d -a 1 FILE part", count))
	slowest := func(format string) (most cost) {
		var scripts []string
		for i := range count {
			scripts = append(scripts, fmt.Sprintf(format, i, count))
		}
		for _, c := range b.time(scripts...) {
			most = cost{max(most.seconds, c.seconds), max(most.mebibytes, c.mebibytes)}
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
	t := newTable("between `gengraph` and `verify`", "seconds, all stages", "colors", "peak MiB of `ecolor`", "of any stage", "GiB spilled by `ecolor`", "by `verify`")
	for _, script := range []string{"ecolor -S 128M", "bipartize | batchify | ecolor"} {
		cost := b.run(graph + " | " + script + " --stats ecolor.json | verify --stats verify.json")
		f, own := b.stats("verify.json"), b.stats("ecolor.json")
		t.row(code(script), fixed(cost.seconds, 0), f.excess(), fixed(own.mebibytes(), 0), fixed(cost.mebibytes, 0), fixed(own.Spilled/(1<<30), 1), fixed(f.Spilled/(1<<30), 1))
	}
	return t.String()
}

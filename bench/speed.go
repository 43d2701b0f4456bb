package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
)

const (
	workload = "regular -n 20000 -d 1000"
	awkPass  = "mawk '{print $1,$2,0}' FILE"
	pipeline = "bipartize FILE | batchify | ecolor"
	// sortCheck prints each (vertex, color) that occurs twice.
	sortCheck = `mawk '{print $1,$3; print $2,$3}' COLORS | LC_ALL=C sort -S 64M | uniq -d`
)

// An entry is a timed command.
type entry struct {
	script string
	label  string  // if not the script itself
	colors bool    // its output is a coloring
	target float64 // in awk passes
}

// withPeer adds the user's PEER, if there is one.
func withPeer(entries ...entry) []entry {
	if peer := os.Getenv("PEER"); peer != "" {
		return append(entries, entry{script: peer + " <FILE", label: cmp.Or(os.Getenv("PEER_NAME"), "PEER"), colors: true})
	}
	return entries
}

// race times the entries beside an awk pass over FILE, and returns their table and costs.
func (b *bench) race(entries []entry) (string, []cost) {
	entries = append([]entry{{script: awkPass}}, entries...)
	var scripts []string
	for _, e := range entries {
		scripts = append(scripts, e.script)
	}
	costs := b.time(scripts...)
	t := newTable("command", "seconds", "awk passes", "target", "colors/Δ", "peak MiB")
	for i, e := range entries {
		passes, ratio := costs[i].seconds/costs[0].seconds, ""
		if e.colors {
			ratio = fixed(b.verified(e.script).ratio(), 3)
		}
		t.row(cmp.Or(e.label, code(e.script)), fixed(costs[i].seconds, 2), fixed(passes, 2), atMost(passes, e.target), ratio, fixed(costs[i].mebibytes, 0))
	}
	return t.String(), costs[1:]
}

func speed(b *bench) string {
	b.plainGraph("FILE", workload)
	b.run("zstd -q FILE; ecolor FILE | grep -v '^#' >COLORS")
	const exact, verify, sorted, peer = 4, 6, 7, 8
	entries := withPeer(
		entry{script: "gengraph " + workload, target: 0.5},
		entry{script: "ecolor --algorithm greedy FILE", colors: true, target: 0.5},
		entry{script: "ecolor --algorithm greedy FILE.zst", colors: true, target: 0.5},
		entry{script: "ecolor --algorithm lines FILE", colors: true, target: 0.8},
		entry{script: "ecolor --algorithm exact FILE", colors: true, target: 2.5},
		entry{script: pipeline, colors: true, target: 1.5},
		entry{script: "verify -S 64M COLORS"},
		entry{script: sortCheck},
	)
	text, costs := b.race(entries)
	text += fmt.Sprintf("\n`verify` is %.1f times as fast as the sort check (target: 5).\n", costs[sorted].seconds/costs[verify].seconds)
	if len(entries) > peer {
		text += fmt.Sprintf("`exact` is %.1f times as fast as %s (target: 10).\n", costs[peer].seconds/costs[exact].seconds, entries[peer].label)
	}
	return text
}

func peers(b *bench) string {
	b.run(fmt.Sprintf("c++ -O2 -o boost %q", must(filepath.Abs("bench/boost/boost.cpp"))))
	ours := entry{script: "ecolor FILE", colors: true}
	b.plainGraph("FILE", "regular -n 2500 -d 200")
	dense, _ := b.race(withPeer(ours, entry{script: "./boost <FILE", label: "Boost.Graph `edge_coloring`", colors: true}))
	b.run(`gengraph rmat -n 131072 -d 16 | ecolor --simple | grep -v '^#' | cut -f 1,2 >FILE`)
	skewed, _ := b.race(withPeer(ours))
	return "Regular, n = 2500, Δ = 200 (250,000 edges):\n\n" + dense + "\nR-MAT without its parallel edges, " + b.describe() + ":\n\n" + skewed
}

// describe returns the size of the graph that was last verified.
func (b *bench) describe() string {
	f := b.stats("verify.json")
	return fmt.Sprintf("%.2fM edges, %.2fM vertices, Δ = %.0f", f.Edges/1e6, f.Vertices/1e6, f.MaxDegree)
}

func sparse(b *bench) string {
	race := func() string {
		b.run("ecolor --algorithm greedy -S 2G FILE >COLORS")
		text, _ := b.race([]entry{
			{script: "ecolor --algorithm greedy -S 2G FILE", colors: true},
			{script: "ecolor --algorithm exact -S 3G FILE", colors: true},
			{script: "verify COLORS"},
		})
		return b.describe() + ":\n\n" + text
	}
	b.plainGraph("FILE", "rmat -n 56000000 -d 2")
	text := "R-MAT, " + race()
	b.run(`gengraph rmat -n 1048576 -d 20 | mawk '!/^#/ {print "user" $1 "@example.org", "user" $2 "@example.org"}' >FILE`)
	return text + "\nR-MAT with names such as `user12345@example.org`, " + race()
}

func scaling(b *bench) string {
	graphs := []string{workload, "regular -n 20000 -d 10000", "regular -n 200000 -d 1000"}
	for i, graph := range graphs {
		b.run(fmt.Sprintf(`gengraph %[1]s -o edges%[2]d; bipartize edges%[2]d -o levels%[2]d
			batchify -S 256M levels%[2]d -o batches%[2]d; ecolor --algorithm greedy edges%[2]d -o colors%[2]d`, graph, i))
	}
	t := newTable("command", "10M edges, seconds", "10 × the degree", "target", "10 × the vertices", "target", "peak MiB")
	for _, c := range [][2]string{
		{"gengraph", ""}, {"bipartize -S 64M", "edges"}, {"batchify -S 256M", "levels"}, {"ecolor -S 256M", "batches"},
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
		t.row(code(c[0])+" "+c[1], fixed(costs[0].seconds, 2), fixed(degree, 1)+" ×", atMost(degree, 13), fixed(vertices, 1)+" ×", atMost(vertices, 13),
			fixed(max(costs[1].mebibytes, costs[2].mebibytes), 0))
	}
	return t.String()
}

func billion(b *bench) string {
	const graph, diskNeeded = "gengraph regular -n 250000 -d 8192 --order sorted", 20 << 20 // KiB
	b.run(fmt.Sprintf(`[ "$(df -Pk . | awk 'NR == 2 {print $4}')" -gt %d ] || { echo "verify needs 20 GiB free in TMPDIR" >&2; exit 1; }`, diskNeeded))
	t := newTable("between `gengraph` and `verify`", "seconds, all stages", "colors/Δ", "target", "peak MiB of `ecolor`", "of any stage", "GiB spilled by `verify`")
	for _, c := range []struct {
		script string
		target float64
	}{{"bipartize | batchify | ecolor", 3}, {"ecolor -S 64M", 1.15}} {
		cost := b.run(graph + " | " + c.script + " --stats ecolor.json | verify --stats verify.json")
		f := b.stats("verify.json")
		t.row(code(c.script), fixed(cost.seconds, 0), fixed(f.ratio(), 3), atMost(f.ratio(), c.target),
			fixed(b.stats("ecolor.json").mebibytes(), 0), fixed(cost.mebibytes, 0), fixed(f.Spilled/(1<<30), 1))
	}
	return t.String()
}

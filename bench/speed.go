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
	// sortCheck prints each (vertex, color) that occurs twice.
	sortCheck = `mawk '{print $1,$3; print $2,$3}' COLORS | LC_ALL=C sort -S 64M | uniq -d`

	sparseRMAT, lowBipartite, grid = "rmat -n 56000000 -d 2", "bipartite -n 500000 -d 10", "grid -n 4000000"
	// namedRMAT writes a graph whose names are e-mail addresses.
	namedRMAT = `gengraph rmat -n 1048576 -d 20 | mawk '!/^#/ {print "user" $1 "@example.org", "user" $2 "@example.org"}'`
)

// cubic writes a random cubic graph, as a cycle and a matching. Those of gengraph are far easier.
// The matching joins vertices of one parity, so that it repeats no edge of the cycle: peers need a simple graph.
const cubic = `(seq 0 999999 | mawk '{print $1, ($1 + 1) % 1000000}'
	for first in 0 1; do seq $first 2 999999 | shuf --random-source=<(gengraph -q complete -n $((3000 + first)) -z) | paste -d ' ' - -; done)`

// plain returns a script that writes a generated graph as a user's file would be: no header, and spaces.
func plain(arguments string) string {
	return fmt.Sprintf(`gengraph %s | grep -v '^#' | tr '\t' ' '`, arguments)
}

// realGraphs measures the files that GRAPHS names.
func realGraphs(b *bench) string {
	files := strings.Fields(os.Getenv("GRAPHS"))
	if len(files) == 0 {
		log.Println("GRAPHS names no files")
		return ""
	}
	t := newTable("file", "edges", "Δ", "colors", "seconds", "peak MiB")
	for _, name := range files {
		b.run(fmt.Sprintf("ln -sf %q .", must(filepath.Abs(name))))
		name = filepath.Base(name)
		script := "ecolor --simple " + name
		cost, f := b.time(script)[0], b.verified(script)
		t.row(name, fixed(f.Edges, 0), fixed(f.MaxDegree, 0), f.excess(), fixed(cost.seconds, 2), fixed(cost.mebibytes, 0))
	}
	return t.String()
}

// speed times ecolor FILE beside decompression, and beside the user's PEER where that fits the memory.
func speed(b *bench) string {
	peer := os.Getenv("PEER")
	t := newTable("graph", "edges", "Δ", "colors", "seconds", "× `zstd -dc`", "peak MiB", cmp.Or(os.Getenv("PEER_NAME"), "PEER")+": colors, seconds")
	for _, g := range []struct {
		name, script, flags string
		peer                bool
	}{
		{"dense regular", plain(workload), "", true},
		{"10-regular bipartite", plain(lowBipartite), "", true},
		{"random cubic", cubic, "", true},
		{"the same, `--effort 0`", cubic, "--effort 0", true},
		{"grid", plain(grid), "", true},
		{"27-point stencil, sorted", plain("stencil -n 592704 --order sorted"), "", true},
		{"R-MAT, named by e-mail addresses", namedRMAT, "", false},
		{"sparse R-MAT, `-S 3G`", plain(sparseRMAT), "-S 3G", false},
	} {
		b.run(g.script + " >FILE; zstd -qf FILE")
		scripts, theirs := []string{"zstd -dc FILE.zst", "ecolor FILE " + g.flags}, ""
		if g.peer && peer != "" {
			scripts = append(scripts, peer+" <FILE | tee THEIRS")
		}
		costs, f := b.time(scripts...), b.verified(scripts[1])
		if len(costs) > 2 {
			theirs = b.verified("cat THEIRS").excess() + ", " + fixed(costs[2].seconds, 1)
		}
		t.row(g.name, fixed(f.Edges/1e6, 1)+"M", fixed(f.MaxDegree, 0), f.excess(), fixed(costs[1].seconds, 1), fixed(costs[1].seconds/costs[0].seconds, 0), fixed(costs[1].mebibytes, 0), theirs)
	}
	return t.String()
}

// race times scripts, and checks the colorings of those that have ecolor in them or are a peer.
func (b *bench) race(scripts ...string) string {
	t := newTable("command", "colors", "seconds", "peak MiB")
	for i, cost := range b.time(scripts...) {
		colors := ""
		if !strings.Contains(scripts[i], "COLORS") {
			colors = b.verified(scripts[i]).excess()
		}
		t.row(code(scripts[i]), colors, fixed(cost.seconds, 1), fixed(cost.mebibytes, 0))
	}
	return t.String()
}

func methods(b *bench) string {
	b.run(plain(workload+" --order sorted") + " >FILE; ecolor FILE | grep -v '^#' >COLORS")
	return b.race(
		"ecolor FILE", "ecolor -S 8M FILE", pipeline, "ecolor --one-pass -S 32M FILE", "ecolor --algorithm lines FILE", "ecolor --algorithm greedy FILE",
		"verify -S 64M COLORS",
	)
}

func peers(b *bench) string {
	b.run(fmt.Sprintf("c++ -O2 -o boost %q", must(filepath.Abs("bench/boost/boost.cpp"))))
	b.run(plain("regular -n 2500 -d 200") + " >FILE; gengraph " + workload + " | ecolor | grep -v '^#' >COLORS")
	return b.race("ecolor FILE", "./boost <FILE", "verify -S 64M COLORS", sortCheck)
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
		b.run(plain(g[0]) + " >SMALL; " + plain(g[1]) + " >FILE")
		costs := b.time("ecolor SMALL", "ecolor FILE")
		expect(g[0]+" at ten times the vertices", costs[1].seconds/costs[0].seconds, 15)
		low.row(code("gengraph "+g[0]), fixed(costs[1].seconds/costs[0].seconds, 1)+" ×")
	}
	return t.String() + "\n" + low.String()
}

package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A mesh is a box of squares or cubes, each cut into cells.
type mesh struct {
	name      string
	dimension int
	// cuts has the ways to cut one, of which each takes a random one. A cell is its corners, with a bit for each axis.
	cuts [][][]int
}

var meshes = []mesh{
	{"triangles", 2, [][][]int{{{0, 1, 3}, {0, 2, 3}}, {{0, 1, 2}, {1, 2, 3}}}},
	{"tetrahedra", 3, [][][]int{{{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}}}},
	{"hexahedra", 3, [][][]int{{{0, 1, 2, 3, 4, 5, 6, 7}}}},
}

// write writes about so many cells, one a line, row by row or in a random order.
func (m mesh) write(name string, cells int, shuffled bool) {
	side := int(math.Round(math.Pow(float64(cells/len(m.cuts[0])), 1/float64(m.dimension))))
	random, boxes := rand.New(rand.NewPCG(1, 1)), int(math.Pow(float64(side), float64(m.dimension)))
	order := random.Perm(boxes)
	if !shuffled {
		slices.Sort(order)
	}
	file := must(os.Create(name))
	out := bufio.NewWriter(file)
	for _, box := range order {
		for _, cell := range m.cuts[random.IntN(len(m.cuts))] {
			var corners []string
			for _, corner := range cell {
				vertex := 0
				for axis, rest, stride := 0, box, 1; axis < m.dimension; axis, rest, stride = axis+1, rest/side, stride*(side+1) {
					vertex += (rest%side + corner>>axis&1) * stride
				}
				corners = append(corners, strconv.Itoa(vertex))
			}
			must(out.WriteString(strings.Join(corners, " ") + "\n"))
		}
	}
	check(cmp.Or(out.Flush(), file.Close()))
}

// roundFigures are the keys of --stats that only these tables use. ColPack's driver writes two of them.
type roundFigures struct {
	Colors, Cost, Seconds float64
	LowerBound            float64 `json:"lower_bound"`
	CostLowerBound        float64 `json:"cost_lower_bound"`
}

func (b *bench) roundStats(name string) (f roundFigures) {
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(b.dir, name))), &f))
	return f
}

// meshColors measures --hyper beside ColPack's smallest-last order. That has
// one thread, since with more it takes both longer and more colors.
func meshColors(b *bench) string {
	b.run(fmt.Sprintf("c++ -O2 -fopenmp -o colpack %q -lColPack", must(filepath.Abs("bench/colpack/colpack.cpp"))))
	t := newTable("a million cells", "lower bound", "ColPack: colors", "seconds", "`--effort 0`: colors", "seconds", "default: colors", "seconds")
	for _, m := range meshes {
		for _, order := range []string{"in order", "shuffled"} {
			m.write(filepath.Join(b.dir, "FILE"), 1e6, order == "shuffled")
			costs := b.time("OMP_NUM_THREADS=1 ./colpack <FILE 2>peer", "ecolor --hyper FILE --effort 0 --stats quick", "ecolor --hyper FILE --stats full")
			b.run("ecolor --hyper FILE --effort 0 | verify --hyper --against FILE")
			peer, quick, full, what := b.roundStats("peer"), b.roundStats("quick"), b.roundStats("full"), m.name+", "+order
			expect(what+": colors at --effort 0 over ColPack's", quick.Colors/peer.Colors, 1)
			expect(what+": time at --effort 0 over ColPack's", costs[1].seconds/costs[0].seconds, 1)
			expect(what+": time of the default over that at --effort 0", costs[2].seconds/costs[1].seconds, 10)
			t.row(what, fixed(full.LowerBound, 0), fixed(peer.Colors, 0), fixed(costs[0].seconds, 2),
				fixed(quick.Colors, 0), fixed(costs[1].seconds, 2), fixed(full.Colors, 0), fixed(costs[2].seconds, 2))
		}
	}
	return t.String()
}

// meshGrowth measures --hyper at ten times the cells.
func meshGrowth(b *bench) string {
	const linear = 12.5 // with a quarter for the caches and for noise
	t := newTable("in order", "`--effort`", "a million: seconds", "peak MiB", "ten million: seconds", "peak MiB")
	for _, m := range meshes[:2] {
		m.write(filepath.Join(b.dir, "SMALL"), 1e6, false)
		m.write(filepath.Join(b.dir, "LARGE"), 1e7, false)
		for _, effort := range []string{"0", "100"} {
			costs := b.time("ecolor --hyper -S 4G SMALL --effort "+effort, "ecolor --hyper -S 4G LARGE --effort "+effort)
			expect(m.name+": time at ten times the cells", costs[1].seconds/costs[0].seconds, linear)
			expect(m.name+": memory at ten times the cells", costs[1].mebibytes/costs[0].mebibytes, linear)
			t.row(m.name, effort, fixed(costs[0].seconds, 2), fixed(costs[0].mebibytes, 0), fixed(costs[1].seconds, 2), fixed(costs[1].mebibytes, 0))
		}
	}
	return t.String()
}

type transfer struct {
	ends [2]string
	size float64
}

// heaviestFirst is the loop that people write: each edge, from the heaviest down, takes the first round that is free.
func heaviestFirst(transfers []transfer) (rounds int, cost float64) {
	type use struct {
		vertex string
		round  int
	}
	used := map[use]bool{}
	slices.SortStableFunc(transfers, func(a, b transfer) int { return cmp.Compare(b.size, a.size) })
	for _, t := range transfers {
		round := 0
		for used[use{t.ends[0], round}] || used[use{t.ends[1], round}] {
			round++
		}
		if used[use{t.ends[0], round}], used[use{t.ends[1], round}] = true, true; round == rounds {
			rounds, cost = rounds+1, cost+t.size
		}
	}
	return rounds, cost
}

// weights measures --weight, with sizes whose logarithms are uniform from 1 to 1000.
func weights(b *bench) string {
	t := newTable("graph", "no `--weight`: cost", "heaviest first: rounds", "cost", "`--weight`: rounds", "cost", "seconds")
	for _, graph := range []string{"bipartite -n 64 -d 64", "bipartite -n 10000 -d 16", "complete -n 101", "regular -n 100000 -d 8", "grid -n 500000", "rmat -n 16384 -d 16"} {
		b.run(plain(graph) + " >PLAIN")
		random, text := rand.New(rand.NewPCG(1, 1)), []byte("source,target,size\n")
		var transfers []transfer
		for line := range strings.Lines(string(must(os.ReadFile(filepath.Join(b.dir, "PLAIN"))))) {
			t := transfer{[2]string(strings.Fields(line)), math.Round(math.Pow(1000, random.Float64()))}
			transfers, text = append(transfers, t), fmt.Appendf(text, "%s,%s,%g\n", t.ends[0], t.ends[1], t.size)
		}
		check(os.WriteFile(filepath.Join(b.dir, "FILE"), text, 0o644))
		seconds := b.time("ecolor FILE --weight size")[0].seconds
		b.run("ecolor FILE --keep | verify --weight size --stats plain; ecolor FILE --keep --weight size | verify --weight size --stats ours")
		ours := b.roundStats("ours")
		rounds, cost := heaviestFirst(transfers)
		ratio := func(cost float64) string { return fixed(cost/ours.CostLowerBound, 3) }
		t.row(code(graph), ratio(b.roundStats("plain").Cost), strconv.Itoa(rounds), ratio(cost), fixed(ours.Colors, 0), ratio(ours.Cost), fixed(seconds, 2))
	}
	return t.String()
}

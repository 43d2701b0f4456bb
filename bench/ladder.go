package main

import (
	"fmt"
	"slices"
)

// worst returns the most colors over Δ that a script takes on the files, each of which stands for FILE.
func (b *bench) worst(script string, files ...string) (ratio float64) {
	for _, file := range files {
		ratio = max(ratio, b.verified(fmt.Sprintf("FILE=%s; %s", file, script)).ratio())
	}
	return ratio
}

// inOrders writes a graph in each order, as edges under that name and as batches under that name and .b.
func (b *bench) inOrders(graph string, orders ...string) {
	for _, order := range orders {
		b.run(fmt.Sprintf("gengraph %s --order %s -o %[2]s; bipartize %[2]s | batchify -o %[2]s.b", graph, order))
	}
}

// ladder gives the colors of one pass in the worst order, as the memory shrinks.
func ladder(b *bench) string {
	const lines = "ecolor $FILE --algorithm lines"
	ways := []string{"ecolor $FILE.b", "ecolor $FILE --one-pass"}
	within := func(script string, kibibytes int) float64 {
		return b.worst(fmt.Sprintf("%s -S %dK", script, kibibytes), orders...)
	}
	t := newTable("`-S` of `ecolor`", "bytes a vertex", "the pipeline", "`--one-pass`")
	b.inOrders(dense, orders...)
	for kibibytes := 6144; kibibytes >= 1024; kibibytes -= 256 {
		ratios := []float64{within(ways[0], kibibytes), within(ways[1], kibibytes)}
		if kibibytes >= 1536 {
			expect(fmt.Sprint("one pass in ", kibibytes, "K"), slices.Max(ratios), 1.16)
		}
		if kibibytes%1024 == 0 || kibibytes < 1792 {
			t.row(fmt.Sprint(kibibytes, "K"), fmt.Sprint(kibibytes/16), fixed(ratios[0], 2), fixed(ratios[1], 2))
		}
	}
	for degree, budgets := range map[int][]int{256: {1024, 1280, 1536, 2048, 3072}, 4096: {2048, 3072, 6144, 10240, 16384}} {
		b.inOrders(fmt.Sprint("regular -n 16384 -d ", degree), orders...)
		for _, kibibytes := range budgets {
			expect(fmt.Sprint("over lines at Δ=", degree, " in ", kibibytes, "K"), max(within(ways[0], kibibytes), within(ways[1], kibibytes))/within(lines, kibibytes), 1.03)
		}
	}
	return t.String()
}

// tradeoff plots the colors of each one-pass method against the -S of ecolor.
func tradeoff(b *bench) string {
	var panels []panel
	for _, graph := range []struct {
		title, arguments string
		vertices         int
		orders           []string
	}{
		{"regular, in the worst of four orders", dense, 16384, orders},
		{"bipartite, one side arriving", "bipartite -n 16384 -d 1024", 32768, []string{"sorted"}},
	} {
		b.inOrders(graph.arguments, graph.orders...)
		counters := map[bool]string{false: "$FILE.b", true: "$FILE"}[len(graph.orders) == 1]
		lines := []series{{title: "the paper's counters"}, {title: "shared"}, {title: "lines"}, {title: "greedy"}, {title: "the pipeline's own choice"}}
		for i, arguments := range []string{counters + " --algorithm paper", "$FILE.b --algorithm shared", "$FILE --algorithm lines", "$FILE --algorithm greedy", "$FILE.b"} {
			for _, bytes := range []int{48, 64, 80, 96, 128, 176, 256, 384, 512, 1024} {
				// A method that does not fit gives way to greedy, and has no point here.
				script := fmt.Sprintf("ecolor %s -S %d --stats ecolor.json", arguments, bytes*graph.vertices)
				if ratio := b.worst(script, graph.orders...); i == 0 || i > 2 || b.stats("ecolor.json").Palette == lines[i].title {
					lines[i].points = append(lines[i].points, [2]float64{float64(bytes), ratio})
				}
			}
		}
		panels = append(panels, panel{graph.title, lines})
	}
	return b.plot("tradeoff.svg", "bytes a vertex, names included", "colors / Δ", panels...)
}

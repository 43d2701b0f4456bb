package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	dense  = "regular -n 16384 -d 1024"
	skewed = "rmat -n 524288 -d 32"
	// noHeader makes a stream an ordinary edge list, with no hints.
	noHeader = "grep -v '^#' STREAM | "
)

func colors(b *bench) string {
	const shards = "parallel ecolor STREAM --shard {}/4 ::: 0 1 2 3"
	orders := []string{"random", "sorted", "vertex", "bursty"}
	var text string
	for _, graph := range []struct {
		arguments string
		scripts   []string
		targets   []float64
	}{
		{dense, []string{
			"ecolor -S 8M FILE", "ecolor -S 8M --one-pass FILE", noHeader + "ecolor -S 8M --one-pass", shards, pipeline,
			noHeader + "bipartize | batchify | ecolor", noHeader + "bipartize | batchify | ecolor --algorithm batches", pipeline + " --constants paper",
			"bipartize FILE | batchify -s 1 -S 32M | ecolor -S 32M", "bipartize FILE | ecolor -S 32M", "bipartize FILE | ecolor --constants paper",
		}, []float64{1.001, 1.16, 0, 1.3, 3, 3}},
		{"bipartite -n 8192 -d 1024", []string{"bipartize --bipartite FILE | ecolor -S 32M"}, nil},
		{skewed, []string{
			noHeader + "ecolor -S 32M --one-pass", shards, noHeader + "bipartize | batchify -S 24M | ecolor -S 24M", "bipartize FILE | batchify -s 1 | ecolor",
			"bipartize FILE | batchify -s 1 | ecolor --algorithm batches", "bipartize FILE | ecolor",
		}, []float64{1.02, 1.05, 1.1, 1.1, 0, 1.1}},
		{"grid -n 1000000", []string{shards}, nil},
		{"stencil -n 262144", []string{shards}, nil},
	} {
		ratios := make([][]float64, len(graph.scripts))
		for _, order := range orders {
			b.run(fmt.Sprintf("gengraph %s --order %s -o STREAM; grep -v '^#' STREAM >FILE", graph.arguments, order))
			for i, script := range graph.scripts {
				ratios[i] = append(ratios[i], b.verified(script).ratio())
			}
		}
		t := newTable(slices.Concat([]string{code("gengraph " + graph.arguments)}, orders)...)
		for i, script := range graph.scripts {
			cells := []string{code(script)}
			for _, ratio := range ratios[i] {
				cells = append(cells, fixed(ratio, 3))
			}
			if t.row(cells...); i < len(graph.targets) {
				expect(script, slices.Max(ratios[i]), graph.targets[i])
			}
		}
		text += t.String() + "\n"
	}
	return text
}

// external measures graphs that do not fit, at 256 bytes a vertex unless a budget is given.
func external(b *bench) string {
	const regular, rows = "gengraph regular -n 32768 -d 512 --order sorted", " | grep -v '^#'"
	t := newTable("graph, sorted", "Δ", "-S", "`--one-pass`", "default", "the same, shuffled and piped", "seconds", "disk, bytes an edge")
	for _, g := range []struct {
		name, script string
		mebibytes    int
		above        float64 // the target, in colors above Δ
	}{
		{"regular, n = 32768", regular + rows, 8, 1},
		{"the same", regular + rows, 2, 30},
		{"regular, n = 32767", "gengraph regular -n 32767 -d 512 --order sorted" + rows, 8, 1},
		{"bipartite regular", "gengraph bipartite -n 16384 -d 512 --order sorted" + rows, 8, 0.5},
		{"every edge twice", "gengraph regular -n 16384 -d 256 --order sorted" + rows + " | sed p", 8, 1},
		{"stencil, 3 unknowns a cell", "gengraph stencil -n 139968 -d 80 --order sorted" + rows, 34, 1},
		{"neighbor lists", "gengraph geometric -n 65536 -d 150 --order sorted" + rows, 16, 0.5},
		{"80 cliques of 401", `mawk 'BEGIN {for (u = 0; u < 80 * 401; u++) for (v = u + 1; v % 401; v++) print u, v}'`, 8, 2},
		{"R-MAT", "gengraph " + skewed + " --order sorted" + rows, 32, 0.5},
	} {
		b.run(g.script + " >FILE; shuf FILE >SHUFFLED")
		script := fmt.Sprintf("ecolor -S %dM", g.mebibytes)
		f, piped := b.verified(script+" FILE --stats ecolor.json"), b.verified("cat SHUFFLED | "+script)
		expect(g.name, max(f.Colors, piped.Colors)-f.MaxDegree, g.above)
		t.row(g.name, fixed(f.MaxDegree, 0), fmt.Sprint(g.mebibytes, "M"), b.verified(script+" --one-pass FILE").excess(), f.excess(), piped.excess(),
			fixed(b.time(script + " FILE")[0].seconds, 1), fixed(b.stats("ecolor.json").Spilled/f.Edges, 1))
	}
	return t.String()
}

func memory(b *bench) string {
	b.run(`seq 1000000 | sed 's/^/0 /' >star; gengraph rmat -n 131072 -d 16 -o rmat1M; gengraph ` + dense + ` --order sorted -o regular
		gengraph ` + skewed + ` -o rmat8M; bipartize regular -o levels; batchify -s 1 levels -o batches; ecolor regular -o colors
		mawk '!/^#/ {print "user" $1 "@example.org", "user" $2 "@example.org"}' rmat8M | zstd -3 --long=23 >names.zst
		zstd -q --long=27 <regular >long.zst`)
	t := newTable("command", "-S, MiB", "peak MiB")
	for _, c := range []struct {
		script    string
		mebibytes float64
	}{
		{"ecolor --algorithm exact star", 128}, {"ecolor --algorithm exact rmat1M", 128}, {"ecolor regular", 8}, {"ecolor rmat8M", 32},
		{"ecolor rmat8M --simple", 32}, {"ecolor names.zst -z", 32}, {"ecolor long.zst", 160}, {"bipartize rmat8M", 32}, {"batchify -s 1 levels", 32},
		{"ecolor batches", 32}, {"ecolor levels", 32}, {"verify colors", 8}, {"verify colors --against regular --simple", 8},
	} {
		peak := b.run(fmt.Sprintf("%s -S %gM >/dev/null", c.script, c.mebibytes)).mebibytes
		t.row(code(c.script), fixed(c.mebibytes, 0), fixed(peak, 0))
		expect(c.script, peak, c.mebibytes+32)
	}
	return t.String()
}

// staged runs the paper's algorithm alone over the file levels, and returns its larger peak and its colors over Δ.
func (b *bench) staged(space int, constants string) [2]float64 {
	b.run(fmt.Sprintf("batchify levels -s %d --stats batchify.json | ecolor --algorithm batches --constants %s --stats ecolor.json >/dev/null", space, constants))
	f := b.stats("ecolor.json")
	return [2]float64{max(f.mebibytes(), b.stats("batchify.json").mebibytes()), f.ratio()}
}

func tradeoff(b *bench) string {
	var panels []panel
	for _, graph := range []struct {
		title, arguments string
		budgets          []int
	}{
		{"dense: regular, n = 131072, Δ = 512, sorted", "regular -n 131072 -d 512 --order sorted", []int{6, 12, 32, 128, 1024}},
		{"skewed: R-MAT, 8.4M edges, sorted", skewed + " --order sorted", []int{12, 16, 32, 64, 256}},
	} {
		b.run("gengraph " + graph.arguments + " -o edges; bipartize edges -o levels")
		lines := []series{{title: "pipeline, paper"}, {title: "pipeline, tuned"}, {title: "ecolor --one-pass"}, {title: "ecolor"}}
		for space := 1; space <= 32; space *= 2 {
			for i, constants := range []string{"paper", "tuned"} {
				lines[i].points = append(lines[i].points, b.staged(space, constants))
			}
		}
		for _, mebibytes := range graph.budgets {
			for i, flag := range []string{"--one-pass", ""} {
				b.run(fmt.Sprintf("ecolor edges -S %dM %s --stats ecolor.json >/dev/null", mebibytes, flag))
				f := b.stats("ecolor.json")
				lines[2+i].points = append(lines[2+i].points, [2]float64{f.mebibytes(), f.ratio()})
			}
		}
		panels = append(panels, panel{graph.title, lines})
	}
	t := newTable("colors/Δ at peak MiB", "dense", "skewed")
	for i, line := range panels[0].lines {
		cells := []string{line.title}
		for _, p := range panels {
			var points []string
			for _, point := range p.lines[i].points {
				points = append(points, fmt.Sprintf("%.3g at %.0f", point[1], point[0]))
			}
			cells = append(cells, strings.Join(points, ", "))
		}
		t.row(cells...)
	}
	return b.plot("tradeoff.svg", "peak memory of the largest stage, MiB", "colors / Δ", panels...) + t.String()
}

// exponent is the least-squares slope of the points on logarithmic axes.
func exponent(points [][2]float64) float64 {
	var sx, sy, sxx, sxy float64
	for _, p := range points {
		x, y := math.Log(p[0]), math.Log(p[1])
		sx, sy, sxx, sxy = sx+x, sy+y, sxx+x*x, sxy+x*y
	}
	n := float64(len(points))
	return (n*sxy - sx*sy) / (n*sxx - sx*sx)
}

func growth(b *bench) string {
	t := newTable("exponent of Δ", "theorem", "random order", "sorted order")
	var panels []panel
	for _, order := range []string{"random", "sorted"} {
		lines := []series{{title: "s = 1, paper's constants"}, {title: "s = 1, tuned"}, {title: "s = √Δ, paper's constants"}, {title: "s = √Δ, tuned"}}
		for degree := 256.0; degree <= 4096; degree *= 2 {
			b.run(fmt.Sprintf("gengraph regular -n 16384 -d %g --order %s | bipartize -o levels", degree, order))
			for i := range lines {
				ratio := b.staged([]int{1, int(math.Ceil(math.Sqrt(degree)))}[i/2], []string{"paper", "tuned"}[i%2])[1]
				lines[i].points = append(lines[i].points, [2]float64{degree, math.Round(ratio * degree)})
			}
		}
		panels = append(panels, panel{order + " order, n = 16384", lines})
	}
	for i, line := range panels[0].lines {
		t.row(line.title, []string{"1.5", "1"}[i/2], fixed(exponent(line.points), 2), fixed(exponent(panels[1].lines[i].points), 2))
	}
	return b.plot("growth.svg", "Δ", "colors", panels...) + t.String()
}

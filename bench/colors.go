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
			"ecolor FILE", "ecolor -S 8M FILE", "ecolor -S 8M <STREAM", noHeader + "ecolor -S 8M", shards, pipeline,
			noHeader + "bipartize | batchify | ecolor", pipeline + " --constants paper",
			"bipartize FILE | batchify -s 1 -S 32M | ecolor -S 32M", "bipartize FILE | ecolor -S 32M", "bipartize FILE | ecolor --constants paper",
		}, []float64{0, 1.16, 1.16, 0, 1.3, 3, 8}},
		{"bipartite -n 8192 -d 1024", []string{"ecolor --bipartite FILE", "bipartize --bipartite FILE | ecolor -S 32M"}, nil},
		{skewed, []string{"ecolor FILE", noHeader + "ecolor -S 32M", shards, pipeline}, []float64{0, 1.02, 1.05}},
	} {
		ratios := make([][]float64, len(graph.scripts))
		for _, order := range orders {
			b.run(fmt.Sprintf("gengraph %s --order %s -o STREAM; grep -v '^#' STREAM >FILE", graph.arguments, order))
			for i, script := range graph.scripts {
				ratios[i] = append(ratios[i], b.verified(script).ratio())
			}
		}
		t := newTable(slices.Concat([]string{code("gengraph " + graph.arguments)}, orders, []string{"target"})...)
		for i, script := range graph.scripts {
			cells := []string{code(script)}
			for _, ratio := range ratios[i] {
				cells = append(cells, fixed(ratio, 3))
			}
			var target float64
			if i < len(graph.targets) {
				target = graph.targets[i]
			}
			t.row(append(cells, atMost(slices.Max(ratios[i]), target))...)
		}
		text += t.String() + "\n"
	}
	return text
}

func memory(b *bench) string {
	b.run(`seq 1000000 | sed 's/^/0 /' >star; gengraph rmat -n 131072 -d 16 -o rmat1M; gengraph ` + dense + ` --order sorted -o regular
		gengraph ` + skewed + ` -o rmat8M; bipartize regular -o levels; batchify -s 1 levels -o batches; ecolor regular -o colors
		mawk '!/^#/ {print "user" $1 "@example.org", "user" $2 "@example.org"}' rmat8M | zstd -3 --long=23 >names.zst
		zstd -q --long=27 <regular >long.zst`)
	t := newTable("command", "-S, MiB", "peak MiB", "target")
	for _, c := range []struct {
		script    string
		mebibytes float64
	}{
		{"ecolor --algorithm exact star", 128}, {"ecolor --algorithm exact rmat1M", 128}, {"ecolor regular", 8}, {"ecolor rmat8M", 32},
		{"ecolor rmat8M --simple", 32}, {"ecolor names.zst -z", 32}, {"ecolor long.zst", 160}, {"bipartize rmat8M", 32}, {"batchify -s 1 levels", 32},
		{"ecolor batches", 32}, {"ecolor levels", 32}, {"verify colors", 8}, {"verify colors --against regular --simple", 8},
	} {
		peak := b.run(fmt.Sprintf("%s -S %gM >/dev/null", c.script, c.mebibytes)).mebibytes
		t.row(code(c.script), fixed(c.mebibytes, 0), fixed(peak, 0), atMost(peak, c.mebibytes+32))
	}
	return t.String()
}

// staged runs the pipeline over the file levels, and returns its larger peak and its colors over Δ.
func (b *bench) staged(space int, constants string) [2]float64 {
	b.run(fmt.Sprintf("batchify levels -s %d --stats batchify.json | ecolor --constants %s --stats ecolor.json >/dev/null", space, constants))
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
		lines := []series{{title: "pipeline, paper"}, {title: "pipeline, tuned"}, {title: "ecolor alone"}}
		for space := 1; space <= 32; space *= 2 {
			for i, constants := range []string{"paper", "tuned"} {
				lines[i].points = append(lines[i].points, b.staged(space, constants))
			}
		}
		for _, mebibytes := range graph.budgets {
			b.run(fmt.Sprintf("ecolor edges -S %dM --stats ecolor.json >/dev/null", mebibytes))
			f := b.stats("ecolor.json")
			lines[2].points = append(lines[2].points, [2]float64{f.mebibytes(), f.ratio()})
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

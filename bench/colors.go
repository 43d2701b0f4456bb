package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	dense  = "regular -n 16384 -d 1024"
	skewed = "rmat -n 524288 -d 32"
)

var orders = []string{"random", "sorted", "vertex", "bursty"}

// onePass gives the colors above Δ in the worst of four orders. The target is √Δ.
func onePass(b *bench) string {
	// A script turns the edges that gengraph writes into another graph.
	const twice, cliques = "sed p", `mawk '{for (i = 0; i < 40; i++) print $1 + 401 * i, $2 + 401 * i}'`
	t := newTable("graph", "Δ", "√Δ", "the pipeline", "`--one-pass -S 32M`")
	for _, g := range [][3]string{
		{"regular", "regular -n 8192 -d 1024"}, {"regular", "regular -n 32768 -d 256"}, {"regular", "regular -n 131072 -d 64"}, {"complete", "complete -n 2000"},
		{"40 cliques", "complete -n 401", cliques}, {"stencil", "stencil -n 139968 -d 80"}, {"bipartite", "bipartite -n 8192 -d 512"}, {"every edge twice", "regular -n 16384 -d 256", twice},
	} {
		var worst [2]figures
		for _, order := range orders {
			b.run(fmt.Sprintf("gengraph %s --order %s | grep -v '^#' | %s >FILE", g[1], order, cmp.Or(g[2], "cat")))
			for i, script := range []string{pipeline, "ecolor --one-pass -S 32M FILE"} {
				f := b.verified(script)
				if expect(script+" on "+g[1]+" in "+order+" order", f.Colors-f.MaxDegree, math.Sqrt(f.MaxDegree)); f.Colors > worst[i].Colors {
					worst[i] = f
				}
			}
		}
		t.row(g[0], fixed(worst[0].MaxDegree, 0), fixed(math.Sqrt(worst[0].MaxDegree), 0), worst[0].excess(), worst[1].excess())
	}
	return t.String()
}

// byOrder gives the colors over Δ of each script in each order. Each has a target for each order, or none.
func (b *bench) byOrder(graph string, scripts []string, targets ...[4]float64) string {
	rows := make([][]string, len(scripts))
	for column, order := range orders {
		b.run(fmt.Sprintf("gengraph %s --order %s -o STREAM; grep -v '^#' STREAM >FILE", graph, order))
		for i, script := range scripts {
			ratio := b.verified(script).ratio()
			if rows[i] = append(rows[i], fixed(ratio, 2)); i < len(targets) {
				expect(script+" in "+order+" order", ratio, targets[i][column])
			}
		}
	}
	t := newTable(slices.Concat([]string{code("gengraph " + graph)}, orders)...)
	for i, script := range scripts {
		t.row(slices.Concat([]string{code(script)}, rows[i])...)
	}
	return t.String()
}

func pipelines(b *bench) string {
	const near = 1 + 1.0/32
	known := [4]float64{near, near, near, near}
	return b.byOrder(dense, []string{
		pipeline, "bipartize FILE | ecolor", "bipartize FILE | batchify -s 1 | ecolor", "cat FILE | bipartize | batchify | ecolor",
		pipeline + " --algorithm paper", pipeline + " --constants paper",
	}, known, known, known, [4]float64{1.05, 1.05, 1.5, 1.2})
}

func colors(b *bench) string {
	const shards = "parallel ecolor STREAM --shard {}/4 ::: 0 1 2 3"
	all := func(target float64) [4]float64 { return [4]float64{target, target, target, target} }
	return strings.Join([]string{
		b.byOrder(dense, []string{
			"ecolor -S 8M FILE", "ecolor -S 8M --one-pass FILE", shards, "cat FILE | ecolor -S 8M --one-pass",
			"bipartize FILE | ecolor --algorithm levels", "bipartize FILE | ecolor --constants paper",
		}, all(1.001), all(1.16), all(1.3)),
		b.byOrder(skewed, []string{
			"cat FILE | ecolor -S 32M --one-pass", shards, "cat FILE | bipartize | batchify -S 24M | ecolor -S 24M", "bipartize FILE | batchify -s 1 | ecolor",
			"bipartize FILE | ecolor", "bipartize FILE | batchify -s 1 | ecolor --algorithm batches",
		}, all(1.02), all(1.05), all(1.1), all(1.1), all(1.1)),
		b.byOrder("grid -n 1000000", []string{shards}), b.byOrder("stencil -n 262144", []string{shards}),
	}, "\n")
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

// staged runs the paper's algorithm over the file levels, and returns its colors.
func (b *bench) staged(space int, constants string) float64 {
	return b.verified(fmt.Sprintf("batchify levels -s %d | ecolor --algorithm paper --constants %s", space, constants)).Colors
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
				colors := b.staged([]int{1, int(math.Ceil(math.Sqrt(degree)))}[i/2], []string{"paper", "tuned"}[i%2])
				lines[i].points = append(lines[i].points, [2]float64{degree, colors})
			}
		}
		panels = append(panels, panel{order + " order, n = 16384", lines})
	}
	for i, line := range panels[0].lines {
		t.row(line.title, []string{"1.5", "1"}[i/2], fixed(exponent(line.points), 2), fixed(exponent(panels[1].lines[i].points), 2))
	}
	return b.plot("growth.svg", "Δ", "colors", panels...) + t.String()
}

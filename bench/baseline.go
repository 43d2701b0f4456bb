package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// baseline times the commands beside those in the folder BASELINE. The targets
// are for a build of commit fc2f1dc8a64a, with a tenth for noise where they say "no slower".
func baseline(b *bench) string {
	folder := os.Getenv("BASELINE")
	if folder == "" {
		log.Fatal("BASELINE must name a folder with another build of the commands")
	}
	const noSlower = 1.1
	t := newTable("graph", "command", "baseline, seconds", "ours", "ratio", "target", "our cores")
	compare := func(graph, script string, target float64) {
		costs := b.time(fmt.Sprintf("PATH=%q:$PATH; %s", must(filepath.Abs(folder)), script), script)
		ratio := costs[1].seconds / costs[0].seconds
		expect(script+" on "+graph, ratio, target)
		log.Printf("%s on %s: %.2f", script, graph, ratio)
		t.row(graph, code(script), fixed(costs[0].seconds, 2), fixed(costs[1].seconds, 2), fixed(ratio, 2), fixed(target, 2), fixed(costs[1].cores, 2))
	}
	b.run(plain(workload) + " >FILE; ecolor --algorithm greedy FILE >COLORS")
	compare(workload, pipeline, 1.5)
	for _, script := range []string{"ecolor FILE", "ecolor -S 8M FILE", "ecolor --algorithm greedy FILE", "ecolor --algorithm lines FILE", "verify COLORS"} {
		compare(workload, script, noSlower)
	}
	for _, c := range []struct {
		name, script, flags string
		target              float64
	}{
		{"random cubic", cubic, "", 0.5}, {"10-regular", plain("regular -n 600000 -d 10"), "", 0.5}, {skewed, plain(skewed), "-S 32M", noSlower},
		{lowBipartite, plain(lowBipartite), "", noSlower}, {grid, plain(grid), "", noSlower}, {sparseRMAT, plain(sparseRMAT), "-S 3G", noSlower},
		{"R-MAT with names", namedRMAT, "", noSlower},
	} {
		b.run(c.script + " >FILE")
		compare(c.name, "ecolor FILE "+c.flags, c.target)
	}
	// The first of the real graphs should be large enough to time.
	if files := strings.Fields(os.Getenv("GRAPHS")); len(files) > 0 {
		compare(filepath.Base(files[0]), fmt.Sprintf("ecolor --simple %q", must(filepath.Abs(files[0]))), noSlower)
	}
	for _, g := range hugeGraphs {
		b.run("gengraph " + g.arguments + " -o FILE.zst; ecolor FILE.zst -o COLORS.zst " + g.flags)
		compare(g.name, "ecolor FILE.zst "+g.flags, g.target)
		compare(g.name, "verify COLORS.zst", 0.65)
	}
	return t.String()
}

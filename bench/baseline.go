package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// baseline times the commands beside those in the folder BASELINE. The targets
// are for a build of commit 653a5f0dd488, with a tenth for noise where they say "no slower".
func baseline(b *bench) string {
	folder := os.Getenv("BASELINE")
	if folder == "" {
		log.Fatal("BASELINE must name a folder with another build of the commands")
	}
	const noSlower = 1.1
	t := newTable("graph", "command", "baseline, seconds", "ours", "ratio", "target")
	compare := func(graph, ours, theirs string, target float64) {
		costs := b.time(fmt.Sprintf("PATH=%q:$PATH; %s", must(filepath.Abs(folder)), cmp.Or(theirs, ours)), ours)
		ratio := costs[1].seconds / costs[0].seconds
		expect(ours+" on "+graph, ratio, target)
		t.row(graph, code(ours), fixed(costs[0].seconds, 2), fixed(costs[1].seconds, 2), fixed(ratio, 2), fixed(target, 2))
	}
	b.plainGraph("FILE", workload)
	b.run("ecolor --algorithm greedy FILE >COLORS")
	compare(workload, "ecolor FILE", "", 1.6)
	compare(workload, "ecolor --effort 0 FILE", "ecolor FILE", noSlower)
	compare(workload, "ecolor -S 8M FILE", "ecolor FILE", 1.5)
	for _, script := range []string{"ecolor --algorithm greedy FILE", "ecolor --algorithm lines FILE", pipeline, "verify COLORS"} {
		compare(workload, script, "", noSlower)
	}
	for _, c := range []struct {
		graph, flags string
		target       float64
	}{{skewed, "-S 32M", 1.5}, {lowBipartite, "", 0.5}, {grid, "", 0.5}, {sparseRMAT, "-S 3G", 0.7}} {
		b.plainGraph("FILE", c.graph)
		compare(c.graph, "ecolor FILE "+c.flags, "", c.target)
	}
	b.run(namedRMAT + " >FILE")
	compare("R-MAT with names", "ecolor FILE", "", 0.7)
	// The first of the real graphs should be large enough to time.
	if files := strings.Fields(os.Getenv("GRAPHS")); len(files) > 0 {
		compare(filepath.Base(files[0]), fmt.Sprintf("ecolor --simple %q", must(filepath.Abs(files[0]))), "", 0.65)
	}
	return t.String()
}

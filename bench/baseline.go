package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// baseline times the commands beside those in the folder BASELINE. The targets
// are for a build of commit f6ee5f540a1c, with a tenth for noise where they say "no slower".
func baseline(b *bench) string {
	folder := os.Getenv("BASELINE")
	if folder == "" {
		log.Fatal("BASELINE must name a folder with another build of the commands")
	}
	folder = must(filepath.Abs(folder))
	const noSlower = 1.1
	t := newTable("graph", "command", "baseline, seconds", "ours", "ratio", "target", "our cores")
	compare := func(graph, script string, target float64) {
		costs := b.time(fmt.Sprintf("PATH=%q:$PATH; %s", folder, script), script)
		ratio := costs[1].seconds / costs[0].seconds
		expect(script+" on "+graph, ratio, target)
		log.Printf("%s on %s: %.2f", script, graph, ratio)
		t.row(graph, code(script), fixed(costs[0].seconds, 2), fixed(costs[1].seconds, 2), fixed(ratio, 2), fixed(target, 2), fixed(costs[1].cores, 2))
	}
	b.run(plain(workload) + " >FILE; ecolor --algorithm greedy FILE >COLORS")
	for _, script := range []string{
		pipeline, pipeline + " --algorithm batches", "ecolor --simple -S 32M FILE", "verify -S 8M COLORS", "ecolor FILE", "ecolor -S 8M FILE", "ecolor --algorithm greedy FILE", "ecolor --algorithm lines FILE", "verify COLORS",
	} {
		compare(workload, script, noSlower)
	}
	for _, c := range []struct {
		name, script, flags string
		target              float64
	}{
		{"random cubic", cubic, "", noSlower}, {"10-regular", plain("regular -n 600000 -d 10"), "", noSlower}, {skewed, plain(skewed), "-S 32M", noSlower},
		{lowBipartite, plain(lowBipartite), "", noSlower}, {grid, plain(grid), "", noSlower},
		{"R-MAT with names", namedRMAT, "", noSlower},
	} {
		b.run(c.script + " >FILE")
		compare(c.name, "ecolor FILE "+c.flags, c.target)
	}
	// The first of the real graphs should be large enough to time.
	if files := strings.Fields(os.Getenv("GRAPHS")); len(files) > 0 {
		compare(filepath.Base(files[0]), fmt.Sprintf("ecolor --simple %q", must(filepath.Abs(files[0]))), noSlower)
	}
	// Each build reads what the baseline wrote, but for the coloring, which is its own.
	const regular, rmat = "regular -n 50000 -d 2000 --order sorted", "rmat -n 4194304 -d 16"
	b.run(fmt.Sprintf("%q %s -o FILE.zst; %[1]q %[3]s -o RMAT.zst", filepath.Join(folder, "gengraph"), regular, rmat))
	const own = "$(command -v ecolor | cksum | cut -d' ' -f1).zst"
	compare(regular, "bipartize FILE.zst | batchify | ecolor -o OUT.zst", 0.6)
	compare(regular, "ecolor -S 256M FILE.zst -o "+own, 0.6)
	compare(regular, "verify "+own+" --against FILE.zst", 0.65)
	compare(rmat, "ecolor -S 256M RMAT.zst -o OUT.zst", 0.7)
	for _, script := range []string{
		"gengraph " + skewed, "gengraph stencil -n 262144 --order sorted", "gengraph grid -n 1000000 --order sorted | ecolor", "ecolor FILE.zst",
		"gengraph " + skewed + " | ecolor", "bipartize FILE.zst", "gengraph " + workload + " | bipartize | batchify", namedRMAT + " | ecolor",
	} {
		b.run(fmt.Sprintf("%s -o ours.zst; PATH=%q:$PATH; %[1]s -o theirs.zst; zstd -t ours.zst", script, folder))
		size := func(name string) float64 { return float64(must(os.Stat(filepath.Join(b.dir, name))).Size()) }
		expect("the size from "+script, size("ours.zst")/size("theirs.zst"), 1.3)
		log.Printf("the size from %s: %.2f", script, size("ours.zst")/size("theirs.zst"))
	}
	return t.String()
}

package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// bench runs shell commands in a scratch folder.
type bench struct {
	dir, docs string
	runs      int
}

// cost is the wall time of a command, and the peak memory of its largest process.
type cost struct {
	seconds, mebibytes float64
	// cores is the processor time over the wall time.
	cores float64
}

func (b *bench) run(script string) cost {
	cmd := exec.Command("bash", "-e", "-o", "pipefail", "-c", script)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = b.dir, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		log.Fatalf("%s: %v\n%s", script, err, stderr.String())
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" {
		peak /= 1024
	}
	seconds := time.Since(start).Seconds()
	return cost{seconds, peak, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds() / seconds}
}

// time returns each script's median cost, with its output discarded. The
// scripts take turns, so that a slow spell of the machine falls on all alike.
// One that takes over twenty seconds runs once.
func (b *bench) time(scripts ...string) []cost {
	b.run("sync")
	samples := make([][]cost, len(scripts))
	for round := range b.runs {
		for i, script := range scripts {
			if round == 0 || samples[i][0].seconds < 20 {
				samples[i] = append(samples[i], b.run(script+" >/dev/null"))
			}
		}
	}
	medians := make([]cost, len(scripts))
	for i, costs := range samples {
		slices.SortFunc(costs, func(a, b cost) int { return int(1e6 * (a.seconds - b.seconds)) })
		medians[i] = costs[len(costs)/2]
	}
	return medians
}

// figures are the keys of --stats that the tables use.
type figures struct {
	Edges, Vertices, Colors float64
	MaxDegree               float64 `json:"max_degree"`
	PeakMemory              float64 `json:"peak_memory"`
	Spilled                 float64
	Palette                 string
}

func (f figures) ratio() float64     { return f.Colors / f.MaxDegree }
func (f figures) mebibytes() float64 { return f.PeakMemory / (1 << 20) }

// excess writes the colors as Δ plus a few, or as a multiple of Δ.
func (f figures) excess() string {
	switch above := f.Colors - f.MaxDegree; {
	case above == 0:
		return "Δ"
	case above < 100:
		return fmt.Sprintf("Δ+%.0f", above)
	}
	return fixed(f.ratio(), 3) + "Δ"
}

func (b *bench) stats(name string) (f figures) {
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(b.dir, name))), &f))
	return f
}

// verified passes a script's coloring through verify.
func (b *bench) verified(script string) figures {
	b.run(script + " | verify --stats verify.json")
	return b.stats("verify.json")
}

// table is Markdown.
type table struct{ strings.Builder }

func newTable(columns ...string) *table {
	t := &table{}
	t.row(columns...)
	t.WriteString("|---" + strings.Repeat("|--:", len(columns)-1) + "|\n")
	return t
}

func (t *table) row(cells ...string) {
	for _, cell := range cells {
		t.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
	}
	t.WriteString("|\n")
}

func code(s string) string { return "`" + s + "`" }

func fixed(value float64, decimals int) string { return fmt.Sprintf("%.*f", decimals, value) }

// expect logs a value that is above its target. A target of 0 is none.
func expect(what string, value, target float64) {
	if target != 0 && value > target {
		log.Printf("MISSED: %s is %.3g, and should be at most %.3g", what, value, target)
	}
}

// series is one line of a plot.
type series struct {
	title  string
	points [][2]float64
}

// A panel is one pair of logarithmic axes.
type panel struct {
	title string
	lines []series
}

// plot draws panels side by side with gnuplot, and returns the Markdown that shows them.
func (b *bench) plot(name, x, y string, panels ...panel) string {
	var script strings.Builder
	fmt.Fprintf(&script, "set terminal svg size %d,420 font 'Helvetica,13' background 'white'\nset logscale xy 2\nset grid\nset format y '%%g'\n", 440*len(panels))
	fmt.Fprintf(&script, "set xlabel %q\nset ylabel %q\nset key below left reverse Left vertical maxrows 5\nset multiplot layout 1,%d\n", x, y, len(panels))
	pens := []string{"#d55e00", "#0072b2", "#009e73", "#555555", "#cc79a7"}
	for _, p := range panels {
		var clauses []string
		var data strings.Builder
		for i, line := range p.lines {
			clauses = append(clauses, fmt.Sprintf("'-' title %q with linespoints lw 2 pt %d ps 0.6 lc rgb %q", line.title, 5+2*i, pens[i]))
			for _, point := range line.points {
				fmt.Fprintln(&data, point[0], point[1])
			}
			data.WriteString("e\n")
		}
		fmt.Fprintf(&script, "set title %q\nplot %s\n%s", p.title, strings.Join(clauses, ", "), data.String())
	}
	cmd := exec.Command("gnuplot")
	cmd.Stdin, cmd.Stderr = strings.NewReader(script.String()), os.Stderr
	check(os.WriteFile(filepath.Join(b.docs, name), must(cmd.Output()), 0o644))
	return fmt.Sprintf("![%s against %s](%s)\n\n", y, x, name)
}

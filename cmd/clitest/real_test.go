package clitest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRealGraphs(t *testing.T) {
	folder := os.Getenv("ECOLOR_GRAPHS")
	if folder == "" {
		t.Skip("ECOLOR_GRAPHS is not set")
	}
	for _, line := range strings.Split(strings.TrimSpace(readFile(t, folder, "expected.tsv")), "\n")[1:] {
		// file, edges, max_degree, loops, simple_edges, simple_max_degree, vertices_in_any_row, credit
		want := strings.Split(line, "\t")
		t.Run(want[0], func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			succeed(t, dir, fmt.Sprintf("ln -s %q .", filepath.Join(folder, want[0])))
			if want[1] == "error" {
				fails(t, dir, "ecolor -o out "+want[0], "cut short")
				fails(t, dir, "bipartize -o out "+want[0], "cut short")
				return
			}
			for flags, expected := range map[string][]string{"": {want[1], want[2], want[3], want[6]}, "--simple": {want[4], want[5], want[3], want[6]}} {
				for _, way := range []string{
					"ecolor $G --stats first", "cat $F | ecolor $X --stats first", "bipartize $G --stats first | ecolor",
					"bipartize $G --stats first | batchify | ecolor", "bipartize $G --stats first | batchify -s 1 | ecolor",
					"cat $F | bipartize $X --stats first | batchify -s 1 | ecolor",
				} {
					succeed(t, dir, fmt.Sprintf(`F=%s X=%s; G="$F $X"; %s | verify --against $G --stats last`, want[0], flags, way))
					first, last := readFigures(t, dir, "first"), readFigures(t, dir, "last")
					if got := fmt.Sprint(last.Edges, last.MaxDegree, first.Loops, last.Vertices); got != strings.Join(expected, " ") {
						t.Errorf("%s %s: edges, Δ, loops and vertices are %s, want %s", way, flags, got, expected)
					}
					if first.Method == "exact" && last.Colors > last.MaxDegree || strings.HasPrefix(want[7], "SNAP") && 10*last.Colors > 11*last.MaxDegree {
						t.Errorf("%s %s: %+v", way, flags, last)
					}
				}
			}
		})
	}
}

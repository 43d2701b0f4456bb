package level_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/level"
	"ecolor/pkg/stream"
)

// randomTable returns the lines of a table with two endpoints among other columns, and how many are its header.
func randomTable(r *rand.Rand, rows int) (lines []string, header int) {
	type column struct {
		label string
		cell  func(row int) string
	}
	among := func(format string, n int) func(int) string {
		return func(int) string { return fmt.Sprintf(format, r.IntN(n)) }
	}
	oneOf := func(words ...string) func(int) string { return func(int) string { return words[r.IntN(len(words))] } }
	vertex := among([]string{"%d", "10%d", "ann%d"}[r.IntN(3)], 4+r.IntN(30))
	names := [][2]string{{"source", "target"}, {"from", "to"}, {"home", "away"}, {"teacher", "class"}, {"port1", "port2"}}[r.IntN(5)]
	columns := []column{{names[0], vertex}, {names[1], []func(int) string{vertex, vertex, oneOf("5a", "5b"), oneOf("art", "bio", "math")}[r.IntN(4)]}}
	others := [][]column{
		{{"weight", among("%d", 9)}}, {{"p", among("0.%d", 99)}}, {{"cover", vertex}}, {{"how", oneOf("likes", "knows")}}, {{"how", oneOf("pp")}},
		{{"pipe", func(row int) string { return fmt.Sprint(row + 1) }}}, {{"id", func(row int) string { return fmt.Sprint(3 * row) }}},
		{{"when", among("2031-05-1%d", 9)}}, {{"from", among("0%d:00", 9)}, {"to", among("1%d:00", 9)}}, {{"home", among("%d", 4)}, {"away", among("%d", 4)}},
	}
	for range 1 + r.IntN(2) {
		columns = slices.Insert(columns, r.IntN(len(columns)+1), others[r.IntN(len(others))]...)
	}
	header = r.IntN(2)
	for row := -header; row < rows; row++ {
		var cells []string
		for _, c := range columns {
			if cells = append(cells, c.label); row >= 0 {
				cells[len(cells)-1] = c.cell(row)
			}
		}
		lines = append(lines, strings.Join(cells, ",")+"\n")
	}
	return lines, header
}

func TestMoreRowsNeverMoveTheEndpointsInSilence(t *testing.T) {
	moves := 0
	for seed := range 400 {
		lines, header := randomTable(graphtest.Rand(seed), 60)
		var before, warnedBefore string
		for _, rows := range []int{3, 4, 5, 6, 8, 12, 20, 60} {
			var warned string
			text := strings.Join(lines[:header+rows], "")
			stats, err := level.Stream(t.Context(), io.Discard, stream.Input{Reader: strings.NewReader(text)}, level.Options{Env: stream.Env{Warn: func(w string) { warned += w }}})
			if err != nil {
				continue // a refusal is not silent
			}
			_, columns, _ := strings.Cut(stats.ReadingFlags, "--columns")
			if before != "" && columns != before {
				if moves++; !strings.Contains(warned, "cannot tell which columns") {
					t.Errorf("seed %d: the columns%s became%s, after the warnings %q:\n%s", seed, before, columns, warnedBefore, text)
				}
			}
			before, warnedBefore = columns, warned
		}
	}
	if moves == 0 {
		t.Error("no table was in doubt")
	}
}

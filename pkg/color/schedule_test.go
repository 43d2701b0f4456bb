package color_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ecolor/pkg/color"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

// A job is a random table with the options to color it by.
type job struct {
	color.Options
	in    stream.Input
	table []tableRow
}

type tableRow struct {
	edge         [2]string
	note         string
	count, fixed int // the latter is -1 in a free row
}

var scheduleOptions = map[string]func(j *job){
	"csv":       func(j *job) { j.Format = color.CSV },
	"tsv":       func(j *job) { j.Format = color.TSV },
	"json":      func(j *job) { j.Format = color.JSON },
	"keep":      func(j *job) { j.Keep = true },
	"group":     func(j *job) { j.Group = true },
	"balance":   func(j *job) { j.Balance = true },
	"max-size":  func(j *job) { j.MaxSize = 3 },
	"fixed":     func(j *job) { j.Fixed = "round" },
	"count":     func(j *job) { j.in.Count = "hours" },
	"simple":    func(j *job) { j.in.Simple = true },
	"symmetric": func(j *job) { j.in.Symmetric = true },
	"bipartite": func(j *job) { j.in.Bipartite = true },
	"greedy":    func(j *job) { j.Method = color.Greedy },
	"external":  func(j *job) { j.Method = color.External },
}

// refusedPairs are in alphabetical order within each.
var refusedPairs = []string{
	"json keep", "balance fixed", "count simple", "bipartite symmetric",
	"balance greedy", "greedy max-size", "fixed greedy", "balance external", "external max-size", "external fixed",
}

// vertexName has letters before digits, so that --symmetric keeps the row whose first name sorts first.
func vertexName(v int) string { return fmt.Sprintf("%s%d", []string{"a,", `b"`, "c\n", "d "}[v%4], v) }

func (j *job) fill(r *rand.Rand) {
	n := 2 + r.IntN(12)
	for range r.IntN(40) {
		row := tableRow{edge: [2]string{vertexName(r.IntN(n)), vertexName(r.IntN(n))}, count: 1, fixed: -1}
		row.note = []string{"", "plain", ` a "b", c `, "two\nlines", "-3.5", "x\ty"}[r.IntN(6)]
		if j.in.Count != "" {
			row.count = r.IntN(4)
		}
		if j.table = append(j.table, row); j.in.Symmetric {
			row.edge = [2]string{row.edge[1], row.edge[0]}
			j.table = append(j.table, row)
		}
	}
	r.Shuffle(len(j.table), func(a, b int) { j.table[a], j.table[b] = j.table[b], j.table[a] })
	used, sizes := map[string]bool{}, map[int]int{}
	for i, edges := range j.edgesByRow() {
		c, row := r.IntN(9), &j.table[i]
		u, v := fmt.Sprint(c, row.edge[0]), fmt.Sprint(c, row.edge[1])
		if j.Fixed != "" && edges == 1 && r.IntN(3) == 0 && !used[u] && !used[v] && sizes[c] < 3 {
			row.fixed, used[u], used[v], sizes[c] = c, true, true, sizes[c]+1
		}
	}
}

// edgesByRow says naively for how many edges each row stands.
func (j *job) edgesByRow() []int {
	edges, seen := make([]int, len(j.table)), map[[2]string]bool{}
	for i, row := range j.table {
		u, v := row.edge[0], row.edge[1]
		if !j.in.Bipartite && u == v || j.in.Symmetric && u > v || j.in.Simple && seen[row.edge] {
			continue
		}
		edges[i] = row.count
		if seen[row.edge] = true; !j.in.Bipartite {
			seen[[2]string{v, u}] = true
		}
	}
	return edges
}

func (j *job) cells(i int) []string {
	row := j.table[i]
	return []string{strconv.Itoa(i), row.edge[0], row.edge[1], row.note, strconv.Itoa(row.count), strings.TrimPrefix(strconv.Itoa(row.fixed), "-1")}
}

func (j *job) input(t *testing.T) stream.Input {
	var text bytes.Buffer
	rows := [][]string{{"row", "from", "to", "note", "hours", "round"}}
	for i := range j.table {
		rows = append(rows, j.cells(i))
	}
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	in := j.in
	in.Reader = &text
	return in
}

// An outputRow has the color -1 if that is empty.
type outputRow struct {
	cells []string
	color int
}

// parse reads the output with none of the product's parsers.
func (j *job) parse(t *testing.T, text string) (out []outputRow) {
	switch {
	case j.Format == color.JSON:
		var rounds [][][]string
		if err := json.Unmarshal([]byte(text), &rounds); err != nil {
			t.Fatal(err)
		}
		for c, round := range rounds {
			for _, pair := range round {
				out = append(out, outputRow{pair, c})
			}
		}
	case j.Format != "" || j.Keep:
		r := csv.NewReader(strings.NewReader(text))
		if j.Format == color.TSV {
			r.Comma = '\t'
		}
		table, err := r.ReadAll()
		if err != nil || table[0][len(table[0])-1] != "color" {
			t.Fatalf("%v in\n%s", err, text)
		}
		for _, cells := range table[1:] {
			c, err := strconv.Atoi(cmp.Or(cells[len(cells)-1], "-1"))
			if err != nil {
				t.Fatal(err)
			}
			out = append(out, outputRow{cells[:len(cells)-1], c})
		}
	default:
		edges, colors := rows(text)
		for i, e := range edges {
			out = append(out, outputRow{[]string{stream.Unescape(e[0]), stream.Unescape(e[1])}, colors[i]})
		}
	}
	return out
}

// checkRows holds the output to the rows that it must have, in their order, and returns its edges.
func (j *job) checkRows(t *testing.T, out []outputRow) (edges [][2]string, colors []int) {
	var want []outputRow // with the fixed color
	for i, count := range j.edgesByRow() {
		cells := j.cells(i)
		if !j.Keep {
			cells = cells[1:3]
		} else if count == 0 {
			want = append(want, outputRow{cells, -1})
		}
		want = append(want, slices.Repeat([]outputRow{{cells, j.table[i].fixed}}, count)...)
	}
	if len(out) != len(want) {
		t.Fatalf("%d rows, want %d", len(out), len(want))
	}
	grouped, last := j.Group || j.Format == color.JSON, -1
	for i, got := range out {
		// Grouped, the rows of each color are in the order of the input, and those with none come last.
		if grouped && i > 0 && got.color != out[i-1].color {
			if last = -1; uint(got.color) < uint(out[i-1].color) {
				t.Fatalf("color %d follows %d", got.color, out[i-1].color)
			}
		}
		at := slices.IndexFunc(want[last+1:], func(w outputRow) bool { return slices.Equal(w.cells, got.cells) })
		if at < 0 || at > 0 && !grouped {
			t.Fatalf("row %d is out of place: %q", i, got.cells)
		}
		if last += 1 + at; got.color >= 0 {
			edges, colors = append(edges, [2]string(got.cells[min(len(got.cells)-2, 1):])), append(colors, got.color)
		}
	}
	wantEdges := map[[2]string]int{}
	for i, count := range j.edgesByRow() {
		row := j.table[i]
		if count > 0 {
			wantEdges[row.edge] += count
		}
		if row.fixed >= 0 && !slices.ContainsFunc(out, func(o outputRow) bool {
			return o.color == row.fixed && (slices.Equal(o.cells, j.cells(i)) || slices.Equal(o.cells, row.edge[:]))
		}) {
			t.Fatalf("%+v has moved", row)
		}
	}
	if !maps.Equal(multiset(edges), wantEdges) {
		t.Fatalf("the edges are %v, want %v", multiset(edges), wantEdges)
	}
	return edges, colors
}

func (j *job) checkColors(t *testing.T, edges [][2]string, colors []int, stats color.Stats) {
	for i := range edges {
		if j.in.Bipartite {
			edges[i][1] += " on the right"
		}
	}
	count, end := graphtest.Proper(t, edges, colors)
	sizes := map[int]uint64{}
	for _, c := range colors {
		sizes[c]++
	}
	if stats.Colors != uint64(count) || stats.Edges != uint64(len(edges)) || stats.LowerBound > stats.Colors || j.Fixed == "" && end != count {
		t.Fatalf("%d edges have %d colors below %d: %+v", len(edges), count, end, stats)
	}
	if count == 0 {
		return
	}
	least, most := slices.Min(slices.Collect(maps.Values(sizes))), slices.Max(slices.Collect(maps.Values(sizes)))
	if stats.SmallestClass != least || stats.LargestClass != most || j.Balance && most > least+1 || j.MaxSize > 0 && most > j.MaxSize {
		t.Fatalf("classes of %d to %d: %+v", least, most, stats)
	}
	if j.Fixed == "" && (j.Balance || j.MaxSize > 0) {
		_, plain := ecolor(t, j.input(t), color.Options{})
		if limit := cmp.Or(j.MaxSize, stats.Edges); stats.Colors != max(plain.Colors, (stats.Edges+limit-1)/limit) {
			t.Fatalf("%d colors, and %d without the limits", count, plain.Colors)
		}
	}
}

func (j *job) run(t *testing.T) {
	text, stats := ecolor(t, j.input(t), j.Options)
	edges, colors := j.checkRows(t, j.parse(t, text))
	if j.checkColors(t, edges, colors, stats); j.Format == color.JSON {
		return
	}
	coloring := pipe(text)
	coloring.Bipartite = j.in.Bipartite
	report, err := verify.Stream(t.Context(), coloring, verify.Options{Against: new(j.input(t)), Fixed: j.Fixed, MaxSize: j.MaxSize})
	if err != nil || !report.OK || report.Edges != stats.Edges || report.Colors != stats.Colors {
		t.Fatalf("verify: %+v, %v, on\n%s", report, err, text)
	}
}

func TestEachOptionAndPair(t *testing.T) {
	names := slices.Sorted(maps.Keys(scheduleOptions))
	for i, first := range names {
		for k, second := range names[i:] {
			t.Run(first+" "+second, func(t *testing.T) {
				for seed := range 4 {
					r, j := graphtest.Rand(1000*i+10*k+seed), &job{}
					scheduleOptions[first](j)
					scheduleOptions[second](j)
					if j.fill(r); !slices.Contains(refusedPairs, first+" "+second) {
						j.run(t)
					} else if _, err := color.Stream(t.Context(), &bytes.Buffer{}, j.input(t), j.Options); err == nil || !strings.Contains(err.Error(), "--") {
						t.Fatalf("got %v", err)
					}
				}
			})
		}
	}
}

func TestManyOptionsAtOnce(t *testing.T) {
	names := slices.Sorted(maps.Keys(scheduleOptions))
	for seed := range 150 {
		r, j := graphtest.Rand(seed), &job{}
		var chosen []string
		for _, i := range r.Perm(len(names))[:6] {
			if !slices.ContainsFunc(chosen, func(other string) bool {
				return slices.Contains(refusedPairs, min(other, names[i])+" "+max(other, names[i]))
			}) {
				scheduleOptions[names[i]](j)
				chosen = append(chosen, names[i])
			}
		}
		j.fill(r)
		t.Run(strings.Join(chosen, " "), j.run)
	}
}

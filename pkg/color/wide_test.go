package color_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ecolor/pkg/color"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

// A wideJob is a table of edges with a count, a weight and a fixed color each, and a choice of options.
type wideJob struct {
	edges   [][]string // by row; an empty name is an empty cell
	counts  []int
	weights []float64
	fixed   []string
	width   int
	in      stream.Input
	options color.Options
}

func newWideJob(t *testing.T, r *rand.Rand) *wideJob {
	j, coin := &wideJob{width: 2}, func() bool { return r.IntN(2) == 0 }
	o := &j.options
	o.Hyper, o.Distance, o.Keep, o.Group, o.Effort, o.Format = coin(), 1+r.IntN(2)*r.IntN(4), coin(), coin(), new(r.IntN(2)), color.CSV
	if j.in.Bipartite, j.in.Header = coin(), stream.WithHeader; o.Hyper {
		j.width = 1 + r.IntN(4)
	}
	for place := range j.width {
		j.in.Columns = append(j.in.Columns, fmt.Sprint("end", place))
	}
	if coin() {
		j.in.Count = "times"
	}
	for names := 4 + r.IntN(40); len(j.edges) < 1+names; {
		var edge []string
		for place, v := range r.Perm(names)[:j.width] {
			if edge = append(edge, []string{"", "a,", `b"`, "c d"}[v%4]+strconv.Itoa(v)); o.Hyper && place != v%j.width && place > 0 && coin() {
				edge[place] = ""
			}
		}
		count := 1
		if j.in.Count != "" {
			count = r.IntN(3)
		}
		j.edges, j.counts, j.weights, j.fixed = append(j.edges, edge), append(j.counts, count), append(j.weights, float64(r.IntN(40))/4), append(j.fixed, "")
	}
	if !o.Hyper && o.Distance == 1 || r.IntN(3) == 0 {
		o.Weight = "size"
		return j
	}
	if o.MaxSize, o.Balance = uint64(r.IntN(2)*(1+r.IntN(6))), coin(); coin() {
		// The fixed colors come from another coloring, so that they fit.
		other := *o
		other.Keep, other.Group, other.Balance, o.Fixed = true, false, !o.Balance, "slot"
		text, _ := ecolor(t, j.input(), other)
		for _, cells := range readCSV(t, text)[1:] {
			if row, _ := strconv.Atoi(cells[0]); j.counts[row] == 1 && r.IntN(4) == 0 {
				j.fixed[row] = "1" + cells[len(cells)-1]
			}
		}
	}
	return j
}

func (j *wideJob) input() stream.Input {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	_ = w.Write(append([]string{"row", "times", "size", "slot"}, j.in.Columns...)) // a buffer takes all
	for row, edge := range j.edges {
		_ = w.Write(append([]string{strconv.Itoa(row), strconv.Itoa(j.counts[row]), fmt.Sprint(j.weights[row]), j.fixed[row]}, edge...))
	}
	w.Flush()
	in := j.in
	in.Reader = &text
	return in
}

func readCSV(t *testing.T, text string) [][]string {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return table
}

// vertices returns what the cells of a row stand for.
func (j *wideJob) vertices(cells []string) (vertices []string) {
	for place, name := range cells {
		if name != "" && j.in.Bipartite {
			vertices = append(vertices, fmt.Sprint(place, ":", name))
		} else if name != "" {
			vertices = append(vertices, name)
		}
	}
	return vertices
}

func (j *wideJob) check(t *testing.T, text string, stats color.Stats) {
	t.Helper()
	var (
		edges       [][]string
		colors      []int
		weights     []float64
		got, wanted []string
	)
	for _, cells := range readCSV(t, text)[1:] {
		c, err := strconv.Atoi(cells[len(cells)-1])
		if cells = cells[:len(cells)-1]; j.options.Keep {
			row, _ := strconv.Atoi(cells[0])
			if (err != nil) != (j.counts[row] == 0) || j.fixed[row] != "" && j.fixed[row] != strconv.Itoa(c) {
				t.Fatalf("row %d has the color %d (%v)", row, c, err)
			} else if err != nil {
				continue
			}
			cells, weights = cells[4:], append(weights, j.weights[row])
		}
		edges, colors, got = append(edges, j.vertices(cells)), append(colors, c), append(got, fmt.Sprintf("%q", j.vertices(cells)))
	}
	for row, edge := range j.edges {
		wanted = append(wanted, slices.Repeat([]string{fmt.Sprintf("%q", j.vertices(edge))}, j.counts[row])...)
	}
	if j.options.Group {
		slices.Sort(got)
		slices.Sort(wanted)
	}
	if !slices.Equal(got, wanted) || j.options.Group && !slices.IsSorted(colors) {
		t.Fatalf("the edges are\n%s\nand not\n%s", got, wanted)
	}
	sizes := slices.Sorted(maps.Values(graphtest.Apart(t, graphtest.Conflicts(edges, j.options.Distance), colors)))
	if len(sizes) != int(stats.Colors) || stats.LowerBound > stats.Colors || (stats.Bound == "optimal") != (stats.LowerBound == stats.Colors) ||
		len(sizes) > 0 && (int(stats.SmallestClass) != sizes[0] || int(stats.LargestClass) != sizes[len(sizes)-1]) ||
		j.options.MaxSize > 0 && stats.LargestClass > j.options.MaxSize {
		t.Fatalf("%+v does not describe classes of %v", stats, sizes)
	}
	if j.options.Weight != "" && j.options.Keep && graphtest.Cost(weights, colors) != stats.Cost || stats.CostLowerBound > stats.Cost {
		t.Fatalf("%+v does not describe the cost", stats)
	}
}

func TestWideOptionsTogether(t *testing.T) {
	t.Parallel()
	for seed := range 300 {
		j := newWideJob(t, graphtest.Rand(seed))
		o := j.options
		text, stats := ecolor(t, j.input(), o)
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			j.check(t, text, stats)
			report, err := verify.Stream(t.Context(), stream.Input{Reader: strings.NewReader(text), Bipartite: j.in.Bipartite}, verify.Options{
				Against: new(j.input()), Distance: o.Distance, Hyper: o.Hyper, Weight: o.Weight, Fixed: o.Fixed, MaxSize: o.MaxSize,
			})
			// Without their own rows, parallel edges may trade weights to their gain.
			if err != nil || !report.OK || report.Edges != stats.Edges || report.Vertices != stats.Vertices || report.MaxDegree != stats.MaxDegree ||
				report.LowerBound > stats.Colors || report.Cost > stats.Cost || o.Keep && report.Cost != stats.Cost {
				t.Fatalf("%+v: %v\n%+v\n%+v\n%s", o, err, report, stats, text)
			}
			if o.Weight = ""; j.options.Weight != "" {
				if _, plain := ecolor(t, j.input(), o); stats.Colors > plain.Colors {
					t.Errorf("%d colors became %d", plain.Colors, stats.Colors)
				}
			}
		})
	}
}

func TestHyperedgesInEveryFormat(t *testing.T) {
	const matrixMarket = "%%MatrixMarket matrix coordinate "
	for _, c := range []struct {
		text string
		in   stream.Input
		want string // the rounds in JSON, sorted
	}{
		{"1 2 3\n3\n4 3 4\n", stream.Input{}, "[[1 2 3]] [[3]] [[4 3]]"},
		{"5 3\n1 2 3\n2 3 4\n3 4 5\n", stream.Input{}, "[[1 2 3]] [[2 3 4]] [[3 4 5]]"},
		{"teacher,class,room\nAda,7a,R1\nBo,7a,R2\n", stream.Input{}, "[[Ada 7a R1]] [[Bo 7a R2]]"},
		{"a b c # one\nc d e # two\n", stream.Input{}, "[[a b c]] [[c d e]]"},
		{"1,2,3\n,1,2\n", stream.Input{Bipartite: true}, "[[1 2 3] [<nil> 1 2]]"},
		{`[[1, 2, "x"], ["x", null], []]`, stream.Input{}, "[[1 2 x]] [[x]]"},
		{"[(1, 2, 3), (3,)]", stream.Input{}, "[[1 2 3]] [[3]]"},
		{`{"edges": [{"id": 7, "on": [1, 2, 3]}, {"id": 8, "on": [3]}]}`, stream.Input{Columns: []string{"on"}}, "[[1 2 3]] [[3]]"},
		{",x,y,z\nf,0,1,1\ng,1,0,1\n", stream.Input{Format: stream.Matrix}, "[x y] [z]"},
		{"0 1 0\n1 0 1\n0 1 0\n", stream.Input{Format: stream.Matrix}, "[0 1] [2]"},
		{matrixMarket + "pattern general\n2 3 4\n1 3\n1 1\n2 3\n2 2\n", stream.Input{}, "[1 2] [3]"},
		{matrixMarket + "real symmetric\n3 3 3\n2 1 1.5\n3 1 2\n1 1 4\n", stream.Input{}, "[1] [2] [3]"},
	} {
		c.in.Reader = strings.NewReader(c.text)
		text, _ := ecolor(t, c.in, color.Options{Hyper: true, Format: color.JSON})
		var rounds [][]json.RawMessage
		if err := json.Unmarshal([]byte(text), &rounds); err != nil {
			t.Fatalf("%v in %s", err, text)
		}
		var got []string
		for _, round := range rounds {
			got = append(got, strings.NewReplacer(",", " ", `"`, "", "null", "<nil>").Replace(fmt.Sprintf("%s", round)))
		}
		if slices.Sort(got); strings.Join(got, " ") != c.want {
			t.Errorf("%q gives %s, and not %s", c.text, got, c.want)
		}
	}
}

func TestOneLongHyperedgeDoesNotWidenAllRows(t *testing.T) {
	t.Parallel()
	var graph strings.Builder
	for v := range 30000 {
		fmt.Fprint(&graph, v, " ")
	}
	for v := range 300 {
		fmt.Fprintf(&graph, "\n%d %d", v, v+1)
	}
	for _, keep := range []bool{false, true} {
		text, _ := ecolor(t, pipe(graph.String()), color.Options{Hyper: true, Keep: keep})
		report, err := verify.Stream(t.Context(), pipe(text), verify.Options{Hyper: true, Against: new(pipe(graph.String()))})
		if err != nil || !report.OK || report.Colors != 3 || len(text) > 2<<20 {
			t.Errorf("keep is %v: %d bytes, %v, %+v", keep, len(text), err, report)
		}
	}
}

// unread fails a test whose input is read.
type unread struct{ t *testing.T }

func (u unread) Read([]byte) (int, error) {
	u.t.Error("the input was read")
	return 0, io.EOF
}

func TestWideRefusalsComeBeforeReading(t *testing.T) {
	for _, o := range []color.Options{
		{Weight: "w", Balance: true}, {Weight: "w", MaxSize: 2}, {Weight: "w", Fixed: "f"}, {Weight: "w", Method: color.Greedy},
		{Distance: 2, Shard: stream.Shard{Count: 2}}, {Distance: 2, Method: color.External}, {Hyper: true, Method: color.Lines},
		{Hyper: true, DOT: true}, {Hyper: true, Format: color.StreamFormat}, {Hyper: true}, {Distance: -1}, {Method: color.Search, Shard: stream.Shard{Count: 2}}, {Method: "best"},
	} {
		_, err := color.Stream(t.Context(), io.Discard, stream.Input{Reader: unread{t}, Simple: o.Hyper && o.Format == "" && !o.DOT}, o)
		if err == nil || !strings.Contains(err.Error(), "cannot") {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func TestWideShortagesNameAMemoryThatDoes(t *testing.T) {
	t.Parallel()
	var pairs, matrix strings.Builder
	const side = 110
	fmt.Fprintf(&matrix, "%%%%MatrixMarket matrix coordinate pattern general\n%d %[1]d %d\n", side*side+side, 2*side*side)
	for v := range side * side {
		fmt.Fprintf(&pairs, "v%d v%d %d\nv%[1]d v%[4]d 1\n", v, v+1, v%7, v+side)
		fmt.Fprintf(&matrix, "%d %[1]d\n%d %[1]d\n", v+1, v+side)
	}
	advice := regexp.MustCompile(`-S (\d+)M`)
	for _, c := range []struct {
		text    string
		options color.Options
		tries   int
	}{
		{pairs.String(), color.Options{Distance: 2}, 1}, {pairs.String(), color.Options{Distance: 7}, 2}, {pairs.String(), color.Options{Weight: "3", Group: true}, 1},
		{pairs.String(), color.Options{Hyper: true, Weight: "3"}, 1}, {matrix.String(), color.Options{Hyper: true, Balance: true}, 1},
	} {
		in := file(t, c.text)
		for _, memory := range []int64{300 << 10, 700 << 10} {
			c.options.Memory, c.options.Effort = memory, new(0)
			_, err := color.Stream(t.Context(), io.Discard, in, c.options)
			if !errors.Is(err, stream.ErrMemory) {
				t.Fatalf("%+v: %v", c.options, err)
			}
			// A table of names that does not fit is refused by itself, before the edges are counted.
			for tries := c.tries + strings.Count(err.Error(), "the state of"); err != nil; tries-- {
				size := advice.FindStringSubmatch(err.Error())
				if size == nil || tries == 0 {
					t.Fatalf("%+v: %v", c.options, err)
				}
				c.options.Memory, _ = strconv.ParseInt(size[1], 10, 64)
				c.options.Memory <<= 20
				_, err = color.Stream(t.Context(), io.Discard, in, c.options)
			}
		}
		c.options.Memory, c.options.MaxMemory = 700<<10, 1<<30
		if _, err := color.Stream(t.Context(), io.Discard, in, c.options); err != nil {
			t.Errorf("%+v: a budget that may grow: %v", c.options, err)
		}
	}
}

func TestWideSlices(t *testing.T) {
	for seed := range 60 {
		r := graphtest.Rand(seed)
		edges, c := graphtest.Hypergraph(r, 30, 25, 4), color.Constraints{Distance: r.IntN(4), Effort: new(1)}
		pairs := graphtest.Random(r, 14, 0.2, 2)
		weigh := func(edges int) color.Constraints {
			for c.Weights = nil; seed%2 == 0 && len(c.Weights) < edges; {
				c.Weights = append(c.Weights, float64(r.IntN(9)))
			}
			return c
		}
		edges = append(edges, nil, []uint32{3, 3})
		colors, err := color.Hyperedges(t.Context(), edges, weigh(len(edges)))
		if err != nil {
			t.Fatal(err)
		}
		graphtest.Apart(t, graphtest.Conflicts(edges, c.Distance), colors)
		if colors, err = color.Schedule(t.Context(), pairs.Edges(), weigh(len(pairs.Edges()))); err != nil {
			t.Fatal(err)
		}
		graphtest.Apart(t, graphtest.Conflicts(pairs.Lists(), c.Distance), colors)
	}
	path := [][2]int{{0, 1}, {1, 2}, {2, 3}}
	if colors, err := color.Schedule(t.Context(), path, color.Constraints{Weights: []float64{1, 5, 2}}); err != nil || !slices.Equal(colors, []int{1, 0, 1}) {
		t.Errorf("the longest round is not first: %v, %v", colors, err)
	}
	for want, c := range map[string]color.Constraints{
		"2 weights": {Weights: []float64{1, 2}}, "weight NaN": {Weights: []float64{1, math.NaN(), 1}}, "weight -1": {Weights: []float64{1, 1, -1}},
		"cannot go with": {Weights: []float64{1, 1, 1}, Balance: true}, "cannot be -2": {Distance: -2},
		"edges 0 and 2 are fewer than 2 steps apart": {Distance: 2, Fixed: map[int]int{0: 4, 2: 4}},
	} {
		if _, err := color.Schedule(t.Context(), path, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func FuzzHyper(f *testing.F) {
	for _, text := range []string{
		"1 2 3\n3\n", "a,b,c,color\n'=x,\"y\r\nz\",,1\n", "a b # c\nd e f\n", "[[1,2,3],[3],[]]", `[{"a":[1,2],"b":3}]`, "[(1,),((0,1),2)]",
		",x,y\nx,0,1\ny,1,0\n", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 1\n",
	} {
		f.Add(text, uint8(0))
		f.Add(text, uint8(255))
	}
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		has := func(bit int) bool { return flags>>bit&1 == 1 }
		input := func() stream.Input {
			in := stream.Input{Reader: strings.NewReader(text), Bipartite: has(0)}
			if has(1) {
				in.Columns = []string{"1", "3", "2"}[:1+flags>>6%3]
			}
			return in
		}
		o := color.Options{Hyper: true, Keep: has(2), Format: color.CSV, Effort: new(0), Env: stream.Env{Memory: 64 << 20, TempDir: t.TempDir()}}
		if has(3) && has(2) {
			o.Fixed = "4"
		}
		var out bytes.Buffer
		stats, err := color.Stream(t.Context(), &out, input(), o)
		if err != nil || o.Keep {
			return
		}
		report, err := verify.Stream(t.Context(), stream.Input{Reader: &out, Bipartite: has(0)}, verify.Options{Env: o.Env, Hyper: true, Against: new(input())})
		if err != nil || !report.OK || report.Edges != stats.Edges {
			t.Errorf("%v: %+v", err, report)
		}
	})
}

package source

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
)

type outcome struct {
	rows, warnings string
	header         wire.Header
	totals         Totals
	err            error
}

func read(t *testing.T, in stream.Input, memory int64, files ...string) (o outcome) {
	t.Helper()
	for i, content := range files {
		in.Files = append(in.Files, filepath.Join(t.TempDir(), fmt.Sprint(i)))
		if err := os.WriteFile(in.Files[i], []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var rows strings.Builder
	env := stream.Env{Memory: memory, TempDir: t.TempDir(), Warn: func(message string) { o.warnings += message }}
	g := New(Config{Options: Options{Input: in}, Env: env, Accept: func(wire.Kind) error { return nil }})
	defer g.Close()
	r, err := g.Open(t.Context())
	if err != nil {
		return outcome{err: err}
	}
	defer r.Close()
	o.err = r.Each(func(b *row.Block) error {
		for i := range b.N {
			fmt.Fprintf(&rows, "%s-%s ", b.Names[2*i].Field(b.Text), b.Names[2*i+1].Field(b.Text))
		}
		return nil
	})
	if o.rows, o.header = strings.TrimSpace(rows.String()), r.Header; o.err == nil {
		o.totals = r.Totals()
	}
	return o
}

func TestWhatARowMeans(t *testing.T) {
	const bothWays = "b a\n10 9\na b\n9 10\nc c\n"
	for _, c := range []struct {
		in          stream.Input
		files       []string
		rows, warns string
	}{
		{stream.Input{}, []string{bothWays}, "b-a 10-9 a-b 9-10", "--symmetric would halve"},
		{stream.Input{Symmetric: true}, []string{bothWays}, "a-b 9-10", "skipped 1 self-loop"},
		{stream.Input{Simple: true}, []string{bothWays}, "b-a 10-9", "skipped 1 self-loop"},
		{stream.Input{Symmetric: true}, []string{"1 2\n", "", "2 1\n"}, "1-2", ""},
		{stream.Input{Bipartite: true, Simple: true}, []string{"1 1\n1 2\n2 1\n1 1\n"}, "1-1 1-2 2-1", ""},
		{stream.Input{}, []string{"7 007\n7 007\n"}, "7-007 7-007", ""},
		{stream.Input{}, []string{"p edge 2 2\ne 2 1\ne 1 2\n"}, "2-1", ""},
		{stream.Input{Symmetric: true}, []string{"3 2\n2\n1 3\n2\n"}, "1-2 2-3", ""},
		{stream.Input{}, []string{""}, "", "the input is empty"},
	} {
		o := read(t, c.in, 0, c.files...)
		if o.err != nil || o.rows != c.rows || !strings.Contains(o.warnings, c.warns) || c.warns == "" && o.warnings != "" ||
			int(o.totals.Rows) != len(strings.Fields(c.rows)) {
			t.Errorf("%+v on %q: %+v", c.in, c.files, o)
		}
	}
}

func TestFalseClaims(t *testing.T) {
	for _, c := range []struct {
		in    stream.Input
		files []string
		want  string
	}{
		{stream.Input{Symmetric: true}, []string{"1 2\n2 3\n3 1\n"}, "not listed both ways"},
		{stream.Input{Symmetric: true}, []string{"% bip\n1 2\n"}, "makes no sense"},
		{stream.Input{RefuseLoops: true}, []string{"1 2\n\n3 3\n"}, `:3: a self-loop at "3"`},
		{stream.Input{}, []string{"1 2\n", "% bip\n1 1\n"}, "only some parts"},
		{stream.Input{}, []string{"1 2\n", "p edge 2 1\ne 1 2\n"}, "only some parts"},
	} {
		if o := read(t, c.in, 0, c.files...); o.err == nil || !strings.Contains(o.err.Error(), c.want) {
			t.Errorf("%+v on %q: %+v", c.in, c.files, o)
		}
	}
}

func TestEachStreamIsChecked(t *testing.T) {
	sum := read(t, stream.Input{}, 0, "1 2\n3 4\n").totals.Hash
	part := func(rows string) string {
		return fmt.Sprintf("#ecolor 1 edges\n%s#end rows=2 sum=%016x\n", strings.ReplaceAll(rows, " ", "\t"), sum)
	}
	if o := read(t, stream.Input{}, 0, part("1 2\n3 4\n")+part("3 4\n1 2\n")); o.err != nil || o.totals.Sum != (wire.Sum{Rows: 4, Hash: 2 * sum}) {
		t.Errorf("%+v", o)
	}
	for _, rows := range []string{"1 2\n", "1 2\n3 4\n3 4\n", "1 2\n4 3\n", "1 4\n3 2\n", "1 2\n3 04\n"} {
		if o := read(t, stream.Input{}, 0, part(rows)+part("1 2\n3 4\n")); !errors.Is(o.err, stream.ErrChecksum) {
			t.Errorf("%q: %+v", rows, o)
		}
	}
}

func TestSimpleKeepsFirstRowsInOrder(t *testing.T) {
	var content strings.Builder
	var want []string
	var kept [][2]uint32
	seen := map[[2]uint32]bool{}
	for _, e := range graphtest.Skewed(graphtest.Rand(1), 700, 60000).Edges() {
		fmt.Fprintf(&content, "v%d %d\n%d v%d\n", e[0], e[1], e[1], e[0])
		if !seen[e] {
			seen[e], want, kept = true, append(want, fmt.Sprintf("v%d-%d", e[0], e[1])), append(kept, [2]uint32{e[0] + 1000, e[1]})
		}
	}
	maxDegree, _ := graphtest.Degrees(kept)
	for _, memory := range []int64{0, 160 << 10} {
		o := read(t, stream.Input{Simple: true}, memory, content.String())
		if o.err != nil || o.rows != strings.Join(want, " ") || int(o.header.Edges) != len(want) || int(o.header.MaxDegree) != maxDegree {
			t.Errorf("memory %d: %+v, %v; want %d edges, Δ=%d", memory, o.header, o.err, len(want), maxDegree)
		}
	}
}

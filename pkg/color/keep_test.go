package color_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

// Each input is a matching, so that all its colors are 0.
func TestKeepLeavesTheRowsAsTheyAre(t *testing.T) {
	for _, c := range []struct {
		in, want string
		options  color.Options
	}{
		{in: "\ufeff\"from\", to,note\r\n a ,\"b\",\"x\r\ny\rz\"\r\n,,\r\nc,c,loop\r\n", want: "\ufeff\"from\", to,note,color\r\n a ,\"b\",\"x\r\ny\rz\",0\r\n,,,\r\nc,c,loop,\r\n"},
		{in: "from;to;w\na;b;-1,5\n# remark\nc;d\nfrom;to;w\ne;f;2;;\n", want: "from;to;w;color\na;b;-1,5;0\nc;d;;0\ne;f;2;0\n"},
		{in: "from;to;w\na;b;1,5\nc;\"d;e\"; x\n", want: "from,to,w,color\na,b,\"1,5\",0\nc,\"d;e\", x,0\n", options: color.Options{Format: color.CSV}},
		{in: "from\tto\tnote\na\tb\t5\" nail\n", want: "from,to,note,color\na,b,\"5\"\" nail\",0\n", options: color.Options{Format: color.CSV}},
		{in: "from,to,note\n\"a\tb\nc\",d,x\ne,f,\"g\th\ni\"\n", want: "from\tto\tnote\tcolor\n\"a\tb\nc\"\td\tx\t0\ne\tf\t\"g\th\ni\"\t0\n", options: color.Options{Format: color.TSV}},
		{in: "from\tto\tnote\n\"Heroes\tb\tx\n", want: "from\tto\tnote\tcolor\n\"Heroes\tb\tx\t0\n"},
		{in: "1  2 0.5\n3 4 7\n", want: "source\ttarget\tcolumn3\tcolor\n1\t2\t0.5\t0\n3\t4\t7\t0\n"},
		{in: "1 2 {'a': 1, 'b': 2}\n3 4 {}\n", want: "source\ttarget\tcolumn3\tcolor\n1\t2\t{'a': 1, 'b': 2}\t0\n3\t4\t{}\t0\n"},
		{in: "a -> b [weight=2];\nc -> d;\n", want: "source\ttarget\tcolumn3\tcolor\na\tb\t[weight=2]\t0\nc\td\t\t0\n"},
		{in: "#id\tsource\ttarget\n7\ta\tb\n8\tc\td\n", want: "id\tsource\ttarget\tcolor\n7\ta\tb\t0\n8\tc\td\t0\n"},
		{in: "\"from\" \"to\"\n\"1\" 5 6\n\"2\" 7 8\n", want: "\t\"from\"\t\"to\"\tcolor\n\"1\"\t5\t6\t0\n\"2\"\t7\t8\t0\n"},
		{in: ",x,y\n0,5,6\n1,7,8\n2,9,10\n", want: ",x,y,color\n0,5,6,0\n1,7,8,0\n2,9,10,0\n"},
		{in: "u,v,color\n1,2,red\n", want: "u,v,color,color_2\n1,2,red,0\n"},
		{in: "u,v,=f\n@a,\"=b,c\", =1\n'-x,y,'=2\n", want: "u,v,'=f,color\n'@a,\"'=b,c\", '=1,0\n''-x,y,'=2,0\n"},
		{in: "u,v,f\na,b,x;=1+1\nc,d,2;@x\ne,f,x;y\n", want: "u,v,f,color\na,b,\"x;=1+1\",0\nc,d,\"2;@x\",0\ne,f,x;y,0\n"},
		{in: "from;to;f\na;b;x,=1+1\nc;d;1,5\n", want: "from;to;f;color\na;b;\"x,=1+1\";0\nc;d;1,5;0\n"},
		{in: "u,v,f\n@a,b,=1\n", want: "u,v,f,color\n@a,b,=1,0\n", options: color.Options{Verbatim: true}},
		{in: "u,v,color,w\n1,2,0.0,x\n3,4,,y\n", want: "u,v,color,w\n1,2,0,x\n3,4,0,y\n", options: color.Options{Fixed: "color"}},
		{in: "a,b,0\nc,d,\ne,f,\ng,h,\n", want: "source,target,color\na,b,0\nc,d,0\ne,f,0\ng,h,0\n", options: color.Options{Fixed: "3"}},
		{in: "host,guest,day\na,b,0\nc,d,\ne,f,NA\n", want: "host,guest,day,color\na,b,0,0\nc,d,,0\ne,f,NA,0\n", options: color.Options{Fixed: "day"}},
		{in: "", want: "source\ttarget\tcolor\n"},
	} {
		c.options.Keep = true
		got, _ := ecolor(t, pipe(c.in), c.options)
		if got != c.want {
			t.Errorf("%q\ngives %q,\nwant  %q", c.in, got, c.want)
		}
		report, err := verify.Stream(t.Context(), pipe(got), verify.Options{Against: new(pipe(c.in)), Fixed: c.options.Fixed})
		if err != nil || !report.OK {
			t.Errorf("%q: %+v, %v", got, report, err)
		}
	}
}

func TestKeepPutsTheColorInItsColumnOfALateLongRow(t *testing.T) {
	var in strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&in, "%d,%d\n", 2*i, 2*i+1)
	}
	if got, _ := ecolor(t, pipe("u,v\n"+in.String()+"7000,7001,x\n"), color.Options{Keep: true}); !strings.HasSuffix(got, "\n7000,7001,0,x\n") {
		t.Errorf("the table ends in %q", got[len(got)-30:])
	}
}

func TestKeepAndGroupInLittleMemory(t *testing.T) {
	graph := bare(generate(t, gen.RMAT, 4096, 64, gen.Random))
	var table strings.Builder
	table.WriteString("from\tto\trow\n")
	for i, line := range strings.Split(strings.TrimSpace(graph), "\n") {
		fmt.Fprintf(&table, "%s\t%d\n", line, i)
	}
	for _, method := range []color.Method{color.Auto, color.Greedy} {
		options := color.Options{Env: stream.Env{Memory: 1 << 20, TempDir: t.TempDir()}, Method: method, Keep: true, Group: true}
		text, stats := ecolor(t, pipe(table.String()), options)
		lines, input := strings.Split(strings.TrimSpace(text), "\n")[1:], strings.Split(table.String(), "\n")[1:]
		var (
			edges              [][2]string
			colors             []int
			lastColor, lastRow = 0, -1
		)
		for _, line := range lines {
			cells := strings.Split(line, "\t")
			row, _ := strconv.Atoi(cells[2])
			c, err := strconv.Atoi(cells[3])
			if err != nil || line != input[row]+"\t"+cells[3] || c < lastColor || c == lastColor && row <= lastRow {
				t.Fatalf("%s: %q follows row %d of color %d", method, line, lastRow, lastColor)
			}
			edges, colors, lastColor, lastRow, input[row] = append(edges, [2]string(cells)), append(colors, c), c, row, ""
		}
		if graphtest.Check(t, edges, colors); len(edges) != len(input)-1 || stats.Method == color.Exact || stats.Spilled == 0 {
			t.Errorf("%d rows: %+v", len(edges), stats)
		}
	}
}

func TestTwoPassesNoticeAChangedFile(t *testing.T) {
	const before = "1 2 0\n2 3 1\n3 3 2\n"
	for _, after := range []string{"1 2 0\n2 4 1\n", before + "3 4 0\n", before + "4 4 0\n", "1 2 0\n", "2 3 1\n1 2 0\n3 3 2\n", "1 2 5\n2 3 1\n3 3 2\n"} {
		for _, options := range []color.Options{{Keep: true}, {Keep: true, Group: true}, {Fixed: "3"}} {
			in := file(t, before)
			// The warning about the loop comes at the end of the first reading.
			options.Warn = func(string) { _ = os.WriteFile(in.Files[0], []byte(after), 0o600) }
			var out bytes.Buffer
			if _, err := color.Stream(t.Context(), &out, in, options); err == nil || !strings.Contains(err.Error(), "changed") {
				t.Errorf("%q: got %v", after, err)
			}
			if _, err := verify.Stream(t.Context(), pipe(out.String()), verify.Options{}); err == nil {
				t.Errorf("verify reads %q", out.String())
			}
		}
	}
}

// Under every flag that skips rows, exactly the rows that are edges get a color.
func TestKeepTracesEachEdgeToItsRow(t *testing.T) {
	var table strings.Builder
	edges := graphtest.Skewed(graphtest.Rand(2), 300, 9000).Edges()
	for i, e := range edges {
		fmt.Fprintf(&table, "%d,%d\n%d,%[3]d\n%[2]d,%[1]d\n", e[0], e[1], i%300)
	}
	for _, c := range []struct {
		simple, symmetric bool
		memory            int64
	}{{false, false, 0}, {false, true, 0}, {true, false, 0}, {true, true, 0}, {true, false, 640 << 10}} {
		in := pipe(table.String())
		in.Simple, in.Symmetric = c.simple, c.symmetric
		text, _ := ecolor(t, in, color.Options{Env: stream.Env{Memory: c.memory, TempDir: t.TempDir()}, Keep: true})
		lines, seen := strings.Split(strings.TrimSpace(text), "\n")[1:], map[[2]int]bool{}
		var colored [][2]int
		var colors []int
		for _, line := range lines {
			var u, v, value int
			cells, _ := fmt.Sscanf(line, "%d,%d,%d", &u, &v, &value)
			pair := [2]int{min(u, v), max(u, v)}
			isEdge := u != v && (u < v || !c.symmetric) && (!seen[pair] || !c.simple)
			if isEdge != (cells == 3) {
				t.Fatalf("%+v: the row %q", c, line)
			} else if isEdge {
				seen[pair], colored, colors = true, append(colored, pair), append(colors, value)
			}
		}
		if graphtest.Check(t, colored, colors); len(lines) != 3*len(edges) {
			t.Errorf("%+v: %d rows", c, len(lines))
		}
	}
}

// mirrored is parallel edges whose colors stand only on the rows that --symmetric skips.
func mirrored(edges int) stream.Input {
	var table strings.Builder
	for i := range edges {
		fmt.Fprintf(&table, "1,2,\n2,1,%d\n", 2*i)
	}
	in := pipe(table.String())
	in.Symmetric = true
	return in
}

func TestSkippedRowsGiveTheirColorsToParallelEdges(t *testing.T) {
	text, _ := ecolor(t, mirrored(3000), color.Options{Fixed: "3"})
	_, colors := rows(text)
	for i, c := range colors {
		if c != 2*i || len(colors) != 3000 {
			t.Fatalf("edge %d of %d has the color %d", i, len(colors), c)
		}
	}
}

func BenchmarkFixedOnSkippedRows(b *testing.B) {
	for _, edges := range []int{10_000, 100_000} {
		b.Run(strconv.Itoa(edges), func(b *testing.B) {
			for b.Loop() {
				if _, err := color.Stream(b.Context(), io.Discard, mirrored(edges), color.Options{Fixed: "3"}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestCancelWhileAPipeIsCopied(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r, w := io.Pipe()
	defer r.CloseWithError(io.EOF)
	go func() {
		_, _ = io.WriteString(w, "1 2\n")
		cancel()
	}()
	if _, err := color.Stream(ctx, io.Discard, stream.Input{Reader: r}, color.Options{Keep: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheMemoryThatIsNamedWillDo(t *testing.T) {
	var table strings.Builder
	colored, _ := ecolor(t, pipe(generate(t, gen.RMAT, 4096, 24, gen.Random)), color.Options{})
	edges, colors := rows(colored)
	for i, e := range edges {
		fmt.Fprintf(&table, "%s,%s,%s\n", e[0], e[1], []string{strconv.Itoa(colors[i]), ""}[min(i%3, 1)])
	}
	for _, options := range []color.Options{{Balance: true}, {MaxSize: 1, Group: true}, {Fixed: "3", MaxSize: 2000}} {
		options.Memory = 600 << 10
		_, err := color.Stream(t.Context(), io.Discard, pipe(table.String()), options)
		named := regexp.MustCompile(`needs -S (\d+)M`).FindStringSubmatch(fmt.Sprint(err))
		if !errors.Is(err, stream.ErrMemory) || named == nil {
			t.Fatalf("got %v", err)
		}
		megabytes, _ := strconv.Atoi(named[1])
		options.Memory = int64(megabytes) << 20
		ecolor(t, pipe(table.String()), options)
	}
}

func TestScheduleOfASlice(t *testing.T) {
	r := graphtest.Rand(1)
	edges := graphtest.Skewed(r, 200, 1000).Edges()
	plain, err := color.Edges(t.Context(), edges)
	if err != nil {
		t.Fatal(err)
	}
	count, fixed := graphtest.Check(t, edges, plain), map[int]int{}
	for e := 0; e < len(edges); e += 10 {
		fixed[e] = plain[e] << 40
	}
	colors, err := color.Schedule(t.Context(), edges, color.Constraints{Fixed: fixed})
	if got, _ := graphtest.Proper(t, edges, colors); err != nil || got > count+1 {
		t.Errorf("%d colors, and %d with none fixed: %v", got, count, err)
	}
	for e, c := range fixed {
		if colors[e] != c {
			t.Errorf("edge %d has moved", e)
		}
	}
	if colors, err = color.Schedule(t.Context(), edges, color.Constraints{MaxSize: 4}); err != nil || graphtest.Check(t, edges, colors) != max(count, 250) {
		t.Errorf("four a class: %v", err)
	}
	for _, c := range []color.Constraints{
		{Fixed: map[int]int{0: 1, 1: 1}}, {Fixed: map[int]int{3: 0}}, {Fixed: map[int]int{0: -1}},
		{Fixed: map[int]int{0: 1}, Balance: true}, {Fixed: map[int]int{0: 1, 2: 1}, MaxSize: 1},
	} {
		if _, err := color.Schedule(t.Context(), [][2]int{{1, 2}, {2, 3}, {3, 4}}, c); err == nil {
			t.Errorf("%+v is honored", c)
		}
	}
}

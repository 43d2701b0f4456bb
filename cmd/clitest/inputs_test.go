package clitest

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

const inputs = "testdata/inputs"

func TestEasilyMisreadInputs(t *testing.T) {
	t.Parallel()
	dir, expected := copyOf(t, inputs)
	for _, want := range expected {
		// file, flags, edges, vertices, max_degree, stderr_has
		graph := want[0] + " " + want[1]
		if want[2] == "error" {
			fails(t, dir, "ecolor -o out "+graph, want[5])
			continue
		}
		o := succeed(t, dir, fmt.Sprintf("ecolor %[1]s --stats stats | verify -q --against %[1]s 2>/dev/null", graph))
		f := readFigures(t, dir, "stats")
		if got := fmt.Sprint(f.Edges, f.Vertices, f.MaxDegree); got != strings.Join(want[2:5], " ") || !strings.Contains(o.stderr, want[5]) {
			t.Errorf("%s: %s, and %q; want %q", graph, got, o.stderr, want[2:])
		}
	}
}

// edgesOf returns the rows of a stream as "u-v", between spaces.
func edgesOf(colors string) string {
	var edges []string
	for line := range strings.Lines(colors) {
		if fields := strings.Split(line, "\t"); line[0] != '#' {
			edges = append(edges, fields[0]+"-"+fields[1])
		}
	}
	return strings.Join(edges, " ")
}

func TestSuggestedFlagsWork(t *testing.T) {
	t.Parallel()
	long(t)
	sample := func(name string) string { return readFile(t, inputs, name) }
	// A way out is a flag as a message has it, then perhaps the value that a user would add, and the edges that it gives.
	type way struct{ suggested, value, edges string }
	for _, c := range []struct {
		content, flags string
		ways           []way
	}{
		{sample("lists-words.csv"), "", []way{
			{"--from adjlist", "", "elm-oak elm-fir elm-ash oak-fir fir-ash fir-yew ash-yew"}, {"--from edges", "", "elm-oak oak-fir fir-ash ash-yew"}}},
		{"a b c\nb c\nc\n", "", []way{{"--from adjlist", "", "a-b a-c b-c"}}},
		{"0 1 2 3 4\n1 2\n2 3 4 5\n3 4 5\n", "", []way{{"--from adjlist", "", "0-1 0-2 0-3 0-4 1-2 2-3 2-4 2-5 3-4 3-5"}, {"--from edges", "", "0-1 1-2 2-3 3-4"}}},
		{"5 12\n2 3 4 5\n1 3 4\n1 2\n1 2\n1\n", "", []way{{"--from metis", "", "1-2 1-3 1-4 1-5 2-3 2-4"}}},
		{sample("matrix-plain.csv"), "", []way{{"--from matrix", "", "0-1 0-2 1-2 2-3 3-4"}}},
		{sample("matrix-weights.txt"), "", []way{{"--from matrix", "", "0-1 0-2 0-3 1-2 1-3 2-3"}, {"--from edges", "", "0-5 5-0 2-3 7-4"}}},
		{",x,y,z\nann,1,0,2\nbob,0,1,1\n", "", []way{{"--from matrix", "", "ann-x ann-z bob-y bob-z"}}},
		{"[[0, 2, 0], [2, 0, 3], [0, 3, 0]]", "", []way{{"--from matrix", "", "0-1 1-2"}, {"--columns 1,2", "", "0-2 2-0 0-3"}}},
		{sample("edge-index-two-rows.txt"), "", []way{{"--from edgeindex", "", "0-1 0-2 1-2 2-3 3-4 4-5"}, {"--from edges", "", "1-2"}}},
		{"[[0, 0, 1, 2], [1, 2, 2, 3]]", "", []way{{"--from edgeindex", "", "0-1 0-2 1-2 2-3"}, {"--columns 1,2", "", "1-2"}}},
		{"edges:\n- [0, 1]\n- [1, 2]\n", "", []way{{"--from python", "", "0-1 1-2"}}},
		{`{"p": ["a"], "q": ["b"]}`, "", []way{{"--from adjlist", "", "p-a q-b"}}},
		{"who,5a,5b\nIvo,2,0\nJun,1,1\n", "", []way{{"--from matrix", "", "Ivo-5a Jun-5a Jun-5b"}, {"--count value", "--from matrix", "Ivo-5a Ivo-5a Jun-5a Jun-5b"}}},
		{"My list of pairs\n1 2\n", "", []way{{"--skip 1", "", "1-2"}}},
		{`[{"at": [1], "p": "a", "q": "b"}]`, "", []way{{"--columns", "p,q", "a-b"}}},
		{`{"at": 7, "p": "a", "q": "b"}` + "\n" + `{"at": 8, "p": "b", "q": "c"}`, "", []way{{"--columns", "p,q", "a-b b-c"}}},
		{"[(7, 'a', 'b')]", "", []way{{"--columns", "2,3", "a-b"}}},
		{"a b\nb c\n", "--from sif", []way{{"--from edges", "", "a-b b-c"}}},
		{sample("carrier-first.dat"), "", []way{{"--columns", "3,5", "AAA-BBB BBB-CCC CCC-DDD DDD-EEE EEE-AAA"}}},
		{sample("time-first.tsv"), "", []way{{"--columns", "2,3", "101-102 103-104 105-106 101-102 101-103 101-102 101-105 107-108 101-109 102-103"}}},
		{"1 is 2\n2 is 3\n", "", []way{{"--columns 1,3", "", "1-2 2-3"}}},
		{"id,a,b\n1,x,y\n2,y,z\n3,z,x\n", "", []way{{"--columns a,b", "", "x-y y-z z-x"}, {"--columns id,a", "", "1-x 2-y 3-z"}}},
		{sample("user-item.csv"), "", []way{{"--bipartite", "", "1-1 1-2 2-3 2-4 3-1"}}},
		{"1 1\n1 2\n", "--loops error", []way{{"--bipartite", "", "1-1 1-2"}, {"--loops=skip", "", "1-2"}}},
		{"4 9\n1 2 1\n2 3 1\n3 4 1\n", "", []way{{"--header", "", "1-2 2-3 3-4"}}},
		{"4 3\n1 2\n2 3\n3 4\n", "", []way{{"--header", "", "1-2 2-3 3-4"}}},
		{"4 4 3\n1 2\n2 3\n3 4\n", "", []way{{"--header", "", "1-2 2-3 3-4"}, {"--no-header", "", "1-2 2-3 3-4"}}},
		{"Table 1\n1 2\n2 3\n", "", []way{{"--header", "", "1-2 2-3"}, {"--no-header", "", "Table-1 1-2 2-3"}}},
		{"source target\nsource b\nb target\n", "", []way{{"--header", "", "source-b b-target"}, {"--no-header", "", "source-target source-b b-target"}}},
		{"person,friend\nann,bob\nbob,cy\ncy,ann\n", "", []way{{"--header", "", "ann-bob bob-cy cy-ann"}}},
		{"a,b;c\nd,e;f\n", "", []way{{"--delimiter", "semicolon", "a,b-c d,e-f"}}},
		{"a//b\nb//c\n", "", []way{{"--delimiter", "//", "a-b b-c"}}},
		{"a b\nb c seen twice\n", "", []way{{"--delimiter space", "", "a-b b-c"}}},
		{"1 2\n2 1\n", "", []way{{"--symmetric", "", "1-2"}}},
		{"0 1\n2 0\n", "--from matrix", []way{{"--symmetric", "", "0-1"}}},
		{"1 2\n2 1\n2 3\n", "--symmetric", []way{{"--simple", "--symmetric=false", "1-2 2-3"}}},
		{"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 2\n2 1\n", "--bipartite", []way{{"--simple", "", "1-2 2-1"}}},
		{"%%MatrixMarket matrix coordinate pattern general\n4 4 3\n1 2\n", "", []way{{"--from edges --header", "", "1-2"}}},
		{"%%MatrixMarket matrix coordinate pattern general\n1 2\n2 3\n", "", []way{{"--from edges", "", "1-2 2-3"}}},
	} {
		dir := t.TempDir()
		writeGraph(t, dir, c.content)
		message := shell(t, dir, "ecolor g "+c.flags).stderr
		for _, w := range c.ways {
			o := shell(t, dir, strings.Join([]string{"ecolor g", c.flags, w.suggested, w.value}, " "))
			if !strings.Contains(message, w.suggested) || o.code != 0 || edgesOf(o.stdout) != w.edges {
				t.Errorf("%q drew %q;\n%s gives %q and %q, want %q", c.content, message, w.suggested, edgesOf(o.stdout), o.stderr, w.edges)
			}
		}
	}
}

func TestEveryStageShowsTheReading(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	o := succeed(t, dir, `printf 'Oak b 7\noak c 8\n' >g; printf 'w,source,target\n1,a,b\n' >known
		bipartize g --stats stats | batchify | ecolor | verify --against g`)
	const reading = `; read columns 1 and 2 of 3, so the first edge is "Oak"-"b"; --columns picks others`
	if strings.Count(o.stderr, reading) != 2 || strings.Count(o.stderr, "differ only in case") != 2 || !strings.Contains(readFile(t, dir, "stats"), `"reading":"read columns`) {
		t.Errorf("bipartize and verify should each show the reading and the twins:\n%s", o.stderr)
	}
	if o := succeed(t, dir, "cat g | bipartize -q | ecolor -q | verify -q"); strings.Count(o.stderr, "differ only in case") != 1 {
		t.Errorf("on a pipe, the first stage that holds the names should warn:\n%s", o.stderr)
	}
	if o := succeed(t, dir, "ecolor known; ecolor g --columns 2,3"); strings.Count(o.stderr, "\n") != 2 || strings.Contains(o.stderr, "columns") {
		t.Errorf("named columns need no word:\n%s", o.stderr)
	}
}

func TestIDSpacesMustAgree(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, `printf ':START_ID(A),:END_ID(B)\n1,1\n' >ab; printf ':START_ID(B),:END_ID(C)\n1,1\n' >bc; printf ':START_ID(A),:END_ID(A)\n1,2\n2,3\n' >aa
		ecolor ab ab --stats two; ecolor aa --stats one`)
	if one, two := readFigures(t, dir, "one"), readFigures(t, dir, "two"); one.Vertices != 3 || two.Vertices != 2 || two.Edges != 2 {
		t.Errorf("one space: %+v; two: %+v", one, two)
	}
	fails(t, dir, "ecolor ab bc -o out", "id spaces")
}

// Each line that the script prints has a file, its flags, and the edges that it must give, in any order and direction.
func TestFilesThatPythonWrites(t *testing.T) {
	t.Parallel()
	long(t)
	need(t, "/usr/bin/python3")
	if shell(t, ".", "/usr/bin/python3 -c 'import importlib.util as u; assert all(map(u.find_spec, [\"networkx\", \"pandas\", \"numpy\"]))'").code != 0 && os.Getenv("ECOLOR_ALL_TOOLS") == "" {
		t.Skip("NetworkX, pandas or NumPy is not installed")
	}
	dir := t.TempDir()
	listing := succeed(t, ".", "/usr/bin/python3 testdata/write_graphs.py "+dir).stdout
	if strings.Count(listing, "\n") < 40 {
		t.Fatalf("few files were written:\n%s", listing)
	}
	for line := range strings.Lines(listing) {
		want := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		o := shell(t, dir, fmt.Sprintf("ecolor %s <%s", want[1], want[0]))
		var got []string
		for row := range strings.Lines(o.stdout) {
			if ends := strings.Split(row, "\t"); row[0] != '#' {
				got = append(got, min(ends[0], ends[1])+"|"+max(ends[0], ends[1]))
			}
		}
		if slices.Sort(got); o.code != 0 || !slices.Equal(got, want[2:]) {
			t.Errorf("%s %s: %s got %q\nwant %q", want[0], want[1], o.stderr, got, want[2:])
		}
	}
}

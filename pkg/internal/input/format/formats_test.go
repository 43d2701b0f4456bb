package format

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

var (
	jsonFiles = []example{
		{content: "[]", want: ""},
		{content: "[[1, 2], [2, 3],\n [3, 4]]", want: path},
		{content: "[1, 2]\n[2, 3]\n[3, 4]\n", want: path},
		{content: `[["a\tb", "\u00e9\ud83d\ude00"], [12345678901234567890123, 1.50]]`, want: `a\tb|é😀 12345678901234567890123|1.50`},
		{content: `{"source": "a", "target": "b", "path": [[1, 2]]}` + "\n" + `{"target": "c", "source": "b"}`, want: abc},
		{content: `{"p": "a", "q": "b"}` + "\n" + `{"q": "c", "p": "b"}`, want: abc},
		{content: `[{"w": 1, "p": "a", "q": "b"}, {"p": "b", "q": "c"}]`, want: abc, options: in(stream.Input{Columns: []string{"p", "q"}})},
		{content: `{"n": 3, "m": 2, "edges": [[9, "a", "b"], [8, "b", "c"]]}`, want: abc, options: in(stream.Input{Columns: []string{"2", "3"}})},
		{content: `{"gates": [{"coupling_map": [[5, 6]]}], "range": [[0.1, 0.2]], "coupling_map": [[1, 2], [2, 3], [3, 4]]}`, want: path},
		{content: `{"nodes": [[0, 1]], "games": [["a", "b"], ["b", "c"]]}`, want: abc},
		{content: `{"elements": {"edges": [{"data": {"id": 0, "source": "a", "target": "b"}}]}}`, want: "a|b"},
		{content: `{"links": [{"source": [0, 0], "target": [0, 1]}]}`, want: "(0, 0)|(0, 1)"},
		{content: "[[1, 2], [2, null]]", want: "1|2", warns: "skipped 1 row with an empty endpoint"},
		{content: "[[1, 2], [2, 3], [3, 4],]", want: path, options: from(stream.JSON)},
		{content: `[["\udcfc", "\udcf6"], ["` + "\xfc" + `", "\ud800\/"], ["\ud801", "\ufffd"]]`, want: "\xfc|\xf6 \xfc|" + `\\ud800/ \\ud801|` + "\ufffd"},
		{content: `{"1": [2], "2": [3], "3": [4], "4": []}`, want: path},
		{content: `{"ann": ["art", "bio"], "bob": ["art"]}`, want: "ann|art ann|bio bob|art"},
		{content: `{"p": ["a"], "q": ["b"]}`, want: "p|a q|b", options: from(stream.AdjacencyList)},
	}
	pythonFiles = []example{
		{content: "(1, 2)\n(2, 3) # the middle\n(3, 4)\n", want: path},
		{content: "(1; 2);\n(2; 3);\n(3; 4);\n", want: path},
		{content: "(1,2),(2,3),(3,4)", want: path},
		{content: "[1, 2],\n[2, 3],\n[3, 4]\n", want: path},
		{content: "edges = [(1, 2),\n  (2, 3), (3, 4),\n]\n", want: path},
		{content: "EdgeDataView([(1, 2, {'w': [1, 2]}), (2, 3, {}), (3, 4, {})])", want: path},
		{content: "{(1, 2): 0.5, (2, 3): (7, 8), (3, 4): 1}", want: path},
		{content: "{frozenset({1, 2}), frozenset({2, 3}), frozenset({3, 4})}", want: path},
		{content: "array([[1, 2],\n [2, 3],\n [3, 4]], dtype=int32)", want: path},
		{content: "[[1 2]\n [2 3]\n [3 4]]", want: path},
		{content: "[(np.int64(1), np.int64(2))]", want: "1|2"},
		{content: `[('a, b', "it's"), (u'\xe9', 'c\\d\'')]`, want: `a, b|it's é|c\\d'`},
		{content: "[((0, 'x'), (0, 1))]", want: "(0, 'x')|(0, 1)"},
		{content: "(New York, Rome)\n(Rome, San Jose)\n", want: "New York|Rome Rome|San Jose"},
		{content: "graph = {1: {2}, 2: (3,), 3: {4: {'weight': [1]}}, 4: {}}", want: path},
		{content: "{(0, 0): [(0, 1)], (0, 1): [(1, 1)]}", want: "(0, 0)|(0, 1) (0, 1)|(1, 1)"},
	}
	listFiles = []example{
		{content: "1 2\n2 3 # a remark\n3 4\n4\n", want: path, options: Options{Name: "f.adjlist"}},
		{content: "a;b;\"c;d\"\nb;;\n", want: "a|b a|c;d", options: from(stream.AdjacencyList)},
		{content: "who,knows\na,b,c\n", want: "a|b a|c", options: in(stream.Input{Format: stream.AdjacencyList, Header: stream.WithHeader})},
		{content: "0: 1 2\n1: [2]\n2:\n", want: "0|1 0|2 1|2"},
		{content: "0 -> 1,2\n1 -> 2\n2 -> 0\n", want: "0|1 0|2 1|2 2|0"},
		{content: "a: ['b']\nb: ['a', 'c']\n", want: "a|b b|a b|c"},
		{content: "a b #c d\nb c\n", want: abc, warns: `took "#c" for a comment`, options: from(stream.AdjacencyList)},
		{content: "a #x #y\nb #x\n", want: `a|\#x a|\#y b|\#x`, options: from(stream.AdjacencyList)},
	}
	sifFiles = []example{
		{content: "a pp b c\nb pd d\ne\n", want: "a|b a|c b|d"},
		{content: "NODE_A\tINTERACTION_TYPE\tNODE_B\nx y\tbinds to\tz\n", want: "x y|z", options: from(stream.SIF)},
		{content: "a controls b\nc controls d\n", want: "a|b c|d", options: Options{Name: "f.sif"}},
		{content: "a b\nb c\n", want: abc, options: Options{Name: "f.sif"}},
		{content: "1 -1 2\n2 1 3\n3 1 4\n", want: path, options: Options{Name: "f.sif"}},
		{content: "1 2 7\n2 3 9\n3 4 9\n", want: path, warns: "--from sif", options: Options{Name: "f.sif"}},
		{content: "a,b\nb,c\n", want: "", warns: "--from sif finds no edge", options: from(stream.SIF)},
	}
	tripleFiles = []example{
		{content: "# c\n<a> <p> \"x \\\" .\"@en .\n_:b1 <p> <a> <g> . # d\n<a><p>_:b1.\n", want: `<a>|"x \\" ."@en _:b1|<a> <a>|_:b1`},
	}
	denseFiles = []example{
		{content: ",a,b,c\na,0,1,0\nb,1,0,2.5\nc,0,2.50,0\n", want: abc},
		{content: "Trees,,,\n,,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", want: abc, warns: "f:1: skipped"},
		{content: ":a:b\na:0:1\nb:1:0\n", want: "a|b", options: in(stream.Input{Delimiter: ':', Header: stream.WithHeader})},
		{content: "a b c\nb 1 0 1\na 0 1 0\nc 0 1 0\n", want: "b|c a|b"},
		{content: "id;a;b;c\na;;0,5;\nb;;;x\nc;NA;;\n", want: abc},
		{content: ",0,1,2\n0,0,1,1\n1,1,0,0\n2,1,0,0\n", want: "0|1 0|2"},
		{content: "0 1\n2 0\n", want: "0|1 1|0", options: from(stream.Matrix)},
		{content: "0 1 2\n1 0 0\n2 0 0\n", want: "0|1 0|2", options: from(stream.Matrix)},
		{content: "0,1,2\n0,1,0\n1,0,0\n0,0,0\n", want: "0|1", options: from(stream.Matrix)},
		{content: "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", want: abc, options: from(stream.Matrix)},
		{content: "a 0 1 0\nb 1 0 1\nc 0 1 0\n", want: abc, options: from(stream.Matrix)},
		{content: "1 1\n1 0\n", want: "0|0 0|1 1|0", options: in(stream.Input{Format: stream.Matrix, Bipartite: true})},
		{content: "array([[0., 1.],\n [1., 0.]])", want: "0|1", options: from(stream.Matrix)},
	}
	indexFiles = []example{
		{content: "1,2,3\n2,3,4\n", want: path, options: from(stream.EdgeIndex)},
		{content: "tensor([[1, 2, 3],\n [2, 3, 4]])", want: path, options: from(stream.EdgeIndex)},
	}
	pajekFiles = []example{
		{content: "A title\r\n*Network n\r\n*Vertices 4\r\n1 \"a\" 0.1 0.2\r\n*Arcs :1 \"r\"\r\n 1 02 1.5 c Red\r\n% c\r\n*EDGESLIST\r\n3 2 4\r\n*Partition p\r\n*Vertices 4\r\n1\r\n", want: "1|2 3|2 3|4"},
		{content: "*Vertices 3\n*Matrix\n0 1 0\n1 0\n1 0 1 0\n", want: "1|2 2|3"},
		{content: "*Vertices 3 1\n*Matrix\n1 1\n", want: "1|2 1|3"},
	}
	graphMLFiles = []example{
		{content: `<?xml version="1.0" encoding="ISO-8859-1"?><!-- <edge source="x" target="y"/> --><graphml xmlns="u"><graph>` +
			`<node id="a"><graph><edge target="b" source="a&amp;` + "\xe9" + `"/></graph></node><edge source="b" target="c"><data><edge/></data></edge></graph></graphml>`, want: "a&é|b b|c"},
	}
	gexfFiles = []example{{content: "<gexf>\n<graph><nodes><node id='a' label='x'/></nodes>\n<edges><edge id='0' source='a' target='b'/></edges></graph></gexf>", want: "a|b"}}
	gmlFiles  = []example{
		{content: "Creator \"x [\"\ngraph\n[ # c\n node [ id 1 label \"edge [\n\\\" ]\n edge [ graphics [ source 9 ] target 2 source 1 ] edge [source \"a&amp;\" target 3]]", want: "1|2 a&|3"},
	}
)

func TestFormats(t *testing.T) {
	for _, examples := range [][]example{jsonFiles, pythonFiles, listFiles, sifFiles, tripleFiles, denseFiles, indexFiles, pajekFiles, graphMLFiles, gexfFiles, gmlFiles} {
		check(t, examples)
	}
}

func TestMatrixTraits(t *testing.T) {
	for content, want := range map[string]Traits{
		"0 1\n1 0\n":             {Halved: true},
		"0 1\n2 0\n":             {},
		"0 1 1\n1 0 1\n":         {Bipartite: true},
		",x,y\na,0,1\nb,1,0\n":   {Bipartite: true},
		"[[0, 1, 1], [1, 0, 1]]": {Bipartite: true},
	} {
		if got := readBothWays(t, content, from(stream.Matrix)).traits; got != want {
			t.Errorf("%q: %+v, want %+v", content, got, want)
		}
	}
}

func TestFormatFaults(t *testing.T) {
	long := strings.Repeat("x", text.MaxLine+9000)
	checkRefusals(t, []example{
		{content: "a -> b -> c\n", want: "f:1: \"a -> b -> c\" has \" -> \" twice"},
		{content: "[[1, 2],\n[3]]", want: "f:2: \"(3)\" is not a pair"},
		{content: `{"p": ["a", "b"], "q": ["b", "c"]}`, want: "--from adjlist"},
		{content: `{"a": [], "b": ["a", ["c"]]}`, want: "no list of edges"},
		{content: "<gexf><graph><edges><edge source='a' target='b'/></edges></graph></gexf>", want: "--from gexf", options: from(stream.GraphML)},
		{content: "<graphml><graph><edge source='a' target='b'/></graph></graphml>", want: "--from graphml", options: from(stream.GEXF)},
		{content: `[["", 2]]`, want: "an endpoint is empty"},
		{content: "[[[0, 1], [2, 3]]]", want: "itself a list"},
		{content: "// a title\n{\"edges\": [[1, 2], [2, 3],\n [3, 4]]}", want: "--from python"},
		{content: "[1, 2, 3, 4]", want: "one flat list"},
		{content: "[[0 1]\n ...\n [2 3]]", want: "f:2: \"...\""},
		{content: "(0, 1)\n2 3\n(3, 4)\n", want: "f:2: \"2\" stands outside"},
		{content: "[(0, 1), (1, 2]", want: "closes no bracket"},
		{content: `{"source": [1, 2], "target": [2, 3]}`, want: "two separate lists"},
		{content: `{"a": [[1, 2]], "b": [[2, 3]]}`, want: "could be the list of edges"},
		{content: `{"edges": [[1, 2]], "links": [[2, 3]]}`, want: "a second list"},
		{content: "<a> <p> <b> .\n<a> <p> <b> ;\n", want: "f:2: "},
		{content: "0 1 1\n1 0\n", want: "f:2: the row has 2 entries", options: from(stream.Matrix)},
		{content: "0 1\n1 0\n1 two\n", want: "f:3: the entry \"two\"", options: from(stream.Matrix)},
		{content: "1 2 3\n2 3\n", want: "3 sources", options: from(stream.EdgeIndex)},
		{content: "*Vertices 2\n1 \"a\"\n", want: "cut short"},
		{content: "*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", want: "f:4: a second network"},
		{content: "<graphml><graph><hyperedge/></graph></graphml>", want: "hyperedge"},
		{content: "<graphml><graph/>\n<graph/></graphml>", want: "f:2: a second graph"},
		{content: "<graphml><graph><edge source='a'/></graph></graphml>", want: "an endpoint is empty"},
		{content: "<graphml><graph></graphml>", want: "closes no element"},
		{content: "graph [ edge [ source 1 ] ]", want: "lacks its source or its target"},

		{content: strings.Repeat("[", 5000), want: "limit of 100 levels"},
		{content: "[(1, 2, " + strings.Repeat("(", 5000), want: "limit of 100 levels"},
		{content: "graph [ " + strings.Repeat("a [ ", 5000), want: "limit of 100 levels"},
		{content: "<gexf>" + strings.Repeat("<a>", 5000), want: "limit of 100 levels"},
		{content: `[[1, 2], [1, 2, "` + long + `"]]`, want: "longer than the limit"},
		{content: `[(1, 2), (1, 2, '` + long + `')]`, want: "longer than the limit"},
		{content: "<gexf>" + long + "</gexf>", want: "longer than the limit"},
		{content: "[[1, 2], [1, 2" + strings.Repeat(", 0", 40000) + "]]", want: "one edge has more than the limit"},
	})
}

// These texts are longer than a sample, a block or a line, and some have their edges after a long list of vertices.
func TestLongFormats(t *testing.T) {
	const edges = 12000
	padding := strings.Repeat(" ", 90)
	for _, c := range []struct {
		start, each, end string
		format           stream.Format
	}{
		{`{"nodes": [` + strings.Repeat(`{"id": 1}, `, 15000) + `{}], "links": [`, `{"source": 0, "target": %d},` + padding, `{"source": 0, "target": 0}]}`, ""},
		{"[", "(0, %d)," + padding, "(0, 0)]", ""},
		{"0: [", "%d," + padding, "0]\n", ""},
		{`{"0": [`, "%d," + padding, "0]}", stream.AdjacencyList},
		{"0", " %d" + padding, " 0\n", stream.AdjacencyList},
		{"graph [ ", "edge [ source 0 target %d ]", "edge [ source 0 target 0 ] ]", ""},
		{"<graphml><graph>", `<edge source="0" target="%d"/>`, `<edge source="0" target="0"/></graph></graphml>`, ""},
		{strings.Repeat("0 "+padding, edges) + "0\n", "%d ", "0\n", stream.EdgeIndex},
	} {
		var content, want strings.Builder
		for i := range edges {
			fmt.Fprintf(&content, c.each, i+1)
			fmt.Fprintf(&want, "0|%d ", i+1)
		}
		if r := read(strings.NewReader(c.start+content.String()+c.end), from(c.format), false); r.rows != want.String()+"0|0" || r.err != "" {
			t.Errorf("%q: %d rows, error %q", c.each, strings.Count(r.rows, "|"), r.err)
		}
	}
}

func TestLargeMatrixWaitsOnDisk(t *testing.T) {
	const n = 450
	content := strings.Repeat(strings.Repeat("1 ", n)+"\n", n)
	options := Options{Input: stream.Input{Format: stream.Matrix}, TempDir: t.TempDir()}
	if r := read(strings.NewReader(content), options, false); strings.Count(r.rows, "|") != n*(n+1)/2 || r.err != "" {
		t.Errorf("%d rows, error %q", strings.Count(r.rows, "|"), r.err)
	}
	options.TempDir += "/missing"
	if r := read(strings.NewReader(content), options, false); !strings.Contains(r.err, "temporary file") {
		t.Errorf("error %q", r.err)
	}
}

func TestMatrixRowIsLongerThanALine(t *testing.T) {
	content := strings.Repeat(strings.Repeat("0.0000000,", text.MaxLine/8)+"1\n", 2)
	if r := read(strings.NewReader(content), from(stream.Matrix), false); r.rows != "0|131072 1|131072" || r.err != "" {
		t.Errorf("rows %q, error %q", r.rows, r.err)
	}
}

func TestAVisitorsErrorEndsTheReading(t *testing.T) {
	for _, line := range []string{"(1, 2)\n", "1 2\n"} {
		f, err := Guess(text.NewBuffer(strings.NewReader(strings.Repeat(line, 3*row.BlockRows))), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if err := f.EachBlock(func(*row.Block) error { return errors.New("enough") }); fmt.Sprint(err) != "enough" || f.Line() > row.BlockRows+1 {
			t.Errorf("%q: %v at line %d", line, err, f.Line())
		}
	}
}

func FuzzJSON(f *testing.F)          { fuzz(f, stream.JSON, jsonFiles) }
func FuzzNeighbors(f *testing.F)     { fuzz(f, stream.AdjacencyList, jsonFiles, pythonFiles) }
func FuzzPython(f *testing.F)        { fuzz(f, stream.Python, pythonFiles, jsonFiles) }
func FuzzAdjacencyList(f *testing.F) { fuzz(f, stream.AdjacencyList, listFiles) }
func FuzzSIF(f *testing.F)           { fuzz(f, stream.SIF, sifFiles) }
func FuzzNTriples(f *testing.F)      { fuzz(f, stream.NTriples, tripleFiles) }
func FuzzMatrix(f *testing.F)        { fuzz(f, stream.Matrix, denseFiles) }
func FuzzEdgeIndex(f *testing.F)     { fuzz(f, stream.EdgeIndex, indexFiles) }
func FuzzPajek(f *testing.F)         { fuzz(f, stream.Pajek, pajekFiles) }
func FuzzGraphML(f *testing.F)       { fuzz(f, stream.GraphML, graphMLFiles) }
func FuzzGEXF(f *testing.F)          { fuzz(f, stream.GEXF, gexfFiles) }
func FuzzGML(f *testing.F)           { fuzz(f, stream.GML, gmlFiles) }

package format

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// result is all that a reading yields.
type result struct {
	rows           string // as "u|v" or "u|v|tag", between spaces
	places         string // their line numbers, and the marks
	warnings       string
	traits         Traits
	reading, flags string
	err            string
}

func read(in io.Reader, options Options, plain bool) (r result) {
	options.Warn = func(message string) { r.warnings += message + "\n" }
	if options.Name == "" {
		options.Name = "f"
	}
	buffer, err := text.Open(in, 1<<20)
	if err != nil {
		return result{err: err.Error()}
	}
	defer buffer.Close()
	f, err := Guess(buffer, options)
	var rows, places []string
	if f.plain = plain; err == nil {
		err = f.EachBlock(func(b *row.Block) error {
			defer b.Release()
			for i := range b.N {
				rows = append(rows, b.Names[2*i].Field(b.Text)+"|"+b.Names[2*i+1].Field(b.Text))
				if options.Colored {
					rows[len(rows)-1] += fmt.Sprint("|", b.Tags[i])
				}
				places = append(places, fmt.Sprint(b.Lines[i]))
			}
			places = append(places, b.Mark)
			return nil
		})
	}
	if r.traits, r.reading, r.flags = f.Traits, f.Schema.Reading, strings.Join(f.Schema.Flags(options), " "); err != nil {
		r.err = err.Error()
	}
	r.rows, r.places = strings.Join(rows, " "), strings.Join(places, " ")
	return r
}

// readBothWays holds the fast scanner to the plain readers.
func readBothWays(t *testing.T, content string, options Options) result {
	t.Helper()
	fast := read(strings.NewReader(content), options, false)
	if plain := read(iotest.HalfReader(strings.NewReader(content)), options, true); fast != plain {
		t.Fatalf("%q:\n fast %+v\nplain %+v", content[:min(len(content), 400)], fast, plain)
	}
	return fast
}

func utf16(s string, bom bool) string {
	var out strings.Builder
	if bom {
		s = "\ufeff" + s
	}
	for _, r := range s {
		out.Write([]byte{byte(r), byte(r >> 8)})
	}
	return out.String()
}

type example struct {
	content string
	want    string // the rows, or a part of the error
	warns   string
	options Options
}

func in(input stream.Input) Options { return Options{Input: input} }

const path = "1|2 2|3 3|4"

var edgeLists = []example{
	{content: "", want: ""},
	{content: "# nothing\n\n% at all", want: ""},
	{content: "1 2\n2 3\n3 4", want: path},
	{content: "100\t2\n2\t\t3\n", want: "100|2 2|3"},
	{content: "1\t2\r\n2\t3\r\n3\t4\r\n", want: path},
	{content: "1,2\r2,3\r3,4\r", want: path},
	{content: "1;2;0,5\n2;3;1,5\n3;4;2,5\n", want: path},
	{content: "1|2|-1\n2|3|0\n3|4|0\n", want: path},
	{content: "1, 2\n2 ,3\n\n,\n 3 , 4 \n", want: path},
	{content: "  1   2  \n\t2\t\t3\n \n3 4 \n\x1a", want: path},
	{content: "1 2\t1 99\n2 3\t1 99\n3 4\t1 99\n", want: path},
	{content: "1 2 0,5\n2 3 0,5\n3 4 0,5\n", want: path},
	{content: "1\t2\n2\t3\n3 4\n", want: path},
	{content: "1 2\n2 3 0.5\n3 4 0.25 77\n", want: path},
	{content: "1 2 # first\n  # indented\n2 3\n% more\n3 4\n", want: path},
	{content: "1 2 {}\n2 3 {'w': 1, 'x': 'a;b'}\n3 4 {'w': 2, 'x': 3}\n", want: path},
	{content: "\xef\xbb\xbf1 2\n2 3\n\xef\xbb\xbf3 4\n", want: path},
	{content: utf16("1\t2\r\n2\t3\r\n3\t4\r\n", true), want: path},
	{content: utf16("1,2\n2,3\n3,4\n", false), want: path},
	{content: utf16("Zoë,Мир\n", true), want: "Zoë|Мир"},
	{content: "\"1\",\"2\"\n\"2\",\"3\"\n\"3\",\"4\"\n", want: path},
	{content: "sep=;\n1;2\n2;3\n3;4\n", want: path},
	{content: ",1,2\n,2,3\n,3,4\n", want: path},
	{content: "7 007\n0 00\n-1 1234567890123456789012345\n123456789 12345678\n", want: "7|007 0|00 -1|1234567890123456789012345 123456789|12345678"},

	// Names.
	{content: "a b {'w': 1, 'x': 2}\nb c {'w': 1, 'x': 2}\n", want: "a|b b|c"},
	{content: "a b 0,5\nb c 1,5\n", want: "a|b b|c"},
	{content: "a b likes\nb c knows\n", want: "a|b b|c"},
	{content: "a#1 b%\nb% #c\n", want: `a#1|b% b%|\#c`},
	{content: "a\\b caf\xe9\n", want: "a\\\\b|caf\xe9"},
	{content: "New York,Los Angeles\nLos Angeles,Rome\n", want: "New York|Los Angeles Los Angeles|Rome"},
	{content: "Tucker, B.\tPound, E.\nPound, E.\tUpward, A.\n", want: "Tucker, B.|Pound, E. Pound, E.|Upward, A."},
	{content: "Tucker, B.;Pound, E.\nPound, E.;Upward, A.\n", want: "Tucker, B.|Pound, E. Pound, E.|Upward, A."},
	{content: "a,b,x;y\nb,c,x;z\n", want: "a|b b|c"},
	{content: "\"a;1\",\"b;1\"\n\"b;1\",\"c;1\"\n", want: "a;1|b;1 b;1|c;1"},
	{content: "\"New York\" Rome\nRome \"San José\"\n", want: "New York|Rome Rome|San José"},
	{content: "a,\"say \"\"b\"\"\"\n\" a\",\"two\r\nlines\tx\",1\n\"#a\",a,\"note\nhere\"\n", want: `a|say "b"  a|two\r\nlines\tx \#a|a`},
	{content: "5\" disk\t\"odd\" one\n", want: `5" disk|"odd" one`},
	{content: "a b\nb c\nc d\nNew York\tb\n", want: "a|b b|c c|d New York|b"},
	{content: "hub 1\nhub 2\n1 2\n2 3\n3 4\n", want: "hub|1 hub|2 " + path},
	{content: "u v\nv w\nw u\n", want: "u|v v|w w|u"},
	{content: "source a\na sink\n", want: "source|a a|sink"},
	{content: "node1 node2\nnode2 node3\n", want: "node1|node2 node2|node3"},
	{content: "node1 node2\nnode3 node4\n", want: "node1|node2 node3|node4"},
	{content: "p q 1 2\nq r 1 2\n", want: "p|q q|r"},
	{content: "東京,大阪\n大阪,京都\n", want: "東京|大阪 大阪|京都"},

	{content: "a\tb c\n\"b\r\nc\"\td\nd\ta\t\"x\ny\"\na\te\ne\td\n", want: `a|b c b\r\nc|d d|a a|e e|d`},
	{content: "a,b\n#N/A,b\nb,c\n", want: "a|b b|c", warns: `f:2: took "#N/A,b" for a comment`},

	{content: "home,away\n#1 Seed,b\nb,c\n", want: "b|c", warns: `f:2: took "#1 Seed,b" for a comment`},
	{content: "#1 Seed,b\nb,c\n", want: "b|c", warns: `f:1: took "#1 Seed,b" for a comment`},
	{content: "a b\n#tag b\nb c\n", want: "a|b b|c", warns: `f:2: took "#tag b" for a comment`},

	// Rows with fewer names than two, or more.
	{content: "1,2\n3,\n4,5\n", want: "1|2 4|5", warns: "f:2: skipped 1 row with an empty endpoint"},
	{content: "1\t2\t9\n2\t3\t9\n3\t4\t9\n4\t\t9\n\t5\t9\n", want: path, warns: "f:4: skipped 2 rows"},
	{content: "a,\nb,\nc,\na,b\nb,c\nd,\n", want: "a|b b|c", warns: "f:1: skipped 4 rows"},
	{content: "1 2\n2 3 1\n3 4\n", want: path, warns: `f:2: took only two of the names in "2 3 1"`},
	{content: "player1,player2,player3\na,b,c\n", want: "a|b", warns: "--hyper"},
	{content: strings.Repeat("1 2\n", 3000) + "3 4 5\n", want: strings.Repeat("1|2 ", 3000) + "3|4", warns: "f:3001: took only two"},

	// Headers and titles.
	{content: "job,bytes,p,q\n7,5,a,b\n8,6,b,c\n9,4,c,a\n10,5,a,d\nTotal,20,,\n", want: "a|b b|c c|a a|d", warns: "f:6: skipped 1 row"},
	{content: "id,a,b\n1,x,y\n2,y,z\n3,z,x\n", want: "x|y y|z z|x", warns: "--columns id,a would take"},
	{content: "Source,Target\n", want: ""},
	{content: "Id;TARGET;Weight;source\n0;2;1;1\n1;3;1;2\n2;4;1;3\n", want: path},
	{content: "My graph,,\n,,\nSource,Target,Weight\na,b,1\nb,c,2\n", want: "a|b b|c", warns: `f:1: skipped "My graph,,"`},
	{content: "Flights from Rome to Oslo\nfrom to\na b\nb c\n", want: "a|b b|c", warns: "f:1: skipped"},
	{content: "FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n", want: path},
	{content: "left right\n1 2\n2 3\n3 4\n", want: path},
	{content: "Exported on Monday, by hand\n\n1 2\n2 3\n3 4\n", want: path, warns: "f:1: skipped"},
	{content: "# c\n   -1 (<a> is a customer of <b>)\n# d\n1\t2\t-1\n2\t3\t1\n3\t4\t0\n", want: path, warns: "f:2: skipped"},
	{content: "4\n1 2\n2 3\n3 4\n", want: path, warns: "f:1: skipped"},
	{content: "A list of friends\nann bob\nbob cy\ncy di\n", want: "ann|bob bob|cy cy|di", warns: "f:1: skipped"},
	{content: "person,friend,years\nann,bob,3\nbob,cy,1\n", want: "ann|bob bob|cy"},
	{content: "Gene_A\tGene_B\nTP53\tMDM2\n", want: "TP53|MDM2"},
	{content: "person,friend\nann,bob\nbob,cy\ncy,ann\n", want: "person|friend ann|bob bob|cy cy|ann", warns: "--header"},
	{content: ",0,1\n0,1,2\n1,2,3\n2,3,4\n", want: path, warns: "header"},
	{content: ",a,b\n0,x,y\n1,y,z\n", want: "x|y y|z", warns: "header"},
	{content: "\"from\",\"to\",\"n\"\n\"a\",\"b, c\",\"x\"\n\"from\",\"to\",\"n\"\n\"7\",a,\"\",\"y\"\"\"\n", want: "a|b, c 7|a", warns: "f:3: skipped a repeat"},
	{content: "source,target\na,b\nsource,target\nb,c\n", want: "a|b b|c", warns: "f:3: skipped a repeat"},
	{content: "| from | to |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 4 |\n", want: path},
	{content: "4 3\n1 2\n2 3\n3 4\n", want: "4|3 " + path, warns: "--header"},
	{content: "2 3000\n" + strings.Repeat("1 2\n", 3000), want: "2|3000" + strings.Repeat(" 1|2", 3000), warns: "f:1: took the line for an edge"},
	{content: strings.Repeat("1,2\n", 20) + "Total,20\n", want: strings.Repeat("1|2 ", 20) + "Total|20", warns: `f:21: took "Total" for a vertex`},

	// Flags.
	{content: "9 9\nwho whom\n1 2\n", want: "1|2", options: in(stream.Input{Skip: new(1), Header: stream.WithHeader})},
	{content: "9 9\n# t p q\n7 1 2\n", want: "1|2", options: in(stream.Input{Skip: new(1), Header: stream.WithHeader, Columns: []string{"p", "q"}})},
	{content: "Source,Target\na,b\n", want: "Source|Target a|b", options: in(stream.Input{Header: stream.NoHeader})},
	{content: "4 3\n1 2\n2 3\n3 4\n", want: path, options: in(stream.Input{Header: stream.WithHeader})},
	{content: "who,whom\nann,bob\n", want: "ann|bob", options: in(stream.Input{Header: stream.WithHeader})},
	{content: "x,2,1\ny,3,2\nz,4,3\n", want: path, options: in(stream.Input{Columns: []string{"3", "2"}})},
	{content: "t\nn,B,A\n0,y,x\n", want: "x|y", warns: "f:1: skipped", options: in(stream.Input{Columns: []string{"a", "b"}})},
	{content: "1:2\n2:3\n3:4\n", want: path, options: in(stream.Input{Delimiter: ':'})},
	{content: "a b c\nb a\n", want: "a|b b|a", warns: "--hyper", options: in(stream.Input{Delimiter: ' '})},
	{content: "a b 0\nb c 007 x\n", want: "a|b|0 b|c|7", options: Options{Colored: true}},
	{content: "Colour,u,v\n5,a,b\n", want: "a|b|5", options: Options{Colored: true}},
	{content: "u v color\n1 2 0\n2 3 123456789012\n", want: "1|2|0 2|3|123456789012", options: Options{Colored: true}},
}

const metisPath = "4 3\n2\n1 3\n2 4\n3\n"

var (
	konectFiles = []example{{content: "% bip unweighted\n% 3 3 4\n1 2 \n2 3 \n3 4", want: path}}
	matrixFiles = []example{
		{content: "%%MatrixMarket matrix coordinate real general\n% c\n\n4 4 3\n1 2 0.5\n  2  03 -1e3\n3 4 0\n", want: path},
		{content: "%MatrixMarket matrix coordinate pattern symmetric \r\n4 4 3\r\n1 2\r\n2 3\r\n3 4", want: path},
		{content: "%%matrixmarket MATRIX coordinate pattern general\n3 1000000000000000000000 3\n1 2\n2 3\n3 4\n", want: path},
		{content: "4 4 3\n1 2\n2 3\n3 4\n", want: path, options: Options{Name: "f.MTX.gz"}},
	}
	dimacsFiles = []example{
		{content: "c 1 2\nc\np edge 4 3 0\nn 1 7\ne 1 2\ne 2 3\nc x\ne  3 4\n", want: path},
		{content: "p sp 1000000000000000000 3\na 1 2 9\na 2 3 9\na 3 4 9\n", want: path},
		{content: "p tw 4 3\n1 2\n2 3\n3 4\n", want: path},
		{content: "p col 4 2\ne 1 2\ne 2 3\ne 3 4\n", want: path, warns: "declares 2 edges"},
	}
	metisFiles = []example{
		{content: metisPath, want: path},
		{content: "% c\n5 2\r\n2 \r\n1\r\n% d\r\n\r\n5\r\n4", want: "1|2 4|5", options: Options{Name: "f.graph"}},
		{content: "4 3 11 2\n7 7 2 5\n7 7 1 5 3 5\n7 7 2 5 4 5\n7 7 3 5\n", want: path},
		{content: "4 3 1\n2 9\n1 9 3 9\n2 9 4 9\n3 9\n\n\n", want: path, options: in(stream.Input{Format: stream.METIS})},
		{content: "3 3\n2 3\n1 3\n1 2\n", want: "1|2 1|3 2|3", options: Options{Name: "f.metis.zst"}},
	}
	streams = []example{
		{content: "#ecolor 1 edges x=y\n1\t2\n# note\n\\#a\t b\\t\r\n#end rows=2 sum=0\n\n#ecolor 1 edges\n%\t\"q\"\n#end rows=1 sum=0", want: `1|2 \#a| b\t %|"q"`},
		{content: "#ecolor 1 batches\n1\t2\t0\t1\n#flush\n2\t3\t12\t0\n#end rows=2\n", want: "1|2|1 2|3|3072", options: Options{Colored: true}},
	}
)

func TestReads(t *testing.T) {
	for _, examples := range [][]example{edgeLists, konectFiles, matrixFiles, dimacsFiles, metisFiles, streams} {
		check(t, examples)
	}
}

func TestTraits(t *testing.T) {
	for content, want := range map[string]Traits{
		"":                     {Empty: true},
		"% sym weighted\n1 2":  {},
		konectFiles[0].content: {Bipartite: true},
		matrixFiles[0].content: {},
		matrixFiles[2].content: {Bipartite: true},
		dimacsFiles[0].content: {Simple: true},
		dimacsFiles[1].content: {},
		metisPath:              {Halved: true},
		streams[0].content:     {Stream: true},
	} {
		if got := readBothWays(t, content, Options{}).traits; got != want {
			t.Errorf("%q: %+v, want %+v", content, got, want)
		}
	}
}

var refusals = []example{
	{content: "1 2\n3\n4 5\n", want: `f:2: "3" has no column 2`},
	{content: "hello\n", want: "f:1: "},
	{content: "from,to\n3,\n,5\n", want: "f:2: an endpoint is empty in every row"},
	{content: "a,b\nb,c\nc,\"d\nd,e\n", want: "f:3: a quote is never closed"},
	{content: "a,b\nb,c\n\"c\"d,e\n", want: "f:3: text follows a closing quote"},
	{content: "a b\n\x1b[2J\n", want: `"\x1b[2J"`},
	{content: strings.Repeat("1 2\n", 2000) + "3 \x004\n", want: "f:2001: a name holds a zero byte"},
	{content: "a " + strings.Repeat("b", row.MaxName+1) + "\n", want: "longer than the limit of 65535"},
	{content: "1 2\n3 4 " + strings.Repeat("5", text.MaxLine) + "\n", want: "f:2: the line is longer than the limit"},
	{content: "1 2\n", want: "no color in column 3", options: Options{Colored: true}},
	{content: "1 2 0\n2 3 -1\n", want: `f:2: the color "-1"`, options: Options{Colored: true}},
	{content: "a,b\n", want: "no header row names", options: in(stream.Input{Columns: []string{"x", "y"}})},
	{content: "a,b\n", want: "--columns takes", options: in(stream.Input{Columns: []string{"1"}})},

	// Ambiguous files name the flag that settles them.
	{content: "a,b;c\nd,e;f\n", want: "--delimiter"},
	{content: "ann b cox,di e fox\ndi e fox,gil h ito\n", want: "--delimiter"},
	{content: "Rome Oslo\nNew York Rome\nOslo Bern\n", want: "--delimiter"},
	{content: "Table 1\n1 2\n2 3\n3 4\n", want: "--no-header"},
	{content: "4 4 3\n1 2\n2 3\n3 4\n", want: "--header"},
	{content: "source target\nsource b\nb target\n", want: "--no-header"},
	{content: "0 1 2 3 4\n1 2\n2 3 4 5\n3 4 5\n", want: "--from"},

	{content: "<?xml version=\"1.0\"?>\n<graphml xmlns=\"x\">\n", want: "cut short"},
	{content: "<?xml version=\"1.0\"?>\n<gexf>\n", want: "cut short"},
	{content: "\n\n<!DOCTYPE html>\n<html lang=\"en\">\n", want: "HTML"},
	{content: "Creator \"x y\"\ngraph\n[\n  node\n  [\n", want: "cut short"},
	{content: "graph [\n  node [\n", want: "cut short"},
	{content: "% c\n*Vertices 3\n1 \"a\"\n*Edges\n1 4\n", want: "f:5: the vertex 4 is outside"},
	{content: "IheA@GUAo\n", want: "graph6"},
	{content: ">>graph6<<C~\n", want: "graph6"},
	{content: ":Fa@x^\n", want: "sparse6"},
	{content: "strict graph {\n a -- b\n}\n", want: "DOT"},
	{content: "# made by hand\nmtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1e-3 0\nf 1 2 3\n", want: "OBJ mesh"},
	{content: "OFF\n3 1 0\n0 0 0\n", want: "mesh"},
	{content: "ply\nformat ascii 1.0\n", want: "mesh"},
	{content: "$MeshFormat\n2.2 0 8\n", want: "mesh"},
	{content: "# vtk DataFile Version 2.0\nA cube\nASCII\nDATASET POLYDATA\n", want: "mesh"},
	{content: "NDIME= 2\nNELEM= 1\n5 0 1 2\n", want: "mesh"},
	{content: "H 0\nCX 0 1 2 3\nTICK\n", want: "circuit"},
	{content: ".model adder\n.inputs a b\n", want: "circuit"},
	{content: "3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n2 3\n", want: "parity"},
	{content: "{\"nodes\": [1, 2]}", want: "no list of edges"},
	{content: "[[1, 2], [2, 3]", want: "cut short"},
	{content: "g.txt" + strings.Repeat("\x00", 252) + "ustar  \x00", want: "tar archive"},
	{content: "PK\x03\x04\x00g.txt", want: "zip archive"},
	{content: "PK\x03\x04\x00xl/workbook.xml", want: "xlsx"},
	{content: "\x01\x00\x00\x00\x02\x00\x00\x00\x03\x00\x00\x00", want: "binary"},
	{content: "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n", want: "array"},

	{content: "%%MatrixMarket matrix coordinate pattern general\n4 4 3\n1 2\n", want: "cut short: its size line declares 3 entries, and it has 1"},
	{content: "%%MatrixMarket matrix coordinate pattern general\n4 4 1\n1 2\n2 3\n", want: "declares 1 entries, and it has 2"},
	{content: "%%MatrixMarket matrix coordinate pattern general\n2 4 2\n1 4\n3 1\n", want: "f:4: the index 3"},
	{content: "%%MatrixMarket matrix coordinate pattern general\n", want: "ends before its size line"},
	{content: "p sp 4 3\na 1 2 1\n", want: "cut short"},
	{content: "p edge 4 1\nx 1 2\n", want: "f:2: "},
	{content: "p cnf 4 1\n1 -2 0\n", want: "cnf"},
	{content: "4 3\n2\n1 3\n", want: "cut short", options: Options{Name: "f.graph"}},
	{content: "3 2\n2\n1 3\n1\n", want: "both its ends", options: Options{Name: "f.graph"}},
	{content: "4 5\n2\n1 3\n2 4\n3\n", want: "declares 5 edges", options: Options{Name: "f.graph"}},
	{content: "1 2\n2 3\n3 4\n", want: "--from edges", options: Options{Name: "f.graph"}},

	{content: "#ecolor 1 edges\n1\t2\n", want: "grep -v '^#'"},
	{content: "#ecolor 1 edges\n1\t2\n3", want: "cut short"},
	{content: "#ecolor 1 lev", want: "cut short"},
	{content: "#ecol", want: "cut short"},
	{content: "#ecolor 1 edges\n1\t2\n#ecolor 1 edges\n#end rows=0\n", want: "f:3: the stream is cut short"},
	{content: "#ecolor 3 edges\n", want: "upgrade"},
	{content: "#ecolor 1 edges\n#end rows=0\n1\t2\n", want: "f:3: a row follows"},
	{content: "#ecolor 1 colors\n1\t2\n", want: "f:2: a row of this stream has 3 columns"},
	{content: "#ecolor 1 levels\n1\t2\t0\tx\n", want: "not valid tags"},
	{content: "#ecolor 1 edges\na\\x\tb\n", want: "not escaped"},
	{content: "1 2\n#ecolor 1 edges\n", want: "f:2: a stream starts in the middle"},
}

func TestRefuses(t *testing.T) { checkRefusals(t, refusals) }

// Rows must not depend on where the buffer, the sample or a block ends.
func TestLongFiles(t *testing.T) {
	for _, format := range []string{"%d %d\n", "%d\t%d\t0.5\r\n", "v%d,w%d\r", "\"%d\";\"%d\"\n"} {
		var content strings.Builder
		content.WriteString(strings.Repeat("# a long preamble\n", 10000))
		for i := range 60000 {
			fmt.Fprintf(&content, format, i*i, i+1)
		}
		r := readBothWays(t, content.String(), Options{})
		if !strings.HasSuffix(r.rows, "60000") || strings.Count(r.rows, "|") != 60000 || !strings.HasSuffix(r.places, " 70000 ") || r.err != "" {
			t.Errorf("%q: %d rows, error %q", format, strings.Count(r.rows, "|"), r.err)
		}
	}
}

func TestMETISHubIsLongerThanALine(t *testing.T) {
	const leaves = 200000
	var content strings.Builder
	fmt.Fprintln(&content, leaves+1, leaves)
	for leaf := range leaves {
		fmt.Fprint(&content, leaf+2, " ")
	}
	content.WriteString(strings.Repeat("\n1", leaves))
	if r := readBothWays(t, content.String(), Options{Name: "star.graph"}); strings.Count(r.rows, "|") != leaves || r.err != "" {
		t.Errorf("%d rows, error %q", strings.Count(r.rows, "|"), r.err)
	}
}

func TestReadErrorIsNotTheEnd(t *testing.T) {
	for _, content := range []string{"1 2\n", strings.Repeat("1 2\n", 100000)} {
		r := read(io.MultiReader(strings.NewReader(content), iotest.ErrReader(errors.New("bad sector"))), Options{}, false)
		if !strings.Contains(r.err, "bad sector") {
			t.Errorf("error %q", r.err)
		}
	}
}

// fuzz checks that no text crashes a parser, that the scanner agrees with the
// plain reader, and that no message carries a control character.
func fuzz(f *testing.F, format stream.Format, seeds ...[]example) {
	for _, examples := range seeds {
		for _, e := range examples {
			if len(e.content) < 1000 {
				f.Add(e.content, e.options.Colored)
			}
		}
	}
	f.Fuzz(func(t *testing.T, content string, colored bool) {
		r := readBothWays(t, content, Options{Input: stream.Input{Format: format}, Colored: colored})
		if messages := r.err + strings.ReplaceAll(r.warnings, "\n", ""); row.Printable(messages) != messages {
			t.Errorf("the messages %q are not printable", messages)
		}
	})
}

func FuzzSniff(f *testing.F) {
	fuzz(f, "", edgeLists, konectFiles, metisFiles, refusals, jsonFiles, pythonFiles, listFiles, sifFiles, denseFiles)
}
func FuzzEdgeList(f *testing.F)     { fuzz(f, stream.EdgeList, edgeLists) }
func FuzzMatrixMarket(f *testing.F) { fuzz(f, stream.MatrixMarket, matrixFiles) }
func FuzzDIMACS(f *testing.F)       { fuzz(f, stream.DIMACS, dimacsFiles) }
func FuzzMETIS(f *testing.F)        { fuzz(f, stream.METIS, metisFiles) }
func FuzzStream(f *testing.F)       { fuzz(f, "", streams) }

// BenchmarkRows sets the scanner beside the plain reader.
func BenchmarkRows(b *testing.B) {
	var content strings.Builder
	for i := range 1 << 21 {
		fmt.Fprintln(&content, i*7919%20000, i*104729%20000)
	}
	for _, plain := range []bool{false, true} {
		b.Run(fmt.Sprint("plain=", plain), func(b *testing.B) {
			b.SetBytes(int64(content.Len()))
			for b.Loop() {
				f, err := Guess(text.NewBuffer(strings.NewReader(content.String())), Options{})
				if f.plain = plain; err == nil {
					err = f.EachBlock(func(block *row.Block) error { block.Release(); return nil })
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

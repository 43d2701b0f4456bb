package clitest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestPairsAndHyperedgesAreReadAlike(t *testing.T) {
	t.Parallel()
	dir, expected := copyOf(t, "testdata/rows")
	for _, want := range expected {
		want = append(want, "")
		graph, demand, text := want[0]+" "+want[1], want[5], want[6]
		o := shell(t, dir, "ecolor -q --stats stats -o out "+graph)
		right := o.code == 0
		if right {
			f := readFigures(t, dir, "stats")
			cost, costs := strings.CutPrefix(text, "cost=")
			right = fmt.Sprint(f.Edges, f.Vertices, f.MaxDegree) == strings.Join(want[2:5], " ") &&
				(!costs || strings.Contains(readFile(t, dir, "stats"), `"cost":`+cost+","))
			succeed(t, dir, "verify out --against "+graph)
			// The flags of the reading repeat it, where no suffix helps.
			again := succeed(t, dir, fmt.Sprintf("cat %s | ecolor -q %s %s | cmp - out", want[0], want[1], f.ReadingFlags))
			if strings.Contains(f.ReadingFlags, "--hyper") != strings.Contains(graph, "--hyper") {
				t.Errorf("%s: the flags are %s, %+v", graph, f.ReadingFlags, again)
			}
		}
		said := o.stderr != "" && !slices.ContainsFunc(strings.Split(text, "|"), func(word string) bool { return !strings.Contains(o.stderr, word) })
		if !map[string]bool{"right": right, "quiet": right && o.stderr == "", "said": said, "right-or-said": right || said}[demand] {
			t.Errorf("%s is not %s %q: %+v", graph, demand, text, o)
		}
	}
}

func TestSmallCases(t *testing.T) {
	t.Parallel()
	const (
		mtx     = "%%MatrixMarket matrix coordinate real "
		hyper   = "vertex1,vertex2,vertex3,color\na,b,c,0\nd,e,c,0\n"
		doubles = "w1,w2,l1,l2\nAl,Bo,Cy,Di\nCy,Al,Di,Bo\nDi,Cy,Bo,Al\n"
	)
	for _, c := range []struct{ name, content, command, want string }{
		{"g", "Cup draw\n\n```\n| home | away |\n|---|---|\n| a | b |\n| b | c |\n```\n", "ecolor g", "2 edges, Δ=2"},
		{"g", "```text\na b c\nc d e\n```\n", "ecolor g --hyper", "2 edges, Δ=2"},
		{"g", "┌───┬───┐\n│ source ┆ target │\n│ --- ┆ --- │\n│ str ┆ str │\n╞═══╪═══╡\n│ a ┆ b │\n│ b ┆ c │\n└───┴───┘\n", "ecolor g", "2 edges, Δ=2"},
		{"g", "3 5\n1 2 3\n2 3 4\n3 4 5\n", "ecolor g --hyper", "3 edges, Δ=3"},
		{"g", "3\n1 2 3\n2 3 4\n3 4 5\n", "ecolor g --hyper", "3 edges, Δ=3"},
		{"g", "a,b,n\nx,y,2\ny,z,NA\n", "ecolor g --count n", "pass --missing 'NA'"},
		{"g", "a,b,n\nx,y,2\ny,z,NA\n", "ecolor g --count n --missing NA", "2 edges, Δ=2"},
		{"g", "a,b,n\nx,y,2\ny,z,?\n", "ecolor g --weight n --missing '?'", "cost 2 "},
		{"g", "1 2\n2 -1\n", "ecolor g --missing=-1", "1 edge,"},
		{"g", "who,what\nAl; Bo,x\nBo,y\n", "ecolor g --header --hyper --lists ';' --keep | tee t | verify --against g --header --hyper --lists ';'; cat t", "Al; Bo,x,"},
		{"g", "p sp 3 2\na 1 2 7\na 2 3 4\n", "ecolor g --weight value | verify --against g --weight value", "3 vertices, Δ=2, 2 colors (1.00Δ), optimal, cost 11 "},
		{"g", "[(1, 2, {'w': 7}), (2, 3, {'w': 4})]", "ecolor g --weight w", "cost 11 "},
		{"g", "[[1, 2, 7], [2, 3, 4]]", "ecolor g --weight 3", "cost 11 "},
		{"g", "{1: {2: {'w': 7}}, 2: {3: {'w': 4}}}", "ecolor g --weight w", "cost 11 "},
		{"g", "a -> b [weight=7];\nb -> c [weight=4];\n", "ecolor g --weight weight", "cost 11 "},
		{"g.hgr", "2 3 1\n7 1 2 3\n4 2 3\n", "ecolor g.hgr --hyper --weight value", "cost 11 "},
		{"g.hgr", "3 3\n1 2 3\n2 3\n", "ecolor g.hgr --hyper", "cut short"},
		{"g.gml", "comment \"x\"\nid 3\ngraph [ edge [ source 1 target 2 value 7 ] ]", "ecolor g.gml --weight value", "cost 7 "},
		{"g.sif", "a pp 1 2\nb pp 2\n", "ecolor g.sif", "3 edges"},
		{"g", mtx + "general\n2 2 1\n1 2 -7\n", "ecolor g --weight value", "absolute values"},
		{"g", mtx + "general\n2 4 2\n1 2 1\n2 3 1\n", "ecolor g --hyper --to csv | tee t | verify --hyper --against g; cat t", "color\n1,,,\n2,1,,0\n3,2,,0\n4,,,\n"},
		{"g", mtx + "symmetric\n3 3 3\n1 2 1\n2 1 1\n3 1 1\n", "ecolor g", "has entries in both"},
		{"g", "abc\n", "ecolor g", "has no column 2 "},
		{"g", "1 2\n", "ecolor g --effort=-5", "--effort counts"},
		{"g", "1 2\n", "ecolor g --max-degree 9 2>&1 | grep -c warning", "0\n"},
		{"g", "Ann Bo\nAnn. Cy\n", "ecolor g", "a final period or colon"},
		{"g", "source,target\n\"a\r\nb\",\"a\nb\"\n", "ecolor g", "1 edge,"},
		{"g", "-n,a,b\n2,x,y\n", "ecolor g --columns a,b --count=-n --stats s; cat s", `--count='-n'`},
		{"g", "a b 1\na b 9\nb c 9\nc d 1\n", "ecolor g --weight 3 2>e | verify --against g --weight 3 2>v; grep -o 'cost [0-9]*' e v | cut -d: -f2 | uniq | wc -l", "1\n"},
		{"g", hyper, "verify g", `wrong: vertex "c"`},
		{"g", hyper, "gzip <g | verify", `wrong: vertex "c"`},
		{"g", "1 2\n2 3\n3 4\n", "ecolor g --distance 2 | head -n 1", "distance=2"},
		{"g", "1 2\n2 3\n3 4\n", "ecolor g | sed '1s/$/ distance=2/' | verify", "wrong: "},
		{"g", "home,away,field,color\na,b,x,0\n", "verify g", `checked only the columns "home" and "away"`},
		{"g", doubles, "ecolor g --header", "with --hyper"},
		{"g", doubles, "bipartize g --header 2>&1 | grep -c -e --hyper -e 'cannot tell'", "1\n"},
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, c.name), []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		if o := shell(t, dir, c.command); !strings.Contains(o.stdout+o.stderr, c.want) {
			t.Errorf("%s on %q: %+v, want %q", c.command, c.content, o, c.want)
		}
	}
}

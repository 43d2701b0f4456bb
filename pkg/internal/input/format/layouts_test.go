package format

import (
	"fmt"
	"strings"
	"testing"

	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

const abc = "a|b b|c"

func from(format stream.Format) Options { return in(stream.Input{Format: format}) }

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		r := readBothWays(t, e.content, e.options)
		if r.err != "" || r.rows != e.want || !strings.Contains(r.warnings, e.warns) || e.warns == "" && r.warnings != "" {
			t.Errorf("%q:\n got %q, error %q, warnings %q\nwant %q, warning %q", e.content, r.rows, r.err, r.warnings, e.want, e.warns)
		}
	}
}

func checkRefusals(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		if r := readBothWays(t, e.content, e.options); !strings.Contains(r.err, e.want) {
			t.Errorf("%q:\n got %q, error %q\nwant the error %q", e.content[:min(len(e.content), 200)], r.rows[:min(len(r.rows), 200)], r.err, e.want)
		}
	}
}

var layouts = []example{
	// Connectives and relations.
	{content: "a -> b\nb -> c\n", want: abc},
	{content: "a->b\nb->c\n", want: abc},
	{content: "a → b\nb → c\n", want: abc},
	{content: "a -- b;\nb -- c [w=2];\n", want: abc},
	{content: "a -> b 0.5\nb -> c 2\n", want: abc},
	{content: "a -> b: 5\nb -> c: 2\n", want: abc},
	{content: "a -> b\nb <- c\n", want: abc},
	{content: "a\t->\tb\nb\t->\tc\n", want: abc},
	{content: "a,vs,b\nc,vs,d\n", want: "a|b c|d"},
	{content: "\"a -> 1\" -> \"b\"\nb -> c\n", want: "a -> 1|b b|c"},
	{content: "Red Sox vs Blue Jays\nCubs vs Red Sox\n", want: "Red Sox|Blue Jays Cubs|Red Sox"},
	{content: "Team 1 vs. Team 2\nTeam 3 vs. Team 4\n", want: "Team 1|Team 2 Team 3|Team 4"},
	{content: "Fixtures\nAnts v Bees\nBees v Cats\n", want: "Ants|Bees Bees|Cats", warns: "f:1: skipped"},
	{content: "Ants vs Bees, 2020-01-01\nBees vs Cats, 2020-01-02\n", want: "Ants|Bees Bees|Cats"},
	{content: "May 3 Ants vs Bees\nMay 9 Bees vs Ants\n", want: "May 3 Ants|Bees May 9 Bees|Ants", warns: `took all of "May 3 Ants" for one name`},
	{content: "sent a -> b tcp\nsent b -> c udp\n", want: "sent a|b tcp sent b|c udp", warns: `f:2: took all of "sent b" for one name`},
	{content: "a -> b tcp\nb -> c udp\n", want: "a|b tcp b|c udp", warns: `f:1: took all of "b tcp" for one name`},
	{content: "[08:00] a -> x\n[08:01] b -> y\n", want: "[08:00] a|x [08:01] b|y", warns: `took all of "[08:00] a" for one name`},
	{content: "a 2-1 b\nb 0-0 c\nc 1-0 a\n", want: abc + " c|a", warns: "--columns 1,2 would"},
	{content: "a likes b\nb likes c\nc knows a\n", want: abc + " c|a", warns: "--columns 1,2 would"},
	{content: "1 pp 2\n3 pd 4\n", want: "1|2 3|4"},
	{content: "0000001 _is 0000002\n0000002 _is 0000003\n", want: "0000001|0000002 0000002|0000003", warns: "--columns 1,2 would"},

	// Separators of several bytes, and names that are tuples.
	{content: "1::2::5\n2::3::4\n3::4::4\n", want: path},
	{content: "a;b;;5\nb;c;;7\n", want: abc},
	{content: "node1 how node2 note\n1 vs 2 -\n2 vs 3 late\n3 vs 4 -\n", want: path},
	{content: "a||b\nb||c\n", want: abc},
	{content: "a~|~b\nb~|~c\n", want: abc},
	{content: "Ann Lee::Bob Ray\nBob Ray::Cy Fox\n", want: "Ann Lee|Bob Ray Bob Ray|Cy Fox"},
	{content: "1::Big Fish (2003)::Drama\n2::Up (2009)::Comedy\n", want: "1|Big Fish (2003) 2|Up (2009)"},
	{content: "a§b§1\nb§c§2\n", want: abc, options: in(stream.Input{Separator: "§"})},
	{content: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {'w': 2}\n", want: "(0, 0)|(0, 1) (0, 1)|(1, 1)"},
	{content: "(0,0),(0,1)\n(0,1),(1,1)\n", want: "(0,0)|(0,1) (0,1)|(1,1)"},

	// Headers that are known, and so draw no warning.
	{content: "date,home_team,away_team,home_score\n1,a,b,2\n2,b,c,0\n", want: abc},
	{content: "Round,Team 1,Team 2\n1,Team 1,Team 2\n2,Team 1,Team 3\n", want: "Team 1|Team 2 Team 1|Team 3"},
	{content: "t i j\n9 1 2\n9 2 3\n9 3 4\n", want: path},
	{content: "person,relation,other\na,x,b\nb,y,c\n", want: abc},
	{content: "role,who:START_ID,:END_ID,:TYPE\nx,a,b,T\nx,b,c,T\n", want: abc},
	{content: "kind,from_stop_id,to_stop_id\n2,a,b\n2,b,c\n", want: abc},
	{content: "cup,winner_id,seed,loser_id\nx,a,1,b\nx,b,2,c\n", want: abc},
	{content: "# Columns: time source target\n9 a b\n8 b c\n", want: abc},
	{content: "% id,from,to\n9,a,b\n8,b,c\n", want: abc},
	{content: "#score\tp\tq\n9\ta\tb\n8\tb\tc\n", want: abc, options: in(stream.Input{Columns: []string{"p", "q"}})},
	{content: "#p\tq\na\tb\nb\tc\n", want: abc, options: in(stream.Input{Header: stream.WithHeader})},
	{content: "#my friends\nwho whom\na b\nb c\n", want: abc, options: in(stream.Input{Header: stream.WithHeader})},
	{content: "#n m\n4 3\n1 2\n2 3\n3 4\n", want: path, options: in(stream.Input{Header: stream.WithHeader})},

	// R's header, one field short.
	{content: "from to\n1 10 20\n2 20 30\n3 30 10\n", want: "10|20 20|30 30|10", warns: "--columns 1,2 --header would"},
	{content: "from to\n1 1 2\n2 2 3\n3 3 4\n", want: path, warns: "--columns 1,2 --header would"},
	{content: "\"p\",\"q\"\n\"3\",1,2\n\"7\",2,3\n\"9\",3,4\n", want: path},
	{content: "who whom\n1 a b\n2 c d\n", want: "a|b c|d", warns: "--columns 1,2 --header would"},
	{content: "V1 V2\n1 a b\n2 c d\n", want: "a|b c|d"},
	{content: "from to w\nr1 a b 1\nr2 b c 2\n", want: abc, warns: "--columns 1,2 --header would"},

	{content: "\"p\" \"q\" \"note\"\n\"1\" 1 2 \"\"\n\"2\" 2 3 \"a \\\"b\\\" c\"\n\"3\" 3 4 \"\"\n", want: path},
	{content: "\"p\",\"q\"\n\"1\",\"T1\",\"5e\"\n\"2\",\"T2\",\"5e\"\n", want: "T1|5e T2|5e"},

	// Tables as programs print them, and as people align them.
	{content: "| source | target |\n|:---|---:|\n| a | b |\n| b | c |\n", want: abc},
	{content: "Our plan.\n\n| p | q |\n|---|---|\n| a | b |\n| b | c |\n", want: abc, warns: "f:1: skipped"},
	{content: " src | dst\n-----+-----\n a   | b\n b   | c\n(2 rows)\n", want: abc},
	{content: "+---+---+\n| u | v |\n+---+---+\n| a | b |\n| b | c |\n+---+---+\n2 rows in set (0.00 sec)\n", want: abc},
	{content: "   source  target\n7       1       2\n3       2       3\n9       3       4\n", want: path},
	{content: "Ann Lee   Bo\nBo        Cy de Witt\n", want: "Ann Lee|Bo Bo|Cy de Witt"},
	{content: "Ann Lee  Bo Ray\nBo Ray   Cy Fox\n", want: "Ann Lee|Bo Ray Bo Ray|Cy Fox"},
	{content: "Lee, Ann  Bo\nBo        Fox, Cy\n", want: "Lee, Ann|Bo Bo|Fox, Cy"},
	{content: "from  size   to\na     20 GB  b\nb     5 MB   c\n", want: abc},
	{content: "               time  src  dst\n0  2031-01-04 08:00    a    b\n1  2031-01-04 09:00    b    c\n", want: abc},
	{content: "2031-01-04 08:00  a  b\n2031-01-04 09:00  b  c\n", want: abc, options: in(stream.Input{Columns: []string{"3", "4"}})},
	{content: "a b   c d  e f\n  b c  c d\n", want: "a b|c d b c|c d", warns: "f:2: the row has 2 cells", options: in(stream.Input{Separator: "aligned", Columns: []string{"1", "2"}})},
	{content: "Ann B Cox,Di E Fox\nDi E Fox,Gil H Ito\n", want: "Ann B Cox|Di E Fox Di E Fox|Gil H Ito"},
	{content: "Ann Lee | Bo\nCy Fox | Bo\n", want: "Ann Lee|Bo Cy Fox|Bo"},
	{content: "Ann vs Bo\nCy vs Bo (put off)\nBo vs Di\n", want: "Ann|Bo Cy|Bo (put off) Bo|Di", warns: `f:2: took all of "Bo (put off)"`},

	// Columns that number the rows or describe an edge, before the endpoints or between them.
	{content: "1,a,b\n2,b,c\n3,c,a\n4,a,d\n5,d,b\n", want: abc + " c|a a|d d|b", warns: "--columns 1,2 would"},
	{content: "C7,a,b\nC9,b,c\nC12,c,a\nC13,a,d\nC20,d,b\n", want: abc + " c|a a|d d|b", warns: "--columns 1,2 would"},
	{content: "a,0.5,b\nb,1.5,c\nc,0.2,a\n", want: abc + " c|a", warns: "--columns 1,2 would"},
	{content: "who,hours,whom\na,2,x\nb,3,x\na,1,y\n", want: "a|x b|x a|y", warns: "--columns who,hours would"},
	{content: "a,2,x\nb,3,x\na,1,y\n", want: "a|2 b|3 a|1", warns: "--columns 1,3 would"},
	{content: "teacher,subject,class\nIvo,Art,5a\nJun,Art,5b\n", want: "Ivo|5a Jun|5b", warns: "--columns teacher,subject would"},
	{content: "# subject teacher class\nArt Ivo 5a\nArt Jun 5b\n", want: "Ivo|5a Jun|5b", warns: "--columns subject,teacher would"},
	{content: "v1,on,v2,km\na,no,b,1\nb,yes,c,2\nc,no,a,3\n", want: abc + " c|a", warns: "--columns v1,on would"},
	{content: "pupil,tutor\nIvo,Ann\nJun,Ann\n", want: "Ivo|Ann Jun|Ann"},
	{content: "parent,child\nfather,son\naunt,niece\n", want: "parent|child father|son aunt|niece", warns: "--header skips it"},

	// Columns before the endpoints, which the scanner passes over.
	{content: "n,source,target\n1,a,b\n#2,x,y\n\"3,4\",b,c\n,c,d\n x\\y,d,e\nn,source,target\n", want: abc + " c|d d|e", warns: "f:3: took"},

	// A last column that is mostly empty.
	{content: "#src\tw\tdst\tnote\n1\t9\t2\t\n2\t5\t3\tlate\n3\t7\t4\tlate\n", want: path},
	{content: "x,y,late\na,b,\nb,c,\nc,a,\n", want: "x|y " + abc + " c|a", warns: "--header skips it"},

	// Sizes, and line breaks in quotes.
	{content: "4 3\n1 2 5\n2 3 7\n3 4 1\n", want: path},
	{content: "4,3,\n1,2,5\n2,3,7\n3,4,1\n", want: path},
	{content: "4 3000\n" + strings.Repeat("1 2 1\n", 2500), want: strings.TrimSpace(strings.Repeat("1|2 ", 2500)), warns: "declares 3000 rows at its start, and has 2500"},
	{content: "4 9\n1 2 1\n2 3 1\n3 4 1\n", want: "4|9 " + path, warns: "--header"},
	{content: "a\tb\t\"x, y\nz, w\nq, r\"\nb\tc\t\"x, y\nz, w\nq, r\"\n", want: abc},
	{content: "a;b;\"" + strings.Repeat("x,y\n# z\n", 50) + "\"\nb;c;x\n", want: abc},

	// The specifications.
	{content: "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 5\n3 3 1\n", want: "2|1 1|2 3|3", options: in(stream.Input{Bipartite: true})},
	{content: "%%MatrixMarket matrix coordinate complex Hermitian\n2 2 2\n2 1 1 1\n1 2 1 -1\n", want: "2|1 1|2 1|2 2|1", warns: "--simple", options: in(stream.Input{Bipartite: true})},
	{content: "%%MatrixMarket matrix coordinate real general\n% symmetric\n%%MatrixMarket matrix array\n2 2 1\n2 1 5\n", want: "2|1", options: in(stream.Input{Bipartite: true})},
	{content: "% made from a file with\n%%MatrixMarket matrix coordinate pattern general\n1 2\n2 3\n3 4\n", want: path},
	{content: "% MatrixMarket has the original\n1 2\n2 3\n3 4\n", want: path},
	{content: "% sym positive\n% 3 4 4\n1 2 1 9\n2 3 1 9\n3 4 1 9\n", want: path},
	{content: "% sym positive\n1 2 1\n2 3\t7\n3 4 2\n", want: path, warns: "f:3: the row stands for 7 parallel edges"},
	{content: "% sym posweighted\n1 2 5\n2 3 7\n3 4 2\n", want: path},
	{content: "% sym unweighted\n% 2 4 4\n1 2\n2 3\n3 4\n", want: path, warns: "declares 2 rows at its start, and has 3"},
	{content: "% asym dynamic\n1 2 +1 5\n", want: "1|2", warns: "dynamic"},
	{content: "e 1 2\ne 2 3\ne 3 4\n", want: path, options: Options{Name: "f.col"}},
	{content: "c a path\ne 1 2\nx A 1\ne 2 3\ne 3 4\n", want: path},
	{content: "p edge 4 3\nd 2 L2\nv 0 0\ne 1 2\ne 2 3\ne 3 4\n", want: path},
}

func TestLayouts(t *testing.T) { check(t, layouts) }

// These only resemble the layouts above and the formats beside them, and their first two columns are meant.
func TestLookalikesStayPlain(t *testing.T) {
	for separator, files := range map[string][]string{
		" ": {
			"a hub 3\nb hub 4\nc hub 5", "a v 3\nb v 4", "a x red\nb x blue\nc x red", "e 1 5\ne 2 7\ne 3 1",
			"1 2 5\n2 3 7\n3 1 2", "1 2 3\n2 3 1\n3 1 2", "0 1 1\n1 2 1\n2 0 1", "0 1 5 9\n1 2 3 9\n2 3 1 8\n3 0 2 7", "1 2 1 100\n2 3 1 200", "1 2 1 1\n2 3 1 2",
			"[a] [b]\n[b] [c]", "(a) (b)\n(b) (c)", "{a} {b}\n{b} {c}", "[1] [2]\n[2] [3]", "[::1]:80 [::2]:80\n[::2]:80 [::3]:80", "[[A]] [[B]]\n[[B]] [[C]]", "[deleted] b\na b",
			"std::vector std::list\nstd::list std::map", "main ns::f calls\nrun ns::g calls", "2001::1 2001::2\n2001::2 2001::3", "fe80:: fe80::1\nfe80::1 fe80::",
			"p->a p->b\np->b p->c", "a->b c\nb->c c", "vs a\na b", "1 2 -> 5\n2 3 -> 6", "a b - friends\nb c - foes",
			"Ann Bob  0.5\nBob Cy   0.7", "ann art  x\nbob art  y", "ann art - x\nbob art - y",
			"i j\nk l", "home away\nhome work", "subject object\nobject verb",
		},
		",":  {"(New York),(Boston)\n(Boston),(Rome)", "a::b,c::d\nc::d,e::f", "p->a,q\np->b,q", "C++,a\nC++,b", "Team 1,Team 2\nTeam 3,Team 4"},
		"\t": {"(0, 0)\t(0, 1)\n(0, 1)\t(1, 1)", "(1,2)\t3\n(2,3)\t4", "Roe vs Wade\tX vs Y\nX vs Y\tA vs B", "Ants vs Bees\tCourt 1\nBees vs Cats\tCourt 2", "f(a,b)\tg(c)\ng(c)\th()"},
	} {
		for _, content := range files {
			var want []string
			for line := range strings.Lines(content) {
				want = append(want, strings.Join(strings.Split(strings.TrimSpace(line), separator)[:2], "|"))
			}
			check(t, []example{{content: content, want: strings.Join(want, " ")}})
		}
	}
	check(t, []example{
		{content: "source target  when\n7 a  2031-01-04 08:00\n9 b  2031-01-04 09:00", want: "7|a 9|b"},
		{content: "source  target\nAnn Bo  0.5\nBo Cy  0.7", want: "Ann|Bo Bo|Cy"},
		{content: "source  target\nAnn Lee  5\nBo Ray  7", want: "Ann|Lee Bo|Ray", warns: "--delimiter aligned would"},
		{content: "7 8 1  Room One\n5 6 2  late", want: "7|8 5|6"},
		{content: "7 8  Room One  x\n5 6  late      y", want: "7|8 5|6"},
		{content: "ann,11,own\nbob,12,own\ncy,13,own", want: "ann|11 bob|12 cy|13"},
		{content: "Peter,Lee\nAnn,Bo\nAnn,Cy\nCy,Bo", want: "Peter|Lee Ann|Bo Ann|Cy Cy|Bo", warns: "--header skips it"},
		{content: "job,machine\nj1,m1\nj2,m2", want: "job|machine j1|m1 j2|m2", warns: "--header skips it"},
		{content: "0 x 2\n1 y 4\n2 x 0\n3 y 1\n4 x 3", want: "0|x 1|y 2|x 3|y 4|x", warns: "--columns 1,3 would"},
		{content: "a  b 0.5\nc  d 1.5", want: "a|b c|d"},
		{content: "1,a,b\n2,b,c\n3,c,a\n4,a,d\n5,d,b", want: "1|a 2|b 3|c 4|a 5|d", warns: "--columns 2,3 would", options: in(stream.Input{Bipartite: true})},
		{content: "nurse,day,ward\na,1,x\nb,2,x\na,2,y", want: "a|1 b|2 a|2", warns: "--columns nurse,ward would"},
		{content: "1 hub 2\n2 hub 3\n3 hub 1", want: "1|hub 2|hub 3|hub", warns: "--columns 1,3 would"},
		{content: "1 x 2\n2 x 3\n3 x 1", want: "1|x 2|x 3|x", warns: "--columns 1,3 would"},
		{content: "ann,5a,bob\nbob,5b,ann\ncy,5c,ann", want: "ann|5a bob|5b cy|5c", warns: "--columns 1,3 would"},
		{content: "<a> <b> <c>\n<b> <c> <d>", want: "<a>|<b> <b>|<c>", warns: "--hyper"},
		{content: "1 2\n2 3 1\n3 1", want: "1|2 2|3 3|1", warns: "--hyper"},
		{content: "a,b,c\nb,c\nc,d", want: "a|b b|c c|d", warns: "--hyper"},
		{content: "source target\na b 0.5\nb c 0.7\n", want: abc},
		{content: "source,target\n1,2,5\n2,3,7\n3,4,1\n", want: path},
		{content: "source,target\n2,1,3\n3,1,1\n4,1,3\n", want: "2|1 3|1 4|1"},
		{content: "source,target\n1,0,0\n2,0,0\n", want: "1|0 2|0"},
		{content: "1;2;blue;1\n2;3\n3;4;blue;1\n", want: path},
		{content: "who,whom,w\n1,art,2\n2,art,1\n3,art,1\n", want: "1|art 2|art 3|art", warns: "--columns who,whom to keep"},
		{content: "<OLD>\tinit node\tterm node\n<END>\n~\tp\tq\tw\n" + strings.Repeat("\t1\t2\t5\n", 40), want: strings.TrimSpace(strings.Repeat("1|2 ", 40)), warns: "f:2: skipped"},
		{content: "# from left to right\n1 2 3 4\n2 3 4 5\n3 4 5 9\n", want: path},
		{content: ",0,1,2\n0,1,2,5\n1,2,3,7\n2,3,4,1\n", want: path, warns: "header"},
		{content: "who,firm,from_date,to_date\na,b,1,2\nb,c,3,4\n", want: abc},
	})
}

func TestAlignedListsOfNeighborsAreNoLongNames(t *testing.T) {
	checkRefusals(t, []example{{content: "Ann   Bob Cy\nBob   Cy\nCy    Bob\nDee   Bob Ann\n", want: "--from adjlist"}})
}

func TestReading(t *testing.T) {
	for content, want := range map[string]string{
		"9 a b\n8 b c\n":                    `read columns 1 and 2 of 3, so the first edge is "9"-"a"; --columns picks others`,
		",p,q\n0,a,b\n":                     `read columns 2 and 3 of 3, so the first edge is "a"-"b"; --columns picks others`,
		"a vs b\n":                          `split the rows at " vs ", so the first edge is "a"-"b"`,
		"[(1, 2, 0.5)]":                     `read columns 1 and 2 of 3, so the first edge is "1"-"2"; --columns picks others`,
		`[{"p": 1, "q": 2}]`:                `read the keys "p" and "q", so the first edge is "1"-"2"; --columns picks others`,
		"1 2\n":                             "",
		"1 2 {'weight': 3}\n":               "",
		"w,source,target\n1,a,b\n":          "",
		"#w source target\n1 a b\n":         "",
		"% sym posweighted\n1 2 0.5 1000\n": "",
	} {
		if got := readBothWays(t, content, Options{}).reading; got != want {
			t.Errorf("%q: %q, want %q", content, got, want)
		}
	}
}

func TestMirrorFillsBlocks(t *testing.T) {
	const entries = 9001
	content := fmt.Sprintf("%%%%MatrixMarket matrix coordinate pattern symmetric\n2 2 %d\n1 1\n%s", entries, strings.Repeat("2 1\n", entries-1))
	if r := readBothWays(t, content, in(stream.Input{Bipartite: true})); r.err != "" || r.rows != "1|1"+strings.Repeat(" 2|1 1|2", entries-1) {
		t.Errorf("%d rows, error %q", strings.Count(r.rows, "|"), r.err)
	}
}

func FuzzLayout(f *testing.F) { fuzz(f, "", layouts) }

func BenchmarkGuess(b *testing.B) {
	for _, format := range []string{"%d %d%.0s\n", "%d,%d,%s\n"} {
		var content strings.Builder
		for i := range 3000 {
			fmt.Fprintf(&content, format, i*7919%20000, i*104729%20000, fmt.Sprint(i%97))
		}
		b.Run(strings.Fields(content.String())[0], func(b *testing.B) {
			for b.Loop() {
				if _, err := Guess(text.NewBuffer(strings.NewReader(content.String())), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

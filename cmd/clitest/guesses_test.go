package clitest

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const guesses = "testdata/guesses"

// copyOf returns a folder with the files of another, and the rows of its expected.tsv.
func copyOf(t *testing.T, folder string) (dir string, expected [][]string) {
	t.Helper()
	dir = t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimRight(readFile(t, dir, "expected.tsv"), "\n"), "\n")[1:] {
		expected = append(expected, strings.Split(line, "\t"))
	}
	return dir, expected
}

// writeGraph writes the file g.
func writeGraph(t *testing.T, dir, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, "g"), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestNoFileIsMisreadInSilence(t *testing.T) {
	t.Parallel()
	dir, expected := copyOf(t, guesses)
	for _, want := range expected {
		graph, counts, demand, text := want[0]+" "+want[1], strings.Join(want[2:5], " "), want[5], want[6]
		gives := func(flags string) bool {
			if shell(t, dir, "ecolor -q --stats stats "+graph+" "+flags).code != 0 {
				return false
			}
			f := readFigures(t, dir, "stats")
			return fmt.Sprint(f.Edges, f.Vertices, f.MaxDegree) == counts
		}
		o := shell(t, dir, "ecolor -q "+graph)
		holds := strings.Contains(o.stderr, text) && (demand != "refused" || o.code == 2)
		switch demand {
		case "right":
			holds = gives("") && (text == "" || !strings.Contains(o.stderr, text))
		case "told":
			holds = gives("") || slices.ContainsFunc(matches(`(--(?:columns|from) \w+(?:,\w+)?)`, o.stderr), gives)
		}
		if !holds {
			t.Errorf("%s is not %s %s%s: %+v", graph, demand, counts, text, o)
		}
	}
}

func TestTheFlagsInTheStatsRepeatTheReading(t *testing.T) {
	t.Parallel()
	long(t)
	for _, folder := range []string{inputs, guesses} {
		dir, expected := copyOf(t, folder)
		writeGraph(t, dir, map[string]string{inputs: `[{"0": "a", "1": "b"}, {"0": "b", "1": "c"}]`, guesses: "a--b\nb--c\n"}[folder])
		expected = append(expected, []string{"g", ""})
		for _, want := range expected {
			guessed := shell(t, dir, fmt.Sprintf("ecolor -q --stats stats %s %s", want[0], want[1]))
			if guessed.code != 0 {
				continue
			}
			// On a pipe, the file has no suffix to go by.
			flags := readFigures(t, dir, "stats").ReadingFlags
			told := shell(t, dir, fmt.Sprintf("cat %s | ecolor -q --stats stats %s", want[0], flags))
			if told.stdout != guessed.stdout || readFigures(t, dir, "stats").ReadingFlags != flags || regexp.MustCompile(`--(columns|from|header|skip)`).MatchString(told.stderr) {
				t.Errorf("%s with %s: %+v, and with none %+v", want[0], flags, told, guessed)
			}
		}
	}
}

// A warning names the flags for each reading with its first edge, and the flags then give that edge quietly.
func TestEachReadingInDoubtHasItsFlags(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, content := range []string{
		readFile(t, guesses, "lessons-from-to.csv"), readFile(t, guesses, "two-named-pairs.csv"), readFile(t, guesses, "goals-home-away.csv"),
		readFile(t, guesses, "teacher-class-cover.tsv"), readFile(t, guesses, "id-first-pipes.csv"), readFile(t, inputs, "time-first.tsv"),
		"Head Teacher,Class,From,To\nIvo,5a,8,9\nJun,5b,9,11\nIvo,5b,10,12\n",
		"from,to,teacher,class\n8,9,Ivo,5a\n9,11,Jun,5b\n10,12,Ivo,5b\n",
		"from to\n1 10 20\n2 20 30\n3 30 10\n",
		"2031-01-04;Owls;Larks\n2031-01-11;Larks;Wrens\n2031-01-18;Wrens;Owls\n",
		`[{"teacher": "Ivo", "class": "5a", "from": "08:00", "to": "09:00"}, {"teacher": "Jun", "class": "5b", "from": "08:00", "to": "09:00"}]`,
		"1  Red Owls  Larks\n2  Larks     Wrens\n3  Wrens     Red Owls\n",
		"# subject teacher class\nArt Ivo 5a\nArt Jun 5b\n", "# Id, Sub ject, tutor, pupil\n1,x,Ivo,Al\n2,x,Jun,Al\n",
		"[(7, 'a', 'b'), (8, 'b', 'c'), (9, 'c', 'a')]",
	} {
		writeGraph(t, dir, content)
		guessed := succeed(t, dir, "ecolor -q g")
		taken := regexp.MustCompile(`pass (--columns .*?) to keep these`).FindStringSubmatch(guessed.stderr)
		others := regexp.MustCompile(`; (--columns .*?) would take "(.*?)"-"(.*?)"`).FindAllStringSubmatch(guessed.stderr, -1)
		if taken == nil || others == nil {
			t.Fatalf("%q drew %q", content, guessed.stderr)
		}
		if o := succeed(t, dir, "ecolor -q g "+taken[1]); o.stdout != guessed.stdout || o.stderr != "" {
			t.Errorf("%q with %s: %+v", content, taken[1], o)
		}
		for _, other := range others {
			if o := succeed(t, dir, "ecolor -q g --bipartite "+other[1]); !strings.HasPrefix(edgesOf(o.stdout)+" ", other[2]+"-"+other[3]+" ") || o.stderr != "" {
				t.Errorf("%q with %s: %+v", content, other[1], o)
			}
		}
	}
}

func TestNamesInDoubtHaveTheFlagThatKeepsThemWhole(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for content, want := range map[string]string{
		"Ms Lee - 5a\nMr Ito - 5a\n":                   "Ms Lee-5a Mr Ito-5a",
		"Ms Lee->5a\nMr Ito->5a\n":                     "Ms Lee-5a Mr Ito-5a",
		"Lee, Ann -> Bo\nIto, Jun -> Bo\n":             "Lee, Ann-Bo Ito, Jun-Bo",
		"Bo -> Lee, Ann\nCy -> Lee, Ann\n":             "Bo-Lee, Ann Cy-Lee, Ann",
		"Ms Lee   5a\nMr Ito   5a\n":                   "Ms Lee-5a Mr Ito-5a",
		"Bo    Cy Ito\nCy    Bo Lee\n":                 "Bo-Cy Ito Cy-Bo Lee",
		"ann lee  art\nbo       art\ncy ito   music\n": "ann lee-art bo-art cy ito-music",
	} {
		writeGraph(t, dir, content)
		said := shell(t, dir, "ecolor -q g").stderr
		flag := matches(`(--delimiter\S* ?(?:aligned|'[^']*')) (?:would split|to keep)`, said)
		if len(flag) != 1 {
			t.Fatalf("%q drew %q", content, said)
		}
		if o := succeed(t, dir, "ecolor -q g "+flag[0]); edgesOf(o.stdout) != want || o.stderr != "" {
			t.Errorf("%q with %s: %+v", content, flag[0], o)
		}
	}
}

func TestAnAlignedTableIsKeptAndVerified(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeGraph(t, dir, "home       away      ground\nRed Owls   Larks     Mill Lane\nLarks      Old Wrens  Park\n")
	o := succeed(t, dir, "ecolor -q g --keep | tee kept; verify -q kept --against g")
	if o.stdout != "home\taway\tground\tcolor\nRed Owls\tLarks\tMill Lane\t0\nLarks\tOld Wrens\tPark\t1\n" || o.stderr != "" {
		t.Errorf("%+v", o)
	}
}

func TestAdviceNeedsEvidence(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, c := range []struct{ content, flag, says, edges string }{
		{"a b\nb a\nb c\nc b\n", "--symmetric", "dropping 2 of the 4 rows", "a-b b-c"},
		{"id,source,target,w\n1,a,b,-5\n2,b,a,5\n", "--symmetric", "dropping 1 of the 2 rows", "a-b"},
		{"user,item\n1,1\n1,2\n2,3\n", "--bipartite", "keeps such rows", "1-1 1-2 2-3"},

		// These reverse rows are other matches or other transfers.
		{"Team 1,Team 2\na,b\nb,a\n", "--symmetric", "", ""},
		{"a vs b\nb vs a\n", "--symmetric", "", ""},
		{"a,b,2031-01-04\nb,a,2031-05-04\n", "--symmetric", "", ""},
		{"from,to,bytes\na,b,500\nb,a,70\n", "--symmetric", "", ""},
		{`[{"home": "a", "away": "b"}, {"home": "b", "away": "a"}]`, "--symmetric", "", ""},
		// These loops are placeholders, are in one id space by the header or the format, or are too many for chance.
		{"a,b\nb,c\nTBD,TBD\n", "--bipartite", "", ""},
		{"home,away\n1,2\n2,3\n0,0\n", "--bipartite", "", ""},
		{"% asym unweighted\n1 2\n2 2\n", "--bipartite", "", ""},
		{"1 1\n2 2\n3 3\n4 4\n5 5\n6 6\n1 2\n", "--bipartite", "", ""},
	} {
		writeGraph(t, dir, c.content)
		if advice := succeed(t, dir, "ecolor -q g").stderr; strings.Contains(advice, c.flag) != (c.says != "") || !strings.Contains(advice, c.says) {
			t.Errorf("%q drew %q", c.content, advice)
		} else if c.says != "" && edgesOf(succeed(t, dir, "ecolor -q g "+c.flag).stdout) != c.edges {
			t.Errorf("%q with %s does not give %s", c.content, c.flag, c.edges)
		}
	}
}

func TestARefusalsCommandGivesTheGraph(t *testing.T) {
	t.Parallel()
	dir, _ := copyOf(t, guesses)
	for file, want := range map[string]string{"ring.qasm": "4 4 2", "checks-padded.alist": "12 10 4"} {
		command := matches(`run (.*\| ecolor[^;\n]*)`, shell(t, dir, "ecolor "+file).stderr)
		succeed(t, dir, strings.Replace(strings.Join(command, ""), "FILE", file, 1)+" --stats stats")
		if f := readFigures(t, dir, "stats"); fmt.Sprint(f.Edges, f.Vertices, f.MaxDegree) != want {
			t.Errorf("%q gives %+v", command, f)
		}
	}
}

func TestARowWithAnEmptyEndpointIsKeptWithNoColor(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeGraph(t, dir, "home,away,hours\na,b,1\nc,,\n,d,\nb,c,1\nTotal,,2\n")
	o := succeed(t, dir, "ecolor -q g --keep --count hours | tee kept; verify -q kept --against g --count hours 2>/dev/null")
	if o.stdout != "home,away,hours,color\na,b,1,0\nc,,,\n,d,,\nb,c,1,1\nTotal,,2,\n" || !strings.Contains(o.stderr, "g:3: skipped 3 rows") {
		t.Errorf("%+v", o)
	}
	fails(t, dir, "printf 'home,away\\na,\\nb,\\n' | ecolor -o out", "empty in every row")
}

func TestNamesThatAreNotUTF8SurviveJSON(t *testing.T) {
	t.Parallel()
	succeed(t, t.TempDir(), `printf 'M\xfcller,Ann\nM\xf6ller,Bob\n' >g
		ecolor g --to json | sed -n 2p >round; grep -q udcfc round; ecolor round | verify --against g`)
}

func TestAPartWithoutItsHeaderDrawsAWarning(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, `(echo time,source,target; gengraph -q regular -n 300 -d 6 | awk '!/^#/ {print 1700000000+NR "," $1 "," $2}') >g; split -n l/2 -d g part`)
	for _, script := range []string{"ecolor -q part01 --split 2 -o 'piece{}'", "ecolor -q part00 part01"} {
		if o := succeed(t, dir, script); !strings.Contains(o.stderr, "--columns 2,3") {
			t.Errorf("%s: %s", script, o.stderr)
		}
	}
	succeed(t, dir, "ecolor part00 part01 --columns 2,3 | verify --against g")
}

// The order of a grouped table hides that its first column counts the rows, so only the graph can say where the endpoints are.
func TestVerifyReadsAKeptTableByTheSchemaOfItsGraph(t *testing.T) {
	t.Parallel()
	succeed(t, t.TempDir(), `(echo pipe,junction0,junction1; gengraph -q regular -n 900 -d 6 | awk '!/^#/ {print NR "," $1 "," $2}') >g
		ecolor g --keep --group | verify --against g`)
}

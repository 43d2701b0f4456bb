package layout

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

func guess(content string, options Options) (Schema, error) {
	s := Schema{Color: -1, Count: -1, Fixed: -1, Weight: -1}
	sample := text.Sample{Lines: bytes.Split([]byte(strings.TrimSuffix(content, "\n")), []byte("\n")), First: 1, Whole: true}
	err := Guess(&s, sample, options)
	return s, err
}

func TestPairsAndHyperedgesStartAtTheSameLine(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		start   int64
	}{
		"header":           {"source,target\nAnn,Bob\nBob,Cy\nCy,Ann\n", 2},
		"title and header": {"Spring term\nsource,target\nAnn,Bob\nBob,Cy\nCy,Ann\n", 3},
		"semicolons":       {"source;target\nAnn;Bob\nBob;Cy\nCy;Ann\n", 2},
		"Hive":             {"source\x01target\nAnn\x01Bob\nBob\x01Cy\nCy\x01Ann\n", 2},
		"line of sizes":    {"5 4\n1 2 3\n2 3 4\n3 4 5\n4 5 1\n", 2},
	} {
		for _, hyper := range []bool{false, true} {
			s, err := guess(c.content, Options{Hyper: hyper})
			if err != nil || s.Start != c.start {
				t.Errorf("%s, hyper=%t: the rows start at line %d, want %d (%v)", name, hyper, s.Start, c.start, err)
			}
		}
	}
}

func TestPlainHeaderDrawsNoWarning(t *testing.T) {
	s, err := guess("date,home,away\n2026-01-03,Ants,Bees\n2026-01-10,Bees,Cats\n2026-01-17,Cats,Ants\n", Options{})
	if err != nil || !slices.Equal(s.Columns, []int{1, 2}) || len(s.Warnings) > 0 {
		t.Errorf("columns %v, warnings %q, error %v", s.Columns, s.Warnings, err)
	}
}

func TestDoubtShowsEveryColumn(t *testing.T) {
	const table = "player1,player2,referee\nAnn,Bob,Cy\nBob,Cy,Di\nCy,Di,Ann\nDi,Ann,Bob\nAnn,Cy,Di\nBob,Di,Cy\n"
	s, err := guess(table, Options{})
	if err != nil || len(s.Warnings) != 1 {
		t.Fatalf("warnings %q, error %v", s.Warnings, err)
	}
	for _, want := range []string{"player1", "player2", "referee", "Ann", "Bob", "Cy", "--columns", "--hyper"} {
		if !strings.Contains(s.Warnings[0], want) {
			t.Errorf("%q lacks %q", s.Warnings[0], want)
		}
	}
	s, err = guess(table, Options{Input: stream.Input{Columns: []string{"player2", "referee"}}})
	if err != nil || !slices.Equal(s.Columns, []int{1, 2}) || len(s.Warnings) > 0 {
		t.Errorf("with --columns: columns %v, warnings %q, error %v", s.Columns, s.Warnings, err)
	}
}

func TestHyperedgesDoubtAConstantColumn(t *testing.T) {
	s, err := guess("Ants,vs,Bees\nBees,vs,Cats\nCats,vs,Dogs\nDogs,vs,Ants\n", Options{Hyper: true})
	if err != nil || len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "--columns 1,3") {
		t.Errorf("warnings %q, error %v", s.Warnings, err)
	}
}

func TestCountsAreNoVertices(t *testing.T) {
	s, err := guess("teacher,class,room,hours\nAnn,5a,R1,3\nBob,5a,R2,2\nAnn,5b,R2,4\n", Options{Hyper: true, Input: stream.Input{Count: "hours"}})
	if err != nil || s.Count != 3 || !s.IsVertex(2) || s.IsVertex(3) {
		t.Errorf("counts in column %d, error %v", s.Count, err)
	}
}

func TestColoredHyperedgesAreNoPairs(t *testing.T) {
	if _, err := guess("vertex1,vertex2,vertex3,color\na,b,c,0\nc,d,e,1\n", Options{Colored: true}); !errors.Is(err, ErrHyperedges) {
		t.Errorf("got %v", err)
	}
}

func FuzzGuess(f *testing.F) {
	f.Add("Spring term\nsource,target\nAnn,Bob\nBob,Cy\n", false, false)
	f.Add("│ a │ b │ c │\n├───┼───┼───┤\n│ 1 │ 2 │ 3 │\n", true, false)
	f.Add("5 2\n1 2 0\n2 3 1\n", true, true)
	f.Fuzz(func(t *testing.T, content string, hyper, colored bool) {
		s, err := guess(content, Options{Hyper: hyper, Colored: colored})
		if err == nil && !hyper && (len(s.Columns) != 2 || s.Columns[0] == s.Columns[1] || slices.Max(s.Columns) >= s.Width) {
			t.Errorf("the endpoints are the columns %v of %d", s.Columns, s.Width)
		}
	})
}

package advice

import (
	"strings"
	"testing"
)

func TestDoubtShowsTheTable(t *testing.T) {
	spell := func(columns []int) string { return "--columns " + Numbered(columns) }
	labels := []string{"id", "name", "friend"}
	ends := Ends{Rows: [][]string{{"1", "Ann"}, {"2", "Bob", "Cy"}}, Columns: []int{1, 2}}
	if got := ends.Doubt(labels, spell); got != "" {
		t.Errorf("with no rival, there is the doubt %q", got)
	}
	ends.Rivals = [][]int{{0, 1}}
	const want = `cannot tell which columns are the ends of an edge; took 2 and 3
   1 id      1
 * 2 name    Ann
 * 3 friend  Cy
 pass --columns 2,3 to keep these, which takes "Bob"-"Cy" for the first edge; --columns 1,2 would take "1"-"Ann"; with --hyper you may name any number`
	if got := ends.Doubt(labels, spell); got != want {
		t.Errorf("got\n%s\nand not\n%s", got, want)
	}
}

func TestListsNeedAPartThatIsAName(t *testing.T) {
	for names, want := range map[string]string{
		"Ada Ada/Bo Cy": "--lists '/'",
		"Ada;Bo Bo":     "--lists ';'",
		"Ada/Bo Cy":     "",
		"1,5 1 5":       "",
		"C++ C":         "",
	} {
		if got := Lists(strings.Fields(names)); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, and wanted %q", names, got, want)
		}
	}
}

func TestFlagsCanBeParsedBack(t *testing.T) {
	for value, want := range map[string]string{"hours": "--count hours", "a b": "--count 'a b'", "-x": "--count='-x'", "it's": `--count 'it'\''s'`} {
		if got := Flag("--count", value); got != want {
			t.Errorf("%q is spelled %s, and not %s", value, got, want)
		}
	}
}

func TestMissingKnowsOnlyMarkers(t *testing.T) {
	if !strings.Contains(Missing(`\N`), `--missing '\N'`) || Missing("Namibia") != "" {
		t.Errorf("got %q and %q", Missing(`\N`), Missing("Namibia"))
	}
}

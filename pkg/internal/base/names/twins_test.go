package names

import (
	"fmt"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
)

// tableOf numbers the names, which alternate between the two columns.
func tableOf(t *testing.T, bipartite bool, fields ...string) *Table {
	t.Helper()
	budget := mem.New(0)
	t.Cleanup(budget.Close)
	table := New(budget)
	if bipartite {
		table.SetBipartite()
	}
	for chunk := range slices.Chunk(fields, 2000) {
		b := row.NewBlock()
		for i, field := range chunk {
			b.Names[i] = b.Name([]byte(field))
			b.Hashes[i] = b.Names[i].Hash(b.Text)
		}
		b.N = len(chunk) / 2
		if err := table.Intern(b); err != nil {
			t.Fatal(err)
		}
		b.Release()
	}
	return table
}

func TestTwins(t *testing.T) {
	for pair, want := range map[[2]string]string{
		{"2", "2.0"}: "the spelling of a number", {"007", "7.00"}: "the spelling of a number", {"-3.", "-3"}: "the spelling of a number",
		{"1e+05", "100000"}: "the spelling of a number", {"123456789012", "+123456789012"}: "the spelling of a number",
		{"Oak", "oak"}: "case", {"Oak", "OAK"}: "case", {"Мир", "мир"}: "case",
		{"caf\u00e9", "cafe\u0301"}: "Unicode form", {"\ufb01r", "fir"}: "Unicode form",
		{"a b", "a\u00a0b"}: "their spaces", {"a b", "a  b"}: "their spaces", {"a", " a"}: "their spaces", {"ab", "a\u200bb"}: "their spaces", {"7", "7\u00a0"}: "their spaces",
		{"2", "2.5"}: "", {"2", "20"}: "", {"-2", "2"}: "", {"ab", "a b"}: "", {"cafe", "caf\u00e9"}: "", {"\xe9", "\xe8"}: "", {"1e5", "100000"}: "",
	} {
		found := tableOf(t, false, pair[0], pair[1]).Twins(mem.New(0))
		if want == "" && found != nil || want != "" && (len(found) != 1 || found[0].Difference != want || found[0].Names != pair) {
			t.Errorf("%q: %+v, want %q", pair, found, want)
		}
	}
	if found := tableOf(t, true, "Oak", "OAK", "Elm", "elm", "2", "2.0").Twins(mem.New(0)); found != nil {
		t.Errorf("names on different sides are twins: %+v", found)
	}
}

func TestTwinsWithinTheBudget(t *testing.T) {
	const pairs = 100000
	var fields []string
	for i := range pairs {
		fields = append(fields, fmt.Sprint("Name", i), fmt.Sprint("NAME", i))
	}
	table, roomy, full := tableOf(t, false, fields...), mem.New(0), mem.New(1)
	if found := table.Twins(roomy); len(found) != 1 || found[0].Count != pairs || roomy.Used() != 0 {
		t.Errorf("%+v, and %d bytes are kept", found, roomy.Used())
	}
	if found := table.Twins(full); len(found) != 1 || found[0].Count < pairs/5 || found[0].Count == pairs {
		t.Errorf("with no memory: %+v", found)
	}
}

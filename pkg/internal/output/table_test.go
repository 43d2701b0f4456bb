package output

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/stream"
)

type colored struct {
	u, v  string
	color uint64
}

func write(w Writer, rows ...colored) error {
	b := row.NewBlock()
	for _, r := range rows {
		b.Append(b.Name([]byte(stream.Escape(r.u))), b.Name([]byte(stream.Escape(r.v))), r.color, 0)
	}
	if err := w.Begin(wire.Header{}); err != nil {
		return err
	}
	if err := w.Write(b); err != nil {
		return err
	}
	return w.End(wire.Trailer{})
}

func newGroups(t *testing.T) *extsort.Texts {
	groups := extsort.NewTexts(t.Context(), mem.New(0), spill.NewDisk(t.TempDir()))
	t.Cleanup(groups.Close)
	return groups
}

func readTable(text string, delimiter byte) ([][]string, error) {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.Comment = rune(delimiter), '#'
	return r.ReadAll()
}

func FuzzTableGivesTheNamesBack(f *testing.F) {
	for _, name := range []string{"007", "a,b", `"`, "two\nlines", "tab\tbed", "#x", " x ", `back\n`, "=1+1", "\xff"} {
		f.Add(name, "7")
		f.Add("7", name)
	}
	f.Fuzz(func(t *testing.T, u, v string) {
		if u == "" || v == "" || len(u+v) > row.MaxName/2 || strings.Contains(u+v, "\r\n") { // encoding/csv drops that CR
			t.Skip()
		}
		for _, delimiter := range []byte(",\t") {
			var out bytes.Buffer
			if err := write(NewTable(&out, TableOptions{Delimiter: delimiter, Verbatim: true}), colored{u, v, 12}); err != nil {
				t.Fatal(err)
			}
			got, err := readTable(out.String(), delimiter)
			if err != nil || !slices.EqualFunc(got, [][]string{{"source", "target", "color"}, {u, v, "12"}}, slices.Equal) {
				t.Errorf("%q reads as %q, %v", out.String(), got, err)
			}
		}
	})
}

func TestOnlyCSVGuardsFormulas(t *testing.T) {
	for delimiter, want := range map[byte]string{
		',':  "source,target,color\n'=A1,-5,0\n''=A1,\"'@a,b\",1\n'tis,\"x;=1\",2\n",
		'\t': "source\ttarget\tcolor\n=A1\t-5\t0\n'=A1\t@a,b\t1\n'tis\tx;=1\t2\n",
	} {
		var out bytes.Buffer
		var warnings []string
		table := NewTable(&out, TableOptions{Delimiter: delimiter, Warn: func(w string) { warnings = append(warnings, w) }})
		if err := write(table, colored{"=A1", "-5", 0}, colored{"'=A1", "@a,b", 1}, colored{"'tis", "x;=1", 2}); err != nil || out.String() != want {
			t.Errorf("%q, %v", out.String(), err)
		}
		if warned := len(warnings) == 1 && strings.Contains(warnings[0], "--verbatim"); warned != (delimiter == ',') {
			t.Errorf("%q: warnings %q", delimiter, warnings)
		}
	}
}

func TestAnAbandonedTableIsRefused(t *testing.T) {
	var out bytes.Buffer
	table := NewTable(&out, TableOptions{Delimiter: ','})
	if err := table.Begin(wire.Header{}); err != nil {
		t.Fatal(err)
	}
	table.Abandon()
	if rows, err := readTable(out.String(), ','); err == nil {
		t.Errorf("read %q", rows)
	}
}

func TestJSONRounds(t *testing.T) {
	var out bytes.Buffer
	err := write(NewJSON(&out, newGroups(t)),
		colored{"9007199254740991", "9007199254740992", 3}, colored{"-5", "007", 1}, colored{"a\"\\\n", "é\xe9", 3}, colored{"-0", "-9007199254740992", 1}, colored{"#", "-", 1})
	const want = "[\n[],\n" + `[[-5,"007"],["-0","-9007199254740992"],["#","-"]],` + "\n[],\n" + `[[9007199254740991,"9007199254740992"],["a\"\\\u000a","é\udce9"]]` + "\n]\n"
	if out.String() != want || !json.Valid(out.Bytes()) || err != nil {
		t.Errorf("%s, %v", out.String(), err)
	}
	if out.Reset(); write(NewJSON(&out, newGroups(t))) != nil || out.String() != "[]\n" {
		t.Errorf("no edges give %q", out.String())
	}
	if out.Reset(); write(NewJSON(&out, newGroups(t)), colored{"a", "b", 1e17}) == nil || out.Len() > 0 {
		t.Errorf("a huge color gives %d bytes", out.Len())
	}
}

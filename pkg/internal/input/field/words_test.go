package field

import (
	"bytes"
	"testing"
)

func TestFrames(t *testing.T) {
	for line, want := range map[string]bool{
		"```": true, "```csv": true, "~~~": true, "├───┼───┤": true, "+---+---+": true, "(8 rows)": true,
		"": false, "-1 -2": false, "│ a │ b │": false, "`a` `b`": false, "~ann ~bob": false,
	} {
		if IsFrame([]byte(line)) != want {
			t.Errorf("IsFrame(%q) is not %t", line, want)
		}
	}
}

func TestAttribute(t *testing.T) {
	for line, want := range map[string]string{
		`a b {'weight': 2}`:                  "2",
		`a b {"net_weight": 1, "weight": 3}`: "3",
		`a b {'weight': np.float64(2.5)}`:    "2.5",
		`a -- b [color=red, weight="4"];`:    "4",
		`weight=5 b {'length': 1}`:           "",
	} {
		if got := Attribute([]byte(line), "weight"); string(got) != want {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
}

func FuzzAttribute(f *testing.F) {
	f.Add([]byte(`a b {'weight': 2}`), "weight")
	f.Fuzz(func(t *testing.T, line []byte, key string) {
		if value := Attribute(line, key); value != nil && !bytes.Contains(line[bytes.Index(line, []byte(key))+len(key):], value) {
			t.Errorf("%q does not follow %q in %q", value, key, line)
		}
	})
}

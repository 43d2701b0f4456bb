package stream

import (
	"strings"
	"testing"
)

func FuzzEscape(f *testing.F) {
	for _, name := range []string{"plain", "#tag", "a#b", `\#`, "tab\there", "two\r\nlines", `back\t`, "\xff"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		field := Escape(name)
		if Unescape(field) != name || strings.ContainsAny(field, "\t\r\n") || strings.HasPrefix(field, "#") {
			t.Errorf("%q is escaped as %q, and comes back as %q", name, field, Unescape(field))
		}
	})
}

func TestShardText(t *testing.T) {
	var s Shard
	if err := s.UnmarshalText([]byte("3/4")); err != nil || s != (Shard{3, 4}) {
		t.Errorf("got %v, %v", s, err)
	}
	for _, text := range []string{"", "4/4", "-1/4", "0/0", "1", "1/2/3", "0/1000000"} {
		if s.UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

package format

import (
	"fmt"
	"regexp"
	"sync"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/scan"
)

// triple matches a statement of N-Triples or N-Quads, with its subject and its object.
var triple = sync.OnceValue(func() *regexp.Regexp {
	const resource = `<[^>]*>|_:[^\s<"]*[^\s<".]`
	const literal = `"(?:[^"\\]|\\.)*"(?:\^\^<[^>]*>|@[-\w]+)?`
	return regexp.MustCompile(`^\s*(` + resource + `)\s*<[^>]*>\s*(` + resource + `|` + literal + `)\s*(?:` + resource + `)?\s*\.\s*(?:#.*)?$`)
})

func isNTriples(h head) (bool, error) {
	if h.tabular || len(h.Lines) == 0 {
		return false, nil
	}
	line := field.TrimBlanks(h.Lines[0])
	return len(line) > 0 && (line[0] == '<' || line[0] == '_') && triple().Match(line), nil
}

// readNTriples reads each statement as an edge from its subject to its object, which are named as they are written.
func readNTriples(f *File) error {
	return f.eachLine(&scan.Scanner{}, func(line []byte) error {
		if terms := triple().FindSubmatch(line); terms != nil {
			return f.emit(f.in.Line, terms[1], terms[2])
		} else if field.IsNoise(line) {
			return nil
		}
		return fmt.Errorf("%s is not a subject, a predicate, an object and a full stop", row.Quote(string(line)))
	})
}

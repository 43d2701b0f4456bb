package format

import (
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/stream"
)

func isDIMACSComment(line []byte) bool {
	line = field.TrimBlanks(line)
	return field.IsNoise(line) || line[0] == 'c'
}

// problemLine reads "p KIND VERTICES ROWS".
func problemLine(line []byte) (kind string, sizes [2]uint64, ok bool) {
	letter, rest := field.NextWord(line)
	word, rest := field.NextWord(rest)
	_, ok = readNumbers(rest, sizes[:])
	return string(word), sizes, ok && string(letter) == "p" && !field.IsInteger(word)
}

func isDIMACS(h head) (bool, error) {
	for _, line := range h.Lines {
		if !isDIMACSComment(line) {
			kind, _, ok := problemLine(line)
			return ok && len(kind) > 1, nil
		}
	}
	return false, nil
}

// openDIMACS reads a coloring instance (e lines), which is a simple graph even
// where it lists each edge twice, or a shortest-path or flow instance (a lines).
func openDIMACS(f *File, _ head) error {
	line, err := f.firstLine(isDIMACSComment, "problem line")
	if err != nil {
		return err
	}
	kind, sizes, ok := problemLine(line)
	if !ok {
		return fmt.Errorf(`%s is not a DIMACS problem line such as "p edge 64 728"`, row.Quote(string(line)))
	}
	letter := byte('a')
	switch kind {
	case "edge", "edges", "col", "clq":
		letter, f.Simple = 'e', true
	case "sp", "max", "min", "asn":
	case "tw", "td", "ds", "cep":
		letter = 0 // the PACE challenges write bare pairs
	default:
		return refusal("a DIMACS problem of kind "+row.Quote(kind), convert)
	}
	vertices := min(sizes[0], tooLarge-1)
	r := &indexedReader{
		File: f, Scanner: scan.Scanner{Separator: ' ', Extras: true, Prefix: letter},
		highest: [2]uint64{vertices, vertices}, declared: sizes[1],
	}
	r.entry = func(line []byte) ([]byte, error) {
		switch word, rest := field.NextWord(line); {
		case isDIMACSComment(line) || string(word) == "n": // n describes a vertex
			return nil, nil
		case letter == 0:
			return line, nil
		case len(word) == 1 && word[0] == letter:
			return rest, nil
		}
		return nil, fmt.Errorf("%s is no edge of this DIMACS file, whose edges start with %c", row.Quote(string(line)), letter)
	}
	r.finish = func() error {
		switch {
		case r.seen == r.declared || f.Simple && (2*r.seen == r.declared || r.seen == 2*r.declared):
			// Published instances count edges or rows as they please.
		case r.seen < r.declared:
			return fmt.Errorf("the file is %w: its problem line declares %d edges, and it has %d", stream.ErrCut, r.declared, r.seen)
		default:
			f.WarnAt(0, fmt.Sprintf("the problem line declares %d edges, and the file has %d", r.declared, r.seen))
		}
		return nil
	}
	f.rows = r.fill
	return nil
}

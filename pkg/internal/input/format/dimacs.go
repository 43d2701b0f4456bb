package format

import (
	"bytes"
	"fmt"
	"slices"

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

// isDIMACS goes by the problem line. Without one, "e 1 2" could be an edge of a
// star with its weight, so it takes the suffix or a comment as well.
func isDIMACS(h head) (bool, error) {
	declared, edges := h.suffix == ".col" || h.suffix == ".clq", 0
	for _, line := range h.Lines {
		var numbers [2]uint64
		word, rest := field.NextWord(line)
		_, numeric := readNumbers(rest, numbers[:])
		switch kind, _, ok := problemLine(line); {
		case isDIMACSComment(line):
			words := bytes.Fields(line)
			declared = declared || edges == 0 && string(word) == "c" && (len(words) != 3 || !field.IsNumeric(words[2]))
		case ok && edges == 0:
			return len(kind) > 1, nil
		case string(word) == "e" && numeric:
			edges++
		case !describesDIMACS(word):
			return false, nil
		}
	}
	return declared && edges > 0 && !h.tabular, nil
}

// describesDIMACS reports whether a line that starts with word gives a vertex's
// weight (n) or place (v), the geometry (d), or a generator's parameter (x).
func describesDIMACS(word []byte) bool { return len(word) == 1 && bytes.ContainsAny(word, "nvdx") }

func isDIMACSAside(line []byte) bool {
	word, _ := field.NextWord(line)
	return isDIMACSComment(line) || describesDIMACS(word)
}

// readDIMACS reads a coloring instance (e lines), which is a simple graph even
// where it lists each edge twice, or a shortest-path or flow instance (a lines).
func readDIMACS(f *File) error {
	kind, sizes, sized := "edge", [2]uint64{tooLarge}, true
	if at := slices.IndexFunc(f.head.Lines, func(line []byte) bool { return !isDIMACSAside(line) }); at >= 0 {
		word, _ := field.NextWord(f.head.Lines[at])
		sized = string(word) != "e"
	}
	if sized {
		line, err := f.firstLine(isDIMACSAside, "problem line")
		if err != nil {
			return err
		}
		var ok bool
		if kind, sizes, ok = problemLine(line); !ok {
			return fmt.Errorf(`%s is not a DIMACS problem line such as "p edge 64 728"`, row.Quote(string(line)))
		}
	}
	letter := byte('a')
	switch kind {
	case "edge", "edges", "col", "clq":
		letter, f.Simple = 'e', true
	case "sp", "max", "min", "asn":
	case "tw", "td", "ds", "cep":
		letter = 0 // the PACE challenges write bare pairs
	case "hs":
		return f.readNets(nets{edges: sizes[1], vertices: sizes[0]}, isDIMACSComment)
	default:
		return refusal("a DIMACS problem of kind "+row.Quote(kind), convert)
	}
	// Published instances count edges or rows as they please.
	switch err := f.limitIndices(0, sizes[0], sizes[0]).readDIMACSEdges(letter); {
	case err != nil || !sized || f.rows == sizes[1] || f.Simple && (2*f.rows == sizes[1] || f.rows == 2*sizes[1]):
		return err
	case f.rows < sizes[1]:
		return fmt.Errorf("the file is %w: its problem line declares %d edges, and it has %d", stream.ErrCut, sizes[1], f.rows)
	}
	f.WarnAt(0, fmt.Sprintf("the problem line declares %d edges, and the file has %d", sizes[1], f.rows))
	return nil
}

func (r indexRange) readDIMACSEdges(letter byte) error {
	return r.eachLine(&scan.Scanner{Separator: ' ', Extras: true, Prefix: letter}, func(line []byte) error {
		word, pair := field.NextWord(line)
		switch {
		case isDIMACSAside(line):
			return nil
		case letter == 0:
			pair = line
		case len(word) != 1 || word[0] != letter:
			return fmt.Errorf("%s is no edge of this DIMACS file, whose edges start with %c", row.Quote(string(line)), letter)
		}
		ends, rest, err := r.readPair(line, pair)
		if rest = field.TrimBlanks(rest); err == nil {
			err = r.setWeight(rest[bytes.LastIndexAny(rest, " \t")+1:]) // an arc ends with its length, capacity or cost
		}
		if err != nil {
			return err
		}
		return r.emitNumbers(r.in.Line, ends[0], ends[1])
	})
}

package format

import (
	"bytes"
	"regexp"

	"ecolor/pkg/internal/input/notation"
)

func isPython(h head) (bool, error) { return !h.delimited && h.isBracketed(), nil }

// isJSON tells the two apart only to name the format, since one reader serves both.
func isJSON(h head) (bool, error) {
	return !h.delimited && !bytes.ContainsAny(h.start[:min(len(h.start), 256)], "(='") && h.isBracketed(), nil
}

// readPairs reads lists of pairs or of more names, objects that name their endpoints, or a dict of neighbor lists.
func readPairs(f *File) error {
	plan, err := notation.Survey(&f.Schema, f.head.start, f.head.ended, f.options)
	if err != nil {
		return f.At(0, err)
	}
	return plan.Read(f.in, f.emit, f.setWeight)
}

// isGML takes other keys before the graph only under the suffix.
func isGML(h head) (bool, error) {
	if h.suffix == ".gml" && regexp.MustCompile(`(\A|\s)graph\s*\[\s*\w+[\s\[]`).Match(h.start) {
		return true, nil
	}
	return startsWith(`(?i)\A((creator|version)\s.*\s+)*graph\s*\[(\s|\z|\w+[\s\[])`)(h)
}

func readGML(f *File) error { return notation.ReadGML(f.in, f.options.Weight, f.emit, f.setWeight) }

// isBracketed reports whether a table is written as a list of lists.
func (h head) isBracketed() bool { return notation.Recognise(h.start, h.ended) }

package format

import (
	"bytes"

	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/notation"
)

func isPython(h head) (bool, error) { return !h.delimited && h.isBracketed(), nil }

// isJSON tells the two apart only to name the format, since one reader serves both.
func isJSON(h head) (bool, error) {
	return !h.delimited && !bytes.ContainsAny(h.start[:min(len(h.start), 256)], "(='") && h.isBracketed(), nil
}

// openPairs reads lists of pairs, objects that name their endpoints, or a dict of neighbor lists.
func openPairs(f *File, h head) error {
	options := layout.Options{Input: f.options.Input, Hyper: f.options.Hyper}
	plan, err := notation.Survey(&f.Schema, h.start, h.ended, options, f.Reporter)
	if err != nil {
		return f.At(0, err)
	}
	if f.options.Hyper {
		return f.openLists(plan)
	}
	f.push(func(emit notation.Emit) error { return plan.Read(f.in, emit) })
	return nil
}

var isGML = startsWith(`(?i)\A((creator|version)\s.*\s+)*graph\s*\[(\s|\z|\w+[\s\[])`)

func openGML(f *File, _ head) error {
	f.push(func(emit notation.Emit) error { return notation.ReadGML(f.in, emit) })
	return nil
}

// isBracketed reports whether a table is written as a list of lists.
func (h head) isBracketed() bool { return notation.Recognise(h.start, h.ended) }

package format

import (
	"ecolor/pkg/internal/input/notation"
)

func isPairs(dialect notation.Dialect) func(head) (bool, error) {
	return func(h head) (bool, error) {
		return !h.delimited && notation.Recognise(h.start, h.ended, dialect), nil
	}
}

// openPairs reads lists of pairs, or of objects that name their endpoints.
func openPairs(dialect notation.Dialect) func(*File, head) error {
	return func(f *File, h head) error {
		plan, err := notation.Survey(h.start, h.ended, dialect, f.options.Columns)
		if err != nil {
			return f.At(0, err)
		}
		f.Reading = plan.Reading
		f.push(func(emit notation.Emit) error { return plan.Read(f.in, emit) })
		return nil
	}
}

var isGML = startsWith(`(?i)\A((creator|version)\s.*\s+)*graph\s*\[(\s|\z)`)

func openGML(f *File, _ head) error {
	f.push(func(emit notation.Emit) error { return notation.ReadGML(f.in, emit) })
	return nil
}

// isBracketed reports whether a table is written as a list of lists.
func (h head) isBracketed() bool { return notation.Recognise(h.start, h.ended, notation.Python) }

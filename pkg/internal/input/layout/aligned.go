package layout

import (
	"bytes"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/field"
)

// judgeAligned judges whether wide gaps part the columns, and single spaces stand inside names.
func judgeAligned(lines []record, delimiter byte) likelihood {
	if !slices.Contains([]byte{0, field.Blanks, ','}, delimiter) || !bytes.Contains(field.TrimBlanks(lines[len(lines)-1].text), []byte("  ")) {
		return unlikely
	}
	aligned := splitAll(lines, field.Syntax{Separator: field.Aligned})
	titles := slices.IndexFunc(aligned, func(r record) bool { return len(r.fields) > 1 })
	if titles < 0 || titles > 2 {
		return unlikely
	}
	rows, words := fieldsOf(aligned[titles:]), fieldsOf(splitAll(lines[titles:], field.Syntax{Delimiter: field.Blanks}))
	if isPrinted(aligned[titles], aligned[titles+1:]) {
		rows[0], words[0] = append([]string{""}, rows[0]...), append([]string{""}, words[0]...)
	}
	// A comma that parts no columns stands inside a cell, before a space.
	parts := func(cell string) bool {
		return delimiter == ',' && strings.Count(cell, ",") != strings.Count(cell[min(len(cell), 1):], ", ")
	}
	if !isUniform(rows) || slices.ContainsFunc(slices.Concat(rows...), parts) {
		return unlikely
	}
	if areColumns(rows, words) {
		return likely
	}
	return possible
}

// areColumns sets the rows as wide gaps split them against their words. The columns win if the words would
// shift named endpoints, share fewer names, or differ in number. But words before the first gap may be an edge before its attributes.
func areColumns(rows, words [][]string) bool {
	gain, named, body := shared(rows, 0, 1)-shared(words, 0, 1), Endpoints(rows[0], nil), rows[1:]
	spaced := func(cells []string) bool { return strings.Contains(cells[0], " ") }
	if named != nil && slices.Max(named) == 1 && all(body, spaced) && (gain < 0 || allIn(body, 1, isNumeric)) {
		return false
	}
	shifts := func(cells []string) bool { return strings.Contains(strings.Join(cells[:slices.Max(named)], ""), " ") }
	wordsIn := func(cells []string) int { return len(strings.Fields(strings.Join(withoutNote(cells), " "))) }
	ragged := slices.ContainsFunc(body, func(cells []string) bool { return wordsIn(cells) != wordsIn(rows[0]) })
	return named != nil && slices.ContainsFunc(body, shifts) || hasLongNames(rows) && (gain > 0 || gain == 0 && ragged && !all(rows, spaced))
}

package output

import (
	"bytes"
	"slices"
	"strconv"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
)

// Kept is the shape of a table that has the user's own rows.
type Kept struct {
	// Header has a cell for each column, the color's included, as it is written between Delimiter.
	Header    [][]byte
	Delimiter byte
	// Ends and Color are columns, from 0. The color's is new if Added is set, and then the last.
	Ends  []int
	Color int
	Added bool
	// CRLF ends the lines so, and Marked starts the table with a byte-order mark.
	CRLF, Marked bool
}

// BeginKept takes the place of Begin, for rows that come through WriteKept.
func (t *Table) BeginKept(k Kept) error {
	t.kept, t.open, t.line = k, true, t.line[:0]
	for _, cell := range k.Header {
		t.appendCell(cell, k.Delimiter, false)
		t.line = append(t.line, t.Delimiter)
	}
	if t.line = t.line[:len(t.line)-1]; k.Marked {
		_, _ = t.out.WriteString(byteOrderMark) // the error sticks
	}
	_, err := t.out.Write(t.endLine())
	return err
}

// WriteKept writes cells that stood between delimiter, with a color or row.NoColor.
// The color is in its column whatever their number: a short row is filled up,
// and the surplus of a long one follows it.
func (t *Table) WriteKept(cells [][]byte, delimiter byte, color uint64) error {
	k, width := &t.kept, len(t.kept.Header)
	if k.Added {
		width--
	}
	for len(cells) > width && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	t.line = t.line[:0]
	for column := 0; column < len(k.Header) || len(cells) > 0; column++ {
		if column > 0 {
			t.line = append(t.line, t.Delimiter)
		}
		if column == k.Color && color != row.NoColor {
			t.line = strconv.AppendUint(t.line, color, 10)
		}
		if len(cells) == 0 || column == k.Color && k.Added {
			continue
		}
		if column != k.Color {
			t.appendCell(cells[0], delimiter, slices.Contains(k.Ends, column))
		}
		cells = cells[1:]
	}
	return t.endRow(color)
}

// appendCell copies a cell as it is written, unless it needs a guard, or quotes between another delimiter.
func (t *Table) appendCell(cell []byte, delimiter byte, isVertex bool) {
	hidden := t.hidesFormula(cell)
	if len(cell) == 0 || cell[0]-'0' <= 9 && delimiter == t.Delimiter && !hidden {
		t.line = append(t.line, cell...)
		return
	}
	value := bytes.Trim(cell, " \t")
	quoted := isQuoted(value)
	if delimiter != t.Delimiter || hidden {
		if !quoted && t.needsQuotes(value) {
			t.appendValue(value, isVertex)
			return
		}
		if quoted || bytes.IndexByte(cell, '\t') >= 0 {
			cell = value
		}
	}
	start := len(t.line) + len(cell) - len(bytes.TrimLeft(cell, " \t"))
	if quoted {
		start, value = start+1, value[1:len(value)-1]
	}
	if t.line = append(t.line, cell...); t.guards(value, isVertex) {
		t.line = slices.Insert(t.line, start, formula.Guard)
	}
}

// hidesFormula reports whether a spreadsheet that splits at another separator would find a formula in a cell.
func (t *Table) hidesFormula(cell []byte) bool {
	for i, c := range cell {
		if (c == ';' || c == ',' || c == '\t') && formula.Runs(cell[i+1:]) {
			return t.Delimiter != '\t' && !t.Verbatim
		}
	}
	return false
}

// isQuoted reports whether a cell is one quoted field.
func isQuoted(cell []byte) bool {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return false
	}
	inner := cell[1 : len(cell)-1]
	return bytes.Count(inner, []byte(`"`)) == 2*bytes.Count(inner, []byte(`""`))
}

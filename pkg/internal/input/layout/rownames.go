package layout

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"ecolor/pkg/internal/input/field"
)

// alignShortHeader recognises a table as R writes it, whose header has no field
// above the row names, and gives the header an empty one as pandas does.
func (v *survey) alignShortHeader() {
	top, body := v.records[0], v.records[1:]
	rows := fieldsOf(body)
	if len(body) == 0 || len(top.fields) < 2 || slices.ContainsFunc(top.fields, isNumeric) || top.fields[0] == "" || len(column(rows, 0)) < len(rows) {
		return
	}
	if isPrinted(top, body) {
		v.rowNames = certain
	} else if 10*count(body, func(r record) bool {
		return len(r.fields) == len(top.fields)+1 || top.quoted&r.quoted&1 != 0 && r.width > top.width
	}) >= 9*len(rows) {
		v.rowNames = v.judgeShortHeader(top, body)
	}
	if v.rowNames != unlikely {
		v.records[0].fields = slices.Concat([]string{""}, top.fields)
	}
}

// isPrinted reports whether a table is as pandas and R print one: all lines of one length, and blanks above the first column.
func isPrinted(top record, body []record) bool {
	return field.Width(fieldsOf(body)) > len(top.fields) && all(body, func(r record) bool {
		_, rest := field.NextWord(r.text)
		return utf8.RuneCount(r.text) == utf8.RuneCount(top.text) && len(r.text)-len(rest) < len(top.text)-len(bytes.TrimLeft(top.text, " "))
	})
}

// judgeShortHeader tells row names from a first endpoint, under a header that only leaves out the weight.
func (v *survey) judgeShortHeader(top record, body []record) likelihood {
	columns := Endpoints(top.fields, nil)
	if byName := v.options.Columns; len(byName) > 1 && !isInteger(byName[0]) {
		columns = Endpoints(top.fields, byName)
	}
	known := columns != nil || top.fields[0] == "V1" || top.quoted&1 != 0
	// R quotes the numbers of the rows, and no other number.
	if top.quoted&1 != 0 && all(body, func(r record) bool { return isInteger(r.field(0)) && r.quoted&1 != 0 && r.quoted != 1<<len(r.fields)-1 }) {
		return certain
	} else if !known && v.options.Hyper {
		return unlikely
	}
	return hasRowNames(fieldsOf(body), newEnds(columns, nil, false).columns, known)
}

// hasRowNames judges by the values. The header has the endpoints at columns, and known is set if its words or quotes are those of a header.
func hasRowNames(rows [][]string, columns []int, known bool) likelihood {
	var firsts []string
	for _, cells := range rows {
		firsts = append(firsts, field.At(cells, 0))
	}
	a, b, counted := columns[0], columns[1], IsCount(firsts)
	crossing := shared(rows, a, b) == 0 && shared(rows, a+1, b+1) > 0
	numbered, seconds := allIn(rows, 0, isInteger), len(column(rows, 1))
	isName := func(cell string) bool { return kindOf(cell) == word }
	var found bool
	switch {
	case !sameKind(rows, a+1, b+1) && !allIn(rows, b+1, isName):
	case allIn(rows, b+1, isName) && counted && allIn(rows, a+1, isName):
		if found = true; known {
			return certain
		}
	case allIn(rows, b+1, isName):
		found = crossing && (known || numbered)
	case !counted:
		found = crossing && known && !numbered && loops(rows, a+1, b+1) == 0 && seconds > 1
	default:
		found = countsRowsAndNoPath(rows, a, b, known, crossing)
	}
	if found {
		return possible
	}
	return unlikely
}

// countsRowsAndNoPath judges a first column that counts up, as that of a path, a cycle or a star with weights may too.
func countsRowsAndNoPath(rows [][]string, a, b int, known, crossing bool) bool {
	seconds := len(column(rows, 1))
	return known && (a > 0 && b > 0 || loops(rows, 0, 1) > 0) ||
		seconds > 1 && loops(rows, a+1, b+1) == 0 && (crossing || known && seconds < len(rows) && shared(rows, a+1, b+1) > 0)
}

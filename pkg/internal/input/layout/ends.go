package layout

import (
	"slices"
	"strings"
	"unicode"
)

// ends is two columns that may be the endpoints, by which a header is told from an edge.
type ends struct {
	columns []int
	from    int64          // the line of the first row that is counted
	uses    map[string]int // how often each name that is no integer stands in them
	// everywhere is set if the names of all columns are counted.
	everywhere bool
}

// newEnds counts the names in records. It takes the first two columns where fewer are given.
func newEnds(columns []int, records []record, everywhere bool) ends {
	if len(columns) < 2 {
		columns = []int{0, 1}
	}
	e := ends{columns: columns[:2], uses: map[string]int{}, everywhere: everywhere}
	for i, r := range records {
		if i == 0 {
			e.from = r.line
		} else if slices.Equal(r.fields, records[0].fields) && (everywhere || Endpoints(r.fields, nil) != nil) {
			continue // the header again, in files that were concatenated
		}
		for _, name := range e.names(r) {
			if name != "" && !isInteger(name) && (!everywhere || isWord(name)) {
				e.uses[name]++
			}
		}
	}
	return e
}

func (e ends) names(r record) []string {
	if e.everywhere {
		return r.fields
	}
	return []string{r.field(e.columns[0]), r.field(e.columns[1])}
}

func (e ends) of(r record) (a, b string) { return r.field(e.columns[0]), r.field(e.columns[1]) }

func (e ends) integers(r record) bool {
	a, b := e.of(r)
	return isInteger(a) && isInteger(b)
}

func (e ends) mostlyIntegers(body []record) bool {
	integers := count(body, e.integers)
	return len(body) >= 10 && 10*integers >= 9*len(body) || len(body) > 0 && integers == len(body)
}

func (e ends) letters(r record) bool {
	a, b := e.of(r)
	return len(a) == 1 && len(b) == 1 && !isInteger(a) && !isInteger(b)
}

// recurs reports whether an endpoint of r that is no integer is also one of another row.
func (e ends) recurs(r record) bool {
	own := 0
	if r.text != nil && r.line >= e.from {
		own = 1
	}
	return slices.ContainsFunc(e.names(r), func(name string) bool { return e.uses[name] > own })
}

// isAlone reports whether the endpoints of r are unlike those of the other rows, as the words of a header are.
func (e ends) isAlone(r record) bool { return !e.integers(r) && !e.recurs(r) }

// standsOut reports whether top is alone where most rows are not, or has a plain word above names with digits or capitals.
func (e ends) standsOut(top record, rest []record) bool {
	capital := func(name string) bool { return name != strings.ToLower(name) }
	return e.isAlone(top) && len(rest) > 1 && (2*count(rest, e.recurs) > len(rest) || slices.ContainsFunc(e.columns, func(at int) bool {
		return !hasDigit(top.field(at)) && (allIn(fieldsOf(rest), at, hasDigit) || !capital(top.field(at)) && allIn(fieldsOf(rest), at, capital))
	}))
}

// looksLikeHeader reports whether top is unlike the vertices, and has a rule under
// it, a word above a column of numbers, or twin names such as gene1 and gene2.
func (e ends) looksLikeHeader(top record, rest []record) bool {
	return len(rest) > 0 && e.isAlone(top) &&
		(top.ruled && !rest[0].ruled || e.hasWordAboveNumbers(top, rest) || stem(e.of(top)) != "" && !e.stemInUse(top, rest))
}

// countCodes counts the columns of names such as 7a or R12 under top.
func countCodes(top record, rest []record) (columns int) {
	for column := range top.fields {
		if all(rest, func(r record) bool { return hasDigit(r.field(column)) }) {
			columns++
		}
	}
	return columns
}

func (e ends) hasWordAboveNumbers(top record, rest []record) bool {
	// A total below the rows has no number where they do.
	if last := len(rest) - 1; last > 2 && rest[last].field(e.columns[1]) == "" {
		rest = rest[:last]
	}
	for i, cell := range top.fields {
		if strings.ContainsFunc(cell, unicode.IsLetter) && isWord(cell) && (len(rest) > 2 || !slices.Contains(e.columns, i)) &&
			all(rest, func(r record) bool { return isNumeric(r.field(i)) || r.field(i) == "" }) && 4*count(rest, func(r record) bool { return r.field(i) == "" }) < len(rest) {
			return true
		}
	}
	return false
}

// stemInUse reports whether top has twin names, and vertices below are named alike.
func (e ends) stemInUse(top record, rest []record) bool {
	stem := stem(e.of(top))
	return stem != "" && slices.ContainsFunc(rest, func(r record) bool {
		a, b := e.of(r)
		return (strings.HasPrefix(fold(a), stem) || strings.HasPrefix(fold(b), stem)) && !slices.Equal(r.fields, top.fields)
	})
}

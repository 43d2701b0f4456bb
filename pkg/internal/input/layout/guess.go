// Package layout guesses how an edge list is to be read, from its first lines,
// and returns that as a Schema. It reads no rows.
//
// Guess has the phases in their order. A flag takes the place of a guess. Where
// the sample allows another reading, the guess warns with the flags for both, or
// refuses if neither is likelier.
package layout

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// Options say how to read one file. No guess overrules them.
type Options struct {
	stream.Input
	// Colored asks for a color after the endpoints, and Origin is the graph that such a table may have been made from.
	Colored bool
	Origin  Origin
	// Hyper lets a row have any number of names.
	Hyper bool
	// Fixed is a column that may have a color, if the file has it at all.
	Fixed string
	// Weight is a column that has a weight, or "value" for the entries of a matrix.
	Weight string
	// Verbatim takes an apostrophe before a formula for part of the name, also in a table with colors.
	Verbatim bool
	// RecordsFor, if set, is the flag that needs the records of an edge list, and refuses other formats.
	RecordsFor string

	// Name is the file's name, for messages and for its suffix.
	Name string
	// Schema, if set, is what an earlier pass has guessed of the same bytes.
	Schema *Schema
	// TempDir is where the rows wait whose meaning a later row decides.
	TempDir string
	Warn    func(message string)
}

// ErrColumns refuses a --columns that does not give two endpoints.
var ErrColumns = errors.New("--columns takes two different columns, as in --columns 2,3 or --columns from,to")

// ErrHyperedges refuses a table of colored hyperedges where pairs are expected.
var ErrHyperedges = errors.New("this is a table of hyperedges; pass --hyper")

// survey is the state of a guess. Each phase fills in a part of the Schema.
type survey struct {
	text.Reporter
	*Schema
	options Options
	sample  text.Sample

	rival    field.Syntax // would leave longer names whole
	records  []record
	first    int        // of them that is an edge
	header   record     // empty if there is none
	labels   []string   // the header, or a comment that names the endpoints above a line of sizes
	unsure   bool       // only its shape has made the header one
	rowNames likelihood // that a header which is one field short leaves out the first
}

// Guess fills in the schema of an edge list, or returns an error that names the flag which would settle it.
func Guess(s *Schema, sample text.Sample, options Options) error {
	v := &survey{Schema: s, options: options, sample: sample}
	v.Reporter = text.Reporter{Name: options.Name, Warn: func(message string) { s.Warnings = append(s.Warnings, message) }}
	if given := options.Columns; given != nil && !options.Hyper && (len(given) != 2 && (len(given) != 3 || !options.Colored) || given[0] == given[1]) {
		return v.At(0, ErrColumns)
	}
	for _, phase := range []func() error{v.splitRows, v.findHeader, v.findEndpoints, v.findOtherColumns, v.doubtVertices, v.measure} {
		if err := phase(); err != nil {
			return err
		}
	}
	return nil
}

// body returns the rows that are edges.
func (v *survey) body() []record { return v.records[v.first:] }

// splitRows finds the Syntax, and splits the sample by it.
func (v *survey) splitRows() (err error) {
	if v.Separator = v.options.Separator; v.Separator == "" {
		v.Delimiter = v.options.Delimiter
	}
	lines := rowsOf(v.sample, field.Syntax{})
	if v.findColorColumn(lines); v.Syntax == (field.Syntax{}) {
		o := v.options
		if v.Syntax, v.rival, err = sniffSyntax(lines, slices.ContainsFunc(append([]string{o.Count, o.Fixed, o.Weight}, o.Columns...), isInteger)); err != nil {
			return v.At(0, err)
		}
	}
	if len(lines) > 0 {
		last := field.TrimBlanks(lines[len(lines)-1].text)
		v.Tabbed = bytes.IndexByte(last, '\t') >= 0 && bytes.IndexByte(last, ' ') < 0
	}
	v.records = readRecords(v.sample, v.Syntax, v.options.Missing...)
	v.inferred = v.Grouped || v.Boxed || v.Connective && (!v.sample.Whole ||
		!slices.EqualFunc(fieldsOf(v.records), fieldsOf(readRecords(v.sample, field.Syntax{Separator: v.Separator})), slices.Equal))
	if v.setColorsAside(); v.Table && !v.options.Hyper && v.options.Columns == nil && slices.Contains(v.Names, wire.VertexColumn(2)) {
		return v.At(0, ErrHyperedges)
	}
	return nil
}

// findEndpoints takes the columns that are given, or else ranks the pairs that could be meant.
func (v *survey) findEndpoints() error {
	rows, given := fieldsOf(v.body()), v.options.Columns
	if v.Columns = Endpoints(v.labels, given); given != nil && v.Columns == nil {
		return v.At(0, fmt.Errorf("no header row names the columns %s; --columns takes names, or numbers from 1", row.Quote(strings.Join(given, ","))))
	}
	if v.options.Hyper {
		if given == nil {
			v.Columns = nil
		}
		return nil
	}
	table := Columns{Labels: v.labels, Rows: rows, First: v.firstColumn(), Bipartite: v.options.Bipartite}
	for _, name := range []string{v.options.Count, v.options.Fixed, v.options.Weight} {
		table.Aside = append(table.Aside, findColumn(v.labels, name))
	}
	if v.options.Colored || v.Connective { // the last column is the color, or what follows the second name
		table.Aside = append(table.Aside, field.Width(rows)-1)
	}
	choice := table.Choose(given)
	if v.Columns = choice.Columns; given == nil && v.labels != nil && v.header.text == nil {
		slices.Sort(v.Columns) // a comment may be prose, whose order says nothing
	}
	if v.rowNames == possible && given == nil {
		choice.Rivals = append(choice.Rivals, []int{max(v.Columns[0]-1, 0), max(v.Columns[1]-1, 0)})
	}
	if doubt := choice.Doubt(v.labels, v.spell); doubt != "" {
		v.WarnAt(0, doubt)
	}
	v.describe(choice)
	if v.doubtSplit(choice); given == nil {
		v.doubtCompounds(rows)
	}
	return v.checkWords(given != nil || choice.Named)
}

// doubtVertices warns if a hyperedge takes a column that holds no names, and of cells that hold several.
func (v *survey) doubtVertices() error {
	rows, taken := fieldsOf(v.body()), v.Columns
	if v.Table || v.options.Colored {
		return nil
	} else if taken == nil {
		var likely []int
		if taken, likely = (Columns{Labels: v.labels, Rows: rows}).vertices(v.IsVertex); len(likely) < len(taken) && len(likely) > 0 {
			odd := slices.IndexFunc(taken, func(column int) bool { return !slices.Contains(likely, column) })
			v.WarnAt(0, advice.Columns(v.labels, rows, taken, fmt.Sprintf("pass --hyper %s to keep these; %s would leave out %s and its like",
				v.spell(taken), v.spell(likely), row.Quote(cmp.Or(field.At(v.labels, taken[odd]), field.At(rows[0], taken[odd]))))))
		}
	}
	var names []string
	for _, cells := range rows {
		for _, column := range taken {
			names = append(names, field.At(cells, column))
		}
	}
	if lists := advice.Lists(names); lists != "" && v.options.Lists == "" {
		v.WarnAt(0, lists)
	}
	return nil
}

// describe notes what the choice says of the rows.
func (v *survey) describe(choice Choice) {
	guessed, rows := v.options.Columns == nil, choice.Rows
	v.Sided, v.Unnamed, v.Ragged = choice.Sided, !choice.Named, choice.Ragged && guessed
	if guessed && (!choice.Named || field.Width(rows) > len(v.labels)) && (!v.options.Colored || field.Width(rows) > 3) {
		v.Reading = choice.Reading()
	}
	if v.Table && len(v.Names) > 3 {
		v.Reading = fmt.Sprintf("checked only the columns %s and %s", row.Quote(field.At(v.Names, v.Columns[0])), row.Quote(field.At(v.Names, v.Columns[1])))
	}
	if !v.Connective || len(rows) == 0 {
		return
	}
	v.Sided, v.Unnamed = v.Sided || connective(strings.TrimSpace(v.Separator)) != certain, false
	v.Reading = fmt.Sprintf("split the rows at %s, %s", row.Quote(v.Separator), choice.FirstEdge())
}

// firstColumn passes over empty columns to the left of a table, and over the index that pandas and R write.
func (v *survey) firstColumn() int {
	margin := 0
	for len(v.records) > 0 && margin < maxLeading && 10*count(v.records, func(r record) bool { return r.field(margin) != "" && len(r.fields) > 1 }) < len(v.records) {
		margin++
	}
	if margin %= maxLeading; margin == 0 && len(v.labels) > 2 && v.labels[0] == "" && (len(v.labels) > 3 || !v.options.Colored) {
		return 1
	}
	return margin
}

// spell returns the flags that pick some columns.
func (v *survey) spell(columns []int) string {
	if names := NamesOf(v.labels, columns); names != "" && v.rowNames == unlikely {
		return "--columns " + names
	}
	flags := "--columns " + advice.Numbered(columns)
	if v.header.fields != nil {
		flags += " --header"
	}
	if v.Separator == field.Aligned {
		flags += " " + advice.Delimiter(v.Syntax)
	}
	return flags
}

// findOtherColumns finds those of the colors, the counts and the weights.
func (v *survey) findOtherColumns() error {
	o := v.options
	switch {
	case v.Table || !o.Colored:
	case len(o.Columns) == 3 && !o.Hyper:
		v.Columns, v.Color = v.Columns[:2], v.Columns[2]
	default:
		if v.Color = foldAll(v.labels).find("color", "colour", "round"); v.Color < 0 && v.Columns != nil {
			v.Color = slices.Max(v.Columns) + 1
		}
	}
	for _, c := range []struct {
		flag, given string
		column      *int
	}{{"--count", o.Count, &v.Count}, {"--fixed", o.Fixed, &v.Fixed}, {"--weight", o.Weight, &v.Weight}} {
		if *c.column = findColumn(v.Names, c.given); slices.Contains(v.Columns, *c.column) {
			return v.At(0, fmt.Errorf("%s names column %d, which is an endpoint; pick the endpoints with --columns", c.flag, *c.column+1))
		}
		if c.column == &v.Weight && v.Weight < 0 && slices.ContainsFunc(v.body(), func(r record) bool { return field.Attribute(r.text, o.Weight) != nil }) {
			continue
		}
		// Late rows may come in a file that has no column for fixed colors.
		if *c.column < 0 && c.given != "" && c.column != &v.Fixed && len(v.records) > 0 {
			return v.At(0, advice.NoColumn(c.flag, c.given))
		}
	}
	if v.Fixed >= 0 && (v.Count == v.Fixed || v.Weight == v.Fixed) {
		return v.At(0, fmt.Errorf("--fixed names column %d, which has the counts or the weights", v.Fixed+1))
	}
	return nil
}

// measure finds how wide the rows are, and what a reader may expect of them.
func (v *survey) measure() error {
	body, split := v.body(), field.Splitter{Syntax: v.Syntax, KeepCells: true}
	v.Width = max(len(v.Cells), field.Width(fieldsOf(body)), slices.Max(append([]int{v.Color}, v.Columns...))+1)
	if v.Delimiter == field.Blanks || v.Connective {
		v.Tailed = slices.ContainsFunc(body, func(r record) bool {
			_, err := split.Split(r.text)
			return err == nil && len(split.Cells) > v.Width && field.IsRemark(split.Cells[v.Width])
		})
	}
	if v.Tailed {
		v.Width++
	}
	// In a long file without a header, the first color may come after the sample.
	if v.Fixed >= v.Width && !slices.ContainsFunc(v.records, func(r record) bool { return r.width > v.Fixed }) && (v.sample.Whole || v.Names != nil || v.Fixed > v.Width) {
		v.Fixed = -1
	}
	v.Width, v.Ragged = max(v.Width, v.Fixed+1), v.Ragged && v.Color != slices.Max(v.Columns)+1
	e := newEnds(v.Columns, append([]record{v.header}, body...), false)
	v.Integers, v.Bare = e.mostlyIntegers(body), slices.ContainsFunc(body, func(r record) bool {
		a, b := e.of(r)
		return formula.Runs([]byte(a)) || formula.Runs([]byte(b))
	})
	v.judgeHeader(e)
	return nil
}

package layout

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

// Frame is what an edge list has besides its endpoints.
type Frame struct {
	// Names are those of the header, and Cells are them as they are written. Both are nil if there is none.
	Names []string
	Cells [][]byte
	// Width is the number of columns, as far as the sample shows.
	Width int
	// Tailed is set if the last column is all that follows in a row between blanks, such as a remark.
	Tailed bool
	// Count and Fixed are the columns that the options name, from 0, or -1 if there is no such.
	Count, Fixed, Weight int
	// Table is set for a coloring whose header names the color column. A color may then be empty.
	Table bool
	// Bare is set if an endpoint is a formula with no apostrophe before it.
	Bare bool
}

// Origin says how the endpoints of a graph were picked, which holds for a table that has kept its rows.
type Origin struct {
	// Columns are those of --columns. Names are the graph's header, if that is known.
	Columns, Names []string
}

// findColorColumn recognises a table of colored edges by its header, which also settles the delimiter.
func (v *survey) findColorColumn(lines [][]byte) {
	if !v.options.Colored || len(lines) == 0 || v.Separator != "" || v.options.Header == stream.NoHeader {
		return
	}
	widest := 2
	for _, d := range []byte(wire.TableDelimiters) {
		header := splitAll(lines[:1], field.Syntax{Delimiter: d})
		if len(header) == 0 || len(header[0]) <= widest || v.options.Delimiter != 0 && v.options.Delimiter != d {
			continue
		}
		// An edge may have a vertex of that name.
		if at := wire.FindColor(header[0]); at >= 2 || at >= 0 && !isInteger(header[0][2]) {
			v.Table, v.Delimiter, v.color, widest = true, d, at, len(header[0])
		}
	}
}

// setColorsAside hides a column of colors from the guesses. Its gaps would make
// the rows seem unlike each other, and a table's endpoints must be found as they were in its graph.
func (v *survey) setColorsAside() {
	aside, err := strconv.Atoi(v.options.Fixed)
	if aside--; v.Table && len(v.records) > 0 {
		v.Names, v.options.Colored, aside = slices.Clone(v.records[0].fields), false, v.color
		v.options.Header, v.options.Comments = stream.WithHeader, nil // whatever the vertices are called
		v.pickLikeOrigin()
	} else if err != nil || aside < 2 {
		return
	}
	for i := range v.records {
		r := &v.records[i]
		if cell := r.field(aside); cell != "" && (v.Table || isNumeric(cell)) {
			for r.fields[aside] = ""; len(r.fields) > 0 && r.fields[len(r.fields)-1] == ""; {
				r.fields = r.fields[:len(r.fields)-1]
			}
		}
	}
}

// pickLikeOrigin applies the graph's --columns to a table that has its header.
// A third column that was given for the table itself is its color.
func (v *survey) pickLikeOrigin() {
	origin := v.options.Origin
	if given := v.options.Columns; len(given) == 3 {
		if columns := Endpoints(v.Names, given); columns != nil {
			v.options.Columns, v.color = given[:2], columns[2]
		}
	} else if given == nil && len(origin.Columns) == 2 && Endpoints(v.Names, origin.Columns) != nil {
		kept := len(origin.Names) > 0 && slices.Equal(origin.Names, v.Names[:min(len(origin.Names), len(v.Names))])
		if kept || !slices.ContainsFunc(origin.Columns, isInteger) {
			v.options.Columns = origin.Columns
		}
	}
}

// findHeaderByOtherColumns returns the row that names other columns than the endpoints, or -1: that
// of the colors or the counts, or the usual endpoints where --columns has numbered others.
func (v *survey) findHeaderByOtherColumns() int {
	if v.options.Header == stream.NoHeader || len(v.records) == 0 {
		return -1
	}
	at := slices.IndexFunc(v.records[:min(len(v.records), maxLeading)], func(r record) bool {
		return v.Table || slices.ContainsFunc([]string{v.options.Count, v.options.Fixed, v.options.Weight}, func(name string) bool {
			return !isInteger(name) && findColumn(r.fields, name) >= 0 && !slices.Contains(v.Columns, findColumn(r.fields, name))
		})
	})
	if at < 0 && v.named && v.namesOtherEnds() {
		at = 0
	}
	if at >= 0 {
		v.options.Header = stream.WithHeader // it is no guess
	}
	return at
}

// namesOtherEnds reports whether the first row has known names, none of which stands in another row.
func (v *survey) namesOtherEnds() bool {
	top := v.records[0]
	columns, words := namedColumns(top.fields)
	return columns != nil && !words.ordinary && !v.isIntegerRow(top) && !v.recurs(top) && !v.stemInUse(top, v.records[1:]) &&
		!slices.ContainsFunc(v.records[1:], func(r record) bool {
			return slices.Contains(r.fields, top.fields[columns[0]]) || slices.Contains(r.fields, top.fields[columns[1]])
		})
}

// findColumn returns the column with a name or a number from 1, or -1.
func findColumn(header []string, given string) int {
	if columns := Endpoints(header, []string{given}); columns != nil && given != "" {
		return columns[0]
	}
	return -1
}

// takeFrame ends the survey, once the header and the endpoints are known.
func (v *survey) takeFrame(body []record) error {
	if v.Table {
		v.Columns = append(v.Columns, v.color)
	} else {
		v.Names = v.header.fields
	}
	v.measure(body)
	v.Count, v.Fixed = findColumn(v.Names, v.options.Count), findColumn(v.Names, v.options.Fixed)
	if v.Weight = findColumn(v.Names, v.options.Weight); v.Weight < 0 && v.options.Weight != "" && len(v.records) > 0 {
		return v.At(0, NoColumn("--weight", v.options.Weight))
	}
	for i, flag := range []string{"--count", "--fixed", "--weight"} {
		if column := []int{v.Count, v.Fixed, v.Weight}[i]; slices.Contains(v.Columns[:2], column) {
			return v.At(0, fmt.Errorf("%s names column %d, which is an endpoint; pick the endpoints with --columns", flag, column+1))
		}
	}
	if v.Count >= 0 && v.Count == v.Fixed {
		return v.At(0, fmt.Errorf("--count and --fixed both name column %d", v.Count+1))
	}
	if v.Count < 0 && v.options.Count != "" && len(v.records) > 0 {
		return v.At(0, NoColumn("--count", v.options.Count))
	}
	// In a long file without a header, the first color may come after the sample.
	if v.Fixed >= max(v.Width, widthWithGaps(v.records, v.Syntax)) && (v.whole || v.Names != nil || v.Fixed > v.Width) {
		v.Fixed = -1
	}
	v.Width = max(v.Width, v.Fixed+1)
	return nil
}

// NoColumn is the error for a flag that names a column which is not there.
func NoColumn(flag, given string) error {
	return fmt.Errorf("there is no column %s; %s takes a name in the header, or a number from 1", row.Quote(given), flag)
}

// measure finds the cells of the header, and how wide the rows are.
func (v *survey) measure(body []record) {
	split := field.Splitter{Syntax: v.Syntax, KeepCells: true}
	for _, name := range v.Names {
		v.Cells = append(v.Cells, field.Quote(name))
	}
	if _, err := split.Split(v.header.text); err == nil && v.header.text != nil {
		if v.Cells = slices.Clone(split.Cells); v.rowNames {
			v.Cells = slices.Insert(v.Cells, 0, nil)
		}
	}
	v.Width = max(len(v.Cells), slices.Max(v.Columns)+1)
	for _, r := range body {
		a, b := v.ends(r)
		v.Width, v.Bare = max(v.Width, len(r.fields)), v.Bare || formula.Runs([]byte(a)) || formula.Runs([]byte(b))
	}
	if v.Delimiter != field.Blanks && !v.Connective {
		return
	}
	v.Tailed = slices.ContainsFunc(body, func(r record) bool {
		_, err := split.Split(r.text)
		return err == nil && len(split.Cells) > v.Width && bytes.ContainsAny(split.Cells[v.Width][:min(1, len(split.Cells[v.Width]))], "{[#")
	})
	if v.Tailed {
		v.Width++
	}
}

// widthWithGaps returns the most fields in a row, with the empty ones at its end.
func widthWithGaps(records []record, syntax field.Syntax) (width int) {
	split := field.Splitter{Syntax: syntax}
	for _, r := range records {
		fields, _ := split.Split(r.text) // the fields before a fault count
		width = max(width, len(fields))
	}
	return width
}

package layout

import (
	"slices"
	"strconv"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

// Origin says how the endpoints of a graph were picked, which holds for a table that has kept its rows.
type Origin struct {
	// Given is --columns. Names are the graph's header and Columns its endpoints, if those are known.
	Given, Names []string
	Columns      []int
	// Others are its columns that hold numbers and no vertices, and Weight is --weight.
	Others []int
	Weight string
}

// IsKeptIn reports whether a table's header starts with the graph's.
func (o Origin) IsKeptIn(names []string) bool {
	return len(o.Names) > 0 && slices.Equal(o.Names, names[:min(len(o.Names), len(names))])
}

// findColorColumn recognises a table of colored edges by its header, which also settles the delimiter.
func (v *survey) findColorColumn(lines []record) {
	if !v.options.Colored || len(lines) == 0 || v.Separator != "" || v.options.Header == stream.NoHeader {
		return
	}
	widest := 2
	for _, d := range []byte(wire.TableDelimiters) {
		header := splitLine(lines[0].text, field.Syntax{Delimiter: d})
		if len(header) <= widest || v.options.Delimiter != 0 && v.options.Delimiter != d {
			continue
		}
		// An edge may have a vertex of that name.
		if at := wire.FindColor(header); at >= 2 || at >= 0 && !isInteger(header[2]) {
			v.Table, v.Delimiter, v.Color, v.Names, widest = true, d, at, header, len(header)
		}
	}
}

// setColorsAside hides a column of colors from the guesses. Its gaps would make
// the rows seem unlike each other, and a table's endpoints must be found as they were in its graph.
func (v *survey) setColorsAside() {
	aside, err := strconv.Atoi(v.options.Fixed)
	if aside--; v.Table {
		v.options.Colored, aside = false, v.Color
		v.pickLikeOrigin()
	} else if err != nil || aside < 2 {
		return
	}
	for i := range v.records {
		if r := &v.records[i]; r.field(aside) != "" && (v.Table || isNumeric(r.field(aside))) {
			r.fields[aside] = ""
			r.trim()
		}
	}
}

// pickLikeOrigin applies the graph's columns to a table that has its header.
// A third column that was given for the table itself is its color.
func (v *survey) pickLikeOrigin() {
	origin, given := v.options.Origin, v.options.Columns
	if origin.Weight != "" && origin.IsKeptIn(v.Names) {
		v.options.Weight = origin.Weight
	}
	// A table of hyperedges has kept the header of its graph, or else it names its vertices as such.
	for column, name := range v.Names {
		if origin.IsKeptIn(v.Names) {
			v.others = origin.Others
		} else if slices.Contains(v.Names, wire.VertexColumn(0)) && !wire.IsVertexColumn(name) {
			v.others = append(v.others, column)
		}
	}
	switch columns := Endpoints(v.Names, given); {
	case len(given) == 3 && columns != nil && !v.options.Hyper:
		v.options.Columns, v.Color = given[:2], columns[2]
	case given != nil:
	case origin.IsKeptIn(v.Names):
		for _, column := range origin.Columns {
			v.options.Columns = append(v.options.Columns, strconv.Itoa(column+1))
		}
	case Endpoints(v.Names, origin.Given) != nil && !slices.ContainsFunc(origin.Given, isInteger):
		v.options.Columns = origin.Given
	}
}

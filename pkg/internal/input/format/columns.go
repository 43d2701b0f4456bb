package format

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/stream"
)

// emitRow takes the names and the values of an edge list's row from their columns.
func (r *edgeListReader) emitRow(fields [][]byte, line int64) (err error) {
	columns, color := r.Columns, r.Color
	if r.options.Hyper {
		fields, columns, color = r.hyperColumns(fields)
	} else if last := max(columns[0], columns[1]); last >= len(fields) {
		return fmt.Errorf("%s has no column %d when split at %s; mend the line, or name the separator with --delimiter", row.Quote(r.Join(fields)), last+1, r.Syntax.Name())
	}
	r.names = r.names[:0]
	for _, column := range columns {
		name := field.At(fields, column)
		if r.isGuarded(name) {
			name = name[1:]
		}
		if r.options.Lists == "" {
			r.names = append(r.names, name)
			continue
		}
		for part := range bytes.SplitSeq(name, []byte(r.options.Lists)) {
			r.names = append(r.names, field.TrimBlanks(part))
		}
	}
	field.Blank(r.names, r.options.Missing)
	if r.isEdge(r.names) {
		r.checkRow(fields, line)
		err = r.readValues(fields, color, line)
		r.skipTotal(line)
	}
	if r.split.KeepCells && err == nil {
		r.record.Cells = r.keptCells(fields, columns)
	}
	if err != nil {
		return err
	}
	return r.emit(line, r.names...)
}

// isGuarded reports whether a name has the apostrophe that a table puts before a formula.
func (r *edgeListReader) isGuarded(name []byte) bool {
	return r.guarded && len(name) > 0 && name[0] == formula.Guard && formula.NeedsGuard(name)
}

// hyperColumns returns a row without its remark, and where it has its vertices and its color.
func (r *edgeListReader) hyperColumns(all [][]byte) (fields [][]byte, columns []int, color int) {
	fields, color, r.widest = all, r.Color, max(r.widest, len(all))
	if at := slices.IndexFunc(r.split.Cells, field.IsRemark); r.Tailed && at > 0 {
		fields = all[:at]
	}
	if r.options.Colored && color < 0 {
		color = len(fields) - 1
	}
	if r.Columns != nil {
		return fields, r.Columns, color
	}
	if len(fields) != r.vertexWidth {
		r.vertexColumns, r.vertexWidth = r.vertexColumns[:0], len(fields)
		for column := range fields {
			if column != color && r.IsVertex(column) {
				r.vertexColumns = append(r.vertexColumns, column)
			}
		}
	}
	return fields, r.vertexColumns, color
}

// checkRow warns of the first word among numbers, and of the first row with a third name, a multiplicity, or a gap among aligned columns.
func (r *edgeListReader) checkRow(fields [][]byte, line int64) {
	if r.counted {
		count, _ := row.Number(field.At(fields, 2))
		r.checkMultiplicity(count, line)
	}
	if r.Separator == field.Aligned && len(fields) < r.Width && !r.shifted && r.Columns != nil {
		r.shifted = true
		r.WarnAt(line, fmt.Sprintf("the row has %d cells between wide gaps, and others have %d; write - in an empty cell, or those after it move left", len(fields), r.Width))
	}
	if r.options.Hyper {
		return
	}
	for _, name := range r.names {
		if r.Integers && !field.IsInteger(name) {
			r.Integers, r.scanner.Words = false, r.scanner.Separator == r.Delimiter
			r.WarnAt(line, fmt.Sprintf("took %s for a vertex, though most are numbers; if the line is no edge, start it with #%s", row.Quote(string(name)), advice.Missing(string(name))))
		}
	}
	if next := field.At(fields, max(r.Columns[0], r.Columns[1])+1); r.Ragged && len(next) > 0 {
		// The scanner leaves wider rows alone until one has a name, or many have none.
		third := layout.IsThirdName(string(r.names[0]), string(r.names[1]), string(next))
		if third {
			r.WarnAt(line, advice.TookTwoNames(r.Join(fields), r.Columns))
		}
		if r.wider++; third || r.wider == sampleLines {
			r.Ragged, r.scanner.Extras = false, true
		}
	}
}

// readValues sets the numbers of the record. Blocks have no use for a fixed color or a weight.
func (r *edgeListReader) readValues(fields [][]byte, color int, line int64) (err error) {
	switch record := &r.record; {
	case color >= len(fields) && !r.options.Hyper:
		return fmt.Errorf("%s has no color in column %d; verify reads what ecolor writes", row.Quote(r.Join(fields)), color+1)
	case r.Table:
		record.Color, err = parseOptionalColor(field.At(fields, color))
	case color >= 0:
		record.Color, err = parseColor(field.At(fields, color))
	case r.Count >= len(fields) && r.Format != stream.KONECT:
		return fmt.Errorf("%s has no count in column %d", row.Quote(r.Join(fields)), r.Count+1)
	case r.Count >= 0 && r.Count < len(fields) && len(fields[r.Count]) == 0 && r.options.Missing != nil:
		record.Count = 0
		r.WarnAt(line, "skipped a row whose count is missing")
	case r.Count >= 0 && r.Count < len(fields):
		record.Count, err = parseCount(r.decimal(fields[r.Count]))
	}
	if r.block == nil && r.Fixed >= 0 && err == nil {
		r.record.Fixed, err = parseOptionalColor(field.At(fields, r.Fixed))
	}
	switch {
	case r.block != nil || err != nil:
	case r.Weight >= 0:
		err = r.setWeight(r.decimal(field.At(fields, r.Weight)))
	case r.options.Weight != "" && !r.options.Colored:
		err = r.setWeight(field.Attribute(r.line, r.options.Weight))
	}
	return err
}

// decimal returns a number with a point for its comma, unless commas part the columns.
func (r *edgeListReader) decimal(cell []byte) []byte {
	if r.Delimiter == ',' || bytes.Count(cell, []byte(",")) != 1 {
		return cell
	}
	return bytes.Replace(cell, []byte(","), []byte("."), 1)
}

// skipTotal makes no edge of a spreadsheet's row of totals. It has one name, and the sum of the rows above.
func (r *edgeListReader) skipTotal(line int64) {
	value := r.record.Weight
	if r.Count >= 0 {
		value = float64(r.record.Count)
	}
	at := slices.IndexFunc(r.names, func(name []byte) bool { return len(name) > 0 })
	late := line+2 >= r.head.First+int64(len(r.head.Lines)) // among the first rows, such a sum may be chance
	if late && value > 0 && r.rows > 1 && math.Abs(value-r.total) <= 1e-9*value && field.AllEmpty(r.names[at+1:]) && len(r.names) > 1 && !r.Table {
		r.WarnAt(line, fmt.Sprintf("skipped the row %s, which has the sum of those above it", row.Quote(string(r.names[at]))))
		r.record.Count = 0
	} else {
		r.total += value
	}
}

// keptCells returns the cells as they are written, less the apostrophes that guard names, and with a remark as one.
func (r *edgeListReader) keptCells(fields [][]byte, columns []int) [][]byte {
	cells := r.split.Cells
	remark := r.Width - 1
	if r.options.Hyper {
		remark = len(fields)
	}
	if r.Tailed && len(cells) > remark {
		cells = append(cells[:remark], bytes.Join(cells[remark:], []byte(" ")))
	}
	for _, column := range columns {
		if cell := field.At(cells, column); r.isGuarded(field.At(fields, column)) {
			at := bytes.IndexByte(cell, formula.Guard)
			cells[column] = slices.Concat(cell[:at], cell[at+1:])
		}
	}
	return cells
}

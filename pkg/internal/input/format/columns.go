package format

import (
	"bytes"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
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
		name := cellAt(fields, column)
		if r.isGuarded(name) {
			name = name[1:]
		}
		r.names = append(r.names, name)
	}
	if r.isEdge(r.names) {
		r.checkRow(fields, line)
		err = r.readValues(fields, color)
	}
	if r.split.KeepCells && err == nil {
		r.record.Cells, err = r.keptCells(fields, columns)
	}
	if err != nil {
		return err
	}
	return r.emit(line, r.names...)
}

func cellAt(fields [][]byte, column int) []byte {
	if column < len(fields) {
		return fields[column]
	}
	return nil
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
	if r.options.Hyper {
		return
	}
	if r.counted {
		count, _ := row.Number(cellAt(fields, 2))
		r.checkMultiplicity(count, line)
	}
	if r.Separator == field.Aligned && len(fields) < r.Width && !r.shifted {
		r.shifted = true
		r.WarnAt(line, fmt.Sprintf("the row has %d cells between wide gaps, and others have %d; write - in an empty cell, or those after it move left", len(fields), r.Width))
	}
	for _, name := range r.names {
		if r.Integers && !field.IsInteger(name) {
			r.Integers, r.scanner.Words = false, r.scanner.Separator == r.Delimiter
			r.WarnAt(line, fmt.Sprintf("took %s for a vertex, though most are numbers; if the line is no edge, start it with #", row.Quote(string(name))))
		}
	}
	if next := cellAt(fields, max(r.Columns[0], r.Columns[1])+1); r.Ragged && len(next) > 0 {
		// The scanner leaves wider rows alone until one has a name, or many have none.
		third := layout.IsThirdName(string(r.names[0]), string(r.names[1]), string(next))
		if third {
			r.WarnAt(line, layout.TookTwoNames(r.Join(fields), r.Columns))
		}
		if r.wider++; third || r.wider == sampleLines {
			r.Ragged, r.scanner.Extras = false, true
		}
	}
}

// readValues sets the numbers of the record. Blocks have no use for a fixed color or a weight.
func (r *edgeListReader) readValues(fields [][]byte, color int) (err error) {
	switch record := &r.record; {
	case color >= len(fields) && !r.options.Hyper:
		return fmt.Errorf("%s has no color in column %d; verify reads what ecolor writes", row.Quote(r.Join(fields)), color+1)
	case r.Table:
		record.Color, err = parseOptionalColor(cellAt(fields, color))
	case color >= 0:
		record.Color, err = parseColor(cellAt(fields, color))
	case r.Count >= len(fields) && r.Format != stream.KONECT:
		return fmt.Errorf("%s has no count in column %d", row.Quote(r.Join(fields)), r.Count+1)
	case r.Count >= 0 && r.Count < len(fields):
		record.Count, err = parseCount(fields[r.Count])
	}
	if r.block == nil && r.Fixed >= 0 && err == nil {
		r.record.Fixed, err = parseOptionalColor(cellAt(fields, r.Fixed))
	}
	if r.block == nil && r.Weight >= 0 && err == nil {
		r.record.Weight, err = parseWeight(cellAt(fields, r.Weight))
	}
	return err
}

// keptCells returns the cells as they are written, less the apostrophes that guard names, and with a remark as one.
func (r *edgeListReader) keptCells(fields [][]byte, columns []int) (cells [][]byte, err error) {
	cells = r.split.Cells
	if written := bytes.TrimRight(r.written, "\r\n"); bytes.IndexByte(written, '\r') >= 0 {
		again := field.Splitter{Syntax: r.Syntax, KeepCells: true} // the names point into the reader's own
		_, err = again.Split(written)
		cells = again.Cells
	}
	remark := r.Width - 1
	if r.options.Hyper {
		remark = len(fields)
	}
	if r.Tailed && len(cells) > remark {
		cells = append(cells[:remark], bytes.Join(cells[remark:], []byte(" ")))
	}
	for _, column := range columns {
		if cell := cellAt(cells, column); err == nil && r.isGuarded(cellAt(fields, column)) {
			at := bytes.IndexByte(cell, formula.Guard)
			cells[column] = slices.Concat(cell[:at], cell[at+1:])
		}
	}
	return cells, err
}

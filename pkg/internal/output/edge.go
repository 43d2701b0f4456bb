package output

import (
	"strconv"

	"ecolor/pkg/internal/base/row"
)

// Edge is a row of any number of names, as a stream writes them. An empty one leaves its place empty.
type Edge struct {
	Names []row.Name
	Text  []byte
	// Label, in a matrix, is the name of the column that the edge is.
	Label row.Name
}

// NoName is an empty place in a Edge.
var NoName = row.TextName(0, 0)

// writePairs gives write each row of b, and releases that.
func writePairs(b *row.Block, write func(e Edge, color uint64) error) error {
	defer b.Release()
	for i, color := range b.Tags[:b.N] {
		if err := write(Edge{Names: b.Names[2*i : 2*i+2], Text: b.Text, Label: NoName}, color); err != nil {
			return err
		}
	}
	return nil
}

// WriteEdge writes a row after BeginKept, whose header has a first cell for the
// label if that is empty. As in WriteKept, a short row is filled up and the surplus of a long one follows the color.
func (t *Table) WriteEdge(e Edge, color uint64) error {
	t.line = t.line[:0]
	names, columns := e.Names, t.kept.Color
	if len(t.kept.Header[0]) == 0 {
		t.appendName(e.Label, e.Text)
		t.line, columns = append(t.line, t.Delimiter), columns-1
	}
	for column := range columns {
		if column < len(names) {
			t.appendName(names[column], e.Text)
		}
		t.line = append(t.line, t.Delimiter)
	}
	if color != row.NoColor {
		t.line = strconv.AppendUint(t.line, color, 10)
	}
	for _, name := range names[min(columns, len(names)):] {
		t.line = append(t.line, t.Delimiter)
		t.appendName(name, e.Text)
	}
	return t.endRow(color)
}

func (t *Table) appendName(name row.Name, text []byte) {
	if name.IsText() {
		t.appendValue(plainName(name, text), true)
	} else {
		t.line = strconv.AppendUint(t.line, uint64(name), 10)
	}
}

// WriteEdge adds to a round the label of an edge, or else the list of its names, with null in an empty place.
func (j *JSON) WriteEdge(e Edge, color uint64) error {
	if e.Label != NoName {
		j.pair = appendJSON(append(j.pair[:0], ','), e.Label, e.Text)
		return j.groups.Add(color, j.pair)
	}
	j.pair = append(j.pair[:0], ",["...)
	for _, name := range e.Names {
		if name == NoName {
			j.pair = append(j.pair, "null,"...)
		} else {
			j.pair = append(appendJSON(j.pair, name, e.Text), ',')
		}
	}
	j.pair[len(j.pair)-1] = ']'
	return j.groups.Add(color, j.pair)
}

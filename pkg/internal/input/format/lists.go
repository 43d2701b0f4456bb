package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// listReader reads lines that each have a vertex and its neighbors: adjacency lists, and SIF.
type listReader struct {
	*File
	field.Splitter
	// lead, if set, parts the vertex from its neighbors, as in "1: 2 3".
	lead string
	// related is set if a relation stands between the vertex and its neighbors.
	related bool
	// tagged is set if names start with #, which otherwise starts a remark.
	tagged, doubted bool

	// About the line that is being read.
	vertex            []byte
	position          int // of the next cell
	bracketed, remark bool
}

// findLead returns the mark after the first name of every line, and the lines with a delimiter in its place.
func findLead(h head) (lead string, t layout.Table) {
	lines := slices.DeleteFunc(slices.Clone(h.Lines), field.IsNoise)
	for _, lead := range []string{":", "->"} {
		var names []string
		var lists text.Sample
		for _, line := range lines {
			name, list, _, found := cutLead(line, lead)
			if !found {
				break
			}
			names, lists.Lines = append(names, string(name)), append(lists.Lines, list)
		}
		if len(names) == 0 || len(names) < len(lines) {
			continue
		}
		t.Syntax = h.given
		if t.Syntax == (field.Syntax{}) {
			if t.Delimiter = field.Blanks; slices.ContainsFunc(lists.Lines, func(list []byte) bool { return bytes.IndexByte(list, ',') >= 0 }) {
				t.Delimiter = ','
			}
		}
		split := field.Splitter{Syntax: t.Syntax}
		for i, list := range lists.Lines {
			cells, _ := split.Split(list) // the reader reports a fault
			t.Rows = append(t.Rows, []string{names[i]})
			for _, cell := range cells {
				t.Rows[i] = append(t.Rows[i], string(cell))
			}
		}
		return lead, t
	}
	return "", h.table()
}

// cutLead splits "1: 2 3", "1: [2, 3]" or "1 -> 2,3". A colon must end a word, as that of a time or an address does not.
// A bracket around the list is dropped, also if only the start of a long line is at hand.
func cutLead(line []byte, lead string) (name, list []byte, bracketed, found bool) {
	name, list, found = bytes.Cut(line, []byte(lead))
	if !found || lead == ":" && len(list) > 0 && !field.IsBlank(list[0]) {
		return nil, nil, false, false
	}
	list = field.TrimBlanks(list)
	if end := field.GroupEnd(list); bytes.IndexAny(list, "([{") == 0 && (end == 0 || end == len(list)) {
		list, bracketed = list[1:len(list)-min(end, 1)], true
	}
	return field.TrimBlanks(name), list, bracketed, true
}

// isAdjacencyList goes by the suffix, by the comments that NetworkX writes, or by a mark after each first name.
func isAdjacencyList(h head) (bool, error) {
	if h.tabular {
		return false, nil
	}
	if len(h.comments) >= 2 && bytes.HasPrefix(h.comments[1], []byte("# GMT ")) || h.suffix == ".adjlist" {
		return true, nil
	}
	if len(h.Lines) == 0 || !bytes.ContainsAny(h.Lines[0], ":>") {
		return false, nil
	}
	lead, t := findLead(h)
	if lead == "" || len(t.Rows) == 1 && !h.Whole { // the first line fills the sample
		return lead != "", nil
	}
	heads, widths := map[string]bool{}, map[int]bool{}
	for _, cells := range t.Rows {
		heads[cells[0]], widths[len(cells)] = true, true
	}
	if len(heads) < len(t.Rows) || lead == "->" && (t.Delimiter != ',' || len(widths) == 1) {
		return false, nil
	}
	for _, cells := range t.Rows {
		for _, neighbor := range cells[1:] {
			delete(heads, strings.Trim(neighbor, "'"))
		}
	}
	return 2*len(heads) <= len(t.Rows), nil // most of them are also neighbors
}

func readAdjacencyList(f *File) error {
	h := f.head
	if !h.delimited && h.isBracketed() && bytes.IndexByte(h.Lines[0], '{') >= 0 {
		return readPairs(f)
	}
	if slices.ContainsFunc(h.Lines, func(line []byte) bool {
		return bytes.HasSuffix(line, []byte(" {}")) || bytes.Contains(line, []byte(" {'"))
	}) {
		return f.At(0, refusal("a multiline adjacency list of NetworkX", "write the graph with write_adjlist or write_edgelist"))
	}
	lead, t := findLead(h)
	r := &listReader{File: f, Splitter: field.Splitter{Syntax: t.Syntax}, lead: lead}
	r.tagged = 2*len(slices.DeleteFunc(slices.Clone(t.Rows), func(cells []string) bool { return len(cells) > 1 && strings.HasPrefix(cells[1], "#") })) < len(t.Rows)
	return r.read(f.options.Header == stream.WithHeader)
}

// sifTable splits at tabs if there are any, as Cytoscape does.
func sifTable(h head) layout.Table {
	syntax := h.given
	if syntax == (field.Syntax{}) {
		if syntax.Delimiter = field.Blanks; bytes.IndexByte(h.start, '\t') >= 0 {
			syntax.Delimiter = '\t'
		}
	}
	return layout.ReadTable(h.Sample, syntax)
}

// isSIF goes by the suffix, or by rows with a relation and several targets. Those with one each are an edge list.
func isSIF(h head) (bool, error) {
	if h.tabular || h.suffix != ".sif" && (h.hyper || !slices.ContainsFunc(h.table().Rows, func(cells []string) bool { return len(cells) > 2 && !field.IsNumeric([]byte(cells[1])) })) {
		return false, nil
	}
	rows := sifTable(h).Rows
	lone := len(rows)
	rows = slices.DeleteFunc(rows, func(cells []string) bool { return len(cells) == 1 })
	if lone -= len(rows); len(rows) == 0 || slices.ContainsFunc(rows, func(cells []string) bool { return len(cells) < 3 }) {
		return false, nil
	}
	// A column of scores would be taken for targets.
	scored := slices.ContainsFunc(rows, func(cells []string) bool {
		numbered := h.suffix == ".sif" && len(cells) > 3 && field.IsInteger([]byte(cells[2])) && field.IsInteger([]byte(cells[3]))
		return len(cells) > 3 && field.IsNumeric([]byte(cells[3])) && !field.IsInteger([]byte(cells[0])) && !numbered
	})
	if h.suffix == ".sif" {
		return !scored && layout.Endpoints(rows[0], nil) == nil && !isWeighted(rows), nil
	}
	ragged := lone > 0 || slices.ContainsFunc(rows, func(cells []string) bool { return len(cells) != len(rows[0]) })
	return ragged && !scored && layout.HasInteractions(rows), nil
}

// isWeighted reports whether rows are two numbers and a weight. Between numbers, only a sign is taken for a relation.
func isWeighted(rows [][]string) bool {
	return !slices.ContainsFunc(rows, func(cells []string) bool {
		return !field.IsNumeric([]byte(cells[1])) || !field.IsNumeric([]byte(cells[2]))
	}) &&
		slices.ContainsFunc(rows, func(cells []string) bool { return strings.TrimLeft(cells[1], "+-") != "1" })
}

func readSIF(f *File) error {
	t := sifTable(f.head)
	r := &listReader{File: f, Splitter: field.Splitter{Syntax: t.Syntax}, related: true, tagged: true}
	return r.read(f.options.Header == stream.WithHeader || f.options.Header == stream.SniffHeader && len(t.Rows) > 0 && layout.NamesRelation(t.Rows[0]))
}

func (r *listReader) read(header bool) error {
	if r.Schema.Syntax, r.Schema.Header = r.Syntax, stream.NoHeader; header {
		r.Schema.Header, r.Schema.Skip = stream.WithHeader, r.head.First-1
		if _, err := r.firstLine(field.IsNoise, "header"); err != nil {
			return err
		}
	}
	return r.eachPiece(r.Syntax, field.IsNoise, r.readPiece)
}

func (r *listReader) readPiece(p piece) error {
	if p.first {
		r.position, r.bracketed, r.remark = 0, false, false
	}
	if p.first && r.lead != "" {
		name, list, bracketed, found := cutLead(p.text, r.lead)
		if !found {
			return fmt.Errorf("%s has no %s after its first name", row.Quote(string(p.text)), row.Quote(r.lead))
		}
		r.vertex, r.position, r.bracketed, p.text = append(r.vertex[:0], name...), 1, bracketed, list
	} else if p.text = bytes.TrimRight(p.text, " "); r.bracketed && p.last && len(p.text) > 0 && bytes.ContainsAny(p.text[len(p.text)-1:], ")]}") {
		p.text = p.text[:len(p.text)-1]
	}
	cells, err := r.Split(p.text)
	for i := 0; i < len(cells) && err == nil && !r.remark; i++ {
		err = r.readCell(cells[i], r.WasQuoted>>i&1 != 0, p.line)
	}
	if err == nil && p.last && r.related && r.position == 2 {
		return errors.New("the line has a relation and no target; --from edges reads two names as an edge")
	}
	return err
}

func (r *listReader) readCell(cell []byte, quoted bool, line int64) error {
	if r.remark = r.Delimiter == field.Blanks && bytes.HasPrefix(cell, []byte("#")) && !quoted && (len(cell) == 1 || !r.tagged); r.remark {
		if len(cell) > 1 && !r.doubted {
			r.doubted = true
			r.WarnAt(line, advice.TookForComment(cell))
		}
		return nil
	}
	if last := len(cell) - 1; r.bracketed && last > 0 && cell[0] == '\'' && cell[last] == '\'' && !bytes.HasPrefix(r.vertex, cell[:1]) {
		cell = cell[1:last] // Python prints a list so
	}
	if len(cell) == 0 && r.position > 0 {
		return nil // a spreadsheet pads the short rows
	} else if r.position++; r.position == 1 {
		r.vertex = append(r.vertex[:0], cell...)
	} else if r.position > 2 || !r.related {
		return r.emit(line, r.vertex, cell)
	}
	return nil
}

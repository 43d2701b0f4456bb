package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/notation"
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
}

// findLead returns the mark after the first name of every line, and the lines with a delimiter in its place.
func findLead(h head) (lead string, t layout.Table) {
	lines := slices.DeleteFunc(slices.Clone(h.Lines), field.IsNoise)
	for _, lead := range []string{":", "->"} {
		var names []string
		var lists text.Sample
		for _, line := range lines {
			name, list, found := cutLead(line, lead)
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
func cutLead(line []byte, lead string) (name, list []byte, found bool) {
	name, list, found = bytes.Cut(line, []byte(lead))
	if !found || lead == ":" && len(list) > 0 && !field.IsBlank(list[0]) {
		return nil, nil, false
	}
	if list = field.TrimBlanks(list); len(list) > 1 && field.GroupEnd(list) == len(list) {
		list = list[1 : len(list)-1]
	}
	return field.TrimBlanks(name), list, true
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
	heads, widths := map[string]bool{}, map[int]bool{}
	for _, cells := range t.Rows {
		if lead != "" {
			heads[cells[0]], widths[len(cells)] = true, true
		}
	}
	if lead == "" || len(heads) < len(t.Rows) || lead == "->" && (t.Delimiter != ',' || len(widths) == 1) {
		return false, nil
	}
	for _, cells := range t.Rows {
		for _, neighbor := range cells[1:] {
			delete(heads, neighbor)
		}
	}
	return 2*len(heads) <= len(t.Rows), nil // most of them are also neighbors
}

func openAdjacencyList(f *File, h head) error {
	if slices.ContainsFunc(h.Lines, func(line []byte) bool {
		return bytes.HasSuffix(line, []byte(" {}")) || bytes.Contains(line, []byte(" {'"))
	}) {
		return f.At(0, refusal("a multiline adjacency list of NetworkX", "write the graph with write_adjlist or write_edgelist"))
	}
	lead, t := findLead(h)
	r := &listReader{File: f, Splitter: field.Splitter{Syntax: t.Syntax}, lead: lead}
	return r.open(f.options.Header == stream.WithHeader)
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
	if h.tabular || !slices.ContainsFunc(h.table().Rows, func(cells []string) bool { return len(cells) > 2 && !field.IsNumeric([]byte(cells[1])) }) {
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
		return len(cells) > 3 && field.IsNumeric([]byte(cells[3])) && !field.IsInteger([]byte(cells[0]))
	})
	if h.suffix == ".sif" {
		return !scored && layout.Endpoints(rows[0], nil) == nil, nil
	}
	ragged := lone > 0 || slices.ContainsFunc(rows, func(cells []string) bool { return len(cells) != len(rows[0]) })
	return ragged && !scored && layout.HasInteractions(rows), nil
}

func openSIF(f *File, h head) error {
	t := sifTable(h)
	r := &listReader{File: f, Splitter: field.Splitter{Syntax: t.Syntax}, related: true}
	return r.open(f.options.Header == stream.WithHeader || f.options.Header == stream.SniffHeader && len(t.Rows) > 0 && layout.NamesRelation(t.Rows[0]))
}

func (r *listReader) open(header bool) error {
	if header {
		if _, err := r.firstLine(field.IsNoise, "header"); err != nil {
			return err
		}
	}
	r.push(func(emit notation.Emit) error {
		for {
			if err := r.readList(emit); errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
		}
	})
	return nil
}

func (r *listReader) readList(emit notation.Emit) error {
	number := r.in.Line + 1
	var vertex []byte
	position := 0
	for more, comment := true, false; more; {
		piece, unfinished, err := r.readPiece(r.Syntax)
		if more = unfinished; err != nil {
			return err
		}
		if comment = comment || position == 0 && field.IsNoise(piece); comment {
			continue
		}
		if position == 0 && r.lead != "" {
			name, list, found := cutLead(piece, r.lead)
			if !found {
				return r.At(number, fmt.Errorf("%s has no %s after its first name", row.Quote(string(piece)), row.Quote(r.lead)))
			}
			vertex, piece, position = bytes.Clone(name), list, 1
		}
		cells, err := r.Split(piece)
		if err != nil {
			return r.At(number, err)
		}
		for _, cell := range cells {
			if comment = r.Delimiter == field.Blanks && string(cell) == "#"; comment {
				break
			}
			switch {
			case position == 0:
				vertex = bytes.Clone(cell)
			case len(cell) == 0:
				continue // a spreadsheet pads the short rows
			case position > 1 || !r.related:
				if err := emit(vertex, cell, number); err != nil {
					return err
				}
			}
			position++
		}
	}
	if r.related && position == 2 {
		return errors.New("the line has a relation and no target; --from edges reads two names as an edge")
	}
	return nil
}

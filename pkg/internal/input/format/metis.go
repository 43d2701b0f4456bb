package format

import (
	"bytes"
	"fmt"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

const notMETIS = "if this is an edge list, pass --from edges"

// metisHeader is the first line of a METIS file, "n m [fmt [ncon]]".
type metisHeader struct {
	vertices, edges uint64
	leading         uint64 // numbers on each line before its neighbors
	stride          uint64 // numbers for each neighbor
}

func parseMETISHeader(line []byte) (h metisHeader, ok bool) {
	values := []uint64{0, 0, 0, 1}
	words := len(bytes.Fields(line))
	if words < 2 || words > len(values) {
		return h, false
	}
	_, ok = readNumbers(line, values[:words])
	format := values[2]
	sizes, weights, edgeWeights := format/100, format/10%10, format%10
	h = metisHeader{values[0], values[1], sizes + weights*max(values[3], 1), 1 + edgeWeights}
	return h, ok && sizes|weights|edgeWeights <= 1
}

// isNeighbor reports whether the number at a position of a line, from 0, is a vertex.
func (h metisHeader) isNeighbor(position uint64) bool {
	return position >= h.leading && (position-h.leading)&(h.stride-1) == 0
}

// isMETIS tells adjacency lists from an edge list of numbers. Without a
// telling suffix, it takes lines of differing length that list each other.
func isMETIS(s head) (bool, error) {
	if len(s.Lines) == 0 || s.tabular {
		return false, nil
	}
	h, ok := parseMETISHeader(s.Lines[0])
	if ok && (s.suffix == ".graph" || s.suffix == ".metis" || s.suffix == ".mgraph") {
		return true, nil
	}
	var lists [][]uint64 // of the vertices from 1 on
	widths := map[int]bool{len(bytes.Fields(s.Lines[0])): true}
	for _, line := range s.Lines[1:] {
		list := make([]uint64, len(bytes.Fields(line)))
		if _, numeric := readNumbers(line, list); s.hyper || !numeric && !field.IsNoise(line) {
			return false, nil
		} else if numeric && len(list) > 0 {
			widths[len(list)] = true
		}
		if !isMETISComment(line) {
			lists = append(lists, list)
		}
	}
	if ok && len(widths) > 1 && h.describes(lists, s.Whole) {
		return true, nil
	} else if len(widths) <= 3 {
		return false, nil
	}
	choice := "--from adjlist if each starts with its vertex"
	if ok {
		choice += ", --from metis if the first has the numbers of vertices and edges"
	}
	return false, fmt.Errorf("the lines have many different lengths, as adjacency lists do; pass %s, --hyper if each is one edge, or --from edges to take the first two numbers of each line", choice)
}

// describes reports whether the lists of the first vertices agree with each other and with the header.
func (h metisHeader) describes(lists [][]uint64, whole bool) bool {
	listed := map[[2]uint64]bool{}
	var entries, mutual uint64
	for i, list := range lists {
		for position, neighbor := range list {
			if vertex := uint64(i + 1); h.isNeighbor(uint64(position)) {
				if neighbor < 1 || max(vertex, neighbor) > h.vertices || neighbor == vertex {
					return false
				}
				listed[[2]uint64{vertex, neighbor}], entries = true, entries+1
			}
		}
	}
	for pair := range listed {
		if listed[[2]uint64{pair[1], pair[0]}] {
			mutual++
		} else if pair[1] <= uint64(len(lists)) {
			return false
		}
	}
	return whole && entries == 2*h.edges || !whole && mutual > 0
}

// metisReader reads adjacency lists: line i has the neighbors of vertex i, and an edge is yielded from its lower end.
type metisReader struct {
	*File
	metisHeader
	vertex   uint64 // whose line is being read
	hash     uint64 // of that vertex
	position uint64 // numbers read on it
	// The two directions of the edges, which must agree.
	upward, downward wire.Sum
}

func readMETIS(f *File) error {
	line, err := f.firstLine(field.IsNoise, "header line")
	if err != nil {
		return err
	}
	h, ok := parseMETISHeader(line)
	if !ok {
		return fmt.Errorf("%s is not a METIS header of vertices, edges and perhaps a format code; %s", row.Quote(string(line)), notMETIS)
	}
	r := &metisReader{File: f, metisHeader: h}
	f.Halved = true
	if err := f.eachPiece(field.Syntax{Delimiter: field.Blanks}, isMETISComment, r.readNumbers); err != nil {
		return err
	}
	return r.finish()
}

func isMETISComment(line []byte) bool { return bytes.HasPrefix(line, []byte("%")) }

func (r *metisReader) readNumbers(p piece) (err error) {
	if p.first {
		r.vertex, r.hash, r.position = r.vertex+1, mix.Hash(r.vertex+1), 0
	}
	for rest := p.text; len(rest) > 0 && err == nil; {
		// This is NextWord and row.Number in one pass. What is no number gets the value 0, which is no vertex.
		value, end := uint64(0), 0
		for ; end < min(len(rest), row.MaxDigits) && rest[end]-'0' <= 9; end++ {
			value = 10*value + uint64(rest[end]-'0')
		}
		for ; end < len(rest) && !field.IsBlank(rest[end]); end++ {
			value = 0
		}
		if end > 0 {
			err = r.number(rest[:end], value, p.line)
		}
		rest = rest[min(end+1, len(rest)):]
	}
	if err != nil || !p.last || r.in.Unended { // a file that is cut is better called so
		return err
	}
	return r.endLine()
}

func (r *metisReader) endLine() error {
	if r.position > 0 && !r.isNeighbor(r.position) {
		return fmt.Errorf("the line lacks a weight that the header's format code calls for; %s", notMETIS)
	}
	return nil
}

func (r *metisReader) number(word []byte, neighbor uint64, line int64) error {
	if r.vertex > r.vertices {
		return fmt.Errorf("the METIS header declares %d vertices, and more lines follow; %s", r.vertices, notMETIS)
	}
	r.position++
	if !r.isNeighbor(r.position-1) && len(word) <= row.MaxDigits && field.IsNumeric(word) {
		return nil
	}
	if neighbor < 1 || neighbor > r.vertices {
		return fmt.Errorf("%s is not a vertex from 1 to %d; %s", row.Quote(string(word)), r.vertices, notMETIS)
	}
	switch here, there := r.hash, mix.Hash(neighbor); {
	case neighbor < r.vertex:
		r.downward.Add(there, here)
		return nil
	case neighbor > r.vertex:
		r.upward.Add(here, there)
	}
	return r.emitNumbers(line, r.vertex, neighbor)
}

func (r *metisReader) finish() error {
	switch edges := r.upward.Rows; {
	case r.vertex < r.vertices && (edges != r.edges || r.upward != r.downward): // blank last lines may have been trimmed
		return fmt.Errorf("the file is %w: the METIS header declares %d vertices, and it has lines for %d; %s", stream.ErrCut, r.vertices, r.vertex, notMETIS)
	case r.upward != r.downward:
		return r.At(0, fmt.Errorf("a METIS file lists each edge at both its ends, and this one does not; %s", notMETIS))
	case edges != r.edges && r.rows != r.edges && 2*edges != r.edges:
		return r.At(0, fmt.Errorf("the METIS header declares %d edges, and the file has %d; %s", r.edges, edges, notMETIS))
	}
	return r.endLine()
}

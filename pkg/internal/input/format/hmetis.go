package format

import (
	"bytes"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/stream"
)

// nets describes a file with a line of vertex numbers for each hyperedge: one of hMETIS, or a hitting set of the PACE challenge.
type nets struct {
	edges, vertices uint64
	// weighted is set if a line starts with its weight, and trailed if a line for the weight of each vertex follows the edges.
	weighted, trailed bool
}

// hmetisSizes reads "EDGES VERTICES", which 1, 10 or 11 may follow.
func hmetisSizes(line []byte) (n nets, ok bool) {
	words := bytes.Fields(line)
	var sizes [3]uint64
	_, ok = readNumbers(line, sizes[:min(len(words), 3)])
	return nets{sizes[0], sizes[1], sizes[2]%10 == 1, sizes[2] >= 10}, ok && len(words)/2 == 1 && slices.Contains([]uint64{0, 1, 10, 11}, sizes[2])
}

// isHMETIS goes by the suffix, since the lines could be any list of numbers.
func isHMETIS(h head) (bool, error) {
	lines := slices.DeleteFunc(slices.Clone(h.Lines), field.IsNoise)
	if h.suffix != ".hgr" || len(lines) == 0 || h.delimited {
		return false, nil
	}
	n, ok := hmetisSizes(lines[0])
	return ok && (!h.Whole || n.trailed || uint64(len(lines)-1) <= n.edges), nil
}

func readHMETIS(f *File) error {
	line, err := f.firstLine(field.IsNoise, "line of sizes")
	if err != nil {
		return err
	}
	n, ok := hmetisSizes(line)
	if !ok {
		return fmt.Errorf("%s does not give the numbers of hyperedges and vertices, as an hMETIS file does", row.Quote(string(line)))
	}
	return f.readNets(n, field.IsNoise)
}

func (f *File) readNets(n nets, isComment func([]byte) bool) error {
	var lines uint64
	err := f.eachLine(&scan.Scanner{}, func(line []byte) error {
		if isComment(line) {
			return nil
		} else if lines++; lines > n.edges {
			return nil
		}
		var weight []byte
		names := bytes.Fields(line)
		if n.weighted {
			weight, names = names[0], names[1:]
		}
		for i, name := range names {
			if v, ok := row.Number(name); !ok || v < 1 || v > n.vertices {
				return fmt.Errorf("%s is not a vertex from 1 to %d", row.Quote(string(name)), n.vertices)
			}
			names[i] = bytes.TrimLeft(name, "0")
		}
		if len(names) != 2 && !f.options.Hyper {
			return fmt.Errorf("this file is a hypergraph, and the line has %d vertices; give it to ecolor --hyper", len(names))
		} else if err := f.setWeight(weight); err != nil {
			return err
		}
		return f.emit(f.in.Line, names...)
	})
	want := n.edges
	if n.trailed {
		want += n.vertices
	}
	switch {
	case err == nil && lines < want:
		return fmt.Errorf("the file is %w: its sizes call for %d lines, and it has %d", stream.ErrCut, want, lines)
	case err == nil && lines > want:
		return fmt.Errorf("the file's sizes call for %d lines, and it has %d; --from edges --skip 1 reads each as an edge", want, lines)
	}
	return err
}

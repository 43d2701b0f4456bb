package format

import (
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/notation"
	"ecolor/pkg/stream"
)

// A format is one way to write a graph.
type format struct {
	name stream.Format
	// recognise reports whether a file is of this format. An error means that it
	// is of no later one either, and says why.
	recognise func(h head) (bool, error)
	// open sets the traits of f, and the reader of its rows.
	open func(f *File, h head) error
	// colored is set if the rows can have a color.
	colored bool
}

// formats are tried in order, so those that a file must declare come first.
var formats = []format{
	{stream.MatrixMarket, isMatrixMarket, openMatrixMarket, false},
	{stream.KONECT, isKONECT, openKONECT, true},
	{stream.DIMACS, isDIMACS, openDIMACS, false},
	{stream.Pajek, isPajek, openPajek, false},
	{stream.GraphML, hasRoot("graphml"), openXML("graph"), false},
	{stream.GEXF, hasRoot("gexf"), openXML("edges"), false},
	{stream.GML, isGML, openGML, false},
	{stream.JSON, isPairs(notation.JSON), openPairs(notation.JSON), false},
	{stream.Python, isPairs(notation.Python), openPairs(notation.Python), false},
	{stream.NTriples, isNTriples, openNTriples, false},
	{stream.SIF, isSIF, openSIF, false},
	{stream.AdjacencyList, isAdjacencyList, openAdjacencyList, false},
	{stream.METIS, isMETIS, openMETIS, false},
	{stream.Matrix, isMatrix, openMatrix, false},
	{stream.EdgeList, isEdgeList, openEdgeList, true},
	{stream.EdgeIndex, nil, openEdgeIndex, false}, // no file gets this far unless it is asked for
}

// sniff opens f as a stream, or else in the format that is asked for or recognised.
func (f *File) sniff() error {
	start, whole, err := f.in.Peek(sampleBytes)
	if err != nil {
		return err
	}
	f.Empty = len(start) == 0
	if isStream(start, whole) {
		f.openStream()
		return f.refuseColumns("ecolor's stream")
	}
	if err := refuseBinary(start); err != nil {
		return err
	}
	h, err := f.readHead()
	if err != nil {
		return err
	}
	for _, candidate := range formats {
		found := candidate.name == f.options.Format
		if f.options.Format == "" {
			if found, err = candidate.recognise(h); err != nil {
				return f.At(0, err)
			}
		}
		if found && f.options.Colored && !candidate.colored {
			return fmt.Errorf("this is a graph in %s format, with no colors; color it with ecolor first", candidate.name)
		} else if found {
			if err := f.refuseColumns(candidate.name); err != nil {
				return err
			}
			return candidate.open(f, h)
		}
	}
	return fmt.Errorf("unknown format %s", row.Quote(string(f.options.Format)))
}

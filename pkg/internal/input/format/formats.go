package format

import (
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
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
}

// formats are tried in order, so those that a file must declare come first.
var formats = []format{
	{stream.MatrixMarket, isMatrixMarket, openMatrixMarket},
	{stream.KONECT, isKONECT, openKONECT},
	{stream.DIMACS, isDIMACS, openDIMACS},
	{stream.Pajek, isPajek, openPajek},
	{stream.GraphML, hasRoot("graphml"), openXML("graph", "gexf")},
	{stream.GEXF, hasRoot("gexf"), openXML("edges", "graphml")},
	{stream.GML, isGML, openGML},
	{stream.JSON, isJSON, openPairs},
	{stream.Python, isPython, openPairs},
	{stream.NTriples, isNTriples, openNTriples},
	{"", refuseOtherModels, nil},
	{stream.SIF, isSIF, openSIF},
	{stream.AdjacencyList, isAdjacencyList, openAdjacencyList},
	{stream.METIS, isMETIS, openMETIS},
	{stream.Matrix, isMatrix, openMatrix},
	{stream.EdgeList, isEdgeList, openEdgeList},
	{stream.EdgeIndex, nil, openEdgeIndex}, // no file gets this far unless it is asked for
}

// guess sets the Schema of f, unless it is a stream.
func (f *File) guess() error {
	start, whole, err := f.in.Peek(sampleBytes)
	if err != nil {
		return err
	}
	if f.Empty, f.Stream = len(start) == 0, isStream(start, whole); f.Stream {
		return f.refuseColumns("ecolor's stream")
	}
	if err := refuseBinary(start); err != nil {
		return err
	}
	if f.head, err = f.readHead(); err != nil {
		return err
	}
	if known := f.options.Schema; known != nil {
		f.Schema = *known
		return nil
	}
	if f.Schema.Format, err = f.head.recognise(f.options.Format); err != nil {
		return f.At(0, err)
	}
	if f.options.Colored && !f.IsList() {
		return fmt.Errorf("this is a graph in %s format, with no colors; color it with ecolor first", f.Schema.Format)
	}
	if err := f.refuseColumns(f.Schema.Format); err != nil || !f.IsList() {
		return err
	}
	return f.guessEdgeList()
}

// recognise returns the format that is asked for, or else the first that the head is of.
func (h head) recognise(asked stream.Format) (stream.Format, error) {
	for _, candidate := range formats {
		if asked != "" && candidate.name == asked {
			return asked, nil
		} else if asked == "" {
			if found, err := candidate.recognise(h); found || err != nil {
				return candidate.name, err
			}
		}
	}
	return "", fmt.Errorf("unknown format %s", row.Quote(string(asked)))
}

// open sets the reader of the rows by the Schema.
func (f *File) open() error {
	if f.Stream {
		f.openStream()
		return nil
	}
	return formats[slices.IndexFunc(formats, func(c format) bool { return c.name == f.Schema.Format })].open(f, f.head)
}

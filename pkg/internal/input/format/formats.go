package format

import (
	"cmp"
	"errors"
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
	// read sets the traits of f, and then emits its rows.
	read func(f *File) error
}

// formats are tried in order, so those that a file must declare come first.
var formats = []format{
	{stream.MatrixMarket, isMatrixMarket, readMatrixMarket},
	{stream.KONECT, isKONECT, readKONECT},
	{stream.DIMACS, isDIMACS, readDIMACS},
	{stream.HMETIS, isHMETIS, readHMETIS},
	{stream.Pajek, isPajek, readPajek},
	{stream.GraphML, hasRoot("graphml"), readXML("graph", "gexf")},
	{stream.GEXF, hasRoot("gexf"), readXML("edges", "graphml")},
	{stream.GML, isGML, readGML},
	{stream.JSON, isJSON, readPairs},
	{stream.Python, isPython, readPairs},
	{stream.NTriples, isNTriples, readNTriples},
	{"", refuseOtherModels, nil},
	{stream.SIF, isSIF, readSIF},
	{stream.AdjacencyList, isAdjacencyList, readAdjacencyList},
	{stream.METIS, isMETIS, readMETIS},
	{stream.Matrix, isMatrix, readMatrix},
	{stream.EdgeList, isEdgeList, readEdgeList},
	{stream.EdgeIndex, nil, readEdgeIndex}, // no file gets this far unless it is asked for
}

// guess sets the Schema of f, unless it is a stream.
func (f *File) guess() error {
	start, whole, err := f.in.Peek(sampleBytes)
	if err != nil {
		return err
	}
	if f.Empty, f.Stream = len(start) == 0, isStream(start, whole); f.Stream {
		return f.refuseOptions()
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
	if err := f.refuseOptions(); err != nil || !f.IsList() {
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

func (f *File) reader() func(*File) error {
	if f.Stream {
		return readStream
	}
	return formats[slices.IndexFunc(formats, func(c format) bool { return c.name == f.Schema.Format })].read
}

// refuseOptions stops at a format that lacks the columns which the options speak of.
func (f *File) refuseOptions() error {
	o, name := f.options, cmp.Or(f.Schema.Format, "ecolor's stream")
	switch {
	case o.Count != "" && o.Simple:
		return errors.New("--count cannot go with --simple, which keeps one edge of each pair")
	case o.Hyper && f.Stream:
		return errors.New("--hyper is for edge lists, and this is a stream of pairs; drop the flag")
	case o.Hyper && !f.IsMatrix() && !slices.Contains([]stream.Format{stream.EdgeList, stream.JSON, stream.Python, stream.HMETIS, stream.DIMACS}, name):
		return fmt.Errorf("--hyper is for edge lists, lists in JSON or Python, hypergraph files and matrices, and this is in %s format", name)
	case o.Lists != "" && (!o.Hyper || !f.IsList()):
		return errors.New("--lists is for the cells of an edge list under --hyper")
	case o.Lists != "" && o.Bipartite:
		return errors.New("--lists cannot go with --bipartite; drop that, and rename whatever shares a name with something in another column")
	case f.IsList():
		return nil
	case o.Weight != "" && !f.IsMatrix() && !slices.Contains([]stream.Format{stream.JSON, stream.Python, stream.GML, stream.HMETIS, stream.DIMACS}, name):
		return fmt.Errorf("--weight reads no number for an edge in %s format; write the edges and their weights as CSV", name)
	case o.RecordsFor != "" && (o.Weight == "" || o.Fixed != "" || o.RecordsFor == "--keep"):
		return fmt.Errorf("%s is for edge lists, and this is in %s format; --to csv makes a table of its edges", o.RecordsFor, name)
	case o.Count != "" && !f.IsMatrix():
		return fmt.Errorf("--count is for edge lists and matrices, and this is in %s format", name)
	case !f.IsMatrix():
		return nil
	}
	return refuseValues(o)
}

// refuseValues stops at a count or a weight that the entries of a matrix cannot give.
func refuseValues(o Options) error {
	switch {
	case o.Hyper && (o.Count != "" || o.Weight != ""):
		return errors.New("under --hyper an edge is a whole column of a matrix, so no entry is its --count or its --weight")
	case o.Count != "" && o.Count != entryCount:
		return fmt.Errorf("a matrix has no column %s; --count value takes its entries", row.Quote(o.Count))
	case o.Weight != "" && (o.Weight != entryCount || o.Count != ""):
		return errors.New("a matrix has one value for each edge; --weight value takes that, and cannot go with --count")
	}
	return nil
}

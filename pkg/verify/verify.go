// Package verify is the stage behind the command verify. It checks that a
// coloring is proper and that it has the right edges, within a memory budget.
//
// Each row gives a record for each endpoint. A sort brings those of a vertex
// together, and a walk over them notes where it last met each color. The package shares no logic with any colorer, and takes the
// "u v color" list of any program.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/stream"
)

// Options configure [Stream]. The zero value is ready to use.
type Options struct {
	stream.Env
	// Against, if set, is the graph whose edges the coloring must have, each
	// as often, in either direction.
	Against *stream.Input
	// MaxColors, if not 0, is the most colors allowed.
	MaxColors uint64
	// MaxSize, if not 0, is the most edges allowed in a class.
	MaxSize uint64
	// Fixed is a column of the graph Against, by name or by number from 1. A row
	// with a color there must have kept it.
	Fixed string
	// The next three hold the edges in memory, and mean what they do in package color.

	// Distance is the fewest steps between the ends of two edges of one color. 0 means what the stream records, or 1.
	Distance int
	// Hyper gives an edge any number of vertices, in the coloring and in the graph. A table under vertex1, vertex2, vertex3 implies it.
	Hyper bool
	// Weight asks for the cost. It is a column of the graph Against, which a table
	// may have kept, or without that a column of the coloring.
	Weight string

	// Simple and Symmetric say how the graph of a table was read, and so which of its
	// rows may lack a color. With Against, those of that input count.
	Simple, Symmetric bool
	// Verbatim takes an apostrophe before a formula in a CSV table for part of the name.
	Verbatim bool
	// Shard checks only the vertices of shard K of N. A coloring is right if it passes all N.
	Shard stream.Shard
	// Classes asks for the size of each color class.
	Classes bool
}

// Report is the verdict on a coloring. In a shard, Vertices and MaxDegree are
// about its vertices, and the other figures about the whole coloring.
type Report struct {
	// OK is true if there is no Problem.
	OK        bool   `json:"ok"`
	Edges     uint64 `json:"edges"`
	Vertices  uint64 `json:"vertices"`
	MaxDegree uint64 `json:"max_degree"`
	// Colors counts the distinct colors.
	Colors uint64 `json:"colors"`
	// LowerBound is a number of colors that no coloring can go below: Δ, or more if a
	// component has an odd number of vertices and too many edges for Δ matchings.
	// Under a Distance, it is also the most edges that touch one edge, with that one.
	LowerBound uint64 `json:"lower_bound"`
	// DegreeBound is set if the components were left out of that: in a shard, or if the memory had no 16 bytes a vertex to spare.
	DegreeBound bool `json:"degree_bound"`
	// Under a Weight, Cost is the sum of each color's heaviest edge, and no coloring goes below CostLowerBound.
	Cost           float64 `json:"cost"`
	CostLowerBound float64 `json:"cost_lower_bound"`
	// Ratio is Colors over MaxDegree, or 0 for an empty graph.
	Ratio float64 `json:"colors_per_degree"`
	// Loops counts the self-loops that were skipped.
	Loops uint64 `json:"loops"`
	// Spilled is the number of bytes written to temporary files.
	Spilled int64 `json:"spilled"`
	// Reading says in words what was taken for the endpoints, where the input had
	// more columns and did not name them. It is otherwise empty.
	Reading string `json:"reading"`
	// ReadingFlags are the flags, quoted for a shell, that read the graph of Against, or else
	// the coloring, the same way with no guess.
	ReadingFlags string `json:"reading_flags"`
	// Problems has the first one found of each kind.
	Problems []Problem `json:"problems"`
	// Classes is ascending by color, if it was asked for.
	Classes []Class `json:"classes,omitempty"`
}

// Class is the edges of one color.
type Class struct {
	Color uint64 `json:"color"`
	Edges uint64 `json:"edges"`
}

// Kind is a way for a coloring to be wrong.
type Kind string

// The kinds of problem.
const (
	Conflict      Kind = "conflict"
	MissingEdge   Kind = "missing_edge"
	ExtraEdge     Kind = "extra_edge"
	BadChecksum   Kind = "checksum"
	BadShards     Kind = "shards"
	TooManyColors Kind = "too_many_colors"
	LargeClass    Kind = "large_class"
	// Uncolored is a row of a table that has no color, and is not one that the reading flags skip.
	Uncolored Kind = "uncolored"
	// Moved is an edge that does not have its fixed color.
	Moved Kind = "moved"
)

// Problem is one reason why a coloring is wrong.
type Problem struct {
	Kind    Kind   `json:"kind"`
	Message string `json:"message"`
	// Vertex and Color are those of a Conflict, which at a distance has no Vertex. LargeClass and Moved have the latter.
	Vertex string  `json:"vertex,omitempty"`
	Color  *uint64 `json:"color,omitempty"`
	// Edges are the two of a Conflict, or the one that is missing, extra, uncolored or moved.
	Edges [][2]string `json:"edges,omitempty"`
	// Hyperedges takes the place of Edges under Hyper.
	Hyperedges [][]string `json:"hyperedges,omitempty"`
}

// Stream checks a coloring. A wrong one is no error, but a Report that is not OK;
// an error means that the input could not be read to its end.
func Stream(ctx context.Context, in stream.Input, options Options) (Report, error) {
	if err := cmp.Or(options.Shard.Validate(), options.refuse(in)); err != nil {
		return Report{}, err
	}
	// Only the header of a table tells that it has hyperedges, so the check may have to start again.
	var start *replayer
	if file, ok := in.Reader.(*os.File); in.Reader != nil && !options.Hyper && (!ok || !isRegular(file)) {
		start = &replayer{in: in.Reader}
		in.Reader = start
	}
	report, again, err := check(ctx, in, options, start)
	if options.Hyper = true; !again || options.refuse(in) != nil {
		return report, err
	}
	if start != nil {
		in.Reader = start.replay()
	}
	report, _, err = check(ctx, in, options, nil)
	return report, err
}

// check also reports whether the coloring is a table of hyperedges that can be read again.
func check(ctx context.Context, in stream.Input, options Options, start *replayer) (_ Report, again bool, _ error) {
	c := &checker{start: start, ctx: ctx, options: options, report: Report{Problems: []Problem{}}}
	config := source.Config{Env: options.Env, Accept: acceptColors, Judge: c.parts.add}
	config.Options = source.Options{Input: in, Colored: true, Hyper: options.Hyper, Verbatim: options.Verbatim}
	if options.Against == nil {
		config.Weight = options.Weight
	}
	graph := source.New(config)
	defer graph.Close()
	defer c.close()
	c.graph, c.coloring, c.original = graph, newHeld(graph.Budget), newHeld(graph.Budget)
	c.growToHold()
	if err := c.run(); err != nil {
		repeatable := !c.usedUp && !slices.ContainsFunc(in.Files, isPipe)
		return Report{}, errors.Is(err, source.ErrHyperedges) && repeatable, c.refuseHeld(err)
	}
	r := &c.report
	r.Spilled = graph.Disk.Spilled()
	r.Reading, r.ReadingFlags = graph.Reading(), cmp.Or(r.ReadingFlags, graph.ReadingFlags())
	r.Problems = append(r.Problems, c.parts.problems()...)
	if options.MaxColors != 0 && r.Colors > options.MaxColors {
		r.Problems = append(r.Problems, Problem{Kind: TooManyColors, Message: fmt.Sprintf("%d colors are more than the %d allowed", r.Colors, options.MaxColors)})
	}
	if r.OK = len(r.Problems) == 0; r.MaxDegree > 0 {
		r.Ratio = float64(r.Colors) / float64(r.MaxDegree)
	}
	return *r, false, nil
}

// growToHold takes all the memory that it may if the edges must be held, since those cannot wait on a disk.
func (c *checker) growToHold() {
	for grown := c.options.wideFlag() != ""; grown; {
		grown = c.graph.Budget.Stretch(c.options.MaxMemory)
	}
}

// wideFlag returns the first flag that holds the edges in memory, or "".
func (o Options) wideFlag() string {
	switch {
	case o.Hyper:
		return "--hyper"
	case o.Distance > 1:
		return "--distance"
	case o.Weight != "":
		return "--weight"
	}
	return ""
}

// refuse names what cannot be honored, before anything is read.
func (o Options) refuse(in stream.Input) error {
	switch paired := o.Simple || o.Symmetric || o.Against != nil && (o.Against.Simple || o.Against.Symmetric); {
	case in.Count != "" || o.Fixed != "" && o.Against == nil:
		return errors.New("--count and --fixed name columns of the graph of --against; add that, or drop them")
	case o.Distance < 0:
		return fmt.Errorf("a distance counts steps from 1 up, and cannot be %d", o.Distance)
	case o.wideFlag() != "" && o.Shard.Count > 0:
		return fmt.Errorf("%s cannot go with --shard: it needs the whole graph", o.wideFlag())
	case o.Hyper && paired:
		return errors.New("--hyper cannot go with --simple or --symmetric: they are about pairs")
	}
	return nil
}

func acceptColors(kind wire.Kind) error {
	if kind != wire.Colors {
		return errors.New("this " + string(kind) + " stream has no colors, so ecolor is missing; run ... | ecolor | verify")
	}
	return nil
}

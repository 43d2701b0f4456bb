package verify

import (
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/stream"
)

// This file counts problems and words them. An edge is a list of vertices here, whether it is a pair or not.

// tally is the first problem of a kind, and how many there are.
type tally struct {
	first Problem
	count uint64
	rank  uint64 // of first
}

// add counts more problems, and reports whether they come first. Those of
// the lowest rank do, so that the order of a sort does not show.
func (t *tally) add(count, rank uint64) bool {
	first := t.count == 0 || rank < t.rank
	if t.count += count; first {
		t.rank = rank
	}
	return first
}

func (c *checker) reportTally(t tally, what string) {
	if t.count > 1 {
		t.first.Message += fmt.Sprintf(" (%d %s in all)", t.count, what)
	}
	if t.count > 0 {
		c.report.Problems = append(c.report.Problems, t.first)
	}
}

func (c *checker) noteBlank(edge []uint32, rows, rank uint64) {
	if c.wrongBlanks.add(rows, rank) {
		p := &c.wrongBlanks.first
		*p = Problem{Kind: Uncolored}
		p.Message = fmt.Sprintf("a row of %s has no color, and the reading flags do not skip it", c.addEdge(p, edge))
	}
}

func (c *checker) noteMoved(edge []uint32, color, rank uint64) {
	if c.moved.add(1, rank) {
		p := &c.moved.first
		*p = Problem{Kind: Moved, Color: &color}
		p.Message = fmt.Sprintf("%s is fixed at color %d, and does not have it", c.addEdge(p, edge), color)
	}
}

// surplusWords say what an edge is, by the origin that has more of it.
var surplusWords = [2]string{inGraph: "missing", inColoring: "extra"}

// unequal describes an edge that comes so often in the graph and in the coloring.
func (c *checker) unequal(edge []uint32, times [2]uint64) Problem {
	p, origin := Problem{Kind: MissingEdge}, inGraph
	if times[inColoring] > times[inGraph] {
		p.Kind, origin = ExtraEdge, inColoring
	}
	p.Message = fmt.Sprintf("%s edge %s: the graph has %d, the coloring %d", surplusWords[origin], c.addEdge(&p, edge), times[inGraph], times[inColoring])
	return p
}

// conflict describes two edges of one color that are so many steps apart, with a vertex on the way.
func (c *checker) conflict(color uint32, one, another []uint32, steps, vertex uint32) Problem {
	p := Problem{Kind: Conflict, Color: new(c.colors.Number(color))}
	first, second := c.addEdge(&p, one), c.addEdge(&p, another)
	if steps == 0 {
		name := c.name(vertex)
		p.Vertex, p.Message = stream.Unescape(name), fmt.Sprintf("vertex %s has color %d twice, on %s and %s", row.Quote(name), *p.Color, first, second)
	} else {
		p.Message = fmt.Sprintf("%s and %s both have color %d, and are fewer than %d steps apart", first, second, *p.Color, c.options.Distance)
	}
	return p
}

// pair returns the edge of two vertices, with v first if flip is set.
func pair(u, v uint32, flip bool) []uint32 {
	if flip {
		return []uint32{v, u}
	}
	return []uint32{u, v}
}

func (c *checker) name(v uint32) string {
	name, _ := source.SplitSpace(c.graph.Names.Field(v))
	return name
}

// addEdge names an edge in a problem, and returns it as a message shows it.
func (c *checker) addEdge(p *Problem, vertices []uint32) (shown string) {
	var names []string
	for _, v := range vertices {
		names = append(names, stream.Unescape(c.name(v)))
	}
	if c.options.Hyper {
		p.Hyperedges = append(p.Hyperedges, names)
	} else {
		p.Edges = append(p.Edges, [2]string(names))
	}
	return row.QuoteEdge(len(vertices), func(i int) string { return row.Quote(c.name(vertices[i])) })
}

package verify

import (
	"cmp"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
)

// runHyper is run for edges of any number of vertices. It holds both inputs, and sorts nothing on disk.
func (c *checker) runHyper(graph *source.Graph) error {
	budget := graph.Budget
	c.colors, c.classes = names.New(budget), mem.NewArray[class](budget)
	// A row without a color is right only where the graph has one with a count of 0.
	blanks, countless := newHeld(budget), newHeld(budget)
	if c.options.Against != nil {
		original := c.newOriginal()
		defer original.Close()
		original.Names = c.graph.Names
		if err := c.prepare(original); err != nil {
			return err
		}
		err := original.EachHyperedge(c.ctx, budget, func(r source.Record, vertices []uint32) (err error) {
			if r.Count == 0 {
				return c.hold(countless, vertices, heldRow{})
			}
			for i := uint64(0); i < r.Count && err == nil; i++ {
				err = c.hold(c.original, vertices, heldRow{weight: r.Weight, fixed: r.Fixed})
			}
			return err
		})
		if c.report.ReadingFlags = original.ReadingFlags(); err != nil {
			return err
		}
	}
	err := c.graph.EachHyperedge(c.ctx, budget, func(r source.Record, vertices []uint32) error {
		if r.Color == row.NoColor {
			return c.hold(blanks, vertices, heldRow{})
		}
		color, err := c.colors.InternName(row.Name(r.Color), mix.Hash(r.Color), nil)
		if err := cmp.Or(err, c.classes.Grow(c.colors.Len())); err != nil {
			return err
		}
		c.classes.S[color].edges++
		c.weighted = c.weighted || r.Weighted
		return c.hold(c.coloring, vertices, heldRow{color: color, weight: r.Weight})
	})
	if err != nil {
		return err
	}
	c.report.Edges, c.report.Colors = uint64(c.coloring.len()), uint64(c.colors.Len())
	if err := cmp.Or(c.compareHyperedges(), c.checkBlanks(countless, blanks)); err != nil {
		return err
	}
	if err := c.checkHeld(); err != nil {
		return err
	}
	c.checkSizes()
	return c.listClasses()
}

// note counts so many problems, and describes the first by its edge.
func (c *checker) note(t *tally, count int, p Problem, edge []uint32, message func(shown string) string) {
	if t.count == 0 {
		p.Message = message(c.addEdge(&p, edge))
		t.first = p
	}
	t.count += uint64(count)
}

// compareHyperedges finds the edges that the graph and the coloring do not have equally often, and
// those that have lost their fixed color. It also takes the graph's weights, if the coloring has none.
func (c *checker) compareHyperedges() error {
	if c.options.Against == nil {
		return nil
	}
	var missing, extra tally
	copyWeights := c.weightCopier()
	err := c.eachSet(c.original, c.coloring, func(inGraph, inColoring []uint32) {
		unequal := func(word string) func(string) string {
			return func(shown string) string {
				return fmt.Sprintf("%s edge %s: the graph has %d, the coloring %d", word, shown, len(inGraph), len(inColoring))
			}
		}
		if surplus := len(inGraph) - len(inColoring); surplus > 0 {
			c.note(&missing, surplus, Problem{Kind: MissingEdge}, c.original.of(int(inGraph[0])), unequal("missing"))
		} else if surplus < 0 {
			c.note(&extra, -surplus, Problem{Kind: ExtraEdge}, c.coloring.of(int(inColoring[0])), unequal("extra"))
		}
		if c.options.Fixed != "" {
			c.findMovedAmong(inGraph, inColoring)
		}
		if c.options.Weight != "" && !c.weighted {
			copyWeights(inGraph, inColoring)
		}
	})
	c.reportTally(missing, "missing")
	c.reportTally(extra, "extra")
	c.reportTally(c.moved, "moved")
	return err
}

func (c *checker) findMovedAmong(inGraph, inColoring []uint32) {
	c.sortByColor(inColoring)
	for _, e := range inGraph {
		color := c.original.fixed.S[e]
		_, kept := slices.BinarySearchFunc(inColoring, color, func(f uint32, color uint64) int { return cmp.Compare(c.colorOf(f), color) })
		if color != row.NoColor && !kept {
			c.note(&c.moved, 1, Problem{Kind: Moved, Color: &color}, c.original.of(int(e)), func(shown string) string {
				return fmt.Sprintf("%s is fixed at color %d, and does not have it", shown, color)
			})
		}
	}
}

func (c *checker) checkBlanks(countless, blanks *held) error {
	err := c.eachSet(countless, blanks, func(allowed, found []uint32) {
		if len(found) > len(allowed) {
			c.note(&c.wrongBlanks, len(found)-len(allowed), Problem{Kind: Uncolored}, blanks.of(int(found[0])), func(shown string) string {
				return fmt.Sprintf("a row of %s has no color, and the reading flags do not skip it", shown)
			})
		}
	})
	c.reportTally(c.wrongBlanks, "uncolored")
	return err
}

package verify

import (
	"cmp"
	"slices"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
)

// holdAndCompare reads edges of any number of vertices. It holds both inputs, and sorts nothing on disk.
func (c *checker) holdAndCompare(original *source.Graph) error {
	budget := c.graph.Budget
	// A row without a color is right only where the graph has one with a count of 0.
	blanks, countless := newHeld(budget), newHeld(budget)
	if original != nil {
		original.Names = c.graph.Names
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
	return cmp.Or(c.compareSets(), c.eachSet(countless, blanks, func(allowed, found []uint32) {
		if len(found) > len(allowed) {
			c.noteBlank(blanks.of(int(found[0])), uint64(len(found)-len(allowed)), 0)
		}
	}))
}

// compareSets finds the edges that the graph and the coloring do not have equally often, and
// those that have lost their fixed color. It also takes the graph's weights, if the coloring has none.
func (c *checker) compareSets() error {
	if c.options.Against == nil {
		return nil
	}
	var missing, extra tally
	copyWeights := c.weightCopier()
	err := c.eachSet(c.original, c.coloring, func(inGraph, inColoring []uint32) {
		times := [2]uint64{uint64(len(inGraph)), uint64(len(inColoring))}
		if surplus := len(inGraph) - len(inColoring); surplus > 0 && missing.add(uint64(surplus), 0) {
			missing.first = c.unequal(c.original.of(int(inGraph[0])), times)
		} else if surplus < 0 && extra.add(uint64(-surplus), 0) {
			extra.first = c.unequal(c.coloring.of(int(inColoring[0])), times)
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
	return err
}

func (c *checker) findMovedAmong(inGraph, inColoring []uint32) {
	c.sortByColor(inColoring)
	for _, e := range inGraph {
		color := c.original.fixed.S[e]
		_, kept := slices.BinarySearchFunc(inColoring, color, func(f uint32, color uint64) int { return cmp.Compare(c.colorOf(f), color) })
		if color != row.NoColor && !kept {
			c.noteMoved(c.original.of(int(e)), color, 0)
		}
	}
}

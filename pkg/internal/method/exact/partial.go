package exact

import (
	"context"
	"iter"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

// Uncolored is the color of an edge that has none.
const Uncolored = uncolored

// Partial is a proper coloring of some edges of a graph. It lends the index, the
// chains and the walk of this package to methods that have goals of their own.
type Partial struct {
	r repairer
	// tables holds the index, which is built again when the palette outgrows it.
	budget, tables *mem.Budget
	// bitmapped lists the vertices that have a bitmap, so that a new color need not visit the others.
	bitmapped []uint32
}

// PartialNeed bounds the memory of a Partial.
func PartialNeed(vertices, edges int64) int64 {
	const fixed = 32 << 10 // rounding to pages
	return 12*edges + edges/4 + 21*vertices + fixed
}

// NewPartial indexes colors, which it changes from then on. They are proper, and
// below the palette or Uncolored. The palette is raised to the maximum degree.
func NewPartial(budget *mem.Budget, ends []uint32, vertices int, colors []uint32, palette uint32, seed uint64) (*Partial, error) {
	degree, err := mem.Make[uint32](budget, vertices)
	if err != nil {
		return nil, err
	}
	for _, v := range ends {
		degree[v]++
	}
	p := &Partial{budget: budget, tables: budget.Share(budget.Limit())}
	p.r = repairer{index: &index{graph: &graph{ends: ends, degree: degree, colors: colors}, effort: &effort{}}, draws: mix.Hash(seed)}
	return p, p.build(max(palette, slices.Max(degree)))
}

func (p *Partial) build(palette uint32) (err error) {
	p.tables.Close()
	p.tables = p.budget.Share(p.budget.Limit())
	if p.r.index, err = newIndex(p.tables, p.r.graph, palette, palette+palette/8+1, p.r.effort); err != nil {
		return err
	}
	if p.bitmapped, err = mem.Make[uint32](p.tables, len(p.r.degree)); err != nil {
		return err
	}
	p.bitmapped = p.bitmapped[:0]
	for v := range uint32(len(p.r.degree)) {
		if !p.r.hashed(v) {
			p.bitmapped = append(p.bitmapped, v)
		}
	}
	return nil
}

// Palette returns the number of colors that edges may have.
func (p *Partial) Palette() uint32 { return p.r.palette }

// Widen adds a color to the palette.
func (p *Partial) Widen() error {
	if p.r.palette == p.r.capacity {
		return p.build(p.r.palette + 1)
	}
	for _, v := range p.bitmapped {
		p.r.markFree(v, p.r.palette)
	}
	p.r.palette++
	return nil
}

// Steps returns the effort spent so far.
func (p *Partial) Steps() int { return p.r.steps }

// Spend counts steps that the caller took.
func (p *Partial) Spend(steps int) { p.r.steps += steps }

// Random returns a seeded number below the given one.
func (p *Partial) Random(below uint32) uint32 { return p.r.random(below) }

// Lacks reports whether no edge at v has the color c.
func (p *Partial) Lacks(v, c uint32) bool { return p.r.lacks(v, c) }

// AnyMissing returns a random color that v lacks. It must lack one.
func (p *Partial) AnyMissing(v uint32) uint32 { return p.r.anyMissing(v) }

// Common returns the highest color that both u and v lack.
func (p *Partial) Common(u, v uint32) (c uint32, ok bool) { return p.r.common(u, v) }

// Recolor gives e a color that both its ends lack.
func (p *Partial) Recolor(e, c uint32) { p.r.recolor(e, c) }

// Chain yields each edge, with its far end, of the path that leaves start by the
// color a and goes on by b and a in turn. If it is a cycle, it ends at start.
func (p *Partial) Chain(start, a, b uint32) iter.Seq2[uint32, uint32] {
	return func(yield func(e, far uint32) bool) {
		for at, next := start, a; !p.r.lacks(at, next); next ^= a ^ b {
			var e uint32
			e, at = p.r.spoke(at, next)
			if p.r.steps++; !yield(e, at) || at == start {
				return
			}
		}
	}
}

// Flip swaps two colors along the chain that starts at start, which has a and lacks b.
func (p *Partial) Flip(start, a, b uint32) { p.r.steps += p.r.flip(start, a, b) }

// Walk looks for a color for e by the given moves, for so many steps. It returns
// the edge that is uncolored in place of e when it gives up.
func (p *Partial) Walk(ctx context.Context, e uint32, moves Moves, steps int) (left uint32, placed bool) {
	return p.r.search(ctx, e, moves, p.r.steps+steps)
}

// MissingFrom returns a random color that v lacks among those from first up.
func (p *Partial) MissingFrom(v, first uint32) (c uint32, ok bool) {
	if c, ok = p.r.missing(v, first+1+p.r.random(p.r.palette-first)); !ok || c < first {
		c, ok = p.r.missing(v, p.r.palette)
	}
	return c, ok && c >= first
}

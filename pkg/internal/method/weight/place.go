package weight

import (
	"context"
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/exact"
)

// So many pairs of colors are tried for the cheapest chain.
const chainsTried = 16

// placer places the edges from the heaviest down, each in the longest round that is free
// at both ends. If there is none, it flips the Kempe chain that lengthens its two rounds
// least, or opens a round if that is cheaper. When the palette is full and every chain
// closes an odd cycle, the walk of package exact takes over.
//
// Rounds open from the highest color down, since that is the end from which a Partial offers free colors.
type placer struct {
	*exact.Partial
	Problem
	colors []uint32
	// lengths has, by color, a weight that no edge of the round is above.
	lengths []float64
	// The colors from opened up are in use.
	opened uint32
	// The walk is placing the edge current. Unless it is loose, it flips only chains that cost nothing.
	current uint32
	loose   bool
}

// place sets colors, and reports whether they are a complete coloring within the palette.
func place(ctx context.Context, budget *mem.Budget, problem Problem, colors []uint32) (done bool, err error) {
	budget = budget.Share(budget.Limit())
	defer budget.Close()
	p := &placer{Problem: problem, colors: colors, opened: uint32(len(problem.Floors))}
	if p.lengths, err = mem.Make[float64](budget, len(p.Floors)); err != nil {
		return false, err
	}
	for e := range colors {
		colors[e] = exact.Uncolored
	}
	if p.Partial, err = exact.NewPartial(budget, p.Ends, p.Vertices, colors, p.opened, p.Seed); err != nil {
		return false, err
	}
	return p.placeAll(ctx), nil
}

func (p *placer) placeAll(ctx context.Context) bool {
	allowed, walked := p.allowedSteps(), 0
	for i, e := range p.Order {
		if i%256 == 0 && ctx.Err() != nil || p.Steps() > 4*allowed {
			return false
		}
		if p.place(e, p.Steps()-walked < allowed) {
			continue
		}
		var placed bool
		before := p.Steps()
		p.loose = false
		if e, placed = p.Walk(ctx, e, p, (allowed-walked)/64); !placed {
			p.loose = true
			if _, placed = p.Walk(ctx, e, p, allowed-walked); !placed {
				return false
			}
		}
		walked += p.Steps() - before
	}
	return true
}

// place colors e, which is the lightest so far, unless the palette is full and no chain helps.
// If it is not thorough, it takes the first way that it finds.
func (p *placer) place(e uint32, thorough bool) bool {
	u, v := p.Ends[2*e], p.Ends[2*e+1]
	if c, found := p.Common(u, v); found && c >= p.opened {
		p.color(e, c)
		return true
	}
	best := flip{cost: math.Inf(1)}
	if p.opened > 0 {
		// The next round will open in any case, and no shorter than its floor.
		best.cost = p.Weights[e] - p.Floors[len(p.Floors)-int(p.opened)]
	}
	for try := 0; try < chainsTried && best.cost > 0 && (thorough || math.IsInf(best.cost, 1)); try++ {
		alpha, foundU := p.MissingFrom(u, p.opened)
		beta, foundV := p.MissingFrom(v, p.opened)
		if !foundU || !foundV {
			break
		}
		best = p.cheaper(p.cheaper(best, v, alpha, beta, u), u, beta, alpha, v)
	}
	switch {
	case best.found:
		p.apply(best)
		p.color(e, best.from)
	case p.opened > 0:
		p.opened--
		p.color(e, p.opened)
	}
	return p.colors[e] != exact.Uncolored
}

func (p *placer) color(e, c uint32) {
	p.Recolor(e, c)
	p.lengths[c] = max(p.lengths[c], p.Weights[e])
}

// A flip frees the color from at the vertex start, which lacks the color to.
type flip struct {
	found           bool
	start, from, to uint32
	// lengths are those of the two rounds afterwards, and cost is what they grow by.
	lengths [2]float64
	cost    float64
}

// cheaper returns the flip of the chain at start if that costs less than best and does not end at avoid.
func (p *placer) cheaper(best flip, start, from, to, avoid uint32) flip {
	f, side := flip{found: true, start: start, from: from, to: to, lengths: [2]float64{p.lengths[from], p.lengths[to]}}, 1
	for e, far := range p.Chain(start, from, to) {
		if w := p.Weights[e]; w > f.lengths[side] {
			f.cost, f.lengths[side] = f.cost+w-f.lengths[side], w
		}
		if side ^= 1; far == avoid || f.cost >= best.cost {
			return best
		}
	}
	return f
}

func (p *placer) apply(f flip) {
	p.Flip(f.start, f.from, f.to)
	p.lengths[f.from], p.lengths[f.to] = f.lengths[0], f.lengths[1]
}

// tolerance returns a flip that any other must beat for the walk to take it.
func (p *placer) tolerance() flip {
	if p.loose {
		return flip{cost: math.Inf(1)}
	}
	return flip{cost: math.SmallestNonzeroFloat64}
}

// Place, Swap and Movable are the moves of the walk.
func (p *placer) Place(e, u, v, alpha, beta uint32) bool {
	p.current = e
	if !p.Lacks(v, alpha) {
		f := p.cheaper(flip{cost: math.Inf(1)}, v, alpha, beta, u)
		if !f.found {
			return false
		}
		p.apply(f)
	}
	p.color(e, alpha)
	return true
}

func (p *placer) Swap(start, a, b uint32) {
	if f := p.cheaper(p.tolerance(), start, a, b, start); f.found {
		p.apply(f)
	}
}

func (p *placer) Movable(e uint32) bool {
	length := &p.lengths[p.colors[e]]
	if p.loose {
		*length = max(*length, p.Weights[p.current])
	}
	return p.Weights[p.current] <= *length
}

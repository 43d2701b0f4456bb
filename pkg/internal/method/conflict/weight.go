package conflict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/weight"
)

// The moves that an edge gets to leave a round, at first. They double after so many changes that gained nothing.
const (
	roundPatience = 1 << 6
	fruitless     = 1 << 6
)

// Cost is the sum of each color's heaviest edge, and a bound that no coloring goes below.
type Cost struct {
	Sum, LowerBound float64
	// Optimal says that the two are equal, whatever the rounding of the sums.
	Optimal bool
}

// LightenPairs makes the cost of a coloring of pairs small, and returns how many colors are left.
// The edges of p are pairs, and its distance is 1.
func LightenPairs(ctx context.Context, budget *mem.Budget, p Problem, colors []uint32, count, lowerBound uint32) (uint32, Cost, error) {
	if len(colors) == 0 {
		return 0, Cost{Optimal: true}, nil
	}
	a := mem.NewArena(budget)
	defer a.Close()
	c, err := newColorer(ctx, a, p, colors)
	if err != nil {
		return 0, Cost{}, err
	}
	c.count, c.lowerBound = count, lowerBound
	for v := range uint32(p.Vertices) {
		c.listing += c.at.Size(v) * c.at.Size(v)
	}
	cost, err := c.lighten(func(order []uint32, floors []float64) error {
		return weight.Improve(ctx, c.budget, weight.Problem{
			Ends: p.Edges.Items, Vertices: p.Vertices, Weights: p.Weights, Order: order, Floors: floors, Effort: p.Effort, Seed: p.Seed,
		}, colors)
	})
	return c.count, cost, cmp.Or(err, ctx.Err())
}

// lighten lowers the cost with no more colors, and numbers the classes from the longest down.
// start may first replace the coloring, given the edges from the heaviest down.
func (c *colorer) lighten(start func(order []uint32, floors []float64) error) (Cost, error) {
	a := mem.NewArena(c.budget)
	defer a.Close()
	order, err := weight.HeaviestFirst(a.Budget, c.Weights)
	if err != nil {
		return Cost{}, err
	}
	floors, err := weight.Floors(a.Budget, c.Weights, order, c.edges.Of, c.Vertices, c.count)
	if err != nil {
		return Cost{}, err
	}
	// A clique counts as a vertex does, and every round that is needed has an edge.
	slices.SortFunc(c.clique, c.heavierFirst)
	for i, e := range c.clique {
		floors[i] = max(floors[i], c.Weights[e])
	}
	for i := range c.lowerBound {
		floors[i] = max(floors[i], c.Weights[order[len(order)-1]])
	}
	if err := cmp.Or(start(order, floors), c.ctx.Err()); err != nil {
		return Cost{}, err
	}
	r := &rounds{floors: floors, byLength: mem.Take[uint32](a, int(c.count)), strides: mem.Take[int](a, int(c.count)), best: mem.Take[uint32](a, len(order)), scratch: order}
	if r.search, err = newSearch(a, c, math.MaxUint32); err != nil {
		return Cost{}, err
	}
	return r.shorten(c.steps + c.effort()), nil
}

func (c *colorer) heavierFirst(e, f uint32) int {
	return cmp.Or(cmp.Compare(c.Weights[f], c.Weights[e]), cmp.Compare(e, f))
}

// startHeaviestFirst takes first-fit from the heaviest edge down, if that costs less
// and the search brings it to as few colors.
func (c *colorer) startHeaviestFirst(order []uint32, floors []float64) error {
	a := mem.NewArena(c.budget)
	defer a.Close()
	trial := *c
	trial.colors, trial.clique = mem.Take[uint32](a, len(order)), mem.Take[uint32](a, len(order))[:0]
	lengths := mem.Take[float64](a, len(floors))
	bitmaps := mem.NewArena(a.Budget)
	f := newFirstFit(bitmaps, c.graph, c.count)
	if err := cmp.Or(a.Err, bitmaps.Err); err != nil {
		return err
	}
	trial.count = f.color(order, nil, trial.colors)
	if bitmaps.Close(); c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	if err := trial.shrink(math.MaxUint32, c.count, c.effort()); err != nil {
		return err
	}
	if trial.count <= c.count && weight.Cost(c.Weights, trial.colors, lengths) < weight.Cost(c.Weights, c.colors, lengths) {
		copy(c.colors, trial.colors)
	}
	return nil
}

// rounds shortens the classes of a search. The ceiling of each is its length, so no move
// lengthens one, and a class gets shorter when its heaviest edges are relocated. Once none
// can, one is allowed to grow so that others may shrink, and that is undone unless it pays.
type rounds struct {
	*search
	// byLength has the classes from the longest down, and floors what each place cannot go below.
	byLength []uint32
	floors   []float64
	// strides has, by class, how many edges the next try relocates, or 0 if the class is stuck.
	strides       []int
	best, scratch []uint32
}

func (r *rounds) shorten(end int) Cost {
	copy(r.byLength, r.palette)
	r.measure()
	patience := r.patience(roundPatience)
	r.descend(absent, patience, end)
	best := r.measure()
	copy(r.best, r.colors)
	for failures := 1; !best.Optimal && r.steps < end && r.ctx.Err() == nil; failures++ {
		if failures%fruitless == 0 {
			patience = min(2*patience, end)
		}
		// With one class the cost is optimal, so there are two.
		place := 1 + r.random(len(r.byLength)-1)
		grown, longer := &r.classes[r.byLength[place]], r.classes[r.byLength[max(place-1-r.random(2), 0)]].ceiling
		grown.ceiling += (longer - grown.ceiling) * float64(1+r.random(4)) / 4
		r.descend(r.byLength[place], patience, end)
		r.measure()
		r.descend(absent, patience, end)
		if cost := r.measure(); cost.Sum <= best.Sum {
			if cost.Sum < best.Sum {
				failures = 0
			}
			best = cost
			copy(r.best, r.colors)
			continue
		}
		for e, color := range r.best {
			if r.colors[e] != color {
				r.recolor(uint32(e), color)
			}
		}
		r.measure()
	}
	r.count = 0
	for _, color := range r.byLength {
		if r.classes[color].place = r.count; r.classes[color].size > 0 {
			r.count++
		}
	}
	for e, color := range r.colors {
		r.colors[e] = r.classes[color].place
	}
	return best
}

// measure sets each ceiling to the length of its class, and returns the cost.
func (r *rounds) measure() Cost {
	for color := range r.classes {
		r.classes[color].ceiling = 0
	}
	for e, color := range r.colors {
		r.classes[color].ceiling = max(r.classes[color].ceiling, r.Weights[e])
	}
	r.steps += len(r.colors)
	r.sort()
	cost := Cost{LowerBound: weight.Sum(r.floors), Optimal: true}
	for place, color := range r.byLength {
		cost.Sum += r.classes[color].ceiling
		cost.Optimal = cost.Optimal && r.classes[color].ceiling == r.floors[place]
	}
	return cost
}

func (r *rounds) sort() {
	slices.SortStableFunc(r.byLength, func(a, b uint32) int { return cmp.Compare(r.classes[b].ceiling, r.classes[a].ceiling) })
	r.steps += 4 * len(r.byLength)
}

// descend shortens all classes but one in turn, so that none takes all the slack, until each is stuck.
func (r *rounds) descend(spared uint32, patience, end int) {
	for color := range r.strides {
		r.strides[color] = 1
	}
	for gained := true; gained; r.sort() {
		gained = false
		for place, color := range r.byLength {
			if r.steps >= end || r.ctx.Err() != nil {
				return
			}
			if color == spared || r.strides[color] == 0 || r.classes[color].ceiling <= r.floors[place] {
				continue
			}
			if r.strides[color] *= 2; r.lower(color, r.floors[place], patience, end) {
				gained = true
			} else {
				r.strides[color] = 0
			}
		}
	}
}

// lower relocates the heaviest edges of a class, as far down as its stride and the floor allow.
func (r *rounds) lower(color uint32, floor float64, patience, end int) bool {
	edges := r.members.appendTo(r.scratch[:0], color)
	r.steps += 4 * len(edges)
	edges = slices.DeleteFunc(edges, func(e uint32) bool { return r.Weights[e] <= floor })
	slices.SortFunc(edges, r.heavierFirst)
	r.steps += 16 * len(edges)
	// The new ceiling is the weight of the first edge that stays, and below that of the heaviest.
	stay := min(r.strides[color]/2, len(edges))
	for stay < len(edges) && r.Weights[edges[stay]] == r.Weights[edges[stay-1]] {
		stay++
	}
	k := &r.classes[color]
	if k.ceiling = floor; stay < len(edges) {
		k.ceiling = r.Weights[edges[stay]]
	}
	for _, e := range edges[:stay] {
		if r.colors[e] == color && (r.steps >= end || r.ctx.Err() != nil || !r.relocate(e, min(patience, end-r.steps))) {
			k.ceiling = r.Weights[e]
			return false
		}
	}
	return true
}

// Package exact colors a graph that is held in memory, within the classical
// bounds: Δ colors if it is bipartite (König), Δ+1 if it is simple (Vizing),
// and min(Δ+μ, ⌊3Δ/2⌋) if pairs have up to μ edges (Vizing, Shannon).
//
// First-fit within a palette of Δ colors, in a shuffled order, colors nearly
// all edges. Each of the others is placed by flipping a Kempe chain, or failing
// that by a multi-fan. A chain always succeeds in a bipartite graph, and a fan
// can fail only while the palette is smaller than both other bounds, so the
// palette grows only as far as they allow. The argument is the fan equation in
// Stiebitz, Scheide, Toft and Favrholdt, "Graph Edge Coloring".
//
// Before the palette grows, a random walk tries to place the edge within it. That
// has no guarantee, but on nearly all graphs it reaches the lower bound.
//
// Memory is O(n+m).
package exact

import (
	"context"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/method/bound"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/stream"
)

const (
	// MaxEdges is the most that edge numbers and palettes of 32 bits allow.
	MaxEdges = 1 << 30

	uncolored = 1<<32 - 1
	// chunk edges, a cache line of them, stay together in the shuffle.
	chunk = 8
)

// Need bounds the memory that Color takes for a graph of this size, beside the
// edges themselves: least if it is regular, and most if it is skewed.
func Need(vertices, edges int64) (least, most int64) {
	const fixed = 64 << 10 // rounding to pages
	least = 4*edges + 8*edges + edges/4 + 40*vertices + fixed
	// A multigraph's few vertices can have palettes as large as the graph.
	return least, least + 4*edges + 6*min(edges, 1<<20) + edges/8
}

// Coloring is the result of Color.
type Coloring struct {
	// Colors has a color below Count for each edge; all are used.
	Colors []uint32
	Count  uint32
	// LowerBound is that of package bound.
	LowerBound uint32
}

// graph has the edge i between ends[2i] and ends[2i+1], and no self-loops.
type graph struct {
	ends   []uint32
	degree []uint32
	colors []uint32

	maxDegree, lowerBound uint32
}

// Color colors the edges in ends, whose vertices are all below vertices. The
// result lives in budget, which the caller closes, also after an error.
// The search for the lower bound takes at most effort steps an edge.
func Color(ctx context.Context, budget *mem.Budget, ends []uint32, vertices, effort int) (Coloring, error) {
	if len(ends) == 0 {
		return Coloring{}, nil
	}
	if len(ends)/2 > MaxEdges {
		return Coloring{}, stream.ErrMemory
	}
	g := graph{ends: ends}
	var err error
	if g.degree, err = mem.Make[uint32](budget, vertices); err != nil {
		return Coloring{}, err
	}
	if g.colors, err = mem.Make[uint32](budget, len(ends)/2); err != nil {
		return Coloring{}, err
	}
	for _, v := range ends {
		g.degree[v]++
	}
	g.maxDegree = slices.Max(g.degree)
	g.lowerBound = g.maxDegree
	palette, err := g.color(ctx, budget, newEffort(effort, vertices, len(g.colors)))
	if err != nil {
		return Coloring{}, err
	}
	count, err := g.renumber(budget, palette)
	return Coloring{g.colors, count, g.lowerBound}, err
}

// color sets all colors, and returns the palette that they are in.
func (g *graph) color(ctx context.Context, budget *mem.Budget, e effort) (uint32, error) {
	if palette, done, err := g.roundRobin(budget); done || err != nil {
		g.lowerBound = palette
		return palette, err
	}
	for palette := g.maxDegree; ; {
		if left, err := g.firstFit(ctx, budget, palette); left == 0 || err != nil {
			return palette, err
		}
		if palette == g.maxDegree {
			g.findBound(budget)
			palette = g.lowerBound
		}
		var done bool
		var err error
		if palette, done, err = g.repair(ctx, budget, palette, &e); done || err != nil {
			return palette, err
		}
	}
}

func (g *graph) findBound(budget *mem.Budget) {
	components := bound.NewComponents(budget)
	defer components.Close()
	components.Add(g.ends, len(g.degree))
	g.lowerBound = uint32(components.Bound(func(v uint32) uint32 { return g.degree[v] }, uint64(g.maxDegree)))
}

// repair colors the edges that first-fit left, with palette colors or one more,
// or else returns a larger palette to try.
func (g *graph) repair(ctx context.Context, budget *mem.Budget, palette uint32, spend *effort) (uint32, bool, error) {
	scratch := budget.Share(budget.Limit())
	defer scratch.Close()
	r, err := newRepairer(scratch, g, palette, spend)
	if err != nil {
		return 0, false, err
	}
	// Finishing with Δ colors can take far longer than with Δ+1, which is all
	// that is promised unless the graph is bipartite.
	optional := palette == g.maxDegree
	for next, color := range g.colors {
		if color != uncolored {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, false, err
		}
		if optional && r.spent() {
			if optional = false; !r.isBipartite() {
				r.widen()
			}
		}
		for e, placed := uint32(next), false; !r.place(e); {
			if e, placed = r.wander(ctx, e); placed {
				break
			}
			if optional = false; r.palette == palette {
				r.widen()
				continue
			}
			// Doubling the excess keeps the attempts few when μ is huge.
			most := min(g.maxDegree+r.multiplicity, g.maxDegree+g.maxDegree/2)
			return max(min(2*r.palette-g.lowerBound, most), r.palette+1), false, nil
		}
	}
	return r.palette, true, nil
}

// firstFit colors what it can and returns how many edges it could not. The
// shuffle makes sorted input as easy as random input.
func (g *graph) firstFit(ctx context.Context, budget *mem.Budget, palette uint32) (left int, err error) {
	sets := greedy.New(budget)
	defer sets.Close()
	sets.Limit(palette)
	if err := sets.Reserve(len(g.degree)); err != nil {
		return 0, err
	}
	const run = 64
	var (
		starts [run]int
		ends   [2 * chunk * run]uint32
		colors [chunk * run]uint64
	)
	color := func(starts []int, length int) {
		sets.Color(ends[:2*length*len(starts)], colors[:])
		for i, start := range starts {
			for j, c := range colors[i*length:][:length] {
				g.colors[start+j] = uint32(c) // greedy.None becomes uncolored
				left += int(c >> 63)
			}
		}
	}
	chunks := len(g.colors) / chunk
	order := mix.NewPerm(uint64(chunks), 0)
	for done := 0; done < chunks; done += run {
		n := min(run, chunks-done)
		for i := range n {
			starts[i] = int(order.At(uint64(done+i))) * chunk
		}
		for i, start := range starts[:n] {
			*(*[2 * chunk]uint32)(ends[2*chunk*i:]) = [2 * chunk]uint32(g.ends[2*start:])
		}
		if color(starts[:n], chunk); ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	color([]int{chunks * chunk}, copy(ends[:], g.ends[2*chunks*chunk:])/2)
	return left, nil
}

// renumber closes the gaps that repairs may have left among the colors. There
// can be none in a palette that meets the lower bound.
func (g *graph) renumber(budget *mem.Budget, palette uint32) (count uint32, err error) {
	if palette == g.lowerBound {
		return palette, nil
	}
	number, err := mem.Make[uint32](budget, int(palette))
	if err != nil {
		return 0, err
	}
	for _, c := range g.colors {
		number[c] = 1
	}
	for c, used := range number {
		number[c] = count
		count += used
	}
	if count < palette {
		for e, c := range g.colors {
			g.colors[e] = number[c]
		}
	}
	return count, nil
}

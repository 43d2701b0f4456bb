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
// Memory is O(n+m).
package exact

import (
	"context"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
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
	// MaxDegree is Δ.
	MaxDegree uint32
}

// graph has the edge i between ends[2i] and ends[2i+1], and no self-loops.
type graph struct {
	ends   []uint32
	degree []uint32
	colors []uint32
}

// Color colors the edges in ends, whose vertices are all below vertices. The
// result lives in budget, which the caller closes, also after an error.
func Color(ctx context.Context, budget *mem.Budget, ends []uint32, vertices int) (Coloring, error) {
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
	maxDegree := slices.Max(g.degree)
	palette, done, err := g.roundRobin(budget, maxDegree)
	for err == nil && !done {
		palette, done, err = g.attempt(ctx, budget, maxDegree, palette)
	}
	if err != nil {
		return Coloring{}, err
	}
	count, err := g.renumber(budget, maxDegree, palette)
	return Coloring{g.colors, count, maxDegree}, err
}

// attempt colors the graph with palette colors or one more, or else returns a larger palette to try.
func (g *graph) attempt(ctx context.Context, budget *mem.Budget, maxDegree, palette uint32) (uint32, bool, error) {
	left, err := g.firstFit(ctx, budget, palette)
	if err != nil || left == 0 {
		return palette, true, err
	}
	scratch := budget.Share(budget.Limit())
	defer scratch.Close()
	r, err := newRepairer(scratch, g, palette)
	if err != nil {
		return 0, false, err
	}
	// Finishing with Δ colors can take far longer than with Δ+1, which is all
	// that is promised unless the graph is bipartite.
	hurry := palette == maxDegree
	for e, color := range g.colors {
		if color != uncolored {
			continue
		}
		if left--; left%64 == 0 && ctx.Err() != nil {
			return 0, false, ctx.Err()
		}
		if hurry && r.steps > len(g.colors)/16+1<<20 {
			if hurry = false; !r.isBipartite() {
				r.widen()
			}
		}
		for !r.place(uint32(e)) {
			if hurry = false; r.palette == palette {
				r.widen()
				continue
			}
			// Doubling the excess keeps the attempts few when μ is huge.
			bound := min(maxDegree+r.multiplicity, maxDegree+maxDegree/2)
			return max(min(2*r.palette-maxDegree, bound), r.palette+1), false, nil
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

// renumber closes the gaps that repairs may have left among the colors. A
// vertex of maximum degree shows that there are none in a palette of Δ.
func (g *graph) renumber(budget *mem.Budget, maxDegree, palette uint32) (count uint32, err error) {
	if palette == maxDegree {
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

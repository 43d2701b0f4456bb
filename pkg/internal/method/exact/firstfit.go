package exact

import (
	"context"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/internal/method/turns"
)

// chunk edges, a cache line of them, stay together in the shuffle.
const chunk = 8

// fitter gives each edge the lowest color that is free at both ends, or greedy.None.
type fitter interface {
	Color(ends []uint32, colors []uint64)
	Close()
}

// bitmapsFit reports whether a bitmap of the palette at each vertex takes no more memory than the edges do.
func (g *graph) bitmapsFit(palette uint32) bool {
	return !turns.Suits(uint64(len(g.degree)), uint64(len(g.colors)), uint64(palette))
}

func (g *graph) newFitter(budget *mem.Budget, palette uint32) (fitter, error) {
	if palette <= greedy.QuickWindow && g.bitmapsFit(palette) {
		return greedy.NewWindow(budget, len(g.degree), uint64(palette))
	}
	sets := greedy.New(budget)
	sets.Limit(palette)
	if err := sets.Reserve(len(g.degree)); err != nil {
		sets.Close()
		return nil, err
	}
	return sets, nil
}

// firstFit colors what it can and returns how many edges it could not. The
// shuffle makes sorted input as easy as random input.
func (g *graph) firstFit(ctx context.Context, budget *mem.Budget, palette uint32) (left int, err error) {
	sets, err := g.newFitter(budget, palette)
	if err != nil {
		return 0, err
	}
	defer sets.Close()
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

package external

import (
	"cmp"
	"errors"
	"math"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/exact"
)

// colorRounds gives each round colors of its own, so that no vertex need remember any. A hub has
// edges in all rounds, and the largest sets the count in each, so the rounds add up to about Δ.
// It stops once they are more than most.
func (b *blocks) colorRounds(most uint64) error {
	budget := mem.NewArena(b.Budget)
	defer budget.Close()
	// A quarter of the memory is for the vertices of a pile, and the rest for its edges and their numbers.
	const vertexBytes, edgeBytes = 32, 44
	free := uint64(budget.Free())
	room := min(free*3/4/edgeBytes, b.edges, exact.MaxEdges)
	b.count = max(uint64(math.Sqrt(float64(3*b.edges/room))), 8*vertexBytes*uint64(b.Vertices)/free) + 1
	b.width = uint64(b.Vertices)/b.count + 1
	ends, numbers := mem.Take[uint32](budget, 2*int(room)), mem.Take[uint64](budget, int(room))
	if budget.Err != nil {
		return budget.Err
	}
	piles, err := b.file(0)
	if err != nil {
		return err
	}
	b.begin("blocks")
	var round, first, next uint64 // the colors of the round start at first, and those of the pile at next
	held := 0
	// A pile that does not fit is colored in parts, each with colors of its own.
	colorHeld := func() error {
		work := budget.Share(budget.Limit())
		defer work.Close()
		coloring, err := exact.Color(b.ctx, work, ends[:2*held], 2*int(b.width), b.Effort)
		for e, color := range coloring.Colors {
			b.give(numbers[e], next+uint64(color))
		}
		if next, held = next+uint64(coloring.Count), 0; next > most {
			return errTooMany
		}
		return cmp.Or(err, b.out.Err(), b.advance(len(coloring.Colors)))
	}
	err = piles.Drain(func(pile *extsort.Group) error {
		if _, its, _, _ := b.pileOf(pile.First); its != round {
			round, first = its, b.out.count
		}
		next = first
		err := pile.Each(func(records []extsort.Record) error {
			for _, r := range records {
				if held == len(numbers) {
					if err := colorHeld(); err != nil {
						return err
					}
				}
				ends[2*held], ends[2*held+1] = b.ends(r)
				numbers[held] = b.number(r)
				held++
			}
			return nil
		})
		if err != nil {
			return err
		}
		return colorHeld()
	})
	if errors.Is(err, errTooMany) {
		return nil
	}
	return err
}

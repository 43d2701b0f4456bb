package external

import (
	"cmp"
	"errors"
	"math/bits"
	"sync"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/parallel"
	"ecolor/pkg/internal/base/spill"
)

// result files the final colors by the numbers of their edges. Classes are numbered as they arrive.
type result struct {
	*colorer
	*extsort.Bins
	grain uint // a group's colors are put in order in memory
	count uint64
}

func (c *colorer) newResult() *result {
	// Groups that fit the cache are best, unless larger ones spare a pass over the disk.
	most := min(uint(bits.Len(uint(c.blockSize*c.lanes)))+4, 21)
	grain := min(most, 18)
	if single := uint(bits.Len64(c.edges / extsort.FanOut)); single <= most {
		grain = max(grain, single)
	}
	return &result{colorer: c, grain: grain, Bins: c.store.NewBins(c.edges, grain, uint(bits.Len64(4*c.MaxDegree)))}
}

// addClass takes a class as it is.
func (r *result) addClass(class *extsort.Group) error {
	r.count++
	return class.Each(func(records []extsort.Record) error {
		for _, record := range records {
			r.Add(r.number(record), r.count-1)
		}
		return errors.Join(r.Err(), r.advance(len(records)))
	})
}

// inOrder returns the colors in the order of the input.
func (r *result) inOrder() (*spill.Tape, error) {
	r.begin("ordering")
	// One stretch is written while the next is filled.
	var (
		writing  sync.WaitGroup
		writeErr error
	)
	size := min(1<<r.grain, r.edges)
	tape, colors, spare := r.Disk.NewTape(), make([]uint32, size), make([]uint32, size)
	err := r.Drain(func(g *extsort.Group) error {
		stretch := colors[:g.Len()]
		err := g.Each(func(records []extsort.Record) error {
			parallel.Spans(len(records), span/4, func(from, to int) {
				for _, record := range records[from:to] {
					stretch[record.Key-g.First] = uint32(record.Value)
				}
			})
			return r.advance(len(records))
		})
		if writing.Wait(); err != nil || writeErr != nil {
			return cmp.Or(err, writeErr)
		}
		colors, spare = spare, colors
		writing.Go(func() { writeErr = tape.Append(stretch) })
		return nil
	})
	if writing.Wait(); err != nil || writeErr != nil {
		err = cmp.Or(err, writeErr)
		tape.Close()
		return nil, err
	}
	return tape, nil
}

package names

import (
	"sync"

	"ecolor/pkg/internal/base/mem"
)

// Degrees counts the edges at each vertex, in four bytes a vertex.
type Degrees struct {
	low   mem.Array[uint32]
	wraps map[uint32]uint64 // how often a vertex's counter has passed 2^32
	most  uint32

	// Counters too many for the cache are counted on another goroutine, from a copy of the endpoints.
	counting sync.WaitGroup
	ends     []uint32
}

// NewDegrees returns counters that are all zero.
func NewDegrees(budget *mem.Budget) *Degrees {
	return &Degrees{low: mem.NewArray[uint32](budget), wraps: map[uint32]uint64{}}
}

// Add counts endpoints that are all below vertices. On an error it counts none.
func (d *Degrees) Add(ends []uint32, vertices int) error {
	d.counting.Wait()
	if err := d.low.Grow(vertices); err != nil {
		return err
	}
	if vertices < 1<<18 {
		d.count(ends)
	} else {
		d.ends = append(d.ends[:0], ends...)
		d.counting.Go(func() { d.count(d.ends) })
	}
	return nil
}

func (d *Degrees) count(ends []uint32) {
	low, most := d.low.S, d.most
	for _, v := range ends {
		count := low[v] + 1
		low[v] = count
		if count == 0 {
			d.wraps[v]++
		}
		most = max(most, count)
	}
	d.most = most
}

// Of returns the degree of v, modulo 2^32.
func (d *Degrees) Of(v uint32) uint32 {
	d.counting.Wait()
	return d.low.S[v]
}

// Max returns the largest degree.
func (d *Degrees) Max() uint64 {
	d.counting.Wait()
	most := uint64(d.most)
	for v, wraps := range d.wraps {
		most = max(most, wraps<<32|uint64(d.low.S[v]))
	}
	return most
}

// Trim gives back the room for more than so many vertices.
func (d *Degrees) Trim(vertices int) {
	d.counting.Wait()
	_ = d.low.Resize(min(vertices, len(d.low.S))) // it does not grow
}

// Reset zeroes the counters and returns their memory.
func (d *Degrees) Reset() {
	d.counting.Wait()
	d.low.Release()
	clear(d.wraps)
	d.most = 0
}

package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"time"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/stream"
)

const (
	// vertexBytes is enough for a vertex in any stage, without the text of its name.
	vertexBytes = 56
	// patience bounds how long a failed stage reads on to make its advice exact.
	patience = 2 * time.Second
)

// tooManyVertices is the error of a stage whose state per vertex cannot fit.
// It reads on from b for a moment, to estimate how much memory would do.
func (r *Reader) tooManyVertices(b *row.Block) error {
	g := r.graph
	var seen sketch
	for v := range uint32(g.Names.Len()) {
		seen.add(g.Names.Hash(v))
	}
	// The text of a name is averaged over the table and the rows still to come.
	text, fields, window := float64(g.Names.TextBytes()), float64(g.Names.Len()), r.window
	ctx, cancel := context.WithTimeout(r.ctx, patience)
	defer cancel()
	r.ctx = ctx
	var err error
	callers := b
	if b == nil {
		b, err = r.next()
	}
	for ; err == nil; b, err = r.next() {
		for i, hash := range b.Hashes[:2*b.N] {
			if r.Header.Bipartite {
				seen.add(hash, i&1)
			} else {
				seen.add(hash, 0)
			}
		}
		text, fields, window = text+float64(len(b.Text)), fields+float64(2*b.N), max(window, b.Window)
		if b != callers {
			b.Release()
		}
	}
	vertices, quantity := seen.count(), "about"
	if claimed := float64(r.Header.Vertices); !errors.Is(err, io.EOF) && claimed > vertices {
		vertices = claimed
	} else if !errors.Is(err, io.EOF) {
		quantity = "more than"
	}
	each := vertexBytes + 1.25*text/max(fields, 1)
	need := max(int64(1.05*vertices*each)+window+1<<20, g.Budget.Limit()+g.Budget.Limit()/4)
	return fmt.Errorf("%w: the state of %s %.0f vertices, at up to %.0f bytes each, does not fit in %s; pass -S %s or more; "+
		"only ecolor alone, with a disk and with no --one-pass or --algorithm, colors a graph in any memory",
		stream.ErrMemory, quantity, vertices, each, mem.Format(g.Budget.Limit()), mem.Format(need))
}

// sketch is a HyperLogLog counter of distinct vertices, good to about 2%.
type sketch [1 << 12]uint8

func (s *sketch) add(hash uint64, side int) {
	hash = mix.Hash(hash + uint64(side))
	register := &s[hash%uint64(len(s))]
	*register = max(*register, uint8(bits.LeadingZeros64(hash)+1))
}

func (s *sketch) count() float64 {
	size := float64(len(s))
	var sum, empty float64
	for _, rank := range s {
		sum += math.Exp2(-float64(rank))
		if rank == 0 {
			empty++
		}
	}
	if estimate := 0.7213 * size * size / sum; estimate > 2.5*size || empty == 0 {
		return estimate
	}
	return size * math.Log(size/empty)
}

// Exhausted is the error of a stage whose vertices fit, but leave it nothing to work with.
// What else is in the way may be named after "and".
func (g *Graph) Exhausted(and string) error {
	limit := g.Budget.Limit()
	return fmt.Errorf("%w: the state of %d vertices%s fills %s; pass -S %s or more", stream.ErrMemory, g.Names.Len(), and, mem.Format(limit), mem.Format(2*limit))
}

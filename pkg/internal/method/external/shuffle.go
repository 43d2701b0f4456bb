package external

import (
	"math/bits"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/parallel"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method/bound"
)

// A deal shuffles edges as cards are dealt: each round gives one edge to every
// hand, in an order that spreads neighbors far apart. An edge's key is its hand and then its round.
// A hand keeps the order of the input, so the hands must be so many that a vertex has few edges in each.
type deal struct {
	handBits, roundBits uint
}

func (c *colorer) newDeal() deal {
	each := uint64(8) // edges of a vertex in a hand
	if c.ample() && c.sweepLength(c.Budget) > 0 {
		each = 64 // a sweep shuffles them further, and fewer hands may spare a pass
	}
	handBits := min(uint(min(max(bits.Len64(c.MaxDegree/each), 7), 14)), c.edgeBits)
	return deal{handBits, c.edgeBits - handBits}
}

// mirror reverses the bits of a hand.
func (d deal) mirror(hand uint64) uint64 {
	return uint64(bits.Reverse16(uint16(hand))) >> ((16 - d.handBits) & 63)
}

func (d deal) key(number uint64) uint64 {
	round := number >> (d.handBits & 63)
	return d.mirror(number^mix.Hash(round))<<(d.roundBits&63) | round
}

func (d deal) number(key uint64) uint64 {
	round, hand := key&(1<<(d.roundBits&63)-1), key>>(d.roundBits&63)
	return round<<(d.handBits&63) | (d.mirror(hand)^mix.Hash(round))&(1<<(d.handBits&63)-1)
}

func (c *colorer) newHands() *extsort.Bins {
	return c.store.NewBins(1<<c.edgeBits, c.deal.roundBits, 2*c.vertexBits)
}

// shuffle empties the store, and deals all edges into it. On the way it finds the lower bound.
func (c *colorer) shuffle() (*extsort.Bins, error) {
	c.store.Close()
	c.store = extsort.NewStore(c.Disk, c.blockSize, c.lanes)
	components := bound.NewComponents(c.Budget)
	defer components.Close()
	hands := c.newHands()
	err := c.fileAll("shuffling", hands, components, func(number uint64, ends []uint32, records []extsort.Record) {
		for i := range records {
			records[i].Key, records[i].Value = c.deal.key(number+uint64(i)), c.pack(ends[2*i], ends[2*i+1])
		}
	})
	if err == nil {
		c.lowerBound = components.Bound(c.Degree, c.MaxDegree)
	}
	return hands, err
}

// fileAll reads the input into bins, and into components unless that is nil. It
// calls encode on all cores, to make the records of the edges from a number on.
func (c *colorer) fileAll(phase string, bins *extsort.Bins, components *bound.Components, encode func(number uint64, ends []uint32, records []extsort.Record)) error {
	const piece = 1 << 13
	records := make([]extsort.Record, max(c.lanes*c.blockSize, row.BlockRows))
	return c.eachBlock(phase, len(records), func(ends []uint32) (bool, error) {
		edges := len(ends) / 2
		parallel.Spans(edges, piece, func(from, to int) { encode(c.handled+uint64(from), ends[2*from:2*to], records[from:to]) })
		if bins.AddAll(records[:edges]); components != nil {
			components.Add(ends, c.Vertices)
		}
		return true, bins.Err()
	})
}

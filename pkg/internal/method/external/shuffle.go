package external

import (
	"math/bits"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method/bound"
)

// A deal shuffles edges as cards are dealt: each round gives one edge to every
// hand, in an order that spreads neighbors far apart. An edge's key is its hand and then its round.
// A hand keeps the order of the input, so the hands must be so many that a vertex has few edges in each.
type deal struct {
	handBits, roundBits uint
}

func (c *colorer) newDeal() deal {
	handBits := min(uint(min(max(bits.Len64(c.MaxDegree/8), 7), 14)), c.edgeBits)
	return deal{handBits, c.edgeBits - handBits}
}

func (d deal) key(number uint64) uint64 {
	round := number >> (d.handBits & 63)
	return (bits.Reverse64(number)^mix.Hash(round))>>(-d.handBits&63)<<(d.roundBits&63) | round
}

func (d deal) number(key uint64) uint64 {
	round, hand := key&(1<<(d.roundBits&63)-1), key>>(d.roundBits&63)
	return round<<(d.handBits&63) | bits.Reverse64(hand<<(-d.handBits&63)^mix.Hash(round))&(1<<(d.handBits&63)-1)
}

func (c *colorer) newHands(d deal) *filer {
	return &filer{Bins: c.store.NewBins(1<<c.edgeBits, d.roundBits, 2*c.vertexBits)}
}

// shuffle starts a new store with all edges dealt. On the way it finds the lower bound.
func (c *colorer) shuffle(d deal) (*filer, error) {
	c.store.Close()
	c.store = c.Disk.NewStore(c.blockSize)
	components := bound.NewComponents(c.Budget)
	defer components.Close()
	hands, records := c.newHands(d), []spill.Record(nil)
	err := c.eachBlock("shuffling", func(ends []uint32) (bool, error) {
		components.Add(ends, c.Vertices)
		records = records[:0]
		for i := range len(ends) / 2 {
			records = append(records, spill.Record{Key: d.key(c.handled + uint64(i)), Value: c.pack(ends[2*i], ends[2*i+1])})
		}
		return true, hands.Add(records)
	})
	if err == nil {
		c.lowerBound = components.Bound(c.Degree, c.MaxDegree)
	}
	return hands, err
}

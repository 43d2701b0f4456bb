package verify

import (
	"cmp"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/row"
)

// The value of a record by edge is its origin, plus highFirst if the row had the higher vertex first.
const (
	inGraph = iota
	inColoring
	blank     // a row of the coloring that has no color
	countless // a row of the graph whose count is 0
	origins

	highFirst = origins
)

// pairKey is the key of a record by edge.
func pairKey(u, v uint32) uint64 { return uint64(min(u, v))<<32 | uint64(max(u, v)) }

// edgeOf returns the edge of a record by edge, as its row had it.
func edgeOf(r extsort.Record) []uint32 {
	return pair(uint32(r.Key>>32), uint32(r.Key), r.Value&highFirst != 0)
}

// sortEdges gives edges to the sort.
func (c *checker) sortEdges(ends []uint32, origin uint64) error {
	c.records = c.records[:0]
	for i := 0; i < len(ends); i += 2 {
		u, v := ends[i], ends[i+1]
		c.records = append(c.records, extsort.Record{Key: pairKey(u, v), Value: origin + (uint64(v)-uint64(u))>>63*highFirst})
	}
	return c.byEdge.Add(c.records)
}

// sortRow gives row i of a numbered block to the sort, if it is in the shard.
func (c *checker) sortRow(b *row.Block, i int, origin uint64) error {
	if !c.ownsEdge(b, i) {
		return nil
	}
	return c.sortEdges(b.IDs[2*i:][:2], origin)
}

// ownsEdge reports whether row i is in the shard, which goes by its endpoint with the lower hash.
func (c *checker) ownsEdge(b *row.Block, i int) bool {
	return c.owns(min(b.Hashes[2*i], b.Hashes[2*i+1]))
}

// compareEdges finds the pairs that the graph and the coloring do not have equally often,
// and those with more rows that lack a color than the flags skip.
func (c *checker) compareEdges() error {
	if err := c.sortUnmatched(); err != nil {
		return err
	}
	type difference struct {
		tally
		sample extsort.Record
		times  [origins]uint64 // by origin, of the sample
	}
	var (
		surplus [2]difference // by the origin that has more
		times   [origins]uint64
		sample  [origins]extsort.Record
		key     uint64
	)
	settle := func() {
		if skipped := c.mayBeBlank(&times); times[blank] > skipped {
			c.noteBlank(edgeOf(sample[blank]), times[blank]-skipped, key)
		}
		for origin := range surplus {
			if d := &surplus[origin]; c.options.Against != nil && times[origin] > times[1-origin] && d.add(times[origin]-times[1-origin], key) {
				d.sample, d.times = sample[origin], times
			}
		}
	}
	err := c.byEdge.Drain(func(records []extsort.Record) error {
		for _, record := range records {
			if record.Key != key {
				if times[inGraph] != times[inColoring] || times[blank] > 0 {
					settle()
				}
				key, times = record.Key, [origins]uint64{}
			}
			times[record.Value%origins]++
			sample[record.Value%origins] = record
		}
		return nil
	})
	settle()
	c.byEdge.Close()
	for origin, d := range surplus {
		if d.count > 0 {
			both, countErr := c.alongside.count(d.sample.Key)
			err = cmp.Or(err, countErr)
			d.first = c.unequal(edgeOf(d.sample), [2]uint64{both + d.times[inGraph], both + d.times[inColoring]})
			c.reportTally(d.tally, surplusWords[origin])
		}
	}
	return err
}

package verify

import (
	"fmt"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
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

func (c *checker) readGraph(r *source.Reader) error {
	defer r.Close()
	return r.Each(func(b *row.Block) error {
		defer b.Release()
		if err := r.Admit(b, c); err != nil {
			return err
		}
		return c.addEdges(b, inGraph)
	})
}

// addEdges takes the rows of a numbered block.
func (c *checker) addEdges(b *row.Block, origin uint64) error {
	c.records = c.records[:0]
	for i := range b.N {
		c.appendEdge(b, i, origin)
	}
	return c.byEdge.Add(c.records)
}

func (c *checker) appendEdge(b *row.Block, i int, origin uint64) {
	if u, v := uint64(b.IDs[2*i]), uint64(b.IDs[2*i+1]); c.options.Shard.Count <= 1 || c.ownsEdge(b, i) {
		c.records = append(c.records, extsort.Record{Key: min(u, v)<<32 | max(u, v), Value: origin + (v-u)>>63*highFirst})
	}
}

// ownsEdge reports whether row i is in the shard, which goes by its endpoint with the lower hash.
func (c *checker) ownsEdge(b *row.Block, i int) bool {
	return c.owns(min(b.Hashes[2*i], b.Hashes[2*i+1]))
}

// compareEdges finds the pairs that the graph and the coloring do not have equally often,
// and those with more rows that lack a color than the flags skip.
func (c *checker) compareEdges() error {
	type difference struct {
		first extsort.Record
		times [origins]uint64 // by origin, of the first
		total uint64
	}
	var (
		surplus [2]difference // by the origin that has more
		times   [origins]uint64
		sample  [origins]extsort.Record
		key     uint64
	)
	settle := func() {
		if skipped := c.mayBeBlank(&times); times[blank] > skipped {
			c.noteBlank(uint32(key>>32), uint32(key), sample[blank].Value&highFirst != 0, times[blank]-skipped)
		}
		for origin := range surplus {
			if d := &surplus[origin]; c.options.Against != nil && times[origin] > times[1-origin] {
				if d.total == 0 {
					d.first, d.times = sample[origin], times
				}
				d.total += times[origin] - times[1-origin]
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
		if d.total == 0 {
			continue
		}
		kind, word := MissingEdge, "missing"
		if origin == inColoring {
			kind, word = ExtraEdge, "extra"
		}
		edge, shown := c.edge(uint32(d.first.Key>>32), uint32(d.first.Key), d.first.Value&highFirst != 0)
		c.report.Problems = append(c.report.Problems, Problem{Kind: kind, Edges: [][2]string{edge}, Message: fmt.Sprintf(
			"%s edge %s: the graph has %d, the coloring %d%s", word, shown, d.times[inGraph], d.times[inColoring], more(d.total, word))})
	}
	return err
}

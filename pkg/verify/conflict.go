package verify

import (
	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
)

type class struct {
	edges uint64
	// Where the walk by vertex last met the color: the vertex+1, and the incidence's other.
	vertex, other uint32
}

// An incidence is a color number, and other = the far end<<1 | whether that came
// first in the row. It is packed to the width of other, in its lowest bits, so
// that it spills in few bytes.
const widthBits = 5

func packIncidence(color, other uint32, width uint) uint64 {
	return (uint64(color)<<(width&63)|uint64(other))<<widthBits | uint64(width%32)
}

func unpackIncidence(packed uint64) (color, other uint32) {
	width := (packed-1)%32 + 1
	return uint32(packed >> widthBits >> width), uint32(packed >> widthBits & (1<<width - 1))
}

// findConflict walks the records by vertex, which also gives the degrees.
func (c *checker) findConflict() error {
	var (
		vertex       uint32 // plus 1
		degree, done uint64
		conflicts    tally
	)
	// A shard sees only some of the edges.
	parts := newComponents(c.graph.Budget, 0)
	if c.options.Shard.Count <= 1 {
		parts = newComponents(c.graph.Budget, c.graph.Names.Len())
	}
	c.report.DegreeBound = len(parts.nodes.S) < c.graph.Names.Len()
	endVertex := func() {
		c.report.MaxDegree = max(c.report.MaxDegree, degree)
		if vertex > 0 {
			parts.setDegree(vertex-1, degree)
		}
		if degree >= c.report.Colors {
			parts.nodes.Release() // if the coloring is proper, no component needs more than Δ
		}
	}
	err := c.byVertex.Drain(func(records []extsort.Record) error {
		for i, record := range records {
			if i%ahead == 0 && i+2*ahead <= len(records) && (c.colors.Len() > cached || parts.joining() && len(parts.nodes.S) > cached) {
				c.prefetch(records[i+ahead:], parts)
			}
			if uint32(record.Key)+1 != vertex {
				c.report.Vertices++
				endVertex()
				vertex, degree = uint32(record.Key)+1, 0
			}
			degree++
			color, other := unpackIncidence(record.Value)
			if parts.joining() && other&1 != 0 {
				parts.join(vertex-1, other>>1)
			}
			met := &c.classes.S[color]
			if met.vertex == vertex && conflicts.add(1, 0) {
				conflicts.first = c.conflict(color, pair(vertex-1, met.other>>1, met.other&1 != 0), pair(vertex-1, other>>1, other&1 != 0), 0, vertex-1)
			}
			met.vertex, met.other = vertex, other
		}
		done += uint64(len(records))
		c.graph.Progress(done / 2)
		return nil
	})
	endVertex()
	c.report.LowerBound = max(c.report.MaxDegree, parts.bound())
	c.byVertex.Close()
	c.reportTally(conflicts, "conflicts")
	return err
}

// Beyond cached classes or vertices, those of so many records ahead are prefetched.
const ahead, cached = 32, 1 << 14

func (c *checker) prefetch(records []extsort.Record, parts *components) {
	var colors, others [ahead]uint32
	for i, record := range records[:ahead] {
		color, other := unpackIncidence(record.Value)
		colors[i], others[i] = color, other>>1&-(other&1) // only one end of an edge joins it
	}
	if c.colors.Len() > cached {
		mem.Prefetch(c.classes.S, colors[:], 1, 0)
	}
	if parts.joining() {
		mem.Prefetch(parts.nodes.S, others[:], 1, 0)
	}
}

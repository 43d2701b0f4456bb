// Package plan holds the arithmetic on which bipartize, batchify and ecolor
// must agree: levels, their degrees, batch sizes and the meaning of the tags.
//
// Levels are Appendix A of "Streaming Edge Coloring with Asymptotically Optimal
// Colors". Each vertex hashes to a string of bits. An edge's level is the first
// bit at which its endpoints differ, and that bit is each endpoint's side, so a
// level is a bipartite graph with about half the edges of the one before.
package plan

import (
	"fmt"
	"math"
	"math/bits"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
)

const (
	// MaxLevels bounds the levels; it is the residual level when Δ is unknown.
	MaxLevels = 32
	// thinDegree is the least expected degree at which a level is worth streaming.
	thinDegree = 16
)

// The last column of a batches row: who holds the edge.
const (
	Rest        = iota // colored offline at the end: a residual edge, or one of the last block
	FirstLeads         // in a batch of its first endpoint
	SecondLeads        // in a batch of its second endpoint
	InBlock            // in a block that the next #flush line ends
)

// Levels assigns levels and sides as the header of a stream says.
type Levels struct {
	key       uint64 // odd; a vertex's bits are those of its hash times this, from the top
	streamed  uint64 // the bits of the levels before the residual one
	last      uint64 // the bit after them
	residual  uint64
	bipartite bool
}

// NewLevels reads the seed, the residual level and the bipartite flag of h.
func NewLevels(h wire.Header) *Levels {
	l := &Levels{key: mix.Key(h.Seed, mix.Levels) | 1, last: 1 << 63, residual: min(h.Residual, MaxLevels), bipartite: h.Bipartite}
	if !l.bipartite { // or all edges have level 0 and side 0
		l.streamed, l.last = ^(math.MaxUint64 >> l.residual), 1<<63>>l.residual
	}
	return l
}

// Of is the partition of Appendix A. It returns the level of an edge whose names hash to u and v, and the side of
// its first endpoint. A residual edge has side 0.
func (l *Levels) Of(u, v uint64) (level, side uint64) {
	u, v = u*l.key&l.streamed, v*l.key&l.streamed
	level = uint64(bits.LeadingZeros64(u ^ v | l.last))
	return level, u << (level & 63) >> 63
}

// Check compares the tags of b with its names, and stores in sides the side of each first endpoint.
// Properness rests on the sides, so no stage takes them on trust.
func (l *Levels) Check(b *row.Block, kind wire.Kind, sides *[row.BlockRows]uint8) error {
	for i := range b.N {
		level, side := l.Of(b.Hashes[2*i], b.Hashes[2*i+1])
		sides[i] = uint8(side)
		tagged, role := row.Unpair(b.Tags[i])
		if tagged != level || kind == wire.Levels && role != side || role > InBlock {
			return &row.Error{File: b.File, Line: b.Lines[i], Err: fmt.Errorf(
				"the tags %d and %d do not belong to this edge under the header's seed; if the stream was edited, drop the '#' lines with grep -v '^#' and start again from bipartize", tagged, role)}
		}
	}
	return nil
}

// Streamed returns how many levels of a graph with this maximum degree are
// streamed, which is also the number of its residual level.
func (l *Levels) Streamed(maxDegree uint64) uint64 {
	if l.bipartite {
		return 1
	}
	return min(uint64(bits.Len64(maxDegree/(2*thinDegree))), l.residual)
}

// Degree returns the expected degree, within a level, of a vertex of maximum degree.
func (l *Levels) Degree(maxDegree, level uint64) uint64 {
	if l.bipartite {
		return max(maxDegree, 1)
	}
	return (max(maxDegree, 1)-1)>>(level+1) + 1
}

// Bipartite reports whether there is one level, with no chance in its degrees.
func (l *Levels) Bipartite() bool { return l.bipartite }

// BatchSize returns the paper's k for a level.
func (l *Levels) BatchSize(maxDegree, level uint64) uint64 { return Root(l.Degree(maxDegree, level)) }

// Root returns ⌈√x⌉.
func Root(x uint64) uint64 { return uint64(math.Ceil(math.Sqrt(float64(x)))) }

// Raise returns the next estimate of Δ once a degree of seen has outgrown the last one.
func Raise(estimate, seen uint64) uint64 { return min(max(2*estimate, seen), wire.MaxHint) }

// WrongHint returns a warning if the hint for Δ was not the true value, or "".
func WrongHint(hint, actual uint64) string {
	if hint == 0 || hint == actual || actual == 0 {
		return ""
	}
	return fmt.Sprintf("the maximum degree is %d, not the %d that was hinted, which may cost colors; pass --max-degree %d", actual, hint, actual)
}

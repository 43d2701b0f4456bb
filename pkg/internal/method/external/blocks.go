package external

import (
	"cmp"
	"context"
	"math"
	"math/bits"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method"
)

// This file colors a graph whose vertices do not fit. It cuts them into blocks, files each edge in the pile
// of its two blocks, and then takes a pile at a time. Piles whose blocks have the same sum share no vertex, and make a round.
//
//   - If most edges join nearby numbers, the blocks are ranges. Each pile is colored in memory, around the
//     colors that its vertices have: first the cut between the ranges, and then their own edges. See sets.go.
//   - If the graph has large hubs, each round has colors of its own, and exact colors each pile. See rounds.go.
//   - Otherwise, or if that takes too many colors, first-fit colors all piles, round by round.

// Rows is a graph that can be read several times, with its names and its vertex numbers.
type Rows struct {
	// Each hands every block to visit, which owns it from then on.
	Each   func(visit func(*row.Block) error) error
	Len    uint64
	Spread *method.Spread
	// Given, if not 0, says that a row with a tag must get the color Tag/2 - 1, which is below Given. The names are then numbers.
	Given uint64
}

// The stages in which piles are taken.
const (
	givenStage = iota
	cutStage
	ownStage
	stages
)

// blocks is the state of one attempt. The ends of a record are numbered within its pile: the lower block's, and then the other's.
type blocks struct {
	*colorer
	rows Rows
	out  *result
	// There are so many blocks, of so many vertices each.
	count, width uint64
	ranges       bool
}

// mostCut is the largest share of the edges that may join different ranges.
const mostCut = 0.6

// ColorBlocks is Color for a job whose vertices may not fit, and which has rows in place of Ends and Degree.
func ColorBlocks(ctx context.Context, job Job, rows Rows) (Coloring, error) {
	c := &colorer{Job: job, ctx: ctx, edges: rows.Len, edgeBits: uint(bits.Len64(rows.Len))}
	if c.edges == 0 {
		return Coloring{Colors: c.Disk.NewTape()}, nil
	}
	const fixed = 256 << 10 // so that there is room for a block of the widest sets
	c.Budget, c.MaxDegree = job.Budget.ShareWithGrant(fixed), max(job.MaxDegree, rows.Given)
	defer c.Budget.Close()
	c.newStore(c.Budget)
	defer func() { c.store.Close() }()
	b := &blocks{colorer: c, rows: rows}
	if c.MaxDegree > meshDegree && rows.Given == 0 && method.Skewed(uint64(c.Vertices), c.edges, c.MaxDegree) {
		// The sets of first-fit would be very slow for the largest hubs.
		most := c.MaxDegree + c.MaxDegree/map[bool]uint64{true: 1, false: 32}[c.MaxDegree > widestWindow]
		if err := b.colorRounds(most); err != nil || b.out.count <= most {
			return b.finish(err)
		}
		c.store.Close()
		c.store = extsort.NewStore(c.Disk, c.blockSize, c.lanes)
	}
	return b.finish(b.colorWithSets())
}

func (b *blocks) finish(err error) (Coloring, error) {
	if err != nil {
		return Coloring{}, err
	}
	colors, err := b.out.inOrder()
	return Coloring{colors, b.out.count, 0}, err
}

// meshDegree is the largest Δ for which ranges are used.
const meshDegree = 512

// RangeWidth returns how many numbers make a range whose edges can be colored in so much memory, or 0 if the graph is no mesh for that.
func RangeWidth(spread *method.Spread, edges, maxDegree uint64, memory int64) uint64 {
	span := spread.Span()
	if width := rangeWidth(spread, edges, maxDegree, memory); maxDegree <= meshDegree && span <= 8*edges && spread.Cut(width) <= mostCut &&
		spread.Cut(span/16+1) <= mostCut {
		return width
	}
	return 0
}

func rangeWidth(spread *method.Spread, edges, maxDegree uint64, memory int64) (width uint64) {
	// What package preset takes for an edge, for the two pins of one in the cut, and for a vertex.
	const ownBytes, cutBytes, vertexBytes = 50, 110, 32
	each := float64(edges) / float64(spread.Span())
	for width = min(spread.Span(), math.MaxInt32/2); width > 1; width -= width/16 + 1 {
		cut := spread.Cut(width)
		if float64(width)*(each*(ownBytes*(1-cut)+cutBytes*cut)+vertexBytes+float64(16*wordsFor(2*maxDegree))) <= float64(memory) {
			break
		}
	}
	return max(width, 1)
}

// place returns the block of one end of a row, and its number within that.
func (b *blocks) place(in *row.Block, end int) (block, vertex uint64) {
	if b.ranges {
		offset := uint64(in.Names[end]) - b.rows.Spread.Low
		return offset / b.width, offset % b.width
	}
	return uint64(in.IDs[end] % uint32(b.count)), uint64(in.IDs[end] / uint32(b.count))
}

// keyOf returns the key of a row in the pile of two blocks, i ≤ j, and pileOf is its inverse.
func (b *blocks) keyOf(stage, i, j, number uint64) uint64 {
	return ((stage*b.count+(i+j)%b.count)*b.count+i)<<(b.edgeBits&63) | b.deal.key(number)
}

func (b *blocks) pileOf(key uint64) (stage, round, i, j uint64) {
	pile := key >> b.edgeBits
	stage, round, i = pile/b.count/b.count, pile/b.count%b.count, pile%b.count
	return stage, round, i, (round + b.count - i) % b.count
}

func (b *blocks) newPiles() *extsort.Bins {
	return b.store.NewBins(stages*b.count*b.count<<b.edgeBits, b.deal.roundBits, 2*b.vertexBits)
}

// file starts a result, and puts the rows in their piles, each of which is shuffled into so many bits of hands.
func (b *blocks) file(handBits uint) (*extsort.Bins, error) {
	if b.edgeBits+2*uint(bits.Len64(b.count))+2 > 63 || b.MaxDegree >= 1<<30 {
		return nil, ErrTooLarge
	}
	handBits = min(handBits, b.edgeBits)
	b.deal, b.vertexBits, b.out = deal{handBits, b.edgeBits - handBits}, uint(bits.Len64(max(2*b.width, b.rows.Given))), b.newResult()
	piles := b.newPiles()
	b.begin("filing")
	return piles, b.rows.Each(func(in *row.Block) error {
		defer in.Release()
		for k, tag := range in.Tags[:in.N] {
			number, stage := b.handled+uint64(k), uint64(cutStage)
			i, u := b.place(in, 2*k)
			j, v := b.place(in, 2*k+1)
			if b.rows.Given != 0 && tag != 0 {
				piles.Add(b.keyOf(givenStage, i, i, number), b.pack(uint32(u), uint32(tag/2-1)))
				piles.Add(b.keyOf(givenStage, j, j, number), b.pack(uint32(v), uint32(tag/2-1)))
				b.give(number, tag/2-1)
				continue
			}
			switch {
			case i > j:
				i, j, u, v = j, i, v, u+b.width
			case i < j:
				v += b.width
			case b.ranges:
				stage = ownStage
			}
			piles.Add(b.keyOf(stage, i, j, number), b.pack(uint32(u), uint32(v)))
		}
		return cmp.Or(piles.Err(), b.advance(in.N))
	})
}

// give enters the final color of a row.
func (b *blocks) give(number, color uint64) {
	b.out.Add(number, color)
	b.out.count = max(b.out.count, color+1)
}

// Package lines colors edges in any order with about r√Δ bits a vertex.
//
// It is the shifted counter of "Streaming Edge Coloring with Asymptotically
// Optimal Colors" in two dimensions. A color is a point (x, y) with x < p and
// y < q, where q is a prime and p·q is a little over Δ. A vertex hashes to a
// slope and to a first of the q parallel lines y = slope·x + b mod q, and keeps
// only r consecutive ones open, with a bit for each free point. Lines of different
// slopes cross once, so an edge has up to r² candidates; it takes the oldest that
// is free at both ends. When few open points are left, the oldest line is retired
// for good and the next one opens.
//
// A vertex meets each point on one line only, so the coloring is proper. How
// many edges find no candidate is measured, not proved; the caller colors those.
//
// A vertex's state is a head and then a byte for each x, with the r = 8 open lines
// as its bits, oldest lowest. Because the open lines are consecutive, the 64
// crossings of two vertices lie in 15 columns, and one AND tests a whole column.
package lines

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

const (
	// None is the color of an edge that found no free crossing.
	None = math.MaxUint64
	// MaxDegree is the largest Δ whose parameters fit the fields of head.
	MaxDegree = 1 << 24

	open = 8 // r
	// slack is p·q over Δ.
	slack = 1.06
	// The oldest line is retired when no more than this share of the open points are free.
	retireAt = 0.38

	headBytes = 8
	eachByte  = 0x0101010101010101
)

type head struct {
	free   uint16 // points on the open lines
	opened uint16 // lines, retired ones included; 0 for a vertex not yet seen
	oldest uint16 // the b of the oldest open line
	slope  uint16
}

// column returns the free points at x < q. Those from p on are never free.
func (h *head) column(x uint32) *uint8 { return (*uint8)(unsafe.Add(unsafe.Pointer(h), headBytes+x)) }

// Colorer is the state of one coloring.
type Colorer struct {
	p, q       uint32
	reciprocal uint64   // of q, for mod
	inverse    []uint16 // modulo q
	threshold  uint16
	key        uint64
	stride     int      // words a vertex
	fresh      []uint64 // the columns of a new vertex
	state      mem.Array[uint64]
}

// grid returns the sides of the grid of colors.
func grid(maxDegree uint64) (p, q uint32) {
	points := math.Ceil(slack * float64(maxDegree))
	q = uint32(max(math.Ceil(math.Sqrt(points)), 2*open))
	for !big.NewInt(int64(q)).ProbablyPrime(0) {
		q++
	}
	return uint32(max(math.Ceil(points/float64(q)), 1)), q
}

// VertexBytes returns the size of a vertex's state.
func VertexBytes(maxDegree uint64) int64 {
	_, q := grid(maxDegree)
	return int64(headBytes+q+7) &^ 7
}

// New returns a colorer for a maximum degree of at most MaxDegree. With a degree
// that is too low, it leaves more edges uncolored.
func New(budget *mem.Budget, maxDegree, seed uint64) *Colorer {
	p, q := grid(maxDegree)
	c := &Colorer{
		p: p, q: q, reciprocal: math.MaxUint64/uint64(q) + 1, inverse: make([]uint16, q),
		threshold: uint16(retireAt * open * float64(p)), key: mix.Key(seed, mix.Lines),
		stride: int(VertexBytes(maxDegree) / 8), state: mem.NewArray[uint64](budget),
	}
	c.inverse[1] = 1
	for i := uint32(2); i < q; i++ {
		c.inverse[i] = uint16((q - q/i) * uint32(c.inverse[q%i]) % q)
	}
	columns := make([]byte, 8*(c.stride-1))
	for x := range p {
		columns[x] = 0xff
	}
	for ; len(columns) > 0; columns = columns[8:] {
		c.fresh = append(c.fresh, binary.NativeEndian.Uint64(columns))
	}
	return c
}

// Points returns p·q, which all colors are below.
func (c *Colorer) Points() uint64 { return uint64(c.p) * uint64(c.q) }

// Reserve makes room for so many vertices.
func (c *Colorer) Reserve(vertices int) error { return c.state.Grow(vertices * c.stride) }

// Close releases the memory.
func (c *Colorer) Close() { c.state.Release() }

func (c *Colorer) mod(x uint32) uint32 {
	high, _ := bits.Mul64(c.reciprocal*uint64(x), uint64(c.q))
	return uint32(high)
}

// Color sets colors[i], or None, for the edge between ends[2i] and ends[2i+1].
func (c *Colorer) Color(ends []uint32, colors []uint64) {
	const ahead = 16 // endpoints
	for i := 0; i < len(ends); i += 2 {
		if i%ahead == 0 && i+2*ahead <= len(ends) {
			mem.Prefetch(c.state.S, ends[i+ahead:i+2*ahead], c.stride, c.stride-1)
		}
		u, v := c.vertex(ends[i]), c.vertex(ends[i+1])
		if u.opened == 0 {
			c.start(ends[i], u)
		}
		if v.opened == 0 {
			c.start(ends[i+1], v)
		}
		colors[i/2] = c.cross(u, v)
	}
}

func (c *Colorer) vertex(v uint32) *head {
	return (*head)(unsafe.Pointer(&c.state.S[int(v)*c.stride]))
}

func (c *Colorer) columns(h *head) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(h.column(0))), c.stride-1)
}

// start gives every q consecutive vertices different slopes, and each a random first line.
func (c *Colorer) start(v uint32, h *head) {
	q := uint64(c.q)
	slope := (uint64(v) + mix.Below(mix.Hash(c.key+uint64(v)/q), q)) % q
	*h = head{free: uint16(open * c.p), opened: open, oldest: uint16(mix.Below(mix.Hash(^c.key+uint64(v)), q)), slope: uint16(slope)}
	copy(c.columns(h), c.fresh)
}

// A candidate is age<<24 | the line of u<<20 | the line of v<<16 | x, where age is the sum of the two lines' places.
const noCandidate = 1 << 30

// firstFree holds, for each set of free lines, the candidate for its oldest if both ends have it in the same place.
var firstFree = func() (table [256]uint32) {
	for free := range table {
		line := uint32(bits.TrailingZeros8(uint8(free)))
		table[free] = 2*line<<24 | line<<20 | line<<16
	}
	table[0] = noCandidate
	return table
}()

// search returns an old candidate. In column x the lines of u stand d places
// above those of v, where d = (slope_u - slope_v)·x + b_u - b_v; that is 0 at
// x = middle, and grows by one with each step.
func search(u, v *head, middle, step, q uint32) uint32 {
	best := firstFree[*u.column(middle)&*v.column(middle)] + middle
	up, down := around(middle, middle, step, q)
	best = min(best, above(u, v, up, 1), below(u, v, down, 1))
	up, down = around(up, down, step, q)
	best = min(best, above(u, v, up, 2), below(u, v, down, 2))
	up, down = around(up, down, step, q)
	best = min(best, above(u, v, up, 3), below(u, v, down, 3))
	// The outer columns have few crossings, and none of the oldest.
	for d := uint32(4); d < open && best >= noCandidate; d++ {
		up, down = around(up, down, step, q)
		best = min(above(u, v, up, d), below(u, v, down, d))
	}
	return best
}

func around(up, down, step, q uint32) (uint32, uint32) {
	return min(up+step, up+step-q), min(down-step, down-step+q)
}

func above(u, v *head, x, d uint32) uint32 {
	return firstFree[*u.column(x)&(*v.column(x)>>d)] + d<<24 + d<<16 + x
}

func below(u, v *head, x, d uint32) uint32 {
	return firstFree[*u.column(x)>>d&*v.column(x)] + d<<24 + d<<20 + x
}

// searchParallel is search for two vertices of one slope, whose lines stand d apart in all columns.
func (c *Colorer) searchParallel(u, v *head, d uint32) uint32 {
	best := uint32(noCandidate)
	for x := uint32(0); x < c.p && d < open; x++ {
		best = min(best, above(u, v, x, d))
	}
	for x := uint32(0); x < c.p && c.q-d < open; x++ {
		best = min(best, below(u, v, x, c.q-d))
	}
	return best
}

func (c *Colorer) cross(u, v *head) uint64 {
	q := c.q
	turn, gap := uint32(u.slope)-uint32(v.slope), uint32(u.oldest)-uint32(v.oldest)
	turn, gap = min(turn, turn+q), min(gap, gap+q)
	var best uint32
	if turn == 0 {
		best = c.searchParallel(u, v, gap)
	} else {
		step := uint32(c.inverse[turn])
		best = search(u, v, c.mod((q-gap)*step), step, q)
	}
	if best >= noCandidate {
		return None
	}
	x, line := best&0xffff, best>>20&15
	*u.column(x) &^= 1 << (line & 7)
	*v.column(x) &^= 1 << (best >> 16 & 7)
	color := x*q + c.mod(uint32(u.slope)*x+uint32(u.oldest)+line)
	if u.free--; u.free <= c.threshold {
		c.retire(u)
	}
	if v.free--; v.free <= c.threshold {
		c.retire(v)
	}
	return uint64(color)
}

// retire drops the oldest line and opens the next, if there is one.
func (c *Colorer) retire(h *head) {
	if uint32(h.opened) == c.q {
		return
	}
	columns, free := c.columns(h), 0
	for i, word := range columns {
		columns[i] = word>>1&(0x7f*eachByte) | c.fresh[i]&(0x80*eachByte)
		free += bits.OnesCount64(columns[i])
	}
	h.free, h.opened, h.oldest = uint16(free), h.opened+1, uint16(c.mod(uint32(h.oldest)+1))
}

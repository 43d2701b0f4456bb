// Package lines colors edges in any order with about r√Δ bits a vertex.
//
// It is the shifted counter of "Streaming Edge Coloring with Asymptotically
// Optimal Colors" in two dimensions. A color is a point (x, y) with x < p and
// y < q, where q is a prime and p·q is a little over Δ. A vertex hashes to a
// slope and to an order of the q parallel lines y = slope·x + b mod q, and keeps
// only r of them open, with a bit for each free point. Lines of different slopes
// cross once, so an edge has up to r² candidates; it takes the oldest that is
// free at both ends. When few open points are left, the oldest line is retired
// for good and the next one opens.
//
// A vertex meets each point on one line only, so the coloring is proper. How
// many edges find no candidate is measured, not proved; the caller colors those.
//
// A vertex's state is one word (see head) and then r lines of q bits, oldest first.
package lines

import (
	"math"
	"math/big"
	"math/bits"

	"ecolor/pkg/internal/mem"
	"ecolor/pkg/internal/mix"
)

const (
	// None is the color of an edge that found no free crossing.
	None = math.MaxUint64
	// MaxDegree is the largest Δ whose parameters fit the fields of head.
	MaxDegree = 1 << 22

	open = 6 // r
	// slack is p·q over Δ.
	slack = 1.06
	// The oldest line is retired when fewer than this share of the open points are free.
	retireBelow = 0.38
	warmRun     = 128
)

// head packs, from the low end: the free points (16 bits), and then, 12 bits
// each, the lines retired, the oldest open line's b, the step between lines and
// the slope. A step is never 0, so a zero head is a vertex not yet seen.
type head uint64

func (h head) free() uint32    { return uint32(h & 0xffff) }
func (h head) retired() uint32 { return uint32(h >> 16 & 0xfff) }
func (h head) oldest() uint32  { return uint32(h >> 28 & 0xfff) }
func (h head) step() uint32    { return uint32(h >> 40 & 0xfff) }
func (h head) slope() uint32   { return uint32(h >> 52) }

// Colorer is the state of one coloring.
type Colorer struct {
	p, q       uint32
	reciprocal uint64   // of q, for mod
	inverse    []uint16 // modulo q
	threshold  uint32
	key        uint64
	stride     int // words a vertex
	fresh      []uint64
	state      mem.Array[uint64]
	warmth     uint64 // keeps the compiler from dropping the loads that warm the cache
}

// New returns a colorer for a maximum degree of at most MaxDegree. With a degree
// that is too low, it leaves more edges uncolored.
func New(budget *mem.Budget, maxDegree, seed uint64) *Colorer {
	points := math.Ceil(slack * float64(maxDegree))
	q := uint32(max(math.Ceil(math.Sqrt(points)), open+1))
	for !big.NewInt(int64(q)).ProbablyPrime(0) {
		q++
	}
	p := uint32(max(math.Ceil(points/float64(q)), 1))
	c := &Colorer{
		p: p, q: q, reciprocal: math.MaxUint64/uint64(q) + 1, inverse: make([]uint16, q),
		threshold: uint32(retireBelow * open * float64(p)), key: mix.Key(seed, mix.Lines),
		stride: 1 + int(open*q+63)/64, state: mem.NewArray[uint64](budget),
	}
	c.inverse[1] = 1
	for i := uint32(2); i < q; i++ {
		c.inverse[i] = uint16((q - q/i) * uint32(c.inverse[q%i]) % q)
	}
	c.fresh = make([]uint64, c.stride-1)
	for line := range uint32(open) {
		for x := line * q; x < line*q+p; x++ {
			c.fresh[x/64] |= 1 << (x % 64)
		}
	}
	return c
}

// Points returns p·q, which all colors are below.
func (c *Colorer) Points() uint64 { return uint64(c.p) * uint64(c.q) }

// VertexBytes returns the size of a vertex's state.
func (c *Colorer) VertexBytes() int64 { return 8 * int64(c.stride) }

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
	for len(ends) > 0 {
		n := min(len(ends), warmRun)
		var sum uint64
		for _, v := range ends[:n] {
			sum += c.state.S[int(v)*c.stride] + c.state.S[(int(v)+1)*c.stride-1]
		}
		c.warmth += sum
		for i := range n / 2 {
			colors[i] = c.cross(c.vertex(ends[2*i]), c.vertex(ends[2*i+1]))
		}
		ends, colors = ends[n:], colors[n/2:]
	}
}

func (c *Colorer) vertex(v uint32) []uint64 {
	state := c.state.S[int(v)*c.stride:][:c.stride]
	if state[0] == 0 {
		c.start(v, state)
	}
	return state
}

// start gives consecutive vertices different slopes, as far as there are any,
// and a random order of lines.
func (c *Colorer) start(v uint32, state []uint64) {
	q, hash := uint64(c.q), mix.Hash(c.key^uint64(v))
	slope := (uint64(v) + mix.Below(mix.Hash(c.key+uint64(v)/q), q)) % q
	state[0] = open*uint64(c.p) | mix.Below(hash, q)<<28 | (1+mix.Below(hash<<32, q-1))<<40 | slope<<52
	copy(state[1:], c.fresh)
}

// byAge lists the pairs of open lines, as i<<4 | j, oldest first.
var byAge = func() (pairs [open * open]uint8) {
	n := 0
	for age := range 2*open - 1 {
		for i := max(0, age-open+1); i <= min(age, open-1); i++ {
			pairs[n] = uint8(i<<4 | (age - i))
			n++
		}
	}
	return pairs
}()

func (c *Colorer) cross(u, v []uint64) uint64 {
	hu, hv, q := head(u[0]), head(v[0]), c.q
	if hu.slope() == hv.slope() {
		return None
	}
	// Line i of u meets line j of v at x = (b_v(j) - b_u(i)) / (slope_u - slope_v),
	// which is x00 + i·du + j·dv.
	turn := hu.slope() - hv.slope()
	inverse := uint32(c.inverse[min(turn, turn+q)])
	x00 := (hv.oldest() + q - hu.oldest()) * inverse
	du, dv := (q-hu.step())*inverse, hv.step()*inverse
	freeU, freeV := u[1:], v[1:]
	for _, pair := range &byAge {
		i, j := uint32(pair>>4), uint32(pair&15)
		x := c.mod(x00 + i*du + j*dv)
		atU, atV := i*q+x, j*q+x
		if freeU[atU/64]>>(atU%64)&(freeV[atV/64]>>(atV%64))&1 == 0 {
			continue
		}
		freeU[atU/64] &^= 1 << (atU % 64)
		freeV[atV/64] &^= 1 << (atV % 64)
		u[0]--
		v[0]--
		if hu.free() <= c.threshold {
			c.retire(u)
		}
		if hv.free() <= c.threshold {
			c.retire(v)
		}
		return uint64(x*q + c.mod(hu.slope()*x+hu.oldest()+i*hu.step()))
	}
	return None
}

// retire drops the oldest line and opens the next, if there is one.
func (c *Colorer) retire(state []uint64) {
	h, free := head(state[0]), state[1:]
	if h.retired()+open >= c.q {
		return
	}
	words, shift := int(c.q/64), c.q%64
	newest := (open - 1) * c.q
	count := 0
	for i := range free {
		var word uint64
		if i+words < len(free) {
			word = free[i+words] >> shift
		}
		if i+words+1 < len(free) {
			word |= free[i+words+1] << (64 - shift)
		}
		if i > int(newest/64) {
			word |= c.fresh[i]
		} else if i == int(newest/64) {
			word |= c.fresh[i] >> (newest % 64) << (newest % 64)
		}
		free[i] = word
		count += bits.OnesCount64(word)
	}
	state[0] = uint64(count) | uint64(h.retired()+1)<<16 | uint64(c.mod(h.oldest()+h.step()))<<28 | uint64(h>>40<<40)
}

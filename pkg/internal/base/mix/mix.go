// Package mix derives all randomness from seeds by hashing, so that nothing
// random has to be stored and no result depends on scheduling.
package mix

import "math/bits"

const golden = 0x9e3779b97f4a7c15

// Hash is SplitMix64's step, a bijection. Stream checksums, levels and shards
// are defined by it: it must never change.
func Hash(x uint64) uint64 {
	x += golden
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Purpose keeps apart the uses of one seed.
type Purpose uint64

// The numbers of Levels and Shards are part of the stream format.
const (
	Levels Purpose = iota + 1
	Shards
	Shifts
	Lines
	Offsets
	Labels
	Order
	Targets
)

// Key returns the hash key for one use of a seed.
func Key(seed uint64, p Purpose) uint64 { return Hash(Hash(seed) + uint64(p)) }

// Below maps a hash evenly to [0, n).
func Below(hash, n uint64) uint64 {
	high, _ := bits.Mul64(hash, n)
	return high
}

// Perm is a pseudorandom permutation of [0, n) that takes no memory.
type Perm struct {
	n, mask uint64
	shift   uint
	keys    [4]uint64
}

// NewPerm returns the permutation of [0, n) that key selects.
func NewPerm(n, key uint64) *Perm {
	width := uint(max(bits.Len64(n-1), 2))
	p := &Perm{n: n, mask: 1<<width - 1, shift: (width + 1) / 2}
	for i := range p.keys {
		key = Hash(key)
		p.keys[i] = key
	}
	return p
}

// At returns the image of x < n. Each round is a bijection on the enclosing
// power of two; repeating them until the value is below n restricts it to [0, n).
func (p *Perm) At(x uint64) uint64 {
	mask, shift := p.mask, p.shift&63
	for {
		x = (x + p.keys[0]) * 0xbf58476d1ce4e5b9 & mask
		x = (x ^ x>>shift + p.keys[1]) * 0x94d049bb133111eb & mask
		x = (x ^ x>>shift + p.keys[2]) * golden & mask
		x = (x ^ x>>shift + p.keys[3]) * 0xd6e8feb86659fd93 & mask
		if x ^= x >> shift; x < p.n {
			return x
		}
	}
}

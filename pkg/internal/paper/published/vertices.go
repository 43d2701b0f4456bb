// Package published has the algorithms of "Streaming Edge Coloring with Asymptotically
// Optimal Colors" in the paper's steps, symbols and constants. Package counters has
// the reductions that lead to them, and colors the stash.
//
// The random numbers that the paper draws and stores are hashes of the vertex here.
// A degree that the paper bounds with high probability is checked, and an edge
// beyond the bound goes to the stash, so properness does not rest on luck.
package published

import (
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/paper/arrival"
)

// c is the parameter of Algorithm 1.
const c = 2.72

// Algorithm1 colors one-sided vertex arrivals with 3⌈cΔ⌉ colors and one word for each
// offline vertex (Lemma 3.3). Each online vertex must arrive only once.
type Algorithm1 struct {
	*arrival.Workspace
	cΔ, key uint64
	deg     mem.Table[uint32]
}

// NewAlgorithm1 returns an instance for the maximum degree Δ, with the random numbers that key selects.
func NewAlgorithm1(w *arrival.Workspace, Δ, key uint64) *Algorithm1 {
	const most = 1 << 30 // so that 3cΔ fits the matcher, whatever a hint says
	return &Algorithm1{w, uint64(min(math.Ceil(c*float64(Δ)), most)), key, mem.NewTable[uint32](w.Budget)}
}

// Palette returns the number of colors.
func (a *Algorithm1) Palette() uint64 { return 3 * a.cΔ }

// Arrive is step 3.
func (a *Algorithm1) Arrive(_ uint32, v []uint32, colors []uint64) error {
	if err := a.deg.Reserve(a.Vertices, len(v)); err != nil {
		return err
	}
	e, err := a.Offers(len(v), a.Palette())
	if err != nil {
		return err
	}
	// Step 3a: each edge considers three colors. Step 2: deg counts the edges as they arrive.
	for i := range v {
		r, deg := a.r(v[i]), &a.deg.Values[a.deg.Slot(v[i])]
		if e[i] = (arrival.Offer{}); uint64(*deg) == a.cΔ {
			continue // its colors would repeat
		}
		for j := range uint64(3) {
			e[i].Colors[j], e[i].Weights[j] = uint32((r[j]+uint64(*deg))%a.cΔ+j*a.cΔ), 1
		}
		*deg++
	}
	// Step 3b: either all edges get different colors, or all go to S.
	if unmatched := a.Match(e); unmatched == 0 {
		for i := range e {
			colors[i] = uint64(e[i].Colors[e[i].Choice])
		}
	}
	return nil
}

// r is step 1: the three distinct random numbers below cΔ of an offline vertex.
func (a *Algorithm1) r(v uint32) (r [3]uint64) {
	for hash := a.key ^ uint64(v); r[0] == r[1] || r[0] == r[2] || r[1] == r[2]; {
		for j := range r {
			hash = mix.Hash(hash)
			r[j] = mix.Below(hash, a.cΔ)
		}
	}
	return r
}

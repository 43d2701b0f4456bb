package published

import (
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/paper/arrival"
)

// online is what an algorithm for batches keeps of the online vertices.
type online struct {
	*arrival.Workspace
	key     uint64
	batches mem.Table[uint32]
}

func newOnline(w *arrival.Workspace, key uint64) online {
	return online{w, key, mem.NewTable[uint32](w.Budget)}
}

// count is the step I_u ← I_u + 1. It returns I_u as it was, so that batches count from 0.
func (o *online) count(u uint32) (uint64, error) {
	if err := o.batches.Reserve(o.Vertices, 1); err != nil {
		return 0, err
	}
	I := &o.batches.Values[o.batches.Slot(u)]
	*I++
	return uint64(*I - 1), nil
}

// random returns the random number below n of an online vertex.
func (o *online) random(u uint32, n uint64) uint64 { return mix.Below(mix.Hash(o.key^uint64(u)), n) }

// arriveOn runs an algorithm on colors of its own, which start at first.
func arriveOn(first uint64, a arrival.Algorithm, u uint32, v []uint32, colors []uint64) error {
	err := a.Arrive(u, v, colors)
	for i, color := range colors {
		if color != arrival.Stash {
			colors[i] = first + color
		}
	}
	return err
}

// Naive is Lemma 3.9. It colors batches of k edges with O(Δ²/k) colors and O(n) words.
type Naive struct {
	online
	inner *Algorithm1
}

// NewNaive returns an instance for the maximum degree Δ.
func NewNaive(w *arrival.Workspace, Δ, key uint64) *Naive {
	return &Naive{newOnline(w, key), NewAlgorithm1(w, Δ, key)}
}

// Arrive gives an edge of the i'th batch of u the color (c, i), where c is its color by Algorithm 1.
func (a *Naive) Arrive(u uint32, v []uint32, colors []uint64) error {
	i, err := a.count(u)
	if err != nil {
		return err
	}
	return arriveOn(i*a.inner.Palette(), a.inner, u, v, colors)
}

// Algorithm2 colors batches of k = √Δ edges with O(Δ) colors and O(n√Δ) words (Lemma 4.2).
type Algorithm2 struct {
	online
	H []*Algorithm1
}

// NewAlgorithm2 is step 2. There is a subgraph H for each of the Δ/k batches that a
// vertex can have, and its maximum degree is 2k with high probability (Lemma 4.3).
func NewAlgorithm2(w *arrival.Workspace, Δ, k, key uint64) *Algorithm2 {
	a := &Algorithm2{online: newOnline(w, key)}
	for x := range min(max(Δ/k, 1), arrival.MaxGroups) {
		a.H = append(a.H, NewAlgorithm1(w, 2*k, mix.Hash(key+x+1)))
	}
	return a
}

// Arrive is step 5: the batch goes to H_x, where x = (I_u + b_u) mod k.
func (a *Algorithm2) Arrive(u uint32, v []uint32, colors []uint64) error {
	k := uint64(len(a.H))
	I, err := a.count(u)
	if err != nil || I >= k {
		return err
	}
	x := (I + a.random(u, k)) % k
	return arriveOn(x*a.H[x].Palette(), a.H[x], u, v, colors)
}

// Algorithm3 colors batches of k = √Δ edges with O(Δ^1.5/s) colors and O(ns) words (Lemma 5.2).
type Algorithm3 struct {
	online
	H []*Naive
	// perGroup is the paper's k/s, the batches of one vertex in each group.
	perGroup uint64
}

// NewAlgorithm3 is step 2. Each of the s subgraphs H has a maximum degree of 2Δ/s with high probability (Claim 5.3).
func NewAlgorithm3(w *arrival.Workspace, Δ, k, s, key uint64) *Algorithm3 {
	s = min(max(s, 1), arrival.MaxGroups)
	a := &Algorithm3{online: newOnline(w, key), perGroup: arrival.DivideUp(max(Δ/k, 1), s)}
	for i := range s {
		a.H = append(a.H, NewNaive(w, 2*arrival.DivideUp(Δ, s), mix.Hash(key+i+1)))
	}
	return a
}

// Arrive is step 5: the batch goes to H_i, where i = (I'_u + g_u) mod s and I'_u is its group.
func (a *Algorithm3) Arrive(u uint32, v []uint32, colors []uint64) error {
	s := uint64(len(a.H))
	I, err := a.count(u)
	if err != nil || I >= s*a.perGroup {
		return err
	}
	i := (I/a.perGroup + a.random(u, s)) % s
	return arriveOn(i*a.perGroup*a.H[i].inner.Palette(), a.H[i], u, v, colors)
}

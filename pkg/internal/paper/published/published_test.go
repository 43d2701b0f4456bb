package published

import (
	"math"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/paper/arrival"
)

// n is the size of each side of the graphs here. The online vertices come first.
const n = 1024

type batch struct {
	u uint32
	v []uint32
}

// regular returns a simple Δ-regular graph in batches of k, which are shuffled or sorted.
func regular(seed, Δ, k int, shuffled bool) (batches []batch) {
	r := graphtest.Rand(seed)
	shifts, names := r.Perm(n)[:Δ], r.Perm(n)
	for u := range n {
		v := make([]uint32, Δ)
		for i, shift := range shifts {
			v[i] = uint32(n + names[(u+shift)%n])
		}
		for some := range slices.Chunk(v, k) {
			batches = append(batches, batch{uint32(u), some})
		}
	}
	if shuffled {
		r.Shuffle(len(batches), func(i, j int) { batches[i], batches[j] = batches[j], batches[i] })
	}
	return batches
}

// outcome is the size of the palette, the edges in the stash, and the 32-bit words of state for each vertex.
type outcome struct {
	palette, stash int
	words          float64
}

func run(t *testing.T, start func(w *arrival.Workspace) arrival.Algorithm, batches []batch) (o outcome) {
	t.Helper()
	w := arrival.NewWorkspace(mem.New(0))
	defer w.Budget.Close()
	w.Vertices = 2 * n
	a := start(w)
	var edges [][2]uint32
	var colors []uint64
	for _, b := range batches {
		got := slices.Repeat([]uint64{arrival.Stash}, len(b.v))
		if err := a.Arrive(b.u, b.v, got); err != nil {
			t.Fatal(err)
		}
		for i, color := range got {
			if color == arrival.Stash {
				o.stash++
			} else {
				edges, colors = append(edges, [2]uint32{b.u, b.v[i]}), append(colors, color)
			}
		}
	}
	_, o.palette = graphtest.Proper(t, edges, colors)
	o.words = float64(w.Budget.Used()) / 4 / (2 * n)
	return o
}

// palette is the size of that of Algorithm 1.
func palette(Δ int) int { return 3 * int(math.Ceil(2.72*float64(Δ))) }

// Each lemma bounds the colors and the state, and Claim 3.4 bounds the stash by O(n) edges.
func TestClaimsOfThePaper(t *testing.T) {
	type workspace = *arrival.Workspace
	for seed, k := range []int{4, 8, 16} {
		Δ, s := k*k, k/4
		wide, root, space := uint64(Δ), uint64(k), uint64(s)
		for name, c := range map[string]struct {
			start               func(w workspace) arrival.Algorithm
			size, colors, words int
		}{
			"Lemma 3.3": {func(w workspace) arrival.Algorithm { return NewAlgorithm1(w, wide, 1) }, Δ, palette(Δ), 1},
			"Lemma 3.9": {func(w workspace) arrival.Algorithm { return NewNaive(w, wide, 1) }, k, Δ / k * palette(Δ), 2},
			"Lemma 4.2": {func(w workspace) arrival.Algorithm { return NewAlgorithm2(w, wide, root, 1) }, k, k * palette(2*k), k + 1},
			"Lemma 5.2": {func(w workspace) arrival.Algorithm { return NewAlgorithm3(w, wide, root, space, 1) }, k, k * palette(2*Δ/s), 2*s + 1},
		} {
			for _, shuffled := range []bool{false, true} {
				// An array has up to a page to spare, which is half a word for each of these vertices.
				got := run(t, c.start, regular(seed, Δ, c.size, shuffled))
				if got.palette > c.colors || 2*got.palette < c.colors || got.stash > n || got.words > 1.5*float64(c.words) {
					t.Errorf("%s, Δ=%d: %+v, want at most %d colors and %d words", name, Δ, got, c.colors, c.words)
				}
			}
		}
	}
}

func TestBrokenAssumptionsGoToTheStash(t *testing.T) {
	batches := regular(1, 64, 8, true)
	for i, start := range []func(w *arrival.Workspace) arrival.Algorithm{
		func(w *arrival.Workspace) arrival.Algorithm { return NewNaive(w, 4, 1) },
		func(w *arrival.Workspace) arrival.Algorithm { return NewAlgorithm2(w, 16, 2, 1) },
		func(w *arrival.Workspace) arrival.Algorithm { return NewAlgorithm3(w, 16, 4, 2, 1) },
	} {
		if got := run(t, start, batches); got.stash <= n || got.stash == n*64 {
			t.Errorf("algorithm %d under a Δ that is too small: %+v", i, got)
		}
	}
}

package lists

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/stream"
)

func TestByKeyListsEachPlaceInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for keys := range 20 {
		keyOf, want := []uint32{math.MaxUint32}, make([][]uint32, keys+2)
		for range r.IntN(100) {
			key := r.IntN(keys + 2)
			keyOf, want[key] = append(keyOf, uint32(key)), append(want[key], uint32(len(keyOf)))
		}
		a := mem.NewArena(mem.New(0))
		got := ByKey(a, keyOf, keys)
		if a.Err != nil || got.Len() != keys {
			t.Fatalf("%d lists for %d keys: %v", got.Len(), keys, a.Err)
		}
		for key := range uint32(keys) {
			if !slices.Equal(got.Of(key), want[key]) || got.Size(key) != len(want[key]) {
				t.Errorf("key %d has %v, not %v", key, got.Of(key), want[key])
			}
		}
		a.Close()
	}
}

func TestByKeyLeavesARefusalInTheArena(t *testing.T) {
	for _, size := range []struct{ places, keys int }{{1, 1000}, {1000, 1}} {
		a := mem.NewArena(mem.New(100))
		if got := ByKey(a, make([]uint32, size.places), size.keys); got.Len() != 0 || !errors.Is(a.Err, stream.ErrMemory) {
			t.Errorf("%+v: %d lists, and %v", size, got.Len(), a.Err)
		}
	}
}

package extsort

import (
	"cmp"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
)

func TestBinsSortStablyByGroup(t *testing.T) {
	for seed := range 60 {
		r, disk := graphtest.Rand(seed), spill.NewDisk(t.TempDir())
		keyBits, valueBits := uint(1+r.IntN(63)), uint(r.IntN(65))
		blockSize, lanes := 64+r.IntN(200), 1+seed%3
		grain, store := keyBits-min(keyBits, uint(r.IntN(24))), NewStore(disk, blockSize, lanes)
		want := make([]Record, r.IntN(9000))
		for i := range want {
			want[i] = Record{r.Uint64N(1<<keyBits) >> r.IntN(3), r.Uint64() >> (64 - valueBits)}
		}
		bins := store.NewBins(1<<keyBits, grain, valueBits)
		var got []Record
		for _, record := range want {
			bins.Add(record.Key, record.Value)
		}
		err := bins.Drain(func(g *Group) error {
			end := uint64(len(got)) + g.Len()
			err := g.Each(func(records []Record) error {
				got = append(got, records...)
				return nil
			})
			if uint64(len(got)) != end || got[end-1].Key>>grain<<grain != g.First {
				t.Fatalf("seed %d: the group from %d ends at %d, not %d", seed, g.First, len(got), end)
			}
			return err
		})
		slices.SortStableFunc(want, func(a, b Record) int { return cmp.Compare(a.Key>>grain, b.Key>>grain) })
		if lanes > 1 { // which keep no order within a group
			whole := func(a, b Record) int { return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Value, b.Value)) }
			slices.SortFunc(want, whole)
			if slices.IsSortedFunc(got, func(a, b Record) int { return cmp.Compare(a.Key>>grain, b.Key>>grain) }) {
				slices.SortFunc(got, whole)
			}
		}
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d: the records came back changed, or with %v", seed, err)
		}
		if most := int64(22*len(want) + 4*FanOut*blockSize*lanes); disk.Spilled() > most {
			t.Errorf("seed %d: %d bytes on disk, want at most %d", seed, disk.Spilled(), most)
		}
		store.Close()
	}
}

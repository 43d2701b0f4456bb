package mem

import (
	"errors"
	"slices"
	"testing"

	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
)

func TestArrayKeepsContentAndZeroesTheRest(t *testing.T) {
	r, budget := graphtest.Rand(1), New(0)
	a, want := NewArray[uint32](budget), []uint32(nil)
	for range 300 {
		n := r.IntN(1 << r.IntN(21))
		if err := a.Resize(n); err != nil {
			t.Fatal(err)
		}
		want = append(want[:min(n, len(want))], make([]uint32, max(n-len(want), 0))...)
		if !slices.Equal(a.S, want) || budget.Used() < int64(4*n) {
			t.Fatalf("after Resize(%d): wrong content, or only %d bytes charged", n, budget.Used())
		}
		for i := range want {
			a.S[i], want[i] = uint32(i+n), uint32(i+n)
		}
	}
	if budget.Close(); budget.Used() != 0 {
		t.Errorf("%d bytes are still charged", budget.Used())
	}
}

func TestSharesAreBoundedTwice(t *testing.T) {
	parent := New(1000)
	a, b := parent.Share(600), parent.Share(600)
	if a.Take(601) == nil || a.Take(600) != nil || b.Take(401) == nil || b.Take(400) != nil {
		t.Fatal("a share exceeded its limit or its parent's")
	}
	if _, err := Make[byte](b, 8); !errors.Is(err, stream.ErrMemory) {
		t.Errorf("got %v", err)
	}
	if a.Close(); parent.Free() != 600 {
		t.Errorf("%d free after closing a share", parent.Free())
	}
}

func TestGrantIsNotCharged(t *testing.T) {
	parent := New(1000)
	share := parent.ShareWithGrant(500)
	if share.Take(400) != nil || parent.Used() != 0 || share.Take(400) != nil || parent.Used() != 300 || share.Free() != 700 {
		t.Errorf("the parent is charged %d, and the share has %d free", parent.Used(), share.Free())
	}
	if share.Close(); parent.Used() != 0 {
		t.Errorf("%d bytes are still charged", parent.Used())
	}
}

func TestTableFollowsItsKeys(t *testing.T) {
	r, budget := graphtest.Rand(1), New(0)
	defer budget.Close()
	table, want := NewTable[uint32](budget), map[uint32]uint32{}
	// It becomes an array, and a hash table again when the range outgrows the keys.
	for _, universe := range []int{10, 5000, 1 << 31} {
		for range 4000 {
			if err := table.Reserve(universe, 1); err != nil {
				t.Fatal(err)
			}
			key := uint32(r.IntN(universe))
			table.Values[table.Slot(key)]++
			want[key]++
		}
		for key, count := range want {
			if got := table.Values[table.Slot(key)]; got != count {
				t.Fatalf("key %d has %d, want %d", key, got, count)
			}
		}
		if budget.Used() > int64(64*len(want)) {
			t.Errorf("%d bytes for %d keys", budget.Used(), len(want))
		}
	}
}

func TestFormatRoundsUp(t *testing.T) {
	for bytes, want := range map[int64]string{1: "1K", 64 << 10: "64K", 1<<20 + 1: "2M", 1 << 30: "1G", 3<<29 + 1: "1537M", 10<<30 + 1: "11G"} {
		if got := Format(bytes); got != want {
			t.Errorf("Format(%d) = %s, want %s", bytes, got, want)
		}
	}
}

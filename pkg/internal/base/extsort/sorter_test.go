package extsort

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
)

func byBoth(a, b Record) int { return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Value, b.Value)) }

func TestSortsLikeTheLibrary(t *testing.T) {
	masks := []uint64{0, 7, 0x3ff_0000_01ff, 0x8000_1000_0010_0001, 1<<64 - 1}
	for seed, c := range []struct {
		records int
		memory  int64
		spills  bool
	}{{0, 1 << 20, false}, {50, 1 << 20, false}, {30000, 64 << 20, false}, {150000, 64 << 20, false}, {60000, 32 << 10, true}, {90000, 256 << 10, true}} {
		for _, mask := range masks {
			r, disk, budget := graphtest.Rand(seed), spill.NewDisk(t.TempDir()), mem.New(c.memory)
			s := New(t.Context(), budget, c.memory, disk)
			want := make([]Record, c.records)
			for i := range want {
				want[i] = Record{r.Uint64() & mask, r.Uint64() >> r.IntN(65)}
			}
			for i, part := range slices.Collect(slices.Chunk(want, 777)) {
				if c.spills && i%40 == 39 {
					if _, err := s.Shed(); err != nil {
						t.Fatal(err)
					}
				}
				if err := s.Add(part); err != nil {
					t.Fatal(err)
				}
			}
			var got []Record
			if err := s.Drain(func(records []Record) error { got = append(got, records...); return nil }); err != nil {
				t.Fatal(err)
			}
			if !slices.IsSortedFunc(got, func(a, b Record) int { return cmp.Compare(a.Key, b.Key) }) {
				t.Fatalf("%+v, mask %x: not sorted", c, mask)
			}
			slices.SortFunc(got, byBoth)
			if slices.SortFunc(want, byBoth); !slices.Equal(got, want) {
				t.Fatalf("%+v, mask %x: the records changed", c, mask)
			}
			if left, _ := os.ReadDir(disk.Dir); len(left) > 0 || disk.Spilled() > 0 != c.spills {
				t.Errorf("%+v: spilled %d bytes, and %d files have names", c, disk.Spilled(), len(left))
			}
			if s.Close(); budget.Used() != 0 {
				t.Errorf("%d bytes are still charged", budget.Used())
			}
		}
	}
}

func TestBadDirectoryNamesTheFlag(t *testing.T) {
	s := New(t.Context(), mem.New(32<<10), 32<<10, spill.NewDisk(filepath.Join(t.TempDir(), "absent")))
	defer s.Close()
	if err := s.Add(make([]Record, 100000)); err == nil || !strings.Contains(err.Error(), "-T") {
		t.Errorf("got %v", err)
	}
}

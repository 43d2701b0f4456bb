package extsort

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
)

func TestSortsStablyLikeTheLibrary(t *testing.T) {
	masks := []uint64{0, 7, 0xffff, 0x3ff_0000_01ff, 0x8000_1000_0010_0001, 1<<64 - 1}
	for seed, c := range []struct {
		records int
		memory  int64
		spills  bool
	}{{0, 1 << 20, false}, {50, 1 << 20, false}, {30000, 64 << 20, false}, {300000, 64 << 20, false}, {60000, 32 << 10, true}, {150000, 256 << 10, true}} {
		for _, mask := range masks {
			r, disk, budget := graphtest.Rand(seed), spill.NewDisk(t.TempDir()), mem.New(c.memory)
			s := New(t.Context(), budget, c.memory, disk, mask)
			want := make([]Record, c.records)
			for i := range want {
				// Half of the keys crowd into the first bucket.
				want[i] = Record{r.Uint64() & (mask >> (i % 2 * 9)), r.Uint64() >> r.IntN(65)}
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
			if slices.SortStableFunc(want, func(a, b Record) int { return cmp.Compare(a.Key, b.Key) }); !slices.Equal(got, want) {
				t.Fatalf("%+v, mask %x: not sorted, or the records changed", c, mask)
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
	s := NewGrouper(t.Context(), mem.New(32<<10), 32<<10, spill.NewDisk(filepath.Join(t.TempDir(), "absent")))
	defer s.Close()
	if err := s.Add(make([]Record, 100000)); err == nil || !strings.Contains(err.Error(), "-T") {
		t.Errorf("got %v", err)
	}
}

func TestGrouperKeepsEachKeyTogether(t *testing.T) {
	for name, c := range map[string]struct {
		records, keys int
		// From halfway, something else takes all but so much of the memory.
		memory, left int64
		spills       bool
	}{
		"none":          {0, 1, 48 << 20, 0, false},
		"one run":       {9000, 5000, 48 << 20, 0, false},
		"many runs":     {5 * fullRun, 70000, 48 << 20, 0, false},
		"little memory": {60000, 5000, 64 << 10, 0, true},
		"squeezed":      {fullRun, 1 << 20, 48 << 20, 400 << 10, true},
		"large buckets": {fullRun, 40, 48 << 20, 400 << 10, true},
	} {
		r, disk, budget := graphtest.Rand(c.keys), spill.NewDisk(t.TempDir()), mem.New(c.memory)
		g, taken := NewGrouper(t.Context(), budget, c.memory, disk), int64(0)
		var sum uint64
		for i := range c.records {
			record := Record{r.Uint64N(uint64(c.keys)), r.Uint64() >> (i / 4000 % 65)}
			if sum += mix.Hash(record.Key) * mix.Hash(record.Value); g.Add([]Record{record}) != nil {
				t.Fatalf("%s: record %d was refused", name, i)
			}
			for ; c.left > 0 && i == c.records/2 && taken == 0; taken = c.memory - c.left {
				for budget.Take(c.memory-c.left) != nil {
					if shed, err := g.Shed(); !shed || err != nil {
						t.Fatalf("%s: %d bytes stay in use: %v", name, budget.Used(), err)
					}
				}
			}
		}
		seen, last := make([]bool, c.keys), uint64(c.keys)
		err := g.Drain(func(records []Record) error {
			for _, record := range records {
				if record.Key != last && seen[record.Key] {
					t.Fatalf("%s: the key %d comes back", name, record.Key)
				}
				seen[record.Key], last, sum = true, record.Key, sum-mix.Hash(record.Key)*mix.Hash(record.Value)
			}
			return nil
		})
		if g.Close(); err != nil || sum != 0 || disk.Spilled() > 0 != c.spills || budget.Used() != taken {
			t.Errorf("%s: %v; the records changed: %v; %d bytes spilled, and %d charged", name, err, sum != 0, disk.Spilled(), budget.Used())
		}
	}
}

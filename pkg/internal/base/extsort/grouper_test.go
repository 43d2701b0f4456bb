package extsort

import (
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
)

func TestGrouperKeepsEachKeyTogether(t *testing.T) {
	for name, c := range map[string]struct {
		records, keys int
		// From halfway, something else takes all but so much of the memory.
		memory, left int64
		spills       bool
	}{
		"none":          {0, 1, groupingMemory, 0, false},
		"one run":       {9000, 5000, groupingMemory, 0, false},
		"many runs":     {5 * fullRun, 70000, groupingMemory, 0, false},
		"little memory": {60000, 5000, 64 << 10, 0, true},
		"squeezed":      {fullRun, 1 << 20, groupingMemory, 400 << 10, true},
		"large buckets": {fullRun, 40, groupingMemory, 400 << 10, true},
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

package extsort

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
)

func TestTextsKeepTheirOrderWithinAKey(t *testing.T) {
	// The budgets give one run, a few, and more than one merge can take.
	for _, limit := range []int64{64 << 20, 256 << 10, 1 << 10} {
		r, budget := graphtest.Rand(1), mem.New(limit)
		texts := NewTexts(t.Context(), budget, spill.NewDisk(t.TempDir()))
		want, got := map[uint64]*strings.Builder{}, map[uint64]*strings.Builder{}
		note := func(in map[uint64]*strings.Builder, key uint64, text []byte) {
			if in[key] == nil {
				in[key] = &strings.Builder{}
			}
			in[key].Write(text)
		}
		for i := range 30000 {
			key, text := []uint64{r.Uint64N(5), r.Uint64N(3000), r.Uint64(), math.MaxUint64}[r.IntN(4)], fmt.Appendf(nil, "%d,", i)
			if i%7000 == 0 {
				text = append(text, make([]byte, 300<<10)...)
			}
			if note(want, key, text); texts.Add(key, text) != nil {
				t.Fatal("a text was refused")
			}
		}
		var last uint64
		err := texts.Drain(func(key uint64, text []byte) error {
			if note(got, key, text); key < last {
				return fmt.Errorf("%d follows %d", key, last)
			}
			last = key
			return nil
		})
		if texts.Close(); err != nil || len(got) != len(want) || budget.Used() != 0 {
			t.Fatalf("in %d bytes: %v, with %d of %d keys", limit, err, len(got), len(want))
		}
		for key, text := range want {
			if got[key].String() != text.String() {
				t.Fatalf("in %d bytes, key %d has other text", limit, key)
			}
		}
	}
}

package verify_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

// The rows of a coloring in reverse part from its graph at once, so all of them are sorted.
func TestTheFaultsDoNotDependOnWhereTheRowsPart(t *testing.T) {
	for seed := range 40 {
		r := graphtest.Rand(seed)
		graph, g := sample(seed, 1+r.IntN(12000))
		var rows []string
		for color, e := range g.Edges() {
			rows = append(rows, fmt.Sprintf("%d %d %d\n", e[0], e[1], color))
		}
		switch at, want := r.IntN(len(rows)), ""; seed % 5 {
		case 1:
			rows, want = slices.Delete(rows, at, at+1), "missing_edge"
			fallthrough
		case 0:
			if got := kinds(report(t, strings.Join(rows, ""), graph, verify.Options{})); got != want {
				t.Fatalf("seed %d: %q", seed, got)
			}
		case 2:
			rows = slices.Insert(rows, at, strings.TrimSuffix(rows[r.IntN(len(rows))], "\n")+"00000\n")
		case 3:
			rows = rows[:at+1]
		case 4:
			rows[at] = "1 1000 99999\n"
		}
		options := verify.Options{Env: stream.Env{Memory: int64(seed % 2 << 20)}, Shard: stream.Shard{Count: seed % 3}}
		faults := func() (all []string) {
			for _, p := range report(t, strings.Join(rows, ""), graph, options).Problems {
				_, counts, _ := strings.Cut(p.Message, ":")
				all = append(all, fmt.Sprint(p.Kind, slices.Sorted(slices.Values(p.Edges[0][:])), counts))
			}
			return all
		}
		inOrder := faults()
		if slices.Reverse(rows); !reflect.DeepEqual(inOrder, faults()) || len(inOrder) == 0 && seed%5 == 4 && seed%3 < 2 {
			t.Errorf("seed %d: %q in order, and %q in reverse", seed, inOrder, faults())
		}
	}
}

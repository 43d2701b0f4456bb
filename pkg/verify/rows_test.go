package verify_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

// Each row of a long path is listed twice and fixed at its parity. One row of the table is then spoiled.
func TestOneSpoiledRowOfATable(t *testing.T) {
	const edges = 6000
	var graph strings.Builder
	graph.WriteString("from,to,round\n")
	rows := []string{"from,to,color\n"}
	for v := range edges {
		fmt.Fprintf(&graph, "%d,%d,%d\n%d,%d,\n", v, v+1, v%2, v+1, v)
		rows = append(rows, fmt.Sprintf("%d,%d,%d\n%d,%d,\n", v, v+1, v%2, v+1, v))
	}
	v := graphtest.Rand(1).IntN(edges)
	for spoiled, want := range map[string][]verify.Kind{
		rows[v+1]:                                nil,
		fmt.Sprintf("%d,%d,7\n", v, v+1):         {verify.Moved},
		fmt.Sprintf("%d,%d,%d\n", v, v+1, 1-v%2): {verify.Conflict, verify.Moved},
		fmt.Sprintf("%d,%d,\n", v, v+1):          {verify.MissingEdge, verify.Moved, verify.Uncolored},
		rows[v+1] + "0,2,\n":                     {verify.Uncolored},
		rows[v+1] + "new,names,\n":               {verify.Uncolored},
	} {
		table := strings.Join(rows[:v+1], "") + spoiled + strings.Join(rows[v+2:], "")
		for _, shards := range []int{1, 3} {
			var got []verify.Kind
			for index := range shards {
				report, err := verify.Stream(t.Context(), stream.Input{Reader: strings.NewReader(table)}, verify.Options{
					Env: stream.Env{Memory: 512 << 10, TempDir: t.TempDir()}, Shard: stream.Shard{Index: index, Count: shards},
					Against: &stream.Input{Reader: strings.NewReader(graph.String()), Simple: true}, Fixed: "round",
				})
				if err != nil {
					t.Fatal(err)
				}
				for _, p := range report.Problems {
					got = append(got, p.Kind)
				}
			}
			if slices.Sort(got); !slices.Equal(slices.Compact(got), want) {
				t.Errorf("%q in %d shards: %v, want %v", spoiled, shards, got, want)
			}
		}
	}
}

package names

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/graphtest"
)

func TestNumbersLikeAMap(t *testing.T) {
	for seed := range 8 {
		r, budget := graphtest.Rand(seed), mem.New(int64(16<<20)<<(seed%4))
		table, want := New(budget), map[string]uint32{}
		if seed%2 == 1 {
			table.SetBipartite()
		}
		for range 12 {
			b := row.NewBlock()
			var fields []string
			for !b.Full() {
				for range 2 {
					n := r.IntN(20000)
					fields = append(fields, []string{
						fmt.Sprint(n), fmt.Sprint(n * 13), fmt.Sprint(n << 40), fmt.Sprint("0", n), fmt.Sprint("v", n), strings.Repeat("9", 1+n%200),
					}[r.IntN(2+seed*2/3)])
				}
				b.Append(b.Name([]byte(fields[2*b.N])), b.Name([]byte(fields[2*b.N+1])), 0, 0)
			}
			for i := range fields {
				b.Hashes[i] = b.Names[i].Hash(b.Text)
			}
			if err := table.Intern(b); err != nil {
				t.Fatal(err)
			}
			back := row.NewBlock()
			table.Fill(back, b.Ends())
			for i, field := range fields {
				key := fmt.Sprint(i&seed&1, field)
				if _, known := want[key]; !known {
					want[key] = uint32(len(want))
				}
				if b.IDs[i] != want[key] || table.Field(b.IDs[i]) != field || i < 2*back.N && back.Names[i].Field(back.Text) != field {
					t.Fatalf("seed %d: %q is vertex %d, named %q; want %d", seed, field, b.IDs[i], table.Field(b.IDs[i]), want[key])
				}
			}
		}
		if limit := 48*int64(len(want)) + 2*table.TextBytes() + 1<<19; table.Bytes() > limit {
			t.Errorf("seed %d: %d bytes for %d vertices", seed, table.Bytes(), len(want))
		}
		budget.Close()
	}
}

func TestDegreesPast32Bits(t *testing.T) {
	for _, vertices := range []int{3, 1 << 19} {
		d := NewDegrees(mem.New(0))
		if err := d.Add(nil, vertices); err != nil {
			t.Fatal(err)
		}
		d.Max()
		d.low.S[1] = 1<<32 - 2
		if err := d.Add([]uint32{1, 0, 1, 2, 1, 0, 1, 2, 1, 0}, vertices); err != nil {
			t.Fatal(err)
		}
		if got := d.Max(); got != 1<<32+3 {
			t.Errorf("Max = %d, want 2^32+3", got)
		}
		d.Reset()
	}
}

// lines collects rows as text, and fails once it has enough.
type lines struct {
	rows   []string
	enough int
}

func (l *lines) Write(b *row.Block) error {
	defer b.Release()
	for i := range b.N {
		l.rows = append(l.rows, fmt.Sprint(b.Names[2*i].Field(b.Text), b.Names[2*i+1].Field(b.Text), b.IDs[2*i], b.Tags[i]))
	}
	if len(l.rows) >= l.enough {
		return io.ErrShortWrite
	}
	return nil
}

func TestAddAllIsAddForEachRow(t *testing.T) {
	table, r := tableOf(t, false, "1", "b", strings.Repeat("long ", 30), "4"), graphtest.Rand(1)
	for _, count := range []int{0, 1, row.BlockRows, 2 * row.BlockRows, 7*row.BlockRows + 5} {
		var ends, tags []uint32
		want, got, cut := &lines{enough: 1e9}, &lines{enough: 1e9}, &lines{enough: 1}
		single := NewEmitter(table, want)
		for i := range count {
			ends, tags = append(ends, r.Uint32N(4), r.Uint32N(4)), append(tags, r.Uint32())
			single.Add(ends[2*i], ends[2*i+1], 9+uint64(tags[i]))
		}
		failing := NewEmitter(table, cut)
		failing.AddAll(ends, tags, 9)
		if NewEmitter(table, got).AddAll(ends, tags, 9); single.Flush() != nil || !slices.Equal(got.rows, want.rows) {
			t.Errorf("%d rows came out as %d others", count, len(got.rows))
		}
		if (failing.Err() != nil) != (count > 0) || len(cut.rows) > row.BlockRows {
			t.Errorf("%d rows: %v after %d", count, failing.Err(), len(cut.rows))
		}
	}
}

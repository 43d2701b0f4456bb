package scan

import (
	"fmt"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/input/text"
)

// sameNumbers holds the platform's version of numbers to the portable one, and returns the rows that they take.
func sameNumbers(t *testing.T, content []byte, tags int) int {
	t.Helper()
	s, data := Scanner{Separator: '\t', Tags: tags}, slices.Concat(content, make([]byte, text.Padding))
	got, want := row.NewBlock(), row.NewBlock()
	defer got.Release()
	defer want.Release()
	end, n := s.numbers(data, 0, got)
	wantEnd, wantN := s.portableNumbers(data, 0, want)
	if end != wantEnd || n != wantN || !slices.Equal(got.Names[:2*n], want.Names[:2*n]) || !slices.Equal(got.Tags[:n], want.Tags[:n]) {
		t.Fatalf("%q: %d rows in %d bytes, %v %v; want %d in %d, %v %v", content, n, end, got.Names[:2*n], got.Tags[:n], wantN, wantEnd, want.Names[:2*wantN], want.Tags[:wantN])
	}
	return n
}

func TestNumbersOfEveryLength(t *testing.T) {
	r, taken := graphtest.Rand(1), 0
	number := func() string { return fmt.Sprintf("%010d", r.Int64N(1e10))[:r.IntN(11)] }
	for i := range 60000 {
		line := fmt.Append(nil, number(), "\t", number(), []string{"", "\t" + number(), fmt.Sprint("\t", r.IntN(11), "\t", r.IntN(11))}[i%3], []string{"\n", "\r\n"}[i%2])
		if i%5 == 0 {
			line[r.IntN(len(line))] = byte(r.IntN(256))
		}
		taken += sameNumbers(t, slices.Repeat(line, 2), i%3)
	}
	if taken < 20000 {
		t.Errorf("only %d rows were taken", taken)
	}
}

func FuzzNumbers(f *testing.F) {
	f.Add([]byte("12345678\t0\t7\t1\r\n5\t60\t0\t0\n"), uint8(2))
	f.Add([]byte("1\t22\t0333\n"), uint8(1))
	f.Fuzz(func(t *testing.T, content []byte, tags uint8) { sameNumbers(t, content, int(tags%3)) })
}

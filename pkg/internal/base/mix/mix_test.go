package mix

import "testing"

func TestHashIsSplitMix64(t *testing.T) {
	if got := Hash(0); got != 0xe220a8397b1dcdaf {
		t.Errorf("Hash(0) = %x", got)
	}
}

func TestPermIsABijection(t *testing.T) {
	for n := uint64(1); n < 600; n += 1 + n/20 {
		p, seen := NewPerm(n, n), make([]bool, n)
		for x := range n {
			if seen[p.At(x)] {
				t.Fatalf("n=%d: %d comes twice", n, p.At(x))
			}
			seen[p.At(x)] = true
		}
	}
	wide, high := NewPerm(1<<40, 1), 0
	for x := range uint64(100) {
		high += int(min(wide.At(x)>>32, 1))
	}
	if high < 90 {
		t.Errorf("only %d of 100 images are past 2^32", high)
	}
}

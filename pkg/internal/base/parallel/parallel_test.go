package parallel

import (
	"runtime"
	"slices"
	"testing"
)

func TestEachNumberOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		for _, n := range []int{0, 1, 9, 10, 1001} {
			visits := make([]int, n)
			Spans(n, 10, func(from, to int) {
				for i := from; i < to; i++ {
					visits[i]++
				}
			})
			if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
				t.Errorf("%d cores, %d numbers: %v", cores, n, visits)
			}
		}
	}
}

// Package parallel spreads work over the cores.
//
// A result must not depend on their number. So callers cut their work into tasks
// by its size and by the memory alone, and no two tasks of one call touch the same data.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Cores returns how many goroutines can run at once, which GOMAXPROCS limits.
func Cores() int { return runtime.GOMAXPROCS(0) }

// Do calls task once for each number below tasks, and returns when all calls have.
func Do(tasks int, task func(i int)) {
	var (
		next    atomic.Int64
		helpers sync.WaitGroup
	)
	work := func() {
		for i := int(next.Add(1)) - 1; i < tasks; i = int(next.Add(1)) - 1 {
			task(i)
		}
	}
	for range min(tasks, Cores()) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}

// Spans is Do for the spans of a given length that make up the numbers below n.
func Spans(n, length int, task func(from, to int)) {
	Do((n+length-1)/length, func(i int) { task(i*length, min((i+1)*length, n)) })
}

// Package mem keeps a stage within its memory budget.
//
// Every array that grows with the input is an [Array], charged to a [Budget]
// and mapped outside the Go heap: the collector would keep garbage beside it,
// and growing a slice holds two copies. A refusal is an ordinary event, which
// callers answer by giving something up and trying again.
//
// A Budget and its arrays belong to one goroutine, so that the same input
// meets the same refusals on any number of cores.
package mem

import (
	"fmt"

	"ecolor/pkg/stream"
)

// Budget counts bytes against a limit, and against its parent's.
type Budget struct {
	limit, used int64
	grant       int64 // the first so many bytes are not charged to the parent
	parent      *Budget
	children    map[*Budget]struct{}
	regions     map[*region]struct{}
}

// New returns a budget of limit bytes, or the default for a limit of 0.
func New(limit int64) *Budget {
	if limit <= 0 {
		limit = stream.DefaultMemory
	}
	return &Budget{limit: limit, children: map[*Budget]struct{}{}, regions: map[*region]struct{}{}}
}

// Share returns a budget that draws on b, up to limit bytes.
func (b *Budget) Share(limit int64) *Budget {
	child := New(max(limit, 1))
	child.parent = b
	b.children[child] = struct{}{}
	return child
}

// ShareWithGrant is Share for state whose first bytes count among a stage's fixed buffers.
func (b *Budget) ShareWithGrant(grant int64) *Budget {
	child := b.Share(b.limit + grant)
	child.grant = grant
	return child
}

// Stretch doubles the budget, but not past ceiling, and its shares in proportion.
// It reports whether the budget grew.
func (b *Budget) Stretch(ceiling int64) bool {
	if ceiling <= b.limit {
		return false
	}
	limit := min(2*b.limit, ceiling)
	b.scale(float64(limit) / float64(b.limit))
	b.limit = limit
	return true
}

func (b *Budget) scale(factor float64) {
	b.limit = int64(float64(b.limit) * factor)
	for child := range b.children {
		child.scale(factor)
	}
}

// Limit returns the size of the budget.
func (b *Budget) Limit() int64 { return b.limit }

// Used returns the bytes now charged.
func (b *Budget) Used() int64 { return b.used }

// Free returns the most that Take would grant.
func (b *Budget) Free() int64 {
	if b.parent == nil {
		return b.limit - b.used
	}
	return min(b.limit-b.used, b.parent.Free()+max(b.grant-b.used, 0))
}

// Largest returns the size of the largest array that would be granted, since arrays take whole pages.
func (b *Budget) Largest() int64 {
	if free := b.Free(); free >= int64(pageSize) {
		return free - free%int64(pageSize)
	}
	return b.Free() &^ 7
}

// Take charges n bytes, or returns [stream.ErrMemory]. A negative n gives bytes back.
func (b *Budget) Take(n int64) error {
	if n > b.Free() {
		return stream.ErrMemory
	}
	b.add(n)
	return nil
}

func (b *Budget) add(n int64) {
	for ; b != nil; b = b.parent {
		b.used, n = b.used+n, max(b.used+n-b.grant, 0)-max(b.used-b.grant, 0)
	}
}

// Close releases all that was charged to b and to its shares. Their arrays
// must not be used afterwards.
func (b *Budget) Close() {
	for child := range b.children {
		child.Close()
	}
	for r := range b.regions {
		r.release()
	}
	b.add(-b.used)
	if b.parent != nil {
		delete(b.parent.children, b)
	}
}

// Format writes a size as -S takes it, rounded up.
func Format(bytes int64) string {
	switch {
	case bytes >= 10<<30 || bytes > 0 && bytes%(1<<30) == 0:
		return fmt.Sprintf("%dG", (bytes-1)>>30+1)
	case bytes >= 1<<20:
		return fmt.Sprintf("%dM", (bytes-1)>>20+1)
	}
	return fmt.Sprintf("%dK", (bytes-1)>>10+1)
}

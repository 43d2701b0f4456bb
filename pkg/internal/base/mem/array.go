package mem

import (
	"fmt"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

var pageSize = os.Getpagesize()

// Array is a slice that is charged to a budget. T must hold no pointers.
// Resizing may move S; new elements are zero.
type Array[T comparable] struct {
	S []T
	r *region
}

// NewArray returns an empty array that will draw on b.
func NewArray[T comparable](b *Budget) Array[T] {
	return Array[T]{r: &region{budget: b}}
}

// Make returns n zero elements that live until b is closed.
func Make[T comparable](b *Budget, n int) ([]T, error) {
	a := NewArray[T](b)
	err := a.Resize(n)
	return a.S, err
}

func (a *Array[T]) width() int {
	var element T
	return int(unsafe.Sizeof(element))
}

// Resize sets the length to n. On an error the array is as it was.
func (a *Array[T]) Resize(n int) error {
	if n < len(a.S) && n > 0 {
		// The rest of the last page stays mapped, and must be zero if it is used again.
		clear(a.S[n:min(len(a.S), n+pageSize)])
	}
	if err := a.r.resize(n * a.width()); err != nil {
		return err
	}
	a.S = unsafe.Slice((*T)(a.r.base), n)
	return nil
}

// Grow makes the length at least n, with room to spare if the budget has it.
func (a *Array[T]) Grow(n int) error {
	if n <= len(a.S) {
		return nil
	}
	need := n * a.width()
	roomy := need + int(min(int64(need/8+64), max(0, a.r.budget.Free()-int64(need-a.r.size))/8))
	if roomy >= 4*hugePage {
		roomy = roundUp(roomy, hugePage) // or a move would split the huge pages
	}
	if a.Resize(roomy/a.width()) == nil {
		return nil
	}
	return a.Resize(n)
}

// Release empties the array and returns its memory.
func (a *Array[T]) Release() {
	a.r.release()
	a.S = nil
}

// Bytes returns what the array is charged.
func (a *Array[T]) Bytes() int64 { return int64(a.r.size) }

// A region is raw memory: whole mapped pages, or less than a page on the Go heap.
type region struct {
	budget *Budget
	base   unsafe.Pointer
	size   int
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

func (r *region) mapped() bool { return r.size >= pageSize }

func (r *region) resize(size int) error {
	if size = roundUp(size, 8); size >= pageSize {
		size = roundUp(size, pageSize)
	}
	if size == r.size {
		return nil
	}
	if size == 0 {
		r.release()
		return nil
	}
	if err := r.budget.Take(int64(size - r.size)); err != nil {
		return err
	}
	base, err := r.move(size)
	if err != nil {
		r.budget.add(int64(r.size - size))
		return fmt.Errorf("the system refused %s of memory (%w); lower -S", Format(int64(size)), err)
	}
	if size >= hugePage {
		adviseHuge(base, size)
	}
	r.base, r.size = base, size
	r.budget.regions[r] = struct{}{}
	return nil
}

// move returns size bytes that start with the region's content, and frees the old ones.
func (r *region) move(size int) (base unsafe.Pointer, err error) {
	switch {
	case size < pageSize:
		base = unsafe.Pointer(&make([]uint64, size/8)[0])
	case r.mapped():
		return remap(r.base, r.size, size)
	default:
		if base, err = mapPages(size); err != nil {
			return nil, err
		}
	}
	copy(unsafe.Slice((*byte)(base), size), unsafe.Slice((*byte)(r.base), r.size))
	if r.mapped() {
		unmapPages(r.base, r.size)
	}
	return base, nil
}

func (r *region) release() {
	if r.mapped() {
		unmapPages(r.base, r.size)
	}
	r.budget.add(int64(-r.size))
	delete(r.budget.regions, r)
	r.base, r.size = nil, 0
}

func mapPages(size int) (unsafe.Pointer, error) {
	return unix.MmapPtr(-1, 0, nil, uintptr(size), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
}

func unmapPages(base unsafe.Pointer, size int) {
	_ = unix.MunmapPtr(base, uintptr(size)) // fails only on an address that we did not map
}

//go:build !linux

package mem

import "unsafe"

// remap copies a piece at a time and unmaps behind itself, so that the content
// is never resident twice.
func remap(base unsafe.Pointer, old, size int) (unsafe.Pointer, error) {
	if size < old {
		unmapPages(unsafe.Add(base, size), old-size)
		return base, nil
	}
	moved, err := mapPages(size)
	if err != nil {
		return nil, err
	}
	for at := 0; at < old; at += hugePage {
		n := min(hugePage, old-at)
		copy(unsafe.Slice((*byte)(unsafe.Add(moved, at)), n), unsafe.Slice((*byte)(unsafe.Add(base, at)), n))
		unmapPages(unsafe.Add(base, at), n)
	}
	return moved, nil
}

func adviseHuge(unsafe.Pointer, int) {}

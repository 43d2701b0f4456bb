package mem

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func remap(base unsafe.Pointer, old, size int) (unsafe.Pointer, error) {
	return unix.MremapPtr(base, uintptr(old), nil, uintptr(size), unix.MREMAP_MAYMOVE)
}

// adviseHuge asks for huge pages, without which random access to a large array
// waits on the TLB. It is only advice.
func adviseHuge(base unsafe.Pointer, size int) {
	_ = unix.Madvise(unsafe.Slice((*byte)(base), size), unix.MADV_HUGEPAGE)
}

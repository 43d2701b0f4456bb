package mem

import "unsafe"

// Prefetch asks the processor to load, for each index i, the cache lines of
// array[i*stride] and array[i*stride+second]. It changes nothing, and indices out of range are harmless.
func Prefetch[T comparable](array []T, indices []uint32, stride, second int) {
	var element T
	width := unsafe.Sizeof(element)
	prefetch(unsafe.Pointer(unsafe.SliceData(array)), indices, uintptr(stride)*width, uintptr(second)*width)
}

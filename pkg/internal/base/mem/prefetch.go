package mem

import "unsafe"

// Prefetch asks the processor to load, for each index i, the cache lines of
// array[i*stride] and array[i*stride+second]. It changes nothing, and indices out of range are harmless.
func Prefetch[T comparable](array []T, indices []uint32, stride, second int) {
	var element T
	width := unsafe.Sizeof(element)
	prefetch(unsafe.Pointer(unsafe.SliceData(array)), indices, uintptr(stride)*width, uintptr(second)*width)
}

// PrefetchAll asks the processor to load all of words.
func PrefetchAll(words []uint32) {
	pairs := []uint32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	for at := 0; at < len(words); at += 32 * len(pairs) {
		Prefetch(words[at:], pairs, 32, 16)
	}
}

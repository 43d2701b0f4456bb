//go:build (amd64 || arm64) && !purego

package mem

import "unsafe"

//go:noescape
func prefetch(base unsafe.Pointer, indices []uint32, stride, second uintptr)

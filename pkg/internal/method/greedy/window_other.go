//go:build !amd64 || purego

package greedy

func (w *Window) colorWithVectors([]uint32, []uint64) bool { return false }

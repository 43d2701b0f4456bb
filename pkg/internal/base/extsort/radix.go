package extsort

import (
	"cmp"
	"math/bits"
	"slices"
)

const maxDigitBits = 11

// radixSort sorts records stably, least significant digit first, and returns
// whichever of the two slices ends up with them. Bits in which no keys differ cost no pass.
func radixSort(records, spare []Record) []Record {
	if len(records) < 64 {
		slices.SortStableFunc(records, func(a, b Record) int { return cmp.Compare(a.Key, b.Key) })
		return records
	}
	var differing uint64
	for _, r := range records {
		differing |= r.Key ^ records[0].Key
	}
	widest := min(maxDigitBits, bits.Len(uint(len(records))))
	for differing != 0 {
		shift := bits.TrailingZeros64(differing)
		// Split a stretch of differing bits, bridging small gaps, into digits of equal width.
		stretch := bits.TrailingZeros64(^((differing | differing>>1 | differing>>2) >> shift))
		passes := (stretch + widest - 1) / widest
		mask := uint64(1)<<((stretch+passes-1)/passes) - 1
		scatter(spare, records, uint(shift), mask)
		records, spare = spare, records
		differing &^= mask << shift
	}
	return records
}

func scatter(to, from []Record, shift uint, mask uint64) {
	var starts [1 << maxDigitBits]uint32
	shift, mask = shift&63, mask&(1<<maxDigitBits-1)
	for i := range from {
		starts[from[i].Key>>shift&mask]++
	}
	var sum uint32
	for digit, count := range starts[:mask+1] {
		starts[digit] = sum
		sum += count
	}
	for _, r := range from {
		digit := r.Key >> shift & mask
		to[starts[digit]] = r
		starts[digit]++
	}
}

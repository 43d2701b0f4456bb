// Package lists holds many short lists of numbers in two flat arrays, and fills them by counting.
package lists

import "ecolor/pkg/internal/base/mem"

// Lists is a list of numbers for each of several things.
type Lists struct {
	// Start has the place in Items of each list, and then the end of the last.
	Start, Items []uint32
}

// Len returns the number of lists.
func (l *Lists) Len() int { return max(len(l.Start)-1, 0) }

// Of returns one list.
func (l *Lists) Of(i uint32) []uint32 { return l.Items[l.Start[i]:l.Start[i+1]] }

// Size returns the length of one list.
func (l *Lists) Size(i uint32) int { return int(l.Start[i+1] - l.Start[i]) }

// ArePairs reports whether each list has two numbers.
func (l *Lists) ArePairs() bool {
	for i, start := range l.Start {
		if int(start) != 2*i {
			return false
		}
	}
	return true
}

// ByKey returns, for each of so many keys, the places in keyOf that have it, ascending.
// A place with a higher key is in no list. After a refusal, the arena has the error.
func ByKey(a *mem.Arena, keyOf []uint32, keys int) Lists {
	start := mem.Take[uint32](a, keys+1)
	if a.Err != nil {
		return Lists{}
	}
	next := start[1:] // each ends up as the start of the next list
	for _, key := range keyOf {
		if uint(key) < uint(len(next)) {
			next[key]++
		}
	}
	items := mem.Take[uint32](a, int(ToStarts(next)))
	if a.Err != nil {
		return Lists{}
	}
	for place, key := range keyOf {
		if uint(key) < uint(len(next)) {
			items[next[key]] = uint32(place)
			next[key]++
		}
	}
	return Lists{start, items}
}

// ToStarts replaces each count with the sum of those before it, and returns the sum of all.
func ToStarts(counts []uint32) (total uint32) {
	for i, count := range counts {
		counts[i], total = total, total+count
	}
	return total
}

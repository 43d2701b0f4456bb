package mem

import "math/bits"

// Table maps 32-bit keys to values that start as zero, in memory that follows
// the keys in use: it is a hash table while they are few, and an array once
// they fill a good part of their range.
type Table[V comparable] struct {
	// Values is indexed by what Slot returns, until the next Reserve.
	Values []V

	budget *Budget
	values Array[V]
	keys   Array[uint32] // key+1 for each value; empty if the table is an array
	count  int           // of keys
}

// NewTable returns an empty table that will draw on b.
func NewTable[V comparable](b *Budget) Table[V] {
	return Table[V]{budget: b, values: NewArray[V](b), keys: NewArray[uint32](b)}
}

// Reserve makes room for more new keys, all below universe, which must itself be below 2^32.
func (t *Table[V]) Reserve(universe, more int) error {
	if t.keys.S == nil && universe <= len(t.Values) || 4*(t.count+more) <= 3*len(t.keys.S) && t.keys.S != nil {
		return nil
	}
	var zero V
	used := more
	for _, value := range t.Values {
		if value != zero {
			used++
		}
	}
	next := NewTable[V](t.budget)
	hashed := max(1<<bits.Len(uint(2*used)), 8)
	width := t.values.width()
	var err error
	switch {
	case universe*width > 2*hashed*(width+4):
		if err = next.keys.Resize(hashed); err == nil {
			err = next.values.Resize(hashed)
		}
	case t.keys.S == nil:
		err = t.values.Grow(universe)
		t.Values = t.values.S
		return err
	default:
		err = next.values.Resize(universe)
	}
	if err != nil {
		next.Release()
		return err
	}
	next.Values = next.values.S
	for slot, value := range t.Values {
		if key := uint32(slot); value != zero {
			if t.keys.S != nil {
				key = t.keys.S[slot] - 1
			}
			next.Values[next.Slot(key)] = value
		}
	}
	t.Release()
	*t = next
	return nil
}

// Slot returns the index in Values of a key for which there is room.
func (t *Table[V]) Slot(key uint32) uint32 {
	if t.keys.S == nil {
		return key
	}
	return t.probe(key)
}

func (t *Table[V]) probe(key uint32) uint32 {
	keys := t.keys.S
	for at := uint32(uint64(key*0x9e3779b1) * uint64(len(keys)) >> 32); ; at = (at + 1) & uint32(len(keys)-1) {
		switch keys[at] {
		case 0:
			keys[at] = key + 1
			t.count++
			return at
		case key + 1:
			return at
		}
	}
}

// Release empties the table and returns its memory.
func (t *Table[V]) Release() {
	t.values.Release()
	t.keys.Release()
	t.Values, t.count = nil, 0
}

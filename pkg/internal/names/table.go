// Package names numbers vertices densely, in order of first appearance, and
// remembers what each was called.
//
// Numbers that are dense enough index an array; all other names go through an
// open-addressed hash table. Either way the memory follows the count of
// vertices, and not the size of their ids.
package names

import (
	"bytes"
	"fmt"
	"math/bits"

	"ecolor/pkg/internal/mem"
	"ecolor/pkg/internal/row"
)

const (
	// MaxVertices leaves the top bit of a vertex number to its users.
	MaxVertices = 1<<31 - 1

	// secondSide marks the names of the second column of a bipartite graph.
	secondSide row.Name = 1 << 62
	// The direct array may have this many entries for each vertex.
	directSpread = 6
	// warmRun is how many lookups have their cache lines fetched together.
	warmRun = 128
)

// Table maps names to vertex numbers and back.
type Table struct {
	budget *mem.Budget
	sides  uint // 1 if the columns are separate id spaces, else 0
	count  int
	names  mem.Array[row.Name] // by vertex
	text   mem.Array[byte]
	filled int // bytes of text in use

	direct mem.Array[uint32] // vertex+1 by number<<sides | side
	slots  mem.Array[uint64] // low half of the hash << 32 | vertex+1
	hashed int
	warmth uint64 // keeps the compiler from dropping the loads of warm
}

// New returns an empty table.
func New(budget *mem.Budget) *Table {
	budget = budget.Share(budget.Limit())
	return &Table{
		budget: budget,
		names:  mem.NewArray[row.Name](budget), text: mem.NewArray[byte](budget),
		direct: mem.NewArray[uint32](budget), slots: mem.NewArray[uint64](budget),
	}
}

// Len returns the number of vertices.
func (t *Table) Len() int { return t.count }

// Bytes returns the memory that the table holds.
func (t *Table) Bytes() int64 { return t.budget.Used() }

// SetBipartite makes the columns separate id spaces, in a table that is still empty.
func (t *Table) SetBipartite() { t.sides = 1 }

// Bipartite reports whether the columns are separate id spaces.
func (t *Table) Bipartite() bool { return t.sides == 1 }

// Field returns the name of v as a stream writes it.
func (t *Table) Field(v uint32) string { return (t.names.S[v] &^ secondSide).Field(t.text.S) }

// Number returns the name of v, which must be a number.
func (t *Table) Number(v uint32) uint64 { return uint64(t.names.S[v] &^ secondSide) }

// TextBytes returns the length of all names that are not numbers.
func (t *Table) TextBytes() int64 { return int64(t.filled) }

// Hash returns the hash of v's name, and the column it came from in a bipartite graph.
func (t *Table) Hash(v uint32) (hash uint64, side int) {
	stored := t.names.S[v]
	return (stored &^ secondSide).Hash(t.text.S), int(stored / secondSide & 1)
}

// Intern sets b.IDs from the names and hashes of b. After a refusal of memory
// it may be called again on the same block.
func (t *Table) Intern(b *row.Block) error {
	return t.InternAll(b.Ends(), b.Names[:2*b.N], b.Hashes[:2*b.N], b.Text)
}

// InternAll is Intern for bare columns.
func (t *Table) InternAll(ids []uint32, names []row.Name, hashes []uint64, text []byte) error {
	// The first loop has no branch that depends on what it loads, so its cache misses overlap.
	direct, sides := t.direct.S, t.sides&1
	var missed uint32
	ids = ids[:len(names)]
	if sides == 0 {
		for i, name := range names {
			id := ^uint32(0)
			if uint64(name) < uint64(len(direct)) {
				id = direct[name] - 1
			}
			ids[i] = id
			missed |= id
		}
	} else {
		for i, name := range names {
			id := ^uint32(0)
			if uint64(name) < uint64(len(direct)/2) {
				id = direct[2*uint(name)+uint(i)&1] - 1
			}
			ids[i] = id
			missed |= id
		}
	}
	if missed>>31 == 0 {
		return nil
	}
	for start := 0; start < len(names); start += warmRun {
		end := min(start+warmRun, len(names))
		if len(t.slots.S) > 1<<15 {
			t.warm(ids[start:end], hashes[start:end])
		}
		for i := start; i < end; i++ {
			if ids[i]>>31 == 0 {
				continue
			}
			var err error
			if ids[i], err = t.intern(names[i], hashes[i], row.Name(uint(i)&sides)*secondSide, text); err != nil {
				return err
			}
		}
	}
	return nil
}

// warm fetches, level by level, the slot, the name and the text that each lookup will read.
func (t *Table) warm(ids []uint32, hashes []uint64) {
	var found [warmRun]uint64
	for i, hash := range hashes {
		if ids[i]>>31 != 0 {
			found[i] = t.slots.S[t.home(hash)]
		}
	}
	for i, hash := range hashes {
		for at := t.home(hash); found[i] != 0 && found[i]>>32 != hash&(1<<32-1); found[i] = t.slots.S[at] {
			at = t.after(at)
		}
	}
	for i, slot := range found[:len(hashes)] {
		if slot != 0 {
			found[i] = uint64(t.names.S[uint32(slot)-1] &^ secondSide)
		}
	}
	for _, name := range found[:len(hashes)] {
		if name := row.Name(name); name.IsText() {
			t.warmth += uint64(name.In(t.text.S)[0])
		}
	}
}

func (t *Table) home(hash uint64) int { return int(hash >> 32 * uint64(len(t.slots.S)) >> 32) }

func (t *Table) after(at int) int {
	if at++; at == len(t.slots.S) {
		return 0
	}
	return at
}

// index returns the place in the direct array of a stored name, which is out of range for text.
func (t *Table) index(stored row.Name) uint64 {
	if stored.IsText() {
		return 1 << 63
	}
	return uint64(stored&^secondSide)<<t.sides | uint64(stored/secondSide)
}

func (t *Table) intern(name row.Name, hash uint64, side row.Name, text []byte) (uint32, error) {
	index := t.index(name | side)
	if index < uint64(len(t.direct.S)) {
		if t.direct.S[index] == 0 {
			if err := t.add(name, side, text); err != nil {
				return 0, err
			}
			t.direct.S[index] = uint32(t.count)
		}
		return t.direct.S[index] - 1, nil
	}
	if id, ok := t.find(name, hash, side, text); ok {
		return id, nil
	}
	if t.widen(index) {
		return t.intern(name, hash, side, text)
	}
	if 4*t.hashed >= 3*len(t.slots.S) {
		if err := t.rehash(min(2*t.hashed+t.hashed/2+16, 1<<32-1)); err != nil {
			return 0, err
		}
	}
	if err := t.add(name, side, text); err != nil {
		return 0, err
	}
	t.place(hash, uint32(t.count-1))
	return uint32(t.count - 1), nil
}

func (t *Table) find(name row.Name, hash uint64, side row.Name, text []byte) (uint32, bool) {
	if t.hashed == 0 {
		return 0, false
	}
	for at := t.home(hash); t.slots.S[at] != 0; at = t.after(at) {
		slot := t.slots.S[at]
		if slot>>32 != hash&(1<<32-1) {
			continue
		}
		stored := t.names.S[uint32(slot)-1] ^ side
		if !name.IsText() && stored == name ||
			name.IsText() && stored.IsText() && stored&secondSide == 0 && bytes.Equal(stored.In(t.text.S), name.In(text)) {
			return uint32(slot) - 1, true
		}
	}
	return 0, false
}

func (t *Table) place(hash uint64, v uint32) {
	at := t.home(hash)
	for t.slots.S[at] != 0 {
		at = t.after(at)
	}
	t.slots.S[at] = hash<<32 | uint64(v+1)
	t.hashed++
}

func (t *Table) add(name, side row.Name, text []byte) error {
	if t.count == MaxVertices {
		return fmt.Errorf("the graph has more than %d vertices, which is the limit", MaxVertices)
	}
	if err := t.names.Grow(t.count + 1); err != nil {
		return err
	}
	if name.IsText() {
		field := name.In(text)
		if err := t.text.Grow(t.filled + len(field)); err != nil {
			return err
		}
		name = row.TextName(t.filled, len(field))
		t.filled += copy(t.text.S[t.filled:], field)
	}
	t.names.S[t.count] = name | side
	t.count++
	return nil
}

// widen extends the direct array to cover index, if the vertices are many enough to justify it.
func (t *Table) widen(index uint64) bool {
	allowed := max(min(t.budget.Limit()/64, 1<<16), int64(directSpread*t.count))
	if index >= 1<<32 || 1<<bits.Len64(index|15) > allowed || t.direct.Resize(1<<bits.Len64(index|15)) != nil {
		return false
	}
	if t.hashed > 0 {
		staying := 0
		for _, stored := range t.names.S[:t.count] {
			if t.index(stored) >= uint64(len(t.direct.S)) {
				staying++
			}
		}
		_ = t.rehash(min(len(t.slots.S), 2*staying+16)) // it does not grow
	}
	return true
}

// rehash rebuilds both indexes from the list of names, so that the old hash
// table and the new one never exist together.
func (t *Table) rehash(size int) error {
	if err := t.slots.Resize(size); err != nil {
		return err
	}
	clear(t.slots.S)
	t.hashed = 0
	for v, stored := range t.names.S[:t.count] {
		if index := t.index(stored); index < uint64(len(t.direct.S)) {
			t.direct.S[index] = uint32(v + 1)
		} else {
			hash, _ := t.Hash(uint32(v))
			t.place(hash, uint32(v))
		}
	}
	return nil
}

// Fill appends to the empty block b as many of the edges in ends as it takes,
// with their vertex numbers and names, and returns how many that was.
func (t *Table) Fill(b *row.Block, ends []uint32) int {
	count := copy(b.IDs[:], ends)
	for i, v := range ends[:count] {
		b.Names[i] = t.names.S[v] &^ secondSide
	}
	if t.filled == 0 {
		b.N = count / 2
		return b.N
	}
	for _, name := range b.Names[:count] {
		if name.IsText() {
			t.warmth += uint64(name.In(t.text.S)[0])
		}
	}
	for ; 2*b.N < count && !b.Full(); b.N++ {
		for i := 2 * b.N; i < 2*b.N+2; i++ {
			if b.Names[i].IsText() {
				field := b.Names[i].In(t.text.S)
				b.Names[i] = row.TextName(len(b.Text), len(field))
				b.Text = append(b.Text, field...)
			}
		}
	}
	return b.N
}

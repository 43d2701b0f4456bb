// Package names numbers vertices densely, in order of first appearance, and
// remembers what each was called.
//
// Numbers that are dense enough index an array; all other names go through an
// open-addressed hash table. Either way the memory follows the count of
// vertices, and not the size of their ids.
package names

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
)

const (
	// MaxVertices leaves the top bit of a vertex number to its users.
	MaxVertices = 1<<31 - 1

	// secondSide marks the names of the second column of a bipartite graph.
	secondSide row.Name = 1 << 62
	// The direct array may have this many entries for each vertex.
	directSpread = 6
	// fetchRun is how many lookups have their cache lines fetched together.
	fetchRun = 64
	unknown  = ^uint32(0)

	// A slot's place is the vertex of a number, or where the entry of a text starts.
	placeBits = 44
	placeMask = 1<<placeBits - 1
	// An entry is the vertex with its side on top (4 bytes), a length (2 bytes) and the
	// text, so that a lookup misses the cache twice and not three times.
	entryHeader = 6
)

var errTooMany = fmt.Errorf("the graph has more than %d vertices, which is the limit", MaxVertices)

// Table maps names to vertex numbers and back.
type Table struct {
	budget, parent *mem.Budget
	sides          uint // 1 if the columns are separate id spaces, else 0
	count          int
	names          mem.Array[row.Name] // by vertex
	text           mem.Array[byte]
	filled         int // bytes of text in use

	direct  mem.Array[uint32] // vertex+1 by number<<sides | side
	slots   mem.Array[uint64] // tag | place
	hashed  int
	thawed  int64 // the memory before Freeze, or what the names on disk would take
	evicted *list // nil unless the names are on disk
}

// New returns an empty table.
func New(parent *mem.Budget) *Table {
	budget := parent.Share(parent.Limit())
	return &Table{
		budget: budget, parent: parent,
		names: mem.NewArray[row.Name](budget), text: mem.NewArray[byte](budget),
		direct: mem.NewArray[uint32](budget), slots: mem.NewArray[uint64](budget),
	}
}

// Len returns the number of vertices.
func (t *Table) Len() int { return t.count }

// Bytes returns the memory that the table holds.
func (t *Table) Bytes() int64 { return t.budget.Used() }

// Need returns the memory that the table takes to be filled.
func (t *Table) Need() int64 { return max(t.Bytes(), t.thawed) }

// SetBipartite makes the columns separate id spaces, in a table that is still empty.
func (t *Table) SetBipartite() { t.sides = 1 }

// Bipartite reports whether the columns are separate id spaces.
func (t *Table) Bipartite() bool { return t.sides == 1 }

// Trim gives back the room for names that have not come.
func (t *Table) Trim() { _, _ = t.names.Resize(t.count), t.text.Resize(t.filled) } // they shrink

// Freeze gives back all memory but that which names a vertex. The table then takes no more blocks.
func (t *Table) Freeze() {
	t.thawed = t.Bytes()
	t.direct.Release()
	t.slots.Release()
	t.hashed = 0
	t.Trim()
}

// Field returns the name of v as a stream writes it.
func (t *Table) Field(v uint32) string {
	if t.Evicted() {
		return t.evictedField(v)
	}
	return (t.names.S[v] &^ secondSide).Field(t.text.S)
}

// Number returns the name of v, which must be a number.
func (t *Table) Number(v uint32) uint64 { return uint64(t.names.S[v] &^ secondSide) }

// TextBytes returns the length of all names that are not numbers.
func (t *Table) TextBytes() int64 { return int64(t.filled) }

// Hash returns the hash of v's name, and the column it came from in a bipartite graph.
func (t *Table) Hash(v uint32) (hash uint64, side int) {
	stored := t.names.S[v]
	return (stored &^ secondSide).Hash(t.text.S), int(stored / secondSide & 1)
}

// Intern sets b.IDs from the names and hashes of b, and adds the names that are
// new. After a refusal of memory it may be called again on the same block.
func (t *Table) Intern(b *row.Block) error {
	t.Lookup(b)
	return t.Complete(b)
}

// Lookup sets b.IDs for the names that the table has, and to unknown for the
// others. It changes nothing else, so it may run beside other readers of the table.
func (t *Table) Lookup(b *row.Block) {
	names, ids, direct := b.Names[:2*b.N], b.Ends(), t.direct.S
	// No branch of these loops depends on what they load, so their cache misses overlap.
	if t.sides == 0 {
		for i, name := range names {
			id := unknown
			if uint64(name) < uint64(len(direct)) {
				id = direct[name] - 1
			}
			ids[i] = id
		}
	} else {
		for i, name := range names {
			id := unknown
			if uint64(name) < uint64(len(direct)/2) {
				id = direct[2*uint(name)+uint(i)&1] - 1
			}
			ids[i] = id
		}
	}
	for start := 0; start < len(names) && t.hashed > 0; start += fetchRun {
		var wanted [fetchRun]int
		n := 0
		for i := start; i < min(start+fetchRun, len(names)); i++ {
			wanted[n] = i
			n += int(ids[i] >> 31)
		}
		if len(t.slots.S) > 1<<14 {
			t.prefetch(b, wanted[:n])
		}
		for _, i := range wanted[:n] {
			ids[i] = t.find(names[i], b.Hashes[i], t.side(i), b.Text)
		}
	}
}

// Complete finishes what Lookup began, also if the table has grown since.
func (t *Table) Complete(b *row.Block) error {
	for i, id := range b.Ends() {
		if id != unknown {
			continue
		}
		id, err := t.intern(b.Names[i], b.Hashes[i], t.side(i), b.Text)
		if err != nil {
			return err
		}
		b.IDs[i] = id
	}
	return nil
}

func (t *Table) side(end int) row.Name { return row.Name(uint(end)&t.sides) * secondSide }

// prefetch asks for the slots that some lookups will read, and then for what those point to.
func (t *Table) prefetch(b *row.Block, wanted []int) {
	var places, texts, numbers [fetchRun]uint32
	for k, i := range wanted {
		places[k] = uint32(t.home(b.Hashes[i]))
	}
	mem.Prefetch(t.slots.S, places[:len(wanted)], 1, 1)
	textCount, numberCount := 0, 0
	for k, i := range wanted {
		at, want := int(places[k]), tag(b.Names[i], b.Hashes[i])
		for t.slots.S[at] != 0 && t.slots.S[at]&^placeMask != want {
			at = t.after(at)
		}
		if place := t.slots.S[at] & placeMask; b.Names[i].IsText() {
			texts[textCount] = uint32(place / 16)
			textCount++
		} else {
			numbers[numberCount] = uint32(place)
			numberCount++
		}
	}
	mem.Prefetch(t.text.S, texts[:textCount], 16, 40)
	mem.Prefetch(t.names.S, numbers[:numberCount], 1, 0)
}

// tag returns the bits of a slot above its place. They are never all zero.
func tag(name row.Name, hash uint64) uint64 {
	return uint64(name)&(1<<63) | 1<<62 | hash<<placeBits&(1<<62-1)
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
	if id := t.find(name, hash, side, text); id != unknown {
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

func (t *Table) find(name row.Name, hash uint64, side row.Name, text []byte) uint32 {
	if t.hashed == 0 {
		return unknown
	}
	want := tag(name, hash)
	for at := t.home(hash); t.slots.S[at] != 0; at = t.after(at) {
		if t.slots.S[at]&^placeMask != want {
			continue
		}
		place := t.slots.S[at] & placeMask
		if !name.IsText() {
			if t.names.S[place] == name|side {
				return uint32(place)
			}
			continue
		}
		field, entry := name.In(text), t.text.S[place:]
		if owner := binary.LittleEndian.Uint32(entry); row.Name(owner>>31)*secondSide == side &&
			int(binary.LittleEndian.Uint16(entry[4:])) == len(field) && bytes.Equal(entry[entryHeader:][:len(field)], field) {
			return owner & MaxVertices
		}
	}
	return unknown
}

func (t *Table) place(hash uint64, v uint32) {
	at := t.home(hash)
	for t.slots.S[at] != 0 {
		at = t.after(at)
	}
	name, place := t.names.S[v]&^secondSide, uint64(v)
	if name.IsText() {
		place = uint64(name.Offset() - entryHeader)
	}
	t.slots.S[at] = tag(name, hash) | place
	t.hashed++
}

func (t *Table) add(name, side row.Name, text []byte) error {
	if t.count == MaxVertices {
		return errTooMany
	}
	if err := t.names.Grow(t.count + 1); err != nil {
		return err
	}
	if name.IsText() {
		field := name.In(text)
		if err := t.text.Grow(t.filled + entryHeader + len(field)); err != nil {
			return err
		}
		binary.LittleEndian.PutUint32(t.text.S[t.filled:], uint32(t.count)|uint32(side/secondSide)<<31)
		binary.LittleEndian.PutUint16(t.text.S[t.filled+4:], uint16(len(field)))
		t.filled += entryHeader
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
	var hashes [fetchRun]uint64
	var vertices, homes [fetchRun]uint32
	for v, n := uint32(0), 0; int(v) < t.count; n = 0 {
		for ; int(v) < t.count && n < fetchRun; v++ {
			if index := t.index(t.names.S[v]); index < uint64(len(t.direct.S)) {
				t.direct.S[index] = v + 1
				continue
			}
			hashes[n], _ = t.Hash(v)
			vertices[n], homes[n] = v, uint32(t.home(hashes[n]))
			n++
		}
		mem.Prefetch(t.slots.S, homes[:n], 1, 0)
		for i, hash := range hashes[:n] {
			t.place(hash, vertices[i])
		}
	}
	return nil
}

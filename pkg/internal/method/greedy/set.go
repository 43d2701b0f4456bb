package greedy

import (
	"math/bits"
	"unsafe"
)

const (
	headerWords = 2
	noOwner     = 1<<32 - 1

	bitmapFlag = 1 << 31
	narrowFlag = 1 << 30
	sizeMask   = narrowFlag - 1
	// wideColors bounds the colors of a table that is not narrow.
	wideColors = 1<<20 - 16
)

// set is the header of a record in the arena. Its data words follow it: a bitmap,
// or a hash table with linear probing. A slot of a table has a bit for each of
// 16 consecutive colors, and above them the number+1 of that chunk. A narrow
// table makes room for higher colors by having 8 a slot.
type set struct {
	owner uint32 // the vertex, or noOwner if the record is dead
	shape uint32 // the number of data words, and the flags
	// Every color below low is taken, whether or not the data says so.
	low uint32
	// aux is the number of slots in use, or the index of a bitmap's first word.
	aux uint32
}

// A chunk is the colors that a set has among the 16 from 16·index on.
type chunk struct {
	index, mask uint32
}

func (g *Colorer) set(at uint32) *set { return (*set)(unsafe.Pointer(&g.arena.S[at])) }

func (s *set) isBitmap() bool  { return s.shape&bitmapFlag != 0 }
func (s *set) isNarrow() bool  { return s.shape&narrowFlag != 0 }
func (s *set) size() int       { return int(s.shape & sizeMask) }
func (s *set) endWord() uint32 { return s.aux + s.shape&sizeMask }

func (s *set) data() unsafe.Pointer { return unsafe.Add(unsafe.Pointer(s), 8*headerWords) }
func (s *set) words() []uint64      { return unsafe.Slice((*uint64)(s.data()), s.shape&sizeMask) }
func (s *set) slots() []uint32      { return unsafe.Slice((*uint32)(s.data()), 2*(s.shape&sizeMask)) }

// tableWords returns the size of a table with room for count slots. Only a
// small one may fill up, since a search then reads all of it.
func tableWords(count int) int {
	if count > 8 {
		count += count / 3
	}
	return (count + 1) / 2
}

// find returns the slot of a table that has key above its low bits, or else the
// empty one where that would go, or nil.
func (s *set) find(key uint32, low uint) *uint32 {
	size := uint64(2 * (s.shape & sizeMask))
	at := uint64(key*0x9e3779b1) * size >> 32
	for range size {
		if slot := (*uint32)(unsafe.Add(s.data(), 4*at)); *slot == 0 || *slot>>low == key+1 {
			return slot
		}
		if at++; at == size {
			at = 0
		}
	}
	return nil
}

func (s *set) lookup(key uint32, low uint) uint32 {
	if slot := s.find(key, low); slot != nil {
		return *slot & (1<<low - 1)
	}
	return 0
}

// taken returns the mask of a chunk that does not end below low.
func (s *set) taken(index uint32) uint32 {
	switch {
	case s.isBitmap():
		if words, i := s.words(), int(index/4-s.aux); i < len(words) {
			return uint32(uint16(words[i] >> (index % 4 * 16)))
		}
		return 0
	case s.isNarrow():
		return s.lookup(2*index, 8) | s.lookup(2*index+1, 8)<<8
	}
	if slot := s.find(index, 16); slot != nil {
		return *slot & 0xffff
	}
	return 0
}

// mark is the common case of insert: a bitmap has room for c, and its low stays.
func (s *set) mark(c, floor uint32) bool {
	if i := c/64 - s.aux; s.shape > i|bitmapFlag && c != max(s.low, floor) {
		*(*uint64)(unsafe.Add(s.data(), 8*uintptr(i))) |= 1 << (c % 64)
		return true
	}
	return false
}

// add puts in the colors of a chunk that does not end below low, if there is room.
func (s *set) add(c chunk) bool {
	switch {
	case s.isBitmap():
		if c.index/4 >= s.endWord() {
			return false
		}
		s.words()[c.index/4-s.aux] |= uint64(c.mask) << (c.index % 4 * 16)
		return true
	case s.isNarrow():
		return (c.mask&0xff == 0 || s.put(2*c.index, c.mask&0xff, 8)) && (c.mask>>8 == 0 || s.put(2*c.index+1, c.mask>>8, 8))
	}
	return c.index < wideColors/16 && s.put(c.index, c.mask, 16)
}

func (s *set) put(key, mask uint32, low uint) bool {
	slot := s.find(key, low)
	if slot == nil || *slot == 0 {
		if tableWords(int(s.aux)+1) > s.size() {
			return false
		}
		s.aux++
	}
	*slot |= (key+1)<<low | mask
	return true
}

// span returns the words of a bitmap from that of color start to the last that has a color from start on.
func (s *set) span(start uint32) []uint64 {
	words := s.words()
	words = words[min(int(start/64-s.aux), len(words)):]
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	if len(words) == 1 && words[0]>>(start%64) == 0 {
		return nil
	}
	return words
}

// appendChunks appends the chunks that have a color from start on, in no order.
// A narrow table gives each in halves.
func (s *set) appendChunks(chunks []chunk, start uint32) []chunk {
	keep := func(c chunk) {
		if c.mask != 0 && c.last() >= start {
			chunks = append(chunks, c)
		}
	}
	switch {
	case s.isBitmap():
		for i, word := range s.span(start) {
			for index := (start/64 + uint32(i)) * 4; word != 0; index, word = index+1, word>>16 {
				keep(chunk{index, uint32(word & 0xffff)})
			}
		}
	case s.isNarrow():
		for _, slot := range s.slots() {
			key := slot>>8 - 1
			keep(chunk{key / 2, slot & 0xff << (key % 2 * 8)})
		}
	default:
		for _, slot := range s.slots() {
			keep(chunk{slot>>16 - 1, slot & 0xffff})
		}
	}
	return chunks
}

// last returns the highest color of a chunk.
func (c chunk) last() uint32 { return 16*c.index + uint32(bits.Len32(c.mask)) - 1 }

// density returns about how many chunks a bitmap has from start on, never too
// few, and a color in the word of the highest.
func (s *set) density(start uint32) (chunks int, last uint32) {
	words := s.span(start)
	for _, word := range words {
		chunks += min(bits.OnesCount64(word), 4)
	}
	return chunks, start + 64*uint32(max(len(words), 1)-1)
}

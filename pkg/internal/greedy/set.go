package greedy

import (
	"math/bits"
	"unsafe"
)

const (
	headerWords = 2
	bitmapFlag  = 1 << 31
	noOwner     = 1<<32 - 1
)

// set is the header of a record in the pool; its data words follow it.
type set struct {
	owner uint32 // the vertex, or noOwner if the record is dead
	shape uint32 // the number of data words, and bitmapFlag
	// Every color below low is taken, whether or not the data says so.
	low uint32
	// aux is the length of a list, or the index of a bitmap's first word.
	aux uint32
}

func (g *Colorer) set(at uint32) *set { return (*set)(unsafe.Pointer(&g.pool.S[at])) }

func (s *set) isBitmap() bool  { return s.shape&bitmapFlag != 0 }
func (s *set) size() int       { return int(s.shape &^ bitmapFlag) }
func (s *set) endWord() uint32 { return s.aux + s.shape&^bitmapFlag }

func (s *set) data() unsafe.Pointer { return unsafe.Add(unsafe.Pointer(s), 8*headerWords) }
func (s *set) words() []uint64      { return unsafe.Slice((*uint64)(s.data()), s.shape&^bitmapFlag) }
func (s *set) list() []uint32       { return unsafe.Slice((*uint32)(s.data()), s.aux) }

// from returns the part of a list from color c on.
func (s *set) from(c uint32) []uint32 {
	list := s.list()
	if len(list) == 0 || list[0] >= c {
		return list
	}
	// list[at] stays below c. The step is arithmetic, since no predictor could guess it.
	at := 0
	for n := len(list); n > 1; {
		half := n / 2
		at += half & int((int64(list[at+half])-int64(c))>>63)
		n -= half
	}
	return list[at+1:]
}

// mark is the common case of insert: a bitmap has room for c, and its low stays.
func (s *set) mark(c, floor uint32) bool {
	if i := c/64 - s.aux; s.shape > i|bitmapFlag && c != max(s.low, floor) {
		*(*uint64)(unsafe.Add(s.data(), 8*uintptr(i))) |= 1 << (c % 64)
		return true
	}
	return false
}

// add puts c, which is not below low, into the data if there is room.
func (s *set) add(c uint32) bool {
	if s.isBitmap() {
		if c/64 >= s.endWord() {
			return false
		}
		s.words()[c/64-s.aux] |= 1 << (c % 64)
		return true
	}
	if int(s.aux) == 2*s.size() {
		return false
	}
	if s.aux <= 16 {
		s.aux++
		list := s.list()
		i := len(list) - 1
		for ; i > 0 && list[i-1] > c; i-- {
			list[i] = list[i-1]
		}
		list[i] = c
		return true
	}
	i := int(s.aux) - len(s.from(c))
	s.aux++
	list := s.list()
	copy(list[i+1:], list[i:])
	list[i] = c
	return true
}

// dropRun moves the low of a list past the consecutive colors from c on, and drops them.
func (s *set) dropRun(c uint32) {
	rest := s.from(c)
	for len(rest) > 0 && rest[0] == c {
		rest, c = rest[1:], c+1
	}
	s.low, s.aux = c, uint32(copy(s.list(), rest))
}

// span returns the words of a bitmap from that of color start to the last that is not zero.
func (s *set) span(start uint32) []uint64 {
	words := s.words()
	words = words[min(int(start/64-s.aux), len(words)):]
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	return words
}

// census returns about how many colors from start on the set has, never too
// few, and a color in the word of the highest.
func (s *set) census(start uint32) (count int, last uint32) {
	if !s.isBitmap() {
		list := s.from(start)
		if len(list) == 0 {
			return 0, start
		}
		return len(list), list[len(list)-1]
	}
	words := s.span(start)
	for _, word := range words {
		count += bits.OnesCount64(word)
	}
	return count, start + 64*uint32(max(len(words), 1)-1)
}

// copyTo adds the colors from start on to an empty set with room for them.
func (s *set) copyTo(to *set, start uint32) {
	switch {
	case s.isBitmap() && to.isBitmap():
		copy(to.words(), s.span(start))
	case s.isBitmap():
		for i, word := range s.span(start) {
			for ; word != 0; word &= word - 1 {
				if c := (start/64+uint32(i))*64 + uint32(bits.TrailingZeros64(word)); c >= start {
					to.aux++
					to.list()[to.aux-1] = c
				}
			}
		}
	case to.isBitmap():
		for _, c := range s.from(start) {
			to.add(c)
		}
	default:
		list := s.from(start)
		to.aux = uint32(len(list))
		copy(to.list(), list)
	}
}

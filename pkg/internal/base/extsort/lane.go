package extsort

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"sync"

	"ecolor/pkg/internal/base/spill"
)

const (
	// FanOut is the most bins in a set, and so the most blocks that it buffers.
	FanOut  = 1 << fanBits
	fanBits = 7
	// A block starts with the place of the next. Its buffer ends with room for a store that is too wide.
	linkBytes = 8
	// maxFree bounds the list of blocks to use again. Any beyond it stay unused.
	maxFree = 1 << 16
)

// A lane is a file of blocks. A block that has been read is used again, so
// moving records from one set of bins to another takes no further space.
type lane struct {
	file      *spill.File
	blockSize int

	// One goroutine may read a set of bins while others add to theirs.
	sync.Mutex
	end     int64
	stagger int
	free    []int64
	buffers [][]byte // not in use
}

func (s *lane) takeBlock() (place int64) {
	s.Lock()
	defer s.Unlock()
	if last := len(s.free) - 1; last >= 0 {
		place, s.free = s.free[last], s.free[:last]
		return place
	}
	s.end += int64(s.blockSize)
	return s.end - int64(s.blockSize)
}

func (s *lane) freeBlock(place int64) {
	s.Lock()
	defer s.Unlock()
	if len(s.free) < maxFree {
		s.free = append(s.free, place)
	}
}

func (s *lane) takeBuffer() (buffer []byte) {
	s.Lock()
	defer s.Unlock()
	if last := len(s.buffers) - 1; last >= 0 {
		buffer, s.buffers = s.buffers[last], s.buffers[:last]
		return buffer
	}
	// Bins fill at the same pace. If their buffers were aligned alike, all would compete for the same sets of the cache.
	s.stagger = (s.stagger + 7*64) % min(s.blockSize/8, 4096)
	return make([]byte, s.stagger+s.blockSize+overrun)[s.stagger:]
}

func (s *lane) freeBuffers(buffers ...[]byte) {
	s.Lock()
	defer s.Unlock()
	s.buffers = append(s.buffers, buffers...)
}

// laneBins are one lane's part of a set of Bins. It is a radix sort from the top that stops
// at the groups: a bin that covers several is dealt into further bins when its turn comes.
type laneBins struct {
	lane         *lane
	base         uint64 // the lowest key
	shift, grain uint   // the bits of a key within a bin, and within a group
	// A record is stored as the bytes of its key within the bin, and those of its value.
	coding
	bins [FanOut]bin
}

// A bin is a chain of full blocks on disk, and then a buffer.
type bin struct {
	buffer      []byte
	filled      int
	blocks      int64
	first, next int64
}

func (s *lane) newBins(limit uint64, grain, valueBits uint) *laneBins {
	shift := max(grain+fanBits, uint(bits.Len64(limit-1))) - fanBits
	keyBytes := int(shift+7) / 8
	return &laneBins{lane: s, shift: shift, grain: grain, coding: coding{keyBytes, max(keyBytes+int(valueBits+7)/8, 1)}}
}

func (b *laneBins) add(records []Record) error {
	base, shift, keyBytes, recordBytes := b.base, b.shift&63, b.key&15, b.record
	for _, r := range records {
		into := &b.bins[(r.Key-base)>>shift%FanOut]
		if into.filled+recordBytes+overrun > len(into.buffer) {
			if err := b.makeRoom(into); err != nil {
				return err
			}
		}
		place := (*[overrun]byte)(into.buffer[into.filled:])
		binary.LittleEndian.PutUint64(place[:], r.Key)
		binary.LittleEndian.PutUint64(place[keyBytes:], r.Value)
		into.filled += recordBytes
	}
	return nil
}

func (b *laneBins) makeRoom(into *bin) error {
	s := b.lane
	if into.filled = linkBytes; into.buffer == nil {
		into.buffer = s.takeBuffer()
		return nil
	}
	if into.blocks == 0 {
		into.first = s.takeBlock()
		into.next = into.first
	}
	place := into.next
	into.next, into.blocks = s.takeBlock(), into.blocks+1
	binary.LittleEndian.PutUint64(into.buffer, uint64(into.next))
	return s.file.WriteAt(into.buffer[:s.blockSize], place)
}

// drain empties the groups into out, in ascending order.
func (b *laneBins) drain(out *laneReader) error {
	if b.shift == b.grain {
		for i := range b.bins {
			if from := &b.bins[i]; from.buffer != nil {
				out.begin(b.firstKey(i), uint64(from.blocks)*uint64(b.perBlock())+uint64((from.filled-linkBytes)/b.record))
				if err := b.read(i, out.room); err != nil {
					return err
				}
			}
		}
		return nil
	}
	// Each bin is dealt while the one before it is drained, so that the reader never runs dry.
	var dealt *laneBins
	for i := range b.bins {
		if b.bins[i].buffer == nil {
			continue
		}
		var (
			draining sync.WaitGroup
			drainErr error
		)
		if before := dealt; before != nil {
			draining.Go(func() { drainErr = before.drain(out) })
		}
		dealt = b.lane.newBins(1<<b.shift, b.grain, 8*uint(b.record-b.key))
		err := b.deal(i, dealt, out)
		if draining.Wait(); err != nil || drainErr != nil {
			return cmp.Or(err, drainErr)
		}
	}
	if dealt == nil {
		return nil
	}
	return dealt.drain(out)
}

// deal empties a bin into finer ones, unless out stops.
func (b *laneBins) deal(i int, finer *laneBins, out *laneReader) error {
	var buffer [1 << 9]Record
	records := buffer[:0]
	finer.base = b.firstKey(i)
	err := b.read(i, func(most int) ([]Record, error) {
		err := cmp.Or(finer.add(records), out.stopped())
		records = buffer[:min(most, len(buffer))]
		return records, err
	})
	if err != nil {
		return err
	}
	return finer.add(records)
}

func (b *laneBins) firstKey(i int) uint64 { return b.base + uint64(i)<<b.shift }

func (b *laneBins) perBlock() int { return (b.lane.blockSize - linkBytes) / b.record }

// read empties a bin. It calls room for places to put the next records, and fills all that it is given.
func (b *laneBins) read(i int, room func(most int) ([]Record, error)) error {
	s, from, first := b.lane, b.bins[i], b.firstKey(i)
	b.bins[i] = bin{}
	buffer := s.takeBuffer()
	defer s.freeBuffers(buffer, from.buffer)
	for place := from.first; from.blocks > 0; from.blocks-- {
		if err := s.file.ReadAt(buffer[:s.blockSize], place); err != nil {
			return err
		}
		s.freeBlock(place)
		if place = int64(binary.LittleEndian.Uint64(buffer)); from.blocks == 1 {
			s.freeBlock(place) // it was kept for a block that never filled
		}
		if err := b.decode(buffer, b.perBlock(), first, room); err != nil {
			return err
		}
	}
	return b.decode(from.buffer, (from.filled-linkBytes)/b.record, first, room)
}

func (b *laneBins) decode(block []byte, count int, first uint64, room func(most int) ([]Record, error)) error {
	keyBytes, recordBytes := b.key&15, b.record
	keyMask, valueMask := uint64(1)<<b.shift-1, uint64(1)<<(8*(recordBytes-keyBytes))-1
	for at := linkBytes; count > 0; {
		records, err := room(count)
		if err != nil {
			return err
		}
		for i := range records {
			coded := (*[overrun]byte)(block[at:])
			records[i].Key, records[i].Value = first|binary.LittleEndian.Uint64(coded[:])&keyMask, binary.LittleEndian.Uint64(coded[keyBytes:])&valueMask
			at += recordBytes
		}
		count -= len(records)
	}
	return nil
}

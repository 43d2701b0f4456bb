package spill

import (
	"encoding/binary"
	"math/bits"
)

const (
	// FanOut is the most bins in a set, and so the most blocks that it buffers.
	FanOut  = 1 << fanBits
	fanBits = 7
	// A block starts with the place of the next. Its buffer ends with room for a store that is too wide.
	linkBytes, overrun = 8, 16
	// maxFree bounds the list of blocks to use again. Any beyond it stay unused.
	maxFree = 1 << 16
	// Batch is the most records that a Group hands out at once.
	Batch = 1 << 10
)

// Record is a value, filed by its key.
type Record struct {
	Key, Value uint64
}

// Store is a file of blocks for Bins. A block that has been read is used again,
// so moving records from one set of bins to another takes no further space.
type Store struct {
	file      *File
	blockSize int
	end       int64
	free      []int64
	buffers   [][]byte // not in use
	records   [Batch]Record
}

// NewStore returns an empty store with blocks of at least 64 bytes.
func (d *Disk) NewStore(blockSize int) *Store { return &Store{file: d.NewFile(), blockSize: blockSize} }

// Close gives the space back.
func (s *Store) Close() { s.file.Close() }

func (s *Store) takeBlock() (place int64) {
	if last := len(s.free) - 1; last >= 0 {
		place, s.free = s.free[last], s.free[:last]
		return place
	}
	s.end += int64(s.blockSize)
	return s.end - int64(s.blockSize)
}

func (s *Store) freeBlock(place int64) {
	if len(s.free) < maxFree {
		s.free = append(s.free, place)
	}
}

func (s *Store) takeBuffer() (buffer []byte) {
	if last := len(s.buffers) - 1; last >= 0 {
		buffer, s.buffers = s.buffers[last], s.buffers[:last]
		return buffer
	}
	return make([]byte, s.blockSize+overrun)
}

// Bins gather records into groups, which are the keys that agree above their
// lowest bits. It is a radix sort from the top that stops there: a bin that
// covers several groups is dealt into further bins when its turn comes.
type Bins struct {
	store        *Store
	base         uint64 // the lowest key
	shift, grain uint   // the bits of a key within a bin, and within a group
	// A record is stored as the bytes of its key within the bin, and those of its value.
	keyBytes, recordBytes int
	bins                  [FanOut]bin
}

// A bin is a chain of full blocks on disk, and then a buffer.
type bin struct {
	buffer      []byte
	filled      int
	blocks      int64
	first, next int64
}

// NewBins returns bins for keys below limit and values of so many bits, with groups of 2^grain keys.
func (s *Store) NewBins(limit uint64, grain, valueBits uint) *Bins {
	shift := max(grain+fanBits, uint(bits.Len64(limit-1))) - fanBits
	keyBytes := int(shift+7) / 8
	return &Bins{store: s, shift: shift, grain: grain, keyBytes: keyBytes, recordBytes: max(keyBytes+int(valueBits+7)/8, 1)}
}

// Add files records.
func (b *Bins) Add(records []Record) error {
	base, shift, keyBytes, recordBytes := b.base, b.shift&63, b.keyBytes, b.recordBytes
	for _, r := range records {
		into := &b.bins[(r.Key-base)>>shift%FanOut]
		if into.filled+recordBytes+overrun > len(into.buffer) {
			if err := b.makeRoom(into); err != nil {
				return err
			}
		}
		place := into.buffer[into.filled:]
		binary.LittleEndian.PutUint64(place, r.Key)
		binary.LittleEndian.PutUint64(place[keyBytes:], r.Value)
		into.filled += recordBytes
	}
	return nil
}

func (b *Bins) makeRoom(into *bin) error {
	s := b.store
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

// Group is the records of one group, in the order in which they were added.
type Group struct {
	bins *Bins
	bin  *bin
	// First is the lowest key that it may have.
	First uint64
}

// Drain calls visit with each group that has records, in ascending order. visit must read it.
func (b *Bins) Drain(visit func(Group) error) error {
	for i := range b.bins {
		g := Group{b, &b.bins[i], b.base + uint64(i)<<b.shift}
		if g.bin.buffer == nil {
			continue
		}
		if b.shift == b.grain {
			if err := visit(g); err != nil {
				return err
			}
			continue
		}
		finer := b.store.NewBins(1<<b.shift, b.grain, 8*uint(b.recordBytes-b.keyBytes))
		finer.base = g.First
		if err := g.Each(finer.Add); err != nil {
			return err
		}
		if err := finer.Drain(visit); err != nil {
			return err
		}
	}
	return nil
}

func (b *Bins) perBlock() int { return (b.store.blockSize - linkBytes) / b.recordBytes }

// Len returns the number of records, until they are read.
func (g Group) Len() uint64 {
	return uint64(g.bin.blocks)*uint64(g.bins.perBlock()) + uint64((g.bin.filled-linkBytes)/g.bins.recordBytes)
}

// Each empties the group into visit, some records at a time. visit may change them,
// and must not read another group.
func (g Group) Each(visit func([]Record) error) error {
	s, from := g.bins.store, *g.bin
	*g.bin = bin{}
	buffer, records := s.takeBuffer(), s.records[:]
	defer func() { s.buffers = append(s.buffers, buffer, from.buffer) }()
	for place := from.first; from.blocks > 0; from.blocks-- {
		if err := s.file.ReadAt(buffer[:s.blockSize], place); err != nil {
			return err
		}
		s.freeBlock(place)
		if place = int64(binary.LittleEndian.Uint64(buffer)); from.blocks == 1 {
			s.freeBlock(place) // it was kept for a block that never filled
		}
		if err := g.decode(buffer, g.bins.perBlock(), records, visit); err != nil {
			return err
		}
	}
	return g.decode(from.buffer, (from.filled-linkBytes)/g.bins.recordBytes, records, visit)
}

func (g Group) decode(block []byte, count int, records []Record, visit func([]Record) error) error {
	keyBytes, recordBytes := g.bins.keyBytes, g.bins.recordBytes
	keyMask, valueMask := uint64(1)<<g.bins.shift-1, uint64(1)<<(8*(recordBytes-keyBytes))-1
	for at := linkBytes; count > 0; count -= len(records) {
		records = records[:min(count, len(records))]
		for i := range records {
			records[i] = Record{g.First | binary.LittleEndian.Uint64(block[at:])&keyMask, binary.LittleEndian.Uint64(block[at+keyBytes:]) & valueMask}
			at += recordBytes
		}
		if err := visit(records); err != nil {
			return err
		}
	}
	return nil
}

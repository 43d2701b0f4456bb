package extsort

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"
	"sync"
	"unsafe"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
)

// cachedRun is how many records are handed on at once.
const cachedRun = 1 << 17

// A bucketSorter sorts one bucket at a time, in the background.
type bucketSorter struct {
	code    mem.Array[byte]
	records mem.Array[Record]
	// starts is for a sort by counting, and is empty if the keys are too sparse for that.
	starts mem.Array[uint32]
	parts  []part
	busy   sync.WaitGroup
	sorted []Record
}

// A part is the records that one run has in a bucket.
type part struct {
	run
	code []byte // with room for the overrun
}

// Drain calls visit with all records, some at a time.
func (s *Sorter) Drain(visit func([]Record) error) error {
	if d := s.dealers[0]; len(s.runs) == 0 && len(s.dealers) == 1 {
		spare := unsafe.Slice((*Record)(unsafe.Pointer(unsafe.SliceData(d.code.S))), s.filled)
		return errors.Join(s.ctx.Err(), visit(radixSort(d.records.S[:s.filled], spare)))
	}
	if err := s.settle(); err != nil {
		return err
	}
	s.dealers[0].release()
	ring := make([]*bucketSorter, s.abreast())
	for i := range ring {
		ring[i] = &bucketSorter{code: mem.NewArray[byte](s.work), records: mem.NewArray[Record](s.work), starts: mem.NewArray[uint32](s.work)}
		defer ring[i].busy.Wait()
	}
	for bucket := range buckets + len(ring) {
		if err := errors.Join(ring[bucket%len(ring)].finish(visit), s.ctx.Err()); err != nil {
			return err
		}
		if bucket < buckets {
			if err := s.start(bucket, ring, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// All is Drain as an iterator. It yields no empty slice but the one beside an error.
func (s *Sorter) All(yield func([]Record, error) bool) {
	err := s.Drain(func(records []Record) error {
		if len(records) > 0 && !yield(records, nil) {
			return errStopped
		}
		return nil
	})
	if err != nil && !errors.Is(err, errStopped) {
		yield(nil, err)
	}
}

// start has the next of the ring sort a bucket. If there is no memory for that, it finishes all
// earlier buckets to get theirs, and then takes that of the log.
func (s *Sorter) start(bucket int, ring []*bucketSorter, visit func([]Record) error) error {
	b, size, keys := ring[bucket%len(ring)], s.sizes[bucket], s.within(s.highest)+1
	if keys > uint64(4*size.records) {
		keys = 0
	}
	if !b.reserve(size, keys) {
		for i := range ring {
			other := ring[(bucket+i)%len(ring)]
			if err := other.finish(visit); err != nil {
				return err
			}
			other.release()
		}
		if !b.reserve(size, keys) {
			if _, err := s.log.Shed(); err != nil {
				return err
			}
		}
		if !b.reserve(size, keys) {
			b.release()
			return s.dealAgain(uint64(bucket), visit)
		}
	}
	b.parts = b.parts[:0]
	for i, code := 0, b.code.S; i < len(s.runs); i++ {
		r := &s.runs[i]
		b.parts = append(b.parts, part{*r, code})
		length, err := s.read(r, r.count, code)
		if code = code[length:]; err != nil {
			return err
		}
	}
	b.busy.Go(func() { b.sort(s.digit, uint64(bucket), size.records, keys) })
	return nil
}

// read takes so many records of a run, and returns their length. After the last of a part, the run is at the next.
func (s *Sorter) read(r *run, count int, code []byte) (int, error) {
	length := count * r.record
	if _, err := s.log.ReadAt(code[:length+countBytes], r.start); err != nil {
		return 0, err
	}
	if r.start, r.count = r.start+int64(length), r.count-count; r.count == 0 {
		r.start, r.count = r.start+countBytes, int(binary.LittleEndian.Uint32(code[length:]))
	}
	return length, nil
}

func (b *bucketSorter) reserve(size bucketSize, keys uint64) bool {
	room := size.records
	if keys == 0 {
		room *= 2
	}
	return size.records < math.MaxInt32 && b.code.Grow(size.bytes+overrun) == nil && b.records.Grow(room) == nil && b.starts.Grow(int(keys)+1) == nil
}

func (b *bucketSorter) release() {
	b.code.Release()
	b.records.Release()
	b.starts.Release()
}

// sort counts the keys if their number is given, and is otherwise a radix sort.
func (b *bucketSorter) sort(by digit, bucket uint64, count int, keys uint64) {
	starts, records := b.starts.S[:keys+1], b.records.S[:count]
	if keys == 0 {
		rest := records
		for _, p := range b.parts {
			rest = rest[len(p.decode(by, bucket, rest[:p.count])):]
		}
		b.sorted = radixSort(records, b.records.S[count:][:count])
		return
	}
	clear(starts)
	for _, p := range b.parts {
		for at := 0; at < p.count*p.record; at += p.record {
			starts[p.index(p.code[at:])]++
		}
	}
	lists.ToStarts(starts)
	for _, p := range b.parts {
		for at := 0; at < p.count*p.record; at += p.record {
			in := p.code[at:][:overrun]
			index := p.index(in)
			r := &records[starts[index]]
			r.Key, r.Value = by.keyOf(bucket, index), p.value(in)
			starts[index]++
		}
	}
	b.sorted = records
}

// decode fills records from the start of the part, and returns them.
func (p part) decode(by digit, bucket uint64, records []Record) []Record {
	for i := range records {
		in := p.code[i*p.record:][:overrun]
		records[i].Key, records[i].Value = by.keyOf(bucket, p.index(in)), p.value(in)
	}
	return records
}

// finish waits for the bucket, if there is one, and hands it to visit.
func (b *bucketSorter) finish(visit func([]Record) error) error {
	b.busy.Wait()
	sorted := b.sorted
	b.sorted = nil
	for some := range slices.Chunk(sorted, cachedRun) {
		if err := visit(some); err != nil {
			return err
		}
	}
	return nil
}

// dealAgain passes a bucket through a sorter for the highest bits in which its keys differ, if there are any.
func (s *Sorter) dealAgain(bucket uint64, visit func([]Record) error) error {
	some, all := uint64(0), uint64(math.MaxUint64)
	err := s.scan(slices.Clone(s.runs), bucket, func(records []Record) error {
		for _, r := range records {
			some, all = some|r.Key, all&r.Key
		}
		return nil
	})
	if err != nil || some&^all == 0 {
		return cmp.Or(err, s.scan(s.runs, bucket, visit))
	}
	finer := NewGrouper(s.ctx, s.budget, s.budget.Limit(), s.disk)
	defer finer.Close()
	finer.digit = digitAt(max(bits.Len64(some&^all)-digitBits, 0))
	if err := s.scan(s.runs, bucket, finer.Add); err != nil {
		return err
	}
	return finer.Drain(visit)
}

// scan takes the next part of each run, and shows visit its records unsorted.
func (s *Sorter) scan(runs []run, bucket uint64, visit func([]Record) error) error {
	const most = 1 << 11
	code, records := make([]byte, most*recordBytes+overrun), make([]Record, most)
	for i := range runs {
		for r, more := &runs[i], true; more; {
			count := min(r.count, most)
			more = count < r.count
			if _, err := s.read(r, count, code); err != nil {
				return err
			}
			if err := cmp.Or(visit(part{*r, code}.decode(s.digit, bucket, records[:count])), s.ctx.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}

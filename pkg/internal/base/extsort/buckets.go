package extsort

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"sync"
	"unsafe"

	"ecolor/pkg/internal/base/mem"
)

// A counter sorts one bucket at a time, in the background.
type counter struct {
	code    mem.Array[byte]
	records mem.Array[Record]
	starts  mem.Array[uint32]
	parts   []part
	busy    sync.WaitGroup
	sorted  []Record
}

// A part is the records that one run has in a bucket.
type part struct {
	coding
	count int
	code  []byte // with room for the overrun
}

// index and value decode the record at the start of code.
func (c coding) index(code []byte) uint64 {
	return binary.LittleEndian.Uint64(code) & lowBytes[c.key&15]
}

func (c coding) value(code []byte) uint64 {
	return binary.LittleEndian.Uint64(code[c.key&7:]) & lowBytes[(c.record-c.key)&15]
}

// Drain calls visit with all records, some at a time, so that those of one key follow each other.
func (g *Grouper) Drain(visit func([]Record) error) error {
	if err := g.Reserve(); err != nil {
		return err
	}
	if g.sorter != nil {
		return g.sorter.Drain(visit)
	}
	if d := g.dealers[0]; len(g.runs) == 0 && len(g.dealers) == 1 {
		spare := unsafe.Slice((*Record)(unsafe.Pointer(&d.code.S[0])), g.filled)
		return errors.Join(g.ctx.Err(), visit(radixSort(d.records.S[:g.filled], spare)))
	}
	if err := g.settle(); err != nil {
		return err
	}
	g.dealers[0].release()
	counters := make([]*counter, abreast(g.budget))
	for i := range counters {
		counters[i] = &counter{code: mem.NewArray[byte](g.budget), records: mem.NewArray[Record](g.budget), starts: mem.NewArray[uint32](g.budget)}
		defer counters[i].busy.Wait()
	}
	for bucket := range buckets + len(counters) {
		c := counters[bucket%len(counters)]
		if err := errors.Join(c.finish(visit), g.ctx.Err()); err != nil {
			return err
		}
		if bucket < buckets {
			if err := g.start(bucket, counters, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// start has the next counter sort a bucket. If there is no memory for that, it finishes all
// earlier buckets to get theirs, and then takes that of the log.
func (g *Grouper) start(bucket int, counters []*counter, visit func([]Record) error) error {
	c, size, keys := counters[bucket%len(counters)], g.sizes[bucket], within(g.highest)+1
	if !c.reserve(size, keys) {
		for i := range counters {
			other := counters[(bucket+i)%len(counters)]
			if err := other.finish(visit); err != nil {
				return err
			}
			other.release()
		}
		if !c.reserve(size, keys) && g.log.resident() > 0 {
			if err := g.log.spill(); err != nil {
				return err
			}
		}
		if !c.reserve(size, keys) {
			c.release()
			return g.sortLarge(uint64(bucket), visit)
		}
	}
	c.parts = c.parts[:0]
	for i, code := 0, c.code.S; i < len(g.runs); i++ {
		r := &g.runs[i]
		c.parts = append(c.parts, part{r.coding, r.count, code})
		length, err := g.readPart(r, code)
		if code = code[length:]; err != nil {
			return err
		}
	}
	c.busy.Go(func() { c.sort(uint64(bucket), size.records, keys) })
	return nil
}

// readPart reads the next part of a run, and returns its length.
func (g *Grouper) readPart(r *dealtRun, code []byte) (int, error) {
	length := r.count*r.record + countBytes
	if err := g.log.read(code[:length], r.start); err != nil {
		return 0, err
	}
	r.start, r.count = r.start+int64(length), int(binary.LittleEndian.Uint32(code[length-countBytes:]))
	return length, nil
}

func (c *counter) reserve(size bucketSize, keys uint64) bool {
	return size.records < math.MaxUint32 && keys < math.MaxInt32 &&
		c.code.Grow(size.bytes+overrun) == nil && c.records.Grow(size.records) == nil && c.starts.Grow(int(keys)+1) == nil
}

func (c *counter) release() {
	c.code.Release()
	c.records.Release()
	c.starts.Release()
}

func (c *counter) sort(bucket uint64, count int, keys uint64) {
	starts, records := c.starts.S[:keys+1], c.records.S[:count]
	clear(starts)
	for _, p := range c.parts {
		for at := 0; at < p.count*p.record; at += p.record {
			starts[p.index(p.code[at:])+1]++
		}
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for _, p := range c.parts {
		for at := 0; at < p.count*p.record; at += p.record {
			in := p.code[at:][:overrun]
			index := p.index(in)
			r := &records[starts[index]]
			r.Key, r.Value = keyOf(bucket, index), p.value(in)
			starts[index]++
		}
	}
	c.sorted = records
}

// finish waits for the counter's bucket, if it has one, and hands that to visit.
func (c *counter) finish(visit func([]Record) error) error {
	c.busy.Wait()
	sorted := c.sorted
	c.sorted = nil
	for some := range slices.Chunk(sorted, cachedRun) {
		if err := visit(some); err != nil {
			return err
		}
	}
	return nil
}

// sortLarge passes a bucket through a Sorter.
func (g *Grouper) sortLarge(bucket uint64, visit func([]Record) error) error {
	s := New(g.ctx, g.budget, g.budget.Free(), g.log.disk)
	defer s.Close()
	var (
		code    []byte
		records [1 << 9]Record
	)
	for i := range g.runs {
		r := &g.runs[i]
		count := r.count
		code = slices.Grow(code[:0], count*r.record+countBytes+overrun)
		in := code[:cap(code)]
		if _, err := g.readPart(r, in); err != nil {
			return err
		}
		for ; count > 0; count -= len(records) {
			some := records[:min(count, len(records))]
			for j := range some {
				some[j].Key, some[j].Value = keyOf(bucket, r.index(in)), r.value(in)
				in = in[r.record:]
			}
			if err := s.Add(some); err != nil {
				return err
			}
		}
	}
	return s.Drain(visit)
}

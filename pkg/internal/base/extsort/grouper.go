package extsort

import (
	"context"
	"encoding/binary"
	"errors"
	"math/bits"
	"sync"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
)

// Grouper brings the records of each key together, where the keys are dense numbers
// below 2^56 and their order does not matter. It is a distribution sort, which moves a record
// twice where the merge sort moves it four times or more: each run is dealt into
// buckets by some low bits of the key, and then each bucket is sorted by counting.
//
// A Sorter stands in for it in little memory, for few records, and for a bucket that does not fit.
type Grouper struct {
	ctx    context.Context
	budget *mem.Budget
	sorter *Sorter // in little memory, it takes all records
	log    *runLog

	// dealers take turns at gathering a run, which is then dealt in the background.
	dealers      []*dealer
	turn, filled int
	runs         []dealtRun
	sizes        [buckets]bucketSize
	highest      uint64 // no key is above it
}

const (
	buckets = 1 << 8
	// So many keys in a row share a bucket, since the caller's state for them may share a cache line.
	stretch = 1 << 4
	// The length of a run, at first and after all shedding.
	fullRun, leastRun = 1 << 18, 1 << 12
	// groupingMemory is the least in which the buckets gain.
	groupingMemory = 48 << 20
	// A bucket's part of a run is its records, and then the count of the next part's.
	countBytes = 4
	// overrun is room for a load that is too wide.
	overrun = 16
)

func bucketOf(key uint64) uint64 { return key / stretch % buckets }

// within numbers the keys of a bucket densely, and keyOf is its inverse.
func within(key uint64) uint64 { return key/(stretch*buckets)*stretch + key%stretch }
func keyOf(bucket, index uint64) uint64 {
	return (index/stretch*buckets+bucket)*stretch + index%stretch
}

// A coding gives the bytes of a record, and of those the bytes of its key within the bucket.
type coding struct{ key, record int }

// A dealtRun is in the log from start on, and its next part has count records.
type dealtRun struct {
	coding
	start int64
	count int
}

type bucketSize struct{ records, bytes int }

type dealer struct {
	records mem.Array[Record]
	code    mem.Array[byte]
	busy    sync.WaitGroup
	// These describe the run that waits for the log, if length is not 0.
	length int
	coding
	counts [buckets + 1]int
	keys   uint64 // all of them, ORed
}

// NewGrouper returns a grouper that uses at most limit bytes of budget and spills to disk.
func NewGrouper(ctx context.Context, budget *mem.Budget, limit int64, disk *spill.Disk) *Grouper {
	if limit < groupingMemory {
		return &Grouper{sorter: New(ctx, budget, limit, disk)}
	}
	budget = budget.Share(limit)
	return &Grouper{ctx: ctx, budget: budget, log: newRunLog(budget, disk)}
}

// Reserve takes the least memory that the grouper can work with. After it has
// succeeded, no other method fails for want of memory.
func (g *Grouper) Reserve() error {
	if g.sorter != nil {
		return g.sorter.Reserve()
	}
	if len(g.dealers) > 0 {
		return nil
	}
	return g.addDealer(leastRun)
}

func (g *Grouper) addDealer(room int) error {
	d := &dealer{records: mem.NewArray[Record](g.budget), code: mem.NewArray[byte](g.budget)}
	if err := d.resize(room); err != nil {
		d.release()
		return err
	}
	g.dealers = append(g.dealers, d)
	return nil
}

func (d *dealer) resize(room int) error {
	if err := d.code.Resize(room*recordBytes + buckets*(countBytes+overrun)); err != nil {
		return err
	}
	return d.records.Resize(room)
}

func (d *dealer) release() {
	d.records.Release()
	d.code.Release()
}

// Add takes more records.
func (g *Grouper) Add(records []Record) error {
	if err := g.Reserve(); err != nil {
		return err
	}
	if g.sorter != nil {
		return g.sorter.Add(records)
	}
	for len(records) > 0 {
		d := g.dealers[g.turn]
		if room := len(d.records.S); g.filled == room && (room == fullRun || len(g.runs) > 0 || d.resize(2*room) != nil) {
			if err := g.endRun(); err != nil {
				return err
			}
			continue
		}
		n := copy(d.records.S[g.filled:], records)
		g.filled, records = g.filled+n, records[n:]
	}
	return nil
}

// endRun starts to deal the current run, and makes the next dealer ready.
func (g *Grouper) endRun() error {
	d, filled := g.dealers[g.turn], g.filled
	if filled == 0 {
		return nil
	}
	d.busy.Go(func() { d.deal(filled) })
	if len(g.runs) == 0 && len(g.dealers) < abreast(g.budget) && filled == fullRun {
		_ = g.addDealer(fullRun) // it can do without
	}
	g.turn, g.filled = (g.turn+1)%len(g.dealers), 0
	return errors.Join(g.collect(g.dealers[g.turn]), g.ctx.Err())
}

// deal codes records by bucket. Each part is followed by some bytes that its stores may run over, and then they are closed up.
func (d *dealer) deal(records int) {
	var keys, values uint64
	counts := [buckets + 1]int{}
	for _, r := range d.records.S[:records] {
		keys, values = keys|r.Key, values|r.Value
		counts[bucketOf(r.Key)]++
	}
	keyBytes := (bits.Len64(within(keys)) + 7) / 8
	width := max(keyBytes+(bits.Len64(values)+7)/8, 1)
	var places [buckets]int
	for b := 1; b < buckets; b++ {
		places[b] = places[b-1] + counts[b-1]*width + countBytes + overrun
	}
	code := d.code.S
	for _, r := range d.records.S[:records] {
		place := &places[bucketOf(r.Key)]
		out := (*[overrun]byte)(code[*place:])
		binary.LittleEndian.PutUint64(out[:], within(r.Key))
		binary.LittleEndian.PutUint64(out[keyBytes&7:], r.Value)
		*place += width
	}
	at := 0
	for b, end := range places {
		at += copy(code[at:], code[end-counts[b]*width:end])
		binary.LittleEndian.PutUint32(code[at:], uint32(counts[b+1]))
		at += countBytes
	}
	d.length, d.coding, d.counts, d.keys = at, coding{keyBytes, width}, counts, keys
}

// collect waits for a dealer's run, if it has one, and adds that to the log.
func (g *Grouper) collect(d *dealer) error {
	if d.busy.Wait(); d.length == 0 {
		return nil
	}
	g.runs, g.highest = append(g.runs, dealtRun{d.coding, g.log.size, d.counts[0]}), g.highest|d.keys
	for b, count := range d.counts[:buckets] {
		g.sizes[b].records += count
		g.sizes[b].bytes += count*d.record + countBytes
	}
	code := d.code.S[:d.length]
	d.length = 0
	return g.log.write(code)
}

// settle puts all records in the log, and keeps one dealer.
func (g *Grouper) settle() error {
	err := g.endRun()
	for i := range g.dealers {
		err = errors.Join(err, g.collect(g.dealers[(g.turn+i)%len(g.dealers)]))
	}
	for _, d := range g.dealers[1:] {
		d.release()
	}
	g.dealers, g.turn = g.dealers[:1], 0
	return err
}

// Shed gives back some memory, and reports whether there was any to give. It may be called until Drain.
func (g *Grouper) Shed() (bool, error) {
	switch {
	case g.sorter != nil:
		return g.sorter.Shed()
	case g.log.resident() > 0:
		return true, g.log.spill()
	case len(g.dealers) == 0 || len(g.dealers[0].records.S) == leastRun:
		return false, nil
	}
	if err := g.settle(); err != nil {
		return false, err
	}
	return true, g.dealers[0].resize(len(g.dealers[0].records.S) / 2)
}

// Close releases the memory and the file.
func (g *Grouper) Close() {
	if g.sorter != nil {
		g.sorter.Close()
		return
	}
	for _, d := range g.dealers {
		d.busy.Wait()
	}
	g.log.close()
	g.budget.Close()
}

// Package extsort sorts more than fits in memory, in the logs and files of package spill.
//
// A [Sorter] takes records, and needs to know nothing of them in advance. [Bins] stop at groups
// of keys whose range is known, and use their space on disk again. [Texts] take pieces of text.
//
// Much of the work is done in the background. How much at a time depends on
// the memory alone, so no result depends on the cores.
package extsort

import (
	"context"
	"errors"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
)

// Record is a value, sorted by its key.
type Record struct {
	Key, Value uint64
}

const (
	recordBytes = 16
	// The length of a run at most, and at least.
	fullRun, leastRun = 1 << 18, 1 << 13
	// leastWork counts among the fixed buffers. It holds the shortest run, so a sorter never fails for want of memory.
	leastWork = 512 << 10
)

// Sorter brings the records of each key together, in the order in which they came. It
// is a distribution sort: each run of records is dealt into buckets by one digit of the key and
// added to a log, and then each bucket is sorted in memory. One that does not fit is dealt again.
type Sorter struct {
	ctx  context.Context
	disk *spill.Disk
	// work is the part of budget that the log does not have.
	budget, work *mem.Budget
	log          *spill.Log
	digit

	// dealers take turns at gathering a run, which is then dealt in the background.
	dealers      []*dealer
	turn, filled int
	runs         []run
	sizes        [buckets]bucketSize
	highest      uint64 // no key is above it
}

type bucketSize struct{ records, bytes int }

// New returns a sorter for keys up to highest, which come out ascending. It uses at most limit bytes of budget.
func New(ctx context.Context, budget *mem.Budget, limit int64, disk *spill.Disk, highest uint64) *Sorter {
	s := NewGrouper(ctx, budget, limit, disk)
	s.digit = digitAt(max(bits.Len64(highest)-digitBits, 0))
	return s
}

// NewGrouper is New for any keys, which come out in no particular order. They should differ in their low bits.
func NewGrouper(ctx context.Context, budget *mem.Budget, limit int64, disk *spill.Disk) *Sorter {
	// Sixteen keys in a row share a bucket, since the caller's state for them may share a cache line.
	const shift = 4
	budget = budget.Share(limit)
	work := budget.ShareWithGrant(leastWork)
	return &Sorter{
		ctx: ctx, disk: disk, budget: budget, work: work, log: disk.NewLog(budget), digit: digitAt(shift), dealers: []*dealer{newDealer(work)},
	}
}

// abreast returns how many runs or buckets are worth sorting at once.
func (s *Sorter) abreast() int { return int(min(max(s.budget.Limit()>>28, 3), 16)) }

// Add takes more records.
func (s *Sorter) Add(records []Record) error {
	for len(records) > 0 {
		d := s.dealers[s.turn]
		if s.filled == len(d.records.S) && !s.lengthen(d) {
			if err := s.endRun(); err != nil {
				return err
			}
			continue
		}
		n := copy(d.records.S[s.filled:], records)
		s.filled, records = s.filled+n, records[n:]
	}
	return nil
}

// lengthen doubles the first run, as long as the dealers would leave some memory to the log.
func (s *Sorter) lengthen(d *dealer) bool {
	room := max(2*len(d.records.S), leastRun)
	return len(s.runs) == 0 && len(s.dealers) == 1 && int64(room) <= min(fullRun, max(s.budget.Limit()/8/recordBytes, leastRun)) && d.resize(room) == nil
}

// endRun starts to deal the current run, and makes the next dealer ready.
func (s *Sorter) endRun() error {
	d, filled := s.dealers[s.turn], s.filled
	if filled == 0 {
		return nil
	}
	d.busy.Go(func() { d.deal(s.digit, filled) })
	if len(s.runs) == 0 && len(s.dealers) < s.abreast() && filled > leastRun {
		if another := newDealer(s.work); another.resize(filled) == nil {
			s.dealers = append(s.dealers, another)
		} else {
			another.release()
		}
	}
	s.turn, s.filled = (s.turn+1)%len(s.dealers), 0
	return errors.Join(s.collect(s.dealers[s.turn]), s.ctx.Err())
}

// collect waits for a dealer's run, if it has one, and adds that to the log.
func (s *Sorter) collect(d *dealer) error {
	if d.busy.Wait(); d.length == 0 {
		return nil
	}
	s.runs, s.highest = append(s.runs, run{d.coding, s.log.Size(), d.counts[0]}), s.highest|d.keys
	for b, count := range d.counts[:buckets] {
		s.sizes[b].records += count
		s.sizes[b].bytes += count*d.record + countBytes
	}
	_, err := s.log.Write(d.code.S[:d.length])
	d.length = 0
	return err
}

// settle puts all records in the log, and keeps one dealer.
func (s *Sorter) settle() error {
	err := s.endRun()
	for i := range s.dealers {
		err = errors.Join(err, s.collect(s.dealers[(s.turn+i)%len(s.dealers)]))
	}
	for _, d := range s.dealers[1:] {
		d.release()
	}
	s.dealers, s.turn = s.dealers[:1], 0
	return err
}

// Shed gives back some memory, and reports whether there was any to give. It may be called until Drain.
func (s *Sorter) Shed() (bool, error) {
	room := len(s.dealers[0].records.S)
	if shed, err := s.log.Shed(); shed || err != nil || room <= leastRun {
		return shed, err
	}
	if err := s.settle(); err != nil {
		return false, err
	}
	return true, s.dealers[0].resize(room / 2)
}

// Close releases the memory and the file. It may be called again.
func (s *Sorter) Close() {
	for _, d := range s.dealers {
		d.busy.Wait()
	}
	s.log.Close()
	s.budget.Close()
}

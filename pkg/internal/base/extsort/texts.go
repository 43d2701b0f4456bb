package extsort

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
)

const (
	// A text of the current run is found by a record whose value is its offset and its length.
	lengthBits = 24
	maxText    = 1<<lengthBits - 1

	// mostTexts bounds a run.
	mostTexts = 1 << 21

	// A merge reads so many runs at once, each through a buffer of a fixed size.
	textFanIn  = 64
	textBuffer = 32 << 10
)

// Texts sorts pieces of text by a key, stably.
//
// A run holds its texts in the order that they came, and only records that point
// to them are sorted. It goes to a temporary file as one section for each key: the
// key, a length, and the texts end to end. So a merge moves whole sections.
type Texts struct {
	ctx     context.Context
	budget  *mem.Budget
	disk    *spill.Disk
	text    mem.Array[byte]
	records mem.Array[Record] // as many again as are in use are for the sort
	filled  int               // of text
	count   int               // of records

	log  *spill.Log
	ends []int64 // of the runs in log
}

// NewTexts returns a sorter that takes over budget, and spills to disk.
func NewTexts(ctx context.Context, budget *mem.Budget, disk *spill.Disk) *Texts {
	return &Texts{ctx: ctx, budget: budget, disk: disk, log: disk.NewLog(nil), text: mem.NewArray[byte](budget), records: mem.NewArray[Record](budget)}
}

// Add takes a text. One that exceeds the budget by itself is a run of its own.
func (t *Texts) Add(key uint64, text []byte) error {
	if !t.reserve(len(text)) {
		if err := t.endRun(); err != nil {
			return err
		}
		if !t.reserve(len(text)) {
			t.beginSection(key, uint64(len(text)))
			_, _ = t.log.Write(text) // the error sticks until markRun
			return t.markRun()
		}
	}
	t.records.S[t.count] = Record{key, uint64(t.filled)<<lengthBits | uint64(len(text))}
	t.filled += copy(t.text.S[t.filled:], text)
	t.count++
	return nil
}

func (t *Texts) reserve(length int) bool {
	return length <= maxText && t.count < mostTexts && t.text.Grow(t.filled+length) == nil && t.records.Grow(2*t.count+2) == nil
}

func (t *Texts) sortRun() []Record {
	records := radixSort(t.records.S[:t.count], t.records.S[t.count:][:t.count])
	t.filled, t.count = 0, 0
	return records
}

func (t *Texts) textOf(r Record) []byte { return t.text.S[r.Value>>lengthBits:][:r.Value&maxText] }

func (t *Texts) beginSection(key, length uint64) {
	var head [2 * binary.MaxVarintLen64]byte
	_, _ = t.log.Write(binary.AppendUvarint(binary.AppendUvarint(head[:0], key), length)) // the error sticks until markRun
}

func (t *Texts) markRun() error {
	t.ends = append(t.ends, t.log.Size())
	return cmp.Or(t.log.Err(), t.ctx.Err())
}

func (t *Texts) endRun() error {
	for records := t.sortRun(); len(records) > 0; {
		n, length := 0, uint64(0)
		for ; n < len(records) && records[n].Key == records[0].Key; n++ {
			length += records[n].Value & maxText
		}
		t.beginSection(records[0].Key, length)
		for _, r := range records[:n] {
			_, _ = t.log.Write(t.textOf(r)) // the error sticks until markRun
		}
		records = records[n:]
	}
	// The next run may divide the memory between texts and records in another way.
	t.text.Release()
	t.records.Release()
	return t.markRun()
}

// Drain calls visit with all the texts in order. Those of one key may come joined, or cut anywhere.
func (t *Texts) Drain(visit func(key uint64, text []byte) error) error {
	if len(t.ends) == 0 {
		for _, r := range t.sortRun() {
			if err := visit(r.Key, t.textOf(r)); err != nil {
				return err
			}
		}
		return t.ctx.Err()
	}
	if err := t.endRun(); err != nil {
		return err
	}
	for len(t.ends) > textFanIn {
		if err := t.mergePass(); err != nil {
			return err
		}
	}
	return t.merge(t.log, 0, t.ends, func(uint64, uint64) {}, visit)
}

// mergePass merges neighboring runs, which keeps the sort stable, into a new file.
func (t *Texts) mergePass() error {
	old, ends := t.log, t.ends
	defer old.Close()
	t.log, t.ends = t.disk.NewLog(nil), nil
	var start int64
	for some := range slices.Chunk(ends, textFanIn) {
		err := t.merge(old, start, some, t.beginSection, func(_ uint64, text []byte) error {
			_, err := t.log.Write(text)
			return err
		})
		if err == nil {
			err = t.markRun()
		}
		if start = some[len(some)-1]; err != nil {
			return err
		}
	}
	return nil
}

// merge passes on the sections of the runs that lie between start and ends.
func (t *Texts) merge(log *spill.Log, start int64, ends []int64, begin func(key, length uint64), visit func(key uint64, text []byte) error) error {
	var waiting []*section // in order
	advance := func(s *section) error {
		more, err := s.next()
		if more {
			at, _ := slices.BinarySearchFunc(waiting, s, (*section).compare)
			waiting = slices.Insert(waiting, at, s)
		}
		return err
	}
	for i, end := range ends {
		if err := advance(&section{in: bufio.NewReaderSize(log.Section(start, end), textBuffer), run: i}); err != nil {
			return err
		}
		start = end
	}
	for len(waiting) > 0 {
		s := waiting[0]
		waiting = slices.Delete(waiting, 0, 1)
		for begin(s.key, s.length); s.length > 0; {
			text, err := s.in.Peek(int(min(s.length, textBuffer)))
			if err == nil {
				err = cmp.Or(visit(s.key, text), t.ctx.Err())
			}
			if err != nil {
				return err
			}
			_, _ = s.in.Discard(len(text)) // these bytes are buffered
			s.length -= uint64(len(text))
		}
		if err := advance(s); err != nil {
			return err
		}
	}
	return nil
}

// Close releases the memory and the file.
func (t *Texts) Close() {
	t.log.Close()
	t.budget.Close()
}

// A section is the next of its run.
type section struct {
	in          *bufio.Reader
	run         int
	key, length uint64
}

func (s *section) next() (more bool, err error) {
	if s.key, err = binary.ReadUvarint(s.in); errors.Is(err, io.EOF) {
		return false, nil
	} else if err == nil {
		s.length, err = binary.ReadUvarint(s.in)
	}
	return err == nil, err
}

func (s *section) compare(other *section) int {
	return cmp.Or(cmp.Compare(s.key, other.key), cmp.Compare(s.run, other.run))
}

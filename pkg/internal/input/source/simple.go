package source

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"slices"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/stream"
)

// simplifier keeps the first row of each pair of vertices, in input order. It holds
// the rows while they take an eighth of the memory at most. Beyond that, one sort
// brings the rows of a pair together, and a second puts the survivors back in place.
// If the vertices do not fit, it starts again with the rows on disk, names and all.
type simplifier struct {
	reader *Reader
	held   mem.Array[uint32]
	// heldEnds are the rows that are in memory: those of held, or the next of the second sort.
	heldEnds []uint32
	sorting  bool
	number   uint64 // of the next row to be sorted

	byPair *extsort.Sorter // low vertex, high vertex -> row number, whether the row had them high first
	byRow  *extsort.Sorter // row number -> first vertex, second vertex
	// pull and stop read byRow, once it is complete.
	pull    func() ([]extsort.Record, error, bool)
	stop    func()
	records []extsort.Record
	ends    []uint32

	// tape has all rows since the sorts began. rows is nil unless they have moved there, and nextRows reads them.
	tape     *spill.Tape
	rows     *names.Rows
	nextRows func() (*row.Block, error)
}

// Reserve has nothing to do, since the sorts can work in any memory.
func (s *simplifier) Reserve(int, int) error { return nil }

// Shed turns to the sorts, and then has the first give up memory.
func (s *simplifier) Shed() (bool, error) {
	if !s.sorting {
		return true, s.turnToSorting()
	}
	return s.byPair.Shed()
}

func (s *simplifier) close() {
	s.held.Release()
	s.byPair.Close()
	s.tape.Close()
	if s.rows != nil {
		s.rows.Close()
	}
	if s.stop != nil {
		s.stop()
	}
	if s.byRow != nil {
		s.byRow.Close()
	}
}

// simplify reads the whole input. It leaves r with an exact header, and with
// at least three quarters of the memory that the vertices leave.
func (r *Reader) simplify() error {
	g := r.graph
	s := &simplifier{
		reader: r, tape: g.Disk.NewTape(), held: mem.NewArray[uint32](g.Budget),
		byPair: extsort.NewGrouper(r.ctx, g.Budget, g.Budget.Limit()/2, g.Disk),
	}
	r.Yields = true
	err := r.Each(s.add)
	if r.Yields = false; err == nil && s.rows != nil {
		err = s.sortRows()
	}
	words := int(r.rows/64 + 1)
	r.simple, r.rows = s, 0
	if err == nil && g.config.RecordsFor != "" {
		err = r.Insist(nil, s, func() error { return g.firsts.Resize(words) })
	}
	if err != nil {
		return err
	}
	g.Degrees.Reset()
	s.tape.Close()
	if err := r.Insist(nil, s, func() error { return s.count(nil) }); err != nil {
		return err
	}
	r.Header.Vertices, r.Header.Edges = uint64(g.Names.Len()), 0
	if !s.sorting {
		err = s.keepFirstsHeld()
	}
	if s.sorting && err == nil {
		err = s.keepFirsts()
	}
	if err != nil {
		return err
	}
	r.Header.MaxDegree = g.Degrees.Max()
	g.Degrees.Reset()
	if s.byPair.Close(); s.rows != nil {
		g.Names.Reset()
		s.nextRows, s.number = s.rows.Reader(), 0
	}
	return nil
}

func (s *simplifier) add(b *row.Block) error {
	r := s.reader
	if err := r.Admit(b, s); errors.Is(err, ErrCrowded) {
		s.rows = r.graph.Names.NewRows(r.graph.Disk)
		return r.Unnumber(s.tape, b, false, func(b *row.Block) error {
			defer b.Release()
			clear(b.Tags[:b.N])
			return s.rows.Add(b)
		})
	} else if err != nil {
		return err
	}
	defer b.Release()
	if !s.sorting {
		size := len(s.heldEnds) + 2*b.N
		if 4*int64(size) <= min(s.reader.graph.Budget.Limit()/8, 1<<33) && s.held.Grow(size) == nil {
			copy(s.held.S[len(s.heldEnds):], b.Ends())
			s.heldEnds = s.held.S[:size]
			return nil
		}
		if err := s.turnToSorting(); err != nil {
			return err
		}
	}
	return s.sort(b.Ends())
}

// sortRows starts the first sort again, with the rows on disk.
func (s *simplifier) sortRows() error {
	r, g := s.reader, s.reader.graph
	s.byPair.Close()
	s.byPair, s.number = extsort.NewGrouper(r.ctx, g.Budget, g.Budget.Limit()/2, g.Disk), 0
	if err := r.NumberOnDisk(s.rows); err != nil {
		return err
	}
	return s.rows.Each(func(b *row.Block) error {
		defer b.Release()
		return s.sort(b.Ends())
	})
}

// count adds to the degrees, if the vertices are in memory.
func (s *simplifier) count(ends []uint32) error {
	if g := s.reader.graph; s.rows == nil {
		return g.Degrees.Add(ends, g.Names.Len())
	}
	return nil
}

func (s *simplifier) turnToSorting() error {
	s.sorting = true
	for ends := range slices.Chunk(s.heldEnds, 2*row.BlockRows) {
		if err := s.sort(ends); err != nil {
			return err
		}
	}
	s.heldEnds = nil
	s.held.Release()
	return nil
}

func (s *simplifier) sort(ends []uint32) error {
	s.records = s.records[:0]
	for i := range len(ends) / 2 {
		u, v, flipped := uint64(ends[2*i]), uint64(ends[2*i+1]), uint64(0)
		if u > v {
			u, v, flipped = v, u, 1
		}
		s.records = append(s.records, extsort.Record{Key: u<<32 | v, Value: s.number<<1 | flipped})
		s.number++
	}
	if s.rows == nil && s.reader.simple == nil {
		if err := s.tape.Append(ends); err != nil {
			return err
		}
	}
	return s.byPair.Add(s.records)
}

// noteFirst records that a row is kept, if the records will be read.
func (s *simplifier) noteFirst(number uint64) {
	if firsts := s.reader.graph.firsts.S; firsts != nil {
		firsts[number/64] |= 1 << (number % 64)
	}
}

// keepFirstsHeld turns to the sorts after all if the memory is short.
func (s *simplifier) keepFirstsHeld() error {
	g := s.reader.graph
	kept, err := dropRepeats(g.Budget, s.heldEnds, g.Names.Len(), s.noteFirst)
	if errors.Is(err, stream.ErrMemory) {
		return s.turnToSorting()
	}
	s.heldEnds, s.reader.Header.Edges = kept, uint64(len(kept)/2)
	for ends := range slices.Chunk(kept, 2*row.BlockRows) {
		err = cmp.Or(err, g.Degrees.Add(ends, g.Names.Len()))
	}
	return err
}

func (s *simplifier) keepFirsts() error {
	g := s.reader.graph
	s.records, s.byRow = s.records[:0], extsort.New(s.reader.ctx, g.Budget, g.Budget.Limit()/8, g.Disk, s.number)
	s.pull, s.stop = iter.Pull2(s.byRow.All)
	flush := func() error {
		s.reader.Header.Edges += uint64(len(s.records))
		if err := s.count(s.ends); err != nil {
			return err
		}
		err := s.byRow.Add(s.records)
		s.records, s.ends = s.records[:0], s.ends[:0]
		return err
	}
	var first extsort.Record // of the current pair; no pair has the key 0
	keep := func() {
		if u, v := uint32(first.Key>>32), uint32(first.Key); first.Key != 0 {
			if first.Value&1 != 0 {
				u, v = v, u
			}
			s.records = append(s.records, extsort.Record{Key: first.Value >> 1, Value: uint64(u)<<32 | uint64(v)})
			s.ends = append(s.ends, u, v)
			s.noteFirst(first.Value >> 1)
		}
	}
	err := s.byPair.Drain(func(sorted []extsort.Record) error {
		for _, record := range sorted {
			if record.Key == first.Key {
				first.Value = min(first.Value, record.Value)
				continue
			}
			keep()
			if first = record; len(s.records) == row.BlockRows {
				if err := flush(); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	keep()
	return flush()
}

func (s *simplifier) next() (b *row.Block, err error) {
	if s.rows != nil {
		b, err = s.nextOnDisk()
	} else if b, err = nil, s.takeSorted(); len(s.heldEnds) > 0 {
		b = row.NewBlock()
		s.heldEnds = s.heldEnds[2*s.reader.graph.Names.Fill(b, s.heldEnds):]
	}
	if b == nil || err != nil {
		s.close()
		return nil, cmp.Or(err, io.EOF)
	}
	sum, _, _ := hashRows(b)
	s.reader.producer.tally.add(b, wire.Sum{Rows: uint64(b.N), Hash: sum})
	return b, s.reader.ctx.Err()
}

// survivors returns the next records of the second sort, or none at its end.
func (s *simplifier) survivors() (_ []extsort.Record, err error) {
	if len(s.records) == 0 {
		s.records, err, _ = s.pull()
	}
	return s.records, err
}

// takeSorted refills heldEnds from the second sort, if it is empty and there is one.
func (s *simplifier) takeSorted() error {
	if len(s.heldEnds) > 0 || !s.sorting {
		return nil
	}
	records, err := s.survivors()
	count := min(len(records), row.BlockRows)
	s.ends = s.ends[:0]
	for _, record := range records[:count] {
		s.ends = append(s.ends, uint32(record.Value>>32), uint32(record.Value))
	}
	s.heldEnds, s.records = s.ends, records[count:]
	return err
}

// nextOnDisk returns the survivors of the next block of rows.
func (s *simplifier) nextOnDisk() (*row.Block, error) {
	b, err := s.nextRows()
	if b == nil {
		return nil, err
	}
	rows := b.N
	b.N = 0
	for i := 0; i < rows && err == nil; i, s.number = i+1, s.number+1 {
		var records []extsort.Record
		if records, err = s.survivors(); len(records) > 0 && records[0].Key == s.number {
			b.Move(b.N, i)
			b.N, s.records = b.N+1, records[1:]
		}
	}
	return b, err
}

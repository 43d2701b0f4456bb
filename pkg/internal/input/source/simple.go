package source

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"slices"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/stream"
)

// simplifier keeps the first row of each pair of vertices, in input order. It holds
// the rows while they take an eighth of the memory at most. Beyond that, one sort
// brings the rows of a pair together, and a second puts the survivors back in place.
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
		reader: r, held: mem.NewArray[uint32](g.Budget),
		byPair: extsort.NewGrouper(r.ctx, g.Budget, g.Budget.Limit()/2, g.Disk),
	}
	err := r.Each(s.add)
	words := int(r.rows/64 + 1)
	r.simple, r.rows = s, 0
	if err == nil && g.config.RecordsFor != "" {
		err = r.Insist(nil, s, func() error { return g.firsts.Resize(words) })
	}
	if err != nil {
		return err
	}
	g.Degrees.Reset()
	if err := r.Insist(nil, s, func() error { return g.Degrees.Add(nil, g.Names.Len()) }); err != nil {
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
	s.byPair.Close()
	return nil
}

func (s *simplifier) add(b *row.Block) error {
	defer b.Release()
	if err := s.reader.Admit(b, s); err != nil {
		return err
	}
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
		if err := g.Degrees.Add(s.ends, g.Names.Len()); err != nil {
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

func (s *simplifier) next() (*row.Block, error) {
	if len(s.heldEnds) == 0 && s.sorting {
		if err := s.takeSorted(); err != nil {
			return nil, err
		}
	}
	if len(s.heldEnds) == 0 {
		s.close()
		return nil, io.EOF
	}
	b := row.NewBlock()
	s.heldEnds = s.heldEnds[2*s.reader.graph.Names.Fill(b, s.heldEnds):]
	sum, _, _ := hashRows(b)
	s.reader.producer.tally.add(b, wire.Sum{Rows: uint64(b.N), Hash: sum})
	return b, s.reader.ctx.Err()
}

// takeSorted refills heldEnds from the second sort.
func (s *simplifier) takeSorted() (err error) {
	if len(s.records) == 0 {
		s.records, err, _ = s.pull()
	}
	count := min(len(s.records), row.BlockRows)
	s.ends = s.ends[:0]
	for _, record := range s.records[:count] {
		s.ends = append(s.ends, uint32(record.Value>>32), uint32(record.Value))
	}
	s.heldEnds, s.records = s.ends, s.records[count:]
	return err
}

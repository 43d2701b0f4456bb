package source

import (
	"io"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
)

// simplifier keeps the first row of each pair of vertices, in input order. One
// sort brings the rows of a pair together, and a second puts the survivors back in place.
type simplifier struct {
	reader  *Reader
	byPair  *extsort.Sorter // low vertex, high vertex -> row number, whether the row had them high first
	byRow   *extsort.Sorter // row number -> first vertex, second vertex
	records []extsort.Record
	ends    []uint32
}

// Reserve takes the least memory that the two sorts can work with.
func (s *simplifier) Reserve(int, int) error {
	if err := s.byPair.Reserve(); err != nil {
		return err
	}
	return s.byRow.Reserve()
}

func (s *simplifier) Shed() (bool, error) { return s.byPair.Shed() }

func (s *simplifier) close() {
	s.byPair.Close()
	s.byRow.Close()
}

// simplify reads the whole input. It leaves r with an exact header, and with
// at least three quarters of the memory that the vertices leave.
func (r *Reader) simplify() error {
	g := r.graph
	s := &simplifier{
		reader: r,
		byPair: extsort.New(r.ctx, g.Budget, g.Budget.Limit()/2, g.Disk),
		byRow:  extsort.New(r.ctx, g.Budget, g.Budget.Limit()/8, g.Disk),
	}
	err := s.sortPairs()
	r.simple, r.rows = s, 0
	if err != nil {
		return err
	}
	g.Degrees.Reset()
	if err := r.Insist(nil, s, func() error { return g.Degrees.Add(nil, g.Names.Len()) }); err != nil {
		return err
	}
	r.Header.Vertices, r.Header.Edges = uint64(g.Names.Len()), 0
	if err := s.keepFirsts(); err != nil {
		return err
	}
	r.Header.MaxDegree = g.Degrees.Max()
	g.Degrees.Reset()
	s.byPair.Close()
	return s.byRow.Sort()
}

func (s *simplifier) sortPairs() error {
	var number uint64
	return s.reader.Each(func(b *row.Block) error {
		defer b.Release()
		if err := s.reader.Admit(b, s); err != nil {
			return err
		}
		s.records = s.records[:0]
		for i := range b.N {
			u, v, flipped := uint64(b.IDs[2*i]), uint64(b.IDs[2*i+1]), uint64(0)
			if u > v {
				u, v, flipped = v, u, 1
			}
			s.records = append(s.records, extsort.Record{Key: u<<32 | v, Value: number<<1 | flipped})
			number++
		}
		return s.byPair.Add(s.records)
	})
}

func (s *simplifier) keepFirsts() error {
	g := s.reader.graph
	s.records = s.records[:0]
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
	if len(s.records) == 0 {
		var err error
		if s.records, err = s.byRow.Next(); err != nil {
			return nil, err
		}
		if len(s.records) == 0 {
			s.close()
			return nil, io.EOF
		}
	}
	s.ends = s.ends[:0]
	for _, record := range s.records[:min(len(s.records), row.BlockRows)] {
		s.ends = append(s.ends, uint32(record.Value>>32), uint32(record.Value))
	}
	b := row.NewBlock()
	s.records = s.records[s.reader.graph.Names.Fill(b, s.ends):]
	sum, _, _ := hashRows(b)
	s.reader.producer.tally.add(b, wire.Sum{Rows: uint64(b.N), Hash: sum})
	return b, s.reader.ctx.Err()
}

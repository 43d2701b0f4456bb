package color

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/stream"
)

// splitter chooses the piece of each edge.
type splitter struct {
	ctx     context.Context
	graph   *source.Graph
	reader  *source.Reader
	writers []*pieceWriter
	seed    uint64
	balance uint64 // see wire.Trailer
}

// eachBlock is the type of Reader.Each.
type eachBlock = func(visit func(*row.Block) error) error

func (s *splitter) begin(dealt, cut bool) (err error) {
	for i, w := range s.writers {
		h := s.reader.Header
		err = cmp.Or(err, w.Begin(wire.Header{
			Bipartite: h.Bipartite, Simple: h.Simple, Dealt: dealt, Cut: cut, Seed: s.seed, Shard: stream.Shard{Index: i, Count: len(s.writers)},
		}))
	}
	return err
}

// send writes row i of b to a piece.
func (s *splitter) send(piece int, b *row.Block, i int) error {
	u, v := b.Hashes[2*i], b.Hashes[2*i+1]
	s.balance += wire.RowHash(u, v) - wire.RowHash(v, u)
	return s.writers[piece].add(b, i)
}

// deal sends each edge where its ends have the fewest, and by its hash once the memory for that has run out.
func (s *splitter) deal(each eachBlock) error {
	const mostPieces = 256 // each edge looks at all
	const ahead = 16       // edges that are prefetched together
	g, n := s.graph, len(s.writers)
	dealer, counts := source.NewDealer(s.seed, n), mem.NewArray[uint32](g.Budget)
	even := !s.reader.Header.Simple && n <= mostPieces
	if err := s.begin(even, false); err != nil {
		return err
	}
	return each(func(b *row.Block) (err error) {
		defer b.Release()
		even = even && g.Names.Intern(b) == nil && counts.Grow(n*g.Names.Len()) == nil
		for i := 0; i < b.N && err == nil; i++ {
			piece := int(dealer.Shard(b.Hashes[2*i], b.Hashes[2*i+1])) // which breaks ties
			if even {
				if i%ahead == 0 && i+2*ahead <= b.N {
					mem.Prefetch(counts.S, b.IDs[2*(i+ahead):][:2*ahead], n, n-1)
				}
				u, v := counts.S[n*int(b.IDs[2*i]):][:n], counts.S[n*int(b.IDs[2*i+1]):][:n]
				for k, least := 0, u[piece]+v[piece]; k < n; k++ {
					if u[k]+v[k] < least {
						piece, least = k, u[k]+v[k]
					}
				}
				u[piece]++
				v[piece]++
			}
			err = s.send(piece, b, i)
		}
		return err
	})
}

// splitWhole cuts a mesh into ranges, and deals any other graph.
func (s *splitter) splitWhole() error {
	// The share of the edges that may be cut, and the memory for each of those.
	const mostCut, cutBytes = 0.5, 64
	g, h, n := s.graph, s.reader.Header, uint64(len(s.writers))
	var spread method.Spread
	first, err := s.reader.Next()
	if first == nil {
		return cmp.Or(err, s.begin(true, false))
	}
	// The first rows spare most other graphs the disk.
	if spread.Add(first); spread.Cut(cmp.Or(h.Vertices, wire.MaxHint)/n+1) > mostCut || h.MaxDegree > wire.MaxCutColor/2 {
		return s.deal(func(visit func(*row.Block) error) error { return s.reader.EachFrom(first, visit) })
	}
	rows := g.Names.NewRows(g.Disk)
	defer rows.Close()
	err = s.reader.EachFrom(first, func(b *row.Block) error {
		defer b.Release()
		spread.Add(b)
		clear(b.Tags[:b.N])
		return rows.Add(b)
	})
	if err != nil {
		return err
	}
	g.Names.Reset()
	width := (spread.Span()-1)/n + 1
	if cut := spread.Cut(width); cut <= mostCut && spread.Span() <= 8*rows.Len && cut*float64(rows.Len)*cutBytes <= float64(g.Budget.Free()) {
		colored := extsort.New(s.ctx, g.Budget, g.Budget.Limit()/4, g.Disk, 2*wire.MaxCutColor)
		defer colored.Close()
		pieceOf := func(name uint64) int { return int((name - spread.Low) / width) }
		if err := s.colorCut(rows.Each, pieceOf, colored); err == nil {
			return s.writeRanges(rows.Each, pieceOf, colored)
		} else if !errors.Is(err, stream.ErrMemory) {
			return err
		}
		colored.Close()
		g.Names.Reset()
	}
	return s.deal(rows.Each)
}

// colorCut gives the edges between ranges to colored, by their colors. If those are too many, it refuses memory.
func (s *splitter) colorCut(each eachBlock, pieceOf func(name uint64) int, colored *extsort.Sorter) error {
	g := s.graph
	fit := greedy.New(g.Budget)
	defer fit.Close()
	var records []extsort.Record
	return each(func(b *row.Block) error {
		defer b.Release()
		rows := b.N
		b.N, records = 0, records[:0]
		for i := range rows {
			if pieceOf(uint64(b.Names[2*i])) != pieceOf(uint64(b.Names[2*i+1])) {
				b.Move(b.N, i)
				b.N++
			}
		}
		if err := cmp.Or(g.Names.Intern(b), fit.Reserve(g.Names.Len()), s.ctx.Err()); err != nil {
			return err
		}
		if fit.Color(b.Ends(), b.Tags[:]); fit.Count() > wire.MaxCutColor || fit.Raises() > 0 {
			return stream.ErrMemory
		}
		for i, color := range b.Tags[:b.N] {
			records = append(records, extsort.Record{Key: color, Value: uint64(b.IDs[2*i])<<32 | uint64(b.IDs[2*i+1])})
		}
		return colored.Add(records)
	})
}

// writeRanges writes the edges of each range, and then the cut. An edge of that goes to the piece of its first end, and is foreign to the other.
func (s *splitter) writeRanges(each eachBlock, pieceOf func(name uint64) int, colored *extsort.Sorter) error {
	if err := s.begin(true, true); err != nil {
		return err
	}
	err := each(func(b *row.Block) (err error) {
		defer b.Release()
		for i := 0; i < b.N && err == nil; i++ {
			if piece := pieceOf(uint64(b.Names[2*i])); piece == pieceOf(uint64(b.Names[2*i+1])) {
				err = s.send(piece, b, i)
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	b := row.NewBlock()
	defer b.Release()
	return colored.Drain(func(records []extsort.Record) (err error) {
		for len(records) > 0 && err == nil {
			// Each piece gets a line for some edges of one color, and then its own among them.
			some := records[:min(len(records), wire.MaxForeign/2)]
			if other := slices.IndexFunc(some, func(r extsort.Record) bool { return r.Key != some[0].Key }); other > 0 {
				some = some[:other]
			}
			b.N, records = 0, records[len(some):]
			foreign := map[int][]uint64{} // for each piece that has a part in them
			for i, r := range some {
				u, v := s.graph.Names.Number(uint32(r.Value>>32)), s.graph.Names.Number(uint32(r.Value))
				b.Append(row.Name(u), row.Name(v), 0, 0)
				b.Hashes[2*i], b.Hashes[2*i+1] = row.Name(u).Hash(nil), row.Name(v).Hash(nil)
				foreign[pieceOf(v)], foreign[pieceOf(u)] = append(foreign[pieceOf(v)], u, v), foreign[pieceOf(u)]
			}
			for piece, ends := range foreign {
				err = cmp.Or(err, s.writers[piece].flush(wire.Cut{Color: some[0].Key, Foreign: ends}.String()))
			}
			for i := range b.N {
				err = cmp.Or(err, s.send(pieceOf(uint64(b.Names[2*i])), b, i))
			}
		}
		return err
	})
}

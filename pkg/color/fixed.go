package color

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method/preset"
)

// pinBytes is the memory for a row with a fixed color: a preset.Pin and a place, with room to grow.
const pinBytes = 27

// A place is a line, with the number of its file in the top bits.
type place uint64

const lineBits = 44

// pinSet is the fixed colors of the edges that are held.
type pinSet struct {
	run    *run
	ends   []uint32
	pins   mem.Array[preset.Pin]
	places mem.Array[place] // of the pins
	count  int
	files  []string

	// strays are the colors of rows that were skipped as repeats or mirrors.
	strays  mem.Array[stray]
	strayed int
}

type stray struct {
	pair, color uint64
	place       place
	honored     bool
}

func pairOf(u, v uint32) uint64 { return uint64(min(u, v))<<32 | uint64(max(u, v)) }

func (p *pinSet) pairOf(edge uint32) uint64 { return pairOf(p.ends[2*edge], p.ends[2*edge+1]) }

// readPins goes through the input again. A row is the next edge if it has its
// ends, and was skipped if not; see keeper.
func (r *run) readPins(budget *mem.Budget, ends []uint32) (*pinSet, error) {
	p := &pinSet{run: r, ends: ends, pins: mem.NewArray[preset.Pin](budget), places: mem.NewArray[place](budget), strays: mem.NewArray[stray](budget)}
	if r.options.Fixed == "" {
		return p, nil
	}
	defer p.strays.Release()
	next := 0
	err := r.graph.EachRecord(r.ctx, func(record *source.Record) error {
		if record.Count == 0 {
			return nil
		}
		r.graph.Names.Lookup(record.Edge)
		u, v, edge := record.Edge.IDs[0], record.Edge.IDs[1], next
		if 2*next < len(ends) && ends[2*next] == u && ends[2*next+1] == v {
			next += int(record.Count)
		}
		switch {
		case record.Fixed == row.NoColor || u == v:
			return nil
		case record.Count > 1:
			return p.at(p.placeOf(record), fmt.Errorf("the row stands for %d parallel edges, which cannot all have the fixed color %d", record.Count, record.Fixed))
		case next > edge:
			return p.add(uint32(edge), record.Fixed, p.placeOf(record))
		}
		if err := p.strays.Grow(p.strayed + 1); err != nil {
			return err
		}
		p.strays.S[p.strayed] = stray{pair: pairOf(u, v), color: record.Fixed, place: p.placeOf(record)}
		p.strayed++
		return nil
	})
	if err != nil {
		return nil, err
	}
	if 2*next != len(ends) {
		return nil, source.ErrChanged
	}
	return p, p.honorStrays()
}

func (p *pinSet) list() []preset.Pin { return p.pins.S[:p.count] }

func (p *pinSet) add(edge uint32, color uint64, at place) error {
	if err := cmp.Or(p.pins.Grow(p.count+1), p.places.Grow(p.count+1)); err != nil {
		return err
	}
	p.pins.S[p.count], p.places.S[p.count] = preset.Pin{Edge: edge, Color: color}, at
	p.count++
	return nil
}

// honorStrays gives the color of each skipped row to an edge that stands for it.
func (p *pinSet) honorStrays() error {
	if p.strayed == 0 {
		return nil
	}
	strays := p.strays.S[:p.strayed]
	slices.SortFunc(strays, func(a, b stray) int {
		return cmp.Or(cmp.Compare(a.pair, b.pair), cmp.Compare(a.color, b.color), cmp.Compare(a.place, b.place))
	})
	strays = slices.CompactFunc(strays, func(a, b stray) bool { return a.pair == b.pair && a.color == b.color })
	from := func(pair, color uint64) []stray {
		return strays[sort.Search(len(strays), func(i int) bool {
			return strays[i].pair > pair || strays[i].pair == pair && strays[i].color >= color
		}):]
	}
	for _, pin := range p.list() {
		if s := from(p.pairOf(pin.Edge), pin.Color); len(s) > 0 && s[0].pair == p.pairOf(pin.Edge) && s[0].color == pin.Color {
			s[0].honored = true
		}
	}
	for edge, next, own := uint32(0), 0, p.count; int(edge) < len(p.ends)/2; edge++ {
		if next < own && p.pins.S[next].Edge == edge {
			next++
			continue
		}
		s := from(p.pairOf(edge), 0)
		for len(s) > 0 && s[0].pair == p.pairOf(edge) && s[0].honored {
			s = s[1:]
		}
		if len(s) > 0 && s[0].pair == p.pairOf(edge) {
			s[0].honored = true
			if err := p.add(edge, s[0].color, s[0].place); err != nil {
				return err
			}
		}
	}
	if at := slices.IndexFunc(strays, func(s stray) bool { return !s.honored }); at >= 0 {
		return p.refuseStray(strays[at])
	}
	return nil
}

func (p *pinSet) refuseStray(s stray) error {
	other := slices.IndexFunc(p.list(), func(pin preset.Pin) bool { return p.pairOf(pin.Edge) == s.pair })
	if other < 0 {
		return source.ErrChanged
	}
	return p.at(s.place, fmt.Errorf("the row is fixed at color %d, but it is the same edge as %s at %s, which is fixed at color %d; empty one of the two",
		s.color, p.showEdge(other), p.showPlace(p.places.S[other]), p.pins.S[other].Color))
}

// explain names the rows behind an error of package preset.
func (p *pinSet) explain(err error) error {
	if clash, ok := errors.AsType[*preset.Clash](err); ok {
		return p.at(p.places.S[clash.Second], fmt.Errorf("%s is fixed at color %d, and so is %s at %s, but both have %s; change or empty one of the two",
			p.showEdge(clash.Second), p.pins.S[clash.First].Color, p.showEdge(clash.First), p.showPlace(p.places.S[clash.First]), p.showVertex(clash.Vertex)))
	}
	if crowded, ok := errors.AsType[*preset.Crowded](err); ok {
		return p.at(p.places.S[crowded.Pin], fmt.Errorf("with this row, more are fixed at color %d than --max-size %d allows", p.pins.S[crowded.Pin].Color, p.run.options.MaxSize))
	}
	return err
}

func (p *pinSet) placeOf(r *source.Record) place {
	if len(p.files) == 0 || p.files[len(p.files)-1] != r.Edge.File {
		p.files = append(p.files, r.Edge.File)
	}
	return place(len(p.files)-1)<<lineBits | place(r.Edge.Lines[0])
}

func (p *pinSet) at(where place, err error) *row.Error {
	return &row.Error{File: p.files[where>>lineBits], Line: int64(where % (1 << lineBits)), Err: err}
}

func (p *pinSet) showPlace(where place) string {
	e := p.at(where, nil)
	return fmt.Sprintf("%s:%d", row.Printable(e.File), e.Line)
}

func (p *pinSet) showVertex(v uint32) string { return row.Quote(p.run.graph.Names.Field(v)) }

func (p *pinSet) showEdge(pin int) string {
	edge := p.pins.S[pin].Edge
	return p.showVertex(p.ends[2*edge]) + "-" + p.showVertex(p.ends[2*edge+1])
}

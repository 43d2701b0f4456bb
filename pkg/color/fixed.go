package color

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"ecolor/pkg/internal/base/lists"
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
	edges  lists.Lists
	pins   mem.Array[preset.Pin]
	places mem.Array[place] // of the pins
	count  int
	files  []string

	// skipped are the colors of rows that were skipped as repeats or mirrors.
	skipped mem.Array[skippedPin]
	skips   int
}

type skippedPin struct {
	pair, color uint64
	place       place
	pinned      bool // an edge of the pair has the color
	// given counts, in the first of a pair, those that have been given to an edge.
	given uint32
}

func pairOf(u, v uint32) uint64 { return uint64(min(u, v))<<32 | uint64(max(u, v)) }

func (p *pinSet) pairOf(edge uint32) uint64 {
	return pairOf(p.edges.Items[2*edge], p.edges.Items[2*edge+1])
}

// readPins goes through the rows of the input for their fixed colors.
func (r *run) readPins(budget *mem.Budget, edges lists.Lists) (*pinSet, error) {
	p := &pinSet{run: r, edges: edges, pins: mem.NewArray[preset.Pin](budget), places: mem.NewArray[place](budget), skipped: mem.NewArray[skippedPin](budget)}
	if r.options.Fixed == "" {
		return p, nil
	}
	defer p.skipped.Release()
	err := r.graph.EachRecord(r.ctx, func(record *source.Record) error {
		if record.Count == 0 || record.Fixed == row.NoColor {
			return nil
		}
		if record.Count == 1 && record.Edges == 1 {
			return p.add(uint32(record.First), record.Fixed, p.placeOf(record))
		}
		r.graph.Names.Lookup(record.Edge)
		u, v := record.Edge.IDs[0], record.Edge.IDs[1]
		if u == v && record.Edges == 0 {
			return nil
		}
		if record.Count > 1 {
			return p.at(p.placeOf(record), fmt.Errorf("the row stands for %d parallel edges, which cannot all have the fixed color %d", record.Count, record.Fixed))
		}
		if err := p.skipped.Grow(p.skips + 1); err != nil {
			return err
		}
		p.skipped.S[p.skips] = skippedPin{pair: pairOf(u, v), color: record.Fixed, place: p.placeOf(record)}
		p.skips++
		return nil
	})
	if err != nil {
		return nil, err
	}
	return p, p.pinSkipped()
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

// pinSkipped gives the color of each skipped row to an edge that stands for it.
func (p *pinSet) pinSkipped() error {
	if p.skips == 0 {
		return nil
	}
	skipped := p.skipped.S[:p.skips]
	slices.SortFunc(skipped, func(a, b skippedPin) int {
		return cmp.Or(cmp.Compare(a.pair, b.pair), cmp.Compare(a.color, b.color), cmp.Compare(a.place, b.place))
	})
	skipped = slices.CompactFunc(skipped, func(a, b skippedPin) bool { return a.pair == b.pair && a.color == b.color })
	from := func(pair, color uint64) []skippedPin {
		return skipped[sort.Search(len(skipped), func(i int) bool {
			return skipped[i].pair > pair || skipped[i].pair == pair && skipped[i].color >= color
		}):]
	}
	for _, pin := range p.list() {
		if s := from(p.pairOf(pin.Edge), pin.Color); len(s) > 0 && s[0].pair == p.pairOf(pin.Edge) && s[0].color == pin.Color {
			s[0].pinned = true
		}
	}
	skipped = slices.DeleteFunc(skipped, func(s skippedPin) bool { return s.pinned })
	for edge, next, own := uint32(0), 0, p.count; int(edge) < len(p.edges.Items)/2; edge++ {
		if next < own && p.pins.S[next].Edge == edge {
			next++
		} else if s := from(p.pairOf(edge), 0); len(s) > 0 && int(s[0].given) < len(s) && s[s[0].given].pair == p.pairOf(edge) {
			free := &s[s[0].given]
			free.pinned = true
			s[0].given++
			if err := p.add(edge, free.color, free.place); err != nil {
				return err
			}
		}
	}
	if at := slices.IndexFunc(skipped, func(s skippedPin) bool { return !s.pinned }); at >= 0 {
		return p.refuseSkipped(skipped[at])
	}
	return nil
}

func (p *pinSet) refuseSkipped(s skippedPin) error {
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
		why := "both have " + p.showVertex(clash.Vertex)
		if distance := p.run.options.Distance; distance > 1 {
			why = fmt.Sprintf("they are fewer than %d steps apart", distance)
		}
		return p.at(p.places.S[clash.Second], fmt.Errorf("%s is fixed at color %d, and so is %s at %s, but %s; change or empty one of the two",
			p.showEdge(clash.Second), p.pins.S[clash.First].Color, p.showEdge(clash.First), p.showPlace(p.places.S[clash.First]), why))
	}
	if crowded, ok := errors.AsType[*preset.Crowded](err); ok {
		return p.at(p.places.S[crowded.Pin], fmt.Errorf("with this row, more are fixed at color %d than --max-size %d allows", p.pins.S[crowded.Pin].Color, p.run.options.MaxSize))
	}
	return err
}

func (p *pinSet) placeOf(r *source.Record) place {
	if len(p.files) == 0 || p.files[len(p.files)-1] != r.File {
		p.files = append(p.files, r.File)
	}
	return place(len(p.files)-1)<<lineBits | place(r.Line)
}

func (p *pinSet) at(where place, err error) *row.Error {
	return &row.Error{File: p.files[where>>lineBits], Line: int64(where % (1 << lineBits)), Err: err}
}

func (p *pinSet) showPlace(where place) string {
	e := p.at(where, nil)
	return fmt.Sprintf("%s:%d", row.Printable(e.File), e.Line)
}

func (p *pinSet) showVertex(v uint32) string {
	name, _ := source.SplitSpace(p.run.graph.Names.Field(v))
	return row.Quote(name)
}

func (p *pinSet) showEdge(pin int) string {
	vertices := verticesOf(p.edges, p.pins.S[pin].Edge)
	return row.QuoteEdge(len(vertices), func(i int) string { return p.showVertex(vertices[i]) })
}

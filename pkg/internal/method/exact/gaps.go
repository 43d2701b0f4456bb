package exact

import (
	"cmp"
	"context"
	"errors"
	"math/bits"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

// gapWalk colors the last edges of a large graph of low degree, where Kempe chains
// are long and each step along one misses the cache.
//
// A gap is an uncolored edge. It takes a color that one end lacks from the edge
// that has it at the other end, which becomes the gap. That flips a chain a step at a time, and
// the coloring is proper after each. So many gaps can move in turn, and their misses
// overlap. A gap closes where both ends lack one color. One that goes round
// an odd cycle first trades its color for another, and waits while the chain for that is flipped.
//
// The state is a row for each vertex: a mask of the colors that it lacks, and then its mate by each color.
type gapWalk struct {
	*graph
	rows    []uint32
	palette uint32
	width   int
	gaps    []gap
	draws   uint64
	// These count all gaps.
	escapes, givenUp int
}

// A gap moves forward, from tail to head.
type gap struct {
	tail, head uint32
	// It has gone round if it meets home, which moves on after 1, 2, 4... steps.
	home, steps uint32
	escapes     uint32
	// waiting has the ends of a gap that moves on once this one has closed, if they differ.
	waiting [2]uint32
}

const (
	// maskColors is the most colors that a mask holds.
	maskColors = 32
	// abreast is how many gaps move in turn.
	abreast = 32
	// A gap is given up after mostEscapes from cycles.
	mostEscapes = 256
)

var errShortCycles = errors.New("exact: the gaps stay in short cycles")

// suitsGaps reports whether chains are long, and leave the cache: Δ colors may do, but with few holes to spare.
func (g *graph) suitsGaps() bool {
	n, m, degree := uint64(len(g.degree)), uint64(len(g.colors)), uint64(g.maxDegree)
	return n > 1<<15 && degree < maskColors && uint64(g.lowerBound) == degree && 16*m >= 7*n*degree
}

// closeGaps colors the uncolored edges within Δ colors, all but a few, and returns how many are left.
//
// After an error the colors are as they were. On a flat mesh or a band, a gap has its partner nearby,
// and a long walk would take it away from that. Short cycles show such a graph early.
func (g *graph) closeGaps(ctx context.Context, budget *mem.Budget, spend effort) (left int, err error) {
	const probe, fewLeft = 1 << 12, 16
	budget = budget.Share(budget.Limit())
	defer budget.Close()
	w := &gapWalk{graph: g, palette: g.maxDegree, width: int(g.maxDegree) + 1}
	if w.rows, err = mem.Make[uint32](budget, len(g.degree)*w.width); err != nil {
		return 0, err
	}
	w.fill()
	next, started := 0, 0
	for deadline := 0; ctx.Err() == nil && w.givenUp <= fewLeft; spend.steps += w.moveAll() {
		for ; len(w.gaps) < abreast && next < len(g.colors); next++ {
			if g.colors[next] != uncolored {
				continue
			}
			if started++; started == probe && 8*w.escapes > probe {
				return 0, errShortCycles
			}
			w.gaps, deadline = append(w.gaps, gap{tail: g.ends[2*next], head: g.ends[2*next+1], home: uncolored}), spend.steps+spend.patience
		}
		if len(w.gaps) == 0 || spend.spent() || spend.steps > deadline {
			break
		}
	}
	if next < len(g.colors) || w.givenUp+len(w.gaps) > fewLeft {
		return 0, cmp.Or(ctx.Err(), errShortCycles)
	}
	return w.readBack(), ctx.Err()
}

// moveAll moves each gap some steps, and returns how many those were in all.
func (w *gapWalk) moveAll() (steps int) {
	var wanted [abreast]uint32
	for range 16 {
		for i := 0; i < len(w.gaps); steps++ {
			if !w.move(i) {
				w.gaps[i] = w.gaps[len(w.gaps)-1]
				w.gaps = w.gaps[:len(w.gaps)-1]
				continue
			}
			// The next step will most likely cut the head's edge of the lowest color that the tail lacks.
			wanted[i%abreast] = w.row(w.gaps[i].head)[1+bits.TrailingZeros32(w.row(w.gaps[i].tail)[0])]
			i++
		}
		if len(w.gaps) > 1 {
			mem.Prefetch(w.rows, wanted[:min(len(w.gaps), abreast)], w.width, w.width-1)
		}
	}
	return steps
}

func (w *gapWalk) row(v uint32) []uint32 { return w.rows[int(v)*w.width:][:w.width] }

func (w *gapWalk) join(u, v, color uint32) {
	a, b := w.row(u), w.row(v)
	a[0], a[1+color] = a[0]&^(1<<color), v
	b[0], b[1+color] = b[0]&^(1<<color), u
}

// cut uncolors the edge of a color at v, and returns its other end.
func (w *gapWalk) cut(v, color uint32) uint32 {
	a := w.row(v)
	mate := a[1+color]
	a[0] |= 1 << color
	w.row(mate)[0] |= 1 << color
	return mate
}

// step colors a gap, and returns the head of the gap that this opens, or uncolored.
func (w *gapWalk) step(tail, head, color uint32) (next uint32) {
	if next = uncolored; w.row(head)[0]>>color&1 == 0 {
		next = w.cut(head, color)
	}
	w.join(tail, head, color)
	return next
}

// move takes a gap a step further, and reports whether it is to move again.
func (w *gapWalk) move(i int) bool {
	g := &w.gaps[i]
	lacks := w.row(g.tail)[0]
	if both := lacks & w.row(g.head)[0]; both != 0 {
		w.join(g.tail, g.head, uint32(bits.TrailingZeros32(both)))
		*g = gap{tail: g.waiting[0], head: g.waiting[1], home: uncolored, escapes: g.escapes}
		return g.tail != g.head
	}
	if g.head == g.home {
		return w.escape(i)
	}
	if g.steps++; g.steps&(g.steps-1) == 0 {
		g.home = g.tail
	}
	g.tail, g.head = g.head, w.step(g.tail, g.head, w.anyOf(lacks))
	return true
}

// escape has the tail of a gap lack another color. After many such, the gap is given up.
func (w *gapWalk) escape(i int) bool {
	g := &w.gaps[i]
	lacks := w.row(g.tail)[0]
	w.escapes++
	has := ^lacks & (1<<w.palette - 1) &^ w.row(g.head)[0]
	if g.home, g.steps, g.escapes = uncolored, 0, g.escapes+1; g.waiting[0] != g.waiting[1] {
		// Other gaps have turned its path into a cycle, so the two go on by themselves.
		other := gap{tail: g.waiting[0], head: g.waiting[1], home: uncolored, escapes: g.escapes}
		g.waiting = [2]uint32{}
		w.gaps = append(w.gaps, other)
	} else if has != 0 {
		mate := w.cut(g.tail, w.anyOf(has))
		if head := w.step(g.tail, mate, w.anyOf(lacks)); head != uncolored {
			g.tail, g.head, g.waiting = mate, head, [2]uint32{g.tail, g.head}
		}
	}
	if w.gaps[i].escapes < mostEscapes {
		return true
	}
	w.givenUp++
	return false
}

// anyOf returns a random color of a mask that is not empty.
func (w *gapWalk) anyOf(mask uint32) uint32 {
	if mask&(mask-1) != 0 {
		w.draws++
		for skip := mix.Below(mix.Hash(w.draws), uint64(bits.OnesCount32(mask))); skip > 0; skip-- {
			mask &= mask - 1
		}
	}
	return uint32(bits.TrailingZeros32(mask))
}

func (w *gapWalk) fill() {
	for v := range uint32(len(w.degree)) {
		w.row(v)[0] = 1<<w.palette - 1
	}
	w.eachEdge(func(e int, u, v uint32) {
		if color := w.colors[e]; color != uncolored {
			w.join(u, v, color)
		}
	})
}

// readBack sets the colors from the rows, and returns how many edges have none.
func (w *gapWalk) readBack() (left int) {
	w.eachEdge(func(e int, u, v uint32) {
		// The lower end, so that parallel edges meet in one row and get different colors.
		row := w.row(min(u, v))
		w.colors[e] = uncolored
		for from := 1; w.colors[e] == uncolored; from++ {
			at := slices.Index(row[from:], max(u, v))
			if at < 0 {
				left++
				break
			}
			if from += at; row[0]>>(from-1)&1 == 0 {
				w.colors[e], row[from] = uint32(from-1), uncolored
			}
		}
	})
	return left
}

func (w *gapWalk) eachEdge(visit func(e int, u, v uint32)) {
	for e := range w.colors {
		if e%ahead == 0 && e+2*ahead <= len(w.colors) {
			mem.Prefetch(w.rows, w.ends[2*(e+ahead):][:2*ahead], w.width, w.width-1)
		}
		visit(e, w.ends[2*e], w.ends[2*e+1])
	}
}

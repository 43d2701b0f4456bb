package mend

import "ecolor/pkg/internal/base/mem"

// spare is how many pool edges a vertex can gain in a Series.
const spare = 2

// Series mends the classes of a graph one after another, so that they and the
// pool can do with a given number of colors.
type Series[I ID] struct {
	*Mender[I]
	// colors is how many are left for the pool and the classes to come; target, for the pool alone.
	colors, target uint32
	// limit bounds the steps. The classes after that stay as they are.
	limit uint64

	watched []uint32 // the vertices whose pool degree may be above the target
	listed  []bool   // by vertex, whether it is in watched
	needy   []uint32
}

// Plan describes the graph of a Series.
type Plan struct {
	// PoolDegrees is by vertex, and the Series takes it over.
	PoolDegrees []uint32
	Degree      func(v uint32) uint32
	Edges       uint64
	// Colors is the aim for the whole graph, and Classes the number that will be mended.
	Colors, Classes uint32
}

// Need returns the memory of a Series for each vertex, and for each pool edge.
func Need[I ID]() (perVertex, perEdge int64) {
	perVertex, perEdge = menderNeed[I](spare)
	return perVertex + 9, perEdge
}

// NewSeries returns a series whose pool the caller then fills. Its memory lives until budget is closed.
func NewSeries[I ID](budget *mem.Budget, p Plan) (*Series[I], error) {
	const stepsAnEdge = 64
	s := &Series[I]{colors: p.Colors, target: p.Colors - min(p.Classes, p.Colors), limit: stepsAnEdge*p.Edges + 1<<24}
	a, n := &mem.Arena{Budget: budget}, len(p.PoolDegrees)
	s.watched, s.listed = mem.Take[uint32](a, n)[:0], mem.Take[bool](a, n)
	if a.Err != nil {
		return nil, a.Err
	}
	s.needy = p.PoolDegrees[:0]
	var err error
	if s.Mender, err = New[I](budget, p.PoolDegrees, spare); err != nil {
		return nil, err
	}
	for v := range uint32(n) {
		s.vertices[v].open = p.Degree(v)
		s.watch(v)
	}
	return s, nil
}

// watch has the next class look at v.
func (s *Series[I]) watch(v uint32) {
	if !s.listed[v] {
		s.watched, s.listed[v] = append(s.watched, v), true
	}
}

// Finish mends the class that the caller has matched, and hands its edges to visit.
func (s *Series[I]) Finish(visit func([]Edge[I])) {
	if s.whole.steps < s.limit {
		s.mend()
	}
	s.TakeClass(visit)
	s.colors -= min(s.colors, 1)
}

func (s *Series[I]) mend() {
	needy, watched := s.needy[:0], s.watched[:0]
	for _, v := range s.watched {
		if s.listed[v] = s.vertices[v].degree > s.target; s.listed[v] {
			if watched = append(watched, v); s.Lacks(v) {
				needy = append(needy, v)
			}
		}
	}
	s.watched, s.whole.steps = watched, s.whole.steps+uint64(len(watched))/8
	for _, v := range s.Cover(needy, s.target, 8*uint64(len(s.members))+256) {
		// A vertex with as many open edges as there are colors left cannot do without
		// this one. So its hole moves to a vertex with fewer, if there is one.
		if open := s.vertices[v].open; open >= s.colors && s.Lacks(v) {
			s.watch(s.pass(v, func(z uint32) bool { return s.vertices[z].open < open }))
		}
	}
}

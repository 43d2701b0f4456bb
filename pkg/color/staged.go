package color

import (
	"ecolor/pkg/internal/arrival"
	"ecolor/pkg/internal/mem"
	"ecolor/pkg/internal/mix"
	"ecolor/pkg/internal/plan"
	"ecolor/pkg/internal/row"
	"ecolor/pkg/internal/wire"
)

// staged colors a levels or a batches stream. It cuts the rows into batches for
// the lanes of package arrival, and gives all other edges to offline pools.
type staged struct {
	*job
	kind   wire.Kind
	levels *plan.Levels
	plan   wire.Plan

	kernel  *mem.Budget // of the lanes and the matcher
	lanes   [plan.MaxLevels][2]arrival.Lane
	matcher *arrival.Matcher
	epoch   uint64 // how often the lanes have been replaced

	// blocks are colored at each #flush, and the others at the end. Under the
	// tuned constants the stash is colored with the rest.
	blocks, rest, stash *queue

	// The rows so far of the current leader, by level. In a batches stream they all have one.
	leader  uint32
	run     [plan.MaxLevels]batch
	length  int
	longest int
	colors  []uint64
}

type batch struct {
	side   uint8
	others []uint32
	swaps  []uint32 // XORed into the leader and the other, it puts them in the row's order
}

// queue gathers edges for a pool, which may need memory that only the lanes can give up.
type queue struct {
	*pool
	ends []uint32
}

func (j *job) colorStaged() (err error) {
	if j.hint() == 0 && j.reader.Header.Kind == wire.Levels && j.graph.Countable() {
		if j.reader, err = j.reader.Recount(); err != nil {
			return err
		}
	}
	s, err := newStaged(j)
	if err != nil {
		return err
	}
	if err := j.reader.Each(s.visit); err != nil {
		return err
	}
	s.endRun()
	if err := s.drain(); err != nil {
		return err
	}
	s.replaceLanes()
	for _, q := range s.queues() {
		if err := j.reader.Fit(nil, s, q.flush); err != nil {
			return err
		}
	}
	return nil
}

func newStaged(j *job) (*staged, error) {
	h, budget := j.reader.Header, j.graph.Budget
	s := &staged{job: j, kind: h.Kind, levels: plan.NewLevels(h), plan: wire.Plan{MaxDegree: j.hint(), Space: h.Space}}
	j.stats.Method = Method(h.Kind)
	if h.Kind == wire.Batches && h.MaxDegree != 0 {
		s.plan.MaxDegree = h.MaxDegree // the batches were cut for it
	}
	newQueue := func() *queue {
		return &queue{pool: newPool(j, func([]uint32) (onePass, error) {
			j.stats.Flushes++
			return newGreedyPass(j, budget.Share(budget.Limit()/2)), nil
		})}
	}
	s.blocks, s.rest = newQueue(), newQueue()
	if s.stash = s.rest; j.options.PaperConstants {
		s.stash = newQueue()
	}
	s.replaceLanes()
	// A run is cut at a length whose slices here take a twentieth of the budget.
	const runBytes = 48
	s.longest = int(min(budget.Limit()/1024, 1<<22)) + 64
	return s, budget.Take(int64(s.longest-64) * runBytes)
}

func (s *staged) queues() [3]*queue { return [3]*queue{s.blocks, s.stash, s.rest} }

// replaceLanes forgets all counters. The lanes that follow use fresh colors.
func (s *staged) replaceLanes() {
	if s.kernel != nil {
		s.kernel.Close()
	}
	s.kernel = s.graph.Budget.Share(s.graph.Budget.Limit() / 2)
	s.lanes, s.matcher = [plan.MaxLevels][2]arrival.Lane{}, arrival.NewMatcher(s.kernel)
	s.rest.later, s.stash.later = s.kernel, s.kernel
	s.epoch++
}

// Reserve and Shed make staged a source.State. The pools reserve in drain.
func (s *staged) Reserve(int, int) error { return nil }

func (s *staged) Shed() (bool, error) {
	for _, q := range s.queues() {
		if shed, err := q.Shed(); shed || err != nil {
			return shed, err
		}
	}
	held := s.kernel.Used()
	s.replaceLanes()
	return held > 0, nil
}

func (s *staged) visit(b *row.Block) error {
	defer b.Release()
	var sides [blockRows]uint8
	if err := s.levels.Check(b, s.kind, &sides); err != nil {
		return err
	}
	if err := s.reader.Admit(b, s); err != nil {
		return err
	}
	if s.kind == wire.Levels {
		s.addArrivals(b, &sides)
	} else {
		s.addBatches(b, &sides)
	}
	if b.Mark != "" {
		s.endRun()
	}
	if err := s.drain(); err != nil {
		return err
	}
	switch wire.Word(b.Mark) {
	case wire.FlushWord:
		if s.blocks.pass == nil {
			s.stats.Flushes++
		}
		return s.reader.Fit(nil, s, s.blocks.flush)
	case wire.PlanWord:
		var err error
		s.plan, err = wire.ParsePlan(b.Mark)
		s.replaceLanes()
		return err
	}
	return s.out.Err()
}

// addArrivals takes a run of rows with one first endpoint as that vertex's arrival.
func (s *staged) addArrivals(b *row.Block, sides *[blockRows]uint8) {
	if seen := s.graph.Degrees.Max(); seen > s.plan.MaxDegree {
		s.plan.MaxDegree = plan.Raise(s.plan.MaxDegree, seen)
		s.replaceLanes()
	}
	streamed := s.levels.Streamed(s.plan.MaxDegree)
	for i := range b.N {
		u, v := b.IDs[2*i], b.IDs[2*i+1]
		if u != s.leader || s.length == s.longest {
			s.endRun()
		}
		if level, _ := row.Unpair(b.Tags[i]); level < streamed {
			s.extend(u, v, level, sides[i], 0)
		} else {
			s.rest.ends = append(s.rest.ends, u, v)
		}
	}
}

// addBatches takes k rows in a row with one leader and level as a batch.
func (s *staged) addBatches(b *row.Block, sides *[blockRows]uint8) {
	streamed := s.levels.Streamed(s.plan.MaxDegree)
	var sizes [plan.MaxLevels]int
	for level := range streamed {
		sizes[level] = min(int(s.levels.BatchSize(s.plan.MaxDegree, level)), s.longest)
	}
	for i := range b.N {
		u, v := b.IDs[2*i], b.IDs[2*i+1]
		level, role := row.Unpair(b.Tags[i])
		if role == plan.InBlock {
			s.blocks.ends = append(s.blocks.ends, u, v)
			continue
		}
		if role == plan.Rest || level >= streamed {
			s.rest.ends = append(s.rest.ends, u, v)
			continue
		}
		second := int(role-plan.FirstLeads) & 1
		u, v = b.IDs[2*i+second], b.IDs[2*i+1-second]
		if u != s.leader || len(s.run[level].others) != s.length || s.length == sizes[level] {
			s.endRun()
		}
		s.extend(u, v, level, sides[i]^uint8(second), (u^v)&-uint32(second))
	}
}

func (s *staged) extend(leader, other uint32, level uint64, side uint8, swap uint32) {
	b := &s.run[level]
	b.side = side
	b.others = append(b.others, other)
	b.swaps = append(b.swaps, swap)
	s.leader = leader
	s.length++
}

// endRun colors the batches of the current leader.
func (s *staged) endRun() {
	for level := 0; s.length > 0; level++ {
		b := &s.run[level]
		if len(b.others) == 0 {
			continue
		}
		if len(s.colors) < len(b.others) {
			s.colors = make([]uint64, 2*len(b.others))
		}
		s.lane(uint64(level), b.side).Color(s.leader, b.others, s.graph.Names.Len(), s.colors, &s.next)
		for i, other := range b.others {
			u, v := s.leader^b.swaps[i], other^b.swaps[i]
			if color := s.colors[i]; color != arrival.None {
				s.out.Add(u, v, color)
				s.stats.Batched++
			} else {
				s.stash.ends = append(s.stash.ends, u, v)
				s.stats.Stashed++
			}
		}
		s.length -= len(b.others)
		b.others, b.swaps = b.others[:0], b.swaps[:0]
	}
}

func (s *staged) lane(level uint64, side uint8) arrival.Lane {
	lane := &s.lanes[level][side]
	if *lane == nil {
		degree, random, paper := s.levels.Degree(s.plan.MaxDegree, level), !s.levels.Bipartite(), s.options.PaperConstants
		shape := arrival.ForVertices(degree, random, paper)
		if s.kind == wire.Batches {
			shape = arrival.ForBatches(degree, s.levels.BatchSize(s.plan.MaxDegree, level), s.plan.Space, random, paper)
		}
		key := mix.Hash(mix.Key(s.options.Seed, mix.Shifts) + s.epoch<<8 + level<<1 + uint64(side))
		*lane = arrival.NewLane(s.kernel, shape, key, s.matcher)
	}
	return *lane
}

// drain moves the queued edges into their pools.
func (s *staged) drain() error {
	for _, q := range s.queues() {
		s.stats.Offline += uint64(len(q.ends) / 2)
		for ends := q.ends; len(ends) > 0; {
			n := min(len(ends), 2*blockRows)
			if err := s.reader.Fit(nil, s, func() error { return q.Reserve(s.graph.Names.Len(), n/2) }); err != nil {
				return err
			}
			if err := q.add(ends[:n]); err != nil {
				return err
			}
			ends = ends[n:]
		}
		q.ends = q.ends[:0]
	}
	return nil
}

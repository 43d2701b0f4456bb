package color

import (
	"errors"

	"ecolor/pkg/internal/exact"
	"ecolor/pkg/internal/mem"
	"ecolor/pkg/internal/row"
	"ecolor/pkg/stream"
)

const blockRows = row.BlockRows

// pool holds edges to be colored exactly, on fresh colors. Once they are too
// many for that, it replays them through a one-pass colorer and carries on with it.
type pool struct {
	job  *job
	ends mem.Array[uint32]
	size int // of ends in use
	// fallback returns the one-pass colorer, given the edges held.
	fallback func(held []uint32) (onePass, error)
	pass     onePass
	// later, if set, is memory that will have been released when the pool is flushed.
	later  *mem.Budget
	colors [blockRows]uint64
}

func newPool(j *job, fallback func([]uint32) (onePass, error)) *pool {
	return &pool{job: j, ends: mem.NewArray[uint32](j.graph.Budget), fallback: fallback}
}

// fits reports whether a graph of this size may be colored exactly.
func (p *pool) fits(vertices, edges uint64) bool {
	room := p.job.graph.Budget.Free() + p.ends.Bytes()
	if p.later != nil {
		room += p.later.Used()
	}
	least, _ := exact.Need(int64(vertices), int64(edges))
	return edges <= exact.MaxEdges && 8*int64(edges)+least <= room
}

// Reserve and Shed make the pool a source.State.
func (p *pool) Reserve(vertices, rows int) error {
	if p.pass == nil && p.fits(uint64(vertices), uint64(p.size/2+rows)) && p.ends.Grow(p.size+2*rows) == nil {
		return nil
	}
	if err := p.overflow(); err != nil {
		return err
	}
	return p.pass.reserve(vertices)
}

func (p *pool) Shed() (bool, error) {
	if p.size > 0 {
		if err := p.overflow(); !errors.Is(err, stream.ErrMemory) {
			return true, err
		}
	}
	return p.pass != nil && p.pass.shed(), nil
}

// overflow turns to the one-pass colorer. After a refusal of memory it may be called again.
func (p *pool) overflow() (err error) {
	if p.pass == nil {
		if p.pass, err = p.fallback(p.ends.S[:p.size]); err != nil {
			return err
		}
	}
	for done := 0; done < p.size; {
		if err := p.pass.reserve(p.job.graph.Names.Len()); err != nil {
			if p.pass.shed() {
				continue
			}
			p.size = copy(p.ends.S, p.ends.S[done:p.size])
			return err
		}
		n := min(p.size-done, 2*blockRows)
		if err := p.add(p.ends.S[done : done+n]); err != nil {
			return err
		}
		done += n
	}
	p.size = 0
	p.ends.Release()
	return nil
}

// add takes at most a block of edges, for which there is room.
func (p *pool) add(ends []uint32) error {
	if p.pass == nil {
		p.size += copy(p.ends.S[p.size:], ends)
		return nil
	}
	p.pass.color(ends, p.colors[:])
	for i, c := range p.colors[:len(ends)/2] {
		p.job.out.Add(ends[2*i], ends[2*i+1], c)
	}
	return p.job.out.Err()
}

// flush colors and writes the edges held, and leaves the pool as new. After a
// refusal of memory it may be called again.
func (p *pool) flush() error {
	if p.pass == nil {
		if err := p.colorExactly(); !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	if err := p.overflow(); err != nil {
		return err
	}
	p.pass.close()
	p.pass = nil
	return nil
}

func (p *pool) colorExactly() error {
	j := p.job
	if err := p.ends.Resize(p.size); err != nil {
		return err
	}
	budget := j.graph.Budget.Share(j.graph.Budget.Limit())
	defer budget.Close()
	coloring, err := exact.Color(j.ctx, budget, p.ends.S, j.graph.Names.Len())
	if err != nil {
		return err
	}
	for i, c := range coloring.Colors {
		j.out.Add(p.ends.S[2*i], p.ends.S[2*i+1], j.next+uint64(c))
		if i%blockRows == 0 && j.out.Err() != nil {
			break
		}
	}
	j.next += uint64(coloring.Count)
	p.size = 0
	p.ends.Release()
	return j.out.Err()
}

package greedy

import "math/bits"

const (
	minArena = 64
	maxArena = 1<<32 - 1
	// bitmapPremium is how much larger than a table a bitmap may be, for its speed.
	bitmapPremium = 2
	// maxTable bounds the slots of a table, and so the scratch space to rebuild one.
	maxTable = 1 << 16
	// See slide.
	waste, keptWords = 512, 8
)

// regrow gives v a record with room for c, or else makes room in the arena.
func (g *Colorer) regrow(v, c uint32) {
	old := g.set(g.at.S[v])
	if old.isBitmap() && g.limit == None {
		if g.slide(old); c < old.low || c/64 < old.endWord() {
			return
		}
	}
	start := max(old.low, g.floor)
	next := set{owner: v, low: start}
	var count int
	last := c
	if old.isBitmap() {
		count, last = old.density(start)
		last = max(last, c)
	} else {
		g.moving = old.appendChunks(g.moving[:0], start)
		for _, moved := range g.moving {
			last = max(last, moved.last())
		}
		count = len(g.moving)
	}
	if last|63 >= wideColors {
		if next.shape = narrowFlag; !old.isNarrow() {
			count *= 2
		}
	}
	size := tableWords(count + 1)
	if words := int(last/64-start/64) + 1; words <= bitmapPremium*size || count > maxTable {
		size = words + (words+1)/3
		next.shape, next.aux = bitmapFlag, start/64
	} else {
		size += size / 2
	}
	next.shape |= uint32(size)
	// The last word stays free, so that a pointer to any record's data is inside the arena.
	if g.used+headerWords+size >= len(g.arena.S) {
		g.makeRoom(headerWords + size + 1)
		return
	}
	s := g.set(uint32(g.used))
	*s = next
	clear(g.arena.S[g.used+headerWords:][:size])
	if old.isBitmap() && s.isBitmap() {
		copy(s.words(), old.span(start))
	} else {
		if old.isBitmap() {
			g.moving = old.appendChunks(g.moving[:0], start)
		}
		for _, moved := range g.moving {
			s.add(moved)
		}
	}
	if g.at.S[v] != 0 {
		old.owner = noOwner
		g.dead += headerWords + old.size()
	}
	g.at.S[v] = uint32(g.used)
	g.used += headerWords + size
}

// slide gives up the start of a long bitmap if it has at most one hole in
// waste colors, and moves the rest down. In a dense graph such holes are hardly
// ever free at both ends of an edge, yet every scan would begin at the lowest.
func (g *Colorer) slide(s *set) {
	start := max(s.low, g.floor)
	words := s.span(start)
	skip, holes := 0, 0
	for i := 0; i+keptWords < len(words); i++ {
		if holes += bits.OnesCount64(^words[i]); i == 0 {
			holes = bits.OnesCount64(^words[0] >> (start % 64))
		}
		if holes*waste <= 64*i {
			skip = i + 1
		}
	}
	if skip > 0 {
		all := s.words()
		clear(all[copy(all, words[skip:]):])
		s.aux = start/64 + uint32(skip)
		s.low = g.nextFree(s, 64*s.aux)
	}
}

// makeRoom frees words at the end of the arena, or raises the floor as far as it goes.
func (g *Colorer) makeRoom(words int) {
	if 2*g.dead > g.used {
		g.compact()
	}
	if g.used+words <= maxArena/2 && g.arena.Grow(g.used+words) == nil {
		return
	}
	g.squeeze(len(g.arena.S) - words)
}

// squeeze leaves an eighth of capacity free, so that compactions stay rare.
func (g *Colorer) squeeze(capacity int) {
	if g.used-g.dead <= capacity-capacity/8 {
		g.compact()
	}
	for g.used > max(capacity-capacity/8, 0) && g.floor < g.top {
		g.raiseFloor(capacity - capacity/4)
		g.compact()
	}
}

// Shed gives back an eighth of the arena, and reports whether there was any to give.
func (g *Colorer) Shed() bool {
	size := len(g.arena.S)
	if size <= 2*minArena {
		return false
	}
	size = max(size-size/8-minArena, minArena)
	g.squeeze(size - 1)
	return g.arena.Resize(size) == nil
}

// each visits the live records in arena order. visit may overwrite its record and those before.
func (g *Colorer) each(visit func(s *set)) {
	for at, end := headerWords, g.used; at < end; {
		s := g.set(uint32(at))
		if at += headerWords + s.size(); s.owner != noOwner {
			visit(s)
		}
	}
}

// raiseFloor picks the floor at which the records would take about target words.
func (g *Colorer) raiseFloor(target int) {
	// Half-words that are freed once the floor passes each range of colors.
	var freed [1 << 11]int
	shift := bits.Len32((g.top - g.floor) / uint32(len(freed)))
	total := 0
	note := func(color uint32, halves int) {
		freed[(min(max(color, g.floor), g.top)-g.floor)>>shift] += halves
		total += halves
	}
	g.each(func(s *set) {
		start := max(s.low, g.floor)
		last := max(start, 1) - 1
		if s.isBitmap() {
			for i, word := range s.span(start) {
				last = max(last, (start/64+uint32(i))*64+uint32(max(bits.Len64(word), 1)-1))
				note(last, 2)
			}
		} else {
			g.moving = s.appendChunks(g.moving[:0], start)
			for _, c := range g.moving {
				last = max(last, c.last())
				note(c.last(), 1)
			}
		}
		note(last, 2*headerWords)
	})
	live := g.used - g.dead
	excess := int(float64(total) * float64(live-target) / float64(live))
	step := 0
	for sum := freed[0]; sum < excess && step < len(freed)-1; sum += freed[step] {
		step++
	}
	g.floor = uint32(min(uint64(g.floor)+uint64(step+1)<<shift, uint64(g.top)))
	g.raises++
}

// compact slides the records together, and drops the colors that the floor has passed.
func (g *Colorer) compact() {
	used := headerWords
	g.each(func(s *set) {
		next, data := *s, s.words()
		next.low, g.moving = max(s.low, g.floor), g.moving[:0]
		need := len(data)
		if s.isBitmap() {
			data, next.aux = s.span(next.low), next.low/64
			need = len(data)
		} else if s.low < g.floor || g.floor == g.top {
			g.moving = s.appendChunks(g.moving, next.low)
			data, next.aux, need = nil, 0, tableWords(len(g.moving))
		}
		if need == 0 && next.low == g.floor {
			g.at.S[next.owner] = 0
			return
		}
		size := min(s.size(), need+need/2+1)
		next.shape = next.shape&^sizeMask | uint32(size)
		room := g.arena.S[used+headerWords:][:size]
		clear(room[copy(room, data):])
		s = g.set(uint32(used))
		*s = next
		for _, c := range g.moving {
			s.add(c)
		}
		g.at.S[next.owner] = uint32(used)
		used += headerWords + size
	})
	g.used, g.dead = used, 0
}

package exact

import "math/bits"

// free returns the bitmap of a vertex that is not hashed, with its last word.
func (x *index) free(v uint32) []uint32 { return x.cells[x.start[v+1]-x.bitmap : x.start[v+1]] }

func (x *index) markFree(v, c uint32) {
	free := x.free(v)
	free[c/32] |= 1 << (c % 32)
	free[len(free)-1] = max(free[len(free)-1], c/32)
}

// widen adds the spare color to the palette.
func (x *index) widen() {
	for v := range uint32(len(x.degree)) {
		if !x.hashed(v) {
			x.markFree(v, x.palette)
		}
	}
	x.palette++
}

// freeWords returns the bitmap of v up to its highest free color.
func (x *index) freeWords(v uint32) []uint32 {
	free := x.free(v)
	top := &free[len(free)-1]
	for *top > 0 && free[*top] == 0 {
		*top--
	}
	return free[:*top+1]
}

func (x *index) passWord(i int) { x.steps += (i&15 + 1) >> 4 }

// missing returns the highest color below limit that v lacks.
func (x *index) missing(v, limit uint32) (c uint32, ok bool) {
	if x.hashed(v) {
		for c := limit; c > 0; c-- {
			if x.lacks(v, c-1) {
				return c - 1, true
			}
		}
		return 0, false
	}
	free := x.freeWords(v)
	for i := min(int(limit/32), len(free)-1); i >= 0; i-- {
		x.passWord(i)
		word := free[i]
		if i == int(limit/32) {
			word &= 1<<(limit%32) - 1
		}
		if word != 0 {
			return uint32(32*i + bits.Len32(word) - 1), true
		}
	}
	return 0, false
}

// common returns the highest color that both u and v lack.
func (x *index) common(u, v uint32) (c uint32, ok bool) {
	if x.degree[u] < x.degree[v] {
		u, v = v, u
	}
	if !x.hashed(v) {
		s, t := x.freeWords(u), x.freeWords(v)
		for i := min(len(s), len(t)) - 1; i >= 0; i-- {
			x.passWord(i)
			if word := s[i] & t[i]; word != 0 {
				return uint32(32*i + bits.Len32(word) - 1), true
			}
		}
		return 0, false
	}
	for c, ok = x.missing(u, x.palette); ok && !x.lacks(v, c); {
		c, ok = x.missing(u, c)
	}
	return c, ok
}

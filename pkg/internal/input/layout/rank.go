package layout

import (
	"cmp"
	"slices"

	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
)

// The scores of a pair of columns. A header word is evidence, and not a verdict: from and to
// may be dates, and home and away goals. The values alone never outscore the first two
// columns, unless those look like no vertices. Of equal scores, the one higher in this list wins.
const (
	scoreNamed    = 8 // the header has a known pair of names
	scoreGoals    = 6 // it names the sides of a match, above small numbers
	scoreFirstTwo = 6
	scoreTwins    = 4 // it has names such as node0 and node1
	scoreOther    = 2

	// closeScore is how far below the winner a pair is still named in a warning.
	closeScore = 2
	// maxRanked is how many columns are searched for pairs that no header names.
	maxRanked = 16
)

// Columns is a sample of edges, among whose columns the endpoints are to be found.
type Columns struct {
	Labels    []string // nil if there is no header
	Rows      [][]string
	First     int   // the columns before it are empty, or name the rows
	Aside     []int // have another job
	Bipartite bool

	facts []facts
}

// A candidate is a pair of columns that could be the endpoints.
type candidate struct {
	naming // unset unless the header names them
	score  int
}

// A Choice is the likeliest pair of columns, and those that come close.
type Choice struct {
	advice.Ends
	// Named is set if the header names the columns. Sided and Ragged are as in Sample.
	Named, Sided, Ragged bool
}

// Choose ranks the pairs of columns, unless --columns has given one.
func (t Columns) Choose(given []string) Choice {
	c := Choice{Ends: advice.Ends{Columns: Endpoints(t.Labels, given), Rows: t.Rows}}
	t.gather()
	named := namedPairs(t.Labels)
	if given == nil {
		ranked := t.rank(named)
		c.Columns, c.Rivals = ranked[0].columns, t.rivals(ranked, named)
	}
	a, b, next := c.Columns[0], c.Columns[1], slices.Max(c.Columns[:2])+1
	if at := slices.IndexFunc(named, func(n naming) bool { return samePair(n.columns, c.Columns) }); at >= 0 {
		c.Named, c.Sided = true, named[at].sided
	}
	c.Sided = c.Sided || namesSides(field.At(t.Labels, a), field.At(t.Labels, b)) ||
		len(t.facts) > 2 && (slices.ContainsFunc(t.facts, func(f facts) bool { return f.kind == moment }) || mirrorsDiffer(t.Rows, c.Columns, t.facts))
	alike := func(i int) bool {
		return i < len(t.facts) && t.facts[i].kind == word && (t.overlap(a, i) || t.overlap(b, i))
	}
	c.Wider = given == nil && slices.ContainsFunc(t.free(c.Columns), alike)
	short := slices.ContainsFunc(t.Rows, func(cells []string) bool { return len(cells) == next })
	label := fold(field.At(t.Labels, next))
	c.Ragged = !slices.Contains(t.Aside, next) && (short && (label == "" || alike(next)) || label != "" && label == stem(field.At(t.Labels, a), field.At(t.Labels, b))+"3")
	return c
}

func samePair(p, q []int) bool {
	return min(p[0], p[1]) == min(q[0], q[1]) && max(p[0], p[1]) == max(q[0], q[1])
}

func (t Columns) overlap(a, b int) bool { return overlap(t.facts[a], t.facts[b], loops(t.Rows, a, b)) }

// rank returns the candidates, the best first.
func (t Columns) rank(named []naming) (ranked []candidate) {
	var taken []int // a column that the header pairs with another is not paired with a third
	for _, n := range named {
		ranked, taken = append(ranked, candidate{n, t.scoreNamed(n)}), append(taken, n.columns...)
	}
	add := func(a, b, score int) {
		if score > 0 && !slices.Contains(taken, a) && !slices.Contains(taken, b) {
			ranked = append(ranked, candidate{naming{columns: []int{a, b}}, score})
		}
	}
	relation := unlikely
	if !slices.Contains(t.Aside, 2) {
		relation = relationIn(t.Rows)
	}
	if relation == certain && named == nil {
		return []candidate{{naming{columns: []int{0, 2}}, scoreNamed}}
	}
	add(t.First, t.First+1, t.scoreFirstTwo())
	add(0, 2, t.scoreRelation(relation))
	free := t.free(taken)
	for i, a := range free {
		for _, b := range free[i+1:] {
			add(a, b, t.scoreOther(a, b, b == free[1]))
		}
	}
	slices.SortStableFunc(ranked, func(p, q candidate) int { return cmp.Compare(q.score, p.score) })
	return ranked
}

// free returns the columns that could hold vertices, besides those that are taken. One word
// throughout is a relation or a label, unless no pair is left without it: then it is the hub of a star.
func (t Columns) free(taken []int) (free []int) {
	for i, f := range t.facts[:min(len(t.facts), maxRanked)] {
		if i >= t.First && !slices.Contains(taken, i) && !slices.Contains(t.Aside, i) &&
			!f.isAttribute() && f.kind <= integer && !t.numbersRows(i) && 2*f.filled > len(t.Rows) {
			free = append(free, i)
		}
	}
	if varied := slices.DeleteFunc(slices.Clone(free), t.isConstant); len(varied) > 1 {
		return varied
	}
	return free
}

func (t Columns) scoreNamed(n naming) int {
	a, b := t.facts[n.columns[0]], t.facts[n.columns[1]]
	switch {
	case a.kind == moment && b.kind == moment:
		return scoreOther
	case !n.sided || !t.mayBeAmounts(n):
		return scoreNamed
	case min(a.low, b.low) == 0 || loops(t.Rows, n.columns[0], n.columns[1]) > 0: // a side without a goal, or a draw
		return scoreGoals - 2
	}
	return scoreGoals
}

// mayBeAmounts reports whether named columns could have the score of a match, or hours from and to.
func (t Columns) mayBeAmounts(n naming) bool {
	a, b := t.facts[n.columns[0]], t.facts[n.columns[1]]
	rises := func(cells []string) bool {
		from, to := field.At(cells, n.columns[0]), field.At(cells, n.columns[1])
		return len(from) < len(to) || len(from) == len(to) && from <= to
	}
	return !n.sure && a.kind == integer && b.kind == integer &&
		(n.sided && max(a.high, b.high) <= 999 || (a.label == "from" || a.label == "start") && all(t.Rows, rises))
}

// against returns what speaks against two columns that stand where the endpoints usually do.
func (t Columns) against(i, j int) int {
	a, b := t.facts[i], t.facts[j]
	switch {
	case isRowName(a.label) && a.unique():
		return 5
	case a.kind == word && t.overlap(i, j):
		return 0
	case max(a.unfitness(), b.unfitness()) > 1:
		return max(a.unfitness(), b.unfitness())
	case a.kind != b.kind && (a.kind == decimal || b.kind == decimal), t.numbersRows(i) && b.kind == word && !t.Bipartite:
		return 2
	case t.numbersRows(i), t.isConstant(i), t.mayBeAmount(i, j), t.mayBeAmount(j, i):
		return 1
	}
	return max(a.unfitness(), b.unfitness())
}

// mayBeAmount reports whether a column has numbers beside words, and a later one about as many words.
func (t Columns) mayBeAmount(at, beside int) bool {
	return t.facts[at].kind == integer && t.facts[beside].kind == word && len(t.Rows) > 2 &&
		slices.ContainsFunc(t.facts[max(at, beside)+1:], func(f facts) bool { return f.kind == word && 2*len(f.values) > len(t.facts[at].values) })
}

func (t Columns) scoreFirstTwo() int {
	switch against := t.against(t.First, t.First+1); {
	case against > 0 || !t.overlap(t.First, t.First+1):
		return scoreFirstTwo - against
	case t.facts[t.First].kind == integer: // weights often fall in the range of the ids, which must then not count as close
		return scoreFirstTwo + 2
	}
	return scoreFirstTwo + 1
}

// numbersRows reports whether a column is the first, and counts the rows or has a code for each. In a path, the second counts as well.
func (t Columns) numbersRows(at int) bool {
	if at != t.First {
		return false
	}
	f, next := t.facts[at], t.facts[at+1]
	return f.counts() && !next.counts() || isRowName(f.label) && f.unique() || f.isKey() && next.kind == word && !next.unique() && !t.overlap(at, at+1)
}

// isConstant reports whether a column has one word throughout. One number may be a hub whose edges come first.
func (t Columns) isConstant(at int) bool {
	return t.facts[at].kind == word && len(t.facts[at].values) == 1 && len(t.Rows) >= minEvidence
}

// scoreRelation scores the first and the third column, if few words stand between them. Those may also be
// classes or shifts, which is likelier if they have digits or a header, or if the graph is bipartite.
func (t Columns) scoreRelation(relation likelihood) int {
	if relation == unlikely {
		return 0
	}
	middle := t.facts[1]
	verbs := t.Labels == nil && !t.Bipartite && (!hasDigit(field.At(t.Rows[len(t.Rows)-1], 1)) || middle.kind == decimal)
	against := t.against(0, 2)
	if against > 1 {
		return scoreOther
	} else if relation >= likely && (verbs || len(middle.values) == 1 || areTwins(t.facts[0].label, t.facts[2].label)) {
		return scoreFirstTwo + 1
	}
	return scoreFirstTwo - 1 - against
}

// scoreOther scores two columns that could hold vertices, and that are the first such if next is set.
func (t Columns) scoreOther(i, j int, next bool) int {
	a, b := t.facts[i], t.facts[j]
	common := t.overlap(i, j)
	switch twins := areTwins(a.label, b.label); {
	// Integers agree by chance, which must not outscore two columns before them: those may be the ends, and these their ports.
	case twins && (common && (a.kind == word || i <= t.First+1 || t.against(t.First, t.First+1) > 1) || namesRoles([]string{a.label, b.label})):
		return scoreTwins + 2
	case twins:
		return scoreTwins
	case common && a.kind == word:
		return scoreOther + 3
	case common && (j == i+1 || next) && len(t.Rows) >= minEvidence && min(len(a.values), len(b.values)) > 3:
		return scoreOther + 2
	case next && (a.kind == word || b.kind == word), a.kind == word && b.kind == word:
		return scoreOther + 1
	case !next:
		return 0
	}
	return scoreOther
}

// rivals returns the pairs that come close to the winner, and those that a reader of the header would expect.
func (t Columns) rivals(ranked []candidate, named []naming) (rivals [][]int) {
	winner, usual, margin := ranked[0], []int{t.First, t.First + 1}, closeScore
	add := func(columns []int) {
		if !samePair(columns, winner.columns) && !slices.ContainsFunc(rivals, func(r []int) bool { return samePair(r, columns) }) {
			rivals = append(rivals, columns)
		}
	}
	switch {
	case named == nil && winner.score < scoreNamed:
		add(usual)
	case named == nil:
	case winner.sure && samePair(winner.columns, usual): // the names and their place agree
		margin = -1
	case samePair(winner.columns, usual) && winner.score == scoreNamed, winner.sure && t.overlap(winner.columns[0], winner.columns[1]):
		margin = 0
	}
	if named != nil {
		add(named[0].columns)
	}
	for _, c := range ranked[1:] {
		if c.score >= winner.score-margin && len(rivals) < 2 {
			add(c.columns)
		}
	}
	if free := t.free(winner.columns); len(free) > 1 && named != nil && t.mayBeAmounts(winner.naming) && min(t.facts[free[0]].kind, t.facts[free[1]].kind) == word {
		add(free[:2])
	}
	return rivals
}

// vertices returns the columns that a hyperedge takes if none are given, and those of them that look like vertices.
func (t Columns) vertices(isVertex func(column int) bool) (taken, likely []int) {
	t.gather()
	words := slices.ContainsFunc(t.facts, func(f facts) bool { return f.kind == word && f.filled > 0 })
	for i, f := range t.facts {
		if f.filled == 0 || !isVertex(i) {
			continue
		}
		// Rows of differing length have no columns to speak of.
		amount := f.kind > integer || words && f.kind == integer && (t.Labels != nil || isUniform(t.Rows))
		constant := f.kind == word && len(f.values) == 1 && f.filled == len(t.Rows) && f.filled > 2
		if taken = append(taken, i); !f.isAttribute() && !amount && !constant && (t.Labels == nil || !t.numbersRows(i)) {
			likely = append(likely, i)
		}
	}
	return taken, likely
}

func (t *Columns) gather() {
	for i := range max(field.Width(t.Rows), len(t.Labels), t.First+2) {
		t.facts = append(t.facts, gather(field.At(t.Labels, i), t.Rows, i))
	}
}

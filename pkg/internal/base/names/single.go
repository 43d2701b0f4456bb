package names

import "ecolor/pkg/internal/base/row"

// These are for rows that are not pairs, in a table that is not bipartite.

// InternName returns the vertex of one name, and adds it if it is new.
func (t *Table) InternName(name row.Name, hash uint64, text []byte) (uint32, error) {
	return t.intern(name, hash, 0, text)
}

// Has reports whether a text is the name of a vertex, on either side.
func (t *Table) Has(field string) bool {
	name, text := row.TextName(0, len(field)), []byte(field)
	return t.find(name, name.Hash(text), 0, text) != unknown || t.find(name, name.Hash(text), secondSide, text) != unknown
}

// NameIn returns the name of v, whose text it adds to that of b.
func (t *Table) NameIn(b *row.Block, v uint32) row.Name { return b.Adopt(t.names.S[v], t.text.S) }

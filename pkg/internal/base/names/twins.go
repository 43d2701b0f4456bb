package names

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/zeebo/xxh3"
	"golang.org/x/text/unicode/norm"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
)

// Twins are two names that a person would likely take for one.
type Twins struct {
	Names      [2]string // the first pair that was found
	Difference string
	Hidden     bool // the difference does not show in print
	Count      int  // of the pairs that differ so
}

// twinGrant is the memory that the search has even if the budget has none.
const twinGrant = 1 << 20

// Twins returns the names that differ only in case, Unicode form, kind of space, a final period or colon,
// or the spelling of a number: one example of each difference.
//
// A name that folds to itself costs one look at its bytes. The others are looked
// up by their folded form, in the table and among each other. For the latter they
// borrow 12 bytes each from budget; if it has less, only a share of them is compared.
func (t *Table) Twins(budget *mem.Budget) []Twins {
	if t.filled == 0 {
		return nil
	}
	s := twinSearch{table: t}
	unfolded := 0
	for _, stored := range t.names.S[:t.count] {
		if stored.IsText() && !isFolded((stored &^ secondSide).In(t.text.S)) {
			unfolded++
		}
	}
	if unfolded == 0 {
		return nil
	}
	loan := budget.ShareWithGrant(twinGrant)
	defer loan.Close()
	s.slots, _ = mem.Make[uint64](loan, int(min(int64(unfolded+unfolded/2+16), loan.Free()/8-4096))) // without any, only the table is asked
	s.share, s.askTable = uint64(unfolded)/uint64(2*len(s.slots)/3+1)+1, unfolded < t.count
	for v, stored := range t.names.S[:t.count] {
		if !stored.IsText() {
			continue
		}
		if name := (stored &^ secondSide).In(t.text.S); !isFolded(name) {
			if s.add(uint32(v), name); len(s.run) == fetchRun {
				s.compare()
			}
		}
	}
	s.compare()
	return s.found
}

type twinSearch struct {
	table    *Table
	askTable bool     // some names are folded already
	slots    []uint64 // the low half of a folded name's hash, and its vertex plus one
	used     int
	share    uint64 // one in so many folded names has a slot
	run      []foldedName
	text     []byte // of the run
	found    []Twins
}

type foldedName struct {
	vertex uint32
	name   row.Name
	hash   uint64
}

func (s *twinSearch) add(v uint32, name []byte) {
	start := len(s.text)
	s.text = appendFolded(s.text, name)
	folded := s.text[start:min(len(s.text), start+row.MaxName)]
	f := foldedName{v, row.TextName(start, len(folded)), mix.Hash(xxh3.Hash(folded))}
	if value, ok := row.Number(folded); ok && (folded[0] != '0' || len(folded) == 1) {
		f.name, f.hash = row.Name(value), mix.Hash(value)
	}
	s.run = append(s.run, f)
}

// compare looks for the twins of a run of names, whose cache misses overlap.
func (s *twinSearch) compare() {
	t := s.table
	var own, tables [fetchRun]uint32
	for i, f := range s.run {
		own[i], tables[i] = uint32(f.hash>>32*uint64(len(s.slots))>>32), uint32(t.home(f.hash))
	}
	if len(s.slots) > 0 {
		mem.Prefetch(s.slots, own[:len(s.run)], 1, 0)
	}
	if s.askTable {
		mem.Prefetch(t.slots.S, tables[:len(s.run)], 1, 0)
	}
	for i, f := range s.run {
		side, twin := t.names.S[f.vertex]&secondSide, unknown
		if index := t.index(f.name | side); index < uint64(len(t.direct.S)) {
			twin = t.direct.S[index] - 1
		} else if s.askTable {
			twin = t.find(f.name, f.hash, side, s.text)
		}
		if twin == unknown || twin == f.vertex {
			twin = s.enter(f, int(own[i]))
		}
		if twin != unknown {
			s.note(min(twin, f.vertex), max(twin, f.vertex))
		}
	}
	s.run, s.text = s.run[:0], s.text[:0]
}

// enter returns an earlier vertex of the same side with the folded name of f, or else gives f a slot from at on.
func (s *twinSearch) enter(f foldedName, at int) uint32 {
	if f.hash%s.share != 0 || 8*(s.used+1) >= 7*len(s.slots) {
		return unknown
	}
	t := s.table
	for ; s.slots[at] != 0; at = (at + 1) % len(s.slots) {
		if other := uint32(s.slots[at]) - 1; s.slots[at]>>32 == f.hash&(1<<32-1) && (t.names.S[other]^t.names.S[f.vertex])&secondSide == 0 &&
			string(appendFolded(nil, []byte(t.Field(other)))) == f.name.Field(s.text) {
			return other
		}
	}
	s.slots[at] = f.hash<<32 | uint64(f.vertex+1)
	s.used++
	return unknown
}

func (s *twinSearch) note(u, v uint32) {
	a, b := s.table.Field(u), s.table.Field(v)
	difference, hidden := "the spelling of a number", true
	switch _, numeric := wholeNumber([]byte(a)); {
	case numeric && !strings.ContainsFunc(a+b, isSpace):
		hidden = false
	case strings.TrimRight(a, ".:") == strings.TrimRight(b, ".:"):
		difference, hidden = "a final period or colon", false
	case strings.EqualFold(strings.TrimRight(a, ".:"), strings.TrimRight(b, ".:")):
		difference, hidden = "case", false
	case norm.NFC.String(a) == norm.NFC.String(b) || !strings.ContainsFunc(a+b, isSpace):
		difference = "Unicode form"
	case strings.Join(strings.FieldsFunc(a, isSpace), "") == strings.Join(strings.FieldsFunc(b, isSpace), ""):
		difference = "their spaces"
	default:
		difference = "case, Unicode form or spaces"
	}
	if at := slices.IndexFunc(s.found, func(t Twins) bool { return t.Difference == difference }); at >= 0 {
		s.found[at].Count++
	} else {
		s.found = append(s.found, Twins{[2]string{a, b}, difference, hidden, 1})
	}
}

func isSpace(c rune) bool { return unicode.IsSpace(c) || unicode.Is(unicode.Cf, c) }

func endsSentence(name []byte) bool {
	return len(name) > 1 && (name[len(name)-1] == '.' || name[len(name)-1] == ':')
}

// isFolded reports, at a glance, whether a text name is surely its own folded form.
func isFolded(name []byte) bool {
	for i, c := range name {
		if c-'A' < 26 || c >= utf8.RuneSelf || c == '\\' || c == ' ' && (i == 0 || i == len(name)-1 || name[i-1] == ' ') {
			return false
		}
	}
	number, numeric := wholeNumber(name)
	return (!numeric || bytes.Equal(number, name)) && !endsSentence(name)
}

// appendFolded adds a name in lower case and compatibility form, with single
// plain spaces inside and none around it, or as a plain number if it is one.
func appendFolded(to, name []byte) []byte {
	start := len(to)
	if slices.ContainsFunc(name, func(c byte) bool { return c >= utf8.RuneSelf || c == '\\' }) && utf8.Valid(name) {
		name = bytes.Map(func(c rune) rune {
			if unicode.IsSpace(c) {
				return ' '
			} else if isSpace(c) {
				return -1 // it has no width
			}
			return unicode.ToLower(c)
		}, norm.NFKC.Bytes(bytes.ReplaceAll(name, []byte(`\t`), []byte(" "))))
	}
	for _, c := range name {
		if c-'A' < 26 {
			c += 'a' - 'A'
		}
		if c != ' ' || len(to) > start && to[len(to)-1] != ' ' {
			to = append(to, c)
		}
	}
	if len(to) > start && to[len(to)-1] == ' ' {
		to = to[:len(to)-1]
	}
	if endsSentence(to[start:]) {
		to = to[:len(to)-1]
	}
	if number, ok := wholeNumber(to[start:]); ok {
		return append(to[:start], number...)
	}
	return to
}

// wholeNumber returns the plain spelling of 2.0, +2, 002, or 1e+05 as R writes it.
func wholeNumber(name []byte) (plain []byte, ok bool) {
	if len(name) == 0 || name[0]-'0' > 9 && name[0] != '+' && name[0] != '-' {
		return nil, false
	}
	if bytes.Contains(name, []byte("e+")) {
		if value, err := strconv.ParseFloat(string(name), 64); err == nil && value == float64(int64(value)) && max(value, -value) < 1<<53 {
			return strconv.AppendInt(nil, int64(value), 10), true
		}
	}
	digits, fraction, _ := bytes.Cut(name, []byte("."))
	if name[0]-'0' > 9 {
		digits = digits[1:]
	}
	if len(digits) == 0 || slices.ContainsFunc(digits, func(c byte) bool { return c-'0' > 9 }) || len(bytes.Trim(fraction, "0")) > 0 {
		return nil, false
	}
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	if name[0] == '-' && digits[0] != '0' {
		return append([]byte("-"), digits...), true
	}
	return digits, true
}

package layout

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"ecolor/pkg/internal/input/field"
)

// kind is what a cell holds.
type kind int

const (
	word kind = iota
	integer
	decimal // or the score of a match
	moment  // a date or a time of day
)

var momentPattern = sync.OnceValue(func() *regexp.Regexp {
	const (
		month = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?`
		date  = `\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|(\w+,? )?(\d\d?[- ]` + month + `|` + month + ` \d\d?,?)([- ]\d{2,4})?`
		clock = `[012]?\d:[0-5]\d(:\d\d[.\d]*)?( ?[ap]m)?`
	)
	return regexp.MustCompile(`(?i)^((` + date + `)([ t]` + clock + `.*)?|` + clock + `)$`)
})

func kindOf(cell string) kind {
	if isInteger(strings.TrimSuffix(cell, ".0")) { // pandas writes ids so in a column with gaps
		return integer
	} else if !hasDigit(cell) {
		return word
	} else if _, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64); err == nil || score.MatchString(cell) {
		return decimal
	} else if momentPattern().MatchString(strings.TrimSuffix(cell, ":")) {
		return moment
	}
	return word
}

// IsThirdName reports whether a cell beside two endpoints could be a vertex like them, and not a weight or a remark.
func IsThirdName(u, v, cell string) bool {
	return cell != "" && cell != u && cell != v && !strings.ContainsAny(cell[:1], "#{[") && !strings.Contains(cell, "\n") &&
		kindOf(cell) <= integer && (kindOf(cell) == kindOf(u) || kindOf(cell) == kindOf(v))
}

// minEvidence is the fewest rows in which a pattern among integers is more than chance.
const minEvidence = 5

// facts are what the sample shows of one column.
type facts struct {
	label     string // folded
	kind      kind   // of most cells
	values    map[string]bool
	filled    int
	low, high float64 // among integers
	coded     bool    // all are numbers after the same letters, if any
}

func gather(label string, rows [][]string, at int) facts {
	f := facts{label: fold(label), values: column(rows, at), low: math.Inf(1), high: math.Inf(-1)}
	delete(f.values, "")
	prefixes := map[string]bool{}
	for value := range f.values {
		prefixes[strings.TrimRight(value, "0123456789")] = true
	}
	f.coded = len(prefixes) == 1
	var kinds [moment + 1]int
	for _, cells := range rows {
		if text := field.At(cells, at); text != "" {
			if f.filled++; f.filled <= 50 { // that settles the kind, which is slow to find
				kinds[kindOf(text)]++
			}
			if value, err := strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, 64); err == nil {
				f.low, f.high = min(f.low, float64(value)), max(f.high, float64(value))
			}
		}
	}
	if f.kind = kind(slices.Index(kinds[:], slices.Max(kinds[:]))); f.kind == integer && kinds[decimal] > 0 {
		f.kind = decimal
	}
	return f
}

func (f facts) unique() bool { return len(f.values) == f.filled }

// counts reports whether the column numbers the rows, in any order, or stamps them with the seconds since 1970.
func (f facts) counts() bool {
	return f.kind == integer && f.filled >= minEvidence && f.unique() && (f.high-f.low+1 == float64(f.filled) || f.low > 1e9 && f.high < 2e9)
}

// isKey reports whether each row has a code of its own.
func (f facts) isKey() bool { return f.coded && f.filled >= minEvidence && f.unique() }

// isAttribute reports whether the column says something about an edge, by its name or by being times.
func (f facts) isAttribute() bool { return f.unfitness() > 1 }

// unfitness scores what speaks against the column holding vertices.
func (f facts) unfitness() int {
	switch {
	case f.kind == moment:
		return 5
	case f.kind != word && isAmountName(f.label):
		return 4
	case isAttributeName(f.label):
		return 3
	case isSettingName(f.label):
		return 1
	}
	return 0
}

// overlap reports whether two columns draw on the same names, but seldom in the same row.
// Words agree only for a reason. Integers agree by chance, so their ranges must be alike.
func overlap(a, b facts, loops int) bool {
	if a.kind != b.kind || a.kind > integer {
		return false
	}
	fewest := min(len(a.values), len(b.values))
	if a.kind == integer {
		common, whole := min(a.high, b.high)-max(a.low, b.low)+1, max(a.high, b.high)-min(a.low, b.low)+1
		return 2*common >= whole && (loops == 0 || 4*loops*fewest < a.filled)
	}
	both := 0
	for value := range a.values {
		if b.values[value] {
			both++
		}
	}
	return 10*loops <= a.filled && (both > 1 || both == 1 && a.filled < minEvidence)
}

// mirrorsDiffer reports whether two rows have the same endpoints in reverse, and other cells that
// differ by more than their order or sign. A column that numbers the rows does not count.
func mirrorsDiffer(rows [][]string, ends []int, columns []facts) bool {
	seen := map[[2]string][]string{}
	for _, cells := range rows {
		var others []string
		for i, f := range columns {
			if !slices.Contains(ends, i) && !f.counts() && !isRowName(f.label) {
				others = append(others, strings.TrimPrefix(field.At(cells, i), "-"))
			}
		}
		slices.Sort(others)
		u, v := field.At(cells, ends[0]), field.At(cells, ends[1])
		if mirror, ok := seen[[2]string{v, u}]; ok && u != v && !slices.Equal(mirror, others) {
			return true
		}
		seen[[2]string{u, v}] = others
	}
	return false
}

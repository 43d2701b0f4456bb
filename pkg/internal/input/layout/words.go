package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
)

// This file looks for signs that the rows were split inside a name, or not between two.

// checkWords refuses lines such as "New York Boston", where spaces split both the columns and the names.
func (v *survey) checkWords(named bool) error {
	body, after := v.body(), v.Columns[1]+1 // the column that holds the rest of a name that was split
	if v.Delimiter != field.Blanks || v.Grouped || v.options.Delimiter != 0 || (ends{columns: v.Columns}).mostlyIntegers(body) {
		return nil
	} else if named {
		after = 2
	}
	for _, r := range body {
		if other := body[0]; len(r.fields) != len(other.fields) && r.width != other.width && min(len(r.fields), len(other.fields)) >= 2 {
			if len(r.fields) < len(other.fields) {
				r = other
			}
			if cure := "quote such names"; !isNumeric(r.field(after)) {
				if v.rival.Separator != "" {
					cure = "pass " + advice.Delimiter(v.rival) + " to keep them whole"
				}
				return v.At(r.line, fmt.Errorf("%s has more words than other rows, so names may hold spaces; %s, "+
					"or pass --delimiter space to take the first two words, or --hyper to take all", row.Quote(string(r.text)), cure))
			}
		}
	}
	return nil
}

// maxWords is more than a name has.
const maxWords = 16

var (
	// capitalized matches several words as the name of a person, a team or a class has them.
	capitalized = regexp.MustCompile(`\p{Lu}\p{Ll}\S* (\p{Lu}|\d+(\pL|$))|\p{Lu} \p{Lu}\p{Ll}`).MatchString
	// joined matches two names with an arrow between them, and dated one after a date or a number.
	joined = regexp.MustCompile(`\S ?(-+>|=>|→) ?\S|\S -- \S`).MatchString
	dated  = regexp.MustCompile(`^\S*\d[]:.)] \S`).MatchString
)

// isLongName reports whether the words of a cell belong together.
func isLongName(cell string) bool {
	return strings.Contains(cell, " ") && (capitalized(cell) || kindOf(cell) == moment)
}

func hasLongNames(rows [][]string) bool {
	return slices.ContainsFunc(rows, func(cells []string) bool {
		return len(cells) > 1 && slices.ContainsFunc(withoutNote(cells), isLongName)
	})
}

// withoutNote drops the last of three cells or more, whose words move no other.
func withoutNote(cells []string) []string { return cells[:max(len(cells)-1, 2)] }

// doubtSplit names the rival syntax if an endpoint is a part of one of its cells. Names that both endpoints
// have show that they are whole, but not if they stand in two aligned columns, as first names may.
func (v *survey) doubtSplit(choice Choice) {
	if v.rival.Separator == "" || choice.Named && !v.Connective && len(v.labels) >= field.Width(choice.Rows) {
		return
	}
	rows := fieldsOf(splitAll(v.body(), v.rival))
	if shared(choice.Rows, v.Columns[0], v.Columns[1]) > 0 && (v.rival.Separator != field.Aligned || allIn(rows, 0, capitalized)) {
		return
	}
	for i, cells := range rows {
		pair := []string{field.At(choice.Rows[i], v.Columns[0]), field.At(choice.Rows[i], v.Columns[1])}
		wasCut := func(whole string) bool {
			return capitalized(whole) && !slices.Contains(pair, whole) && slices.ContainsFunc(pair, func(name string) bool { return !slices.Contains(cells, name) && strings.Contains(whole, name) })
		}
		if len(cells) > 1 && slices.ContainsFunc(cells, wasCut) {
			doubt := fmt.Sprintf("the names are in doubt: took %s-%s for an edge", row.Quote(pair[0]), row.Quote(pair[1]))
			if !v.inferred {
				doubt += ", as " + advice.Delimiter(v.Syntax) + " does"
			}
			v.WarnAt(v.body()[i].line, fmt.Sprintf("%s; %s would split the row into %s, %s", doubt, advice.Delimiter(v.rival), row.Quote(cells[0]), row.Quote(cells[1])))
			return
		}
	}
}

// doubtCompounds warns of an endpoint that seems to have more than a name.
func (v *survey) doubtCompounds(rows [][]string) {
	a, b := v.Columns[0], v.Columns[1]
	first, at := -1, a
	if shared(rows, a, b) == 0 {
		first, at = findCompound(rows, a, b, v.Connective)
	}
	remarked := func(cells []string) bool { return strings.Contains(field.At(cells, b), " (") }
	if first < 0 && v.Connective && allIn(rows, a, func(name string) bool { return !strings.Contains(name, " (") }) {
		first, at = slices.IndexFunc(rows, remarked), b
	}
	if first >= 0 {
		v.WarnAt(v.body()[first].line, fmt.Sprintf("took all of %s for one name, though a part of it may be another; put a tab around each name, and pick them with --columns", row.Quote(field.At(rows[first], at))))
	}
}

// findCompound returns the row and the column of a name that has an arrow or a date in it, as most of its column have, or
// that has words beside one which stands on the other side of the connective elsewhere: "Round 1: Owls vs Larks". The row is -1 if there is none.
func findCompound(rows [][]string, a, b int, connective bool) (first, at int) {
	for _, side := range [][2]int{{a, b}, {b, a}} {
		compound := func(cells []string) bool {
			name, beside := field.At(cells, side[0]), field.At(cells, side[1])
			return isWord(name) && joined(name) && kindOf(strings.Trim(beside, "()")) != word || connective && dated(name) && !dated(beside)
		}
		if 2*count(rows, compound) > len(rows) {
			return slices.IndexFunc(rows, compound), side[0]
		}
	}
	starts := map[string]int{} // the first words of the second names, and a row that has them
	for i := 0; i < len(rows) && connective; i++ {
		for words := strings.Fields(field.At(rows[i], b)); len(words) > 0 && len(words) < maxWords; words = words[:len(words)-1] {
			starts[strings.Join(words, " ")] = i
		}
	}
	for i := 0; i < len(rows) && connective; i++ {
		words := strings.Fields(field.At(rows[i], a))
		for cut := max(len(words)-maxWords, 0); cut < len(words); cut++ {
			if other, found := starts[strings.Join(words[cut:], " ")]; found && cut == 0 {
				return other, b
			} else if found {
				return i, a
			}
		}
	}
	return -1, a
}

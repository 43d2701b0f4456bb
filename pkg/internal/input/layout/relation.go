package layout

import (
	"regexp"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/field"
)

// likelihood says how sure a guess is.
type likelihood int

const (
	unlikely likelihood = iota
	possible
	likely
	certain
)

var (
	arrow = regexp.MustCompile(`^(<?[-=~]{1,3}>|<[-=]{1,3}|-{2,3}|[→←↔⇒⟶])$`)
	score = regexp.MustCompile(`^\d{1,3}[-–]\d{1,3}$`)
	// connectiveWords could also be the hub of a star.
	connectiveWords = []string{"vs", "vs.", "v", "v.", "versus", "-", "–", "—", "@", "at", "to", "x", "&", "and"}
	// interactions are the relations that Cytoscape and Pathway Commons use most.
	interactions = []string{"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interactswith", "incomplexwith", "activates", "inhibits", "binds"}
	// relationNames are what a header calls a column of relations.
	relationNames = []string{"relation", "predicate", "interaction", "interactiontype", "rel"}
)

func connective(word string) likelihood {
	switch {
	case word == "" || word[0]-'0' <= 9:
		return unlikely
	case slices.Contains(connectiveWords, strings.ToLower(word)):
		return possible
	case arrow.MatchString(word):
		return certain
	}
	return unlikely
}

// sameKind reports whether two columns could hold the names of one graph,
// which a column of words and a column of weights cannot.
func sameKind(rows [][]string, a, b int) bool {
	rows = slices.DeleteFunc(slices.Clone(rows), func(cells []string) bool { return len(cells) <= max(a, b) })
	return !allIn(rows, b, isNumeric) || allIn(rows, a, isNumeric) && all(rows, func(cells []string) bool { return isInteger(cells[a]) == isInteger(cells[b]) })
}

// joins reports whether a word that could be the hub of a star stands between the names in two columns.
func joins(word string, rows [][]string, a, b int) bool {
	if word = strings.ToLower(word); word == "v" || word == "x" {
		// Among other letters and numbers, a letter is a name.
		if all(rows, func(cells []string) bool { return len(cells) <= a || len(cells[a]) == 1 || isInteger(cells[a]) }) || word == "x" && shared(rows, a, b) == 0 {
			return false
		}
	}
	return sameKind(rows, a, b)
}

// relationIn judges whether the second column holds relations between the first and the third.
// Only a known word makes that certain, so that no further row of the same kind can unsettle it.
func relationIn(rows [][]string) likelihood {
	if len(rows) > 2 && (len(rows[0]) < 3 || isRelation(field.At(rows[1], 1)) && !isRelation(rows[0][1])) {
		rows = rows[1:] // a title or a header
	}
	between := func(cells []string) bool {
		return len(cells) >= 3 && cells[1] != "" && (isWord(cells[1]) || score.MatchString(cells[1]))
	}
	switch {
	case len(rows) == 0 || !all(rows, between) || shared(rows, 0, 1)+shared(rows, 1, 2) > 0:
		return unlikely
	case allIn(rows, 1, func(word string) bool { return connective(word) == certain }), allIn(rows, 1, isRelation) && joins(rows[0][1], rows, 0, 2):
		return certain
	}
	return relationByValues(rows)
}

// relationByValues takes any word for a relation if it is one of few, and the names on its left are those on its right.
func relationByValues(rows [][]string) likelihood {
	both, relations := shared(rows, 0, 2), len(column(rows, 1))
	most := 2*both >= max(len(column(rows, 0)), len(column(rows, 2)))
	// Small weights are equal to small ids by chance.
	weights := allIn(rows[1:], 2, isNumeric) && !allIn(rows, 2, func(name string) bool { return len(name) > 5 })
	switch {
	case 2*relations > len(rows)+1 && !score.MatchString(rows[0][1]):
		return unlikely
	case !weights && (relations == 1 && both > 0 || both > 1 && most):
		return likely
	case most, relations == 1 && len(rows) >= minEvidence && sameKind(rows, 0, 2) && sameKind(rows, 2, 0):
		return possible
	}
	return unlikely
}

// isRelation reports whether a word is known to stand between two names.
func isRelation(word string) bool {
	return connective(word) != unlikely || slices.Contains(interactions, fold(word))
}

// HasInteractions reports whether rows of three fields or more have a relation
// after their first, as in SIF. A connective does not count, since the names around it may hold spaces.
func HasInteractions(rows [][]string) bool {
	return relationIn(rows) >= likely && allIn(rows, 1, func(word string) bool { return connective(word) == unlikely }) &&
		(isRelation(rows[len(rows)-1][1]) || len(rows) > 2 && shared(rows, 0, 3) > 0)
}

// NamesRelation reports whether a row is the header of a table whose second column holds relations.
func NamesRelation(cells []string) bool {
	return len(cells) == 3 && slices.Contains(relationNames, fold(cells[1]))
}

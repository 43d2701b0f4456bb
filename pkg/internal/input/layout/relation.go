package layout

import (
	"regexp"
	"slices"
	"strings"
)

// likelihood says how sure it is that a word or a column stands between two endpoints.
type likelihood int

const (
	unlikely likelihood = iota
	possible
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
	return !all(rows, func(cells []string) bool { return isNumeric(cells[b]) }) ||
		all(rows, func(cells []string) bool { return isNumeric(cells[a]) }) && all(rows, func(cells []string) bool { return isInteger(cells[a]) == isInteger(cells[b]) })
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
func relationIn(rows [][]string) likelihood {
	if len(rows) > 2 && (len(rows[0]) < 3 || isRelation(rows[1][min(1, len(rows[1])):]) && !isRelation(rows[0][1:])) {
		rows = rows[1:] // a title or a header
	}
	if len(rows) == 0 || !all(rows, func(cells []string) bool {
		return len(cells) >= 3 && cells[1] != "" && (!isNumeric(cells[1]) || score.MatchString(cells[1]))
	}) ||
		shared(rows, 0, 1)+shared(rows, 1, 2) > 0 {
		return unlikely
	}
	if all(rows, func(cells []string) bool { return connective(cells[1]) == certain }) ||
		all(rows, func(cells []string) bool { return isRelation(cells[1:]) }) && joins(rows[0][1], rows, 0, 2) {
		return certain
	}
	// Any other word is a relation if it is one of few, and the names on its left are those on its right.
	both, relations := shared(rows, 0, 2), len(column(rows, 1))
	switch {
	case both == 0 || 2*relations > len(rows)+1 && !score.MatchString(rows[0][1]):
		return unlikely
	case all(rows[1:], func(cells []string) bool { return isNumeric(cells[2]) }) && !all(rows, func(cells []string) bool { return len(cells[2]) > 5 }):
		return possible // small weights are equal to small ids by chance
	case relations == 1 || both > 1 && 2*both >= max(len(column(rows, 0)), len(column(rows, 2))):
		return certain
	}
	return possible
}

// isRelation reports whether cells start with a word that is known to stand between two names.
func isRelation(cells []string) bool {
	return len(cells) > 0 && (connective(cells[0]) != unlikely || slices.Contains(interactions, fold(cells[0])))
}

// HasInteractions reports whether rows of three fields or more have a relation
// after their first, as in SIF. A connective does not count, since the names around it may hold spaces.
func HasInteractions(rows [][]string) bool {
	return relationIn(rows) == certain && all(rows, func(cells []string) bool { return len(cells) > 1 && connective(cells[1]) == unlikely }) &&
		(isRelation(rows[len(rows)-1][1:]) || len(rows) > 2 && shared(rows, 0, 3) > 0)
}

// NamesRelation reports whether a row is the header of a table whose second column holds relations.
func NamesRelation(cells []string) bool {
	return len(cells) == 3 && slices.Contains(relationNames, fold(cells[1]))
}

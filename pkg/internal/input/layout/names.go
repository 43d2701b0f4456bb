package layout

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A naming is a usual pair of names for the endpoint columns, in lower case and
// without punctuation or the words of fillers.
type naming struct {
	first, second string
	// ordinary is set if the words are as likely the names of two vertices.
	ordinary bool
}

// namings are tried in order, since a table of matches may also have a start and an end.
var namings = []naming{
	{"source", "target", false}, {"from", "to", false}, {"src", "dst", false}, {"src", "dest", false}, {"src", "tgt", false}, {"src", "trg", false},
	{"source", "destination", false}, {"source", "dest", false}, {"origin", "destination", false}, {"origin", "dest", false},
	{"sender", "receiver", false}, {"sender", "recipient", false},
	{"team1", "team2", true}, {"teama", "teamb", true}, {"hometeam", "awayteam", false}, {"teamhome", "teamaway", false},
	{"hometeam", "visitingteam", false}, {"hometeam", "visitorteam", false}, {"home", "away", true}, {"home", "visitor", true},
	{"start", "end", false}, {"head", "tail", false}, {"u", "v", false},
	{"node1", "node2", false}, {"nodea", "nodeb", false}, {"vertex1", "vertex2", false}, {"id1", "id2", false},
	{"player1", "player2", true}, {"playera", "playerb", true}, {"subject", "object", true}, {"i", "j", true},
}

var (
	fillers = strings.NewReplacer("node", "", "vertex", "", "name", "", "id", "")
	// neo4jEnd matches ":START_ID", and "personId:END_ID(Person)" with its id space.
	neo4jEnd = regexp.MustCompile(`(?i):(START|END)_ID(?:\(([^)]*)\))?(?:\{.*\})?$`)
)

func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// findName returns the first column of header that has one of the names, or -1.
func findName(header record, names ...string) int {
	return foldAll(header.fields).find(names...)
}

// foldedNames are the names of a header as they are compared, and then again without fillers.
type foldedNames [2][]string

func foldAll(cells []string) (f foldedNames) {
	for _, cell := range cells {
		cell = fold(cell)
		f[0], f[1] = append(f[0], cell), append(f[1], fillers.Replace(cell))
	}
	return f
}

func (f foldedNames) find(names ...string) int {
	for _, cells := range f {
		if at := slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(names, cell) }); at >= 0 {
			return at
		}
	}
	return -1
}

// namedColumns returns the endpoint columns that cells name, or nil.
func namedColumns(cells []string) ([]int, naming) {
	if all(cells, isInteger) {
		return nil, naming{}
	}
	neo4j := func(end string) int {
		return slices.IndexFunc(cells, func(cell string) bool {
			match := neo4jEnd.FindStringSubmatch(cell)
			return match != nil && strings.EqualFold(match[1], end)
		})
	}
	if a, b := neo4j("start"), neo4j("end"); a >= 0 && b >= 0 {
		return []int{a, b}, naming{}
	}
	folded := foldAll(cells)
	for _, n := range namings {
		a, b := folded.find(n.first), folded.find(n.second)
		// Further right, start and end are more likely times.
		if a >= 0 && b >= 0 && (n.first != "start" || a <= 1) {
			return []int{a, b}, n
		}
	}
	if columns := prefixedColumns(folded[0]); columns != nil {
		return columns, naming{ordinary: true}
	}
	if NamesRelation(cells) {
		return []int{0, 2}, naming{ordinary: true}
	}
	return nil, naming{}
}

// prefixedColumns finds two names such as from_stop_id and to_stop_id. Beyond the
// first two columns they must be ids, since from_date and to_date are no endpoints.
func prefixedColumns(folded []string) []int {
	for _, prefixes := range [][2]string{{"from", "to"}, {"source", "target"}, {"src", "dst"}, {"origin", "destination"}, {"start", "end"}, {"init", "term"}, {"winner", "loser"}} {
		for a, name := range folded[:min(len(folded), wideRow)] {
			thing, ok := strings.CutPrefix(name, prefixes[0])
			if !ok {
				continue
			}
			identifies := slices.ContainsFunc([]string{"id", "ip", "node", "name", "address"}, func(suffix string) bool { return strings.HasSuffix(thing, suffix) })
			if b := slices.Index(folded, prefixes[1]+thing); b >= 0 && (a+b == 1 || identifies || prefixes[0] == "winner" && thing == "") {
				return []int{a, b}
			}
		}
	}
	return nil
}

// idSpace returns the id space in the name of a Neo4j column, or "".
func idSpace(name string) string {
	if match := neo4jEnd.FindStringSubmatch(name); match != nil {
		return match[2]
	}
	return ""
}

// Endpoints returns the columns that --columns gives, by name or by number, or
// else those that a header is known to name. It returns nil if there are none.
func Endpoints(header, given []string) []int {
	if given == nil {
		columns, _ := namedColumns(header)
		return columns
	}
	var columns []int
	for _, name := range given {
		at := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(cell, name) })
		if number, err := strconv.Atoi(name); err == nil {
			at = number - 1
		}
		if at < 0 {
			return nil
		}
		columns = append(columns, at)
	}
	return columns
}

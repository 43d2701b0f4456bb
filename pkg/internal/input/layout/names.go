package layout

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
)

// A naming is a pair of columns that a header names as the endpoints.
type naming struct {
	columns []int
	// ordinary is set if the words are as likely the names of two vertices, and sure if they mean nothing but endpoints.
	ordinary, sure bool
	// sided is set if a row and its reverse are two events.
	sided bool
}

// knownNames are in lower case, without punctuation or the words of fillers. They are tried in
// order, since a table of matches may also have a start and an end.
var knownNames = []struct {
	pairs string
	naming
}{
	{"source target", naming{sure: true}},
	{"from to", naming{}},
	{"src dst, src dest, src tgt, src trg, source destination, source dest", naming{sure: true}},
	{"origin destination, origin dest, sender receiver, sender recipient", naming{sure: true, sided: true}},
	{"team1 team2, teama teamb", naming{ordinary: true, sided: true}},
	{"hometeam awayteam, teamhome teamaway, hometeam visitingteam, hometeam visitorteam", naming{sure: true, sided: true}},
	{"home away, home visitor", naming{ordinary: true, sided: true}},
	{"start end, head tail, u v", naming{}},
	{"node1 node2, nodea nodeb, vertex1 vertex2, id1 id2", naming{sure: true}},
	{"player1 player2, playera playerb", naming{ordinary: true, sided: true}},
	{"subject object, i j", naming{ordinary: true}},
}

const amounts = `weight|score|count|cost|value|rating|length|distance|duration|(hours|periods)(perweek)?|amount|confidence|capacity|minutes|bytes`

var (
	fillers = strings.NewReplacer("node", "", "vertex", "", "name", "", "id", "")
	// neo4jEnd matches ":START_ID", and "personId:END_ID(Person)" with its id space.
	neo4jEnd = regexp.MustCompile(`(?i):(START|END)_ID(?:\(([^)]*)\))?(?:\{.*\})?$`)
	// These match the folded name of a column that numbers the rows, or that describes an edge.
	isRowName       = regexp.MustCompile(`^(id|idx|index|edge|edgeid|row|no|nr|number|unnamed0)$`).MatchString
	isAttributeName = regexp.MustCompile(`^(` + amounts + `|result|type|kind|category|status|notes?|remarks?|comments?|ts|time|timestamp|date|day|week|month|year|season|round|matchday)$`).MatchString
	isAmountName    = regexp.MustCompile(`^(` + amounts + `)$`).MatchString
	// isSettingName matches one that says what or where a meeting is, and that may still hold vertices.
	isSettingName = regexp.MustCompile(`^(subject|topic|room|venue)$`).MatchString
	// sides matches two folded names for the sides of a match, which are too common as words to make a header.
	sides = regexp.MustCompile(`^(white black|host guest|winner loser|(team|club|player) opponent|home(\w*) away(\w*))$`)
	// actorAndObject matches two such as interviewer and interviewee, or Peter and Lee.
	actorAndObject = regexp.MustCompile(`^\w+[eo]r \w+ee$`)
	// roles matches those for other ends of an edge, which seldom name vertices.
	roles = regexp.MustCompile(`^(control target|parent child|ego alter|(bait|predator) prey|citing cited|von nach|(src|source)\w+ (dst|dest|target)\w+|mentor mentee|` +
		`(teacher|instructor|lecturer|tutor) (class|group|section|student|pupil)|(candidate|applicant) (interviewer|recruiter)|patient (doctor|therapist|nurse))$`)
)

func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

func hasKnownLabel(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return isAttributeName(fold(cell)) }) || namesRoles(cells)
}

// namesRoles reports whether two of the first cells are words such as teacher and class.
func namesRoles(cells []string) bool {
	folded := foldAll(cells[:min(len(cells), maxRanked)])[0]
	return slices.ContainsFunc(folded, func(a string) bool {
		return slices.ContainsFunc(folded, func(b string) bool { return roles.MatchString(a + " " + b) })
	})
}

func namesSides(a, b string) bool { return sides.MatchString(fold(a) + " " + fold(b)) }

// stem returns what twin names such as gene1 and gene2 share, or "".
func stem(a, b string) string { return stemBefore(fold(a), fold(b), 2, "12", "ab") }

func stemBefore(a, b string, shortest int, endings ...string) string {
	for _, ending := range endings {
		if stem, ok := strings.CutSuffix(a, ending[:1]); ok && len(stem) >= shortest && b == stem+ending[1:] {
			return stem
		}
	}
	return ""
}

// areTwins reports whether two folded names of a header seem to be made for each other.
func areTwins(a, b string) bool {
	stem := stemBefore(a, b, 1, "12", "ab", "01", "ij", "uv")
	return stem != "" && !isAttributeName(stem) || namesSides(a, b) || roles.MatchString(a+" "+b) || actorAndObject.MatchString(a+" "+b)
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

// find returns the first column that has one of the names, or -1.
func (f foldedNames) find(names ...string) int {
	for _, cells := range f {
		if at := slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(names, cell) }); at >= 0 {
			return at
		}
	}
	return -1
}

// namedPairs returns the pairs of columns that cells name as endpoints, the likeliest first.
func namedPairs(cells []string) (found []naming) {
	if all(cells, isInteger) {
		return nil
	}
	neo4j := func(end string) int {
		return slices.IndexFunc(cells, func(cell string) bool {
			match := neo4jEnd.FindStringSubmatch(cell)
			return match != nil && strings.EqualFold(match[1], end)
		})
	}
	if a, b := neo4j("start"), neo4j("end"); a >= 0 && b >= 0 {
		return []naming{{columns: []int{a, b}, sure: true}}
	}
	folded := foldAll(cells)
	for _, known := range knownNames {
		for pair := range strings.SplitSeq(known.pairs, ", ") {
			first, second, _ := strings.Cut(pair, " ")
			// Further right, start and end are more likely times.
			if a, b := folded.find(first), folded.find(second); a >= 0 && b >= 0 && (first != "start" || a <= 1) {
				known.columns = []int{a, b}
				found = append(found, known.naming)
			}
		}
	}
	if columns := prefixedColumns(folded[0]); columns != nil {
		found = append(found, naming{columns: columns, ordinary: true})
	}
	if found == nil && NamesRelation(cells) {
		return []naming{{columns: []int{0, 2}, ordinary: true}}
	}
	return found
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
			identifies := slices.ContainsFunc([]string{"id", "ip", "node", "name", "address", "host"}, func(suffix string) bool { return strings.HasSuffix(thing, suffix) })
			if b := slices.Index(folded, prefixes[1]+thing); b >= 0 && (a+b == 1 || identifies || prefixes[0] == "winner" && thing == "") {
				return []int{a, b}
			}
		}
	}
	return nil
}

// Spaces returns the id spaces that a Neo4j header gives the endpoints.
func (s *Schema) Spaces() (spaces [2]string) {
	columns := s.Columns
	if columns == nil {
		columns = Endpoints(s.Names, nil)
	}
	for i, column := range columns[:min(len(columns), 2)] {
		if match := neo4jEnd.FindStringSubmatch(field.At(s.Names, column)); match != nil {
			spaces[i] = match[2]
		}
	}
	return spaces
}

// Endpoints returns the columns that --columns gives, by name or by number, or
// else those that a header is known to name. It returns nil if there are none.
func Endpoints(header, given []string) (columns []int) {
	if given == nil {
		return append(namedPairs(header), naming{})[0].columns
	}
	for _, name := range given {
		if columns = append(columns, findColumn(header, name)); slices.Min(columns) < 0 {
			return nil
		}
	}
	return columns
}

// findColumn returns the column with a name or a number from 1, or -1.
func findColumn(header []string, given string) int {
	if number, err := strconv.Atoi(given); err == nil {
		return max(number, 0) - 1
	}
	return slices.IndexFunc(header, func(cell string) bool { return given != "" && strings.EqualFold(cell, given) })
}

// NamesOf lists columns by their names for --columns, or returns "" if those would need quotes or pick others.
func NamesOf(header []string, columns []int) string {
	var names []string
	for _, column := range columns {
		names = append(names, field.At(header, column))
	}
	if list := strings.Join(names, ","); advice.IsShellSafe(list) && slices.Equal(Endpoints(header, strings.Split(list, ",")), columns) {
		return list
	}
	return ""
}

package notation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
)

// A Plan says where in a text the edges are.
type Plan struct {
	dialect Dialect
	// depth is how many brackets stand around the rows, or around the object that has them.
	depth int
	// keyed is set if the rows are a list in an object: under key, or else under any of edgeKeys.
	keyed bool
	key   string
	// inKeys is set if the rows are the keys of an object, as in {(0, 1): 0.5}.
	inKeys  bool
	given   []string // by --columns
	guessed []string // the keys that are taken for the endpoints, where none is known
	header  []string // the names of the items of a list, where the text has them
	// Reading tells the user what was taken for the endpoints, where the text does not say.
	Reading string
}

var (
	// edgeKeys are the usual names of a list of edges, and vertexKeys those of lists that only look like one.
	edgeKeys   = []string{"edges", "links", "arcs", "edgelist", "couplingmap", "pairs", "relationships"}
	vertexKeys = []string{"nodes", "vertices", "pos", "positions", "coords", "coordinates", "layout", "adjacency", "graph"}
)

func among(keys []string, key string) bool {
	return slices.Contains(keys, strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(key)))
}

// Survey finds the edges in the start of a text.
func Survey(start []byte, whole bool, dialect Dialect, columns []string) (*Plan, error) {
	if len(columns) != 0 && (len(columns) != 2 || columns[0] == columns[1]) {
		return nil, layout.ErrColumns
	}
	plan, s := &Plan{dialect: dialect, given: columns}, readSample(start, whole, dialect)
	if len(s.values) == 0 || s.err != nil && len(s.values) == 1 && len(s.values[0].items) == 0 {
		return plan, nil // the reader finds the fault, and its line
	}
	rows, err := plan.locate(s.values)
	if err != nil || len(rows) == 0 {
		return plan, err
	}
	if !s.whole && len(rows) > 1 {
		rows = rows[:len(rows)-1]
	}
	return plan, plan.judge(rows, s.whole)
}

// locate sets the place of the rows, and returns those of the sample.
func (p *Plan) locate(top []value) ([]value, error) {
	first := top[0]
	isCall := first.text == "(" && len(first.items) > 0 && first.items[0].text == "[" && first.items[0].kind == opening && !slices.ContainsFunc(first.items[1:], func(v value) bool { return v.key == nil })
	if isCall { // array([[0, 1]], dtype=int)
		first = first.items[0]
	}
	switch {
	case first.isList() && len(first.items) == 0:
		p.depth = 1
		return nil, nil
	case first.kind != opening, first.isList() && first.items[0].kind != opening, first.isList() && first.text == "(" && len(top) > 1, first.isObject() && p.isRow(first, len(top)):
		return top, nil
	case first.isList():
		p.depth = 1
		return first.items, nil
	case first.items[0].key.kind == opening:
		p.depth, p.inKeys = 1, true
		return nil, nil
	}
	if columns := layout.Endpoints(first.keys(), p.given); columns != nil && (p.given == nil || !field.IsInteger([]byte(p.given[0]))) {
		return nil, errors.New("the endpoints stand in two separate lists, which cannot be read as a stream; write pairs, as pandas does with to_json(orient=\"records\")")
	}
	if p.isEdge(first.items[0]) && first.items[0].isObject() { // pandas' orient="index"
		p.depth = 1
		return first.items, nil
	}
	p.keyed = true
	lists := p.lists(first)
	if at := slices.IndexFunc(lists, func(list value) bool { return among(edgeKeys, list.key.name()) }); at >= 0 {
		return lists[at].items, nil
	}
	lists = slices.DeleteFunc(lists, func(list value) bool {
		return len(list.items) == 0 || !p.isEdge(list.items[0]) || among(vertexKeys, list.key.name())
	})
	if len(lists) > 1 {
		return nil, fmt.Errorf("both %s and %s could be the list of edges; call the right one \"edges\"", row.Quote(lists[0].key.name()), row.Quote(lists[1].key.name()))
	} else if len(lists) == 0 {
		return nil, nil // they may follow a long list of vertices
	}
	p.key = lists[0].key.name()
	if names, ok := first.member("columns"); ok { // pandas' orient="split"
		for _, name := range names.items {
			p.header = append(p.header, name.name())
		}
	}
	return lists[0].items, nil
}

// lists returns the lists in an object and in the objects within it.
func (p *Plan) lists(object value) (found []value) {
	for _, item := range object.items {
		if item.isObject() {
			found = append(found, p.lists(item)...)
		} else if item.kind == opening && item.key != nil {
			found = append(found, item)
		}
	}
	return found
}

// isRow reports whether an object, the first of so many at the top level, is an edge and not a graph.
func (p *Plan) isRow(object value, siblings int) bool {
	return !slices.ContainsFunc(p.lists(object), func(list value) bool { return among(edgeKeys, list.key.name()) }) &&
		(p.isEdge(object) || siblings > 1 && len(object.items) > 1 && object.items[0].isName() && object.items[1].isName())
}

func (p *Plan) isEdge(v value) bool {
	u, w, err := p.ends(v)
	// An object whose source and target are lists is a table by columns.
	return err == nil && u.isName() && w.isName()
}

// judge refuses rows that are no edges, and sets the Reading of those with more than two items.
func (p *Plan) judge(rows []value, whole bool) error {
	first := rows[0]
	if p.given != nil || layout.Endpoints(p.header, nil) != nil || first.kind != opening {
		return nil
	}
	if first.isObject() {
		if keys := first.keys(); layout.Endpoints(withoutWrapper(first).keys(), nil) == nil && len(keys) > 1 && first.items[0].isName() && first.items[1].isName() {
			p.guessed = keys[:2]
			p.Reading = fmt.Sprintf("read the keys %s and %s, %s; --columns picks others",
				row.Quote(keys[0]), row.Quote(keys[1]), layout.FirstEdge(first.items[0].name(), first.items[1].name()))
		}
		return nil
	}
	var table [][]string
	for _, r := range rows {
		var cells []string
		for _, item := range r.items {
			if item.isName() {
				cells = append(cells, item.name())
			}
		}
		table = append(table, cells)
	}
	cells := table[0]
	switch {
	case len(table) == 1 && p.depth == 0 && !p.keyed && len(cells) > 3:
		return errors.New("this is one flat list; write a list of pairs")
	case layout.IsMatrix(table, whole):
		return errors.New("this seems to be a matrix; pass --from matrix, or --columns 1,2 to take each row for one edge")
	case layout.IsEdgeIndex(table, whole):
		return errors.New("the sources and the targets seem to stand in two rows; pass --from edgeindex, or --columns 1,2 to take each row for one edge")
	case len(cells) > 2:
		p.Reading = layout.Describe(0, 1, len(cells), cells[0], cells[1])
	}
	return nil
}

package notation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// A Plan says where in a text the edges are.
type Plan struct {
	text.Reporter
	schema  *layout.Schema
	options layout.Options
	// depth is how many brackets stand around the rows, or around the object that has them.
	depth int
	// keyed is set if the rows are a list in an object: under key, or else under any of edgeKeys.
	keyed bool
	key   string
	// inKeys is set if the rows are the keys of an object, as in {(0, 1): 0.5}, and adjacent if those are vertices.
	inKeys, adjacent bool
	// The endpoints are the guessed keys of an object or the picked items of a list, where no known name says so.
	guessed []string
	picked  []int
	header  []string // the names of the items of a list, where the text has them
	// These are the names of the last row's items, and the places of its vertices.
	labels  []string
	columns []int
}

var (
	// edgeKeys are the usual names of a list of edges, and vertexKeys those of lists that only look like one.
	edgeKeys   = []string{"edges", "links", "arcs", "edgelist", "couplingmap", "pairs", "relationships"}
	vertexKeys = []string{"nodes", "vertices", "pos", "positions", "coords", "coordinates", "layout", "adjacency", "graph"}
)

func among(keys []string, key string) bool {
	return slices.Contains(keys, strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(key)))
}

// Survey finds the edges in the start of a text, and fills in the schema.
func Survey(schema *layout.Schema, start []byte, whole bool, options layout.Options) (*Plan, error) {
	if given := options.Columns; given != nil && !options.Hyper && (len(given) != 2 || given[0] == given[1]) {
		return nil, layout.ErrColumns
	}
	plan := &Plan{schema: schema, Reporter: text.Reporter{Name: options.Name, Warn: options.Warn}, options: options, adjacent: schema.Format == stream.AdjacencyList}
	s := readSample(start, whole)
	if plan.adjacent || len(s.values) == 0 || s.err != nil && len(s.values) == 1 && len(s.values[0].items) == 0 {
		return plan, nil // the reader finds any fault, and its line
	}
	rows, err := plan.locate(s)
	if plan.adjacent && options.Hyper {
		return nil, errors.New("--hyper takes a list of lists, and this is a dict; write its values as a list")
	} else if plan.adjacent {
		schema.Format = stream.AdjacencyList
	}
	if !s.whole && len(rows) > 1 {
		rows = rows[:len(rows)-1]
	}
	if err != nil || len(rows) == 0 || rows[0].kind != opening {
		return plan, err
	}
	return plan, plan.judge(rows, s.whole)
}

// locate sets the place of the rows, and returns those of the sample.
func (p *Plan) locate(s sample) ([]value, error) {
	top, first := s.values, s.values[0]
	isCall := first.text == "(" && len(first.items) > 0 && first.items[0].text == "[" && first.items[0].kind == opening && !slices.ContainsFunc(first.items[1:], func(v value) bool { return v.key == nil })
	if isCall { // array([[0, 1]], dtype=int)
		first = first.items[0]
	}
	switch {
	case first.isList() && (len(first.items) == 0 || first.items[0].kind == opening && (first.text != "(" || len(top) == 1)):
		p.depth = 1
		return first.items, nil
	case !first.isObject() || p.isRow(first, len(top)):
		return top, nil
	}
	return p.locateInObject(first, s.whole)
}

func (p *Plan) locateInObject(first value, whole bool) ([]value, error) {
	if first.member("incidences").kind == opening {
		return nil, errors.New("this is a hypergraph in HIF, which ecolor does not read; to color it, run jq '.incidences | group_by(.edge) | map(map(.node))' FILE | ecolor --hyper")
	}
	if columns := layout.Endpoints(first.keys(), p.options.Columns); columns != nil && (p.options.Columns == nil || !field.IsInteger([]byte(p.options.Columns[0]))) {
		return nil, errors.New("the endpoints stand in two separate lists, which cannot be read as a stream; write pairs, as pandas does with to_json(orient=\"records\")")
	}
	if first.items[0].isObject() && p.isEdge(first.items[0]) { // pandas' orient="index"
		p.depth = 1
		return first.items, nil
	}
	if p.adjacent = isNeighborLists(first, whole); p.adjacent {
		return nil, nil
	}
	if p.inKeys = first.items[0].key.kind == opening; p.inKeys {
		p.depth = 1
		return nil, nil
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
	for _, name := range first.member("columns").items { // pandas' orient="split"
		p.header = append(p.header, name.name())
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

// isEdge is false for an object whose source and target are lists, since that is a table by columns.
func (p *Plan) isEdge(v value) bool {
	vertices, err := p.vertices(v)
	return err == nil && !slices.ContainsFunc(vertices, func(vertex value) bool { return !vertex.isName() })
}

// tabulate returns the names in the rows, in which a list or an object is an empty cell, and what they are called.
func (p *Plan) tabulate(rows []value) (labels []string, table [][]string) {
	if labels = p.header; rows[0].isObject() {
		labels = withoutWrapper(rows[0]).keys()
	}
	for _, r := range rows {
		var cells []string
		for i, item := range withoutWrapper(r).items {
			if item.key != nil {
				i = slices.Index(labels, item.key.name())
			}
			if item.isName() && i >= 0 {
				cells = append(cells, make([]string, max(i+1-len(cells), 0))...)
				cells[i] = string(item.endpoint())
			}
		}
		table = append(table, cells)
	}
	return labels, table
}

// refuseShape stops at lists of numbers that are no edges.
func (p *Plan) refuseShape(table [][]string, whole, hyper bool) error {
	switch {
	case layout.IsMatrix(table, whole):
		return errors.New("this seems to be a matrix; pass --from matrix, or --columns 1,2 to take each row for one edge")
	case hyper:
	case len(table) == 1 && p.depth == 0 && !p.keyed && len(table[0]) > 3:
		return errors.New("this is one flat list; write a list of pairs")
	case layout.IsEdgeIndex(table, whole):
		return errors.New("the sources and the targets seem to stand in two rows; pass --from edgeindex, or --hyper if each row is one edge, or --columns 1,2 to take its first two names")
	}
	return nil
}

// judge picks the endpoints among the items or the keys of the rows, as among the columns of a table.
func (p *Plan) judge(rows []value, whole bool) error {
	options := p.options
	labels, table := p.tabulate(rows)
	keyed, columns := rows[0].isObject(), layout.Endpoints(labels, p.options.Columns)
	if columns == nil && p.options.Columns == nil && !keyed {
		if err := p.refuseShape(table, whole, options.Hyper); err != nil {
			return err
		}
	}
	if options.Hyper || columns == nil && (p.options.Columns != nil || keyed && (len(table[0]) < 2 || !rows[0].items[0].isName())) {
		return nil // the reader names the keys
	}
	// The items of a list are as little a sentence as columns under a header are.
	choice := layout.Columns{Labels: append([]string{}, labels...), Rows: table, Bipartite: options.Bipartite}.Choose(p.options.Columns)
	s := p.schema
	if s.Sided, s.Unnamed = choice.Sided, !choice.Named; keyed {
		s.Keys = labels
	}
	if keyed || choice.Reading() != "" {
		s.Columns = choice.Columns
	}
	if doubt := choice.Doubt(labels, func(c []int) string { return "--columns " + cmp.Or(layout.NamesOf(s.Keys, c), advice.Numbered(c)) }); doubt != "" {
		p.WarnAt(0, doubt)
	}
	if !slices.Equal(choice.Columns, columns) {
		p.adopt(choice)
	}
	return nil
}

// adopt has the rows read by a choice of other columns than those that are given or named.
func (p *Plan) adopt(choice layout.Choice) {
	s := p.schema
	if s.Reading, s.Ragged, p.picked = choice.Reading(), p.header == nil, choice.Columns; slices.Max(p.picked) < len(s.Keys) {
		p.guessed = []string{s.Keys[p.picked[0]], s.Keys[p.picked[1]]}
		s.Reading = fmt.Sprintf("read the keys %s and %s, %s; --columns picks others", row.Quote(p.guessed[0]), row.Quote(p.guessed[1]), choice.FirstEdge())
	}
}

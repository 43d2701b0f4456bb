package notation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
)

// Emit takes the names of an edge, which are valid only during the call. An empty one is a missing value.
type Emit func(line int64, names ...[]byte) error

// Weigh takes the weight of the edge that is emitted next, which is nil if it has none.
type Weigh func(weight []byte) error

// reader streams the brackets around the rows, and holds one row at a time.
type reader struct {
	*Plan
	*parser
	emit  Emit
	weigh Weigh
	names [][]byte
	lists int // of edges, in the current object at the top level
}

// Read emits the edges of the text whose start was surveyed.
func (p *Plan) Read(in *text.Buffer, emit Emit, weigh Weigh) error {
	r := &reader{Plan: p, parser: newParser(in), emit: emit, weigh: weigh}
	var ended int64  // the line on which the last value did, or 0
	var stray *value // a word after that line, which only a bracket on its own line excuses
	for {
		t, err := r.next()
		switch {
		case err != nil:
			return err
		case t == ellipsis:
			return errElided
		case stray != nil && (t.kind == end || r.feed.Line > stray.line):
			in.Line = stray.line
			return fmt.Errorf("%s stands outside all brackets; if the line is no edge, start it with #", row.Quote(stray.text))
		case t.kind == end && ended == 0:
			return errors.New("the file has no list of edges")
		case t.kind == end:
			return nil
		case t.kind != opening: // a title, the name of a variable, or a weight
			if t.text != "" && ended > 0 && r.feed.Line > ended && stray == nil {
				stray = &value{token: t, line: r.feed.Line}
			}
			continue
		}
		if err := r.outermost(t); err != nil {
			return err
		}
		ended, stray = r.feed.Line, nil
	}
}

// outermost reads what follows an opening bracket at the top level.
func (r *reader) outermost(open token) (err error) {
	switch {
	case r.adjacent:
		return r.neighbors()
	case r.keyed:
		if r.lists = 0; open.text == "{" {
			err = r.search()
		}
		if err == nil && r.lists == 0 {
			err = errors.New(`the object has no list of edges, such as "edges": [[1, 2]] or "links": [{"source": 1, "target": 2}]; pass --from adjlist if each key is a vertex with its neighbors`)
		}
		return err
	case r.depth == 0:
		return r.readRow(open)
	}
	return r.rows(open)
}

// search reads the list of edges among the members of an object, or of the objects within it.
func (r *reader) search() error {
	return r.eachItem(func(key value, first *token) error {
		switch name := key.name(); {
		case first == nil || first.kind != opening:
		case among(edgeKeys, name) && first.text != "{" || r.key != "" && name == r.key:
			if r.lists++; r.lists > 1 {
				return fmt.Errorf("%s is a second list of edges; give each graph a file of its own", row.Quote(name))
			}
			return r.rows(*first)
		case first.text == "{":
			return r.search()
		}
		return nil
	})
}

// rows reads the rows after an opening bracket: the items of a list, or the keys or the values of an object.
func (r *reader) rows(open token) error {
	if depth := len(r.closers); open.text == "(" && r.startsList() {
		// The list is the first argument of a call, and the others say how it is stored.
		list, err := r.next()
		if err != nil {
			return err
		} else if err := r.rows(list); err != nil {
			return err
		}
		return r.leave(depth - 1)
	}
	return r.eachItem(func(item value, first *token) error {
		if first == nil || r.inKeys {
			return r.row(item)
		}
		return r.readRow(*first)
	})
}

// startsList passes over blanks, and reports whether a square bracket is next. It leaves any fault to the next token.
func (r *reader) startsList() bool {
	for ; ; r.feed.Skip(1) {
		if c, err := r.feed.PeekByte(); err != nil || c > ' ' {
			return c == '['
		}
	}
}

func (r *reader) readRow(first token) error {
	v, err := r.parseRow(first)
	if err != nil {
		return err
	}
	return r.row(v)
}

func (r *reader) row(v value) error {
	vertices, err := r.vertices(v)
	r.names = r.names[:0]
	for _, vertex := range vertices {
		// JSON has no tuples, but in an object a list can only be a name.
		if vertex.token == ellipsis {
			err = errElided
		} else if !vertex.isName() && (!v.isObject() || vertex.isObject() || r.options.Hyper) {
			err = errors.New("an endpoint is itself a list or an object; write each edge as a flat list of numbers or strings, or pick its items with --columns")
		}
		r.names = append(r.names, vertex.endpoint())
	}
	if err == nil && r.options.Weight != "" {
		err = r.weigh(r.weightOf(withoutWrapper(v)).endpoint())
	}
	if err != nil {
		return r.At(v.line, err)
	}
	if s := r.schema; s.Ragged && v.isList() && len(v.items) > 2 && v.items[2].isName() && layout.IsThirdName(string(r.names[0]), string(r.names[1]), string(v.items[2].endpoint())) {
		s.Ragged = false
		r.WarnAt(v.line, advice.TookTwoNames(v.name(), r.picked))
	}
	return r.emit(v.line, r.names...)
}

// weightOf finds the weight by its key, its place or its name in the header, or else in a dict that ends the row, as NetworkX writes one.
func (p *Plan) weightOf(v value) value {
	key := p.options.Weight
	if at := layout.Endpoints(p.header, []string{key}); at != nil && at[0] < len(v.items) {
		return v.items[at[0]]
	} else if v.isList() && len(v.items) > 0 {
		v = v.items[len(v.items)-1]
	}
	return v.member(key)
}

// vertices returns the items of a row that are its vertices. Of a hyperedge, one that is given may be a list of them.
func (p *Plan) vertices(v value) (items []value, err error) {
	v = withoutWrapper(v)
	columns, hyper := p.columnsOf(v), p.options.Hyper
	switch {
	case hyper && v.kind != opening:
		return nil, fmt.Errorf("%s is not a list; write each edge in brackets of its own", row.Quote(v.name()))
	case hyper && p.options.Columns == nil && v.isObject():
		return nil, fmt.Errorf("name with --columns which of the keys %s hold vertices", row.Quote(strings.Join(v.keys(), ",")))
	case hyper && p.options.Columns == nil:
		if at := layout.Endpoints(p.header, []string{p.options.Weight}); at != nil && at[0] < len(v.items) {
			return slices.Delete(slices.Clone(v.items), at[0], at[0]+1), nil
		}
		return v.items, nil
	case columns == nil && v.isObject():
		return nil, fmt.Errorf("the endpoints are not among the keys %s; name them with --columns", row.Quote(strings.Join(v.keys(), ",")))
	case columns == nil:
		return nil, errors.New("the items of a list have no names; give --columns numbers from 1")
	case !hyper && slices.Max(columns) >= len(v.items):
		return nil, fmt.Errorf("%s is not a pair", row.Quote(v.name()))
	}
	items = make([]value, 0, len(columns))
	for _, column := range columns {
		if column >= len(v.items) {
			items = append(items, value{})
		} else if item := v.items[column]; hyper && item.isList() && !item.isName() {
			items = append(items, item.items...)
		} else {
			items = append(items, item)
		}
	}
	return items, nil
}

// columnsOf returns where a row has its vertices, or nil. It searches the names only if they are not those of the row before.
func (p *Plan) columnsOf(v value) []int {
	labels, given := p.header, p.options.Columns
	if v.isObject() {
		labels = v.keys()
	} else if p.picked != nil {
		return p.picked
	}
	if p.columns == nil || !slices.Equal(labels, p.labels) {
		if p.labels, p.columns = labels, layout.Endpoints(labels, given); p.guessed != nil {
			p.columns = []int{slices.Index(labels, p.guessed[0]), slices.Index(labels, p.guessed[1])}
		}
	}
	if p.columns == nil && given == nil && !v.isObject() {
		return []int{0, 1}
	} else if slices.Contains(p.columns, -1) {
		return nil
	}
	return p.columns
}

// withoutWrapper returns the object within one of Cytoscape's, {"data": {"source": 1, "target": 2}}.
func withoutWrapper(object value) value {
	if data := object.member("data"); data.isObject() && layout.Endpoints(object.keys(), nil) == nil && layout.Endpoints(data.keys(), nil) != nil {
		return data
	}
	return object
}

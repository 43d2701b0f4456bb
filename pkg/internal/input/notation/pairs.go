package notation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
)

// pairReader streams the brackets around the rows, and holds one row at a time.
type pairReader struct {
	*Plan
	*parser
	emit     Emit
	emitList EmitList // in place of emit, for hyperedges
	lists    int      // of edges, in the current object at the top level

	// The keys of the last object, and the places of its endpoints, which the next will likely share.
	keys    []string
	columns []int
}

// Read emits the edges of the text whose start was surveyed.
func (p *Plan) Read(in *text.Buffer, emit Emit) error {
	return (&pairReader{Plan: p, parser: newParser(in), emit: emit}).read(in)
}

func (r *pairReader) read(in *text.Buffer) error {
	var ended int64  // the line on which the last value did, or 0
	var stray *value // a word after that line, which only a bracket on its own line excuses
	for {
		t, err := r.next()
		switch {
		case err != nil:
			return err
		case t.kind == word && t.text == "...":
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
func (r *pairReader) outermost(open token) (err error) {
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
		return r.row(open)
	}
	return r.rows(open)
}

// search reads the list of edges among the members of an object, or of the objects within it.
func (r *pairReader) search() error {
	var key, last string
	for {
		t, err := r.next()
		switch {
		case err != nil || t.kind == closing:
			return err
		case t.kind == colon:
			key = last
		case t.kind != opening:
			key, last = "", t.text
		case among(edgeKeys, key) && t.text != "{" || r.key != "" && key == r.key:
			if r.lists++; r.lists > 1 {
				return fmt.Errorf("%s is a second list of edges; give each graph a file of its own", row.Quote(key))
			}
			err = r.rows(t)
		case t.text == "{":
			err = r.search()
		default:
			err = skip(r.lexer, t)
		}
		if err != nil {
			return err
		}
	}
}

// rows reads the rows after an opening bracket, up to the closing one.
func (r *pairReader) rows(open token) error {
	isValue := false // of an object's member
	for first := true; ; first = false {
		t, err := r.next()
		switch {
		case err != nil || t.kind == closing:
			return err
		case t.kind == comma || t.kind == colon:
			isValue = t.kind == colon
		case first && open.text == "(" && t.kind == opening && t.text == "[":
			// The list is the first argument of a call, and the others say how it is stored.
			if err := r.rows(t); err != nil {
				return err
			}
			return skip(r.lexer, open)
		case r.inKeys && isValue:
			err = skip(r.lexer, t)
		case t.kind == opening || open.text != "{" || isValue:
			err = r.row(t)
		}
		if err != nil {
			return err
		}
	}
}

func (r *pairReader) row(first token) error {
	r.release()
	v, err := r.parse(first)
	if err != nil {
		return err
	}
	if v.kind == word && v.text == "..." {
		return errElided
	}
	if r.emitList != nil {
		names, err := r.names(v)
		if err != nil {
			return err
		}
		return r.emitList(names, v.line)
	}
	a, b, err := r.cachedEnds(v)
	if err != nil {
		return err
	}
	for _, name := range []value{a, b} {
		// JSON has no tuples, but in an object a list can only be a name.
		if !name.isName() && (!v.isObject() || name.isObject()) {
			return errors.New("an endpoint is itself a list or an object; write a flat list of pairs of numbers or strings")
		}
	}
	if r.schema.Ragged && v.isList() && len(v.items) > 2 && v.items[2].isName() && layout.IsThirdName(a.name(), b.name(), string(v.items[2].endpoint())) {
		r.schema.Ragged = false
		r.report.WarnAt(v.line, layout.TookTwoNames(v.name(), r.picked))
	}
	return r.emit(a.endpoint(), b.endpoint(), v.line)
}

// cachedEnds is ends, without the search for the names where an object has the keys of the one before.
func (r *pairReader) cachedEnds(v value) (a, b value, err error) {
	if !v.isObject() {
		return r.ends(v)
	}
	v = withoutWrapper(v)
	if keys := v.keys(); !slices.Equal(keys, r.keys) {
		r.keys, r.columns = keys, layout.Endpoints(keys, r.given)
		if r.guessed != nil {
			if r.columns = []int{slices.Index(keys, r.guessed[0]), slices.Index(keys, r.guessed[1])}; slices.Min(r.columns) < 0 {
				r.columns = nil
			}
		}
	}
	return pick(v, r.columns)
}

// ends returns the endpoints of a row.
func (p *Plan) ends(v value) (a, b value, err error) {
	if v.isObject() {
		v = withoutWrapper(v)
		return pick(v, layout.Endpoints(v.keys(), p.given))
	}
	columns := []int{0, 1}
	if p.picked != nil {
		columns = p.picked
	} else if p.header != nil || p.given != nil {
		if named := layout.Endpoints(p.header, p.given); named != nil || p.given != nil {
			columns = named
		}
	}
	return pick(v, columns)
}

// withoutWrapper returns the object within one of Cytoscape's, {"data": {"source": 1, "target": 2}}.
func withoutWrapper(object value) value {
	if data, ok := object.member("data"); ok && data.isObject() && layout.Endpoints(object.keys(), nil) == nil && layout.Endpoints(data.keys(), nil) != nil {
		return data
	}
	return object
}

func pick(v value, columns []int) (a, b value, err error) {
	switch {
	case columns == nil && v.isObject():
		return a, b, fmt.Errorf("the endpoints are not among the keys %s; name them with --columns", row.Quote(strings.Join(v.keys(), ",")))
	case columns == nil:
		return a, b, errors.New("the items of a list have no names; give --columns numbers from 1")
	case slices.Max(columns) >= len(v.items):
		return a, b, fmt.Errorf("%s is not a pair", row.Quote(v.name()))
	}
	return v.items[columns[0]], v.items[columns[1]], nil
}

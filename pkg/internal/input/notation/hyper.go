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

// EmitList takes the names of a hyperedge, which are valid only during the call. An empty one is a missing value.
type EmitList func(names [][]byte, line int64) error

// ReadLists is Read for hyperedges.
func (p *Plan) ReadLists(in *text.Buffer, emit EmitList) error {
	return (&pairReader{Plan: p, parser: newParser(in), emitList: emit}).read(in)
}

// names returns all items of a list, or those that are given of a list or an object. A given one may itself be a list of names.
func (p *Plan) names(v value) (names [][]byte, err error) {
	items := v.items
	switch labels := p.header; {
	case v.kind != opening:
		return nil, fmt.Errorf("%s is not a list; write each edge in brackets of its own", row.Quote(v.name()))
	case p.given == nil && v.isObject():
		return nil, fmt.Errorf("name with --columns which of the keys %s hold vertices", row.Quote(strings.Join(v.keys(), ",")))
	case p.given != nil:
		if v.isObject() {
			labels = v.keys()
		}
		columns := layout.Endpoints(labels, p.given)
		if columns == nil {
			_, _, err := pick(v, nil)
			return nil, err
		}
		items = nil
		for _, column := range columns {
			switch {
			case column >= len(v.items):
				items = append(items, value{})
			case v.items[column].isName() || v.items[column].isObject():
				items = append(items, v.items[column])
			default:
				items = append(items, v.items[column].items...)
			}
		}
	}
	if slices.ContainsFunc(items, func(item value) bool { return !item.isName() }) {
		return nil, errors.New("a vertex is itself a list or an object; write each edge as a flat list of numbers or strings, or pick its items with --columns")
	}
	for _, item := range items {
		if item.kind == word && item.text == "..." {
			return nil, errElided
		}
		names = append(names, item.endpoint())
	}
	return names, nil
}

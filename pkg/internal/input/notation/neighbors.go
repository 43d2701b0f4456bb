package notation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
)

// neighborsOf returns the neighbors in a member of a dict: the items of a list or a set, or the keys of a dict.
func neighborsOf(list value) (names []string, ok bool) {
	if list.key == nil || list.kind != opening {
		return nil, false
	}
	for _, item := range list.items {
		if item.key != nil {
			item = *item.key
		}
		// A tuple among plain names is a neighbor with its weight.
		if !item.isName() || item.kind == opening && list.key.kind != opening {
			return nil, false
		}
		names = append(names, item.name())
	}
	return names, true
}

// isNeighborLists reports whether an object has a vertex for each key, as {"a": ["b", "c"], "b": ["c"]} has.
// Where no key is a neighbor, the lists must differ in length, or they may be the columns of a table.
func isNeighborLists(object value, whole bool) bool {
	keys, lengths := map[string]bool{}, map[int]bool{}
	var all []string
	for _, list := range object.items {
		names, ok := neighborsOf(list)
		if !ok || among(edgeKeys, list.key.name()) || among(vertexKeys, list.key.name()) {
			return false
		}
		keys[list.key.name()], lengths[len(names)], all = true, true, append(all, names...)
	}
	first := object.items[0]
	return slices.ContainsFunc(all, func(name string) bool { return keys[name] }) && !slices.ContainsFunc(all, func(name string) bool { return among(edgeKeys, name) }) ||
		first.key.kind != opening && !first.isObject() && len(lengths) > 1 && (whole || len(keys) > 20)
}

// neighbors reads the members of a dict after its opening brace. It holds one name at a time, however long a list is.
func (r *reader) neighbors() error {
	return r.eachItem(func(vertex value, list *token) error {
		if list == nil || list.kind != opening {
			return fmt.Errorf("%s has no list of neighbors", row.Quote(vertex.name()))
		}
		return r.eachItem(func(neighbor value, first *token) (err error) {
			if !neighbor.isName() {
				return errors.New("a neighbor is itself a list or an object; write a list of names for each vertex")
			}
			var data value // of the edge, in a dict of dicts
			if r.options.Weight != "" && first != nil {
				if data, err = r.parseRow(*first); data.kind == opening {
					data = data.member(r.options.Weight)
				}
			}
			if err := cmp.Or(err, r.weigh(data.endpoint())); err != nil {
				return err
			}
			return r.emit(neighbor.line, vertex.endpoint(), neighbor.endpoint())
		})
	})
}

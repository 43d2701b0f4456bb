package notation

import (
	"errors"
	"fmt"
	"html"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/text"
)

// ReadGML emits the source and the target of each edge of a GML file:
// graph [ node [ id 1 ] edge [ source 1 target 2 ] ].
func ReadGML(in *text.Buffer, weightKey string, emit Emit, weigh Weigh) error {
	l, graphs := &lexer{feed: &text.Feed{Buffer: in}, gml: true}, 0
	err := l.members(func(key string, first token) error {
		if key != "graph" || first.kind != opening {
			return nil
		} else if graphs++; graphs > 1 {
			return errors.New("a second graph starts here; give each a file of its own")
		}
		return l.members(func(key string, first token) error {
			if key != "edge" || first.kind != opening {
				return nil
			}
			return l.edge(weightKey, emit, weigh)
		})
	})
	if err == nil && graphs == 0 {
		return errors.New(`the file has no "graph [", so it is not GML`)
	}
	return err
}

// members visits each key and the first token of its value, up to the end of the list. It passes over what visit leaves of a value.
func (l *lexer) members(visit func(key string, first token) error) error {
	for depth := len(l.closers); ; {
		key, err := l.next()
		if err != nil || key.kind == closing || key.kind == end {
			return err
		}
		first, err := l.next()
		if err != nil {
			return err
		} else if key.kind != word || first.kind == closing || first.kind == end {
			return fmt.Errorf("%s is not a key with a value, as GML has them", row.Quote(key.text))
		}
		if err := visit(key.text, first); err != nil {
			return err
		} else if err := l.leave(depth); err != nil {
			return err
		}
	}
}

func (l *lexer) edge(weightKey string, emit Emit, weigh Weigh) error {
	var ends [3][]byte // and the weight
	line := l.feed.Line
	err := l.members(func(key string, first token) error {
		if at := slices.Index([]string{"source", "target", weightKey}, key); at >= 0 && first.kind != opening {
			ends[at] = []byte(html.UnescapeString(first.text))
		}
		return nil
	})
	if err != nil {
		return err
	} else if len(ends[0]) == 0 || len(ends[1]) == 0 {
		return errors.New("the edge lacks its source or its target")
	} else if err := weigh(ends[2]); err != nil {
		return err
	}
	return emit(line, ends[:2]...)
}

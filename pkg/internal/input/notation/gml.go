package notation

import (
	"errors"
	"fmt"
	"html"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/text"
)

// ReadGML emits the source and the target of each edge of a GML file:
// graph [ node [ id 1 ] edge [ source 1 target 2 ] ].
func ReadGML(in *text.Buffer, emit Emit) error {
	l, graphs := &lexer{feed: &text.Feed{Buffer: in}, gml: true}, 0
	err := l.members(func(key string, first token) error {
		if key != "graph" || first.kind != opening {
			return skip(l, first)
		}
		if graphs++; graphs > 1 {
			return errors.New("a second graph starts here; give each a file of its own")
		}
		return l.members(func(key string, first token) error {
			if key != "edge" || first.kind != opening {
				return skip(l, first)
			}
			return l.edge(emit)
		})
	})
	if err == nil && graphs == 0 {
		return errors.New(`the file has no "graph [", so it is not GML`)
	}
	return err
}

// members visits each key and the first token of its value, up to the end of the list.
func (l *lexer) members(visit func(key string, first token) error) error {
	for {
		key, err := l.next()
		if err != nil || key.kind == closing || key.kind == end {
			return err
		}
		first, err := l.next()
		if err != nil {
			return err
		}
		if key.kind != word || first.kind == closing || first.kind == end {
			return fmt.Errorf("%s is not a key with a value, as GML has them", row.Quote(key.text))
		}
		if err := visit(key.text, first); err != nil {
			return err
		}
	}
}

func (l *lexer) edge(emit Emit) error {
	var source, target string
	line := l.feed.Line
	err := l.members(func(key string, first token) error {
		switch {
		case first.kind == opening:
			return skip(l, first)
		case key == "source":
			source = html.UnescapeString(first.text)
		case key == "target":
			target = html.UnescapeString(first.text)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if source == "" || target == "" {
		return errors.New("the edge lacks its source or its target")
	}
	return emit([]byte(source), []byte(target), line)
}

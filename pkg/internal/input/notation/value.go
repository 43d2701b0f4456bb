package notation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/text"
)

// maxValues bounds what is held at once: one edge with its attributes, or a sample.
const maxValues = 1 << 15

var (
	errLargeRow = fmt.Errorf("one edge has more than the limit of %d values or %d bytes", maxValues, text.MaxLine)
	ellipsis    = token{word, "..."}
	errElided   = errors.New(`"..." stands for rows that were left out in printing; write the array with numpy.savetxt or tolist`)
)

// A value is a word, a string, or the items between two brackets.
type value struct {
	token
	items []value
	key   *value // where the value is a member of an object
	line  int64  // on which it starts
}

func (v value) isObject() bool { return len(v.items) > 0 && v.items[0].key != nil }
func (v value) isList() bool   { return v.kind == opening && !v.isObject() }

// isName reports whether v can be a vertex: a word, a string, or a tuple.
func (v value) isName() bool { return v.kind != opening || v.text == "(" }

// name returns v as the name of a vertex. A tuple is spelled as Python prints it.
func (v value) name() string {
	if v.kind != opening {
		return v.text
	}
	var parts []string
	for _, item := range v.items {
		if item.kind == quoted {
			parts = append(parts, "'"+item.text+"'")
		} else {
			parts = append(parts, item.name())
		}
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// endpoint is name, which is empty for a missing value.
func (v value) endpoint() []byte {
	if v.kind == word && slices.Contains([]string{"null", "None", "NaN", "nan"}, v.text) {
		return nil
	}
	return []byte(v.name())
}

// keys returns the names of an object's members.
func (v value) keys() []string {
	var keys []string
	for _, item := range v.items {
		if item.key != nil {
			keys = append(keys, item.key.name())
		}
	}
	return keys
}

// member returns the item of an object that has the key, or else an empty value.
func (v value) member(key string) value {
	if at := slices.IndexFunc(v.items, func(item value) bool { return item.key != nil && item.key.name() == key }); at >= 0 {
		return v.items[at]
	}
	return value{}
}

// parser builds values from tokens.
type parser struct {
	*lexer
	values, bytes int // held of the current row
}

func newParser(in *text.Buffer) *parser { return &parser{lexer: &lexer{feed: &text.Feed{Buffer: in}}} }

// parseRow is parse for a value that takes the place of all that was held.
func (p *parser) parseRow(first token) (value, error) {
	if p.values, p.bytes = 0, 0; first == ellipsis {
		return value{}, errElided
	}
	return p.parse(first)
}

// parse reads the value that starts with first. After an error, it returns as much as it has.
func (p *parser) parse(first token) (value, error) {
	v := value{token: first, line: p.feed.Line}
	if p.values, p.bytes = p.values+1, p.bytes+len(first.text); p.values > maxValues || p.bytes > text.MaxLine {
		return v, errLargeRow
	}
	if first.kind != opening {
		return v, nil
	}
	var (
		key    *value
		commas bool
		runOn  []int // the items that follow another with no comma between
	)
	for parted := true; ; {
		t, err := p.next()
		switch {
		case err != nil:
			return v, err
		case t.kind == closing && commas:
			return v.joinWords(runOn), nil
		case t.kind == closing && v.text == "(" && len(v.items) == 1 && !v.isObject():
			return v.items[0], nil // the argument of a call, as in np.int64(7)
		case t.kind == closing:
			return v, nil
		case t.kind == comma:
			commas, parted = true, true
		case t.kind == colon && len(v.items) > 0:
			key, v.items, parted = new(v.items[len(v.items)-1]), v.items[:len(v.items)-1], true
		case t.kind != colon:
			item, err := p.parse(t)
			if !parted {
				runOn = append(runOn, len(v.items))
			}
			item.key, key, parted = key, nil, false
			if v.items = append(v.items, item); err != nil {
				return v, err
			}
		}
	}
}

// joinWords makes one name of words that no comma parts, as in (New York, Boston).
func (v value) joinWords(runOn []int) value {
	if len(runOn) == 0 {
		return v
	}
	var items []value
	for start, end := 0, 1; start < len(v.items); end++ {
		if _, found := slices.BinarySearch(runOn, end); found && end < len(v.items) && v.items[end].kind == word && v.items[start].kind == word {
			continue
		}
		var words []string
		for _, item := range v.items[start:end] {
			words = append(words, item.text)
		}
		v.items[start].text = strings.Join(words, " ")
		items, start = append(items, v.items[start]), end
	}
	v.items = items
	return v
}

// eachItem visits the items up to a closing bracket, and holds one at a time. If an item is
// a key, first starts its value, and what visit leaves of that is passed over.
func (p *parser) eachItem(visit func(item value, first *token) error) error {
	depth := len(p.closers)
	t, err := p.next()
	for err == nil && t.kind != closing {
		if t.kind == comma {
			t, err = p.next()
			continue
		}
		var item value
		if item, err = p.parseRow(t); err == nil {
			t, err = p.next()
		}
		if err == nil && t.kind != colon {
			err = visit(item, nil)
		} else if err == nil {
			if t, err = p.next(); err == nil && t.kind != closing {
				t, err = token{kind: comma}, visit(item, new(t))
			}
			if err == nil {
				err = p.leave(depth)
			}
		}
	}
	return err
}

// Package notation reads graphs that are written with nested brackets: pairs in
// JSON or in Python's notation, and GML.
package notation

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// Emit takes the names of an edge, which are valid only during the call.
type Emit func(u, v []byte, line int64) error

type tokenKind int

const (
	word   tokenKind = iota // a number, or any other text without quotes
	quoted                  // a string
	opening
	closing
	comma
	colon // after a key
	end   // of the text
)

type token struct {
	kind tokenKind
	text string
}

// A tokenizer checks that brackets match and are not nested too deep, and returns
// the token end only outside all brackets.
type tokenizer interface {
	next() (token, error)
}

var errOpenBracket = fmt.Errorf("the file is %w: a bracket or a quote is never closed", stream.ErrCut)

// jsonTokens restores the commas and colons that encoding/json leaves out.
type jsonTokens struct {
	feed    *text.Feed
	decoder *json.Decoder
	open    []jsonLevel
	pending tokenKind // comma or colon, if one comes next
}

type jsonLevel struct {
	object, afterKey bool
}

func newJSONTokens(feed *text.Feed) *jsonTokens {
	t := &jsonTokens{feed: feed, decoder: json.NewDecoder(feed)}
	t.decoder.UseNumber() // a name keeps its digits
	return t
}

func (t *jsonTokens) next() (token, error) {
	if kind := t.pending; kind != word {
		t.pending = word
		return token{kind: kind}, nil
	}
	t.feed.Mark()
	found, err := t.decoder.Token()
	if _, syntax := errors.AsType[*json.SyntaxError](err); syntax {
		return token{}, fmt.Errorf("this is not JSON: %w; --from python allows more, such as NaN and a last comma", err)
	}
	switch {
	case errors.Is(err, io.EOF) && len(t.open) == 0:
		return token{kind: end}, nil
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return token{}, errOpenBracket
	case err != nil:
		return token{}, err
	}
	next := token{word, "null"}
	switch found := found.(type) {
	case json.Delim:
		if found == '[' || found == '{' {
			if t.open = append(t.open, jsonLevel{object: found == '{'}); len(t.open) > text.MaxDepth {
				return token{}, text.ErrDeep
			}
			return token{opening, found.String()}, nil
		}
		t.open, next = t.open[:len(t.open)-1], token{kind: closing}
	case string:
		next = token{quoted, found}
	case json.Number:
		next.text = string(found)
	case bool:
		next.text = strconv.FormatBool(found)
	}
	if len(t.open) > 0 {
		level := &t.open[len(t.open)-1]
		if t.pending, level.afterKey = comma, level.object && !level.afterKey; level.afterKey {
			t.pending = colon
		}
	}
	return next, nil
}

// Package notation reads graphs that are written with nested brackets: pairs or
// neighbor lists in JSON or in Python's notation, and GML.
package notation

import (
	"fmt"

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

var errOpenBracket = fmt.Errorf("the file is %w: a bracket or a quote is never closed", stream.ErrCut)

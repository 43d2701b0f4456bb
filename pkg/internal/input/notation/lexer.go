// Package notation reads graphs that are written with nested brackets: pairs or
// neighbor lists in JSON or in Python's notation, and GML.
package notation

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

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

// lexer is the tokenizer of JSON, of what Python and NumPy print, and of GML. It checks that brackets
// match and are not nested too deep, and returns the token end only outside all of them.
// Neither encoding/json nor text/scanner can serve: they merge names that are not UTF-8.
type lexer struct {
	feed *text.Feed
	// gml has no escapes and no single quotes, and only square brackets.
	gml     bool
	closers []byte
	spelled []byte
}

const openers, closers = "([{", ")]}"

func (l *lexer) next() (token, error) {
	for comment := false; ; {
		l.feed.Mark()
		c, err := l.feed.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && len(l.closers) == 0:
			return token{kind: end}, nil
		case errors.Is(err, io.EOF):
			return token{}, errOpenBracket
		case err != nil:
			return token{}, err
		case comment || c == '#':
			comment = c != '\n' && c != '\r'
		case c <= ' ':
		case c == '"' || c == '\'' && !l.gml:
			return l.quoted(c)
		case l.isMark(c):
			return l.mark(c)
		default:
			// A prefix, as in u'a' or np.int64(7), says nothing about the value.
			if t, prefix, err := l.word(c); !prefix {
				return t, err
			}
		}
	}
}

// leave passes over the text, whatever its size, until only so many brackets are open.
func (l *lexer) leave(depth int) (err error) {
	for len(l.closers) > depth && err == nil {
		_, err = l.next()
	}
	return err
}

// isMark reports whether c is a token by itself.
func (l *lexer) isMark(c byte) bool {
	switch c {
	case '[', ']':
		return true
	case '(', ')', '{', '}', ',', ';', '=':
		return !l.gml
	case ':':
		return len(l.closers) > 0 && l.closers[len(l.closers)-1] == '}'
	}
	return false
}

func (l *lexer) mark(c byte) (token, error) {
	switch at := strings.IndexByte(openers, c); {
	case at >= 0 && len(l.closers) == text.MaxDepth:
		return token{}, text.ErrDeep
	case at >= 0:
		l.closers = append(l.closers, closers[at])
		return token{opening, openers[at : at+1]}, nil
	case c == ',' || c == ';':
		return token{kind: comma}, nil
	case c == ':' || c == '=':
		return token{kind: colon}, nil
	case len(l.closers) == 0 || l.closers[len(l.closers)-1] != c:
		return token{}, fmt.Errorf("%s closes no bracket", row.Quote(string(rune(c))))
	}
	l.closers = l.closers[:len(l.closers)-1]
	return token{kind: closing}, nil
}

func (l *lexer) word(first byte) (t token, prefix bool, err error) {
	for l.spelled = append(l.spelled[:0], first); ; l.feed.Skip(1) {
		c, err := l.feed.PeekByte()
		if err != nil && !errors.Is(err, io.EOF) {
			return token{}, false, err
		}
		stringPrefix := (c == '\'' || c == '"') && len(l.spelled) == 1 && (first == 'u' || first == 'b')
		if c <= ' ' || l.isMark(c) || stringPrefix || l.gml && c == '"' {
			return token{word, string(l.spelled)}, !l.gml && (c == '(' || stringPrefix), nil
		}
		l.spelled = append(l.spelled, c)
	}
}

func (l *lexer) quoted(quote byte) (token, error) {
	l.spelled = l.spelled[:0]
	for escaped := false; ; {
		c, err := l.feed.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return token{}, errOpenBracket
		case err != nil:
			return token{}, err
		case c == quote && !escaped && l.gml:
			return token{quoted, string(l.spelled)}, nil
		case c == quote && !escaped:
			return token{quoted, unescape(string(l.spelled))}, nil
		}
		escaped = c == '\\' && !escaped && !l.gml
		l.spelled = append(l.spelled, c)
	}
}

// unescape resolves the backslashes of a string in Python or JSON, where one that starts no escape stands for itself.
func unescape(s string) string {
	var out []byte
	for {
		at := strings.IndexByte(s, '\\')
		if at < 0 || at+1 == len(s) {
			return string(out) + s
		}
		out, s = append(out, s[:at]...), s[at:]
		c, _, rest, err := strconv.UnquoteChar(s, s[1])
		switch half := surrogate(s); {
		case err == nil:
			out, s = utf8.AppendRune(out, c), rest
		case half != 0 && utf16.DecodeRune(half, surrogate(s[6:])) != utf8.RuneError:
			out, s = utf8.AppendRune(out, utf16.DecodeRune(half, surrogate(s[6:]))), s[12:]
		case half >= 0xdc80 && half <= 0xdcff: // a byte that is not UTF-8, as Python and ecolor write it
			out, s = append(out, byte(half)), s[6:]
		case s[1] == '/':
			s = s[1:]
		default:
			out, s = append(out, '\\'), s[1:]
		}
	}
}

// surrogate returns the half of a UTF-16 pair whose escape s starts with, or 0.
func surrogate(s string) rune {
	if len(s) >= 6 && s[:2] == `\u` {
		if half, err := strconv.ParseUint(s[2:6], 16, 16); err == nil && utf16.IsSurrogate(rune(half)) {
			return rune(half)
		}
	}
	return 0
}

// Package parse recognises the format of a text and reads its rows into blocks.
//
// Each format has a plain reader that defines it. The common rows of the common
// formats are taken first by the scanner in fast.go, which stops at anything unusual.
package parse

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"ecolor/pkg/internal/row"
	"ecolor/pkg/internal/text"
	"ecolor/pkg/internal/wire"
	"ecolor/pkg/stream"
)

// The sniffer looks at this much of a text, after its leading comments.
const (
	sampleBytes = 128 << 10
	sampleLines = 2000
)

// Options say how to read one file.
type Options struct {
	stream.Input
	// Name is the file's name, for messages and for its suffix.
	Name string
	// Colored asks for a color after the endpoints of an edge list.
	Colored bool
	Warn    func(message string)
}

// File is a text whose format is known.
type File struct {
	Traits
	in      *text.Buffer
	options Options
	rows    func(b *row.Block) error
	plain   bool // leave every row to the plain reader; for tests
}

// Traits is what a file says of itself.
type Traits struct {
	// Stream is set for our own format, whose control lines come as block marks.
	// The other fields are then unset.
	Stream bool
	// Empty is set for a file of no bytes.
	Empty     bool
	Bipartite bool
	// Simple is set where the format defines a repeated pair as one edge.
	Simple bool
	// Halved is set where the file lists each edge both ways and the parser yields it once.
	Halved bool
}

// Open sniffs the format of in.
func Open(in *text.Buffer, options Options) (*File, error) {
	f := &File{in: in, options: options}
	return f, f.locate(f.sniff())
}

// Fill adds rows to the empty block b, until it is full or has a mark. It
// returns io.EOF, perhaps with rows, at the clean end of the file.
func (f *File) Fill(b *row.Block) error {
	b.File = f.options.Name
	err := f.rows(b)
	b.Window = f.in.Window()
	return f.locate(err)
}

// Line returns the number of the last line read.
func (f *File) Line() int64 { return f.in.Line }

// Error is a fault in a file.
type Error struct {
	File string
	Line int64 // 0 for the file as a whole
	Err  error
}

func (e *Error) Error() string {
	cause := e.Err
	if path, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = path.Err
	}
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", row.Printable(e.File), cause)
	}
	return fmt.Sprintf("%s:%d: %v", row.Printable(e.File), e.Line, cause)
}

func (e *Error) Unwrap() error { return e.Err }

// locate gives an error the current line, unless it has a place already.
func (f *File) locate(err error) error {
	if _, placed := errors.AsType[*Error](err); err == nil || placed || errors.Is(err, io.EOF) {
		return err
	}
	return f.at(f.in.Line, err)
}

func (f *File) at(line int64, err error) error { return &Error{f.options.Name, line, err} }

func (f *File) warn(line int64, message string) {
	f.options.Warn(f.at(line, errors.New(message)).Error())
}

func (f *File) sniff() error {
	head, whole, err := f.in.Peek(sampleBytes)
	if err != nil {
		return err
	}
	f.Empty = len(head) == 0
	if isStream(head, whole) {
		return f.openStream()
	}
	format := f.options.Format
	if err := refuseBinary(head); err != nil {
		return err
	}
	marks, err := f.skipComments()
	if err != nil {
		return err
	}
	if head, whole, err = f.in.Peek(sampleBytes); err != nil {
		return err
	}
	s := sample{lines: text.Lines(head, whole, sampleLines), first: f.in.Line + 1}
	s.whole = whole && len(s.lines) < sampleLines
	if format == "" {
		if format, err = f.guessFormat(marks, s); err != nil {
			return err
		}
	}
	if f.options.Colored && format != stream.EdgeList && format != stream.KONECT {
		return fmt.Errorf("this is a graph in %s format, with no colors; color it with ecolor first", format)
	}
	switch format {
	case stream.MatrixMarket:
		return f.openMatrix(marks.banner)
	case stream.DIMACS:
		return f.openDIMACS()
	case stream.METIS:
		return f.openMETIS()
	case stream.KONECT:
		f.Bipartite = marks.bipartite
		return f.openTable(s)
	case stream.EdgeList:
		return f.openTable(s)
	}
	return fmt.Errorf("unknown format %s", row.Quote(string(format)))
}

// sample is the first lines of a text after its leading comments.
type sample struct {
	lines [][]byte
	first int64 // the number of lines[0]
	whole bool  // nothing follows
}

// commentMarks is what the leading comments declare.
type commentMarks struct {
	banner            []byte // Matrix Market's, in lower case
	konect, bipartite bool
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func trimBlanks(s []byte) []byte {
	for len(s) > 0 && isBlank(s[0]) {
		s = s[1:]
	}
	for len(s) > 0 && isBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// nextWord splits off the first run of bytes that are not blank.
func nextWord(s []byte) (word, rest []byte) {
	start := 0
	for start < len(s) && isBlank(s[start]) {
		start++
	}
	end := start
	for end < len(s) && !isBlank(s[end]) {
		end++
	}
	return s[start:end], s[end:]
}

// isNoise reports whether a line is blank or a comment.
func isNoise(line []byte) bool {
	line = trimBlanks(line)
	return len(line) == 0 || line[0] == '#' || line[0] == '%'
}

func (f *File) skipComments() (commentMarks, error) {
	var marks commentMarks
	for {
		head, _, err := f.in.Peek(256)
		if err != nil || len(head) == 0 {
			return marks, err
		}
		if start := bytes.TrimLeft(head, " \t"); len(start) == 0 || !bytes.ContainsAny(start[:1], "#%\r\n") {
			return marks, nil
		}
		line, err := f.in.ReadLine()
		if err != nil {
			return marks, err
		}
		if isStream(line, false) {
			return marks, errStrayStream
		}
		if line = bytes.ToLower(trimBlanks(line)); !bytes.HasPrefix(line, []byte("%")) {
			continue
		}
		switch word, rest := nextWord(bytes.TrimLeft(line, "%")); string(word) {
		case "matrixmarket":
			marks.banner = rest
		case "bip", "sym", "asym":
			marks.konect, marks.bipartite = true, string(word) == "bip"
		}
	}
}

func (f *File) guessFormat(marks commentMarks, s sample) (stream.Format, error) {
	laidOut := f.options.Delimiter != 0 || f.options.Columns != nil || f.options.Header != stream.SniffHeader
	switch suffix := suffixOf(f.options.Name); {
	case marks.banner != nil:
		return stream.MatrixMarket, nil
	case marks.konect:
		return stream.KONECT, nil
	case isDIMACS(s):
		return stream.DIMACS, nil
	default:
		if err := refuseText(s, suffix); err != nil {
			return "", f.at(0, err)
		}
		if laidOut || f.options.Colored {
			return stream.EdgeList, nil
		}
		if suffix == ".mtx" && hasSizeLine(s) {
			return stream.MatrixMarket, nil
		}
		return f.guessMETIS(s, suffix)
	}
}

// isStream reports whether head opens a stream, or is all that is left of one.
func isStream(head []byte, whole bool) bool {
	const opening = wire.HeaderWord + " "
	if whole && len(head) > 2 && bytes.HasPrefix([]byte(opening), head) {
		return true
	}
	return len(head) > len(opening) && bytes.HasPrefix(head, []byte(opening)) && head[len(opening)]-'0' <= 9
}

var errStrayStream = errors.New("a stream starts in the middle of a plain file; pass the two as separate files, or drop the '#' lines with grep -v '^#'")

package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

var errNoTrailer = fmt.Errorf("the stream is %w: it has no #end line, so an earlier stage failed or the file is incomplete; "+
	"to read a part on purpose, as after head, drop the '#' lines with grep -v '^#'", stream.ErrCut)

// streamReader reads our own format, and holds it to the order header, rows, trailer.
type streamReader struct {
	*File
	scan.Scanner
	open bool // between a header and its trailer
}

func (f *File) openStream() {
	f.Stream = true
	f.rows = (&streamReader{File: f, Scanner: scan.Scanner{Separator: '\t', Words: true}}).fill
}

func (r *streamReader) fill(b *row.Block) error {
	for {
		if r.open && !r.plain {
			r.Scan(r.in, b)
		}
		if b.Full() {
			return nil
		}
		line, err := r.in.ReadLine()
		if errors.Is(err, io.EOF) && r.open {
			return errNoTrailer
		}
		if err != nil {
			return err
		}
		switch {
		case r.in.Unended && !bytes.HasPrefix(line, []byte(wire.TrailerWord+" ")):
			return errNoTrailer
		case len(line) == 0:
		case line[0] == '#' || !r.open && bytes.HasPrefix(line, []byte(text.BOM+"#")):
			if err := r.control(string(bytes.TrimPrefix(line, []byte(text.BOM))), b); err != nil || b.Mark != "" {
				return err
			}
		case !r.open:
			return errors.New("a row follows the #end line; if the rows were sorted or added on purpose, drop the '#' lines with grep -v '^#'")
		default:
			if err := r.row(line, b); err != nil {
				return err
			}
		}
	}
}

func (r *streamReader) control(line string, b *row.Block) error {
	switch word := wire.Word(line); {
	case word == wire.HeaderWord:
		if r.open {
			return errNoTrailer
		}
		header, err := wire.ParseHeader(line)
		if err != nil {
			return err
		}
		r.open, r.Tags = true, header.Kind.Tags()
	case word != wire.TrailerWord && word != wire.PlanWord && word != wire.FlushWord:
		return nil // a comment
	case !r.open:
		return fmt.Errorf("%s stands outside a stream", word)
	case word == wire.TrailerWord:
		r.open = false
	}
	b.Mark = line
	return nil
}

func (r *streamReader) row(line []byte, b *row.Block) error {
	var fields [4][]byte
	if count := bytes.Count(line, []byte("\t")) + 1; count != 2+r.Tags {
		return fmt.Errorf("a row of this stream has %d columns between tabs, and %s has %d", 2+r.Tags, row.Quote(string(line)), count)
	}
	for i := range 2 + r.Tags {
		fields[i], line, _ = bytes.Cut(line, []byte("\t"))
	}
	for _, name := range fields[:2] {
		if err := checkName(name); err != nil {
			return err
		}
		if bytes.ContainsAny(name, `\#`) && stream.Escape(stream.Unescape(string(name))) != string(name) {
			return fmt.Errorf(`the name %s is not escaped as a stream requires; write \\ for a backslash and \# for a leading #`, row.Quote(string(name)))
		}
	}
	var tag uint64
	switch r.Tags {
	case 1:
		var err error
		if tag, err = parseColor(fields[2]); err != nil {
			return err
		}
	case 2:
		level, levelOK := row.Number(fields[2])
		role, roleOK := row.Number(fields[3])
		if !levelOK || !roleOK || level > 99 || role > 9 {
			return fmt.Errorf("%s and %s are not valid tags; run the earlier stages again", row.Quote(string(fields[2])), row.Quote(string(fields[3])))
		}
		tag = row.Pair(level, role)
	}
	b.Append(b.Name(fields[0]), b.Name(fields[1]), tag, r.in.Line)
	return nil
}

// checkName holds an escaped name to the limits.
func checkName(cell []byte) error {
	switch {
	case len(cell) == 0:
		return errors.New("an endpoint is empty")
	case len(cell) > row.MaxName:
		return fmt.Errorf("a name of %d bytes is longer than the limit of %d", len(cell), row.MaxName)
	case bytes.IndexByte(cell, 0) >= 0:
		return errors.New("a name holds a zero byte, so this is binary data or a damaged file")
	}
	return nil
}

func parseColor(cell []byte) (uint64, error) {
	color, ok := row.Number(cell)
	if !ok {
		return 0, fmt.Errorf("the color %s is not a whole number of at most %d digits", row.Quote(string(cell)), row.MaxDigits)
	}
	return color, nil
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

package format

import (
	"bytes"
	"errors"
	"fmt"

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
	cut bool // the header announces cut lines
}

func readStream(f *File) error {
	r := &streamReader{File: f, Scanner: scan.Scanner{Words: true}}
	err := f.eachLine(&r.Scanner, r.readLine)
	if err == nil && r.isOpen() {
		return errNoTrailer
	}
	return err
}

// isOpen reports whether a header has come and not yet its trailer. Only then are rows scanned.
func (r *streamReader) isOpen() bool { return r.Separator != 0 }

func (r *streamReader) readLine(line []byte) error {
	switch {
	case r.in.Unended && !bytes.HasPrefix(line, []byte(wire.TrailerWord+" ")):
		return errNoTrailer
	case len(line) == 0:
		return nil
	case line[0] == '#' || !r.isOpen() && bytes.HasPrefix(line, []byte(text.BOM+"#")):
		return r.control(string(bytes.TrimPrefix(line, []byte(text.BOM))))
	case !r.isOpen():
		return errors.New("a row follows the #end line; if the rows were sorted or added on purpose, drop the '#' lines with grep -v '^#'")
	}
	return r.row(line)
}

func (r *streamReader) control(line string) error {
	switch word := wire.Word(line); {
	case word == wire.HeaderWord:
		if r.isOpen() {
			return errNoTrailer
		}
		header, err := wire.ParseHeader(line)
		if err != nil {
			return err
		}
		r.Separator, r.Tags, r.cut = '\t', header.Kind.Tags(), header.Cut
	case word != wire.TrailerWord && word != wire.PlanWord && word != wire.FlushWord && (word != wire.CutWord || !r.cut):
		return nil // a comment
	case !r.isOpen():
		return fmt.Errorf("%s stands outside a stream", word)
	case word == wire.TrailerWord:
		r.Separator = 0
	}
	r.block.Mark = line
	return r.flush()
}

func (r *streamReader) row(line []byte) error {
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
	return r.add(r.block.Name(fields[0]), r.block.Name(fields[1]), tag, r.in.Line)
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

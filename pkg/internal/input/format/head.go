package format

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// A format is recognised by this much of a text, after its leading comments.
const (
	sampleBytes = 128 << 10
	sampleLines = 2000
)

// head is all that is known of a file before its format is.
type head struct {
	text.Sample
	commentMarks
	suffix string
	// tabular is set if the flags speak of columns, which only an edge list has.
	tabular bool
}

// readHead passes over the leading comments, and looks at the lines after them.
func (f *File) readHead() (head, error) {
	o := f.options
	h := head{suffix: suffixOf(o.Name), tabular: o.Delimiter != 0 || o.Columns != nil || o.Header != stream.SniffHeader || o.Colored}
	var err error
	if h.commentMarks, err = f.skipComments(); err != nil {
		return h, err
	}
	start, whole, err := f.in.Peek(sampleBytes)
	h.Lines, h.First = text.Lines(start, whole, sampleLines), f.in.Line+1
	h.Whole = whole && len(h.Lines) < sampleLines
	return h, err
}

// commentMarks is what the leading comments declare.
type commentMarks struct {
	banner            []byte // Matrix Market's, in lower case
	konect, bipartite bool
}

func (f *File) skipComments() (commentMarks, error) {
	var marks commentMarks
	for {
		ahead, _, err := f.in.Peek(256)
		if err != nil || len(ahead) == 0 {
			return marks, err
		}
		if start := bytes.TrimLeft(ahead, " \t"); len(start) == 0 || !bytes.ContainsAny(start[:1], "#%\r\n") {
			return marks, nil
		}
		line, err := f.in.ReadLine()
		if err != nil {
			return marks, err
		}
		if isStream(line, false) {
			return marks, errStrayStream
		}
		if line = bytes.ToLower(field.TrimBlanks(line)); !bytes.HasPrefix(line, []byte("%")) {
			continue
		}
		switch word, rest := field.NextWord(bytes.TrimLeft(line, "%")); string(word) {
		case "matrixmarket":
			marks.banner = rest
		case "bip", "sym", "asym":
			marks.konect, marks.bipartite = true, string(word) == "bip"
		}
	}
}

// suffixOf returns a file's suffix in lower case, before that of any compression.
func suffixOf(name string) string {
	name = strings.ToLower(name)
	if suffix := filepath.Ext(name); slices.Contains([]string{".gz", ".zst", ".zstd", ".bz2", ".xz"}, suffix) {
		name = strings.TrimSuffix(name, suffix)
	}
	return filepath.Ext(name)
}

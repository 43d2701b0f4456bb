package format

import (
	"bytes"
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

const (
	// A format is recognised by this much of a text, after its leading comments.
	sampleBytes = 128 << 10
	sampleLines = 2000
	// Of those comments, so many at the start and at the end are kept, unless they are longer than a header can be.
	keptComments = 30
	commentBytes = 4096
)

// head is all that is known of a file before its format is.
type head struct {
	text.Sample
	// start is the text of the sample, which is all that is left if ended is set.
	start []byte
	ended bool
	// table splits the sample, for the formats that are told by the shape of their rows.
	table func() layout.Table

	comments [][]byte // also those that --skip has passed over
	konect   *konectHeader
	suffix   string

	// given is the delimiter that the flags or Excel's hint name, and delimited is set in the first case.
	given     field.Syntax
	delimited bool
	// columned is set if the flags pick the columns or deny a header, and tabular if they speak of columns at all.
	columned, tabular bool
	hyper             bool
}

// readHead passes over the leading comments, and looks at the lines after them.
func (f *File) readHead() (head, error) {
	o := &f.options
	h := head{suffix: suffixOf(o.Name), hyper: o.Hyper, delimited: o.Delimiter != 0 || o.Separator != ""}
	h.columned = o.Columns != nil || o.Header == stream.NoHeader || o.Colored ||
		o.Fixed != "" || o.Count != "" && o.Count != entryCount || o.Weight != "" && o.Weight != entryCount
	h.tabular = h.columned || h.delimited || o.Header == stream.WithHeader
	if err := f.skipComments(&h); err != nil {
		return h, err
	}
	if h.given.Separator = o.Separator; o.Separator == "" {
		h.given.Delimiter = o.Delimiter
	}
	start, ended, err := f.in.Peek(sampleBytes)
	h.start, h.ended, h.konect = bytes.Clone(start), ended, readKONECTHeader(h.comments)
	h.Lines, h.First = text.Lines(start, ended, sampleLines), f.in.Line+1
	h.Whole = ended && len(h.Lines) < sampleLines
	h.table = sync.OnceValue(func() layout.Table { return layout.ReadTable(h.Sample, h.given) })
	return h, err
}

// skipComments passes over the lines of --skip and the leading comments, and notes the comments among
// them. Excel's "sep=;" sets the delimiter.
func (f *File) skipComments(h *head) error {
	for {
		ahead, _, err := f.in.Peek(256)
		if err != nil || len(ahead) == 0 {
			return err
		}
		skipped := f.options.Skip != nil && f.in.Line < int64(*f.options.Skip)
		if hint := text.Lines(ahead, true, 1)[0]; len(hint) == 5 && bytes.EqualFold(hint[:4], []byte("sep=")) {
			f.options.Delimiter = cmp.Or(f.options.Delimiter, hint[4])
		} else if !skipped && bytes.IndexAny(bytes.TrimLeft(ahead, " \t"), "#%\r\n") != 0 {
			return nil
		}
		line, err := f.in.ReadLine()
		if err != nil {
			return err
		} else if isStream(line, false) {
			return errStrayStream
		}
		if line = field.TrimBlanks(line); len(line) > 0 && len(line) <= commentBytes && field.IsNoise(line) {
			if h.comments = appendKept(h.comments, bytes.Clone(line)); !skipped {
				h.Comments, h.CommentLines = appendKept(h.Comments, bytes.Clone(line)), appendKept(h.CommentLines, f.in.Line)
			}
		}
	}
}

// appendKept keeps the first items of a list, and the last.
func appendKept[T any](list []T, item T) []T {
	if len(list) == 2*keptComments {
		list = slices.Delete(list, keptComments, keptComments+1)
	}
	return append(list, item)
}

// percentWords returns the words of a comment that starts with %, in lower case.
func percentWords(comment []byte) []string {
	if comment[0] != '%' {
		return nil
	}
	return strings.Fields(strings.ToLower(string(bytes.TrimLeft(comment, "%"))))
}

// startsWith returns a recogniser that matches a pattern, which no digit starts, against the first lines.
func startsWith(pattern string) func(head) (bool, error) {
	return func(h head) (bool, error) {
		start := bytes.TrimLeft(h.start[:min(len(h.start), 4096)], " \t")
		return len(start) > 0 && start[0]-'0' > 9 && regexp.MustCompile(pattern).Match(bytes.ReplaceAll(start, []byte("\r"), []byte("\n"))), nil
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

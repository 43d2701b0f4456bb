package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// maxTagName bounds the memory of the open elements.
const maxTagName = 1024

// hasRoot recognises an XML document by its outermost element.
func hasRoot(name string) func(head) (bool, error) {
	return func(h head) (bool, error) {
		if len(h.Lines) == 0 || !strings.HasPrefix(strings.TrimSpace(string(h.Lines[0][:min(len(h.Lines[0]), 256)])), "<") {
			return false, nil
		}
		decoder := xml.NewDecoder(strings.NewReader(string(h.start)))
		decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
		for token, _ := decoder.RawToken(); token != nil; token, _ = decoder.RawToken() {
			if root, ok := token.(xml.StartElement); ok {
				return strings.EqualFold(root.Name.Local, name), nil
			}
		}
		return false, nil
	}
}

// readXML reads GraphML or GEXF, in which an edge is <edge source="a" target="b"/> within the element parent.
// It refuses the other of the two, in which it would find no edge.
func readXML(parent, otherRoot string) func(*File) error {
	return func(f *File) error {
		return (&xmlReader{file: f, feed: &text.Feed{Buffer: f.in}, parent: parent, otherRoot: otherRoot}).read()
	}
}

type xmlReader struct {
	feed              *text.Feed
	parent, otherRoot string
	file              *File
	open              []string
	graphs            int
}

// read matches the tags itself, since xml.Decoder.Token would keep the name spaces of all open elements.
func (r *xmlReader) read() error {
	decoder := xml.NewDecoder(r.feed)
	decoder.Entity, decoder.CharsetReader = xml.HTMLEntity, decodeCharset
	for {
		r.feed.Mark()
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			err = r.start(token)
		case xml.EndElement:
			if len(r.open) == 0 || r.open[len(r.open)-1] != token.Name.Local {
				return fmt.Errorf("the end tag %s closes no element", row.Quote(token.Name.Local))
			}
			r.open = r.open[:len(r.open)-1]
		}
		if err != nil {
			return r.finish(err)
		}
	}
}

func (r *xmlReader) finish(err error) error {
	syntax, malformed := errors.AsType[*xml.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF) && len(r.open) > 0, malformed && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return fmt.Errorf("the file is %w: an element is never closed", stream.ErrCut)
	case errors.Is(err, io.EOF) && r.graphs == 0:
		return errors.New("the file has no graph element")
	case errors.Is(err, io.EOF):
		return nil
	case malformed:
		return fmt.Errorf("this is not well-formed XML: %s", row.Printable(syntax.Msg))
	}
	return err
}

func (r *xmlReader) start(element xml.StartElement) error {
	name, inParent := element.Name.Local, len(r.open) > 0 && r.open[len(r.open)-1] == r.parent
	switch r.open = append(r.open, name); {
	case len(r.open) > text.MaxDepth:
		return text.ErrDeep
	case len(name) > maxTagName:
		return fmt.Errorf("the name of a tag is longer than the limit of %d bytes", maxTagName)
	case len(r.open) == 1 && strings.EqualFold(name, r.otherRoot):
		return fmt.Errorf("the outermost element is %[1]s; pass --from %[1]s, or drop the flag", r.otherRoot)
	case name == "graph" && len(r.open) <= 2:
		if r.graphs++; r.graphs > 1 {
			return errors.New("a second graph starts here; give each a file of its own")
		}
	case name == "hyperedge" && inParent:
		return errors.New("a hyperedge is no edge of a graph; write it as pairs")
	case name == "edge" && inParent:
		var source, target string
		for _, attribute := range element.Attr {
			switch attribute.Name {
			case xml.Name{Local: "source"}:
				source = attribute.Value
			case xml.Name{Local: "target"}:
				target = attribute.Value
			}
		}
		if source == "" || target == "" {
			return errors.New("an endpoint is empty; fill it in, or drop the edge")
		}
		return r.file.emit(r.feed.Line, []byte(source), []byte(target))
	}
	return nil
}

// decodeCharset undoes the encoding that a document declares. The wide ones are undone already.
func decodeCharset(name string, in io.Reader) (io.Reader, error) {
	switch label := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name)); {
	case strings.HasPrefix(label, "utf"), strings.HasSuffix(label, "ascii"):
		return in, nil
	case label == "iso88591", label == "latin1", label == "windows1252", label == "cp1252":
		return charmap.Windows1252.NewDecoder().Reader(in), nil
	}
	return nil, errors.New("save the file as UTF-8")
}

package format

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
)

const (
	unpack  = "unpack it and pass the edge list inside"
	saveCSV = "save the sheet as CSV"
	convert = "export the graph as an edge list or CSV"
)

var binaryFormats = []struct {
	offset              int
	magic, name, advice string
}{
	{257, "ustar", "a tar archive", unpack + ", as in tar -xOf ARCHIVE MEMBER | ecolor"},
	{0, "PK\x03\x04", "a zip archive", unpack + ", as in unzip -p ARCHIVE MEMBER | ecolor"},
	{0, "PK\x05\x06", "an empty zip archive", unpack},
	{0, "7z\xbc\xaf", "a 7z archive", unpack},
	{0, "Rar!\x1a", "a RAR archive", unpack},
	{0, "\x04\x22\x4d\x18", "LZ4 data", "decompress it into a pipe"},
	{0, "\x1f\x8b", "compressed twice", "decompress it once into a pipe"},
	{0, "\x28\xb5\x2f\xfd", "compressed twice", "decompress it once into a pipe"},
	{0, "\xd0\xcf\x11\xe0", "an Excel xls workbook", saveCSV},
	{0, "PAR1\x15", "a Parquet file", convert},
	{0, "\x93NUMPY", "a NumPy array", convert},
	{0, "\x89HDF", "an HDF5 file", convert},
	{0, "MATLAB 5", "a MATLAB file", convert},
	{0, "SQLite format 3", "an SQLite database", convert},
	{0, "%PDF-", "a PDF document", convert},
}

func refusal(name, advice string) error {
	return fmt.Errorf("this is %s, which ecolor does not read; %s", name, advice)
}

func refuseBinary(head []byte) error {
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		if bytes.Contains(head, []byte("xl/w")) {
			return refusal("an Excel xlsx workbook", saveCSV)
		}
		if bytes.Contains(head, []byte("opendocument.spreadsheet")) {
			return refusal("an OpenDocument spreadsheet", saveCSV)
		}
	}
	for _, f := range binaryFormats {
		// A text may have any word at byte 257, but no zero before it.
		if len(head) > f.offset && bytes.HasPrefix(head[f.offset:], []byte(f.magic)) && (f.offset == 0 || bytes.IndexByte(head[:f.offset], 0) >= 0) {
			return refusal(f.name, f.advice)
		}
	}
	head = head[:min(len(head), 4096)]
	control := 0
	for _, c := range head {
		if c < '\t' || c > '\r' && c < ' ' && c != 0x1b {
			control++
		}
	}
	if bytes.IndexByte(head, 0) >= 0 || control > 4+len(head)/20 {
		return refusal("binary data", convert)
	}
	return nil
}

// textFormats are matched against the first lines, joined.
var textFormats = []struct {
	pattern, name, advice string
}{
	{`(?i)\A(<\?xml[^>]*>\s*)?<(!doctype html|html[\s>])`, "a web page (HTML)", "download the raw file"},
	{`\A<\?xml`, "XML", convert},
	{`\A>>(graph|sparse|digraph)6<<`, "graph6", "convert it with nauty's listg -e"},
	{`(?i)\A(//.*\s+)*(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{`, "Graphviz DOT", convert},
	{`\ALEDA\.GRAPH`, "LEDA", convert},
	{`(?i)\Anodedef>`, "GDF", convert},
	{`(?i)\Adl[\s,]+n\s*=`, "UCINET DL", convert},
	{`\Aversion https://git-lfs`, "a Git LFS pointer", "fetch the file itself with git lfs pull"},
}

func refuseText(s text.Sample, suffix string) error {
	if len(s.Lines) == 0 {
		return nil
	}
	head := field.TrimBlanks(bytes.Join(s.Lines[:min(len(s.Lines), 12)], []byte("\n")))
	if len(head) > 0 && head[0]-'0' <= 9 {
		return nil // none of them starts with a digit
	}
	for _, f := range textFormats {
		if regexp.MustCompile(f.pattern).Match(head[:min(len(head), 4096)]) {
			return refusal(f.name, f.advice)
		}
	}
	if slices.Contains([]string{".g6", ".s6", ".d6"}, suffix) || isGraph6(s.Lines[0]) {
		return refusal("graph6 or sparse6", "convert it with nauty's listg -e")
	}
	return nil
}

// isGraph6 reports whether a line is one word of nauty's alphabet and, for
// graph6 proper, as long as the vertex count in its first bytes demands.
func isGraph6(line []byte) bool {
	body := bytes.TrimLeft(line, ":&")
	if len(body) < 2 || slices.ContainsFunc(body, func(c byte) bool { return c < '?' || c > '~' }) {
		return false
	}
	n := int(body[0] - '?')
	return len(body) < len(line) || body[0] == '~' && len(body) > 300 ||
		len(body) == 1+(n*(n-1)/2+5)/6 && bytes.Count(body, []byte("|")) != 1
}

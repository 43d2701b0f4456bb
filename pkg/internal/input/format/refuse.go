package format

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
)

const (
	unpack  = "unpack it and pass the edge list inside"
	saveCSV = "save the sheet as CSV"
	convert = "export the graph as an edge list or CSV"
	listg   = "nauty's listg -b converts it to DIMACS format"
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
		if c < '\t' && c != 1 || c > '\r' && c < ' ' && c != 0x1b {
			control++
		}
	}
	if bytes.IndexByte(head, 0) >= 0 || control > 4+len(head)/20 {
		return refusal("binary data", convert)
	}
	return nil
}

// A signature is a pattern for the first lines of a kind of file that is not read.
type signature struct{ pattern, name, advice string }

var textFormats = []signature{
	{`(?i)\A(<\?xml[^>]*>\s*)?<(!doctype html|html[\s>])`, "a web page (HTML)", "download the raw file"},
	{`\A<\?xml`, "XML", convert},
	{`\A>>(graph|sparse|digraph)6<<`, "graph6", listg},
	{`(?i)\A(//.*\s+|(?s:/\*.*?\*/)\s*|#.*\s+)*(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{`, "Graphviz DOT", convert},
	{`\ALEDA\.GRAPH`, "LEDA", convert},
	{`(?i)\Anodedef>`, "GDF", convert},
	{`(?i)\Adl[\s,]+n\s*=`, "UCINET DL", convert},
	{`\Aversion https://git-lfs`, "a Git LFS pointer", "fetch the file itself with git lfs pull"},
}

const (
	writeCells = "write the vertices of each cell on a line, and give that to ecolor --hyper"
	writeGates = "write the qubits or wires of each gate on a line, and give that to ecolor --hyper if some have more than two"
	anyOrder   = "; a coloring does not keep the order of the gates"
)

// otherModels hold graphs, but in rows that would pass for edges. Flags that pick columns overrule them.
var otherModels = []signature{
	{`\A((mtllib|usemtl|[ogs]) .*\s+|#.*\s+)*(v( +-?[\d.]+(e\S+)?){3,7}\s+){3}`, "an OBJ mesh", `to color its faces, run sed -n 's|/[^ ]*||g; s/^f //p' FILE | ecolor --hyper`},
	{`\A([CN]?OFF\s+(#.*\s+)*\d+ \d+|ply\s+format |solid.*\s+facet )`, "an OFF, PLY or STL mesh", writeCells},
	{`(?i)\A(\$MeshFormat|MeshVersionFormatted|NDIME *=|\*(heading|node)\b.*\n|.*\s+ASCII\s+DATASET )`, "a finite-element mesh", writeCells},
	{`\A(//.*\s+)*(OPENQASM \d|qreg \w+\[)`, "an OpenQASM circuit", `to color its gates on two qubits, run grep -oE '\w+\[[0-9]+\], *\w+\[[0-9]+\]' FILE | ecolor` + anyOrder},
	{`\A(\.model \S|(INPUT\(.*\s+){2}|QUBIT_COORDS\(|DECLARE \w+ BIT)|(?m)^(CX|CZ|CNOT)( \d+)+$(?s:.*)^(TICK$|M |MEASURE )`, "a circuit", writeGates + anyOrder},
}

// refuseOtherModels recognises nothing, but stops at meshes, circuits and parity checks.
func refuseOtherModels(h head) (bool, error) {
	if h.columned {
		return false, nil
	}
	// MacKay's format has the sizes, the largest degrees, and the degree of each column and of each row.
	if rows := h.table().Rows; len(rows) > 1 && len(rows[0]) == 2 && len(rows[1]) == 2 && (h.suffix == ".alist" && (len(rows) == 2 || len(rows[2]) > 2) ||
		len(rows) > 3 && len(rows[2]) > 2 && rows[0][0] == strconv.Itoa(len(rows[2])) && rows[0][1] == strconv.Itoa(len(rows[3])) && slices.Contains(rows[2], rows[1][0]) && slices.Contains(rows[3], rows[1][1])) {
		return false, refusal("a parity-check matrix in alist format",
			`to color its Tanner graph, run awk 'NR==1 {n=$1} NR>4 && NR<=n+4 {for (i=1; i<=NF; i++) if ($i+0) print NR-4, $i+0}' FILE | ecolor --bipartite`)
	}
	return false, refuseSignatures(h.Sample, otherModels)
}

func refuseSignatures(s text.Sample, signatures []signature) error {
	head := field.TrimBlanks(bytes.Join(s.Lines[:min(len(s.Lines), 100)], []byte("\n")))
	for _, f := range signatures {
		// None of them starts with a digit, so a file of numbers needs no pattern compiled.
		if len(head) > 0 && head[0]-'0' > 9 && regexp.MustCompile(f.pattern).Match(head[:min(len(head), 4096)]) {
			return refusal(f.name, f.advice)
		}
	}
	return nil
}

func refuseText(s text.Sample, suffix string) error {
	if err := refuseSignatures(s, textFormats); err != nil || len(s.Lines) == 0 {
		return err
	}
	if slices.Contains([]string{".g6", ".s6", ".d6"}, suffix) || isGraph6(s.Lines[0]) {
		return refusal("graph6 or sparse6", listg)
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

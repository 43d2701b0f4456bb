package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"ecolor/pkg/stream"
)

// Graph are the flags that say how to read a graph.
type Graph struct {
	Symmetric bool      `help:"The file lists each edge both ways: keep one. A false claim is an error." group:"Reading a graph"`
	Simple    bool      `help:"Keep the first row of each pair. Otherwise a repeated pair is a parallel edge." group:"Reading a graph"`
	Bipartite bool      `help:"The two columns are separate id spaces, so \"1 1\" is an edge." group:"Reading a graph"`
	Loops     string    `enum:"skip,error" default:"skip" placeholder:"skip|error" help:"Skip and count self-loops (the default), or refuse them." group:"Reading a graph"`
	From      string    `enum:"auto,edges,csv,tsv,konect,mtx,dimacs,metis,hmetis,adjlist,matrix,edgeindex,sif,ntriples,json,python,pajek,graphml,gexf,gml" default:"auto" placeholder:"FORMAT" help:"The file format: ${enum}." group:"Reading a graph"`
	Delimiter delimiter `help:"The column separator: one character, several such as ::, or tab, space, comma, semicolon, bar or aligned (two spaces or more)." placeholder:"TEXT" group:"Reading a graph"`
	Skip      *uint32   `help:"Pass over so many lines at the start of each file." placeholder:"N" group:"Reading a graph"`
	Header    *bool     `negatable:"" help:"Whether the first row names the columns." group:"Reading a graph"`
	Columns   []string  `help:"The endpoint columns, by name or by number from 1." placeholder:"U,V" group:"Reading a graph"`
	Count     string    `help:"Each row stands for as many parallel edges as this column says. For a matrix: value." placeholder:"COLUMN" group:"Reading a graph"`
	Missing   []string  `sep:"none" help:"A cell with this text is empty. It may be repeated." placeholder:"TEXT" group:"Reading a graph"`
	TempDir   string    `short:"T" help:"Directory for what outgrows the memory. Default: TMPDIR." placeholder:"DIR"`
}

// Input returns the given files, to be read as the flags say.
func (g Graph) Input(files []string) stream.Input {
	in := stream.Input{
		Files: files, Reader: os.Stdin, Columns: g.Columns, Count: g.Count, Missing: g.Missing,
		Bipartite: g.Bipartite, Symmetric: g.Symmetric, Simple: g.Simple, RefuseLoops: g.Loops == "error",
	}
	if len(g.Delimiter) == 1 {
		in.Delimiter = g.Delimiter[0]
	} else {
		in.Separator = string(g.Delimiter)
	}
	switch g.From {
	case "auto", "":
	case "csv", "tsv":
		if in.Format = stream.EdgeList; g.Delimiter == "" {
			in.Delimiter = map[string]byte{"csv": ',', "tsv": '\t'}[g.From]
		}
	default:
		in.Format = stream.Format(g.From)
	}
	if g.Skip != nil {
		in.Skip = new(int(*g.Skip))
	}
	if g.Header != nil {
		if in.Header = stream.NoHeader; *g.Header {
			in.Header = stream.WithHeader
		}
	}
	return in
}

// Notes joins a summary and the remarks that follow it, leaving out the empty ones.
func Notes(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; ")
}

type delimiter string

func (d *delimiter) UnmarshalText(text []byte) error {
	named := map[string]delimiter{"tab": "\t", `\t`: "\t", "space": " ", "comma": ",", "semicolon": ";", "bar": "|", "pipe": "|", "aligned": "aligned"}
	given := string(text)
	// Several letters are more likely a mistyped name than a separator.
	word := len(given) > 1 && !strings.ContainsFunc(given, func(c rune) bool { return !unicode.IsLetter(c) })
	if *d = named[strings.ToLower(given)]; *d == "" && !word && !strings.ContainsAny(given, "\"\r\n\\0123456789") {
		*d = delimiter(given)
	}
	if *d == "" {
		return fmt.Errorf("%q cannot separate columns; give one character, several such as :: or ' vs ', or tab, space, comma, semicolon, bar or aligned", text)
	}
	return nil
}

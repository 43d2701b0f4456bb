package cli

import (
	"fmt"
	"os"
	"strings"

	"ecolor/pkg/stream"
)

// Graph are the flags that say how to read a graph.
type Graph struct {
	TempDir   string    `short:"T" help:"Directory for sorts that outgrow the memory. Default: TMPDIR." placeholder:"DIR"`
	Symmetric bool      `help:"The file lists each edge both ways: keep one. A false claim is an error." group:"Reading a graph"`
	Simple    bool      `help:"Keep the first row of each pair. Otherwise a repeated pair is a parallel edge." group:"Reading a graph"`
	Bipartite bool      `help:"The two columns are separate id spaces, so \"1 1\" is an edge." group:"Reading a graph"`
	Loops     string    `enum:"skip,error" default:"skip" placeholder:"skip|error" help:"Skip and count self-loops (the default), or refuse them." group:"Reading a graph"`
	From      string    `enum:"auto,edges,csv,tsv,konect,mtx,dimacs,metis" default:"auto" placeholder:"FORMAT" help:"The file format: ${enum}." group:"Reading a graph"`
	Delimiter delimiter `help:"The column separator: one character, or tab, space, comma, semicolon or bar." placeholder:"CHAR" group:"Reading a graph"`
	Header    *bool     `negatable:"" help:"Whether the first row names the columns." group:"Reading a graph"`
	Columns   []string  `help:"The endpoint columns, by name or by number from 1." placeholder:"U,V" group:"Reading a graph"`
}

// Input returns the given files, to be read as the flags say.
func (g Graph) Input(files []string) stream.Input {
	in := stream.Input{
		Files: files, Reader: os.Stdin, Delimiter: byte(g.Delimiter), Columns: g.Columns,
		Bipartite: g.Bipartite, Symmetric: g.Symmetric, Simple: g.Simple, RefuseLoops: g.Loops == "error",
	}
	switch g.From {
	case "auto", "":
	case "csv", "tsv":
		if in.Format = stream.EdgeList; in.Delimiter == 0 {
			in.Delimiter = map[string]byte{"csv": ',', "tsv": '\t'}[g.From]
		}
	default:
		in.Format = stream.Format(g.From)
	}
	if g.Header != nil {
		if in.Header = stream.NoHeader; *g.Header {
			in.Header = stream.WithHeader
		}
	}
	return in
}

type delimiter byte

func (d *delimiter) UnmarshalText(text []byte) error {
	named := map[string]delimiter{"tab": '\t', `\t`: '\t', "space": ' ', "comma": ',', "semicolon": ';', "bar": '|', "pipe": '|'}
	if *d = named[strings.ToLower(string(text))]; *d == 0 && len(text) == 1 && !strings.ContainsAny(string(text), "\"\r\n\\0123456789") {
		*d = delimiter(text[0])
	}
	if *d == 0 {
		return fmt.Errorf("%q cannot separate columns; give one character, or tab, space, comma, semicolon or bar", text)
	}
	return nil
}

package format

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/stream"
)

// isPajek allows for a title above the first section, as Pajek does.
var isPajek = startsWith(`(?i)\A(.*\n+){0,12}\s*\*(vertices\s+\d|network\s|(arcs|edges)(list)?\s*(\n|\z))`)

// pajekReader reads the sections of a Pajek network. Vertices are named by their numbers.
type pajekReader struct {
	*File
	section string
	// vertices is 0 if the file does not say. In a network of two modes, the first so many are the rows of a matrix.
	vertices, firstMode uint64
	linked              bool // there was a section of edges
	// beside is set in a partition or a vector of a project file, which has a *Vertices line of its own.
	beside bool

	grid    *grid // of a *Matrix section
	entries uint64
}

func readPajek(f *File) error {
	r := &pajekReader{File: f}
	defer func() { r.grid.close() }()
	if err := f.eachLine(&scan.Scanner{}, r.readLine); err != nil {
		return err
	} else if !r.linked {
		return fmt.Errorf("the file has no *Edges or *Arcs line, so it is %w or not a Pajek network", stream.ErrCut)
	}
	return r.endMatrix()
}

func (r *pajekReader) readLine(line []byte) error {
	if line = field.TrimBlanks(line); field.IsNoise(line) || string(line) == "\x1a" {
		return nil
	}
	if line[0] == '*' {
		if err := r.endMatrix(); err != nil {
			return err
		}
		return r.beginSection(line)
	}
	switch r.section {
	case "*edges", "*arcs", "*edgeslist", "*arcslist":
		return r.readEdges(line, strings.HasSuffix(r.section, "list"))
	case "*matrix":
		return r.readEntries(line)
	}
	return nil
}

func (r *pajekReader) beginSection(line []byte) error {
	name, rest := field.NextWord(line)
	switch r.section = strings.ToLower(string(name)); r.section {
	case "*network", "*vertices":
		if r.beside && r.section == "*vertices" {
			return nil
		}
		if r.beside = false; r.linked {
			return errors.New("a second network starts here; give each a file of its own")
		}
		var sizes [2]uint64
		if readNumbers(rest, sizes[:]); r.section == "*vertices" {
			r.vertices, r.firstMode = sizes[0], sizes[1]
		}
	case "*matrix":
		if r.firstMode >= r.vertices || r.vertices >= 1<<31 {
			return errors.New("a *Matrix needs the number of its vertices in a *Vertices line")
		}
		r.linked, r.grid, r.entries = true, &grid{log: r.newLog()}, 0
	case "*edges", "*arcs", "*edgeslist", "*arcslist":
		r.linked = true
	case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
		r.beside = true
	case "*description":
	default:
		return fmt.Errorf("%s is no section of a Pajek network that ecolor reads", row.Quote(string(name)))
	}
	return nil
}

// readEdges reads "1 2 weight", or in a list "1 2 3 4".
func (r *pajekReader) readEdges(line []byte, list bool) error {
	var ends [2]uint64
	if first, after := field.NextWord(line); bytes.HasSuffix(first, []byte(":")) {
		line = after // the number of a relation
	}
	for i, rest := 0, line; i < 2 || list; i++ {
		var word []byte
		if word, rest = field.NextWord(rest); len(word) == 0 && list {
			break
		}
		number, ok := row.Number(word)
		if !ok {
			return fmt.Errorf("%s does not give two vertex numbers", row.Quote(string(line)))
		}
		if r.vertices > 0 && number > r.vertices {
			return fmt.Errorf("the vertex %d is outside the declared range, 1 to %d", number, r.vertices)
		}
		if ends[min(i, 1)] = number; i > 0 {
			if err := r.emitNumbers(r.in.Line, ends[0], ends[1]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *pajekReader) readEntries(line []byte) error {
	width := r.vertices - r.firstMode
	for word, rest := field.NextWord(line); len(word) > 0; word, rest = field.NextWord(rest) {
		if err := r.grid.add(entry{row: r.entries / width, column: r.firstMode + r.entries%width, line: r.in.Line, text: word}); err != nil {
			return err
		}
		r.entries++
	}
	return nil
}

func (r *pajekReader) endMatrix() error {
	g, rows := r.grid, r.firstMode
	if r.grid = nil; g == nil {
		return nil
	}
	defer g.close()
	if rows == 0 {
		rows = r.vertices
	}
	if want := rows * (r.vertices - r.firstMode); r.entries != want {
		return fmt.Errorf("the matrix has %d entries, and its vertices call for %d", r.entries, want)
	}
	return g.replay(g.symmetric() && !r.options.Bipartite, func(e entry) error { return r.emitNumbers(e.line, e.row+1, e.column+1) })
}

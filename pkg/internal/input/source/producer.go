package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/stream"
)

const (
	queued = 5
	// maxFileWarnings keeps a file with a fault on every line from flooding the terminal.
	maxFileWarnings = 40
)

// Part is one stream of the input, as its control lines describe it and as it was found.
type Part struct {
	File    string
	Line    int64 // of the trailer
	Header  wire.Header
	Trailer wire.Trailer
	Found   wire.Sum
}

// Mismatch returns an error if the rows are not those of the trailer.
func (p Part) Mismatch() error {
	var detail string
	switch {
	case p.Found.Rows != p.Trailer.Rows:
		detail = fmt.Sprintf("it counts %d rows, and the stream has %d", p.Trailer.Rows, p.Found.Rows)
	case p.Found.Hash != p.Trailer.Hash:
		detail = "the checksum differs, so an edge was changed"
	default:
		return nil
	}
	return &row.Error{File: p.File, Line: p.Line, Err: fmt.Errorf(
		"%w: %s; if the stream was edited on purpose, drop the '#' lines with grep -v '^#'", stream.ErrChecksum, detail)}
}

// opening is the producer's first word.
type opening struct {
	header wire.Header
	simple bool
	schema Schema
	err    error
}

// producer parses the files on a goroutine of its own.
type producer struct {
	ctx    context.Context
	graph  *Graph
	config Config
	opened chan opening
	// proceed answers opened: whether the graph is bipartite, which another input may have declared.
	proceed chan bool
	blocks  chan *row.Block
	err     error // io.EOF or a fault; read after blocks is closed

	first    *opening // the first part, which the others must agree with
	part     Part
	warnings int
	filter
	pieces
}

func startProducer(ctx context.Context, g *Graph, config Config) *producer {
	p := &producer{
		ctx: ctx, graph: g, config: config,
		opened: make(chan opening, 1), proceed: make(chan bool, 1), blocks: make(chan *row.Block, queued),
	}
	p.filter = newFilter(config)
	go func() {
		defer close(p.blocks)
		err := p.run()
		if p.first == nil {
			p.opened <- opening{header: wire.Header{Bipartite: p.config.Bipartite}, err: err}
		}
		if p.err = err; err == nil {
			p.err = io.EOF
		}
	}()
	return p
}

func (p *producer) run() error {
	// A mistyped last name should not surface after an hour on the first file.
	for _, name := range p.config.Files {
		if _, err := os.Stat(name); err != nil && name != "-" {
			return &row.Error{File: name, Err: err}
		}
	}
	for _, name := range p.config.ownFiles(p.ctx) {
		if err := p.config.withFile(p.ctx, name, p.warn, p.readFile); err != nil {
			return err
		}
	}
	if p.first == nil {
		p.graph.Warn("the input is empty")
	}
	if err := p.refuseSome(); err != nil {
		return err
	}
	return p.conclude(p.graph.Warn)
}

func (p *producer) readFile(file *format.File) error {
	begun := false
	return file.EachBlock(func(b *row.Block) error {
		if !begun {
			if err := p.beginFile(file); err != nil {
				return err
			}
		}
		begun = true
		return p.pass(b, file)
	})
}

func (p *producer) beginFile(file *format.File) error {
	p.part = Part{File: file.Name}
	p.graph.noteSchema(file, p.config.Options, p.first == nil)
	if s := &file.Schema; p.first != nil && s.Names == nil && s.Columns != nil && p.first.schema.Width == s.Width && len(p.first.schema.Columns) > 1 && slices.Max(s.Columns) != slices.Max(p.first.schema.Columns) {
		file.WarnAt(0, fmt.Sprintf("read the columns %s, but %s in the first file; --columns %[2]s reads all files alike", advice.Numbered(s.Columns), advice.Numbered(p.first.schema.Columns)))
	}
	header := wire.Header{Kind: wire.Edges, Bipartite: file.Bipartite}
	if file.Stream {
		return nil // each of its parts has a header
	} else if p.config.Colored {
		header.Kind = wire.Colors
	}
	return file.At(0, p.begin(header, file))
}

func (p *producer) warn(message string) {
	if p.warnings++; p.warnings <= maxFileWarnings {
		p.graph.Warn(message)
	} else {
		p.graph.Warn("further warnings about lines of the input are not shown")
	}
}

// pass filters a block, and hands on what is left of it.
func (p *producer) pass(b *row.Block, file *format.File) error {
	if p.foreign {
		b.N = 0
	} else if err := p.apply(b, &p.part.Found); err != nil {
		return err
	}
	p.part.Line = file.Line()
	if err := p.control(b, file); err != nil || b.N == 0 && b.Mark == "" {
		b.Release()
		return file.At(p.part.Line, err)
	}
	select {
	case p.blocks <- b:
		return nil
	case <-p.ctx.Done():
		return p.ctx.Err()
	}
}

// control acts on the mark of b, and leaves only the marks that are the stage's business.
func (p *producer) control(b *row.Block, file *format.File) error {
	var err error
	switch wire.Word(b.Mark) {
	case wire.HeaderWord:
		p.part.Found = wire.Sum{}
		if p.part.Header, err = wire.ParseHeader(b.Mark); err == nil {
			err = p.begin(p.part.Header, file)
		}
	case wire.TrailerWord:
		if p.part.Trailer, err = wire.ParseTrailer(b.Mark); err != nil {
			break
		}
		if p.endPiece(p.part.Trailer); p.config.Judge != nil {
			p.config.Judge(p.part)
		} else if err := p.part.Mismatch(); err != nil && !p.foreign {
			return err
		}
	case wire.CutWord:
		if _, err = wire.ParseCut(b.Mark); err == nil && p.dealt && !p.foreign {
			return nil
		}
	case wire.PlanWord, wire.FlushWord:
		if _, err = wire.ParsePlan(b.Mark); err == nil && p.part.Header.Kind == wire.Batches {
			return nil
		}
	}
	b.Mark = ""
	return err
}

// begin starts a part: a plain file, or a stream within a file.
func (p *producer) begin(h wire.Header, file *format.File) error {
	in := p.config.Input
	if err := p.config.Accept(h.Kind); err != nil {
		return err
	}
	staged := h.Kind == wire.Levels || h.Kind == wire.Batches
	if staged && (in.Simple || in.Symmetric || in.Bipartite && !h.Bipartite) {
		return fmt.Errorf("--simple, --symmetric and --bipartite belong to the first stage, and this is already a %s stream; pass them to bipartize", h.Kind)
	}
	h.Bipartite = h.Bipartite || in.Bipartite
	if h.Bipartite && in.Symmetric {
		return errors.New("--symmetric makes no sense for a bipartite graph, whose columns are separate id spaces; drop it")
	}
	if err := p.beginPiece(h); err != nil {
		return err
	}
	simple := in.Simple || file.Simple || h.Simple
	p.tally.whole = p.dealt && h.Dealt
	h.Simple, h.Cut = simple && p.config.KeepRepeats, h.Cut && p.dealt
	this := &opening{header: h, simple: simple, schema: file.Schema}
	var err error
	if p.first == nil {
		err = p.announce(this)
	} else {
		err = p.first.refuseAfter(this, staged)
	}
	p.beginPart(this.header, file, simple && !h.Simple)
	return err
}

// announce hands the first part to the reader, and waits to hear whether the graph is bipartite.
func (p *producer) announce(first *opening) error {
	if h := &first.header; len(p.config.Files) > 1 {
		h.Vertices, h.Edges, h.MaxDegree = 0, 0, 0
	} else if p.config.Symmetric {
		h.Edges, h.MaxDegree = h.Edges/2, h.MaxDegree/2
	}
	p.first = first
	p.opened <- *first
	select {
	case bipartite := <-p.proceed:
		if bipartite && !first.header.Bipartite {
			first.header.Bipartite, p.config.Bipartite = true, true
		}
		return nil
	case <-p.ctx.Done():
		return p.ctx.Err()
	}
}

// refuseAfter stops at a later part that cannot be of the same graph.
func (o *opening) refuseAfter(later *opening, staged bool) error {
	switch spaces, others := o.schema.Spaces(), later.schema.Spaces(); {
	case staged || o.header.Kind != later.header.Kind:
		return fmt.Errorf("a %s stream cannot follow a %s stream; join the edges before bipartize, or the colors after ecolor", later.header.Kind, o.header.Kind)
	case spaces != others && spaces != [2]string{} && others != [2]string{}:
		return errors.New("the id spaces are not those of the first file, so equal ids would be taken for one vertex; make the ids distinct, and drop the spaces from the headers")
	case o.header.Bipartite != later.header.Bipartite:
		return errors.New("only some parts of the input are bipartite; pass --bipartite if all are")
	case o.simple != later.simple:
		return errors.New("only some parts of the input are simple graphs by their format; pass --simple to read all so")
	}
	return nil
}

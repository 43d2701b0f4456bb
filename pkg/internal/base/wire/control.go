// Package wire defines the control lines and the checksum of the stream format,
// for its reader and its writer. The specification is ecolor-stream(5).
package wire

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/stream"
)

// The first words of the control lines.
const (
	HeaderWord  = "#ecolor"
	TrailerWord = "#end"
	PlanWord    = "#plan"
	FlushWord   = "#flush"
	CutWord     = "#cut"

	// Only pieces have version 2, since a reader of version 1 would deal their rows again and lose some.
	version, pieceVersion = "1", "2"
	// PieceOpening is the first words of their header.
	PieceOpening = HeaderWord + " " + pieceVersion + " " + string(Edges)
	// MaxHint is the largest value that a hint is taken at, so that arithmetic
	// on an absurd one cannot overflow.
	MaxHint = 1 << 40
)

// Kind says what the rows of a stream hold after their endpoints.
type Kind string

// The kinds of stream, in pipeline order.
const (
	Edges   Kind = "edges"
	Levels  Kind = "levels"
	Batches Kind = "batches"
	Colors  Kind = "colors"
)

// Tags returns the number of columns after the endpoints.
func (k Kind) Tags() int {
	switch k {
	case Levels, Batches:
		return 2
	case Colors:
		return 1
	default:
		return 0
	}
}

// Word returns the first word of a control line.
func Word(line string) string {
	if i := strings.IndexAny(line, " \t"); i >= 0 {
		return line[:i]
	}
	return line
}

// Header is the first line of a stream. A zero field is unknown.
type Header struct {
	Kind Kind
	// Hints, which may be wrong.
	Vertices, Edges, MaxDegree uint64

	Bipartite bool
	Seed      uint64       // of the levels, or of the shards
	Residual  uint64       // the level that stands for all deeper ones
	Space     uint64       // the paper's s
	Shard     stream.Shard // in a colors stream, or in the edges stream of a piece
	Simple    bool         // in an edges stream: a repeated pair is one edge
	// In a piece: Dealt is set if its rows were not chosen by their hashes, and Cut if some have their colors.
	Dealt, Cut bool
	// Distance, in a colors stream, is what the coloring was asked to keep, if that is more than 1.
	Distance uint64
}

// Described reports whether the header gives the size and the maximum degree.
func (h Header) Described() bool { return h.Vertices != 0 && h.Edges != 0 && h.MaxDegree != 0 }

// Leveled reports whether the rows have levels, as those of bipartize and batchify do.
func (k Kind) Leveled() bool { return k == Levels || k == Batches }

// Opening returns the first words of a header, which depend on its kind alone.
func (k Kind) Opening() string { return HeaderWord + " " + version + " " + string(k) }

// Keys returns what follows the opening.
func (h Header) Keys() string {
	var out strings.Builder
	put := func(key string, value uint64, always bool) {
		if value != 0 || always {
			fmt.Fprintf(&out, " %s=%d", key, value)
		}
	}
	put("vertices", h.Vertices, false)
	put("edges", h.Edges, false)
	put("max-degree", h.MaxDegree, false)
	for i, set := range []bool{h.Bipartite, h.Simple, h.Dealt, h.Cut} {
		if set {
			out.WriteString(" " + []string{"bipartite", "simple", "dealt", "cut"}[i] + "=true")
		}
	}
	leveled := h.Kind.Leveled()
	put("seed", h.Seed, leveled || h.Shard.Count > 0)
	put("residual", h.Residual, leveled)
	put("space", h.Space, false)
	put("distance", h.Distance, false)
	if h.Shard.Count > 0 {
		out.WriteString(" shard=" + h.Shard.String())
	}
	return out.String()
}

// ParseHeader reads a header line. Unknown keys are passed over.
func ParseHeader(line string) (Header, error) {
	words := strings.Fields(line)
	if len(words) < 3 {
		return Header{}, errors.New("the stream header names no version and kind")
	}
	if words[1] != version && words[1] != pieceVersion {
		return Header{}, fmt.Errorf("the stream has format version %s, and this program reads up to version %s; upgrade ecolor", row.Quote(words[1]), pieceVersion)
	}
	h := Header{Kind: Kind(words[2])}
	if h.Kind != Edges && h.Kind.Tags() == 0 {
		return h, fmt.Errorf("unknown kind of stream %s; upgrade ecolor", row.Quote(words[2]))
	}
	f := parseFields(words[3:])
	h.Vertices, h.Edges, h.MaxDegree = f.hint("vertices"), f.hint("edges"), f.hint("max-degree")
	h.Seed, h.Residual, h.Space = f.number("seed", 10), f.hint("residual"), f.hint("space")
	if text, ok := f.values["bipartite"]; ok {
		var err error
		h.Bipartite, err = strconv.ParseBool(text)
		f.check("bipartite", err)
	}
	h.Simple = h.Kind == Edges && f.values["simple"] == "true"
	h.Distance = min(f.hint("distance"), 1<<30)
	h.Dealt, h.Cut = f.values["dealt"] == "true", f.values["cut"] == "true"
	if text, ok := f.values["shard"]; ok {
		f.check("shard", h.Shard.UnmarshalText([]byte(text)))
	}
	return h, f.err
}

// Plan is the line by which batchify announces new parameters in mid-stream.
type Plan struct {
	MaxDegree, Space uint64
	// Skewed is a hint: the edges so far have a few hubs.
	Skewed bool
}

func (p Plan) String() string {
	line := fmt.Sprintf("%s max-degree=%d space=%d", PlanWord, p.MaxDegree, p.Space)
	if p.Skewed {
		line += " skewed=true"
	}
	return line
}

// ParsePlan reads a plan line.
func ParsePlan(line string) (Plan, error) {
	f := parseFields(strings.Fields(line))
	p := Plan{f.hint("max-degree"), f.hint("space"), f.values["skewed"] == "true"}
	return p, f.err
}

// Cut is the line of a piece after which the rows have a color, up to the next such line.
type Cut struct {
	Color uint64
	// Foreign has the ends of edges in other pieces that have it too.
	Foreign []uint64
}

// MaxCutColor bounds the colors of a cut, and MaxForeign the ends in one line.
const (
	MaxCutColor = 1 << 10
	MaxForeign  = 512
)

func (c Cut) String() string {
	return fmt.Sprintf("%s color=%d foreign=%s", CutWord, c.Color, strings.ReplaceAll(strings.Trim(fmt.Sprint(c.Foreign), "[]"), " ", ","))
}

// ParseCut reads a cut line.
func ParseCut(line string) (Cut, error) {
	f := parseFields(strings.Fields(line))
	c, valid := Cut{Color: f.number("color", 10)}, true
	for _, name := range strings.FieldsFunc(f.values["foreign"], func(r rune) bool { return r == ',' }) {
		number, ok := row.Number([]byte(name))
		c.Foreign, valid = append(c.Foreign, number), valid && ok
	}
	if !valid || c.Color >= MaxCutColor || len(c.Foreign) > MaxForeign || len(c.Foreign)%2 != 0 {
		return Cut{}, errors.New("the cut line is not valid; split the graph again")
	}
	return c, f.err
}

// Sum describes a multiset of rows, whatever their order.
type Sum struct {
	Rows, Hash uint64
}

// RowHash is the checksum's term for a row whose names hash to u and v.
// Being a product, it also changes when two rows trade endpoints.
func RowHash(u, v uint64) uint64 {
	high, low := bits.Mul64(u, bits.RotateLeft64(v, 32))
	return high ^ low
}

// Add counts a row whose names hash to u and v.
func (s *Sum) Add(u, v uint64) {
	s.Rows++
	s.Hash += RowHash(u, v)
}

// Merge counts all the rows of other.
func (s *Sum) Merge(other Sum) {
	s.Rows += other.Rows
	s.Hash += other.Hash
}

// Trailer is the last line of a stream.
type Trailer struct {
	Sum
	// Whole describes the graph that a shard was cut from.
	Whole Sum
	// Dropped describes the rows of a shard's pieces that were repeats, and so no edges.
	Dropped Sum
	// Balance, in a piece, is the checksum of Whole less that of its rows in reverse. It is nil in version 1.
	Balance *uint64
}

// Line returns the trailer as a stream has it.
func (t Trailer) Line(sharded bool) string {
	line := fmt.Sprintf("%s rows=%d sum=%016x", TrailerWord, t.Rows, t.Hash)
	if sharded {
		line += fmt.Sprintf(" whole-rows=%d whole-sum=%016x", t.Whole.Rows, t.Whole.Hash)
	}
	if sharded && t.Dropped != (Sum{}) {
		line += fmt.Sprintf(" dropped-rows=%d dropped-sum=%016x", t.Dropped.Rows, t.Dropped.Hash)
	}
	if t.Balance != nil {
		line += fmt.Sprintf(" whole-balance=%016x", *t.Balance)
	}
	return line
}

// ParseTrailer reads a trailer line.
func ParseTrailer(line string) (Trailer, error) {
	f := parseFields(strings.Fields(line))
	if f.values["rows"] == "" || len(f.values["sum"]) != 16 {
		return Trailer{}, fmt.Errorf("the trailer is %w", stream.ErrCut)
	}
	t := Trailer{
		Sum:     Sum{f.number("rows", 10), f.number("sum", 16)},
		Whole:   Sum{f.number("whole-rows", 10), f.number("whole-sum", 16)},
		Dropped: Sum{f.number("dropped-rows", 10), f.number("dropped-sum", 16)},
	}
	if f.values["whole-balance"] != "" {
		t.Balance = new(f.number("whole-balance", 16))
	}
	return t, f.err
}

// fields are the key=value words of a control line, and the first fault met in them.
type fields struct {
	values map[string]string
	err    error
}

func parseFields(words []string) *fields {
	f := &fields{values: map[string]string{}}
	for _, word := range words {
		if key, value, ok := strings.Cut(word, "="); ok {
			f.values[key] = value
		}
	}
	return f
}

func (f *fields) check(key string, err error) {
	if err != nil && f.err == nil {
		f.err = fmt.Errorf("%s is not a valid value for %s", row.Quote(f.values[key]), key)
	}
}

func (f *fields) number(key string, base int) uint64 {
	text, ok := f.values[key]
	if !ok {
		return 0
	}
	value, err := strconv.ParseUint(text, base, 64)
	f.check(key, err)
	return value
}

func (f *fields) hint(key string) uint64 {
	if _, err := strconv.ParseUint(f.values[key], 10, 64); errors.Is(err, strconv.ErrRange) {
		return MaxHint
	}
	return min(f.number(key, 10), MaxHint)
}

package format

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
)

// konectHeader is what the first two comments declare: "% sym positive", and "% 78 34 34".
type konectHeader struct {
	bipartite bool
	weights   string
	rows      uint64 // 0 if the file does not say
}

// readKONECTHeader returns nil if there is none.
func readKONECTHeader(comments [][]byte) *konectHeader {
	for i, line := range comments {
		words := percentWords(line)
		if len(words) == 0 || !slices.Contains([]string{"bip", "sym", "asym"}, words[0]) {
			continue
		}
		h := &konectHeader{bipartite: words[0] == "bip", weights: append(words, "")[1]}
		if i+1 < len(comments) {
			sizes := percentWords(comments[i+1])
			if len(sizes) > 0 && !slices.ContainsFunc(sizes, func(size string) bool { return !field.IsInteger([]byte(size)) }) {
				h.rows, _ = row.Number([]byte(sizes[0]))
			}
		}
		return h
	}
	return nil
}

func isKONECT(h head) (bool, error) { return h.konect != nil, nil }

// nameKONECTColumns gives the options what the format settles: the endpoints come first, and the value third.
func nameKONECTColumns(o *layout.Options) {
	for _, column := range []*string{&o.Count, &o.Weight} {
		if *column == entryCount {
			*column = "3"
		}
	}
	if o.Columns == nil && !o.Hyper {
		o.Columns = []string{"1", "2"}
	}
}

// openKONECT reads an edge list, and warns where its header gives a row another meaning than one edge.
func openKONECT(f *File, h head) error {
	if err := openEdgeList(f, h); err != nil || h.konect == nil {
		return err
	}
	r := f.list
	if f.Bipartite, f.Schema.Unnamed = h.konect.bipartite, false; f.options.Colored {
		return nil
	}
	if h.konect.weights == "dynamic" {
		f.WarnAt(0, "the network is dynamic: a row with -1 in its third column removes an edge, but every row is read as one; keep only the rows that you mean")
	}
	r.Declared, r.Announced = h.konect.rows, 0
	if h.konect.weights == "positive" && f.options.Columns == nil && f.options.Count == "" && f.options.Fixed == "" && !f.options.Simple && len(h.table().Rows) > 0 && len(h.table().Rows[0]) > 2 {
		r.watchMultiplicities()
	}
	return nil
}

// watchMultiplicities has the third column read into the tags, up to the first row that stands for several edges.
func (r *edgeListReader) watchMultiplicities() {
	r.scanner.Tags, r.counted = 1, true
	r.rows = func(b *row.Block) error {
		err := r.fill(b)
		if !r.counted || err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if at := slices.IndexFunc(b.Tags[:b.N], func(count uint64) bool { return count > 1 }); at >= 0 {
			r.scanner.Tags, r.counted = 0, false
			r.WarnAt(b.Lines[at], fmt.Sprintf("the row stands for %d parallel edges, and is read as one; --count value reads them all", b.Tags[at]))
		}
		clear(b.Tags[:b.N])
		return err
	}
}

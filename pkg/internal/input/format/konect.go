package format

import (
	"fmt"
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

// readKONECT reads an edge list, and warns where its header gives a row another meaning than one edge.
func readKONECT(f *File) error {
	r, header, o := newEdgeListReader(f), f.head.konect, f.options
	if header == nil {
		return r.read()
	} else if f.Bipartite, f.Schema.Unnamed = header.bipartite, false; o.Colored {
		return r.read()
	}
	if header.weights == "dynamic" {
		f.WarnAt(0, "the network is dynamic: a row with -1 in its third column removes an edge, but every row is read as one; keep only the rows that you mean")
	}
	r.Declared, r.Announced = header.rows, 0
	if rows := f.head.table().Rows; header.weights == "positive" && o.Columns == nil && o.Count == "" && o.Fixed == "" && !o.Simple && len(rows) > 0 && len(rows[0]) > 2 {
		r.scanner.Tags, r.counted = 1, true
		f.inspect = func(b *row.Block, first int) error {
			for i := first; i < b.N; i++ {
				r.checkMultiplicity(b.Tags[i], b.Lines[i])
				b.Tags[i] = 0
			}
			return nil
		}
	}
	return r.read()
}

// checkMultiplicity gets the third column, up to the first row that stands for several edges.
func (r *edgeListReader) checkMultiplicity(count uint64, line int64) {
	if count > 1 && r.counted {
		r.scanner.Tags, r.counted, r.inspect = 0, false, nil
		r.WarnAt(line, fmt.Sprintf("the row stands for %d parallel edges, and is read as one; --count value reads them all", count))
	}
}

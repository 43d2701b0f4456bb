package output

import (
	"fmt"
	"strings"
	"testing"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/graphtest"
)

func TestFormatMatchesFmt(t *testing.T) {
	r := graphtest.Rand(1)
	number := func() uint64 {
		power := uint64(1)
		for range r.IntN(19) {
			power *= 10
		}
		return []uint64{r.Uint64N(power), power - 1, power / 10}[r.IntN(3)]
	}
	for tags := range 3 {
		b := row.NewBlock()
		var want strings.Builder
		for !b.Full() {
			u, v, color, level, role := fmt.Sprint(number()), fmt.Sprint(number()), number(), r.Uint64N(33), r.Uint64N(4)
			if r.IntN(9) == 0 {
				v = "name " + v
			}
			b.Append(b.Name([]byte(u)), b.Name([]byte(v)), []uint64{color, color, row.Pair(level, role)}[tags], 0)
			fmt.Fprintf(&want, "%s\t%s%s\n", u, v, []string{"", fmt.Sprintf("\t%d", color), fmt.Sprintf("\t%d\t%d", level, role)}[tags])
		}
		b.Mark = wire.FlushWord
		if got := string(formatBlock(nil, b, tags)); got != want.String()+"#flush\n" {
			t.Errorf("%d tags: the text differs from fmt's", tags)
		}
	}
}

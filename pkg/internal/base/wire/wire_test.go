package wire

import (
	"testing"

	"ecolor/pkg/stream"
)

func TestTrailerPast32Bits(t *testing.T) {
	trailer := Trailer{Sum: Sum{Rows: 1<<32 - 1}, Whole: Sum{1 << 40, 1<<64 - 1}}
	trailer.Add(3, 5)
	trailer.Add(3, 5)
	got, err := ParseTrailer(trailer.Line(true))
	if err != nil || got != trailer || got.Rows != 1<<32+1 {
		t.Errorf("got %+v, %v; want %+v", got, err, trailer)
	}
}

func FuzzControlLines(f *testing.F) {
	f.Add("#ecolor 1 levels vertices=4 edges=99999999999999999999999 max-degree=3 bipartite=true seed=1 residual=2 future=x")
	f.Add("#ecolor 1 colors seed=0 shard=" + stream.Shard{Index: 1, Count: 4}.String())
	f.Add("#end rows=2 sum=00000000000000ff whole-rows=3 whole-sum=1")
	f.Add("#plan max-degree=8 space=3")
	f.Fuzz(func(t *testing.T, line string) {
		if h, err := ParseHeader(line); err == nil {
			if again, err := ParseHeader("#ecolor 1 " + string(h.Kind) + h.Keys()); err != nil || again != h || h.MaxDegree > MaxHint {
				t.Errorf("%+v came back as %+v, %v", h, again, err)
			}
		}
		if trailer, err := ParseTrailer(line); err == nil {
			if again, err := ParseTrailer(trailer.Line(true)); err != nil || again != trailer {
				t.Errorf("%+v came back as %+v, %v", trailer, again, err)
			}
		}
		if plan, err := ParsePlan(line); err == nil {
			if again, err := ParsePlan(plan.String()); err != nil || again != plan {
				t.Errorf("%+v came back as %+v, %v", plan, again, err)
			}
		}
	})
}

package color

import (
	"slices"
	"testing"

	"ecolor/pkg/internal/base/wire"
)

func TestPlans(t *testing.T) {
	for _, c := range []struct {
		options Options
		kind    wire.Kind
		want    []step
	}{
		{Options{Method: Auto}, wire.Edges, []step{exactStep, externalStep, onePassStep}},
		{Options{Method: Auto, OnePass: true}, wire.Edges, []step{exactStep, onePassStep}},
		{Options{Method: Auto, OnePass: true}, wire.Batches, []step{exactStep, onePassStep}},
		{Options{Method: Auto, Balance: true}, wire.Edges, []step{scheduleStep}},
		{Options{Method: Exact}, wire.Edges, []step{exactStep, refusalStep}},
		{Options{Method: External}, wire.Edges, []step{externalStep}},
		{Options{Method: Lines}, wire.Edges, []step{onePassStep}},
		{Options{Method: Levels}, wire.Levels, []step{onePassStep}},
		{Options{Method: Auto, PaperConstants: true}, wire.Levels, []step{onePassStep}},
		{Options{Method: Search}, wire.Edges, []step{scheduleStep}},
	} {
		if got := planFor(c.options, wire.Header{Kind: c.kind}); !slices.Equal(got, c.want) {
			t.Errorf("%+v on %s: got %v, want %v", c.options, c.kind, got, c.want)
		}
	}
}

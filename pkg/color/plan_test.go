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
		{Options{Method: Auto, OnePass: true}, wire.Batches, []step{pipelineStep}},
		{Options{Method: Auto, Balance: true}, wire.Edges, []step{scheduleStep}},
		{Options{Method: Exact}, wire.Edges, []step{exactStep, refusalStep}},
		{Options{Method: External}, wire.Edges, []step{externalStep}},
		{Options{Method: Lines}, wire.Edges, []step{onePassStep}},
		{Options{Method: Levels}, wire.Levels, []step{pipelineStep}},
	} {
		if got := planFor(c.options, c.kind); !slices.Equal(got, c.want) {
			t.Errorf("%+v on %s: got %v, want %v", c.options, c.kind, got, c.want)
		}
	}
}

func TestOutlooks(t *testing.T) {
	const n, degree, mebibyte = 100_000, 1024, 1 << 20
	for name, c := range map[string]struct {
		view   outlook
		want   Method
		counts bool
	}{
		"roomy":              {outlook{degree: degree, room: 200 * mebibyte}, Shared, false},
		"roomy, Δ unknown":   {outlook{seenDegree: 100, room: 200 * mebibyte}, Shared, true},
		"skewed":             {outlook{skewed: true, clumped: true, room: 200 * mebibyte}, Greedy, false},
		"small window":       {outlook{degree: degree, clumped: true, room: 20 * mebibyte}, Shared, false},
		"the same, shuffled": {outlook{degree: degree, room: 20 * mebibyte}, Greedy, false},
		"no room for sets":   {outlook{degree: degree, clumped: true, room: 10 * mebibyte}, Lines, false},
		"nor Δ for lines":    {outlook{seenDegree: degree, clumped: true, room: 10 * mebibyte}, Greedy, true},
		"no room for lines":  {outlook{degree: degree, clumped: true, room: 5 * mebibyte}, Greedy, false},
		"absurd hint":        {outlook{degree: wire.MaxHint, clumped: true, room: 1 << 50}, Greedy, false},
	} {
		c.view.asked, c.view.vertices = Auto, n
		if got, counts := c.view.method(), c.view.wantsCount(); got != c.want || counts != c.counts {
			t.Errorf("%s: got %s and a count: %v", name, got, counts)
		}
	}
}

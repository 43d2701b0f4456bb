package external

import (
	"errors"
	"math"

	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/stream"
)

const (
	// Windows are quicker than greedy if they take at most quickPasses.
	quickPasses = 3
	// Beyond bearablePasses, only the promise of 2.01Δ is worth the time of windows.
	bearablePasses = 64
)

var errTooMany = errors.New("greedy is not close to Δ")

// firstFit colors the edges in a shuffled order. It returns them in groups by
// color, the highest first, and the number of colors.
//
// Greedy does that in one pass, and in this order loses little by forgetting its
// lowest colors, unless the memory is very small. Windows never lose anything,
// and pay in passes.
func (c *colorer) firstFit() (*filer, uint64, error) {
	d, expected := c.newDeal(), c.MaxDegree+c.MaxDegree/32+uint64(2*math.Sqrt(float64(c.MaxDegree)))+4
	room := uint64(c.Budget.Largest()) / uint64(c.Vertices) / 8
	if room == 0 {
		return nil, 0, stream.ErrMemory
	}
	size := 64 * min(room, (expected+63)/64)
	if quick := min(size, greedy.QuickWindow); expected <= quickPasses*quick {
		return c.fitWindows(d, quick)
	}
	acceptable := 2 * c.MaxDegree
	if expected <= bearablePasses*size {
		acceptable = min(expected, acceptable)
	}
	classes, count, err := c.fitGreedy(d, acceptable)
	if errors.Is(err, errTooMany) {
		return c.fitWindows(d, size)
	}
	return classes, count, err
}

// fitPass colors the hands by color, which gives greedy.None to an edge that it leaves. Those go to rest.
func (c *colorer) fitPass(d deal, hands, classes, rest *filer, color func(ends []uint32, colors []uint64) error) error {
	var (
		ends   [2 * spill.Batch]uint32
		colors [spill.Batch]uint64
	)
	return hands.Drain(func(hand spill.Group) error {
		return hand.Each(func(records []spill.Record) error {
			for i, r := range records {
				ends[2*i], ends[2*i+1] = c.ends(r)
			}
			if err := color(ends[:2*len(records)], colors[:len(records)]); err != nil {
				return err
			}
			colored := records[:0]
			for i, r := range records {
				if colors[i] == greedy.None {
					rest.add(r.Key, r.Value)
				} else {
					colored = append(colored, spill.Record{Key: (2*c.MaxDegree-1-colors[i])<<(c.edgeBits&63) | d.number(r.Key), Value: r.Value})
				}
			}
			return errors.Join(classes.Add(colored), c.advance(len(colored)))
		})
	})
}

func (c *colorer) newClasses() *filer {
	c.begin("first-fit")
	return &filer{Bins: c.store.NewBins(2*c.MaxDegree<<c.edgeBits, c.edgeBits, 2*c.vertexBits)}
}

func (c *colorer) fitGreedy(d deal, acceptable uint64) (*filer, uint64, error) {
	hands, err := c.shuffle(d)
	if err != nil {
		return nil, 0, err
	}
	fit, classes := greedy.New(c.Budget), c.newClasses()
	defer fit.Close()
	if err := fit.Reserve(c.Vertices); err != nil {
		return nil, 0, err
	}
	err = c.fitPass(d, hands, classes, nil, func(ends []uint32, colors []uint64) error {
		if fit.Color(ends, colors); fit.Count() > 2*c.MaxDegree || fit.Count() > acceptable && fit.Raises() > 0 {
			return errTooMany
		}
		return nil
	})
	return classes, fit.Count(), err
}

// fitWindows gives each vertex a bitmap for a window of colors, and leaves the
// edges that find none free to the next pass and window. That is first-fit
// itself, so it takes fewer than 2Δ colors.
func (c *colorer) fitWindows(d deal, size uint64) (*filer, uint64, error) {
	hands, err := c.shuffle(d)
	if err != nil {
		return nil, 0, err
	}
	window, err := greedy.NewWindow(c.Budget, c.Vertices, size)
	if err != nil {
		return nil, 0, err
	}
	defer window.Close()
	classes, count := c.newClasses(), uint64(0)
	for base := uint64(0); c.handled < c.edges; base += size {
		rest := c.newHands(d)
		window.Clear()
		err := c.fitPass(d, hands, classes, rest, func(ends []uint32, colors []uint64) error {
			window.Color(ends, colors)
			for i, color := range colors {
				if color != greedy.None {
					colors[i], count = base+color, max(count, base+color+1)
				}
			}
			return nil
		})
		if hands = rest; err != nil {
			return nil, 0, err
		}
	}
	return classes, count, nil
}

package external

import (
	"errors"
	"math"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/stream"
)

const (
	// Windows of their own are the better choice in little memory if they take at most quickPasses.
	quickPasses = 3
	// Beyond bearablePasses, only the promise of 2.01Δ is worth the time of windows.
	bearablePasses = 64
	// A window of so many colors is two cache lines. Sliding it leaves each vertex a hole in narrowWaste colors.
	narrowWindow, narrowWaste = 1024, 750
)

var errTooMany = errors.New("the colors are not close to Δ")

// firstFit colors the edges in a shuffled order. It returns them in groups by
// color, the highest first, and the number of colors.
//
// In this order all vertices fill up together, so little is lost by forgetting the lowest
// colors, unless the memory is very small. A window that slides does that in one pass,
// and so does greedy on a skewed graph. A window for each pass never loses anything.
func (c *colorer) firstFit() (*extsort.Bins, uint64, error) {
	expected := c.MaxDegree + c.MaxDegree/32 + uint64(2*math.Sqrt(float64(c.MaxDegree))) + 4
	perVertex := uint64(c.Budget.Largest()) / uint64(c.Vertices)
	if perVertex < 8 {
		return nil, 0, stream.ErrMemory
	}
	size := 64 * min(max(perVertex*15/16/8, 1), (expected+63)/64)
	acceptable := 2 * c.MaxDegree
	if expected <= bearablePasses*size {
		acceptable = min(expected, acceptable)
	}
	var (
		classes *extsort.Bins
		count   uint64
		err     error
	)
	switch quick, skewed := min(size, greedy.QuickWindow), method.Skewed(uint64(c.Vertices), c.edges, c.MaxDegree); {
	case c.ample() && !skewed && size > narrowWindow:
		classes, count, err = c.fitSliding(narrowWindow, acceptable)
	case expected <= quickPasses*quick:
		return c.fitWindows(quick)
	case skewed || size < narrowWindow:
		classes, count, err = c.fitGreedy(acceptable)
	default:
		classes, count, err = c.fitSliding(min(size, 2*greedy.QuickWindow), acceptable)
	}
	if errors.Is(err, errTooMany) {
		return c.fitWindows(size)
	}
	return classes, count, err
}

// ample reports whether the pool has room to spare for the holes that the quickest way leaves. Each is half an edge.
func (c *colorer) ample() bool {
	return uint64(c.Budget.Largest())/uint64(c.Vertices) >= FullBytes*3/2+32*c.MaxDegree/narrowWaste
}

func (c *colorer) newClasses() *extsort.Bins {
	c.begin("first-fit")
	return c.store.NewBins(2*c.MaxDegree<<c.edgeBits, c.edgeBits, 2*c.vertexBits)
}

// fitGreedy is for graphs whose color sets differ widely in size.
func (c *colorer) fitGreedy(acceptable uint64) (*extsort.Bins, uint64, error) {
	hands, err := c.shuffle()
	if err != nil {
		return nil, 0, err
	}
	fit, classes := greedy.New(c.Budget), c.newClasses()
	defer fit.Close()
	if err := fit.Reserve(c.Vertices); err != nil {
		return nil, 0, err
	}
	err = hands.Drain(func(hand *extsort.Group) error {
		return hand.Each(func(records []extsort.Record) error {
			if c.fit(fit, 0, records); fit.Count() > 2*c.MaxDegree || fit.Count() > acceptable && fit.Raises() > 0 {
				return errTooMany
			}
			classes.AddAll(records)
			return errors.Join(classes.Err(), c.advance(len(records)))
		})
	})
	return classes, fit.Count(), err
}

// fitSliding moves its window up whenever an edge finds no color in it.
func (c *colorer) fitSliding(size, acceptable uint64) (*extsort.Bins, uint64, error) {
	s, hands, err := c.newSweeper(size)
	if err != nil {
		return nil, 0, err
	}
	defer s.close()
	err = s.pass(hands, func(left []extsort.Record) error {
		for len(left) > 0 {
			if s.slide(size / 512 * 64); s.count > acceptable {
				break
			}
			left = s.colorAtOnce(left)
		}
		if s.count > acceptable {
			return errTooMany
		}
		return nil
	})
	return s.classes, s.count, err
}

// fitWindows leaves the edges that find no color to the next pass and window.
// That is first-fit itself, so it takes fewer than 2Δ colors.
func (c *colorer) fitWindows(size uint64) (*extsort.Bins, uint64, error) {
	s, hands, err := c.newSweeper(size)
	if err != nil {
		return nil, 0, err
	}
	defer s.close()
	for {
		rest := c.newHands()
		err := s.pass(hands, func(left []extsort.Record) error {
			rest.AddAll(left)
			return rest.Err()
		})
		if hands = rest; err != nil || c.handled == c.edges {
			return s.classes, s.count, err
		}
		s.slide(size)
	}
}

package cli

import (
	"errors"
	"strconv"
)

// Distance is the value of --distance, or 0 if that is not given.
type Distance int

// Validate is called by kong.
func (d Distance) Validate() error {
	if d < 1 {
		return errors.New("it counts steps from 1 up")
	}
	return nil
}

// Cost returns what a summary says of weighted rounds.
func Cost(cost, lowerBound float64) string {
	decimal := func(x float64) string {
		if x >= 1e21 || x > 0 && x < 1e-6 {
			return strconv.FormatFloat(x, 'g', -1, 64)
		}
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	if cost == lowerBound {
		return "cost " + decimal(cost) + " (optimal)"
	}
	return "cost " + decimal(cost) + " (at least " + decimal(lowerBound) + ")"
}

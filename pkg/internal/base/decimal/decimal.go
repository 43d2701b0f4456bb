// Package decimal shows sums of decimal fractions without the noise that they have in their last binary digits.
package decimal

import (
	"math"
	"strconv"
)

// Bounded returns a sum and a lower bound for it, both rounded. They are equal
// only if tight is set, which a caller knows from the terms.
func Bounded(sum, lowerBound float64, tight bool) (float64, float64) {
	if sum = round(sum); tight {
		return sum, sum
	}
	return sum, min(round(lowerBound), math.Nextafter(sum, 0))
}

func round(x float64) float64 {
	if x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 12, 64), 64) // it parses what it printed
	}
	return x
}

package format

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/stream"
)

// entryCount is what --count and --weight call the entry of a matrix.
const entryCount = "value"

// setValue gives the next row the entry of a matrix as its count or its weight, if either is asked for.
func (f *File) setValue(cell []byte) (err error) {
	if f.options.Count != "" {
		f.record.Count, err = parseCount(cell)
	} else if f.options.Weight != "" {
		size, negative := bytes.CutPrefix(cell, []byte("-"))
		if err = f.setWeight(size); negative && !f.signed {
			f.signed = true
			f.WarnAt(0, "some entries are negative, and their weights are their absolute values")
		}
	}
	return err
}

// setWeight gives the next row a weight, if one is asked for.
func (f *File) setWeight(cell []byte) (err error) {
	missing := f.options.Missing
	if (f.options.Weight != "" || f.Schema.Weight >= 0) && (missing == nil || len(cell) > 0 && !slices.Contains(missing, string(cell))) {
		f.record.Weight, err = parseWeight(cell)
	}
	return err
}

// wholeNumber reads one also as 3.0 or 3e0, which is how pandas and NumPy write them among floats.
func wholeNumber(cell []byte) (uint64, bool) {
	digits, fraction, _ := bytes.Cut(bytes.TrimPrefix(cell, []byte("+")), []byte("."))
	if value, ok := row.Number(digits); ok && len(bytes.Trim(fraction, "0")) == 0 {
		return value, true
	}
	value, err := strconv.ParseFloat(string(cell), 64)
	return uint64(value), err == nil && bytes.ContainsAny(cell, "eE") && value >= 0 && value < 1<<53 && value == math.Trunc(value)
}

func parseCount(cell []byte) (uint64, error) {
	count, ok := wholeNumber(cell)
	if !ok || count > stream.MaxCount {
		return 0, fmt.Errorf("the count %s is not a whole number from 0 to %d%s", row.Quote(string(cell)), stream.MaxCount, advice.Missing(string(cell)))
	}
	return count, nil
}

func parseWeight(cell []byte) (float64, error) {
	weight, err := strconv.ParseFloat(string(cell), 64)
	if err != nil || weight < 0 || len(bytes.Trim(cell, "0123456789.+-eE")) > 0 || bytes.ContainsAny(cell, "xX_") {
		return 0, fmt.Errorf("the weight %s is not a decimal number from 0 up%s", row.Quote(string(cell)), advice.Missing(string(cell)))
	}
	return math.Abs(weight), nil
}

func parseColor(cell []byte) (uint64, error) {
	color, ok := row.Number(cell)
	if !ok {
		return 0, fmt.Errorf("the color %s is not a whole number of at most %d digits%s", row.Quote(string(cell)), row.MaxDigits, advice.Missing(string(cell)))
	}
	return color, nil
}

// parseOptionalColor returns row.NoColor for a missing value, as any common program writes it.
func parseOptionalColor(cell []byte) (uint64, error) {
	if color, ok := wholeNumber(cell); ok {
		return color, nil
	}
	switch strings.ToLower(string(cell)) {
	case "", "na", "nan", "<na>", "null", "none":
		return row.NoColor, nil
	}
	return parseColor(cell)
}

package format

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// recordEdges returns the edges that the records stand for, as read does, or false if they are refused or too many.
func recordEdges(content []byte, options Options) (string, bool) {
	options.Name, options.Warn = "f", func(string) {}
	buffer, err := text.Open(bytes.NewReader(content), 1<<20)
	if err != nil {
		return "", false
	}
	defer buffer.Close()
	f, err := Guess(buffer, options)
	if err != nil {
		return "", false
	}
	var edges []string
	err = f.EachRecord(func(r *Record) error {
		if r.Count > 10000 {
			return fmt.Errorf("%d edges", r.Count)
		}
		for range r.Count {
			edges = append(edges, fmt.Sprintf("%s|%s", r.Names[0], r.Names[1]))
		}
		return nil
	})
	return strings.Join(edges, " "), err == nil
}

func FuzzRecordsAreTheEdges(f *testing.F) {
	for _, seed := range []string{
		"u,v,n,c\r\n'=a,\"b\r\nc\",2,7\r\n,,,\r\nd,d,0,\r\n", "1 2 5000 1\n2 3 5000\n", "a -> b [w=1];\n", "1\t2\t1\n3 4 2\n5\t6\t1.0\t3\n",
		"1 2 {'a': 1}\n", "% sym positive\n1 2 3\n2 3\n", "a::b::2::4\nb::c::1::\n",
	} {
		for flags := range byte(4) {
			f.Add([]byte(seed), flags)
		}
	}
	f.Fuzz(func(t *testing.T, content []byte, flags byte) {
		options := Options{Input: stream.Input{Count: []string{"", "3"}[flags&1]}, Fixed: []string{"", "4"}[flags>>1&1], RecordsFor: "--keep"}
		if want, ok := recordEdges(content, options); ok {
			if got := readBothWays(t, string(content), options); got.rows != want || got.err != "" {
				t.Errorf("the records of %q are %q, and the rows %+v", content, want, got)
			}
		}
	})
}

func TestRecordsHaveTheirWeights(t *testing.T) {
	for content, want := range map[string]string{
		"u,v,value\na,b,1.5\nb,c,2e3\n":                                 "1.5 2000 ",
		",a,b,c\na,0,.5,0\nb,.5,0,x\nc,0,x,0\n":                         "0.5 1 ",
		"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 7\n": "7 ",
		"% sym posweighted\n1 2 0\n":                                    "0 ",
		"u,v,value\na,b,-1\n":                                           `f:2: the weight "-1" is not a decimal number from 0 up`,
		"u,v,value\na,b,inf\n":                                          `f:2: the weight "inf" is not a decimal number from 0 up`,
		"u,v,value\na,b\n":                                              `f:2: the weight "" is not a decimal number from 0 up`,
	} {
		var got string
		f, err := Guess(text.NewBuffer(strings.NewReader(content)), Options{Name: "f", Weight: "value", RecordsFor: "--weight"})
		if err == nil {
			err = f.EachRecord(func(r *Record) error { got += fmt.Sprint(r.Weight, " "); return nil })
		}
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: %q, want %q", content, got, want)
		}
	}
}

func TestWholeNumbers(t *testing.T) {
	for cell, want := range map[string]uint64{"0": 0, "007": 7, "+3": 3, "3.": 3, "3.00": 3, "2.000000000000000000e+01": 20, "999999999999999999.0": 1e18 - 1} {
		if got, ok := wholeNumber([]byte(cell)); got != want || !ok {
			t.Errorf("%s is %d, %v", cell, got, ok)
		}
	}
	for _, cell := range []string{"", ".", "-1", "-1e0", "1.5", "15e-1", "2.0000000000000000001", "1e30", "1,000", "inf", "nan", "1000000000000000000"} {
		if got, ok := wholeNumber([]byte(cell)); ok {
			t.Errorf("%s is %d", cell, got)
		}
	}
}

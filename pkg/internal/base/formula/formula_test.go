package formula

import "testing"

func TestRuns(t *testing.T) {
	for _, field := range []string{"=1+1", "@SUM(A1)", "+cmd|x", "-1-2", "\t=A1", " =A1", "\r-x", "-2+3", "+1 555 0100"} {
		if !Runs([]byte(field)) || !NeedsGuard([]byte("''"+field)) || Runs([]byte("'"+field)) {
			t.Errorf("%q is a formula", field)
		}
	}
	for _, field := range []string{"", "-", "= ", "-5", "+5", "-3.5e-7", "-3,5", "-5%", "-inf", "a=b", "1-2", "'tis", "'", "'-5"} {
		if NeedsGuard([]byte(field)) {
			t.Errorf("%q is no formula", field)
		}
	}
}

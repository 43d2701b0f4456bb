package verify

import "testing"

func TestIncidenceAtEveryWidth(t *testing.T) {
	for width := uint(1); width <= 32; width++ {
		wantColor, wantOther := uint32(1)<<min(31, 64-widthBits-width)-1, uint32(1)<<width-1
		if color, other := unpackIncidence(packIncidence(wantColor, wantOther, width)); color != wantColor || other != wantOther {
			t.Errorf("width %d: got %d and %d", width, color, other)
		}
	}
}

package conflict

import (
	"cmp"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/preset"
)

// attachPins gives each pinned edge the class of its color among colors.
func (c *colorer) attachPins(a *mem.Arena, colors []uint64) error {
	if len(c.Pins) == 0 {
		return nil
	}
	c.pinned, c.pinnedClasses = mem.Take[uint32](a, len(c.Pins)), uint32(len(colors))
	scratch := mem.NewArena(c.budget)
	defer scratch.Close()
	holder := mem.Take[uint32](scratch, c.Vertices) // the pin+1 that last had each vertex in its zone
	if err := cmp.Or(a.Err, scratch.Err); err != nil {
		return err
	}
	byColor := c.pinned
	for i := range byColor {
		byColor[i] = uint32(i)
	}
	slices.SortFunc(byColor, func(i, j uint32) int { return cmp.Or(cmp.Compare(c.Pins[i].Color, c.Pins[j].Color), cmp.Compare(i, j)) })
	var class uint32
	var size uint64
	for at, i := range byColor {
		pin := c.Pins[i]
		if pin.Color != colors[class] {
			class, size = class+1, 0
		}
		for _, v := range c.edges.Of(pin.Edge) {
			if other := holder[v]; other != 0 && c.Pins[other-1].Color == pin.Color {
				return &preset.Clash{First: int(other - 1), Second: int(i), Vertex: v}
			}
		}
		if size++; c.MaxSize != 0 && size > c.MaxSize {
			return &preset.Crowded{Pin: int(i)}
		}
		for _, v := range c.reach(pin.Edge) {
			holder[v] = i + 1
		}
		c.pinned[at], c.colors[pin.Edge] = pin.Edge, class
	}
	c.lowerBound = max(c.lowerBound, c.pinnedClasses)
	return nil
}

package verify

import "fmt"

// checkSizes reports the largest class if it is over the limit.
func (c *checker) checkSizes() {
	limit := c.options.MaxSize
	if limit == 0 {
		return
	}
	var largest Class
	var over tally
	for id := range c.colors.Len() {
		edges := c.classes.S[id].edges
		if edges > limit {
			over.count++
		}
		if edges > largest.Edges {
			largest = Class{c.colors.Number(uint32(id)), edges}
		}
	}
	over.first = Problem{Kind: LargeClass, Color: &largest.Color, Message: fmt.Sprintf("color %d has %d edges, more than the %d allowed", largest.Color, largest.Edges, limit)}
	c.reportTally(over, "such colors")
}

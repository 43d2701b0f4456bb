package mem

// An Arena is a budget that remembers its first refusal, so that a caller asks once for many arrays.
type Arena struct {
	*Budget
	Err error
}

// NewArena returns an arena on a share of b, which the caller closes.
func NewArena(b *Budget) *Arena { return &Arena{Budget: b.Share(b.limit)} }

// Take is Make, and returns nil from the first refusal on.
func Take[T comparable](a *Arena, n int) (s []T) {
	if a.Err == nil {
		s, a.Err = Make[T](a.Budget, n)
	}
	return s
}

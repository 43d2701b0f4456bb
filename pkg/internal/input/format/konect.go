package format

func isKONECT(h head) (bool, error) { return h.konect, nil }

// openKONECT reads an edge list whose first comment says whether it is bipartite.
func openKONECT(f *File, h head) error {
	f.Bipartite = h.bipartite
	return openEdgeList(f, h)
}

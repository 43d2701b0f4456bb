package wire

// The columns of a table of colored edges.
const (
	SourceColumn = "source"
	TargetColumn = "target"
	ColorColumn  = "color"
)

package advice

import (
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
)

// TookForComment is the warning about a comment that may be a row.
func TookForComment(line []byte) string {
	return fmt.Sprintf("took %s for a comment; a name that starts with # or %% needs quotes", row.Quote(string(line)))
}

// TookForEdge is the warning about a first row that may do something else.
func TookForEdge(line, otherwise string) string {
	return fmt.Sprintf("took %s for an edge; --no-header says so, and --header skips it if it %s", line, otherwise)
}

// TookTwoNames is the warning about a row that has more.
func TookTwoNames(text string, columns []int) string {
	return fmt.Sprintf("took only two of the names in %s, as --columns %s does; --hyper makes one edge of them all", row.Quote(text), Numbered(columns))
}

// NoColumn is the error for a flag that names a column which is not there.
func NoColumn(flag, given string) error {
	return fmt.Errorf("there is no column %s; %s takes a name in the header, or a number from 1", row.Quote(given), flag)
}

// TwoDelimiters is the error for rows that either of two delimiters could split.
func TwoDelimiters(a, b byte) error {
	return fmt.Errorf("the columns could be split at %s or at %s; say which with --delimiter", field.DelimiterName(a), field.DelimiterName(b))
}

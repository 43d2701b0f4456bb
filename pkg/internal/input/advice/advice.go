// Package advice words what a user must hear about the cells of a table. It decides no reading.
//
// A clause that offers --hyper starts with a comma or a semicolon, so that a command without that flag can drop it.
package advice

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
)

// Columns is the one message for doubt about the columns. It shows each with its number,
// its label and its first value, marks those that were taken, and ends with the ways out.
func Columns(labels []string, rows [][]string, taken []int, ways string) string {
	const most = 40 // columns
	var numbers []string
	for _, column := range taken[:min(len(taken), most)] {
		numbers = append(numbers, fmt.Sprint(column+1))
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for column := range most {
		label, value := "", ""
		if column < len(labels) {
			label = labels[column]
		}
		if at := slices.IndexFunc(rows, func(cells []string) bool { return column < len(cells) && cells[column] != "" }); at >= 0 {
			value = rows[at][column]
		}
		if label+value != "" {
			mark := map[bool]string{true: "*", false: " "}[slices.Contains(taken, column)]
			_, _ = fmt.Fprintf(table, "\n %s %d %s\t%s", mark, column+1, bare(label), bare(value)) // a builder takes all
		}
	}
	_ = table.Flush()
	return fmt.Sprintf("cannot tell which columns are the ends of an edge; took %s%s\n %s", listed(numbers), text.String(), ways)
}

func bare(text string) string { return row.Quote(text)[1 : len(row.Quote(text))-1] }

func listed(items []string) string {
	last := max(len(items)-1, 0)
	return strings.TrimPrefix(strings.Join(items[:last], ", ")+" and "+strings.Join(items[last:], ""), " and ")
}

// Lists is the warning about a cell whose parts are whole names in others, or "".
func Lists(names []string) string {
	whole := map[string]bool{}
	for _, name := range names {
		whole[name] = name != ""
	}
	for _, separator := range []string{";", "|", "/", "+", "&", ",", " and "} {
		for _, name := range names {
			parts := strings.Split(name, separator)
			if separator == "," && len(parts) == 2 && field.IsNumeric([]byte(name)) {
				continue // a decimal comma
			}
			for i := range parts {
				parts[i] = strings.TrimSpace(parts[i])
			}
			if at := slices.IndexFunc(parts, func(part string) bool { return whole[part] }); at >= 0 && len(parts) > 1 && !slices.Contains(parts, "") {
				return fmt.Sprintf("took %s for one name, though %s is a name by itself; --hyper --lists '%s' would take each part for one",
					row.Quote(name), row.Quote(parts[at]), separator)
			}
		}
	}
	return ""
}

// Markers are the texts that pandas takes for a missing value by default, and the one that databases write.
var Markers = []string{
	"NA", "N/A", "n/a", "#N/A", "#N/A N/A", "#NA", "<NA>", "NULL", "null", "None", "NaN", "nan", "-NaN", "-nan",
	"1.#IND", "-1.#IND", "1.#QNAN", "-1.#QNAN", `\N`,
}

// Missing is the clause that offers --missing for a cell, or "" if that is none of the Markers.
func Missing(cell string) string {
	if !slices.Contains(Markers, cell) {
		return ""
	}
	return fmt.Sprintf("; if it marks an empty cell, pass --missing '%s'", cell)
}

package main

import (
	"fmt"
	"slices"
	"strings"
)

// A target is a bound on a figure. The zero value is no bound.
type target struct {
	sign  string
	limit float64
}

func atLeast(limit float64) target { return target{"≥", limit} }
func atMost(limit float64) target  { return target{"≤", limit} }
func above(limit float64) target   { return target{">", limit} }
func under(limit float64) target   { return target{"<", limit} }

func (t target) met(value float64) bool {
	if value == t.limit {
		return t.sign == "≥" || t.sign == "≤"
	}
	return value > t.limit == (t.sign == "≥" || t.sign == ">")
}

// A unit is the format of a kind of figure.
type unit string

const (
	plain        unit = "%.2f"
	gain         unit = "%+.2f"
	chance       unit = "%.3f"
	whole        unit = "%.0f"
	percent      unit = "%.1f%%"
	finePercent  unit = "%.2f%%"
	times        unit = "%.2f×"
	seconds      unit = "%.1f s"
	milliseconds unit = "%.2f ms"
	megabytes    unit = "%.0f MB"
)

func (u unit) of(value float64) string { return fmt.Sprintf(string(u), value) }

// A row is a figure with what it is held against.
type row struct {
	figure string
	value  float64
	unit   unit
	target target
	peer   string
}

// printFigures prints a table of rows, and says of each target whether it is met.
func (b *bench) printFigures(title string, rows []row, notes ...string) {
	cells := [][]string{{"figure", "measured", "target", "met", "for comparison"}}
	for _, r := range rows {
		var goal, verdict string
		if r.target != (target{}) {
			goal, verdict = r.target.sign+" "+r.unit.of(r.target.limit), "**no**"
			if r.target.met(r.value) {
				verdict = "yes"
			}
		}
		if b.trial() {
			verdict = ""
		}
		cells = append(cells, []string{r.figure, r.unit.of(r.value), goal, verdict, r.peer})
	}
	b.printTable(title, cells, notes...)
}

// printTable prints a header and rows as Markdown, without the columns that are empty.
func (b *bench) printTable(title string, cells [][]string, notes ...string) {
	lines := make([]string, len(cells))
	rule := ""
	for column := range cells[0] {
		if slices.ContainsFunc(cells[1:], func(row []string) bool { return row[column] != "" }) {
			for i, row := range cells {
				lines[i] += "| " + row[column] + " "
			}
			rule += "|---"
		}
	}
	fmt.Fprintf(b.out, "### %s\n\n%s|\n\n", title, strings.Join(slices.Insert(lines, 1, rule), "|\n"))
	if text := strings.TrimSpace(strings.Join(notes, " ")); text != "" {
		fmt.Fprintf(b.out, "%s\n\n", text)
	}
}

// percentile returns the least value that at least p percent of the values do not exceed.
func percentile(values []float64, p int) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)*p+99)/100-1]
}

// differing counts the places at which two lists differ.
func differing(a, b []string) float64 {
	n := max(len(a), len(b))
	for i := range min(len(a), len(b)) {
		if a[i] == b[i] {
			n--
		}
	}
	return float64(n)
}

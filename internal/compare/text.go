package compare

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Text returns the report as tables for a terminal.
func (r *Report) Text() string {
	var b strings.Builder
	for _, s := range r.sections() {
		fmt.Fprintln(&b, s.Title)
		rows := append([][]string{s.Header}, s.Rows...)
		widths := make([]int, len(s.Header))
		for _, row := range rows {
			for i, cell := range row {
				widths[i] = max(widths[i], utf8.RuneCountInString(cell))
			}
		}
		for _, row := range rows {
			fmt.Fprintf(&b, "  %-*s", widths[0], row[0])
			for i, cell := range row[1:] {
				fmt.Fprintf(&b, "   %*s", widths[i+1], cell)
			}
			b.WriteByte('\n')
		}
		if s.Note != "" {
			fmt.Fprintf(&b, "  %s\n", s.Note)
		}
		b.WriteByte('\n')
	}
	fmt.Fprintf(&b, "Sentences: %d. BLEU signature: %s", r.Sentences, r.Signature)
	return b.String()
}

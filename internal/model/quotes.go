package model

import (
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/text"
)

const quotationMarks = `"'„“”«»‚‘’‹›「」『』`

// closersOf returns the marks that may close a quotation, the usual one first.
func closersOf(opening string) string {
	return map[string]string{
		`"`: `"`, `'`: `'`, "„": "“”", "“": "”", "”": "”", "«": "»", "»": "«»",
		"‚": "‘’", "‘": "’", "‹": "›", "›": "‹", "「": "」", "『": "』",
	}[opening]
}

// matchQuote makes the end of a quotation suit its beginning. A memory often has several
// styles, and the two marks lie too far apart for the language model to see both.
func (r *renderer) matchQuote(piece text.Piece, from int) text.Piece {
	bare, closes, opens := text.SplitKey(r.in.keys[from])
	switch {
	case bare != `"` || utf8.RuneCountInString(piece.Text) != 1 || !strings.Contains(quotationMarks, piece.Text):
	case opens:
		r.quotes = append(r.quotes, piece)
	case closes && len(r.quotes) > 0:
		opening := r.quotes[len(r.quotes)-1]
		r.quotes = r.quotes[:len(r.quotes)-1]
		if closers := closersOf(opening.Text); closers != "" && !strings.Contains(closers, piece.Text) {
			piece.Text, piece.Left = string([]rune(closers)[0]), opening.Right
		}
	}
	return piece
}

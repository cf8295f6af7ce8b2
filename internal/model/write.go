package model

import (
	"strings"

	"github.com/precedent-mt/precedent/internal/text"
)

// Write is Render for an engine that has no model, and spells its own words. It adds the capitals
// that begin sentences, the paired tags, the edge spaces and the menu key, and returns the bytes
// of each piece. For each piece, from has the token that it translates, among those that are no
// paired tags, or -1.
func (l Languages) Write(whole text.Sentence, pieces []text.Piece, from []int) (translation string, spans [][2]int) {
	s, elements := whole.WithoutElements()
	r := renderer{Model: &Model{Languages: l, Settings: Settings{CapitalStarts: true}}, in: &Input{Text: s, keys: l.Source.SourceKeys(s)}}
	r.capital, r.allCapitals = r.capitalAt(0), inCapitals(s)
	for i, piece := range pieces {
		var source text.Token
		if from[i] >= 0 {
			source, piece = s.Tokens[from[i]], r.matchQuote(piece, from[i])
		}
		switch first, _, _ := strings.Cut(piece.Text, " "); {
		case source.Literal():
			r.capital = r.capital && piece.Text[0] == '<'
		case isWord(piece.Text):
			if r.allCapitals {
				piece.Text = l.Target.Recase(piece.Text, text.Upper)
			} else if r.capital && text.ShapeOf(first) == text.Lower {
				piece.Text = l.Target.Recase(piece.Text, text.Title)
			}
			r.capital = false
		case from[i] < 0:
		case endsSentence(piece.Text):
			r.capital = r.capitalAt(from[i] + 1)
		case source.Text == piece.Text && !strings.ContainsAny(piece.Text, languageBound):
			piece, _ = l.Target.Copy(s, from[i])
		}
		r.pieces = append(r.pieces, piece)
	}
	tagged, places := withElements(r.pieces, elements, from)
	translation, all := l.Target.Join(tagged, s)
	for _, place := range places {
		spans = append(spans, all[place])
	}
	return translation, spans
}

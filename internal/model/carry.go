package model

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/text"
)

// CarryOver returns an example's translation with the input's numbers, placeholders,
// tags, menu key and edge spaces in place of its own. It reports false if the two do
// not have literals of the same kinds in the same order, or if the translation would
// not have each exactly once, with the ordered ones in order.
func (l Languages) CarryOver(input text.Sentence, source, target string) (string, bool) {
	from, to := l.Source.Split(source), l.Target.Split(target)
	wanted := literalsOf(input)
	if len(wanted) == 0 {
		from, _ = from.WithoutElements()
		to, _ = to.WithoutElements()
	}
	had, twins := literalsOf(from), pairLiterals(from.Tokens, to.Tokens)
	if len(had) != len(wanted) || len(twins) != len(had) || len(twins) != len(literalsOf(to)) {
		return "", false
	}
	pieces, lastOrdered := make([]text.Piece, len(to.Tokens)), -1
	for j := range pieces {
		pieces[j], _ = l.Target.Copy(to, j)
		for _, twin := range twins {
			if int(twin.Target) != j {
				continue
			}
			nth := slices.Index(had, int(twin.Source))
			token, old := input.Tokens[wanted[nth]], from.Tokens[twin.Source]
			if token.Kind != old.Kind || (token.Text[0] == '<' || old.Text[0] == '<') && token.Key != old.Key || token.Ordered() && nth < lastOrdered {
				return "", false
			}
			if pieces[j].Text = l.Target.Literal(token); token.Ordered() {
				lastOrdered = nth
			}
		}
	}
	carried, _ := l.Target.Join(pieces, input)
	return carried, true
}

// literalsOf returns the positions of a sentence's literals.
func literalsOf(s text.Sentence) (positions []int) {
	for i := range s.Tokens {
		if s.Tokens[i].Literal() {
			positions = append(positions, i)
		}
	}
	return positions
}

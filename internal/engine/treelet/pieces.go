package treelet

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/phrase"
)

// A Piece is a stretch of an input with its tree.
type Piece struct {
	start    int
	sentence *phrase.Sentence
	tree     *Tree
}

// Cut lays a parse over an input. That makes one piece, unless compounds have made more words
// of it than can be numbered in a byte.
func Cut(in *model.Input, parse syntax.Tree) (pieces []Piece) {
	words := in.Sentence.Words
	for start, end := 0, 0; start < len(words); start = end {
		end = min(len(words), start+bitext.MaxWords)
		s := &phrase.Sentence{}
		for _, supply := range in.Sentence.Supplies {
			if supply.Start < end && end < supply.End {
				end = supply.Start
			} else if start <= supply.Start && supply.End <= end {
				supply.Start, supply.End = supply.Start-start, supply.End-start
				s.Supplies = append(s.Supplies, supply)
			}
		}
		s.Words = words[start:end]
		ids := make([]uint32, len(s.Words))
		for i, word := range s.Words {
			ids[i] = word.ID
		}
		pieces = append(pieces, Piece{start, s, NewTree(in.Text, parse, ids, in.Tokens[start:end], s.Supplies)})
	}
	return pieces
}

// Translate returns up to n distinct translations, the best first. Several pieces get only one.
func (d *Decoder) Translate(pieces []Piece, n int) []Translation {
	if len(pieces) == 1 {
		return d.decode(pieces[0].sentence, pieces[0].tree, n)
	}
	var whole Translation
	for _, p := range pieces {
		best := d.decode(p.sentence, p.tree, 1)
		if len(best) == 0 {
			return nil
		}
		for _, step := range d.Steps(&best[0]) {
			step.Start, step.End = step.Start+int32(p.start), step.End+int32(p.start)
			whole.steps = append(whole.steps, step)
		}
		for i, value := range best[0].Features {
			whole.Features[i] += value
		}
		whole.Words, whole.Score = slices.Concat(whole.Words, best[0].Words), whole.Score+best[0].Score
	}
	return []Translation{whole}
}

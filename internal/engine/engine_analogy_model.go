package engine

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/analogy"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
)

// This file has what a trained model lends to translation by analogy.

const (
	// glossSample is how many occurrences of some words are read in each segment, and
	// mostGlosses how many of their translations are kept.
	glossSample = 24
	mostGlosses = 3
	// mostParaphrases is how many examples with the same target are read in each segment.
	mostParaphrases = 3
)

// An occurrence is a run of target words in an example, and stands for count like it.
type occurrence struct {
	example uint32
	words   []uint32
	start   int
	count   int
}

// glosses returns the commonest translations of a few words, by the word alignment.
func (s *System) glosses(tokens []text.Token) (glosses []analogy.Gloss, err error) {
	// Out of their sentence, words may be pre-ordered otherwise than the examples have them.
	in := s.Model.Prepare(text.Sentence{Tokens: tokens}, nil)
	found, total := s.occurrences(in.Sentence.Words)
	if total == 0 && in.AsWritten() != in {
		found, total = s.occurrences(in.AsWritten().Sentence.Words)
	}
	slices.SortStableFunc(found, func(a, b occurrence) int { return cmp.Compare(b.count, a.count) })
	for _, o := range found[:min(len(found), mostGlosses)] {
		example, err := s.View.Example(o.example)
		if err != nil {
			return nil, err
		}
		target := s.Target.Split(example.Target)
		gloss := analogy.Gloss{Share: float64(o.count) / float64(total), Example: o.example}
		for i := o.start; i < min(o.start+len(o.words), len(target.Tokens)); i++ {
			piece, _ := s.Target.Copy(target, i)
			gloss.Target = append(gloss.Target, piece)
		}
		if len(gloss.Target) == len(o.words) {
			glosses = append(glosses, gloss)
		}
	}
	return glosses, nil
}

// occurrences samples the translations of a few words, and returns the sample's size too.
func (s *System) occurrences(source []phrasal.Word) (found []occurrence, total int) {
	var words []uint32
	for _, word := range source {
		if word.Literal || word.Unknown && word.Parts <= 1 {
			return nil, 0
		}
		words = append(words, word.ID)
	}
	for pair, start := range s.Model.Corpus.Sample(false, words, glossSample) {
		total++
		box := pair.Project(start, start+len(words))
		if box.TargetEnd == 0 || !pair.Consistent(box) {
			continue
		}
		o := occurrence{pair.Example, pair.Target.Words[box.TargetStart:box.TargetEnd], box.TargetStart, 1}
		at := slices.IndexFunc(found, func(other occurrence) bool { return slices.Equal(other.words, o.words) })
		if at < 0 {
			found = append(found, o)
			continue
		}
		// Only within a sentence does a word show whether it has a capital of its own.
		if found[at].count++; found[at].start == 0 {
			found[at].example, found[at].start = o.example, o.start
		}
	}
	return found, total
}

// paraphrases returns some other examples with the same target words as the given one.
func (s *System) paraphrases(example uint32) (ids []uint32) {
	place, aligned := s.Model.Corpus.Find(example)
	if !aligned {
		return nil
	}
	var pair bitext.Pair
	s.Model.Corpus.Pair(place, &pair)
	whole := slices.Concat([]uint32{bitext.Boundary}, pair.Target.Words, []uint32{bitext.Boundary})
	for _, segment := range s.Model.Corpus.Segments {
		r := segment.Target.Find(whole)
		n := min(r.Len(), mostParaphrases)
		for i := range n {
			sentence, _ := segment.Target.Locate(segment.Target.Position(r, i, n) + 1)
			if id := segment.Facts(sentence).Example; id != example {
				ids = append(ids, id)
			}
		}
	}
	return ids
}

func (s *System) knowsTarget(word string) bool {
	words := s.Model.TargetWords(word)
	return len(words) > 0 && s.Model.Corpus.TargetCount(words...) > 0
}

// corrects reports whether an example was added since training, and so is taken to
// correct those with the same source.
func (s *System) corrects(example uint32) bool {
	place, aligned := s.Model.Corpus.Find(example)
	return aligned && place.Learned()
}

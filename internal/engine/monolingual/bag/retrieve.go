package bag

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/syntax"
)

const (
	// stepBonus is what each step gains over going word by word.
	stepBonus = 0.5
	// shareWeight is the say of a phrase's share of what its step found.
	shareWeight = 0.15
	// replacementCost is that of each word that a phrase with the same head must have replaced.
	replacementCost = 0.3
	// crossingCost is that of two words changing places.
	crossingCost = 1

	// Of a noun phrase, mostBags are looked up and mostPhrases are offered to the lattice.
	mostBags, mostPhrases = 48, 12
)

// A match is a bag in the order of some phrases of the corpus.
type match struct {
	phrase lattice.Phrase
	step   int
	count  uint32
}

// Arrange returns drafts whose noun phrases follow the corpus.
func (m *Model) Arrange(s *monolingual.Sentence) []monolingual.Draft {
	l := lattice.New(m.shared, s)
	for _, c := range nounPhrases(s.Tree, s.Chunks) {
		if l.Movable(c.Start, c.End) {
			l.Offer(c.Start, c.End, l.Best(m.translate(l, c), mostPhrases)...)
		}
	}
	return l.Drafts()
}

func (m *Model) translate(l *lattice.Lattice, c syntax.Chunk) (phrases []lattice.Phrase) {
	var matches []match
	var totals [steps]uint32
	for _, bag := range bags(l, c) {
		if found, ok := m.retrieve(bag, c.Head); ok {
			matches, totals[found.step] = append(matches, found), totals[found.step]+found.count
		}
	}
	for _, found := range matches {
		share := numeric.Log32(float32(found.count) / float32(totals[found.step]))
		found.phrase.Score += float32(stepBonus*float32(steps-found.step)) + float32(shareWeight*share)
		phrases = append(phrases, found.phrase)
	}
	return phrases
}

// bags returns the likeliest ways to choose one translation for each word of a chunk.
func bags(l *lattice.Lattice, c syntax.Chunk) []lattice.Phrase {
	bags := []lattice.Phrase{{}}
	for unit := c.Start; unit < c.End; unit++ {
		var longer []lattice.Phrase
		for _, bag := range bags {
			for _, word := range l.Words(unit) {
				longer = append(longer, lattice.Phrase{Choices: slices.Concat(bag.Choices, word.Choices), Score: bag.Score + word.Score})
			}
		}
		bags = lattice.Likeliest(longer, mostBags)
	}
	return bags
}

// retrieve orders a bag by the first step that finds anything for it.
func (m *Model) retrieve(bag lattice.Phrase, headUnit int) (match, bool) {
	var words []monolingual.Word
	head := -1
	for _, c := range bag.Choices {
		if c.Unit == headUnit {
			head = len(words) + c.Option.Head
		}
		words = append(words, c.Option.Words...)
	}
	if head < 0 || len(words) > longestPhrase {
		return match{}, false
	}
	for step, key := range m.keys(words[head], words) {
		var best []int
		found, fewest, witness := match{step: step}, len(words)+1, uint32(0)
		for _, e := range m.phrases.Find(key) {
			places, replaced := m.place(words, m.shared.Tokens(int(e.Sentence))[e.Value.Start:e.Value.End])
			if replaced < fewest {
				best, fewest, witness, found.count = places, replaced, e.Sentence, 0
			}
			if replaced == fewest && slices.Equal(places, best) {
				found.count += e.Count
			}
			if step == byPattern {
				break // its words are those of any one phrase, and say nothing
			}
		}
		if best != nil {
			if step == byPattern {
				fewest = len(words) - 1
			}
			found.phrase = reorder(bag.Citing(witness, -float32(replacementCost*float32(fewest))), best)
			return found, true
		}
	}
	return match{}, false
}

// place gives each word the position of a token with its lemma, or else of one with its part of
// speech, which it replaces, or else -1.
func (m *Model) place(words []monolingual.Word, tokens []monolingual.Token) (places []int, replaced int) {
	places = slices.Repeat([]int{-1}, len(words))
	for _, replacing := range []bool{false, true} {
		for i, w := range words {
			for at := 0; at < len(tokens) && places[i] < 0; at++ {
				t := tokens[at]
				if (t.Lemma == w.Lemma || replacing && m.classes[t.Tag] == m.classes[w.Tag]) && !slices.Contains(places, at) {
					places[i] = at
					if replacing {
						replaced++
					}
				}
			}
		}
	}
	return places, replaced
}

// reorder sorts a bag by the places of its words. A translation of several words moves as one.
func reorder(bag lattice.Phrase, places []int) lattice.Phrase {
	var heads []int
	for _, c := range bag.Choices {
		heads, places = append(heads, places[c.Option.Head]), places[len(c.Option.Words):]
	}
	sorted := lattice.Phrase{Score: bag.Score - float32(crossingCost*float32(lattice.Crossings(heads)))}
	for place := -1; place < longestPhrase; place++ {
		for i, c := range bag.Choices {
			if heads[i] == place {
				sorted.Choices = append(sorted.Choices, c)
			}
		}
	}
	return sorted
}

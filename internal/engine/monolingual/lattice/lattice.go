// Package lattice holds what the methods that retrieve from the target text share: an index of
// places in that text, and a lattice that strings their phrases into drafts.
//
// A method offers phrases for spans of the sentence. Beneath them lie the dictionary's options,
// word by word, so there is always a path. A beam search joins them from left to right, and the
// model of lemmas judges the seams. Its cost is linear in the number of phrases.
package lattice

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
)

const (
	// lemmaWeight is the say of the model of lemmas, against 1 for the dictionary.
	lemmaWeight = 0.7
	// rarityWeight gives back part of what the model charges for a word being rare.
	rarityWeight = 0.3
	// wordBonus keeps short translations from winning by their shortness.
	wordBonus = 0.4
	// omissionCost is that of leaving out a grammatical word. A pronoun is missed more, and a comma less.
	omissionCost, pronounOmissionCost, commaOmissionCost = 3, 5, 0.5
	// contextGain is the share of a word's rarity that is left once its context is known.
	contextGain = 0.7
	// mostWords is how many translations of one unit a method works with.
	mostWords = 8
)

// A Phrase translates some units. It has no choices if it leaves them out.
type Phrase struct {
	Choices []monolingual.Choice
	Score   float32 // without the model of lemmas
}

// Option returns the option of the first choice, or nil.
func (p Phrase) Option() *monolingual.Option {
	if len(p.Choices) == 0 {
		return nil
	}
	return p.Choices[0].Option
}

// Head returns the head word of the first choice, or the zero word.
func (p Phrase) Head() monolingual.Word {
	if o := p.Option(); o != nil {
		return o.HeadWord()
	}
	return monolingual.Word{}
}

// Estimate returns the score with a guess at what the model of lemmas will add.
func (p Phrase) Estimate() float32 {
	for _, c := range p.Choices {
		p.Score -= float32(float32(contextGain*lemmaWeight) * c.Option.Rarity)
	}
	return p.Score
}

// Citing returns a copy with a bonus, whose words cite a corpus sentence unless they cite another.
func (p Phrase) Citing(sentence uint32, bonus float32) Phrase {
	p.Choices, p.Score = slices.Clone(p.Choices), p.Score+bonus
	for i := range p.Choices {
		p.Choices[i].Witness = cmp.Or(p.Choices[i].Witness, int(sentence)+1)
	}
	return p
}

func phraseOf(c monolingual.Choice) Phrase {
	o := c.Option
	return Phrase{[]monolingual.Choice{c}, o.Weight + float32(rarityWeight*o.Rarity) + float32(wordBonus*float32(len(o.Words)))}
}

// A Lattice is the phrases on offer for a sentence.
type Lattice struct {
	*monolingual.Sentence
	model *monolingual.Model
	words [][]Phrase // by unit
	edges [][]edge   // by the unit that they end with
}

type edge struct {
	start   int
	phrases []Phrase
}

// New returns a lattice of the dictionary's options.
func New(m *monolingual.Model, s *monolingual.Sentence) *Lattice {
	l := &Lattice{Sentence: s, model: m, words: make([][]Phrase, len(s.Units)), edges: make([][]edge, len(s.Units))}
	for unit := range s.Units {
		var words []Phrase
		for i := range s.Units[unit].Options {
			o := &s.Units[unit].Options[i]
			if p := phraseOf(monolingual.Choice{Unit: unit, Option: o}); o.Covers == 1 {
				words = append(words, p)
			} else {
				l.Offer(unit, unit+o.Covers, p)
			}
		}
		words = Likeliest(words, mostWords)
		if s.Units[unit].Optional {
			words = append(words, Phrase{Score: -l.omissionCost(unit)})
		}
		l.words[unit] = words
		l.Offer(unit, unit+1, words...)
	}
	return l
}

func (l *Lattice) omissionCost(unit int) float32 {
	switch {
	case l.Units[unit].Anchored:
		return commaOmissionCost
	case l.Tree[unit].UPOS == "PRON":
		return pronounOmissionCost
	}
	return omissionCost
}

// Likeliest sorts phrases by their estimates, and returns the first n.
func Likeliest(phrases []Phrase, n int) []Phrase {
	slices.SortStableFunc(phrases, func(a, b Phrase) int { return cmp.Compare(b.Estimate(), a.Estimate()) })
	return phrases[:min(n, len(phrases))]
}

// Words returns the translations of a unit alone, the likeliest first, and then its omission if
// it is optional. The caller must not change them.
func (l *Lattice) Words(unit int) []Phrase { return l.words[unit] }

// Expressions returns the translations that begin at a unit and cover others too.
func (l *Lattice) Expressions(unit int) (phrases []Phrase) {
	for i := range l.Units[unit].Options {
		if o := &l.Units[unit].Options[i]; o.Covers > 1 {
			phrases = append(phrases, phraseOf(monolingual.Choice{Unit: unit, Option: o}))
		}
	}
	return phrases
}

// Insertion returns the phrase that puts in a word of the corpus, at a cost.
func (l *Lattice) Insertion(w monolingual.Word, cost float32) Phrase {
	p := phraseOf(l.model.Insertion(w))
	p.Score -= cost
	return p
}

// Offer adds translations of the units from start up to end.
func (l *Lattice) Offer(start, end int, phrases ...Phrase) {
	l.edges[end-1] = append(l.edges[end-1], edge{start, phrases})
}

// Movable reports whether no unit from start up to end is anchored.
func (l *Lattice) Movable(start, end int) bool {
	return !slices.ContainsFunc(l.Units[start:end], func(u monolingual.Unit) bool { return u.Anchored })
}

// Asks reports whether the sentence ends with a question mark.
func (l *Lattice) Asks() bool {
	return len(l.words) > 0 && isQuestionMark(l.model, l.words[len(l.words)-1][0].Head())
}

// Crossings returns the number of pairs that are out of ascending order.
func Crossings(order []int) (n int) {
	for i, earlier := range order {
		for _, later := range order[i+1:] {
			if later < earlier {
				n++
			}
		}
	}
	return n
}

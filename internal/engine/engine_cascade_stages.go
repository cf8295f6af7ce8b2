package engine

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/engine/cascade"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/text"
)

// The stages of the cascade, as the feature Stage numbers them.
const (
	exactStage = 1 + iota
	taggedStage
	phraseStage
	wordStage
)

const (
	// mostEntries is how many of a word's translations are tried.
	mostEntries = 8
	// longestPattern is the most words that a phrase pattern covers with its fillers.
	longestPattern = 16
)

// stages tries the example bases in turn, and takes the answers of the first that has any.
type stages struct {
	*deriver
	model       *cascade.Model
	last, stage int
	bases       []*cascade.Base
	names       []string // by word of the input: how an unknown name is written, or ""
}

func (s *System) newStages(last int) (*stages, error) {
	m, err := part(s, cascadePart, cascade.Decode)
	if err != nil {
		return nil, err
	}
	e := &stages{deriver: s.newDeriver(cascadeName, nil), model: m, last: last}
	e.search, e.leaves, e.copies, e.join, e.Admits = e.descend, e.lookUp, e.isCopied, e.inflect, e.admits
	e.coins = true
	e.Fits = func(tag uint32, filler *template.Derivation) bool {
		return len(filler.Words) > 0 && (tag == cascade.Phrase || filler.IsLeaf())
	}
	return e, nil
}

func (e *stages) Translate(in *Input, n int) ([]Candidate, error) {
	candidates, err := e.deriver.Translate(in, n)
	for i := range candidates {
		candidates[i].Features = append(candidates[i].Features, Feature{"Stage", float32(e.stage)})
	}
	return candidates, err
}

func (e *stages) descend(symbols []uint32) []*template.Derivation {
	if len(symbols) == 0 {
		return nil
	}
	e.bases, e.names = e.model.Bases(symbols), e.names[:0]
	for word := range symbols {
		e.names = append(e.names, e.unknownName(word))
	}
	for e.stage = exactStage; e.stage <= e.last; e.stage++ {
		for _, base := range e.bases {
			if found := slices.DeleteFunc(slices.Clone(e.try(base)), e.isUnfit); len(found) > 0 {
				return found
			}
		}
	}
	return nil
}

func (e *stages) try(base *cascade.Base) []*template.Derivation {
	if e.stage <= taggedStage {
		e.Set, e.Limits.Span = base.Sentences, len(e.symbols)
		return e.Match(e.symbols)
	}
	e.Set, e.Limits.Span = base.Phrases, longestPattern
	e.Match(e.symbols)
	return e.Join(template.Scores{seamScore: 1})
}

func (e *stages) isUnfit(d *template.Derivation) bool {
	_, ok := e.steps(d)
	return !ok || len(d.Words) == 0 || e.stage < wordStage && !e.isPatterned(d)
}

// isPatterned reports whether every word lies in a pattern. Punctuation and literals need not.
func (e *stages) isPatterned(d *template.Derivation) bool {
	if d.IsLeaf() {
		return e.stage == phraseStage && e.token(d.Start).Kind != text.Word
	}
	return d.Label == cascade.Patterned || e.isPatterned(d.Fillers[0]) && e.isPatterned(d.Fillers[1])
}

func (e *stages) admits(tag uint32, start, end int) bool {
	switch word := &e.in.words.Sentence.Words[start]; {
	case e.stage == exactStage:
		return false
	case tag == cascade.Phrase, e.forced[start]: // a glossary term may stand anywhere
		return true
	case end > start+1:
		return false
	case word.Literal:
		return tag == cascade.Number
	case e.names[start] != "":
		return tag == cascade.Name
	default:
		return tag == e.model.Tag(word.ID)
	}
}

// unknownName returns a name that no example has, in the target's script if that was learned,
// and without what follows an apostrophe.
func (e *stages) unknownName(i int) string {
	word, token := &e.in.words.Sentence.Words[i], e.token(i)
	// A word with a known relative is a name only if its capitals say so.
	if !word.Unknown || word.Parts != 1 || token.Kind != text.Word || word.ID != lm.Unknown && !e.isLiteralOrName(i) {
		return ""
	}
	name := token.Text
	if at := strings.IndexAny(name, "'’"); at > 1 {
		name = name[:at]
	}
	if spelled, ok := e.system.Model.Transliterate(name); ok {
		return spelled
	}
	if text.ShapeOf(name) == text.Lower {
		return ""
	}
	return name
}

// senses returns the range of a word's translations in the first dictionary that has any.
func (e *stages) senses(i int) (words *template.Set, first, end int) {
	for _, base := range e.bases {
		words = base.Words
		if first, end = words.Find([]uint32{e.in.words.Sentence.Words[i].ID}); first < end {
			break
		}
	}
	return words, first, min(end, first+mostEntries)
}

func (e *stages) isCopied(i int) bool {
	_, first, end := e.senses(i)
	return e.in.words.Sentence.Words[i].Literal || e.stage == wordStage && first == end && e.names[i] == ""
}

// lookUp offers the translations of single words.
func (e *stages) lookUp(start, end int, offer func(template.Derivation)) {
	word := &e.in.words.Sentence.Words[start]
	switch {
	case end > start+1, word.Literal:
	case e.names[start] != "":
		var leaf template.Derivation
		leaf.Target, leaf.Scores[copiedScore] = []uint32{e.coin(e.names[start])}, 1
		offer(leaf)
	case !word.Unknown || e.stage >= phraseStage: // then a known form of the word will do
		words, first, last := e.senses(start)
		for i := first; i < last; i++ {
			leaf := template.Derivation{Template: words.At(i)}
			leaf.Scores[fallbackScore] = 1
			offer(leaf)
		}
	}
}

// inflect attaches a suffix to the word before it. One that follows a literal or a glossary term
// is dropped, for those are written as they were given.
func (e *stages) inflect(words, symbols []uint32) ([]uint32, int) {
	_, vocabulary := e.system.Model.Words()
	switch word, suffixes := symbols[0], e.model.Suffixes; {
	case suffixes.Has(word):
		return words, 1
	case len(symbols) == 1 || !suffixes.Has(symbols[1]):
		return append(words, word), 1
	case int64(word) < int64(vocabulary.Len()) && isInflectable(vocabulary.Word(word)):
		return append(words, e.coin(suffixes.Attach(vocabulary.Word(word), symbols[1], false))), 2
	case word >= firstCoined && int64(word-firstCoined) < int64(len(e.coined)):
		return append(words, e.coin(suffixes.Attach(e.spell(word), symbols[1], true))), 2
	}
	return append(words, symbols[0]), 2
}

func isInflectable(key string) bool {
	bare, _, _ := text.SplitKey(key)
	return bare == key && !text.IsLiteralKey(key)
}

package stem

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// listLength is how many translations of each system stand in for its lattice.
const listLength = 300

// An Intersection is the word system and the stem system of Klasinas (2005, section 3.6.1).
// It serves one goroutine.
type Intersection struct {
	// Settings serve both systems, and Weights are those of their two scores.
	Settings phrasal.Settings
	Weights  [2]float32

	model        *Model
	words, stems *phrase.Decoder
	scores       map[uint64]float32 // of the stem system, by the hash of a translation
	buffer       []uint32
}

// An Agreed is a translation of the word system whose stems the stem system gives too.
type Agreed struct {
	*decoder.Derivation
	Scores   [2]float32 // by words, and by stems
	Combined float32
}

// NewIntersection returns one that trusts both systems alike.
func (m *Model) NewIntersection(settings phrasal.Settings) *Intersection {
	return &Intersection{
		Settings: settings, Weights: [2]float32{1, 1},
		model: m, words: m.words.Phrases.NewDecoder(), stems: m.stemToStem.phrases.NewDecoder(), scores: map[uint64]float32{},
	}
}

// Translate returns the translations that both systems have, the best first. If they share
// none, it returns the word system's best. They are valid until the next call.
func (x *Intersection) Translate(in *model.Input) (agreed []Agreed) {
	stems := x.model.stemmed(in)
	for i := range stems {
		stems[i].Copy = x.model.targetStem(stems[i].Copy)
		if stems[i].ID == 0 { // as the word system does, it borrows from a known form
			source, _ := x.model.words.Words()
			stems[i].ID, _ = x.model.stems.ID(x.model.stemOf(source.Word(in.Sentence.Words[i].ID)))
		}
	}
	clear(x.scores)
	x.stems.Load(&phrase.Sentence{Words: stems}, nil, &x.Settings)
	for _, d := range slices.Backward(x.stems.Translate(listLength)) {
		x.scores[x.hash(d.Steps)] = d.Score
	}
	x.words.Load(&in.Sentence, nil, &x.Settings)
	derivations := x.words.Translate(listLength)
	agree := func(d *decoder.Derivation, stemScore float32) {
		scores := [2]float32{d.Score, stemScore}
		agreed = append(agreed, Agreed{d, scores, numeric.Dot(x.Weights[:], scores[:])})
	}
	for i := range derivations {
		if score, ok := x.scores[x.hash(derivations[i].Steps)]; ok {
			agree(&derivations[i], score)
		}
	}
	if len(agreed) == 0 && len(derivations) > 0 {
		agree(&derivations[0], 0)
	}
	slices.SortStableFunc(agreed, func(a, b Agreed) int { return cmp.Compare(b.Combined, a.Combined) })
	return agreed
}

// hash is the same for translations that have the same stems.
func (x *Intersection) hash(steps []*decoder.Option) uint64 {
	x.buffer = x.buffer[:0]
	for _, step := range steps {
		for _, word := range step.Words() {
			x.buffer = append(x.buffer, x.model.targetStem(word))
		}
	}
	return numeric.HashWords(x.buffer)
}

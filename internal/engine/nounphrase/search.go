package nounphrase

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// A Mode says how the decoder is given the subsystem's translations (the thesis's chapter 5).
type Mode int

// The modes.
const (
	Competing    Mode = iota // beside its own phrases, which may also cross a noun phrase's edge
	Distribution             // as the only ones, among which the context chooses
	Best                     // the likeliest alone
)

// Modes returns the name of each Mode, in order.
func Modes() []string { return []string{"competing", "distribution", "best"} }

// handedOver is how many translations of a noun phrase the decoder gets. It tries no more than
// about that many for any span.
const handedOver = 20

// The features of a noun phrase's translation in the sentence, which take the places of the
// context bonuses. It has the phrase scores of its steps too.
const (
	delegated = iota
	delegatedWords
	innerOrder
	logShare
	share
	// Bonuses is their number.
	Bonuses
)

// Features returns the names of the decoder's features, and untuned weights, given those
// of the plain decoder.
func Features(base decoder.Vector) (names [decoder.Features]string, weights decoder.Vector) {
	names, _ = phrasal.Features()
	set := func(bonus int, name string, weight float32) {
		names[decoder.FirstBonus+bonus], base[decoder.FirstBonus+bonus] = name, weight
	}
	set(delegated, "NounPhrases", 0)
	set(delegatedWords, "NounPhraseWords", 0)
	set(innerOrder, "NounPhraseOrder", 1)
	set(logShare, "RerankerLog", 0.3)
	set(share, "Reranker", 0.5)
	return names, base
}

// A Search translates sentences. It serves one goroutine.
type Search struct {
	Mode     Mode
	Settings phrasal.Settings
	Reranker []float32

	parser    Parser
	decoder   *phrase.Decoder
	subsystem *subsystem
	in        *model.Input
}

// NewSearch returns a search with untuned weights, given the settings of the plain decoder.
func (m *Model) NewSearch(parser Parser, base phrasal.Settings, mode Mode) *Search {
	s := &Search{Mode: mode, Settings: base, parser: parser, decoder: m.sentences.Phrases.NewDecoder()}
	s.subsystem = m.newSubsystem(s.decoder, base)
	_, s.Settings.Weights = Features(base.Weights)
	_, s.Reranker = RerankerFeatures(&base.Weights)
	return s
}

// Load sets the sentence for Delegate and Translate.
func (s *Search) Load(in *model.Input) {
	s.in = in
	s.decoder.Load(&in.Sentence, nil, &s.Settings)
}

// A Delegation holds the reranked translations of a sentence's noun phrases. It depends neither
// on the mode nor on the decoder's weights, and stays valid.
type Delegation struct {
	wholes []phrasal.Whole
	steps  [][][]decoder.Option // by whole and rendering, placed in the sentence
}

// Delegate has the subsystem translate the sentence's noun phrases.
func (s *Search) Delegate() *Delegation {
	f := s.parser.finder(s.in.Text)
	d := &Delegation{}
	for _, found := range f.phrases() {
		if start, end, ok := wordsIn(found, s.in.Tokens); ok && delegable(s.in.Sentence.Words[start:end]) {
			d.wholes = append(d.wholes, phrasal.Whole{Start: start, End: end})
		}
	}
	slices.SortFunc(d.wholes, func(a, b phrasal.Whole) int { return a.Start - b.Start })
	for i := range d.wholes {
		w := &d.wholes[i]
		d.steps = append(d.steps, s.rerank(w, s.subsystem.translate(s.in, f, w.Start, w.End)))
	}
	return d
}

// delegable reports whether words can be a phrasal.Whole.
func delegable(words []phrasal.Word) bool {
	return len(words) <= decoder.MaxSpan && !words[0].Supplied &&
		!slices.ContainsFunc(words[1:], func(w phrasal.Word) bool { return w.Supplied || w.Begins })
}

// rerank gives a whole the best of a list as its renderings, and returns their steps.
func (s *Search) rerank(w *phrasal.Whole, l list) (steps [][]decoder.Option) {
	shares := learn.LogShares(nil, l.features, s.Reranker)
	order := make([]int, len(shares))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	copies := map[*decoder.Phrase]*decoder.Phrase{}
	for _, i := range order[:min(len(order), handedOver)] {
		r := phrasal.Rendering{Words: l.words[i], Scores: [decoder.PhraseScores]float32(l.features[i])}
		r.Bonuses[delegated], r.Bonuses[delegatedWords], r.Bonuses[innerOrder] = 1, float32(w.End-w.Start), l.features[i][orderFeature]
		r.Bonuses[logShare], r.Bonuses[share] = float32(shares[i]), float32(numeric.Exp(shares[i]))
		own := make([]decoder.Option, len(l.derivations[i].Steps))
		for k, step := range l.derivations[i].Steps {
			if copies[step.Phrase] == nil {
				copies[step.Phrase] = new(*step.Phrase)
			}
			own[k] = *step
			own[k].Phrase, own[k].Start, own[k].End = copies[step.Phrase], step.Start+int32(w.Start), step.End+int32(w.Start)
		}
		w.Renderings, steps = append(w.Renderings, r), append(steps, own)
	}
	return steps
}

// Translate returns the n best translations of the sentence, with each noun phrase in the steps
// that the subsystem took. Two may have the same words. They are valid until the next call.
func (s *Search) Translate(d *Delegation, n int) []decoder.Derivation {
	var wholes []phrasal.Whole
	for _, w := range d.wholes {
		if len(w.Renderings) == 0 { // every candidate left all its words out
			continue
		}
		if s.Mode == Best {
			w.Renderings = w.Renderings[:1]
		}
		wholes = append(wholes, w)
	}
	derivations := s.decoder.TranslateAround(wholes, s.Mode != Competing, n)
	for i := range derivations {
		derivations[i].Steps = d.unfold(derivations[i].Steps)
	}
	return derivations
}

func (d *Delegation) unfold(folded []*decoder.Option) []*decoder.Option {
	steps := make([]*decoder.Option, 0, 2*len(folded))
	for _, step := range folded {
		if step.Tag != phrasal.Delegated {
			steps = append(steps, step)
			continue
		}
		own := d.steps[slices.IndexFunc(d.wholes, func(w phrasal.Whole) bool { return w.Start == int(step.Start) })][step.Choice]
		for k := range own {
			steps = append(steps, &own[k])
		}
	}
	return steps
}

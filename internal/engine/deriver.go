package engine

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/text"
)

// A deriver is what the engines with templates share: it matches an input as written, scores the
// derivations with the language models, and writes them out with their evidence. The templates'
// symbols are the model's word ids, unless cut and join say otherwise. An engine sets Admits, Fits
// and Limits, and whichever of the other functions it needs.
type deriver struct {
	template.Matcher
	// search finds the derivations of the symbols. By default it is Match.
	search func(symbols []uint32) []*template.Derivation
	// leaves offers the engine's own translations of spans, beside supplies and copies.
	leaves func(start, end int, offer func(template.Derivation))
	// copies reports whether the token that begins at a word may be copied. By default a
	// literal may, and an unknown name.
	copies func(word int) bool
	// cut appends the symbols of a word of the input.
	cut func(symbols []uint32, word int) []uint32
	// join appends the words that the first of some target symbols make, and says how many it took.
	join func(words, symbols []uint32) ([]uint32, int)
	// coins says that the engine makes words that no example has, through coin.
	coins bool

	system   *System
	engine   string
	weights  derivedVector
	in       *Input // as written
	symbols  []uint32
	wordOf   []int // by symbol, and one more for the end
	forced   []bool
	joined   []uint32
	coined   []string // for this input
	coinedAt map[string]uint32
}

// Notes of the leaves that a deriver offers. That of a supply is suppliedNote less its choice.
// An engine's own are not negative.
const (
	copiedNote = -1 - iota
	suppliedNote
)

// newDeriver returns a deriver with the engine's tuned weights.
func (s *System) newDeriver(engine string, set *template.Set) *deriver {
	d := &deriver{system: s, engine: engine, coinedAt: map[string]uint32{}}
	d.Set, d.Leaves, d.Fluency = set, d.offer, d.fluency
	d.search, d.copies = d.Match, d.isLiteralOrName
	names, weights := derivedFeatures()
	s.Model.Settings.Weigh(engine, names[:], weights[:])
	d.setWeights(weights[:])
	return d
}

func (d *deriver) setWeights(weights []float32) {
	copy(d.weights[:], weights)
	copy(d.Weights[:], weights)
}

func (d *deriver) Translate(in *Input, n int) (candidates []Candidate, err error) {
	for _, derivation := range d.derive(in) {
		if c, ok := d.candidate(derivation); ok {
			if candidates = appendDistinct(candidates, c); len(candidates) == n {
				break
			}
		}
	}
	return candidates, nil
}

// derive returns the derivations of an input, which stays loaded.
func (d *deriver) derive(in *Input) []*template.Derivation {
	d.in, d.coined = in.asWritten(), d.coined[:0]
	clear(d.coinedAt)
	sentence := &d.in.words.Sentence
	d.forced = make([]bool, len(sentence.Words))
	for _, supply := range sentence.Supplies {
		for word := supply.Start; word < supply.End; word++ {
			d.forced[word] = supply.Forced
		}
	}
	d.symbols, d.wordOf = d.symbols[:0], d.wordOf[:0]
	for i, word := range sentence.Words {
		switch {
		case d.cut != nil && !d.forced[i]:
			d.symbols = d.cut(d.symbols, i)
		case d.forced[i], word.Unknown && word.Parts == 1: // a borrowed id is no match
			d.symbols = append(d.symbols, template.Masked)
		default:
			d.symbols = append(d.symbols, word.ID)
		}
		for len(d.wordOf) < len(d.symbols) {
			d.wordOf = append(d.wordOf, i)
		}
	}
	d.wordOf = append(d.wordOf, len(sentence.Words))
	return d.search(d.symbols)
}

// wordsOf returns the words that some symbols lie in, and whether they are all of those.
func (d *deriver) wordsOf(start, end int) (first, last int, whole bool) {
	first, last = d.wordOf[start], max(d.wordOf[end], d.wordOf[end-1]+1)
	return first, last, (start == 0 || d.wordOf[start-1] < first) && d.wordOf[end] == last
}

func (d *deriver) offer(start, end int, offer func(template.Derivation)) {
	sentence := &d.in.words.Sentence
	first, last, whole := d.wordsOf(start, end)
	for _, supply := range sentence.Supplies {
		if !whole || supply.Start != first || supply.End != last {
			continue
		}
		for choice, a := range supply.Alternatives {
			leaf := template.Derivation{Note: suppliedNote - choice}
			leaf.Target, leaf.Scores[template.Forward] = a.Words, numeric.Log32(a.Probability)
			offer(leaf)
		}
	}
	if slices.Contains(d.forced[first:last], true) {
		return
	}
	if word := &sentence.Words[first]; whole && word.Parts == last-first && d.copies(first) {
		leaf := template.Derivation{Note: copiedNote}
		if leaf.Target = []uint32{word.Copy}; !word.Literal {
			leaf.Scores[copiedScore] = 1
		}
		offer(leaf)
	}
	if d.leaves != nil {
		d.leaves(start, end, offer)
	}
}

// token returns the token of a word of the input.
func (d *deriver) token(word int) *text.Token {
	return &d.in.words.Text.Tokens[d.in.words.Tokens[word]]
}

func (d *deriver) isLiteralOrName(i int) bool {
	word, token := &d.in.words.Sentence.Words[i], d.token(i)
	if !word.Unknown || token.Kind != text.Word {
		return word.Literal || word.Unknown
	}
	return text.ShapeOf(token.Text) > text.Title || text.ShapeOf(token.Text) == text.Title && !d.in.words.Text.Initial(d.in.words.Tokens[i])
}

// firstCoined is the id of the first word that is coined. It lies beyond any vocabulary, and
// below the ids that the model gives to unknown words.
const firstCoined = 1 << 30

// coin returns the id of a target word, which need not be in any example.
func (d *deriver) coin(word string) uint32 {
	_, vocabulary := d.system.Model.Words()
	id, known := vocabulary.ID(word)
	if known {
		return id
	}
	if id, known = d.coinedAt[word]; !known {
		id = firstCoined + uint32(len(d.coined))
		d.coined, d.coinedAt[word] = append(d.coined, word), id
	}
	return id
}

// spell returns a word that has been coined.
func (d *deriver) spell(word uint32) string { return d.coined[word-firstCoined] }

// words returns the words of some target symbols. They last until the next call.
func (d *deriver) words(symbols []uint32) []uint32 {
	if d.join == nil {
		return symbols
	}
	d.joined = d.joined[:0]
	for taken := 0; len(symbols) > 0; symbols = symbols[taken:] {
		d.joined, taken = d.join(d.joined, symbols)
	}
	return d.joined
}

func (d *deriver) fluency(symbols []uint32, whole bool) (score float32) {
	for i, value := range d.wordFeatures(symbols, whole) {
		score += float32(value * d.weights[template.ScoreCount+i])
	}
	return score
}

// wordFeatures returns the score of each language model, and then the number of words.
func (d *deriver) wordFeatures(symbols []uint32, whole bool) (values [decoder.MaxModels + 1]float32) {
	words := d.words(symbols)
	for i := range d.system.Model.Streams {
		stream := &d.system.Model.Streams[i]
		var state, next lm.State
		if whole {
			state = stream.Model.Start()
		}
		for _, word := range words {
			values[i] += stream.Step(&state, word, &next)
			state = next
		}
		if whole {
			values[i] += stream.Model.Score(&state, lm.End, &next)
		}
	}
	values[decoder.MaxModels] = float32(len(words))
	return values
}

func (d *deriver) features(derivation *template.Derivation) (v derivedVector) {
	ofWords := d.wordFeatures(derivation.Words, true)
	copy(v[copy(v[:], derivation.Totals[:]):], ofWords[:])
	return v
}

// candidate writes out a derivation of the whole of the loaded input, unless it would lose,
// repeat or misplace a literal.
func (d *deriver) candidate(derivation *template.Derivation) (Candidate, bool) {
	steps, ok := d.steps(derivation)
	if !ok || !slices.ContainsFunc(steps, func(step *decoder.Option) bool { return step.Length > 0 }) {
		return Candidate{}, false
	}
	in := *d.in
	if d.coins {
		in.words = d.system.Model.WithSpellings(in.words, steps, d.spell)
	}
	c := d.system.render(&in, d.engine, steps)
	totals := &derivation.Totals
	c.Score = derivation.Score
	c.Confidence = numeric.Exp(float64(min(0, totals[template.Forward]+totals[lexicalScore]-totals[copiedScore])) / float64(2*len(d.symbols)))
	names, _ := derivedFeatures()
	features := d.features(derivation)
	c.Features = named(names[:], features[:])
	return c, true
}

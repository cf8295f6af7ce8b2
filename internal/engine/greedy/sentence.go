package greedy

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// remembered is how many source words' translations a decoder keeps between sentences.
const remembered = 50_000

// A Decoder works on one sentence at a time. It serves one goroutine.
type Decoder struct {
	*Model
	weights    Vector
	limits     Limits
	insertions []cept
	entries    map[uint32]entry // by source word

	words     []phrasal.Word
	supplies  []supply
	options   [][]cept    // by source position, the likeliest first
	escorts   [][][]cept  // likewise: a translation among infertile words
	classes   []ibm.Class // likewise
	revised   []bool      // likewise, whether its examples have changed since training
	sentences []int       // likewise, the sentence of the text that it is in
	generated []float32   // by number, the log probability of having so many spurious words
	pairs     numeric.Index
	lexicals  []lexical

	climb
}

// A supply is the translations that came with the input for some of its words.
type supply struct {
	*phrasal.Supply
	cepts []cept // by alternative
}

// NewDecoder returns a decoder. A change is never rewarded, whatever the weights say.
func (m *Model) NewDecoder(weights Vector, limits Limits) *Decoder {
	weights[changes] = min(0, weights[changes])
	d := &Decoder{Model: m, weights: weights, limits: limits, entries: map[uint32]entry{}}
	for _, word := range m.Channel.Infertile() {
		if len(d.insertions) < limits.Insertions && m.writable(word) {
			d.insertions = append(d.insertions, d.newCept(word))
		}
	}
	return d
}

// Load readies the decoder for a sentence of one or more words.
func (d *Decoder) Load(s *phrase.Sentence) {
	d.words, d.supplies, d.generated, d.lexicals = s.Words, nil, d.generated[:0], d.lexicals[:0]
	d.options, d.escorts, d.classes, d.revised, d.sentences = d.options[:0], d.escorts[:0], d.classes[:0], d.revised[:0], d.sentences[:0]
	d.pairs.Reset(len(s.Words) * len(s.Words))
	sentence := 0
	for position, word := range s.Words {
		if word.Begins {
			sentence++
		}
		d.classes, d.revised = append(d.classes, d.Channel.FrenchClass(word.ID)), append(d.revised, d.Corpus.Changed([]uint32{word.ID}))
		d.escorts = append(d.escorts, d.escortsOf(int16(position)))
		d.options, d.sentences = append(d.options, d.optionsOf(position)), append(d.sentences, sentence)
	}
	for i := range s.Supplies {
		given := supply{Supply: &s.Supplies[i]}
		for choice, a := range given.Alternatives {
			option := newOption(given.Start, given.End, phrasal.Supplied, a.Words...)
			option.Choice, option.Scores[0] = uint16(choice), logOf(a.Probability)
			given.cepts = append(given.cepts, d.givenCept(option, true))
		}
		d.supplies = append(d.supplies, given)
	}
	for n := 0; 2*n <= len(s.Words); n++ {
		d.generated = append(d.generated, d.Channel.EmptyFertility(n, len(s.Words)))
	}
}

// An entry is what a source word may be translated by.
type entry struct {
	words []uint32
	runs  [][]uint32
}

func (d *Decoder) entryOf(word *phrasal.Word) entry {
	if word.Literal || word.ID == bitext.NoWord {
		return entry{}
	}
	e, known := d.entries[word.ID]
	if !known {
		if len(d.entries) == remembered {
			clear(d.entries)
		}
		e = entry{d.translations(word.ID, d.limits.Translations), d.escorted(word.ID, d.limits.Insertions/2)}
		d.entries[word.ID] = e
	}
	return e
}

// escortsOf gives the source word to the likeliest word of each run, and leaves the others infertile.
func (d *Decoder) escortsOf(position int16) (escorts [][]cept) {
	for _, run := range d.entryOf(&d.words[position]).runs {
		cepts, head := make([]cept, len(run)), 0
		for i, word := range run {
			if cepts[i] = d.newCept(word); d.lexical(position, word).log > d.lexical(position, run[head]).log {
				head = i
			}
		}
		cepts[head] = d.newCept(run[head], position)
		escorts = append(escorts, cepts)
	}
	return escorts
}

func (d *Decoder) optionsOf(position int) (options []cept) {
	word := &d.words[position]
	for _, target := range d.entryOf(word).words {
		options = append(options, d.newCept(target, int16(position)))
	}
	if options == nil || word.Unknown && word.Parts == 1 {
		options = append(options, d.givenCept(newOption(position, position+1, phrasal.Copied, word.Copy), word.Literal))
	}
	return options
}

// newOption returns a step for the renderer. Of a long phrase, the first words stand for all.
func newOption(start, end int, tag uint8, words ...uint32) *decoder.Option {
	o := &decoder.Option{Phrase: &decoder.Phrase{}, Start: int32(start), End: int32(end), Tag: tag}
	o.Length = uint8(copy(o.Target[:], words))
	return o
}

func (d *Decoder) givenCept(o *decoder.Option, fixed bool) cept {
	c := cept{given: o, word: o.Target[max(1, o.Length)-1], fertility: uint8(o.End - o.Start), fixed: fixed}
	for k := range c.sources() {
		c.positions[k] = int16(int(o.Start) + k)
	}
	return d.weighed(c)
}

// Gloss returns the likeliest translation of each word, in the order of the source.
func (d *Decoder) Gloss() Hypothesis {
	var cepts []cept
	for position := 0; position < len(d.words); position += int(cepts[len(cepts)-1].fertility) {
		c := d.options[position][0]
		if i := slices.IndexFunc(d.supplies, func(s supply) bool { return s.Forced && s.Start == position }); i >= 0 {
			c = d.supplies[i].cepts[0]
		}
		cepts = append(cepts, c)
	}
	return d.hypothesis(cepts, nil, 0)
}

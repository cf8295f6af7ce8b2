package decoder

import "github.com/precedent-mt/precedent/internal/lm"

const (
	// MaxPhrase is the most words on either side of a phrase pair.
	MaxPhrase = 7
	// MaxModels is the most language models in one search.
	MaxModels = 2
	// Witnesses is how many examples a phrase can name as its evidence.
	Witnesses = 3
	// maxContext is the most words that a language model looks back.
	maxContext = lm.MaxOrder - 1
)

// A Phrase is the target side of a phrase pair, with all that can be known of it
// before a sentence and weights are at hand. It has no pointers, so that many can
// be kept at no cost to the garbage collector.
type Phrase struct {
	Target   [MaxPhrase]uint32
	From     [MaxPhrase]int8 // per word, the offset of its source word, or -1
	Length   uint8           // 0 for a source phrase that is left untranslated
	Scores   [PhraseScores]float32
	Entering [Orientations]float32 // log probabilities
	Leaving  [Orientations]float32
	Examples [Witnesses]uint32 // ids of examples that contain the pair, then zeros
	alone    [MaxModels]isolated
}

// Words returns the target words.
func (p *Phrase) Words() []uint32 { return p.Target[:p.Length] }

// isolated is a language model's view of a phrase with nothing before it. Once a
// context has dropped out of the model's state, the rest is known from here.
type isolated struct {
	from [maxContext + 1]float32 // the score of the words from each position on
	end  lm.State
}

// An Option is a phrase as the translation of one span of one sentence.
type Option struct {
	*Phrase
	Start, End int32
	Bonuses    [Bonuses]float32
	Witness    uint32 // the example that best supports it in this sentence, or 0
	Beyond     uint8  // how many more words it has than its phrase can hold; see PrepareLong
	Tag        uint8  // for the caller
	Choice     uint16 // likewise, but it must tell apart a span's options with words Beyond
}

// Source returns the position in the sentence of the i-th word's source, or -1.
func (o *Option) Source(i int) int {
	if o.From[i] < 0 {
		return -1
	}
	return int(o.Start) + int(o.From[i])
}

// A Stream is a language model over target words, or over their classes.
type Stream struct {
	Model   *lm.Model
	Symbols []uint32 // by word, what the model knows it as; nil if by its own id
}

func (s *Stream) symbol(word uint32) uint32 {
	switch {
	case s.Symbols == nil:
		return word
	case int(word) < len(s.Symbols):
		return s.Symbols[word]
	}
	return lm.Unknown
}

// Step scores one word.
func (s *Stream) Step(in *lm.State, word uint32, out *lm.State) float32 {
	return s.Model.Score(in, s.symbol(word), out)
}

// A Model is what a search needs besides its phrases and weights.
type Model struct {
	Streams []Stream // at most MaxModels
	// Adjacent selects the orientations of Moses' msd models: monotone and swap
	// only for phrases that touch. Otherwise words already translated may lie
	// between, which approximates hierarchical reordering (Galley and Manning
	// 2008) with no state beyond the coverage (Cherry, Moore and Quirk 2012).
	Adjacent bool
}

// Prepare readies a phrase for searches with m, or with a model that has only
// the first of m's streams. It must be called after the words are set.
func (m *Model) Prepare(p *Phrase) { m.PrepareLong(p, p.Words()) }

// PrepareLong is Prepare for a phrase that holds only the first MaxPhrase of its words. No
// context reaches further into it than that, so the language models' scores stay exact.
func (m *Model) PrepareLong(p *Phrase, words []uint32) {
	for i := range m.Streams {
		alone := isolated{}
		for position, word := range words {
			before := alone.end
			score := m.Streams[i].Step(&before, word, &alone.end)
			for from := range min(position, maxContext) + 1 {
				alone.from[from] += score
			}
		}
		p.alone[i] = alone
	}
}

func (m *Model) start() (states [MaxModels]lm.State) {
	for i, stream := range m.Streams {
		states[i] = stream.Model.Start()
	}
	return states
}

// follow scores a phrase after a context, under the model's i-th stream.
func (m *Model) follow(i int, in *lm.State, p *Phrase, out *lm.State) float32 {
	if p.Length == 0 {
		*out = *in
		return 0
	}
	stream := &m.Streams[i]
	score := stream.Step(in, p.Target[0], out)
	for done := 1; done < int(p.Length); done++ {
		if out.Len() <= done {
			*out = p.alone[i].end
			return score + p.alone[i].from[done]
		}
		before := *out
		score += stream.Step(&before, p.Target[done], out)
	}
	return score
}

// A Part is one piece of a translation that is partly given: a target word, or a gap
// for the translation of the source words from Start up to End.
type Part struct {
	Word       uint32
	From       int // the position of the word's source, or -1
	Start, End int
}

// IsGap reports whether the part is still to be translated.
func (p Part) IsGap() bool { return p.End > p.Start }

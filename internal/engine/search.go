package engine

import (
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// classModel is the feature of the second language model, that of word classes.
const classModel = decoder.LanguageModel + 1

// A searchKind is one way of running the phrase decoder. Each has weights of its own.
type searchKind struct {
	name    string
	simpler string // the kind whose weights it starts from
	bonuses phrasal.Bonus
	streams int
	variant phraseVariant
}

// start returns the weights that a kind has before its own tuning.
func (k searchKind) start(settings *model.Settings) ([decoder.Features]string, decoder.Vector) {
	names, weights := phrasal.Features()
	settings.Weigh(k.simpler, names[:], weights[:])
	if k.streams > 1 {
		// The second model takes a share of the first's weight, or the output would shorten.
		const share = 0.8
		weights[decoder.LanguageModel] -= float32(share * weights[classModel])
	}
	k.variant.nameFeatures(&names, &weights)
	return names, weights
}

func searchSwitches() []Switch {
	const most = 1_000_000
	return []Switch{
		byEffort("pops", "extensions scored for each number of words covered", 1, most),
		byEffort("stack", "hypotheses extended for each number of words covered", 1, most),
		byEffort("beam", "how far below the best a hypothesis may score, in nats", 1, most),
		byEffort("options", "translations tried for each fragment", 1, most),
		{Key: "distortion", Summary: "the longest jump, in source words", Default: "set by training", most: decoder.MaxDistortion},
	}
}

// searcher is the phrase decoder with its settings.
type searcher struct {
	*phrase.Decoder
	kind     searchKind
	system   *System
	settings phrasal.Settings
	names    [decoder.Features]string
	second   *phrase.Decoder // a further source of phrases, or nil
}

func (k searchKind) engine(s *System, c *Config) (Engine, error) { return k.searcher(s, c), nil }

func (k searchKind) searcher(s *System, c *Config) *searcher {
	e := &searcher{Decoder: s.Model.Phrases.NewDecoder(), kind: k, system: s}
	e.settings = phrasal.Settings{Streams: k.streams, Bonuses: k.bonuses, Limits: limits(c, s.Model.Settings.Distortion)}
	for i, bonus := range bonusSwitches() { // in the order of the bits
		if !c.on(bonus.Key, true) {
			e.settings.Bonuses &^= 1 << i
		}
	}
	e.names, e.settings.Weights = k.start(&s.Model.Settings)
	s.Model.Settings.Weigh(k.name, e.names[:], e.settings.Weights[:])
	k.variant.apply(e)
	return e
}

// limits returns the bounds of the search. On development text, each level of effort
// lies where the curve of BLEU against time bends.
func limits(c *Config, distortion int) decoder.Limits {
	l := [...]struct{ pops, stack, beam, options int }{
		fast:   {48, 16, 6, 10},
		normal: {256, 64, 9, 16},
		best:   {2048, 400, 14, 32},
	}[c.effort]
	return decoder.Limits{
		Pops: c.Value("pops", l.pops), Stack: c.Value("stack", l.stack), Beam: float32(c.Value("beam", l.beam)),
		Options: c.Value("options", l.options), Distortion: c.Value("distortion", distortion),
	}
}

func (e *searcher) load(in *Input) {
	e.Load(&in.words.Sentence, in.before, &e.settings)
	if e.second != nil {
		e.second.Load(&in.words.Sentence, in.before, &e.settings)
	}
}

func (e *searcher) Translate(in *Input, n int) ([]Candidate, error) {
	e.load(in)
	engine, _, _ := strings.Cut(e.kind.name, ":") // a variant's switches follow
	var candidates []Candidate
	for _, d := range e.Decoder.Translate(n) {
		candidates = appendDistinct(candidates, e.system.decodedCandidate(in, engine, &d, d.Steps, &e.names, e.kind.unused))
	}
	return candidates, nil
}

// unused reports whether a feature plays no part in this kind of search.
func (k searchKind) unused(feature int) bool {
	if bonus := feature - decoder.FirstBonus; bonus >= 0 && bonus < decoder.Bonuses {
		return k.bonuses == 0 && !k.variant.hasBonus(bonus)
	}
	return feature == classModel && k.streams == 1
}

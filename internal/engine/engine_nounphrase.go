package engine

import (
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/engine/nounphrase"
)

const (
	nounphraseName = "nounphrase"
	nounphrasePart = nounphraseName + "/model"
	// rerankerWeights names the weights of the maximum-entropy model.
	rerankerWeights = nounphraseName + " reranker"
)

func nounphraseMethod() Method {
	return Method{
		Name: nounphraseName, Summary: "a noun-phrase subsystem inside the decoder (needs parsers)",
		Switches: append(searchSwitches(), Choice("mode", "how the decoder is given the translations of a noun phrase", nounphrase.Modes()...)),
		Guest:    true, build: newNounphrase, learn: learnNounphrases, tune: tuneNounphrases,
	}
}

func (s *System) parser(language string) (nounphrase.Parser, error) {
	analyser, err := s.analyser(language)
	return nounphrase.Parser{Analyser: analyser, Language: language}, err
}

// A nounphraseSystem is all that the engine's searches share.
type nounphraseSystem struct {
	*System
	subsystem *nounphrase.Model
	source    nounphrase.Parser
}

func (s *System) nounphrases() (n nounphraseSystem, err error) {
	n.System = s
	if n.source, err = s.parser(s.Memory.From); err != nil {
		return n, err
	}
	n.subsystem, err = attachedPart(s, nounphrasePart, nounphrase.Decode)
	return n, err
}

func newNounphrase(s *System, c *Config) (Engine, error) {
	n, err := s.nounphrases()
	if err != nil {
		return nil, err
	}
	return n.search(c, nounphrase.Mode(c.Value("mode", 0))), nil
}

type nounphraseSearch struct {
	*nounphrase.Search
	system        *System
	names         [decoder.Features]string
	rerankerNames []string
}

func modeWeights(mode nounphrase.Mode) string {
	return nounphraseName + ":mode=" + nounphrase.Modes()[mode]
}

func (n nounphraseSystem) search(c *Config, mode nounphrase.Mode) *nounphraseSearch {
	base := phraseSearch().searcher(n.System, c).settings
	e := &nounphraseSearch{Search: n.subsystem.NewSearch(n.source, base, mode), system: n.System}
	e.names, _ = nounphrase.Features(base.Weights)
	e.rerankerNames, _ = nounphrase.RerankerFeatures(&base.Weights)
	n.Model.Settings.Weigh(modeWeights(mode), e.names[:], e.Settings.Weights[:])
	n.Model.Settings.Weigh(rerankerWeights, e.rerankerNames, e.Reranker)
	return e
}

func (e *nounphraseSearch) Translate(in *Input, n int) (candidates []Candidate, _ error) {
	e.Load(in.words)
	asked := n
	if n > 1 {
		asked *= 3 // a translation may come both through the subsystem and past it
	}
	unused := func(feature int) bool {
		return feature >= decoder.FirstBonus+nounphrase.Bonuses && feature < decoder.LanguageModel || feature == classModel
	}
	for _, d := range e.Search.Translate(e.Delegate(), asked) {
		c := e.system.decodedCandidate(in, nounphraseName, &d, d.Steps, &e.names, unused)
		if candidates = appendDistinct(candidates, c); len(candidates) == n {
			break
		}
	}
	return candidates, nil
}

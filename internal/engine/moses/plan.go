package moses

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/format"
)

// The last two of a phrase's scores are Moses' own; the others are its table's.
const (
	phraseCount = decoder.PhraseScores - 1 - iota
	unknownPenalty
	mostScores = unknownPenalty
)

// A slot is one value of a feature: where the decoder keeps it, and with what sign.
type slot struct {
	name  string
	place int
	sign  float32
}

// A plan is a moses.ini in the decoder's terms.
type plan struct {
	weights    decoder.Vector
	slots      []slot
	distortion int

	languageModels      []string
	phrases, reordering string // paths
	scores, tableLimit  int
}

func readPlan(ini string) (*plan, error) {
	config, err := format.ReadMosesConfig(ini)
	if err != nil {
		return nil, err
	}
	p := &plan{distortion: config.DistortionLimit}
	if p.distortion < 0 {
		p.distortion = decoder.MaxDistortion
	}
	for i := range config.Features {
		feature := &config.Features[i]
		if err := p.add(feature, ini); errors.As(err, new(*format.Error)) {
			return nil, err
		} else if err != nil {
			return nil, &format.Error{File: ini, Line: feature.Line, Cause: err}
		}
	}
	if p.phrases == "" || len(p.languageModels) == 0 {
		return nil, &format.Error{File: ini, Cause: errors.New("it lacks a phrase table or a language model"), Remedy: "name a PhraseDictionaryMemory and a KENLM under [feature]"}
	}
	return p, nil
}

func (p *plan) add(f *format.MosesFeature, ini string) (err error) {
	var places []int
	sign := float32(1)
	switch f.Kind {
	case "PhraseDictionaryMemory":
		if p.scores = len(f.Weights); p.scores > mostScores {
			return fmt.Errorf("a phrase table may have at most %d scores", mostScores)
		}
		if p.tableLimit, err = strconv.Atoi(cmp.Or(f.Arguments["table-limit"], "20")); err != nil || p.tableLimit < 0 {
			return errors.New("table-limit must be a whole number, or 0 for none")
		}
		for i := range max(1, p.scores) {
			places = append(places, decoder.FirstScore+i)
		}
		p.phrases, err = f.Path(ini)
	case "LexicalReordering":
		// Tables counted by words and by phrases are decoded alike.
		kind := strings.TrimSuffix(strings.TrimPrefix(strings.TrimPrefix(f.Arguments["type"], "wbe-"), "phrase-"), "-allff")
		if kind != "msd-bidirectional-fe" {
			return fmt.Errorf("the reordering type %q is not supported; only msd-bidirectional-fe is", f.Arguments["type"])
		}
		places = []int{decoder.Entering, decoder.Entering + 1, decoder.Entering + 2, decoder.Leaving, decoder.Leaving + 1, decoder.Leaving + 2}
		p.reordering, err = f.Path(ini)
	case "KENLM", "SRILM", "IRSTLM":
		if len(p.languageModels) == decoder.MaxModels {
			return fmt.Errorf("at most %d language models are supported", decoder.MaxModels)
		}
		var path string
		path, err = f.Path(ini)
		places, p.languageModels = []int{decoder.LanguageModel + len(p.languageModels)}, append(p.languageModels, path)
	case "Distortion":
		places = []int{decoder.Distortion}
	case "WordPenalty":
		places, sign = []int{decoder.Words}, -1
	case "PhrasePenalty":
		places = []int{decoder.FirstScore + phraseCount}
	case "UnknownWordPenalty":
		if places = []int{decoder.FirstScore + unknownPenalty}; f.Weights == nil {
			f.Weights = []float32{1}
		}
	default:
		return fmt.Errorf("the feature %.40s is not supported; those that are: PhraseDictionaryMemory (a text table), LexicalReordering, "+
			"KENLM (an ARPA file), Distortion, WordPenalty, PhrasePenalty, UnknownWordPenalty", f.Kind)
	}
	if err := cmp.Or(checkArguments(f), err); err != nil {
		return err
	}
	switch declared := f.Arguments["num-features"]; {
	case slices.ContainsFunc(p.slots, func(s slot) bool { return s.place == places[0] }):
		return fmt.Errorf("a second %s is not supported", f.Kind)
	case len(f.Weights) != len(places), declared != "" && declared != strconv.Itoa(len(places)):
		return fmt.Errorf("%s has %d weights under [weight], and needs %s", f.Name, len(f.Weights), cmp.Or(declared, strconv.Itoa(len(places))))
	}
	for i, place := range places {
		p.weights[place], p.slots = sign*f.Weights[i], append(p.slots, slot{f.Name, place, sign})
	}
	return nil
}

// checkArguments refuses what would make Moses score otherwise than is done here.
func checkArguments(f *format.MosesFeature) error {
	for _, key := range slices.Sorted(maps.Keys(f.Arguments)) {
		switch value := f.Arguments[key]; key {
		case "name", "path", "num-features", "table-limit", "type", "order", "lazyken", "load", "tuneable", "cache-size":
		case "factor", "input-factor", "output-factor":
			if value != "0" {
				return fmt.Errorf("%s=%.40s is not supported; only plain words, factor 0, are", key, value)
			}
		default:
			return fmt.Errorf("%.40s= is not supported for %s; take it out to translate without it", key, f.Kind)
		}
	}
	return nil
}

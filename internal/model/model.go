// Package model is what training makes of a memory, and the way between text and
// word ids: it builds, stores and loads the models that all engines share, prepares
// a sentence for them, and writes their output as natural text.
package model

import (
	"sync/atomic"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/joint"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/translit"
	"github.com/precedent-mt/precedent/phrase"
	"github.com/precedent-mt/precedent/store"
)

// Languages are the tokenizers of a memory.
type Languages struct{ Source, Target *text.Tokenizer }

// LanguagesOf returns the tokenizers for a memory.
func LanguagesOf(memory store.Memory) Languages {
	return Languages{text.NewTokenizer(memory.From, memory.Tokenized), text.NewTokenizer(memory.To, memory.Tokenized)}
}

// A Model is a trained memory. It is safe for concurrent use.
type Model struct {
	Languages
	Settings Settings
	Corpus   *bitext.Corpus
	Phrases  *phrase.Model
	// Streams are the language model of target words, and that of their classes.
	Streams []decoder.Stream
	// Joint is nil unless the memory was tuned, and has the size that suits it.
	Joint *joint.Model

	suffixes     *index.Suffixes
	aligner      *align.Model
	splitter     *morph.Splitter // nil if compounds are left whole
	orderer      *Orderer        // nil if source words stay as written
	speller      *translit.Model // nil unless names change their script
	alphabetical []uint32        // source words
	tendencies   *bitext.Tendencies
	spellings    []atomic.Uint64 // a cache for capitals
}

// useCorpus completes a model whose parts are built or loaded.
func (m *Model) useCorpus(corpus *bitext.Corpus) {
	m.Corpus, m.Phrases = corpus, phrase.NewModel(corpus, m.tendencies, m.Streams)
	m.spellings = make([]atomic.Uint64, 1<<13)
}

// Settings are the small things that training finds out, stored as JSON.
type Settings struct {
	SplitCompounds bool `json:"split_compounds"`
	// Reorder names the way in which source words are pre-ordered, if they are.
	Reorder string `json:"reorder,omitempty"`
	// Distortion is the longest jump that the decoder may make.
	Distortion int `json:"distortion"`
	// CapitalStarts says that target sentences begin with a capital, and CapitalWords
	// that most target words do, as in German.
	CapitalStarts bool `json:"capital_starts"`
	CapitalWords  bool `json:"capital_words"`
	// Guests are the engines with models of their own that the hybrid consults.
	Guests []string `json:"guests,omitempty"`
	// Weights holds the tuned weights by set and feature. What is missing keeps its
	// untuned value, so a model outlives the addition of a feature.
	Weights map[string]map[string]float32 `json:"weights,omitempty"`
}

// Weigh overwrites the weights that tuning has set.
func (s *Settings) Weigh(set string, names []string, weights []float32) {
	for i, name := range names {
		if weight, ok := s.Weights[set][name]; ok {
			weights[i] = weight
		}
	}
}

// SetWeights records tuned weights.
func (s *Settings) SetWeights(set string, names []string, weights []float32) {
	if s.Weights == nil {
		s.Weights = map[string]map[string]float32{}
	}
	s.Weights[set] = map[string]float32{}
	for i, name := range names {
		s.Weights[set][name] = weights[i]
	}
}

// Package stem translates with words and with their stems together, which helps most where
// the source language has many forms of a word and the memory is small.
//
// An [Intersection] is the method of Klasinas (2005, section 3.6). A second phrase system is
// trained on the stems of both languages, and the translation is the one that both systems
// can give, with the best weighted sum of their scores. Lists of the best translations stand
// in for the paper's lattices.
//
// That can only choose among what the word system finds, so a [Search] goes further. It cuts
// the rarer words into morphemes, and lets phrases of words, of stems and of morphemes
// compete in one search. A form that no example has is then translated through its parts.
//
// Training costs two word alignments, and a sentence about three times what the word system
// takes. Examples added later count through the word system alone until the next training.
package stem

import (
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/vocab"
	"github.com/precedent-mt/precedent/phrase"
)

// A Model is the examples of a word model, spelled in three further ways. Once opened, it is
// safe for concurrent use.
type Model struct {
	segmenter        *morph.Segmenter // of source words
	filter           morph.Filter     // for their stems
	common           *vocab.Vocabulary
	stems, morphemes *vocab.Vocabulary
	targetStems      []uint32  // by target word, the first word that has its stem
	language         *lm.Model // of those

	stemToStem, stemToWord, morphemeToWord view

	words *model.Model
}

// A view is the examples in one spelling.
type view struct {
	segment    *bitext.Segment
	tendencies *bitext.Tendencies
	corpus     *bitext.Corpus
	phrases    *phrase.Model
}

func (m *Model) views() []*view { return []*view{&m.stemToStem, &m.stemToWord, &m.morphemeToWord} }

// unstressed takes off the acute accents. In Greek and Spanish they mark the stress, which
// moves between the forms of one word.
func unstressed(word string) string {
	const acute = "\u0301"
	if apart := norm.NFD.String(word); strings.Contains(apart, acute) {
		return norm.NFC.String(strings.ReplaceAll(apart, acute, ""))
	}
	return word
}

func (m *Model) stemOf(word string) string {
	return m.segmenter.Segment(unstressed(word), m.filter)[0]
}

// suffixMark tells a suffix from a word. No token has a space.
const suffixMark = " "

func (m *Model) morphemesOf(word string) []string {
	if _, ok := m.common.ID(word); ok {
		return []string{unstressed(word)}
	}
	morphemes := m.segmenter.Segment(unstressed(word), morph.Unfiltered())
	for i := 1; i < len(morphemes); i++ {
		morphemes[i] += suffixMark
	}
	return morphemes
}

// targetStem returns the first word that has the same stem, or the word itself if training did not see it.
func (m *Model) targetStem(word uint32) uint32 {
	if uint64(word) < uint64(len(m.targetStems)) {
		return m.targetStems[word]
	}
	return word
}

// stemmed returns the words of an input as stems.
func (m *Model) stemmed(in *model.Input) []phrasal.Word {
	words := slices.Clone(in.Sentence.Words)
	for i := range words {
		words[i].ID, _ = m.stems.ID(m.stemOf(in.Key(i)))
	}
	return words
}

// Open joins the model to the word model that it was trained from, less the examples removed
// since, and with the penalties of their origins.
func (m *Model) Open(words *model.Model, removed *roaring.Bitmap, penalties map[string]int) error {
	m.words = words
	for _, v := range m.views() {
		corpus, err := bitext.NewCorpus([]*bitext.Segment{v.segment}, removed)
		if err != nil {
			return err
		}
		corpus.Penalise(penalties)
		streams := words.Streams[:1]
		if v == &m.stemToStem {
			streams = []decoder.Stream{{Model: m.language}}
		}
		v.corpus, v.phrases = corpus, phrase.NewModel(corpus, v.tendencies, streams)
	}
	return nil
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	m.segmenter.Encode(w)
	flat.PutValue(w, m.filter)
	for _, words := range []*vocab.Vocabulary{m.common, m.stems, m.morphemes} {
		words.Encode(w)
	}
	flat.Put(w, m.targetStems)
	m.language.Encode(w)
	for _, v := range m.views() {
		v.segment.Encode(w)
		v.tendencies.Encode(w)
	}
}

// Decode reads what Encode wrote, without copying it. The model has yet to be opened.
func Decode(r *flat.Reader) *Model {
	m := &Model{segmenter: morph.DecodeSegmenter(r), filter: flat.GetValue[morph.Filter](r)}
	m.common, m.stems, m.morphemes = vocab.Decode(r), vocab.Decode(r), vocab.Decode(r)
	m.targetStems, m.language = flat.Get[uint32](r), lm.Decode(r)
	for _, v := range m.views() {
		v.segment, v.tendencies = bitext.Decode(r), bitext.DecodeTendencies(r)
	}
	return m
}

// Package ngram chooses and orders a dictionary's translations by n-grams of the target text
// (Badia, Boleda, Melero and Oliver 2005).
//
// N-grams of lemmas judge the choice of words. Where they have nothing to say, n-grams in which
// tags stand for the content words still do. Grammatical words may be put in and left out, words
// move within their chunk, a model of chunk sequences judges the movement of whole chunks, and a
// table of collocations prefers the senses that keep each other's company.
//
// The paper validates 4-grams greedily and then shorter ones, with one lemma at a time replaced
// by its tag. Here both kinds of n-gram are smoothed models, all content words are replaced at
// once, and one beam search weighs everything together. Its time is linear in the sentence.
package ngram

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// Tags and chunks are few, so their n-grams can be longer than those of lemmas.
	tagOrder, chunkOrder = 5, 4
	// A word may be put in if it is at least one token in insertable, and among the mostInsertions commonest.
	insertable, mostInsertions = 500, 24
	// firstSymbol leaves room for the ids that lm reserves.
	firstSymbol uint32 = lm.ReservedWords
)

// A Model is what the method knows beyond the shared statistics. It is safe for concurrent use.
type Model struct {
	*monolingual.Model
	grammatical  []uint64 // the packed words that stand for themselves among the tags, sorted
	insertions   []uint64
	tagModel     *lm.Model
	chunkNames   *vocab.Vocabulary
	chunkModel   *lm.Model
	collocations collocations
}

func pack(w monolingual.Word) uint64 { return uint64(w.Lemma)<<16 | uint64(w.Tag) }

func unpack(packed uint64) monolingual.Word {
	return monolingual.Word{Lemma: uint32(packed >> 16), Tag: monolingual.Tag(packed)}
}

// Train counts the n-grams of tags and of chunks, and the collocations.
func Train(ctx context.Context, shared *monolingual.Model, threads int) (*Model, error) {
	m := &Model{Model: shared, collocations: countCollocations(shared)}
	m.chooseGrammatical()
	var err error
	m.tagModel, err = m.NGrams(ctx, tagOrder, int(firstSymbol)+m.Tags()+len(m.grammatical), threads, func(t monolingual.Token) uint32 {
		symbol, _ := m.symbol(t.Word())
		return symbol
	})
	if err != nil {
		return nil, err
	}
	return m, m.countChunks(ctx, threads)
}

func (m *Model) chooseGrammatical() {
	counts := map[uint64]int{}
	for sentence := range m.Len() {
		for _, t := range m.Tokens(sentence) {
			if m.Grammatical(t.Tag) {
				counts[pack(t.Word())]++
			}
		}
	}
	m.grammatical = slices.Sorted(maps.Keys(counts))
	for _, packed := range m.grammatical {
		if counts[packed]*insertable >= m.Size() && m.meansLittle(unpack(packed)) {
			m.insertions = append(m.insertions, packed)
		}
	}
	slices.SortStableFunc(m.insertions, func(a, b uint64) int { return cmp.Compare(counts[b], counts[a]) })
	m.insertions = m.insertions[:min(len(m.insertions), mostInsertions)]
}

// meansLittle reports whether a grammatical word can be put in without saying something new, as
// a negation, a modal verb or a question word would.
func (m *Model) meansLittle(w monolingual.Word) bool {
	switch m.UPOS(w.Tag) {
	case "ADP":
		return true
	case "PART":
		return m.WordFeature(w, "Polarity") != "Neg"
	case "AUX":
		return m.Feature(w.Tag, "Tense") != "" || m.Feature(w.Tag, "VerbForm") == "Inf"
	case "DET":
		return m.WordFeature(w, "PronType") == "Art"
	case "PRON":
		return m.WordFeature(w, "PronType") == "Prs" && m.WordFeature(w, "Case") == "Nom"
	}
	return false
}

// symbol returns what stands for a word among the tags, and whether that is the word itself.
func (m *Model) symbol(w monolingual.Word) (symbol uint32, itself bool) {
	if i, ok := slices.BinarySearch(m.grammatical, pack(w)); ok {
		return firstSymbol + uint32(m.Tags()+i), true
	}
	return firstSymbol + uint32(w.Tag), false
}

// chunkName is the paper's complex tag, in terms that both languages have.
func chunkName(tree syntax.Tree, c syntax.Chunk) string {
	head := &tree[c.Head]
	switch {
	case head.UPOS == "PUNCT":
		return head.Form
	case c.Kind == syntax.Noun && head.Universal() == "nsubj":
		return "subject"
	case c.Kind == syntax.Verb || c.Kind == syntax.Other:
		return head.UPOS
	}
	return c.Kind.String()
}

func (m *Model) countChunks(ctx context.Context, threads int) error {
	m.chunkNames = lm.NewVocabulary()
	sentences := make([][]uint32, m.Len())
	for i := range sentences {
		if err := ctx.Err(); err != nil {
			return err
		}
		tree := m.Tree(i)
		for _, c := range tree.Chunks() {
			sentences[i] = append(sentences[i], m.chunkNames.Add(chunkName(tree, c)))
		}
	}
	grams, err := lm.Estimate(ctx, sentences, m.chunkNames.Len(), lm.Options{Order: chunkOrder, Threads: threads})
	if err == nil {
		m.chunkModel = grams.Compile()
	}
	return err
}

// Encode appends the model to w, without the shared one.
func (m *Model) Encode(w *flat.Writer) {
	flat.Put(w, m.grammatical)
	flat.Put(w, m.insertions)
	m.tagModel.Encode(w)
	m.chunkNames.Encode(w)
	m.chunkModel.Encode(w)
	flat.Put(w, m.collocations.pairs)
	flat.Put(w, m.collocations.strengths)
}

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader, shared *monolingual.Model) *Model {
	m := &Model{
		Model: shared, grammatical: flat.Get[uint64](r), insertions: flat.Get[uint64](r),
		tagModel: lm.Decode(r), chunkNames: vocab.Decode(r), chunkModel: lm.Decode(r),
		collocations: collocations{pairs: flat.Get[uint64](r), strengths: flat.Get[float32](r)},
	}
	r.Require(len(m.collocations.pairs) == len(m.collocations.strengths))
	return m
}

package model

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/preorder"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/syntax/restructure"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// The ways of pre-ordering, as Settings.Reorder names them.
const (
	ReorderLearned = "learned"
	ReorderClause  = "clause"
)

// An Orderer puts source tokens into the order of the target language, before the models see
// them. It is safe for concurrent use.
type Orderer struct {
	// One of these is set.
	learned  *preorder.Model
	analyser *syntax.Analyser
}

// ClauseOrderer returns one that restructures clauses. It is valid for as long as the view.
func ClauseOrderer(view *store.View, language string) (*Orderer, error) {
	analyser, err := OpenAnalyser(view, language)
	return &Orderer{analyser: analyser}, err
}

// Name returns the way of pre-ordering, which for a nil orderer is "".
func (o *Orderer) Name() string {
	switch {
	case o == nil:
		return ""
	case o.learned != nil:
		return ReorderLearned
	}
	return ReorderClause
}

// order returns the token for each new position.
func (o *Orderer) order(s text.Sentence, keys []string, givens []text.Given) []int {
	sentences := sentenceStarts(s)
	return constrain(o.propose(s, keys, sentences), s, sentences, givens)
}

// constrain changes an order so that tokens stay in their sentence, those of a given stretch
// stay together, and placeholders with no number keep their order.
func constrain(order []int, s text.Sentence, sentences []int, givens []text.Given) []int {
	sentenceOf := func(token int) int { n, _ := slices.BinarySearch(sentences, token+1); return n }
	slices.SortStableFunc(order, func(a, b int) int { return sentenceOf(a) - sentenceOf(b) })
	joined := joinedBy(s, givens)
	for i, end := range sentences[1:] {
		start := sentences[i]
		if own := order[start:end]; joined[start] || joined[end] { // a stretch reaches into another sentence
			slices.Sort(own)
		} else {
			gather(own, joined)
			keepPlaceholders(own, s.Tokens, joined)
		}
	}
	return order
}

// sentenceStarts returns the first token of each sentence, and the number of tokens.
func sentenceStarts(s text.Sentence) []int {
	starts := []int{0}
	for i := range s.Tokens {
		if BeginsSentence(s, i) {
			starts = append(starts, i)
		}
	}
	return append(starts, len(s.Tokens))
}

func (o *Orderer) propose(s text.Sentence, keys []string, sentences []int) (order []int) {
	if o.learned == nil {
		return restructure.Order(o.analyser.Tree(s)) // not cut up, since supplied trees are found by the whole text
	}
	for i, end := range sentences[1:] {
		for _, token := range o.learned.Order(keys[sentences[i]:end]) {
			order = append(order, sentences[i]+token)
		}
	}
	return order
}

// joinedBy reports, for each token and for the end, whether it must follow the token before it.
func joinedBy(s text.Sentence, givens []text.Given) []bool {
	joined := make([]bool, len(s.Tokens)+1)
	for i := 1; i < len(s.Tokens); i++ {
		joined[i] = slices.ContainsFunc(givens, func(g text.Given) bool { return g.Start < s.Tokens[i-1].End && s.Tokens[i].Start < g.End })
	}
	return joined
}

// gather moves each joined token behind the one that it must follow.
func gather(order []int, joined []bool) {
	gathered := order[:0]
	for _, token := range slices.Clone(order) {
		if joined[token] {
			continue
		}
		gathered = append(gathered, token)
		for token++; joined[token]; token++ {
			gathered = append(gathered, token)
		}
	}
}

// keepPlaceholders leaves all from the first ordered placeholder to the last as it was written,
// if any two would change places. The decoder can then still move the words around them.
func keepPlaceholders(order []int, tokens []text.Token, joined []bool) {
	var ordered []int
	for _, token := range order {
		if tokens[token].Ordered() {
			ordered = append(ordered, token)
		}
	}
	if slices.IsSorted(ordered) {
		return
	}
	for token, last := slices.Min(ordered)+1, slices.Max(ordered); token <= last; token++ {
		joined[token] = true
	}
	gather(order, joined)
}

const ordererBlob = "model/preorder"

// saveOrderer stores a learned orderer. Any other leaves no blob.
func (m *Model) saveOrderer(tx *store.Tx, memory uint32) error {
	if m.orderer.Name() != ReorderLearned {
		return tx.DeleteBlob(memory, ordererBlob)
	}
	return writeBlob(tx, memory, ordererBlob, m.orderer.learned.Encode)
}

func (m *Model) openOrderer(view *store.View, memory store.Memory) (err error) {
	switch m.Settings.Reorder {
	case ReorderLearned:
		err = load(view, memory.ID, part{name: ordererBlob, decode: func(r *flat.Reader) { m.orderer = &Orderer{learned: preorder.Decode(r)} }})
	case ReorderClause:
		m.orderer, err = ClauseOrderer(view, memory.From)
	}
	return err
}

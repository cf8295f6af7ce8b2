package model

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A pair is an example on its way into the suffix index.
type pair struct {
	bitext.Pair
	twins []align.Link // between the literals that both sides have
	order []uint8      // the source token for each new position, or nil
}

// pairLiterals links each number or placeholder to its twin, if it has one. Those
// written alike pair up first, in order.
func pairLiterals(source, target []text.Token) (twins []align.Link) {
	identical := func(a, b text.Token) bool { return a.Text == b.Text }
	for _, same := range []func(a, b text.Token) bool{identical, text.SameLiteral} {
		for i := range source {
			if !source[i].Literal() {
				continue
			}
			for j := range target {
				link := align.Link{Source: uint16(i), Target: uint16(j)}
				taken := func(l align.Link) bool { return l.Source == link.Source || l.Target == link.Target }
				if target[j].Literal() && same(source[i], target[j]) && !slices.ContainsFunc(twins, taken) {
					twins = append(twins, link)
				}
			}
		}
	}
	return twins
}

// link sets the alignment. The aligner sees only the classes of literals, so their
// links are replaced by those between twins.
func (p *pair) link(links []align.Link) {
	links = slices.DeleteFunc(links, func(l align.Link) bool {
		return (p.Source.Forms[l.Source]|p.Target.Forms[l.Target])&bitext.Literal != 0
	})
	p.SetLinks(append(links, p.twins...))
}

func bare(pairs []pair) []bitext.Pair {
	result := make([]bitext.Pair, len(pairs))
	for i := range pairs {
		result[i] = pairs[i].Pair
	}
	return result
}

// renumber returns the pairs in the ids of other vocabularies, to which it adds
// their words, with compounds split if there is a splitter, and in their new order if they have one.
func (t *Text) renumber(splitter *morph.Splitter, source, target *vocab.Vocabulary) []pair {
	parts := make([][]uint32, t.source.Len())
	partsOf := func(word uint32) []uint32 {
		if parts[word] == nil {
			parts[word] = number(source, split(splitter, t.source.Word(word)))
		}
		return parts[word]
	}
	pairs := make([]pair, 0, len(t.pairs))
	var words []uint32
	var forms []bitext.Form
	var starts []uint16
	for _, p := range t.pairs {
		words, forms, starts = words[:0], forms[:0], starts[:0]
		for i, word := range p.Source.Words {
			starts = append(starts, uint16(len(words)))
			for _, part := range partsOf(word) {
				words, forms = append(words, part), append(forms, p.Source.Forms[i])
			}
		}
		if len(words) > bitext.MaxWords {
			continue
		}
		if len(words) > len(p.Source.Words) {
			p.Source.Forms, p.twins = slices.Clone(forms), slices.Clone(p.twins)
			for i := range p.twins {
				p.twins[i].Source = starts[p.twins[i].Source]
			}
		}
		if p.Source.Words = slices.Clone(words); p.order != nil {
			p.arrange(starts)
		}
		if target != t.target {
			p.Target.Words = slices.Clone(p.Target.Words)
			for j, word := range p.Target.Words {
				p.Target.Words[j] = target.Add(t.target.Word(word))
			}
		}
		pairs = append(pairs, p)
	}
	return pairs
}

// split returns the words that the model sees for a source token.
func split(splitter *morph.Splitter, key string) []string {
	if splitter != nil {
		if parts := splitter.Split(key); parts != nil {
			return parts
		}
	}
	return []string{key}
}

package treelet

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// copyScale brings the weights of copying, which must outweigh whole translations, into the
// range of the others.
const copyScale = 5

// offerOthers adds the options that are not in the table. After it a node has one that covers
// no other, unless a supply is forced on it.
func (d *Decoder) offerOthers(root int) {
	word, position := &d.nodes[root], int(d.tree.nodes[root].position)
	alone := func() bool { return slices.ContainsFunc(d.plain, func(o *option) bool { return len(o.nodes) == 1 }) }
	if !word.forced && !word.Literal && !alone() {
		d.offerLinked(root)
	}
	if rivals := alone(); !word.forced && (!rivals || word.Unknown && word.Parts == 1) {
		d.offerCopy(root, position, position+1, phrasal.CopiedWord, rivals)
	}
	for start := position - 1; word.Parts == 0 && !word.Supplied && start >= max(0, position+1-decoder.MaxPhrase); start-- {
		if first := &d.sentence.Words[start]; first.Unknown && first.Parts == position+1-start {
			d.offerCopy(root, start, position+1, phrasal.CopiedCompound, true)
		}
	}
	for i := range d.sentence.Supplies {
		if supply := &d.sentence.Supplies[i]; supply.Start <= position && position < supply.End {
			d.offerSupply(root, supply)
		}
	}
}

// offerLinked adds what a word is linked to in the latest examples. That serves a word that
// only ever shares its translation with a neighbour, and one learned since training.
func (d *Decoder) offerLinked(root int) {
	const tried = 4
	word := d.nodes[root].ID
	if word == bitext.NoWord {
		return
	}
	var seen []uint32
	for pair, offset := range d.corpus.Sample(false, []uint32{word}, tried) {
		span := pair.Source.Spans[offset]
		if !span.Aligned() || slices.Contains(seen, pair.Target.Words[span.Last]) {
			continue
		}
		seen = append(seen, pair.Target.Words[span.Last])
		o := d.newOption(target{[]targetWord{{word: pair.Target.Words[span.Last], head: -1}}, []int16{0}}, []uint8{uint8(root)})
		o.examples[0] = pair.Example
		o.features[phrasal.LexicalForward], o.features[phrasal.LexicalBackward] = model1(d.corpus, []uint32{word}, o.words)
		o.features[phrasal.Forward], o.features[phrasal.Backward] = o.features[phrasal.LexicalForward], o.features[phrasal.LexicalBackward]
		d.admit(o, root)
	}
}

func (d *Decoder) offerCopy(root, start, end, feature int, hasRivals bool) {
	if o := d.given(root, start, end, []uint32{d.sentence.Words[start].Copy}); o != nil {
		o.given.Tag, o.features[feature] = phrasal.Copied, float32(copyScale*numeric.OneIf(hasRivals))
		d.admit(o, root)
	}
}

func (d *Decoder) offerSupply(root int, supply *phrasal.Supply) {
	for choice, a := range supply.Alternatives {
		// Only its edges bear on the words around it, so a long one is cut in the middle.
		const head = decoder.MaxPhrase / 2
		words := a.Words
		if len(words) > decoder.MaxPhrase {
			words = slices.Concat(words[:head], words[len(words)-decoder.MaxPhrase+head:])
		}
		o := d.given(root, supply.Start, supply.End, words)
		if o == nil {
			return
		}
		o.given.Tag, o.given.Choice = phrasal.Supplied, uint16(choice)
		for feature := phrasal.Forward; feature <= phrasal.LexicalBackward; feature++ {
			o.features[feature] = numeric.Log32(a.Probability)
		}
		d.admit(o, root)
	}
}

// given returns an option that translates the model's words from start up to end as a block,
// or nil unless they are a treelet with the given root.
func (d *Decoder) given(root, start, end int, words []uint32) *option {
	inside := func(i int16) bool {
		return i >= 0 && start <= int(d.tree.nodes[i].position) && int(d.tree.nodes[i].position) < end
	}
	var nodes []uint8
	for i, n := range d.tree.nodes {
		if inside(int16(i)) {
			if nodes = append(nodes, uint8(i)); inside(n.head) == (i == root) {
				return nil
			}
		}
	}
	head := targetWord{word: ^blank, head: -1, source: uint8(slices.Index(nodes, uint8(root)))}
	if len(words) > 0 {
		head.word = words[len(words)-1]
	}
	o := d.newOption(target{[]targetWord{head}, make([]int16, len(nodes))}, nodes)
	o.given = &decoder.Option{Phrase: &decoder.Phrase{}, Start: int32(start), End: int32(end)}
	o.given.Length = uint8(copy(o.given.Target[:], words))
	return o
}

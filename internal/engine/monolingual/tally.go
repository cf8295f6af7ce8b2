package monolingual

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// mostOptions is how many translations of the same units a method is offered.
	mostOptions = 14
	// cullingRarity is the say of an option's rarity, against its weight, where there are more.
	cullingRarity = 0.25
)

// A tally adds up the evidence for the translations of some units. Until it is finished, the
// weights of its inflections are probabilities.
type tally struct {
	*Translator
	options []Option
	// mapped has the only target tags that a tag rule allows, or is nil if no rule applies.
	mapped []string
}

// add counts a phrase, whose head is to have the wanted features.
func (t *tally) add(p *phrase, wanted string, probability float32) *Option {
	m, head := t.Model, p.headWord()
	i := slices.IndexFunc(t.options, func(o Option) bool {
		return o.Head == p.head && class(m.UPOS(o.HeadWord().Tag)) == class(m.UPOS(head.Tag)) && sameLemmas(o.spellings, p.spellings)
	})
	if i < 0 {
		i, t.options = len(t.options), append(t.options, Option{Words: slices.Clone(p.words), Head: p.head, spellings: p.spellings})
	}
	o := &t.options[i]
	if p.inflected {
		wanted = m.featuresOf(head.Tag)
	}
	for _, tag := range t.paradigm(head) {
		var cost float32
		if t.mapped == nil {
			cost = m.mappingCost(wanted, tag)
		} else if !slices.Contains(t.mapped, m.xpos(tag)) && !slices.Contains(t.mapped, m.UPOS(tag)) {
			cost = againstRule
		}
		at := slices.IndexFunc(o.Inflections, func(f Inflection) bool { return f.Tag == tag })
		if at < 0 {
			at, o.Inflections = len(o.Inflections), append(o.Inflections, Inflection{Tag: tag})
		}
		o.Inflections[at].Weight += float32(probability * float32(numeric.Exp(-float64(cost))))
	}
	return o
}

// addAsWritten counts each way of reading a target text, in the inflection that it has.
func (t *tally) addAsWritten(target string, probability float32) {
	for _, p := range t.read(target, "") {
		t.add(&p, t.Model.featuresOf(p.headWord().Tag), probability*p.share)
	}
}

// finish returns the likeliest options, with logarithms for weights.
func (t *tally) finish(covers int) []Option {
	const floor = 1e-12 // keeps the logarithms finite
	for i := range t.options {
		o := &t.options[i]
		slices.SortStableFunc(o.Inflections, func(a, b Inflection) int { return cmp.Compare(b.Weight, a.Weight) })
		o.Covers, o.Weight, o.Words[o.Head].Tag = covers, numeric.Log32(o.Inflections[0].Weight+floor), o.Inflections[0].Tag
		for j := range o.Inflections {
			o.Inflections[j].Weight = numeric.Log32(o.Inflections[j].Weight+floor) - o.Weight
		}
		o.Rarity = t.Model.rarity(o.Words...)
	}
	if len(t.options) > mostOptions {
		// The first sense stays. Of the others, those that the corpus never uses go first.
		sortOptions(t.options)
		worth := func(o Option) float32 { return o.Weight - float32(cullingRarity*o.Rarity) }
		slices.SortStableFunc(t.options[1:], func(a, b Option) int { return cmp.Compare(worth(b), worth(a)) })
		t.options = t.options[:mostOptions]
	}
	sortOptions(t.options)
	return t.options
}

func sortOptions(options []Option) {
	slices.SortStableFunc(options, func(a, b Option) int { return cmp.Compare(b.Weight, a.Weight) })
}

package monolingual

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// mostOptions is how many translations of the same units a method is offered.
const mostOptions = 14

// A tally adds up the evidence for the translations of some units. Until it is finished, the
// weights of its inflections are probabilities.
type tally struct {
	*Translator
	options []Option
	// mapped has the only native tags that a rule allows, if there is one.
	mapped []string
}

// add counts a phrase, whose head is to have the wanted features.
func (t *tally) add(p *phrase, wanted string, probability float32) *Option {
	m, head := t.Model, p.words[p.head]
	i := slices.IndexFunc(t.options, func(o Option) bool {
		return o.Head == p.head && class(m.UPOS(o.Words[o.Head].Tag)) == class(m.UPOS(head.Tag)) &&
			slices.EqualFunc(o.spellings, p.spellings, func(a, b spelling) bool { return a.lemma == b.lemma })
	})
	if i < 0 {
		i, t.options = len(t.options), append(t.options, Option{Words: slices.Clone(p.words), Head: p.head, spellings: p.spellings})
	}
	o := &t.options[i]
	if p.inflected {
		wanted = m.featuresOf(head.Tag)
	}
	for _, tag := range t.paradigm(head) {
		cost := m.mappingCost(wanted, tag)
		if t.mapped != nil {
			if cost = 0; !slices.Contains(t.mapped, m.xpos(tag)) && !slices.Contains(t.mapped, m.UPOS(tag)) {
				cost = againstRule
			}
		}
		at := slices.IndexFunc(o.Inflections, func(f Inflection) bool { return f.Tag == tag })
		if at < 0 {
			at, o.Inflections = len(o.Inflections), append(o.Inflections, Inflection{Tag: tag})
		}
		o.Inflections[at].Weight += float32(probability * float32(numeric.Exp(-float64(cost))))
	}
	return o
}

// finish returns the likeliest options, with logarithms for weights.
func (t *tally) finish(covers int) []Option {
	const floor = 1e-12
	for i := range t.options {
		o := &t.options[i]
		slices.SortStableFunc(o.Inflections, func(a, b Inflection) int { return cmp.Compare(b.Weight, a.Weight) })
		o.Covers, o.Weight, o.Words[o.Head].Tag = covers, numeric.Log32(o.Inflections[0].Weight+floor), o.Inflections[0].Tag
		for j := range o.Inflections {
			o.Inflections[j].Weight = numeric.Log32(o.Inflections[j].Weight+floor) - o.Weight
		}
		for _, w := range o.Words {
			o.Rarity += t.Model.rarity(w.Lemma)
		}
	}
	if len(t.options) > mostOptions {
		// The first sense stays. Of the others, those that the corpus never uses go first.
		sortOptions(t.options)
		worth := func(o Option) float32 { return o.Weight - o.Rarity/4 }
		slices.SortStableFunc(t.options[1:], func(a, b Option) int { return cmp.Compare(worth(b), worth(a)) })
		t.options = t.options[:mostOptions]
	}
	sortOptions(t.options)
	return t.options
}

func sortOptions(options []Option) {
	slices.SortStableFunc(options, func(a, b Option) int { return cmp.Compare(b.Weight, a.Weight) })
}

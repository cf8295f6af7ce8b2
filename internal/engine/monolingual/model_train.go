package monolingual

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// order is the length of the longest n-grams, as in Badia et al. (2005).
	order = 4
	// A feature belongs to a tag if this percentage of its words have it. Taggers err.
	nearlyAlways = 75
	// sandhiPrior is how many occurrences before a letter it takes to say as much as all others.
	sandhiPrior = 2
)

// Train counts what the methods share.
func Train(ctx context.Context, c *Corpus, threads int) (*Model, error) {
	m := &Model{Corpus: c}
	for _, pass := range []func(){m.countReadings, m.indexReadings, m.countTags, m.countSandhi} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pass()
	}
	var err error
	if m.LemmaModel, err = c.NGrams(ctx, order, c.Lemmas.Len(), threads, func(t Token) uint32 { return t.Lemma }); err != nil {
		return nil, err
	}
	m.formModel, err = c.NGrams(ctx, order, c.forms.Len(), threads, func(t Token) uint32 { return t.Form })
	return m, err
}

// NGrams returns a language model over some symbol of each token, which is below symbols.
func (c *Corpus) NGrams(ctx context.Context, order, symbols, threads int, symbol func(Token) uint32) (*lm.Model, error) {
	all, sentences := make([]uint32, len(c.tokens)), make([][]uint32, c.Len())
	for i, t := range c.tokens {
		all[i] = symbol(t)
	}
	for i := range sentences {
		sentences[i] = all[c.starts[i]:c.starts[i+1]]
	}
	grams, err := lm.Estimate(ctx, sentences, symbols, lm.Options{Order: order, Threads: threads})
	if err != nil {
		return nil, err
	}
	return grams.Compile(), nil
}

// countReadings gives each reading the features that it most often has, and the commonest of its spellings.
func (m *Model) countReadings() {
	variants := map[reading]uint32{}
	for _, t := range m.tokens {
		variants[reading{Lemma: t.Lemma, Form: t.Form, Tag: t.Tag, Spelling: t.Spelling, Features: t.Features}]++
	}
	sorted := slices.SortedFunc(maps.Keys(variants), func(a, b reading) int {
		return cmp.Or(cmp.Compare(a.Lemma, b.Lemma), cmp.Compare(a.Tag, b.Tag), cmp.Compare(a.Form, b.Form),
			cmp.Compare(variants[b], variants[a]), cmp.Compare(a.Spelling, b.Spelling), cmp.Compare(a.Features, b.Features))
	})
	for _, v := range sorted {
		if n := len(m.readings); n == 0 || m.readings[n-1].word() != v.word() || m.readings[n-1].Form != v.Form {
			m.readings = append(m.readings, v)
		}
		r := &m.readings[len(m.readings)-1]
		r.Count, r.Spelling = r.Count+variants[v], cmp.Or(r.Spelling, v.Spelling)
	}
	slices.SortStableFunc(m.readings, func(a, b reading) int { return cmp.Or(cmp.Compare(a.Lemma, b.Lemma), cmp.Compare(b.Count, a.Count)) })
}

// indexReadings lets the readings be found by lemma and by form.
func (m *Model) indexReadings() {
	m.lemmaStarts, m.formStarts = make([]uint32, m.Lemmas.Len()+1), make([]uint32, m.forms.Len()+1)
	for i, r := range m.readings {
		m.lemmaStarts[r.Lemma+1]++
		m.formStarts[r.Form+1]++
		m.byForm = append(m.byForm, uint32(i))
	}
	for _, starts := range [][]uint32{m.lemmaStarts, m.formStarts} {
		for i := range len(starts) - 1 {
			starts[i+1] += starts[i]
		}
	}
	slices.SortStableFunc(m.byForm, func(i, j uint32) int {
		a, b := &m.readings[i], &m.readings[j]
		return cmp.Or(cmp.Compare(a.Form, b.Form), cmp.Compare(b.Count, a.Count))
	})
}

func (m *Model) countTags() {
	m.tagCounts, m.tagFeatures = make([]uint32, m.Tags()), vocab.New()
	counts := make([]map[string]int, m.Tags())
	for tag := range counts {
		counts[tag] = map[string]int{}
	}
	for _, r := range m.readings {
		m.tagCounts[r.Tag] += r.Count
		for f := range strings.SplitSeq(m.features.Word(uint32(r.Features)), "|") {
			counts[r.Tag][f] += int(r.Count)
		}
	}
	for tag, count := range counts {
		maps.DeleteFunc(count, func(_ string, n int) bool { return 100*n < nearlyAlways*int(m.tagCounts[tag]) })
		m.tagFeatures.Add(m.tags.Word(uint32(tag)) + "\t" + strings.Join(slices.Sorted(maps.Keys(count)), "|"))
	}
}

// initial returns a number for the first letter of a form.
func initial(form string) byte {
	bare, _, _ := text.SplitKey(form)
	first, _ := utf8.DecodeRuneInString(bare)
	if first == '’' {
		return '\''
	}
	return byte(unicode.ToLower(first))
}

// countSandhi looks at the grammatical words that have several forms for one tag.
func (m *Model) countSandhi() {
	type wordForm struct {
		word Word
		form uint32
	}
	places := map[wordForm]uint32{}
	for i := range m.readings {
		if r := &m.readings[i]; m.Grammatical(r.Tag) && m.WordCount(r.word()) > int(r.Count) {
			places[wordForm{r.word(), r.Form}] = uint32(len(m.sandhi))
			m.sandhi = append(m.sandhi, sandhi{})
			r.Sandhi = uint32(len(m.sandhi))
		}
	}
	totals := map[Word]*sandhi{}
	for sentence := range m.Len() {
		tokens := m.Tokens(sentence)
		for i, t := range tokens {
			place, ok := places[wordForm{t.Word(), t.Form}]
			if !ok {
				continue
			}
			if totals[t.Word()] == nil {
				totals[t.Word()] = &sandhi{}
			}
			var next byte
			if i+1 < len(tokens) {
				next = initial(m.forms.Word(tokens[i+1].Form))
			}
			m.sandhi[place][next]++
			totals[t.Word()][next]++
		}
	}
	for _, r := range m.readings {
		if r.Sandhi == 0 {
			continue
		}
		share, table := float32(r.Count)/float32(m.WordCount(r.word())), &m.sandhi[r.Sandhi-1]
		for next, count := range table {
			table[next] = min(0, numeric.Log32((count/share+sandhiPrior)/(totals[r.word()][next]+sandhiPrior)))
		}
	}
}

// Package glossary keeps the terms that a translation must use, finds them in a
// sentence, and proposes new ones from aligned examples.
//
// Terms lie in a hash table of token sequences that also has all their prefixes, so a
// sentence is matched in one look-up per token and per token of a term found, whatever
// the size of the glossary. The table is flat, and is used from the store's bytes.
package glossary

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// BlobName is where a memory keeps its glossary.
const BlobName = "glossary"

// A Term is a source text with the translations that are allowed for it. One with no
// targets is not to be translated.
type Term struct {
	Source  string
	Targets []string
}

// separator parts a term's texts in storage. No term has white space other than spaces.
const separator = "\t"

// A Glossary is safe for concurrent use. A nil one has no terms.
type Glossary struct {
	keys  *vocab.Vocabulary // of the terms and their prefixes
	terms []uint32          // by key, 1 + the id in texts, or 0 for a mere prefix
	texts *vocab.Vocabulary // each term's source and targets
}

// Decode reads what Builder.Bytes wrote, without copying it.
func Decode(data []byte) (*Glossary, error) {
	r := flat.NewReader(data)
	g := &Glossary{keys: vocab.Decode(r), terms: flat.Get[uint32](r), texts: vocab.Decode(r)}
	if !r.Require(len(g.terms) == g.keys.Len()) {
		return nil, fmt.Errorf("the glossary: %w", r.Err())
	}
	return g, nil
}

// Terms yields the terms in the order in which they first came.
func (g *Glossary) Terms() iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for id := 0; g != nil && id < g.texts.Len(); id++ {
			fields := strings.Split(strings.Clone(g.texts.Word(uint32(id))), separator)
			if !yield(Term{fields[0], fields[1:]}) {
				return
			}
		}
	}
}

// extend adds a token to a key. Numbers and placeholders match only themselves.
func extend(key string, token *text.Token, spelled bool) string {
	if spelled || token.Literal() {
		return key + " " + token.Text
	}
	return key + " " + token.Key
}

// inCapitals tells terms such as IT and US, which mean something else in small letters.
func inCapitals(source string) bool {
	return strings.ContainsFunc(source, unicode.IsUpper) && !strings.ContainsFunc(source, unicode.IsLower)
}

// Apply adds the terms of a sentence to the translations given for it, which are in
// order and go first. Where terms overlap, the longer wins, and then the earlier.
func (g *Glossary) Apply(s text.Sentence, givens []text.Given) []text.Given {
	if g == nil {
		return givens
	}
	found := g.find(s)
	if len(found) == 0 {
		return givens
	}
	taken := make([]bool, len(s.Tokens))
	for i, next := 0, 0; i < len(s.Tokens); i++ {
		for next < len(givens) && givens[next].End <= s.Tokens[i].Start {
			next++
		}
		taken[i] = next < len(givens) && givens[next].Start < s.Tokens[i].End
	}
	slices.SortStableFunc(found, func(a, b match) int { return (b.end - b.start) - (a.end - a.start) })
	givens = slices.Clone(givens)
	for _, m := range found {
		if slices.Contains(taken[m.start:m.end], true) {
			continue
		}
		for i := m.start; i < m.end; i++ {
			taken[i] = true
		}
		givens = append(givens, g.given(s.Tokens[m.start:m.end], m.term))
	}
	slices.SortFunc(givens, func(a, b text.Given) int { return a.Start - b.Start })
	return givens
}

// Has reports whether all of a text is a term.
func (g *Glossary) Has(s text.Sentence) bool {
	return g != nil && slices.ContainsFunc(g.find(s), func(m match) bool { return m.end-m.start == len(s.Tokens) })
}

// A match is a term at the tokens from start up to end.
type match struct {
	start, end int
	term       uint32
}

func (g *Glossary) find(s text.Sentence) (found []match) {
	for start := range s.Tokens {
		var folded, spelled string
		for i := start; i < len(s.Tokens); i++ {
			token := &s.Tokens[i]
			folded, spelled = extend(folded, token, false), extend(spelled, token, true)
			id, ok := g.keys.ID(folded)
			if !ok || i > start && strings.ContainsAny(s.Raw[s.Tokens[i-1].End:token.Start], "\r\n") {
				break
			}
			if exact, ok := g.keys.ID(spelled); ok && g.terms[exact] > 0 {
				id = exact
			}
			if g.terms[id] > 0 {
				found = append(found, match{start, i + 1, g.terms[id] - 1})
			}
		}
	}
	return found
}

func (g *Glossary) given(tokens []text.Token, term uint32) text.Given {
	targets := strings.Split(strings.Clone(g.texts.Word(term)), separator)[1:]
	if len(targets) == 0 {
		targets = []string{Spell(tokens)}
	}
	given := text.Given{Start: tokens[0].Start, End: tokens[len(tokens)-1].End, Forced: true}
	for _, target := range targets {
		given.Alternatives = append(given.Alternatives, text.Alternative{Text: target, Probability: 1})
	}
	return given
}

// Spell writes tokens as their text has them, but with no menu mark.
func Spell(tokens []text.Token) string {
	var b strings.Builder
	for i, token := range tokens {
		if i > 0 && token.Space {
			b.WriteByte(' ')
		}
		b.WriteString(token.Text)
	}
	return b.String()
}

package glossary

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// Far above any real term; they bound the work on a sentence.
const (
	mostTokens  = 64
	mostTargets = 100
)

// A Builder makes a changed copy of a glossary.
type Builder struct {
	source, target *text.Tokenizer
	entries        []entry
	places         map[string]int // in entries, by key
}

type entry struct {
	Term
	keys    []string // of its prefixes, and last its own
	before  *Term    // as the old glossary has it
	added   bool
	removed bool
}

// NewBuilder starts from the terms of a glossary, which may be nil.
func NewBuilder(old *Glossary, source, target *text.Tokenizer) *Builder {
	b := &Builder{source: source, target: target, places: map[string]int{}}
	for term := range old.Terms() {
		if tokens := source.Split(term.Source).Tokens; len(tokens) > 0 {
			e := b.entry(term.Source, tokens)
			e.Term, e.before = term, &term
		}
	}
	return b
}

// keysOf returns the keys that lead to a term, and last its own.
func keysOf(source string, tokens []text.Token) (keys []string) {
	var folded, spelled string
	for i := range tokens {
		folded, spelled = extend(folded, &tokens[i], false), extend(spelled, &tokens[i], true)
		keys = append(keys, folded)
	}
	if inCapitals(source) {
		keys = append(keys, spelled)
	}
	return keys
}

func (b *Builder) entry(source string, tokens []text.Token) *entry {
	keys := keysOf(source, tokens)
	place, ok := b.places[keys[len(keys)-1]]
	if !ok {
		place = len(b.entries)
		b.entries, b.places[keys[len(keys)-1]] = append(b.entries, entry{keys: keys}), place
	}
	return &b.entries[place]
}

// Add takes in a term, or returns why it cannot. It replaces one that the old glossary
// has; the targets of several that are added with one source are all allowed.
func (b *Builder) Add(term Term) (reason string) {
	tokens := b.source.Split(tidy(term.Source)).Tokens
	switch {
	case len(tokens) == 0:
		return "empty source"
	case len(tokens) > mostTokens:
		return "too long for a term"
	case !slices.ContainsFunc(tokens, func(t text.Token) bool { return !t.Literal() }):
		return "only numbers and placeholders, which are never translated"
	}
	source := Spell(tokens)
	var targets []string
	for _, target := range term.Targets {
		switch translated := b.target.Split(tidy(target)).Tokens; {
		case len(translated) == 0:
			reason = "empty target"
		case len(translated) > mostTokens:
			reason = "too long for a term"
		case !keepsLiterals(tokens, translated):
			reason = "numbers or placeholders differ"
		default:
			targets = append(targets, Spell(translated))
		}
	}
	if len(targets) == 0 && reason != "" {
		return reason
	}
	if len(targets) == 0 {
		targets = []string{source}
	}
	e := b.entry(source, tokens)
	if !e.added {
		e.Term, e.added, e.removed = Term{Source: source}, true, false
	}
	for _, target := range targets {
		if !slices.Contains(e.Targets, target) && len(e.Targets) < mostTargets {
			e.Targets = append(e.Targets, target)
		}
	}
	return ""
}

func tidy(term string) string { return strings.Join(strings.Fields(term), " ") }

// keepsLiterals reports whether a target has its source's placeholders in their order, and
// its numbers. Since it is written as it stands, nothing less keeps each exactly once. It
// may have a number where the source has none, as in "2FA" for "two-factor".
func keepsLiterals(source, target []text.Token) bool {
	of := func(tokens []text.Token, kind text.Kind) []text.Token {
		return slices.DeleteFunc(slices.Clone(tokens), func(t text.Token) bool { return t.Kind != kind })
	}
	numbers := of(source, text.Number)
	return slices.EqualFunc(of(source, text.Placeholder), of(target, text.Placeholder), func(a, b text.Token) bool { return a.Text == b.Text }) &&
		(len(numbers) == 0 || slices.EqualFunc(numbers, of(target, text.Number), text.SameLiteral))
}

// Remove takes out the term with a source, and reports whether there is one. Its case
// matters only as far as it tells two terms apart.
func (b *Builder) Remove(source string) bool {
	keys := keysOf(source, b.source.Split(source).Tokens)
	if len(keys) == 0 {
		return false
	}
	place, ok := b.places[keys[len(keys)-1]]
	if !ok && inCapitals(source) {
		place, ok = b.places[keys[len(keys)-2]]
	}
	if ok {
		b.entries[place].removed = true
	}
	return ok
}

// term returns the entry as it is stored: one whose only target is its source has none.
func (e *entry) term() Term {
	if len(e.Targets) == 1 && e.Targets[0] == e.Source {
		return Term{Source: e.Source}
	}
	return e.Term
}

// Changes count what a Builder has done to the old glossary's terms.
type Changes struct{ Added, Replaced, Unchanged, Removed int }

// Bytes returns the glossary for Decode.
func (b *Builder) Bytes() ([]byte, Changes) {
	g := Glossary{keys: vocab.New(), texts: vocab.New()}
	var changes Changes
	for i := range b.entries {
		e := &b.entries[i]
		term := e.term()
		switch {
		case e.removed:
			changes.Removed++
			continue
		case !e.added:
		case e.before == nil:
			changes.Added++
		case e.before.Source == term.Source && slices.Equal(e.before.Targets, term.Targets):
			changes.Unchanged++
		default:
			changes.Replaced++
		}
		var id uint32
		for _, key := range e.keys {
			if id = g.keys.Add(key); int(id) == len(g.terms) {
				g.terms = append(g.terms, 0)
			}
		}
		g.terms[id] = 1 + g.texts.Add(strings.Join(append([]string{term.Source}, term.Targets...), separator))
	}
	var w flat.Writer
	g.keys.Encode(&w)
	flat.Put(&w, g.terms)
	g.texts.Encode(&w)
	return w.Bytes(), changes
}

package monolingual

import (
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

// Analyse makes the options of a sentence, which has no paired tags. The givens are in order.
func (t *Translator) Analyse(source text.Sentence, givens []text.Given, corrections []Correction) *Sentence {
	s, tree := t.units(source, givens)
	if !t.WordByWord {
		t.correct(s, corrections)
		t.restructure(s, tree)
		t.applyRules(s)
		t.joinParticles(s)
		t.addExpressions(s)
		for i := range s.Units {
			sortOptions(s.Units[i].Options)
		}
	}
	if tree != nil {
		s.Tree = treeOfUnits(tree, s.Units)
	} else {
		s.Tree = t.parseGloss(s)
	}
	s.Chunks = s.Tree.Chunks()
	return s
}

// units returns a sentence with the options of its single words, in their written order, and
// the tree of its tokens if there is a parser.
func (t *Translator) units(source text.Sentence, givens []text.Given) (*Sentence, syntax.Tree) {
	s, keys := &Sentence{Text: source}, t.Source.SourceKeys(source)
	var tree syntax.Tree
	if t.SourceSyntax != nil {
		if tree = t.SourceSyntax.Tree(withoutShouting(source)); !slices.ContainsFunc(tree, func(w syntax.Word) bool { return w.UPOS != "X" }) {
			tree = nil // it has only supplied trees, and none for this sentence
		}
	}
	for i := 0; i < len(keys); {
		u := Unit{first: i, end: i + 1, key: keys[i]}
		if tree != nil {
			u.word = tree[i]
		}
		for len(givens) > 0 && givens[0].End <= source.Tokens[i].Start {
			givens = givens[1:]
		}
		if len(givens) > 0 && givens[0].Start < source.Tokens[i].End && len(givens[0].Alternatives) > 0 {
			t.supply(s, &u, givens[0])
			s.Units = append(s.Units, u)
		} else {
			s.Units = append(s.Units, t.parts(s, u)...)
		}
		i = u.end
	}
	return s, tree
}

// withoutShouting lowers the words of a sentence in capitals, which a tagger would take for names.
func withoutShouting(s text.Sentence) text.Sentence {
	if slices.ContainsFunc(s.Tokens, func(t text.Token) bool { return t.Kind == text.Word && strings.ContainsFunc(t.Text, unicode.IsLower) }) {
		return s
	}
	s.Tokens = slices.Clone(s.Tokens)
	for i := range s.Tokens {
		if token := &s.Tokens[i]; token.Kind == text.Word {
			token.Text = token.Key
		}
	}
	return s
}

// parts looks up a word, or else the parts of the compound that it is.
func (t *Translator) parts(s *Sentence, u Unit) []Unit {
	// sureGuess is the weight from which a guessed lemma is believed rather than a split.
	const sureGuess = 0.2
	if s.Text.Tokens[u.first].Kind == text.Word {
		u.lemmas = t.lemmatise(&u)
	}
	t.lookUp(s, &u)
	named := u.Options[0].verbatim != nil && u.word.UPOS != "NOUN" && !s.Text.Initial(u.first) && s.Text.Tokens[u.first].Text != u.key
	if named || !u.unknown && (len(u.lemmas) == 0 || u.lemmas[0].weight >= sureGuess) {
		return []Unit{u}
	}
	keys := t.Stems.split(u.key)
	if keys == nil {
		return []Unit{u}
	}
	parts := make([]Unit, len(keys))
	for i, key := range keys {
		part := &parts[i]
		*part = Unit{first: u.first, end: u.end, key: key, word: u.word}
		part.word.Lemma = key
		if i+1 < len(keys) {
			part.word.Features = "Number=Sing"
		}
		part.lemmas = t.lemmatise(part)
		t.lookUp(s, part)
	}
	return parts
}

// supply makes one unit of the tokens whose translation is given.
func (t *Translator) supply(s *Sentence, u *Unit, given text.Given) {
	tokens := s.Text.Tokens
	u.given, u.Anchored = true, tokens[u.first].Ordered()
	for ; u.end < len(tokens) && tokens[u.end].Start < given.End; u.end++ {
		u.key, u.Anchored = u.key+" "+tokens[u.end].Key, u.Anchored || tokens[u.end].Ordered()
	}
	if !given.Forced {
		sum := tally{Translator: t}
		t.addSenses(&sum, s, u, analysis{lemma: u.key, weight: 1}, t.Dictionary.Lookup(u.key))
		u.Options = sum.finish(1)
	}
	for _, a := range given.Alternatives {
		o := t.verbatim(a.Text, u.word.UPOS)
		o.Weight = float32(numeric.Log(a.Probability))
		u.Options = append(u.Options, o)
	}
	sortOptions(u.Options)
}

package monolingual

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/text"
)

// The probabilities of what speaks against a sense.
const (
	otherPOS     = 0.2  // the tagger has another part of speech
	otherCapital = 0.02 // the headword has a capital and the word has none, or the reverse
	// A word stays as it is if it looks like a name, or is a word of the target language too.
	copiedName    = 1.5
	copiedCognate = 0.1
)

const (
	// mostSenses is how many senses of a headword are read.
	mostSenses = 30
	// A word of at most shortWord letters, with no tag and a translation rarer than
	// commonRarity, is more likely a function word that the dictionary lacks.
	shortWord    = 4
	commonRarity = 9
	// A preposition or a conjunction rarer than tellingRarity, such as "without", has a meaning to keep.
	tellingRarity = 7
	// likely is how far below the best an option's weight may be, and still say what a word is.
	likely = 1.5
)

// lookUp gives a unit its options.
func (t *Translator) lookUp(s *Sentence, u *Unit) {
	token := s.Text.Tokens[u.first]
	if token.Kind != text.Word {
		u.Options = []Option{t.symbol(s, u)}
		u.Anchored, u.Optional = token.Kind == text.Punctuation || token.Ordered(), token.Key == ","
		return
	}
	sum := tally{Translator: t, mapped: t.Rules.tags(&u.word)}
	for _, a := range u.lemmas {
		t.addSenses(&sum, s, u, a, t.Dictionary.Lookup(a.lemma))
	}
	u.unknown = len(sum.options) == 0
	t.addCopy(&sum, s, u)
	u.Options = sum.finish(1)
	u.Optional = t.dispensable(u)
}

// addSenses counts the senses of one analysis of a unit, each by how well it suits the word as written and tagged.
func (t *Translator) addSenses(sum *tally, s *Sentence, u *Unit, a analysis, senses []dictionary.Sense) {
	token, whole := s.Text.Tokens[u.first], !strings.Contains(a.lemma, " ")
	capitalTells := whole && u.key == token.Key && !s.Text.Initial(u.first) && text.ShapeOf(token.Text) != text.Upper
	for _, sense := range senses[:min(len(senses), mostSenses)] {
		probability := a.weight * sense.Weight
		if capitalTells && sense.Capital != (token.Text != token.Key) {
			probability *= otherCapital
		}
		if sense.Lemma != "" && a.lemma != u.key && whole {
			probability *= otherPOS // a form of a form
		}
		phrases := t.read(sense.Target, sense.POS)
		for i := range phrases {
			p, share := &phrases[i], phrases[i].share
			got := class(t.Model.UPOS(p.headWord().Tag))
			switch {
			case a.upos != "" && class(a.upos) != got:
				share *= otherPOS * otherPOS
			case whole && u.word.UPOS != "" && class(u.word.UPOS) != got && class(u.word.UPOS) != class(sense.POS):
				share *= otherPOS
			case a.guessed && u.word.UPOS == "" && got != "VERB" && (len(a.lemma) > len(u.key) || got != "NOUN" && got != "ADJ"):
				share *= otherPOS // of the words that inflect, only a verb is often shorter than its headword
			}
			sum.add(p, wantedFeatures(u, a, got), probability*share)
		}
	}
}

// wantedFeatures returns what is known of a unit's inflection, the surest first.
func wantedFeatures(u *Unit, a analysis, targetClass string) string {
	switch {
	case a.features != "" || u.word.UPOS != "":
		return a.features + "|" + u.word.Features
	case a.guessed && targetClass == "NOUN":
		return "Number=Plur"
	case a.guessed && len(u.key) >= len(a.lemma):
		return ""
	}
	return "Number=Sing|Tense=Pres"
}

// addCopy lets a word stand for itself.
func (t *Translator) addCopy(sum *tally, s *Sentence, u *Unit) {
	m, token := t.Model, s.Text.Tokens[u.first]
	written, inCorpus := token.Text, m.commonestReading(u.key)
	if u.key != token.Key {
		written = u.key
	}
	name := written != u.key && (inCorpus != nil && m.UPOS(inCorpus.Tag) == "PROPN" ||
		!s.Text.Initial(u.first) && !slices.ContainsFunc(u.lemmas, func(a analysis) bool { return !a.guessed }) && u.word.UPOS != "NOUN")
	switch {
	case name && !grammatical(u.word.UPOS) || u.unknown && (inCorpus == nil || written != u.key):
		option := t.verbatim(written, "PROPN")
		p := phrase{words: option.Words, spellings: option.spellings, head: option.Head, inflected: true}
		probability := float32(copiedCognate)
		if name {
			probability = copiedName
		}
		o := sum.add(&p, "", probability)
		o.verbatim, o.Inflections = option.verbatim, o.Inflections[:1]
		u.unknown = u.unknown && (inCorpus == nil || !name)
	case u.unknown || inCorpus != nil && u.word.UPOS == "":
		sum.addAsWritten(u.key, copiedCognate)
	}
}

// verbatim returns the option of writing a text as it is.
func (t *Translator) verbatim(written, upos string) Option {
	o := Option{Words: []Word{{}}, spellings: []spelling{{}}, Covers: 1, verbatim: []text.Piece{{Text: written}}}
	if phrases := t.read(written, upos); len(phrases) > 0 {
		p := slices.MaxFunc(phrases, func(a, b phrase) int { return int(100*a.share) - int(100*b.share) })
		o.Words, o.spellings, o.Head = p.words, p.spellings, p.head
	}
	o.Inflections, o.Rarity = []Inflection{{Tag: o.HeadWord().Tag}}, t.Model.rarity(o.Words...)
	return o
}

// symbol returns the option for punctuation, a number or a placeholder.
func (t *Translator) symbol(s *Sentence, u *Unit) Option {
	m, token := t.Model, s.Text.Tokens[u.first]
	piece, key := t.Target.Copy(s.Text, u.first)
	form, _ := m.forms.ID(key)
	w := Word{}
	if w.Lemma, _ = m.Lemmas.ID(u.key); len(m.readingsOf(w.Lemma)) > 0 {
		w = m.readingsOf(w.Lemma)[0].word()
	} else if tags := t.commonTags["PROPN"]; token.Literal() && len(tags) > 0 {
		w.Tag = tags[0]
	}
	o := Option{Words: []Word{w}, Covers: 1, Inflections: []Inflection{{Tag: w.Tag}}, Rarity: m.rarity(w), spellings: []spelling{{piece: piece, form: form}}}
	if token.Literal() {
		piece.Text = t.Target.Literal(token)
	}
	if token.Literal() || m.Count(w.Lemma) == 0 {
		o.verbatim = []text.Piece{piece}
	}
	return o
}

// dispensable reports whether a translation may do without a unit. A negation or a modal verb is
// a function word that it may not.
func (t *Translator) dispensable(u *Unit) bool {
	m, best := t.Model, &u.Options[0]
	head := best.HeadWord()
	switch {
	case u.unknown, best.verbatim != nil && best.verbatim[0].Text != u.key:
		return false
	case feature(u.word.Features, "Polarity") == "Neg" || slices.ContainsFunc(best.Words, m.negates):
		return false
	case slices.ContainsFunc(u.Options, func(o Option) bool { return o.Weight > best.Weight-likely && m.isModal(&o) }):
		return false
	case class(m.UPOS(head.Tag)) == "ADP" && best.Rarity > tellingRarity:
		return false
	case u.word.UPOS != "":
		return grammatical(u.word.UPOS) && u.word.UPOS != "CCONJ"
	}
	return m.Grammatical(head.Tag) && m.UPOS(head.Tag) != "CCONJ" ||
		utf8.RuneCountInString(u.key) <= shortWord && best.Rarity > commonRarity
}

// isModal reports whether an option is an auxiliary that has no tenses.
func (m *Model) isModal(o *Option) bool {
	tag := o.HeadWord().Tag
	return m.UPOS(tag) == "AUX" && len(o.Inflections) == 1 && m.Feature(tag, "Tense") == ""
}

func (m *Model) negates(w Word) bool {
	return m.WordFeature(w, "Polarity") == "Neg" || m.WordFeature(w, "PronType") == "Neg"
}

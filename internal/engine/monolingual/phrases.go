package monolingual

import (
	"cmp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/syntax/lemma"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// otherClass is the probability that a translation has another part of speech than its entry.
	otherClass = 0.1
	// subjectPronoun is the share of "we" as a reading of a word that the dictionary gives as "ourselves".
	subjectPronoun = 0.5
	// surelyVerb is the share from which a phrase's first word is taken for its head, and its last is not tried.
	surelyVerb = 0.5
	// mostPhrases bounds the memory of a translator's cache.
	mostPhrases = 50_000
)

// A spelling is how the dictionary writes a word.
type spelling struct {
	piece text.Piece // empty for a word that is put in
	lemma string
	form  uint32
}

func sameLemmas(a, b []spelling) bool {
	return slices.EqualFunc(a, b, func(a, b spelling) bool { return a.lemma == b.lemma })
}

// A phrase is a text in the target language, read as words of the corpus.
type phrase struct {
	words     []Word
	spellings []spelling
	head      int
	share     float32 // among the ways of reading the text
	inflected bool    // its head is not its own lemma
}

func (p *phrase) headWord() Word { return p.words[p.head] }

// read returns the ways in which a translation can be tagged, given its entry's part of speech, if any.
func (t *Translator) read(target, upos string) []phrase {
	key := [2]string{target, upos}
	phrases, ok := t.phrases[key]
	if !ok {
		if len(t.phrases) >= mostPhrases {
			clear(t.phrases)
		}
		phrases = t.readAnew(target, upos)
		t.phrases[key] = phrases
	}
	return phrases
}

func (t *Translator) readAnew(target, upos string) []phrase {
	m, s := t.Model, t.Target.Split(target)
	if len(s.Tokens) == 0 {
		return nil
	}
	keys, base := t.Target.TargetKeys(s), phrase{share: 1}
	for i, key := range keys {
		piece, _ := t.Target.Copy(s, i)
		form, _ := m.forms.ID(key)
		base.words, base.spellings = append(base.words, Word{}), append(base.spellings, spelling{piece: piece, form: form})
		if r := m.commonestReading(key); r != nil {
			base.set(m, i, r)
		} else {
			t.setUnseen(&base, i, "NOUN")
		}
	}
	var phrases []phrase
	if len(keys) > 1 && (upos == "" || class(upos) == "VERB") { // "go to sleep" inflects at its start
		phrases = slices.DeleteFunc(t.headed(base, 0, keys[0], upos), func(p phrase) bool { return class(m.UPOS(p.words[0].Tag)) != "VERB" })
	}
	if len(phrases) == 0 || upos == "" && phrases[0].share < surelyVerb {
		last := len(keys) - 1
		phrases = append(phrases, t.headed(base, last, keys[last], upos)...)
	}
	if len(keys) == 1 && len(phrases) > 0 {
		phrases = append(phrases, t.unreflexive(phrases[0].words[0])...)
	}
	return phrases
}

// unreflexive returns the personal pronouns that agree with a reflexive one. Many languages have
// one word for "us" and "ourselves", and their dictionaries may list only the second.
func (t *Translator) unreflexive(reflexive Word) (phrases []phrase) {
	m := t.Model
	if m.WordFeature(reflexive, "Reflex") != "Yes" {
		return nil
	}
	for i := range m.readings {
		r := &m.readings[i]
		features := m.features.Word(uint32(r.Features))
		differs := func(name string) bool {
			return feature(features, name) != "" && feature(features, name) != m.WordFeature(reflexive, name)
		}
		if r.Tag != reflexive.Tag || r.Count < wellKnown || feature(features, "PronType") != "Prs" || feature(features, "Reflex") != "" ||
			differs("Person") || differs("Number") || differs("Gender") {
			continue
		}
		p := phrase{words: make([]Word, 1), spellings: []spelling{{piece: text.Piece{Text: m.Lemmas.Word(r.Lemma)}, form: r.Form}}, share: 1}
		p.set(m, 0, r)
		if feature(features, "Case") == "Nom" {
			p.share = subjectPronoun
		}
		phrases = append(phrases, p)
	}
	return phrases
}

// headed returns a phrase for each class that one of its words is seen in.
func (t *Translator) headed(base phrase, head int, key, upos string) (phrases []phrase) {
	m := t.Model
	variant := func() phrase {
		return phrase{words: slices.Clone(base.words), spellings: slices.Clone(base.spellings), head: head}
	}
	var total, most float32
	find := func(upos string) int {
		return slices.IndexFunc(phrases, func(p phrase) bool { return class(m.UPOS(p.words[head].Tag)) == class(upos) })
	}
	for _, place := range m.readingsOfForm(key) {
		r := &m.readings[place]
		if float32(r.Count*stray) < total {
			break
		}
		i := find(m.UPOS(r.Tag))
		if i < 0 {
			i, phrases = len(phrases), append(phrases, variant())
			phrases[i].set(m, head, r)
		}
		phrases[i].share += float32(r.Count)
		total, most = total+float32(r.Count), max(most, phrases[i].share)
	}
	if len(phrases) == 0 || total < wellKnown && find(upos) < 0 && (upos == "NOUN" || upos == "VERB") {
		p := variant()
		t.setUnseen(&p, head, cmp.Or(upos, "NOUN"))
		p.share, most = 1, max(most, 1)
		phrases = append(phrases, p)
	}
	named := find(upos)
	for i := range phrases {
		p := &phrases[i]
		p.share /= most
		switch {
		case i == named:
			p.share = 1
		case named >= 0 && !grammatical(upos):
			p.share *= otherClass
		}
		bare, _, _ := text.SplitKey(key)
		p.inflected = !strings.EqualFold(p.spellings[head].lemma, bare)
	}
	return phrases
}

func (p *phrase) set(m *Model, i int, r *reading) {
	p.words[i], p.spellings[i].lemma = r.word(), m.Lemmas.Word(r.Lemma)
}

// setUnseen tags a word that the corpus does not have in this part of speech. It is taken for a
// base form, unless the lemmatiser leads from it to a known lemma.
func (t *Translator) setUnseen(p *phrase, i int, upos string) {
	m, written := t.Model, p.spellings[i].piece.Text
	p.words[i], p.spellings[i].lemma = Word{Lemma: lm.Unknown}, written
	tags := t.commonTags[upos]
	if len(tags) == 0 {
		return
	}
	p.words[i].Tag = tags[0]
	if id, ok := m.Lemmas.ID(strings.ToLower(written)); ok {
		p.words[i].Lemma = id
		return
	}
	for _, tag := range tags {
		base := t.TargetSyntax.Lemmatiser.Lemma(written, m.fullTag(tag))
		if id, ok := m.Lemmas.ID(strings.ToLower(base)); ok && t.TargetSyntax.Lemmatiser.Inflect(base, m.fullTag(tag)) == written {
			p.words[i], p.spellings[i].lemma = Word{id, tag}, base
			return
		}
	}
}

func (m *Model) fullTag(tag Tag) lemma.Tag {
	return lemma.Tag{UPOS: m.UPOS(tag), XPOS: m.xpos(tag), Features: m.featuresOf(tag)}
}

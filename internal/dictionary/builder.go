package dictionary

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// markedWeight is what a sense counts for, beside a plain one, if it belongs to one field,
// region or register.
const markedWeight = 0.4

// A Builder collects the entries of one file.
type Builder struct {
	volume
	source  *text.Tokenizer
	ordered bool
	drafts  []draft
	usage   usage

	lastText, lastKey string // synonyms follow one another, so a headword is seldom split twice
}

// A draft is a sense before its duplicates are merged.
type draft struct {
	record
	headword    uint32
	lemmaTarget uint32 // the lemma's translation that Target is a form of, plus 1, or 0
}

// NewBuilder returns a builder for headwords of the tokenizer's language. With ordered set,
// senses keep the order in which they are added. Otherwise they are weighed by the evidence
// in the dictionary itself.
func NewBuilder(source *text.Tokenizer, ordered bool) *Builder {
	return &Builder{volume: volume{headwords: vocab.New(), targets: vocab.New(), labels: vocab.New("")}, source: source, ordered: ordered}
}

func (b *Builder) key(written string) string {
	if written != b.lastText {
		tokens := b.source.Split(written).Tokens
		keys := make([]string, len(tokens))
		for i, token := range tokens {
			if keys[i] = token.Key; token.Literal() {
				keys[i] = token.Text // "3 Uhr" must not stand for any hour
			}
		}
		b.lastText, b.lastKey = written, strings.Join(keys, " ")
	}
	return b.lastKey
}

// Add takes in an entry, and reports whether it became a sense. An example of use does not,
// and only helps to order the senses of its words.
func (b *Builder) Add(e format.Entry) bool {
	key := b.key(e.Source.Text)
	if key == "" || e.Target.Text == "" {
		return false
	}
	words := strings.Count(key, " ") + 1
	if words > 1 && e.Rank == 0 && !b.ordered {
		b.usage.add(key, e.Target.Text)
	}
	if e.Example || words > MaxWords {
		return false
	}
	d := draft{headword: b.headwords.Add(key), record: record{
		Target: b.targets.Add(e.Target.Text), Weight: 1 / float32(1+e.Rank),
		POS: uint8(b.labels.Add(e.POS)), Gender: uint8(b.labels.Add(e.Source.Gender)),
	}}
	if first, _ := utf8.DecodeRuneInString(e.Source.Text); unicode.IsUpper(first) {
		d.Capital = 1
	}
	if e.Marked {
		d.Weight *= markedWeight
	}
	if e.Source.Lemma != "" {
		d.Lemma = b.headwords.Add(b.key(e.Source.Lemma)) + 1
		if e.Target.Lemma != "" {
			d.lemmaTarget = b.targets.Add(e.Target.Lemma) + 1
		}
	}
	b.drafts = append(b.drafts, d)
	return true
}

// Encode writes the dictionary, and returns the number of its headwords and of its senses.
// The builder cannot be used again.
func (b *Builder) Encode(w *flat.Writer) (headwords, senses int) {
	groups := b.group()
	for i := range groups {
		groups[i] = mergeDuplicates(groups[i])
	}
	if b.ordered {
		weighByPlace(groups)
	} else {
		b.usage.vote(&b.volume, groups)
		inherit(groups)
	}
	b.starts, b.senses = make([]uint32, 1, len(groups)+1), make([]record, 0, len(b.drafts))
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b draft) int { return cmp.Compare(b.Weight, a.Weight) })
		total := totalWeight(group)
		for _, d := range group {
			d.Weight /= total
			b.senses = append(b.senses, d.record)
		}
		b.starts = append(b.starts, uint32(len(b.senses)))
		headwords += min(len(group), 1)
	}
	b.headwords.Encode(w)
	b.targets.Encode(w)
	b.labels.Encode(w)
	flat.Put(w, b.starts)
	flat.Put(w, b.senses)
	flat.Put(w, sortBySkeleton(&b.volume))
	flat.PutValue(w, !b.ordered && lostSpaces(b.targets))
	return headwords, len(b.senses)
}

// group returns the drafts of each headword, in the order of their arrival.
func (b *Builder) group() [][]draft {
	counts := make([]int, b.headwords.Len())
	for _, d := range b.drafts {
		counts[d.headword]++
	}
	groups, room := make([][]draft, len(counts)), make([]draft, len(b.drafts))
	for i, count := range counts {
		groups[i], room = room[:0:count], room[count:]
	}
	for _, d := range b.drafts {
		groups[d.headword] = append(groups[d.headword], d)
	}
	return groups
}

// maxSenses bounds the work for a headword. The richest real ones have a few hundred.
const maxSenses = 1000

// mergeDuplicates adds up the drafts that have the same target and do not differ in their
// part of speech.
func mergeDuplicates(group []draft) []draft {
	merged := group[:0]
	for _, d := range group {
		i := slices.IndexFunc(merged, func(m draft) bool { return m.Target == d.Target && (m.POS == d.POS || m.POS == 0 || d.POS == 0) })
		if i < 0 {
			if len(merged) < maxSenses {
				merged = append(merged, d)
			}
			continue
		}
		m := &merged[i]
		// "gesetzt" is a participle, though one entry has it as a word of its own; but "put"
		// is no form of itself.
		if m.Lemma == 0 && d.Lemma != d.headword+1 && m.POS == 0 || m.Lemma == m.headword+1 && d.POS != 0 {
			m.Lemma, m.lemmaTarget = d.Lemma, d.lemmaTarget
		}
		m.Weight += d.Weight
		m.POS, m.Gender, m.Capital = cmp.Or(m.POS, d.POS), cmp.Or(m.Gender, d.Gender), min(m.Capital, d.Capital)
	}
	return merged
}

func weighByPlace(groups [][]draft) {
	for _, group := range groups {
		for i := range group {
			group[i].Weight = 1 / float32(1+i)
		}
	}
}

func totalWeight(group []draft) (total float32) {
	for _, d := range group {
		total += d.Weight
	}
	return total
}

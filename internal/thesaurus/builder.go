package thesaurus

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Builder collects the concepts of a thesaurus file for a Dictionary.
type Builder struct {
	language  string
	tokenizer *text.Tokenizer
	words     *vocab.Vocabulary
	spellings map[string]uint32 // the word that each was found to be, or noWord
	concepts  []concept
	named     map[string]uint32 // concepts by their ID
	seen      map[uint64]bool   // the contents of the concepts that have no ID
}

const noWord = ^uint32(0)

type concept struct {
	words, near []uint32
	broader     []string
	category    category
}

// NewBuilder starts a dictionary for a language, given as a primary subtag.
func NewBuilder(language string) *Builder {
	return &Builder{
		language: language, tokenizer: text.NewTokenizer(language, false), words: vocab.New(),
		spellings: map[string]uint32{}, named: map[string]uint32{}, seen: map[uint64]bool{},
	}
}

// Add takes in a concept. Entries of several words are left out.
func (b *Builder) Add(c format.Concept) {
	added := concept{words: b.number(c.Words), near: b.number(c.Near), broader: c.Broader, category: parseCategory(c.Category)}
	if c.ID != "" {
		b.named[strings.Clone(c.ID)] = uint32(len(b.concepts))
	} else {
		// MyThes repeats a set of synonyms under each of them.
		content := numeric.Mix(numeric.HashWords(added.words), numeric.HashWords(added.near))
		if b.seen[content] || len(added.words) == 0 {
			return
		}
		b.seen[content] = true
	}
	b.concepts = append(b.concepts, added)
}

// number returns the ids of the entries that are single words, ascending.
func (b *Builder) number(entries []string) (ids []uint32) {
	for _, entry := range entries {
		if strings.Contains(entry, " ") {
			continue
		}
		id, met := b.spellings[entry]
		if !met {
			id = noWord
			if tokens := b.tokenizer.Split(entry).Tokens; len(tokens) == 1 && tokens[0].Kind == text.Word {
				id = b.words.Add(tokens[0].Key)
			}
			b.spellings[strings.Clone(entry)] = id
		}
		if id != noWord {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Finish returns the dictionary as DecodeDictionary reads it, and the number of
// its words. The builder must not be used again.
func (b *Builder) Finish() (data []byte, words int) {
	words = b.words.Len()
	senses := make([][]Sense, words)
	for id, c := range b.concepts {
		above := b.climb(nil, uint32(id), Synonym)
		for _, word := range c.words {
			senses[word] = append(senses[word], above...)
		}
		for _, word := range c.near {
			senses[word] = append(senses[word], newSense(uint32(id), Close))
		}
	}
	stem := stemmer(b.language)
	for word := range uint32(words) {
		id := b.words.Add(stemMark + stem(b.words.Word(word)))
		if int(id) == len(senses) {
			senses = append(senses, nil)
		}
		senses[id] = append(senses[id], senses[word]...)
	}
	return encodeDictionary(b.language, uint32(len(b.concepts)), b.words, senses, b.categories(senses)), words
}

// climb appends a concept and those above it. It stops at Similar: three steps up,
// WordNet joins most nouns.
func (b *Builder) climb(senses []Sense, id uint32, level Level) []Sense {
	senses = append(senses, newSense(id, level))
	for _, name := range b.concepts[id].broader {
		if parent, known := b.named[name]; known && level < Similar {
			senses = b.climb(senses, parent, level+1)
		}
	}
	return senses
}

package model

import (
	"hash/crc32"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// Words returns the source and the target vocabulary.
func (m *Model) Words() (source, target *vocab.Vocabulary) {
	return m.suffixes.Source, m.suffixes.Target
}

// KnowsSource reports whether an example has a source word.
func (m *Model) KnowsSource(key string) bool {
	id, _ := m.suffixes.Source.ID(key)
	return m.knows(id)
}

// KnowsTarget reports whether the target vocabulary has a word.
func (m *Model) KnowsTarget(key string) bool {
	_, ok := m.suffixes.Target.ID(key)
	return ok
}

func (m *Model) knows(source uint32) bool {
	return source != lm.Unknown && m.Corpus.SourceCount(source) > 0
}

// targetID returns the id of a target key. An unknown key gets one above all known
// ids, so that a copied word still matches itself in a reference.
func (m *Model) targetID(key string) uint32 {
	if id, ok := m.suffixes.Target.ID(key); ok {
		return id
	}
	return 1<<31 | crc32.ChecksumIEEE([]byte(key))
}

// TargetWords returns the ids of a text in the target language.
func (m *Model) TargetWords(target string) []uint32 {
	keys := m.Target.TargetKeys(plain(m.Target, target))
	ids := make([]uint32, len(keys))
	for i, key := range keys {
		ids[i] = m.targetID(key)
	}
	return ids
}

// TargetTokens returns the tokens that TargetWords gives the ids of.
func (m *Model) TargetTokens(target string) []text.Token { return plain(m.Target, target).Tokens }

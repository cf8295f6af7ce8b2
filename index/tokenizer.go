package index

import (
	"errors"

	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// tokenizerFingerprint is a hash of how some awkward texts are split. A test works it out, so
// that opening a store need not.
const tokenizerFingerprint = "5128a504"

// The stamp is the name of an empty blob, since names come with the store's header.
const tokenizerPrefix = "tokenizer/"

// ErrTokenizer reports indexes and models whose words are not those that a text is now split into.
var ErrTokenizer = errors.New(`the memory was indexed by a version of Precedent that splits text differently; run "precedent check --repair" to rebuild its indexes and models`)

// CheckTokenizer returns ErrTokenizer if a memory bears the stamp of another tokeniser. It reads nothing.
func CheckTokenizer(view *store.View, memory uint32) error {
	for _, stamp := range view.Blobs(memory, tokenizerPrefix) {
		if stamp[len(tokenizerPrefix):] != tokenizerFingerprint {
			return ErrTokenizer
		}
	}
	return nil
}

func stampTokenizer(tx *store.Tx, memory uint32) error {
	if len(tx.Blobs(memory, tokenizerPrefix)) > 0 {
		return nil
	}
	return tx.PutBlob(memory, tokenizerPrefix+tokenizerFingerprint, nil)
}

func sourceTokenizer(memory store.Memory) *text.Tokenizer {
	return text.NewTokenizer(memory.From, memory.Tokenized)
}

// Package sample holds a small German-English travel phrasebook, so that
// Precedent can be tried without a corpus. The text is model-written: a language
// model composed both sides, and no translator has reviewed them.
//
// It is trained on like any other corpus. To give the aligner enough evidence in
// so little text, a few hundred words recur in many sentence frames.
package sample

import (
	_ "embed"
	"iter"
	"strings"
)

// The languages of the phrasebook, as BCP 47 tags.
const (
	From = "de"
	To   = "en"
)

//go:embed phrasebook.tsv
var phrasebook string

// Pairs yields each German sentence with its English translation, topic by topic.
func Pairs() iter.Seq2[string, string] {
	return func(yield func(german, english string) bool) {
		for line := range strings.Lines(phrasebook) {
			// The empty lines between topics have no tab.
			german, english, ok := strings.Cut(strings.TrimSpace(line), "\t")
			if ok && !yield(german, english) {
				return
			}
		}
	}
}

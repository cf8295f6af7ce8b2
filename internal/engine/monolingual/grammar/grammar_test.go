package grammar

import (
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/monolingualtest"
)

func corpus() []string {
	return []string{
		"john/PROPN/2/nsubj eat/VERB/0/root/Tense=Pres a/DET/4/det apple/NOUN/2/obj ./PUNCT/2/punct",
		"we/PRON/4/nsubj do/AUX/4/aux/Tense=Pres not/PART/4/advmod sing/VERB/0/root/VerbForm=Inf ./PUNCT/4/punct",
		"mary/PROPN/2/nsubj sleep/VERB/0/root/Tense=Pres ./PUNCT/2/punct",
	}
}

func TestGeneration(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	monolingualtest.ExpectAll(t, m, monolingualtest.Stored(t, m, Train, Decode), []monolingualtest.Case{
		{
			Name: "the paper's bag", Source: "apple/NOUN/4/obj a/DET/1/det john/PROPN/4/nsubj eat/VERB/0/root ./PUNCT/4/punct",
			Want: "john eat a apple .", Witness: 0,
		},
		{
			Name: "the tree constrains it", Source: "john/PROPN/4/obj a/DET/3/det apple/NOUN/4/nsubj eat/VERB/0/root ./PUNCT/4/punct",
			Want: "a apple eat john .", Witness: 0,
		},
		{
			Name: "a template adds do", Source: "we/PRON/2/nsubj sleep/VERB/0/root/Tense=Pres not/PART/2/advmod ./PUNCT/2/punct",
			Want: "we do not sleep .", Witness: 1,
		},
	})
}

func TestAnySentenceIsCovered(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	monolingualtest.ExpectCoverage(t, m, monolingualtest.Stored(t, m, Train, Decode),
		"we|-/PRON/0/nsubj eat|sing/VERB/0/ccomp not/PART/0/advmod a|-/DET/0/det apple|pear/NOUN/0/obj ./PUNCT/0/punct")
}

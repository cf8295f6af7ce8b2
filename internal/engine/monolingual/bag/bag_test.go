package bag

import (
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/monolingualtest"
)

func corpus() []string {
	return []string{
		"a/DET/3/det wild/ADJ/3/amod mushroom/NOUN/0/root",
		"the/DET/3/det young/ADJ/3/amod man/NOUN/0/root",
		"one/NUM/2/nsubj grow/VERB/0/root",
		"some/DET/3/det strong/ADJ/3/amod tea/NOUN/0/root",
		"it/PRON/3/nsubj be/AUX/3/cop powerful/ADJ/0/root",
		"the/DET/2/det attorney/NOUN/0/root general/ADJ/2/amod",
		"moss/NOUN/2/nsubj spread/VERB/0/root ./PUNCT/2/punct",
	}
}

func TestStepsOfRetrieval(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	monolingualtest.ExpectAll(t, m, monolingualtest.Stored(t, m, Train, Decode), []monolingualtest.Case{
		{
			Name: "the paper's een jonge champignon", Source: "one|some|a/DET/3/det young/ADJ/3/amod mushroom/NOUN/0/root",
			Want: "a young mushroom", Witness: 0,
		},
		{
			Name: "the lemmas choose a sense", Source: "some/DET/3/det powerful|strong/ADJ/3/amod tea/NOUN/0/root",
			Want: "some strong tea", Witness: 3,
		},
		{
			Name: "the lemmas choose the order", Source: "the/DET/3/det general/ADJ/3/amod attorney/NOUN/0/root",
			Want: "the attorney general", Witness: 5,
		},
		{
			Name: "a head with no such phrase", Source: "the/DET/2/det moss/NOUN/0/root young/ADJ/2/amod",
			Want: "the young moss", Witness: 3,
		},
	})
}

func TestAnySentenceIsCovered(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	monolingualtest.ExpectCoverage(t, m, monolingualtest.Stored(t, m, Train, Decode), "a|the|-/DET/0/det young|wild/ADJ/0/amod tea|novel/NOUN/0/obj ./PUNCT/0/punct")
}

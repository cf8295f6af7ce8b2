package langid

import (
	"math"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

func TestChancesOfWordsDoNotExceedOne(t *testing.T) {
	model := Model{}
	model.Learn("abba baba a b")
	// Every word ends in a space, so the chances of all words are those of disjoint events.
	total, words := 0.0, []string{""}
	for range 10 {
		var longer []string
		for _, word := range words {
			longer = append(longer, word+"a", word+"b")
		}
		words = longer
		for _, word := range words {
			total += math.Exp(model.LogChance(word))
		}
	}
	if total > 1 || total < 0.3 {
		t.Errorf("words of a and b have a chance of %v", total)
	}
}

func TestOnSoftwareMessages(t *testing.T) {
	tags, models := []string{"de", "en"}, map[string]Model{}
	for _, tag := range tags {
		models[tag] = Model{}
		for _, line := range testenv.Lines(t, "software-de-en/dev."+tag+".gz")[:1000] {
			models[tag].Learn(line)
		}
	}
	right, all := 0, 0
	for i, tag := range tags {
		for _, line := range testenv.Lines(t, "software-de-en/test."+tag+".gz") {
			if all++; models[tag].LogChance(line) > models[tags[1-i]].LogChance(line) {
				right++
			}
		}
	}
	if t.Logf("%d of %d right", right, all); 100*right < 95*all {
		t.Error("that is under 95%")
	}
}

package align

import (
	"slices"
	"testing"
)

func TestErrorRate(t *testing.T) {
	gold, err := ParseGold("2-2 0-0 1?1 0?0 0-0 3-3 5-5")
	if err != nil {
		t.Fatal(err)
	}
	links := [][]Link{{{0, 0}, {1, 1}, {2, 2}, {4, 4}}, {{9, 9}}}
	if got, want := ErrorRate(links, []Gold{gold}), (Accuracy{Precision: 75, Recall: 50, ErrorRate: 37.5}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestParseGoldRejectsWhatIsNoLink(t *testing.T) {
	for _, line := range []string{"1", "1-", "-1-2", "1-2-3", "a?b", "70000-1"} {
		if _, err := ParseGold(line); err == nil {
			t.Errorf("%q was accepted", line)
		}
	}
}

func FuzzParseGold(f *testing.F) {
	f.Add("0-0 2?1 0?0")
	f.Fuzz(func(t *testing.T, line string) {
		gold, err := ParseGold(line)
		if err != nil {
			return
		}
		again, err := ParseGold(string(AppendLinks(nil, gold.Sure)))
		if err != nil || !slices.Equal(again.Sure, gold.Sure) {
			t.Errorf("%v came back as %v, %v", gold.Sure, again.Sure, err)
		}
	})
}

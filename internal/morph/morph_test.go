package morph

import (
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func counted(counts map[string]uint32) (*vocab.Vocabulary, []uint32) {
	words, byID := vocab.New(), []uint32(nil)
	for word, count := range counts {
		words.Add(word)
		byID = append(byID, count)
	}
	return words, byID
}

func TestSplit(t *testing.T) {
	var w flat.Writer
	NewSplitter(counted(map[string]uint32{
		"aktion": 960, "aktions": 5, "plan": 710, "akt": 224, "ion": 1, "aktionsplan": 8,
		"frei": 885, "stellung": 90, "freistellung": 556, "straße": 40, "bahn": 30, "wagen": 50, "rare": 1, "rarebahn": 1, "schweigen": 9, "minute": 30,
	})).Encode(&w)
	s := DecodeSplitter(flat.NewReader(w.Bytes()))
	for word, want := range map[string]string{
		"aktplan":                   "akt plan",
		"aktionsplan":               "aktion plan", // the likelier of two, without its joint
		"straßenbahnwagen":          "straße bahn wagen",
		"freistellung":              "", // common enough as it is
		"schweigeminute":            "schweigen minute",
		"rarebahn":                  "",           // a part seen once may be a slip
		"rarewagen":                 "rare wagen", // but is better than nothing
		"plan":                      "",
		strings.Repeat("plan", 500): "",
	} {
		if got := strings.Join(s.Split(word), " "); got != want {
			t.Errorf("%.30s: got %q, want %q", word, got, want)
		}
	}
}

func TestRelative(t *testing.T) {
	words, counts := counted(map[string]uint32{"größere": 9, "größerer": 2, "spielen": 5, "spielplatz": 50, "entfernte": 0, "tomate": 7})
	ids := Alphabetical(words)
	for word, want := range map[string]string{"größerem": "größere", "spielst": "spielen", "entfernten": "", "tom": "", "tomahawk": "", "spiel3": ""} {
		got := ""
		if id, ok := Relative(word, words, ids, func(id uint32) int { return int(counts[id]) }); ok {
			got = words.Word(id)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}

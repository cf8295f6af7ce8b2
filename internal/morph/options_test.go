package morph

import (
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func checkSplits(t *testing.T, name string, s *Splitter, splits map[string]string) {
	t.Helper()
	var w flat.Writer
	s.Encode(&w)
	r := flat.NewReader(w.Bytes())
	if s = DecodeSplitter(r); r.Err() != nil {
		t.Fatal(r.Err())
	}
	for word, want := range splits {
		if got := strings.Join(s.Split(word), " "); got != want {
			t.Errorf("%s, %.30s: got %q, want %q", name, word, got, want)
		}
	}
}

func TestEagerAndLimited(t *testing.T) {
	s := NewSplitter(counted(map[string]uint32{"aktion": 960, "aktions": 5, "plan": 710, "akt": 224, "ion": 10, "aktionsplan": 852, "gegen": 99, "teil": 50}))
	checkSplits(t, "frequency", s, map[string]string{"aktionsplan": "", "gegenteil": "gegen teil"})
	checkSplits(t, "eager", s.Eager(), map[string]string{"aktionsplan": "akt ion plan", "plan": "", strings.Repeat("plan", 500): ""})
	tags := Tags{}
	tags.Add("Gegen", "ADP")
	tags.Add("ion", "X")
	tags.Add("Teil", "NOUN")
	checkSplits(t, "limited", s.Limited(tags.Content), map[string]string{"gegenteil": "", "teilplan": "teil plan"})
	checkSplits(t, "both", s.Limited(tags.Content).Eager(), map[string]string{"aktionsplan": "aktion plan"})
}

func TestGuided(t *testing.T) {
	source, target := vocab.New(""), vocab.New("")
	counts := make([]uint32, 20)
	var pairs []align.Pair
	for line, times := range map[string]int{
		"frei=free": 30, "woche=week": 30, "aktion=action": 30, "plan=plan": 30, "fest=feast": 30, "land=country": 30,
		"aktionsplan=action plan": 40, "festland=mainland": 4,
	} {
		from, to, _ := strings.Cut(line, "=")
		pair := align.Pair{Source: []uint32{source.Add(from)}}
		for word := range strings.FieldsSeq(to) {
			pair.Target = append(pair.Target, target.Add(word))
		}
		for range times {
			pairs = append(pairs, pair)
			counts[pair.Source[0]]++
		}
	}
	s := NewSplitter(source, counts[:source.Len()])
	guided, err := s.Guided(t.Context(), pairs, source, target, 1)
	if err != nil {
		t.Fatal(err)
	}
	checkSplits(t, "frequency", s, map[string]string{"aktionsplan": "", "festland": "fest land"})
	checkSplits(t, "guided", guided, map[string]string{"aktionsplan": "aktion plan", "festland": "", "festwoche": "fest woche"})
}

func TestDecodeRefusesASplitterCutShort(t *testing.T) {
	s := NewSplitter(counted(map[string]uint32{"teil": 50, "plan": 50}))
	var w flat.Writer
	s.words.Encode(&w)
	flat.Put(&w, s.counts)
	r := flat.NewReader(w.Bytes())
	if DecodeSplitter(r); r.Err() == nil {
		t.Error("a splitter that ends after its counts was accepted")
	}
}

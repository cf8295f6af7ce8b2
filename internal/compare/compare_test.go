package compare

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"
)

func experiment() *Experiment {
	e := &Experiment{Sources: []string{"eins", "zwei", "", "drei", "vier"}, Matches: []int{100, 80, 0, 75, 0}}
	correct := []string{"the cat sat on the mat", "a dog ran down the road", "", "we all like green tea", "it rains here every day"}
	for _, reference := range correct {
		e.References = append(e.References, []string{reference})
	}
	e.Memory = []string{correct[0], correct[1], "", "nothing of this fits", "nor does any of that"}
	e.Outputs = []Output{
		{Name: "choosy", Texts: []string{correct[0], correct[1], "", " ", ""}, Winners: []string{"choosy", "choosy", "none", "none", "none"}},
		{
			Name: "mixed", Texts: []string{correct[0], "a dog ran down the street", "", "we all want black tea", "snow"},
			Confidences: []float64{1, 0.8, 0, 0.5, 0.1}, Winners: []string{"memory", "phrase", "none", "phrase", "phrase"}, Elapsed: time.Second,
		},
	}
	e.Curve = []Stage{{Examples: 10, Outputs: e.Outputs}}
	return e
}

func run(t *testing.T, e *Experiment) *Report {
	t.Helper()
	r, err := e.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestPartsOfTheTestSet(t *testing.T) {
	r := run(t, experiment())
	choosy, mixed := r.Systems[0], r.Systems[1]
	if a := choosy.OnAnswered; choosy.Answered != 0.5 || choosy.BLEU >= 50 || a.Sentences != 2 || a.BLEU != 100 || a.Memory.BLEU != 100 {
		t.Errorf("choosy: %+v, on its answers %+v", choosy.Summary, a)
	}
	if a := mixed.OnAnswered; mixed.Answered != 1 || a.Scores != mixed.Scores || a.Memory.BLEU >= 100 {
		t.Errorf("mixed: %+v, on its answers %+v", mixed.Summary, a)
	}
	var bands []Band
	for _, band := range mixed.Bands {
		bands = append(bands, Band{Match: band.Match, Sentences: band.Sentences})
	}
	if want := []Band{{Match: "0-49", Sentences: 1}, {Match: "75-84", Sentences: 2}, {Match: "100", Sentences: 1}}; !slices.Equal(bands, want) || mixed.Bands[2].BLEU != 100 {
		t.Errorf("bands: %+v", mixed.Bands)
	}
	if !maps.Equal(mixed.Winners, map[string]int{"memory": 1, "phrase": 3}) || len(r.winners().Rows) != 1 {
		t.Errorf("winners: %v, shown as %v", mixed.Winners, r.winners().Rows)
	}
	if *mixed.Correlation != 1 || choosy.Correlation != nil || mixed.Speed != 5 {
		t.Errorf("correlation %v, speed %v", *mixed.Correlation, mixed.Speed)
	}
	if s := mixed.SignTest; choosy.PValue != nil || s.Better != 2 || s.Worse != 1 || s.Equal != 2 {
		t.Errorf("sign test: %+v", s)
	}
	if r.Curve[0].Systems[1] != mixed.Summary {
		t.Errorf("the curve has %+v", r.Curve[0])
	}
}

func TestReportsRepeatAtAnyThreadCount(t *testing.T) {
	show := func(threads int) string {
		e := experiment()
		e.Options.Threads = threads
		r := run(t, e)
		var b strings.Builder
		if err := r.WriteHTML(&b); err != nil {
			t.Fatal(err)
		}
		if err := json.NewEncoder(&b).Encode(r); err != nil {
			t.Fatal(err)
		}
		return b.String() + r.Text()
	}
	if show(1) != show(3) {
		t.Error("the reports differ")
	}
}

func TestNothingButBlankLines(t *testing.T) {
	e := &Experiment{
		Sources: []string{""}, References: [][]string{{""}}, Matches: []int{0}, Memory: []string{""},
		Outputs: []Output{{Name: "a", Texts: []string{""}}, {Name: "b", Texts: []string{""}}},
	}
	r := run(t, e)
	var page strings.Builder
	if _, err := json.Marshal(r); err != nil || r.WriteHTML(&page) != nil || strings.Contains(page.String()+r.Text(), "NaN") {
		t.Errorf("%v in\n%s", err, r.Text())
	}
}

func TestPageEscapesAllText(t *testing.T) {
	const markup = `<script src="x">`
	e := experiment()
	e.Sources[0], e.References[0][0] = markup, markup
	for i := range e.Outputs {
		o := &e.Outputs[i]
		o.Name, o.Texts[0], o.Winners[0] = markup+o.Name, markup, markup
	}
	var page strings.Builder
	if err := run(t, e).WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	if got := page.String(); strings.Contains(got, "<script") || !strings.Contains(got, "&lt;script") || strings.Count(got, "<svg") != 3 {
		t.Errorf("the page is\n%s", got)
	}
}

func TestDifferences(t *testing.T) {
	for _, c := range []struct {
		translation, references, want string
		lowercase                     bool
	}{
		{"the big red dog.", "the small blue dog.", "the [big red] dog.", false},
		{"the dog", "the old dog", "the (old) dog", false},
		{"Open it!", "open it.", "[Open] it[!]", false},
		{"Open it", "open it", "Open it", true},
		{"a b c", "x y z|a b d", "a b [c]", false},
		{"猫が好き", "犬が好き", "[猫]が好き", false},
		{"זה בַּיִת", "זה ספר", "זה [בַּיִת]", false},
		{"word", "", "[word]", false},
	} {
		got := ""
		for _, s := range differences(c.translation, strings.Split(c.references, "|"), c.lowercase) {
			if s.Differs {
				s.Text = "[" + s.Text + "]"
			} else if s.Omitted {
				s.Text = "(" + s.Text + ")"
			}
			got += s.Space + s.Text
		}
		if got != c.want {
			t.Errorf("%q against %q: got %q, want %q", c.translation, c.references, got, c.want)
		}
	}
}

func TestALongWordIsNotCopiedForEachLetter(t *testing.T) {
	long := strings.Repeat("ä", 1000)
	var words []word
	if copies := testing.AllocsPerRun(1, func() { words = splitWords(long) }); copies > 10 || len(words) != 1 || words[0].text != long {
		t.Errorf("%d words, after %v allocations", len(words), copies)
	}
}

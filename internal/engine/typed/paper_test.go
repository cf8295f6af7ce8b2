package typed

import (
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const lattices = `
[tr]
VERB: gel git koş
ADJ: utangaç
PRONOUN: sen biz siz
TENSESUF: +PAST +PROG
[en]
VERB: come go run
ADJ: shy
PRONOUN: you we they
TENSESUF: +PAST +ING
`

func parseText(text string) (*File, error) {
	return parse(format.LinesFrom(strings.NewReader(text), "types.txt", format.Options{}), "types.txt")
}

// trained learns from examples written as "source = target", and reads the model back.
func trained(t *testing.T, examples ...string) *Model {
	t.Helper()
	file, err := parseText(lattices)
	if err != nil {
		t.Fatal(err)
	}
	o := Options{Rounds: 2}
	pairs := make([]bitext.Pair, len(examples))
	for side, language := range []*Language{&o.Source, &o.Target} {
		language.Words = vocab.New("<unk>", "<s>", "</s>")
		if language.Types, err = file.Types([]string{"tr", "en"}[side], func(word string) string { return word }); err != nil {
			t.Fatal(err)
		}
		for i, example := range examples {
			pairs[i].Example = uint32(i + 1)
			sentence := []*bitext.Sentence{&pairs[i].Source, &pairs[i].Target}[side]
			for word := range strings.FieldsSeq(strings.Split(example, "=")[side]) {
				sentence.Words = append(sentence.Words, language.Words.Add(word))
			}
		}
	}
	m, err := Train(t.Context(), pairs, o)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	m.Encode(&w)
	r := flat.NewReader(w.Bytes())
	if m = Decode(r); r.Err() != nil {
		t.Fatal(r.Err())
	}
	return m
}

func (m *Model) describeType(side int, expression []atom) string {
	var names []string
	for _, a := range expression {
		var name string
		if l := m.lattices[side]; a.node() >= l.top() {
			name = l.types.Word(a.node() - l.top())
		} else {
			name = []*Alphabet{m.Source, m.Target}[side].name(a.node())
		}
		if a&nullor != 0 {
			name = "nullor(" + name + ")"
		}
		names = append(names, name)
	}
	return strings.Join(names, " ")
}

// describe writes each template with its variables numbered, and their commonest types.
func (m *Model) describe() (templates []string) {
	for i := range m.Templates.Len() {
		t := m.Templates.At(i)
		var words []string
		for side, pattern := range [][]uint32{t.Source, t.Target} {
			for _, symbol := range pattern {
				if v, ok := template.VariableOf(symbol); ok {
					from, to := m.types.expressions(m.types.constraintsOf(t.Types[v])[0])
					words = append(words, string(rune('1'+v))+"["+m.describeType(side, [][]atom{from, to}[side])+"]")
				} else {
					words = append(words, []*Alphabet{m.Source, m.Target}[side].name(symbol))
				}
			}
			words = append(words, "=")
		}
		templates = append(templates, strings.Join(words[:len(words)-1], " "))
	}
	return templates
}

func (m *Model) translate(sentence string, withTypes bool) (translations []string) {
	words := strings.Fields(sentence)
	var input []uint32
	for i := range words {
		input = m.Source.Cut(input, func(i int) string { return words[i] }, i, len(words))
	}
	matcher := template.Matcher{Set: m.Templates}
	if checker := m.NewChecker(input); withTypes {
		matcher.Admits, matcher.Fits = checker.Admits, checker.Fits
	}
	for _, d := range matcher.Match(input) {
		var names []string
		for _, symbol := range d.Words {
			names = append(names, m.Target.name(symbol))
		}
		translations = append(translations, strings.Join(names, " "))
	}
	return translations
}

func wantLearned(t *testing.T, m *Model, want ...string) {
	t.Helper()
	for _, template := range want {
		if !slices.Contains(m.describe(), template) {
			t.Errorf("%q is not among\n%s", template, strings.Join(m.describe(), "\n"))
		}
	}
}

const came, went = "gel +PAST +1PSAGR = I come +PAST", "git +PAST +1PSAGR = I go +PAST"

func TestOneDifference(t *testing.T) {
	m := trained(t, came, went)
	wantLearned(t, m, came, went, "gel = come", "git = go", "1[VERB] +PAST +1PSAGR = I 1[VERB] +PAST")
	if m.Templates.Len() != 5 {
		t.Errorf("learned %q", m.describe())
	}
}

func TestHalvesOfUnequalLength(t *testing.T) {
	wantLearned(t, trained(t, came, "git +PROG +1PSAGR = I am go +ING"), "1[VERB TENSESUF] +1PSAGR = I 1[nullor(am) VERB TENSESUF]")
}

func TestTypesPreventTheWrongTranslation(t *testing.T) {
	m := trained(t, came, went, "koş = run", "utangaç = shy")
	if got := m.translate("koş +PAST +1PSAGR", true); !slices.Equal(got, []string{"I run +PAST"}) {
		t.Errorf("a verb gives %q", got)
	}
	if got := m.translate("utangaç +PAST +1PSAGR", false); !slices.Equal(got, []string{"I shy +PAST"}) {
		t.Errorf("with no types, an adjective gives %q", got)
	}
	if got := m.translate("utangaç +PAST +1PSAGR", true); got != nil {
		t.Errorf("with types, an adjective gives %q", got)
	}
}

func TestSeveralDifferencesWaitForACorrespondence(t *testing.T) {
	crossed := []string{"gel diye sen dedi = you said come", "git diye biz dedi = we said go"}
	if m := trained(t, crossed...); m.Templates.Len() != len(crossed) {
		t.Errorf("with nothing known, it learned %q", m.describe())
	}
	wantLearned(t, trained(t, append(crossed, came, went)...),
		"1[VERB] diye 2[PRONOUN] dedi = 2[PRONOUN] said 1[VERB]", "sen = you", "biz = we")
}

func TestTemplatesOfPartsApplyRecursively(t *testing.T) {
	m := trained(t, "koş = run",
		"gel +PAST mi = did come +PAST", "git +PAST mi = did go +PAST", "sen +PROG mi = did you +ING",
		"gel +PAST ama = but come +PAST", "git +PAST ama = but go +PAST", "biz +PROG ama = but we +ING",
		"gel +PAST ve = and come +PAST", "git +PROG ve = and go +ING")
	wantLearned(t, m, "1[VERB] +PAST = 1[VERB] +PAST")
	if got := m.translate("koş +PAST ve", true); !slices.Equal(got, []string{"and run +PAST"}) {
		t.Errorf("got %q", got)
	}
}

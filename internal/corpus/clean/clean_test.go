package clean

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/corpus"
	"github.com/precedent-mt/precedent/internal/testenv"
)

func judged(t *testing.T, pairs []corpus.Pair, o Options) []Reason {
	t.Helper()
	reasons, _, err := Judge(t.Context(), pairs, o)
	if err != nil {
		t.Fatal(err)
	}
	return reasons
}

func TestFaultsThatNeedNoModel(t *testing.T) {
	pairs := []corpus.Pair{
		{"Open file", "Datei öffnen"}, {"Open  file ", "Datei o\u0308ffnen"}, {"open file", "Datei öffnen"}, {"Open file", "Datei öffnen"},
		{"Close", " "}, {"Open", "Open"}, {"Linux", "Linux"}, {"%s: %d", "%s: %d"}, {"Nothing was found", "Nothing was found"},
		{"Film frames (fps)", "Film-Frames (fps)"},
	}
	o := Options{Contexts: make([]string, len(pairs))}
	o.Contexts[3] = "menu"
	want := []Reason{"", Duplicate, "", "", Empty, Untranslated, "", "", Untranslated, ""}
	if got := judged(t, pairs, o); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := judged(t, pairs, Options{Keep: Reasons()}); slices.Max(got) != "" {
		t.Errorf("with all faults let through, got %q", got)
	}
}

// inventedLanguages returns a function that says one random thing in three languages, word for word.
func inventedLanguages(random *rand.Rand) func() [3]string {
	const words = 120
	var lexicons [3][words]string
	for language, syllables := range []string{"ka ti mo ru ne sa lo", "ber sch ung ich alt end orf", "qua eux vy oi zè pha ju"} {
		list := strings.Fields(syllables)
		for i := range words {
			lexicons[language][i] = list[i%7] + list[i/7%7] + list[i/49]
		}
	}
	return func() (texts [3]string) {
		for range 5 + random.IntN(6) {
			word := random.IntN(words)
			for language := range texts {
				texts[language] += lexicons[language][word] + " "
			}
		}
		return texts
	}
}

func TestFaultsInInventedLanguages(t *testing.T) {
	say := inventedLanguages(rand.New(rand.NewPCG(1, 1)))
	pairs, want := make([]corpus.Pair, 1000), make([]Reason, 1000)
	for i := range pairs {
		switch texts := say(); i % 71 {
		case 0:
			pairs[i], want[i] = corpus.Pair{texts[1], texts[0]}, WrongLanguage
		case 1:
			pairs[i], want[i] = corpus.Pair{texts[0], texts[2]}, WrongLanguage
		case 2:
			pairs[i], want[i] = corpus.Pair{texts[0], say()[1]}, Misaligned
		default:
			pairs[i] = corpus.Pair{texts[0], texts[1]}
		}
	}
	// A fault that is repeated must not pass for usage.
	pairs, want = append(pairs, pairs[2], pairs[2], pairs[3]), append(want, Misaligned, Misaligned, "")
	for _, threads := range []int{1, 3} {
		for i, got := range judged(t, pairs, Options{Threads: threads, Keep: []Reason{Duplicate}}) {
			if got != want[i] {
				t.Errorf("on %d threads, %q is %q, want %q", threads, pairs[i], got, want[i])
			}
		}
	}
}

// naiveEvidence counts the pairs anew for each word. It takes links to be one to one.
func naiveEvidence(pairs []align.Pair, p align.Pair) (sum float64) {
	for side := range 2 {
		sides := func(q align.Pair) (own, other []uint32) {
			both := [2][]uint32{q.Source, q.Target}
			return both[side], both[1-side]
		}
		own, other := sides(p)
		for _, word := range own {
			linked, seen, total, sightings := map[uint32]float64{}, map[uint32]float64{}, 0.0, doubt-1
			for _, q := range pairs {
				a, b := sides(q)
				for i := range a {
					if seen[b[i]], total = seen[b[i]]+1, total+1; a[i] == word {
						linked[b[i]], sightings = linked[b[i]]+1, sightings+1
					}
				}
			}
			odds := 1.0
			for partner, count := range linked {
				if odds -= (count - 1) / sightings; slices.Contains(other, partner) {
					odds += (count - 1) / sightings / min(1, float64(len(other))*seen[partner]/total)
				}
			}
			sum += math.Log(min(odds, mostOdds)) / 2
		}
	}
	return sum
}

func TestEvidenceAgainstNaive(t *testing.T) {
	const words = 12
	random := rand.New(rand.NewPCG(1, 1))
	pairs, links := make([]align.Pair, 60), make([][]align.Link, 60)
	for i := range pairs {
		targets := random.Perm(words)
		for k, source := range random.Perm(words)[:1+random.IntN(5)] {
			pairs[i].Source, pairs[i].Target = append(pairs[i].Source, uint32(source)), append(pairs[i].Target, uint32(words+targets[k]))
			links[i] = append(links[i], align.Link{Source: uint16(k), Target: uint16(k)})
		}
	}
	l := newLexicon(pairs, links, 2*words)
	for _, p := range pairs {
		if got, want := l.evidence(p), naiveEvidence(pairs, p); math.Abs(got-want) > 1e-6 {
			t.Fatalf("%v has %v, want %v", p, got, want)
		}
	}
}

func TestSoundTextLosesLittle(t *testing.T) {
	sources, targets := testenv.Lines(t, "multi30k-de-en/dev.de.gz"), testenv.Lines(t, "multi30k-de-en/dev.en.gz")
	pairs := make([]corpus.Pair, len(sources))
	for i := range pairs {
		pairs[i] = corpus.Pair{sources[i], targets[i]}
	}
	for _, n := range []int{LeastPairs, len(pairs)} {
		if lost := slices.DeleteFunc(judged(t, pairs[:n], Options{}), func(r Reason) bool { return r == "" }); 100*len(lost) > n {
			t.Errorf("of %d pairs, lost %q", n, lost)
		}
	}
}

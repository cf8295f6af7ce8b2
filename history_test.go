package precedent_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// A plainList is a memory with no index: source, target and origin, oldest first.
type plainList [][3]string

func (l plainList) find(source, target string) int {
	return slices.IndexFunc(l, func(e [3]string) bool { return e[0] == source && e[1] == target })
}

func (l plainList) table() string {
	var table strings.Builder
	for _, e := range l {
		table.WriteString(e[0] + "\t" + e[1] + "\n")
	}
	return table.String()
}

// answers is what memoryAnswers should give.
func (l plainList) answers(query string) (lines []string) {
	type match struct {
		score int
		line  string
	}
	var matches []match
	words := strings.Fields(query)
	for _, e := range slices.Backward(l) {
		source := strings.Fields(e[0])
		longest := max(len(source), len(words))
		if score := 100 * (longest - wordDistance(source, words)) / longest; score >= 50 {
			matches = append(matches, match{score, fmt.Sprint("match ", score, e[:2])})
		}
		if e[0] == query {
			lines = append(lines, fmt.Sprint("exact ", e[:2]))
		}
		if strings.Contains(" "+e[0]+" ", " "+query+" ") {
			lines = append(lines, fmt.Sprint("found ", e[:2]))
		}
	}
	slices.SortStableFunc(lines, func(a, b string) int { return cmp.Compare(a[:5], b[:5]) })
	slices.SortStableFunc(matches, func(a, b match) int { return b.score - a.score })
	for _, m := range matches[:min(len(matches), 8)] {
		lines = append(lines, m.line)
	}
	return lines
}

func wordDistance(a, b []string) int {
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	if a[0] == b[0] {
		return wordDistance(a[1:], b[1:])
	}
	return 1 + min(wordDistance(a[1:], b), wordDistance(a, b[1:]), wordDistance(a[1:], b[1:]))
}

func memoryAnswers(t *testing.T, memory *precedent.Memory, query string) (lines []string) {
	exact, err := memory.WithSource(query)
	succeed(t, err)
	for _, e := range exact {
		lines = append(lines, fmt.Sprint("exact ", []string{e.Source, e.Target}))
	}
	hits, err := memory.Search(t.Context(), query, precedent.SearchOptions{Side: "source"})
	succeed(t, err)
	for _, e := range hits {
		lines = append(lines, fmt.Sprint("found ", []string{e.Source, e.Target}))
	}
	matches, err := memory.Lookup(query, precedent.LookupOptions{Top: 8, MinScore: 50})
	succeed(t, err)
	for _, m := range matches {
		lines = append(lines, fmt.Sprint("match ", m.Score, []string{m.Source, m.Target}))
	}
	return lines
}

func randomWords(random *rand.Rand, kinds, most int) string {
	words := make([]string, 1+random.IntN(most))
	for i := range words {
		words[i] = fmt.Sprintf("w%c", 'a'+random.IntN(kinds))
	}
	return strings.Join(words, " ")
}

// Few words make many ties, duplicates and rival translations. Segments merge as examples
// arrive, and training merges the rest.
func TestAnyHistoryAgreesWithAList(t *testing.T) {
	for seed := range uint64(testenv.Count(1, 10)) {
		random, dir, ctx := rand.New(rand.NewPCG(seed, 1)), t.TempDir(), t.Context()
		s, memory := openMemory(t, dir)
		var list plainList
		for step := range 80 {
			source, target, origin := randomWords(random, 5, 5), randomWords(random, 2, 1), fmt.Sprint(random.IntN(4), ".tsv")
			var err error
			switch choice := random.IntN(20); {
			case len(list) < 5 || choice < 4:
				var file plainList
				for range 2 + random.IntN(1<<random.IntN(9)) {
					e := [3]string{randomWords(random, 5, 5), randomWords(random, 2, 1), origin}
					if file = append(file, e); list.find(e[0], e[1]) < 0 {
						list = append(list, e)
					}
				}
				importTable(t, memory, origin, file.table())
			case choice < 11:
				mustAdd(t, memory, precedent.Example{Source: source, Target: target, Origin: origin})
				i := list.find(source, target)
				if i >= 0 && slices.ContainsFunc(list[i+1:], func(e [3]string) bool { return e[0] == source }) {
					list, i = slices.Delete(list, i, i+1), -1 // it is renewed
				}
				if i < 0 {
					list = append(list, [3]string{source, target, origin})
				}
			case choice < 15:
				examples, _ := memory.List(ctx, precedent.ListOptions{})
				i := random.IntN(len(list))
				_, err = s.Remove(ctx, examples[len(list)-1-i].ID)
				list = slices.Delete(list, i, i+1)
			case choice < 16:
				_, err = s.RemoveOrigin(ctx, origin)
				list = slices.DeleteFunc(list, func(e [3]string) bool { return e[2] == origin })
			case choice < 18:
				_, err = memory.Train(ctx, precedent.TrainOptions{NoTune: true})
			default:
				err = s.Close()
				s, memory = openMemory(t, dir)
			}
			succeed(t, err)
			memories := []*precedent.Memory{memory}
			if step%20 == 19 && len(list) > 0 {
				_, fresh := openMemory(t, t.TempDir())
				importTable(t, fresh, "all.tsv", list.table())
				memories = append(memories, fresh)
				wantSound(t, dir)
			}
			for i, m := range memories {
				for _, query := range []string{source, randomWords(random, 6, 5), randomWords(random, 5, 2)} {
					if got, want := memoryAnswers(t, m, query), list.answers(query); !slices.Equal(got, want) {
						t.Fatalf("seed %d, step %d, store %d, %q:\n got %q\nwant %q", seed, step, i, query, got, want)
					}
				}
			}
		}
	}
}

// Each round replaces a tenth of the examples, edits some more, and fills every cache. Disk use
// rises and falls with the log and with Pebble's compactions, so it is the peaks that must stay level.
func TestDiskUseStaysLevel(t *testing.T) {
	random, dir, ctx := rand.New(rand.NewPCG(1, 2)), t.TempDir(), t.Context()
	s, memory := openMemory(t, dir)
	_, reader := openMemory(t, dir) // like a server, it holds on to a checkpoint
	replace := func(batch int) {
		origin := fmt.Sprint(batch%10, ".tsv")
		_, err := s.RemoveOrigin(ctx, origin)
		succeed(t, err)
		var file plainList
		for range 300 {
			file = append(file, [3]string{randomWords(random, 26, 9), randomWords(random, 26, 9)})
		}
		importTable(t, memory, origin, file.table())
	}
	for batch := range 10 {
		replace(batch)
	}
	rounds := testenv.Count(15, 150)
	var peaks [3]int64
	for round := range rounds {
		replace(round)
		for range 3 {
			_, err := s.Remove(ctx, mustAdd(t, memory, precedent.Example{Source: "neu " + randomWords(random, 26, 9), Target: "new"}))
			succeed(t, err)
		}
		_, err := memory.Train(ctx, precedent.TrainOptions{NoTune: true})
		succeed(t, err)
		memoryAnswers(t, reader, "wa wb")
		_, err = reader.Lookup("wa wb", precedent.LookupOptions{Measure: "semantic", Method: "graph"})
		succeed(t, err)
		used := int64(0)
		for _, size := range filesUnder(t, dir) {
			used += size
		}
		peaks[3*round/rounds] = max(peaks[3*round/rounds], used)
	}
	if t.Logf("peaks in each third of %d rounds: %v bytes", rounds, peaks); peaks[2] > max(peaks[0], peaks[1])*11/10 {
		t.Errorf("disk use grows, to %v", filesUnder(t, dir))
	}
	wantSound(t, dir)
}

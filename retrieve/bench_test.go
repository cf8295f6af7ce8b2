package retrieve

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
)

// measure calls query for each number below n in turn, and reports the rate, the
// share that found something and the 99th percentile.
func measure(b *testing.B, n int, query func(i int) (found int)) {
	var times []time.Duration
	matched := 0
	b.ReportAllocs()
	for b.Loop() {
		start := time.Now()
		matched += min(1, query(len(times)%n))
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(float64(len(times))/b.Elapsed().Seconds(), "queries/s")
	b.ReportMetric(100*float64(matched)/float64(len(times)), "%matched")
	b.ReportMetric(float64(times[len(times)*99/100].Microseconds()), "p99-µs")
}

func measureLookup(b *testing.B, f *fixture, options Options) {
	r, queries := f.open(), testenv.Lines(b, "software-de-en/dev.en.gz")
	measure(b, len(queries), func(i int) int {
		matches, err := r.Lookup(queries[i], options)
		if err != nil {
			b.Fatal(err)
		}
		return len(matches)
	})
}

func BenchmarkLookup(b *testing.B) {
	f := newFixture(b, "en")
	f.add(testenv.Lines(b, "software-de-en/train.en.gz")...)
	b.Run("70", func(b *testing.B) { measureLookup(b, f, Options{Top: 5, MinScore: 70}) })
	b.Run("50", func(b *testing.B) { measureLookup(b, f, Options{Top: 5, MinScore: 50}) })
	b.Run("scan", func(b *testing.B) { measureLookup(b, f, Options{Top: 5, MinScore: 70, Scan: true}) })
}

// BenchmarkTenfoldLookup adds nine synthetic copies of the corpus, in which a
// fifth of the words are replaced by words drawn from other lines.
func BenchmarkTenfoldLookup(b *testing.B) {
	lines := testenv.Lines(b, "software-de-en/train.en.gz")
	pool, random := strings.Fields(strings.Join(lines, " ")), rand.New(rand.NewPCG(1, 2))
	sources := slices.Clone(lines)
	for _, line := range slices.Repeat(lines, 9) {
		words := strings.Fields(line)
		for i := range words {
			if random.IntN(5) == 0 {
				words[i] = pool[random.IntN(len(pool))]
			}
		}
		sources = append(sources, strings.Join(words, " "))
	}
	f := newFixture(b, "en")
	f.add(sources...)
	measureLookup(b, f, Options{Top: 5, MinScore: 70})
}

func BenchmarkNearest(b *testing.B) {
	for _, corpus := range []string{"software-de-en", "tatoeba-de-en", "europarl-de-en"} {
		b.Run(corpus, func(b *testing.B) {
			f := newFixture(b, "de")
			f.add(testenv.Lines(b, corpus+"/train.de.gz")...)
			var queries []text.Sentence
			for _, line := range testenv.Lines(b, corpus+"/dev.de.gz") {
				queries = append(queries, f.tokenizer.Split(line))
			}
			r := f.open()
			measure(b, len(queries), func(i int) int {
				neighbors, err := r.Nearest(queries[i], Options{Top: 20, MinScore: 40})
				if err != nil {
					b.Fatal(err)
				}
				return len(neighbors)
			})
		})
	}
}

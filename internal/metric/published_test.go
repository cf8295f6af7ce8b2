package metric

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// readReferences reads line-parallel files of the public data.
func readReferences(t testing.TB, names ...string) [][]string {
	var references [][]string
	for _, name := range names {
		for i, line := range testenv.Lines(t, "metrics/"+name) {
			if i == len(references) {
				references = append(references, nil)
			}
			references[i] = append(references[i], line)
		}
	}
	return references
}

func checkPublished(t *testing.T, what string, got float64, published string, tolerance float64) {
	t.Helper()
	want, err := strconv.ParseFloat(published, 64)
	if err != nil {
		t.Fatal(err)
	}
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.4f, published as %s", what, got, published)
	}
}

// rounding is the precision of the published scores.
const rounding = 0.0001

func TestPublishedCorpusScores(t *testing.T) {
	metrics := map[string]Metric{}
	for _, m := range All() {
		metrics[m.String()] = m
	}
	type run struct {
		hypothesis, references string
		lowercase              bool
	}
	sums, prepared := map[run]*Stats{}, map[run]*References{}
	for _, row := range testenv.Lines(t, "metrics/expected.tsv")[1:] {
		cells := strings.Split(row, "\t")
		name, lowercase := strings.CutSuffix(cells[2], "-lc")
		m, key := metrics[name], run{cells[0], cells[1], lowercase}
		if sums[key] == nil {
			prepared[key] = prepare(t, readReferences(t, strings.Split(key.references, ",")...), Options{Lowercase: lowercase})
			sums[key] = Sum(compare(t, prepared[key], testenv.Lines(t, "metrics/"+key.hypothesis)...))
		}
		tolerance := rounding
		if m == NIST && lowercase {
			tolerance = 0.02 // mteval-v13a lower-cases only ASCII
		}
		if got := prepared[key].Signature(m); m != NIST && got+"|version:2.6.0" != cells[4] {
			t.Errorf("signature %s, published as %s", got, cells[4])
		}
		checkPublished(t, strings.Join(cells[:3], " "), sums[key].Score(m), cells[3], tolerance)
	}
}

func TestPublishedSentenceScores(t *testing.T) {
	references := prepare(t, readReferences(t, "wmt22.de-en.ref.A.en"), Options{})
	stats := compare(t, references, testenv.Lines(t, "metrics/wmt22.de-en.hyp.LT22.en")...)
	rows := testenv.Lines(t, "metrics/expected-sentence.tsv")[1:]
	for i, s := range stats {
		cells := strings.Split(rows[i], "\t")
		for m, got := range []float64{s.Score(BLEU), s.Score(ChrF), s.Score(ChrFPlus), s.Score(TER)} {
			if Metric(m) == BLEU && s.BLEU.Length < bleuOrder {
				continue // for one sentence, sacreBLEU leaves out the orders that it is too short for
			}
			checkPublished(t, fmt.Sprintf("line %d: %v", i+1, Metric(m)), got, cells[m+1], rounding)
		}
	}
}

func BenchmarkPrepareWMT22(b *testing.B) {
	references := readReferences(b, "wmt22.en-de.ref.A.de", "wmt22.en-de.ref.B.de")
	b.ReportAllocs()
	for b.Loop() {
		prepare(b, references, Options{Threads: 1})
	}
}

func BenchmarkCompareWMT22(b *testing.B) {
	references := prepare(b, readReferences(b, "wmt22.en-de.ref.A.de", "wmt22.en-de.ref.B.de"), Options{Threads: 1})
	hypotheses := testenv.Lines(b, "metrics/wmt22.en-de.hyp.OpenNMT.de")
	b.ReportAllocs()
	for b.Loop() {
		compare(b, references, hypotheses...)
	}
}

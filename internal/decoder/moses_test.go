package decoder

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const mosesFolder = "formats/moses/lexicalized-reordering/"

// mosesModel is the French-English model from Moses' regression tests.
type mosesModel struct {
	Model
	words   *vocab.Vocabulary
	phrases map[string][]*Phrase
}

func logarithms(t *testing.T, field string) (values []float32) {
	for number := range strings.FieldsSeq(field) {
		value, err := strconv.ParseFloat(number, 64)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, float32(math.Log(value)))
	}
	return values
}

func readMosesModel(t *testing.T) *mosesModel {
	m := &mosesModel{words: vocab.New(" 0", " 1", " 2"), phrases: map[string][]*Phrase{}}
	ngrams, err := lm.ReadARPA(strings.NewReader(strings.Join(testenv.Lines(t, mosesFolder+"europarl.lm"), "\n")), "europarl.lm", m.words.Add)
	if err != nil {
		t.Fatal(err)
	}
	m.Model = Model{Streams: []Stream{{Model: ngrams.Compile()}}, Adjacent: true}
	reordering := map[[2]string][]float32{}
	for _, line := range testenv.Lines(t, mosesFolder+"reordering-table.msd-bidirectional-fe.0.5.0-0.gz") {
		fields := strings.Split(line, " ||| ")
		reordering[[2]string(fields)] = logarithms(t, fields[2])
	}
	for _, line := range testenv.Lines(t, mosesFolder+"phrase-table.0-0.gz") {
		fields := strings.Split(line, " ||| ")
		p := m.phrase(fields[1])
		copy(p.Scores[:], logarithms(t, fields[2]))
		if scores := reordering[[2]string(fields)]; scores != nil {
			copy(p.Entering[:], scores[:3])
			copy(p.Leaving[:], scores[3:])
		}
		m.phrases[fields[0]] = append(m.phrases[fields[0]], p)
	}
	return m
}

func (m *mosesModel) phrase(target string) *Phrase {
	p := &Phrase{}
	for word := range strings.FieldsSeq(target) {
		p.Target[p.Length] = m.words.Add(word)
		p.Length++
	}
	m.Prepare(p)
	return p
}

func (m *mosesModel) problem(sentence string) *Problem {
	const unknownScore, unknownPenalty = 5, -100
	words, p := strings.Fields(sentence), &Problem{}
	p.Reset(len(words))
	for start, word := range words {
		if m.phrases[word] == nil {
			copied := m.phrase(word)
			copied.Scores[unknownScore] = unknownPenalty
			p.Add(start, start+1, copied)
		}
		for end := start + 1; end <= min(len(words), start+MaxPhrase); end++ {
			for _, phrase := range m.phrases[strings.Join(words[start:end], " ")] {
				p.Add(start, end, phrase)
			}
		}
	}
	return p
}

func TestScoresAtLeastAsWellAsMoses(t *testing.T) {
	m := readMosesModel(t)
	weights := &Vector{0.2, 0.2, 0.2, 0.2, 0.2, 1, LanguageModel: 0.5, Words: 1, Distortion: 0.5} // from its moses.ini
	for o := range 3 {
		weights[Entering+o], weights[Leaving+o] = 0.3, 0.3
	}
	results := testenv.Lines(t, mosesFolder+"results.txt")
	sentences := testenv.Lines(t, mosesFolder+"to-translate.txt")
	var d Decoder
	for i, sentence := range sentences {
		_, translation, _ := strings.Cut(results[i], "=")
		_, field, _ := strings.Cut(results[len(sentences)+i], "= ")
		want, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		got := d.Decode(&m.Model, weights, Limits{Distortion: 6, Options: 20, Pops: 2048, Stack: 400, Beam: 1000}, m.problem(sentence), 1)[0]
		var words []string
		for _, word := range wordsOf(got.Steps) {
			words = append(words, m.words.Word(word))
		}
		same := slices.Equal(words, strings.Fields(translation))
		t.Logf("sentence %d: %.3f, Moses %.3f, same words: %v", i+1, got.Score, want, same)
		const rounding = 0.03 // the language model's scores are quantised
		if float64(got.Score) < want-rounding || same && float64(got.Score) > want+rounding {
			t.Errorf("sentence %d scores %.3f, and Moses' %.3f", i+1, got.Score, want)
		}
	}
}

package marker

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/marker"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// pairOf numbers two sentences, and links them by source and target positions in turn.
func pairOf(words *vocab.Vocabulary, source, target string, positions ...uint16) bitext.Pair {
	number := func(text string) (s bitext.Sentence) {
		for word := range strings.FieldsSeq(text) {
			s.Words, s.Forms = append(s.Words, words.Add(word)), append(s.Forms, 0)
		}
		return s
	}
	p := bitext.Pair{Source: number(source), Target: number(target)}
	var links []align.Link
	for link := range slices.Chunk(positions, 2) {
		links = append(links, align.Link{Source: link[0], Target: link[1]})
	}
	p.SetLinks(links)
	return p
}

func markersOf(t *testing.T, words *vocab.Vocabulary) *marker.Set {
	path := filepath.Join(t.TempDir(), "markers.txt")
	if err := os.WriteFile(path, []byte("QUANT: each chaque\nDET: a the un la\nPREP: de in\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := marker.Read(path, words)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestThePapersExamples(t *testing.T) {
	words := vocab.New()
	pairs := []bitext.Pair{
		pairOf(words, "each layer has a layer number", "chaque couche possède un nombre de la couche", 0, 0, 1, 1, 2, 2, 3, 3, 4, 7, 5, 4),
		pairOf(words, "the hare takes off in a flash", "RUNNING-HARE SHOOT-PAST", 1, 0, 2, 0, 6, 1),
	}
	markers := markersOf(t, words)
	m, err := Train(t.Context(), pairs, markers, markers, func([]template.Template) {})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for i := range m.Templates.Len() {
		found := m.Templates.At(i)
		var text []string
		for _, symbol := range slices.Concat(found.Source, []uint32{words.Add("=")}, found.Target) {
			if _, variable := template.VariableOf(symbol); variable {
				text = append(text, "X")
			} else {
				text = append(text, words.Word(symbol))
			}
		}
		got = append(got, strings.Join(text, " "))
	}
	for _, want := range []string{
		"each layer has = chaque couche possède", "a layer number = un nombre de la couche",
		"X layer has = X couche possède", "X layer number = X nombre de la couche", "a = un", "number = nombre",
		"the hare takes off = RUNNING-HARE", "in a flash = SHOOT-PAST", "X hare takes off = X RUNNING-HARE", "the =",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
	one := func(word string) []uint32 { return []uint32{words.Add(word)} }
	determiners := tag(markers.Class(words.Add("a")), markers.Class(words.Add("un")))
	if !m.Admits(determiners, one("the")) || m.Admits(determiners, one("each")) || !m.Fits(determiners, one("la")) || m.Fits(determiners, one("de")) {
		t.Error("a variable must take the markers of its class, and no others")
	}
}

func TestNoLinkLeavesAnAlignedChunk(t *testing.T) {
	words, random := vocab.New("the", "in", "dog", "runs", ","), rand.New(rand.NewPCG(7, 8))
	markers, seen := markersOf(t, words), 0
	sentence := func() (text string) {
		for range 8 {
			text += words.Word(uint32(random.IntN(words.Len()))) + " "
		}
		return text
	}
	for range 1000 {
		positions := make([]uint16, 2*random.IntN(7))
		for i := range positions {
			positions[i] = uint16(random.IntN(8))
		}
		p := pairOf(words, sentence(), sentence(), positions...)
		for _, b := range alignChunks(&p, markers.Chunks(p.Source.Words), markers.Chunks(p.Target.Words)) {
			seen++
			for link := range slices.Chunk(positions, 2) {
				if i, j := int(link[0]), int(link[1]); (b.Start <= i && i < b.End) != (b.TargetStart <= j && j < b.TargetEnd) {
					t.Fatalf("the link %v leaves %+v", link, b)
				}
			}
		}
	}
	if seen < 1000 {
		t.Errorf("only %d chunks were aligned", seen)
	}
}

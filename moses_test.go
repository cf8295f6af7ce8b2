package precedent_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
)

func TestPhraseTableIsSortedAndNormalised(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	if _, err := memory.Add(t.Context(), precedent.Example{Source: "Zug | Bus", Target: "train | bus"}); err != nil {
		t.Fatal(err)
	}
	var table strings.Builder
	pairs, err := memory.WritePhraseTable(t.Context(), &table, nil)
	lines := slices.Collect(strings.Lines(table.String()))
	if err != nil || pairs != len(lines) || !slices.IsSorted(lines) || !strings.Contains(table.String(), "\nzug &#124; bus ||| train &#124; bus ||| ") {
		t.Fatalf("%d pairs in %d lines, sorted: %v, %v", pairs, len(lines), slices.IsSorted(lines), err)
	}
	sums := map[string]float64{}
	for _, line := range lines {
		fields := strings.Split(line, " ||| ")
		for i, field := range strings.Fields(fields[2]) {
			score, err := strconv.ParseFloat(field, 64)
			if i == 2 {
				sums[fields[0]] += score
			}
			if err != nil || score <= 0 || score > 1 || sums[fields[0]] > 1.0001 {
				t.Fatalf("%q has no probabilities", line)
			}
		}
	}
}

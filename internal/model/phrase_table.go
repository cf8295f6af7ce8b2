package model

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
	"github.com/precedent-mt/precedent/phrase"
)

// WritePhraseTable writes the phrase pairs in Moses' format, and returns how many. Lines
// are in the order of their bytes, so those of one first word are together: only they are
// held in memory at once. Words are spelled as WriteARPA has them, with Moses' escapes.
func (m *Model) WritePhraseTable(ctx context.Context, w io.Writer, threads int, progress func(done, total int)) (pairs int, err error) {
	source, target := mosesSpellings(m.suffixes.Source), mosesSpellings(m.suffixes.Target)
	firsts := m.Corpus.Following(nil)
	slices.SortFunc(firsts, func(a, b uint32) int { return strings.Compare(source[a], source[b]) })
	writers := make([]tableWriter, parallel.Threads(threads))
	for i := range writers {
		writers[i] = tableWriter{Model: m, decoder: m.Phrases.NewDecoder(), source: source, target: target}
	}
	work := func(worker int, first uint32) ([]string, error) {
		lines := writers[worker].appendLines(nil, []uint32{first})
		slices.Sort(lines)
		return lines, nil
	}
	done := 0
	err = parallel.Ordered(ctx, len(writers), parallel.Items(firsts), work, func(lines []string, _ bool) error {
		done, pairs = done+1, pairs+len(lines)
		progress(done, len(firsts))
		for _, line := range lines {
			if _, err := io.WriteString(w, line); err != nil {
				return err
			}
		}
		return nil
	})
	return pairs, err
}

// mosesSpellings returns each word with the space that follows it in a line.
func mosesSpellings(words *vocab.Vocabulary) []string {
	spellings := make([]string, words.Len())
	for id := range spellings {
		spellings[id] = format.EscapeMoses(text.Printable(words.Word(uint32(id)))) + " "
	}
	return spellings
}

type tableWriter struct {
	*Model
	decoder        *phrase.Decoder
	source, target []string
	buffer         []byte
}

// appendLines adds the lines of a run of source words, and of all that begin with it.
func (t *tableWriter) appendLines(lines []string, run []uint32) []string {
	for _, entry := range t.decoder.Entries(run) {
		lines = append(lines, t.line(run, &entry))
	}
	if len(run) < decoder.MaxPhrase {
		for _, word := range t.Corpus.Following(run) {
			lines = t.appendLines(lines, append(run, word))
		}
	}
	return lines
}

func (t *tableWriter) line(run []uint32, e *phrasal.Entry) string {
	const separator, digits = format.MosesSeparator + " ", 6
	b := t.buffer[:0]
	for _, word := range run {
		b = append(b, t.source[word]...)
	}
	b = append(b, separator...)
	for _, word := range e.Target {
		b = append(b, t.target[word]...)
	}
	b = append(b, separator...)
	for _, score := range e.Scores {
		b = append(strconv.AppendFloat(b, score, 'g', digits, 64), ' ')
	}
	b = append(b, separator...)
	for j, from := range e.From {
		if from >= 0 {
			b = append(b, byte('0'+from), '-', byte('0'+j), ' ')
		}
	}
	b = append(b, format.MosesSeparator...)
	for _, count := range [...]float32{e.TargetCount, e.SourceCount, e.Count} {
		b = strconv.AppendFloat(append(b, ' '), float64(count), 'g', digits, 64)
	}
	b = append(b, '\n')
	t.buffer = b
	return string(b)
}

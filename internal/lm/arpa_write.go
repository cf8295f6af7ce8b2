package lm

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// impossible is the customary stand-in for the logarithm of zero.
const impossible = -99 * math.Ln10

// reservedNames returns what ARPA files call the reserved words, by id.
func reservedNames() []string { return []string{Unknown: "<unk>", Begin: "<s>", End: "</s>"} }

// WriteARPA writes the model in the ARPA text format. It asks word for the
// spelling of each id but the reserved ones, and writes nothing if a spelling is
// one that the format cannot hold.
func (n *NGrams) WriteARPA(w io.Writer, word func(uint32) string) error {
	names, err := n.spell(word)
	if err != nil {
		return err
	}
	// A buffered writer keeps its first error for Flush to return.
	out := bufio.NewWriter(w)
	_, _ = out.WriteString("\\data\\\n")
	for k, count := range n.sizes() {
		_, _ = fmt.Fprintf(out, "ngram %d=%d\n", k+1, count)
	}
	var line []byte
	var words []uint32
	for k, grams := range n.levels {
		_, _ = fmt.Fprintf(out, "\n\\%d-grams:\n", k+1)
		for i, g := range grams {
			if k == 0 && !n.known[i] {
				continue
			}
			line = appendLog10(line[:0], g.probability)
			words = n.appendWords(words[:0], k, uint32(i))
			separator := byte('\t')
			for _, id := range words {
				line = append(append(line, separator), names[id]...)
				separator = ' '
			}
			if g.backoff != 0 {
				line = appendLog10(append(line, '\t'), g.backoff)
			}
			line = append(line, '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	_, _ = out.WriteString("\n\\end\\\n")
	return out.Flush()
}

// spell returns the spellings of the known words, by id.
func (n *NGrams) spell(word func(uint32) string) ([]string, error) {
	names := make([]string, len(n.known))
	copy(names, reservedNames())
	taken := make(map[string]bool, len(names))
	for id := range names {
		if !n.known[id] {
			continue
		}
		if id >= ReservedWords {
			names[id] = word(uint32(id))
		}
		name := names[id]
		if name == "" || strings.ContainsFunc(name, isSeparator) {
			return nil, fmt.Errorf("an ARPA file cannot hold the word %q, which is empty or has white space in it", name)
		}
		if taken[name] {
			return nil, fmt.Errorf("an ARPA file cannot tell apart two words that are both spelled %q", name)
		}
		taken[name] = true
	}
	return names, nil
}

func appendLog10(line []byte, natural float32) []byte {
	return strconv.AppendFloat(line, float64(natural)/math.Ln10, 'g', -1, 32)
}

// isSeparator leaves out the spaces beyond ASCII, which other programs allow within words.
func isSeparator(r rune) bool { return r == ' ' || r == '\t' || r == '\r' || r == '\n' }

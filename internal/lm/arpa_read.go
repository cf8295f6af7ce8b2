package lm

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// missingUnknown scores unknown words when a file has no <unk>, as in KenLM and Moses.
	missingUnknown = -100 * math.Ln10
	// longestLine bounds the memory spent on a file that is not text.
	longestLine = 1 << 20
)

// ReadARPA reads a model in the ARPA text format; name is for error messages.
//
// It asks id once for each word but <unk>, <s> and </s>. Ids should be dense. A
// word that is given a reserved id is left out, with all n-grams that have it.
// Contexts and suffixes that pruning has removed are put back, with the
// probabilities that backing off gives them.
func ReadARPA(r io.Reader, name string, id func(word string) uint32) (*NGrams, error) {
	a := arpaReader{lines: bufio.NewScanner(r), id: id, ids: map[string]uint32{}, listed: map[string]bool{}}
	a.lines.Buffer(nil, longestLine)
	err := a.read()
	if cause := a.lines.Err(); errors.Is(cause, bufio.ErrTooLong) {
		a.number++
		err = errors.New("the line is over a megabyte long; this is not an ARPA file")
	} else if cause != nil {
		err = cause
	}
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, max(a.number, 1), err)
	}
	return &NGrams{levels: a.levels, known: a.known}, nil
}

type arpaReader struct {
	NGrams
	lines  *bufio.Scanner
	line   string // the current one; empty at the end of the file
	number int
	fields []string

	id     func(string) uint32
	ids    map[string]uint32 // omitted for a word that is left out
	listed map[string]bool   // the reserved words that the file has
	index  [MaxOrder]map[gramKey]uint32
}

const omitted = math.MaxUint32

type gramKey struct{ first, suffix uint32 }

// advance moves to the next line that is not blank.
func (a *arpaReader) advance() {
	for a.line = ""; a.line == "" && a.lines.Scan(); a.number++ {
		a.line = strings.TrimFunc(a.lines.Text(), isSeparator)
	}
}

func (a *arpaReader) expect(line string) error {
	switch a.line {
	case line:
		return nil
	case "":
		return fmt.Errorf("the file ends before %s; it may have been cut short", line)
	}
	return fmt.Errorf("expected %s, found %.40q", line, a.line)
}

func (a *arpaReader) read() error {
	counts, err := a.readHeader()
	if err != nil {
		return err
	}
	a.levels = make([][]gram, len(counts))
	for id, name := range reservedNames() {
		a.ids[name] = uint32(id)
		a.setUnigram(gram{first: uint32(id), probability: missingUnknown})
	}
	for k, count := range counts {
		if err := a.readSection(k, count); err != nil {
			return err
		}
	}
	return a.expect(`\end\`)
}

// readHeader returns the number of n-grams promised for each order.
func (a *arpaReader) readHeader() (counts []int, err error) {
	for a.advance(); strings.TrimPrefix(a.line, "\ufeff") != `\data\`; a.advance() {
		if a.line == "" {
			return nil, errors.New(`no \data\ line; give an ARPA file as plain text, not a binary or compressed model`)
		}
	}
	for a.advance(); len(counts) == 0 || strings.HasPrefix(a.line, "ngram"); a.advance() {
		order := len(counts) + 1
		number, ok := strings.CutPrefix(strings.Join(strings.Fields(a.line), ""), fmt.Sprintf("ngram%d=", order))
		count, err := strconv.Atoi(number)
		if !ok || err != nil || count < 0 {
			return nil, fmt.Errorf(`expected "ngram %d=" and a count, found %.40q`, order, a.line)
		}
		if order > MaxOrder {
			return nil, fmt.Errorf("the model has %d-grams; estimate it again with an order of at most %d", order, MaxOrder)
		}
		counts = append(counts, count)
	}
	return counts, nil
}

func (a *arpaReader) readSection(k, promised int) error {
	if err := a.expect(fmt.Sprintf(`\%d-grams:`, k+1)); err != nil {
		return err
	}
	a.index[k] = map[gramKey]uint32{}
	found := 0
	for a.advance(); a.line != "" && a.line[0] != '\\'; a.advance() {
		if err := a.readGram(k); err != nil {
			return err
		}
		found++
	}
	if found != promised {
		return fmt.Errorf("the header promises %d %d-grams, but there are %d; the file may have been cut short or edited", promised, k+1, found)
	}
	return nil
}

func (a *arpaReader) readGram(k int) (err error) {
	a.fields = slices.AppendSeq(a.fields[:0], strings.FieldsFuncSeq(a.line, isSeparator))
	if len(a.fields) != k+2 && len(a.fields) != k+3 {
		return fmt.Errorf("expected a probability, a %d-gram and perhaps a back-off weight, found %.60q", k+1, a.line)
	}
	var g gram
	if g.probability, err = parseLog10(a.fields[0]); err != nil {
		return err
	}
	if g.probability > 0 {
		return fmt.Errorf("the log probability %.40s is above zero", a.fields[0])
	}
	if len(a.fields) == k+3 {
		if g.backoff, err = parseLog10(a.fields[k+2]); err != nil {
			return err
		}
	}
	if k == 0 {
		return a.addUnigram(a.fields[1], g)
	}
	return a.addGram(a.fields[1:k+2], g)
}

// parseLog10 turns a decimal logarithm into a natural one.
func parseLog10(field string) (float32, error) {
	value, err := strconv.ParseFloat(field, 64)
	if err != nil || math.IsNaN(value) || value > 100 {
		return 0, fmt.Errorf("expected a logarithm, found %.40q", field)
	}
	return float32(max(value, -100) * math.Ln10), nil
}

func (a *arpaReader) addUnigram(word string, g gram) error {
	id, seen := a.ids[word]
	switch {
	case seen && (id >= ReservedWords || a.listed[word]):
		return fmt.Errorf("the word %.40q is listed twice", word)
	case seen:
		a.listed[word] = true
	default:
		if id = a.id(word); id < ReservedWords {
			a.ids[word] = omitted
			return nil
		}
		if uint(id) < uint(len(a.known)) && a.known[id] {
			return fmt.Errorf("the word %.40q cannot be told apart from an earlier one; the model may have been made with other casing", word)
		}
		a.ids[word] = id
	}
	g.first = id
	a.setUnigram(g)
	return nil
}

func (a *arpaReader) setUnigram(g gram) {
	if missing := int(g.first) + 1 - len(a.known); missing > 0 {
		a.known = append(a.known, make([]bool, missing)...)
		a.levels[0] = append(a.levels[0], make([]gram, missing)...)
	}
	a.levels[0][g.first], a.known[g.first] = g, true
}

func (a *arpaReader) addGram(names []string, g gram) error {
	words := make([]uint32, 0, MaxOrder)
	for _, name := range names {
		id, ok := a.ids[name]
		if !ok {
			return fmt.Errorf("the word %.40q is not among the 1-grams", name)
		}
		if id == omitted {
			return nil
		}
		words = append(words, id)
	}
	k := len(words) - 1
	before := len(a.levels[k])
	i := a.intern(words)
	if len(a.levels[k]) == before {
		return fmt.Errorf("the n-gram %.80q is listed twice", strings.Join(names, " "))
	}
	a.levels[k][i].probability, a.levels[k][i].backoff = g.probability, g.backoff
	return nil
}

// intern returns the index of an n-gram in its level. If it is new, it is added
// with the probability that backing off gives it, as are those within it.
func (a *arpaReader) intern(words []uint32) uint32 {
	k := len(words) - 1
	if k == 0 {
		return words[0]
	}
	key := gramKey{words[0], a.intern(words[1:])}
	i, ok := a.index[k][key]
	if !ok {
		g := gram{first: key.first, suffix: key.suffix, context: a.intern(words[:k])}
		g.probability = min(0, a.levels[k-1][g.context].backoff+a.levels[k-1][g.suffix].probability)
		i = uint32(len(a.levels[k]))
		a.index[k][key], a.levels[k] = i, append(a.levels[k], g)
	}
	return i
}

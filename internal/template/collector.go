package template

import (
	"encoding/binary"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Collector counts templates. The zero value is empty.
type Collector struct {
	templates []Template
	places    map[string]int
	key       []byte
}

// Add counts a template Count times, or once if that is 0. It joins an earlier one with the
// same patterns, types and label, whose scores are kept. Its slices are copied.
func (c *Collector) Add(t Template) {
	t.Count = max(t.Count, 1)
	c.key = appendKey(binary.AppendUvarint(c.key[:0], uint64(t.Label)), t.Source, t.Target, t.Types)
	if i, ok := c.places[string(c.key)]; ok {
		c.templates[i].Count += t.Count
		for _, example := range t.Examples {
			c.templates[i].Cite(example)
		}
		return
	}
	if c.places == nil {
		c.places = map[string]int{}
	}
	c.places[string(c.key)] = len(c.templates)
	t.Source, t.Target, t.Types = slices.Clone(t.Source), slices.Clone(t.Target), slices.Clone(t.Types)
	c.templates = append(c.templates, t)
}

// Templates returns the templates in order of arrival, with the scores that follow from their
// counts. Those that differ only in types or label share a probability.
func (c *Collector) Templates() []Template {
	totals := [3]map[string]uint32{{}, {}, {}}
	keys := make([][3]string, len(c.templates))
	for i, t := range c.templates {
		c.key = appendKey(c.key[:0], t.Source)
		cut := len(c.key)
		both := string(appendKey(c.key, t.Target))
		keys[i] = [3]string{both[:cut], both[cut:], both}
		for side, key := range keys[i] {
			totals[side][key] += t.Count
		}
	}
	for i := range c.templates {
		scores, count := &c.templates[i].Scores, float32(totals[2][keys[i][2]])
		scores[Forward] = numeric.Log32(count / float32(totals[0][keys[i][0]]))
		scores[Backward] = numeric.Log32(count / float32(totals[1][keys[i][1]]))
		scores[Rarity], scores[Uses] = 1/count, 1
	}
	return c.templates
}

func appendKey(key []byte, sequences ...[]uint32) []byte {
	for _, symbols := range sequences {
		key = binary.AppendUvarint(key, uint64(len(symbols)))
		for _, symbol := range symbols {
			key = binary.AppendUvarint(key, uint64(symbol+MaxVariables)) // variables wrap round, to take one byte
		}
	}
	return key
}

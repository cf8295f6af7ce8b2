package engine

import (
	"fmt"
	"strings"
	"sync"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/model"
)

// dictionary returns the memory's bilingual dictionaries as one, opened once for all
// goroutines. If it has none, the error is a *MissingError that lists those of the store.
func (s *System) dictionary() (*dictionary.Dictionary, error) {
	once, _ := s.Parts.decoded.LoadOrStore("lexicon/", sync.OnceValues(func() (*dictionary.Dictionary, error) {
		d, err := model.OpenDictionary(s.View, s.Memory.ID)
		if d == nil && err == nil {
			err = s.noDictionary()
		}
		return d, err
	}))
	return once.(func() (*dictionary.Dictionary, error))()
}

func (s *System) noDictionary() error {
	var others []string
	for _, memory := range s.View.Memories() {
		for _, name := range model.DictionaryNames(s.View, memory.ID) {
			others = append(others, fmt.Sprintf("%s (%s to %s)", name, memory.From, memory.To))
		}
	}
	has := "none"
	if len(others) > 0 {
		has = "only " + strings.Join(others, ", ")
	}
	return &MissingError{fmt.Sprintf(`there is no dictionary from %s to %s, and the store has %s; run "precedent dictionary import --from %[1]s --to %[2]s FILE" first`,
		s.Memory.From, s.Memory.To, has)}
}

package engine

import (
	"errors"
	"sync"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
)

// analyser returns the parser and supplied trees of a language, opened once for all goroutines.
func (s *System) analyser(language string) (*syntax.Analyser, error) {
	once, _ := s.Parts.decoded.LoadOrStore("syntax/"+language, sync.OnceValues(func() (*syntax.Analyser, error) {
		a, err := model.OpenAnalyser(s.View, language)
		if errors.Is(err, model.ErrNoParser) {
			err = &MissingError{err.Error()}
		}
		return a, err
	}))
	return once.(func() (*syntax.Analyser, error))()
}

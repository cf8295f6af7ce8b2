package engine

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/precedent-mt/precedent/internal/model"
)

// A UsageError reports a name or a value that an engine does not have, or switches that conflict.
type UsageError struct{ Message string }

func (e *UsageError) Error() string { return e.Message }

// A MissingError says that an engine lacks something, and names the command that makes it.
type MissingError struct {
	Message string
	part    bool // what it lacks is one of its own parts
}

func (e *MissingError) Error() string { return e.Message }

// Is makes it a kind of model.ErrUntrained.
func (*MissingError) Is(target error) bool { return target == model.ErrUntrained }

// Untrained returns the error for an engine that lacks its own models.
func Untrained(engine string) error {
	return &MissingError{part: true, Message: fmt.Sprintf(`the engine %s needs models of its own; run "precedent train --engine %[1]s" first`, engine)}
}

func listed(names []string) string { return cmp.Or(strings.Join(names, ", "), "none") }

package check

import (
	"fmt"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/train"
	"github.com/precedent-mt/precedent/store"
)

// A lesson is a training that makes up for discarded models.
type lesson struct {
	memory store.Memory
	engine string // "" for the default models
	set    map[string]string
	tune   bool
}

// modelLesson asks for the pre-ordering that the settings had, if it can still be done. They may be nil.
func modelLesson(view *store.View, memory store.Memory, settings *model.Settings, tune bool) lesson {
	l := lesson{memory: memory, tune: tune}
	if settings == nil || settings.Reorder == "" {
		return l
	}
	if _, err := model.OpenAnalyser(view, memory.From); err == nil || settings.Reorder != model.ReorderClause {
		l.set = map[string]string{"reorder": settings.Reorder}
	}
	return l
}

// retrain goes on after a lesson that fails, and reports that as a loss.
func (r *repair) retrain(s *store.Store) error {
	for _, l := range r.lessons {
		what, command := "the default models", "precedent train"
		if l.engine != "" {
			what, command = "the models of the engine "+l.engine, command+" --engine "+l.engine
		}
		switch err := r.teach(s, l); {
		case r.ctx.Err() != nil:
			return r.ctx.Err()
		case err != nil:
			r.lose(l.memory, fmt.Sprintf("%s (%s); run %q", what, cause(err), command))
		default:
			r.rebuilt(l.memory, fmt.Sprintf("%s, from the examples alone; if you had given %q files or switches, run it again", what, command))
		}
	}
	return nil
}

func (r *repair) teach(s *store.Store, l lesson) error {
	snapshot, err := s.Snapshot()
	if err != nil {
		return err
	}
	defer snapshot.Close()
	o := train.Options{NoTune: !l.tune, Set: l.set, Threads: r.Threads, Progress: r.Progress}
	if l.engine != "" {
		o.Engines = []string{l.engine}
	}
	_, err = train.Train(r.ctx, s, snapshot.View, l.memory, o)
	return err
}

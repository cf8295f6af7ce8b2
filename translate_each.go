package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"sync"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
)

// translateEach prepares consecutive lines, has answer deal with each on some thread,
// given its index and that thread's engine, and emits the answers in order.
func translateEach[T any](ctx context.Context, loaded *loadedMemory, threads int, o TranslateOptions, lines iter.Seq2[string, error],
	answer func(index int, in *engine.Input, e engine.Engine) (T, error), emit func(result T, more bool) error,
) error {
	method, err := engine.Find(o.Engine)
	if err != nil {
		return err
	}
	system, err := loaded.system(method)
	if err != nil {
		return err
	}
	engines := make([]engine.Engine, parallel.Threads(threads)) // taken when a worker first needs one
	idle := loaded.idleEngines(method, o)
	defer func() {
		for _, e := range engines {
			idle.Put(e)
		}
	}()
	document := system.NewDocument()
	defer document.Close() // a read that is still blocked must not touch the model later
	type job struct {
		index int
		input *engine.Input
	}
	inputs := func(yield func(job, error) bool) {
		number := 0
		for line, err := range lines {
			var givens []text.Given
			if number++; o.Markup != "" && err == nil {
				if line, givens, err = text.ParseMarkup(line, o.Markup == "forced"); err != nil {
					err = fmt.Errorf("line %d: %w", number, err)
				}
			}
			if !yield(job{number - 1, document.Defer(line, givens...)}, err) {
				return
			}
		}
	}
	work := func(worker int, j job) (result T, err error) {
		if engines[worker] == nil {
			engines[worker], _ = idle.Get().(engine.Engine)
		}
		if engines[worker] == nil {
			e, err := method.New(system, o.forEngine())
			if err != nil {
				return result, err
			}
			engines[worker] = e
		}
		j.input.Cancelled = ctx.Done()
		return answer(j.index, j.input.Ready(), engines[worker])
	}
	return parallel.Live(ctx, len(engines), inputs, work, emit)
}

// idleEngines returns the pool of the engines that have some options. A new engine must
// first grow its working memory, which a caller with one sentence would pay for each time.
// An engine keeps nothing of one line that bears on the next: context comes with the input.
func (l *loadedMemory) idleEngines(method engine.Method, o TranslateOptions) *sync.Pool {
	pool, _ := l.engines.LoadOrStore(fmt.Sprintf("%s %s %v", method.Name, o.Effort, o.Set), new(sync.Pool))
	return pool.(*sync.Pool)
}

// system loads what an engine draws on.
func (l *loadedMemory) system(method engine.Method) (s *engine.System, err error) {
	s = &engine.System{Languages: model.Languages{Source: l.source, Target: l.target}, View: l.view, Memory: l.Memory, Retriever: l.retriever, Parts: l.parts}
	if s.Glossary, err = l.glossary(); err != nil {
		return nil, err
	}
	if s.Penalties, err = l.penalties(); err != nil {
		return nil, err
	}
	if !method.Untrained || method.WelcomesModel {
		s.Model, err = l.trained()
	}
	if errors.Is(err, ErrUntrained) && method.Untrained {
		return s, nil
	}
	if errors.Is(err, ErrUntrained) && method.Learns() && !method.Optional {
		return nil, engine.Untrained(method.Name)
	}
	if errors.Is(err, ErrUntrained) {
		err = cmp.Or(s.DictionaryAdvice(), err)
	}
	return s, err
}

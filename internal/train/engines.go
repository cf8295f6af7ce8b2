package train

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// reopen takes the default models from the store, in place of making them.
func (j *job) reopen(context.Context) (err error) {
	if j.model, err = model.Reopen(j.view, j.memory); err != nil || j.heldOut == nil {
		return err
	}
	j.aligned = j.model.Aligned()
	if slices.ContainsFunc(j.pupils, func(p pupil) bool { return p.Guest }) {
		// The hybrid's present guests have seen the examples held out, and would seem too good.
		j.recall(func(m engine.Method) bool { return slices.Contains(j.model.Settings.Guests, m.Name) })
	}
	return nil
}

// system returns what engines draw on while they are trained.
func (j *job) system(m *model.Model, parts *engine.Parts) *engine.System {
	s := &engine.System{Languages: model.LanguagesOf(j.memory), View: j.view, Memory: j.memory, Model: m, Parts: parts}
	s.Retriever = sync.OnceValues(func() (*retrieve.Retriever, error) { return retrieve.Open(j.view, j.memory) })
	if m != j.model {
		s.HeldOut = j.heldOut
	}
	return s
}

// trainEngines makes the pupils' models and tunes them. If examples were held out for
// that, the models are then made again from all.
func (j *job) trainEngines(ctx context.Context) error {
	system := j.system(j.unseeing, j.parts)
	if err := j.volunteerStems(system); err != nil {
		return err
	}
	for _, p := range j.pupils {
		j.parts.Drop(p.Name)
	}
	err := j.eachPupil(func(p pupil) error {
		if j.unseeing != j.model && !p.usesDev() {
			return nil
		}
		if err := j.learn(ctx, p, system, "training: "); err != nil || j.report.DevSentences == 0 || !p.Tunes() {
			return err
		}
		t := j.training(p, system, "tuning: ")
		t.Dev = j.Dev
		return j.step("tuning: "+p.Name, func(s *Step) (err error) { s.Before, s.After, err = p.Tune(ctx, t); return err })
	})
	if err == nil {
		err = j.invite(ctx, system)
		j.endTrials()
	}
	if err != nil || j.unseeing == j.model {
		return err
	}
	j.model.Settings, j.parts = j.unseeing.Settings, j.parts.Clone()
	system = j.system(j.model, j.parts)
	return j.eachPupil(func(p pupil) error { return j.learn(ctx, p, system, "training on all: ") })
}

// invite decides which engines the hybrid consults. Those turned down before are tried again
// only when they, or the default models, are new.
func (j *job) invite(ctx context.Context, system *engine.System) error {
	if j.report.DevSentences == 0 || !system.Hosts() {
		return nil
	}
	var names []string
	anyNew := false
	for _, method := range engine.Methods() {
		fresh := j.aligns || slices.ContainsFunc(j.pupils, func(p pupil) bool { return p.Name == method.Name })
		if method.Guest && method.Trained(j.parts) && (fresh || slices.Contains(system.Model.Settings.Guests, method.Name)) {
			names, anyNew = append(names, method.Name), anyNew || fresh
		}
	}
	if !anyNew {
		return nil
	}
	spread, err := j.spreadTuning(ctx)
	if err != nil {
		return err
	}
	return j.step("tuning: guests of hybrid", func(s *Step) (err error) {
		tuner := engine.NewTuner(system, j.Dev, j.Threads)
		tuner.Spread = spread
		s.Before, s.After, err = tuner.Invite(ctx, names)
		j.report.Guests = system.Model.Settings.Guests
		return err
	})
}

// eachPupil leaves out those that fail and were not asked for by name.
func (j *job) eachPupil(teach func(pupil) error) error {
	for _, p := range slices.Clone(j.pupils) {
		err := teach(p)
		if err != nil && (p.insisted || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)) {
			return err
		}
		if err != nil {
			j.leaveOut(p.Method, err)
		}
	}
	return nil
}

func (j *job) leaveOut(method engine.Method, reason error) {
	j.parts.Drop(method.Name)
	j.pupils = slices.DeleteFunc(j.pupils, func(p pupil) bool { return p.Name == method.Name })
	j.report.LeftOut[method.Name] = reason.Error()
}

func (j *job) training(p pupil, system *engine.System, stage string) *engine.Training {
	return &engine.Training{System: system, Config: p.config, Monolingual: j.Monolingual, Threads: j.Threads, Progress: j.progress(stage + p.Name)}
}

func (j *job) learn(ctx context.Context, p pupil, system *engine.System, stage string) error {
	if system.Model == nil && !p.Standalone {
		return j.noExamples()
	}
	return j.step(stage+p.Name, func(*Step) error { return p.Learn(ctx, j.training(p, system, stage)) })
}

// storeEngines stores their parts beside default models that were there before.
func (j *job) storeEngines(_ context.Context, tx *store.Tx) error {
	if j.model == nil {
		return j.parts.Save(tx)
	}
	if model.Retrained(j.view, tx.View, j.memory.ID) {
		return fmt.Errorf("the memory from %s to %s was trained by another command meanwhile; run this one again", j.memory.From, j.memory.To)
	}
	return errors.Join(j.parts.Save(tx), j.model.SaveSettings(tx, j.memory.ID))
}

package server

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/precedent-mt/precedent"
)

// A trainer runs one training at a time, and remembers how the last one ended. Nothing
// here swaps models: training ends in one transaction, and each request reads one state.
type trainer struct {
	mutex  sync.Mutex
	status workStatus
	cancel context.CancelFunc
	ended  chan struct{}
}

func (t *trainer) current() workStatus {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	status := t.status
	status.State = cmp.Or(status.State, "idle")
	return status
}

func (t *trainer) progress(step string, done, total int64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.status.Step, t.status.Done, t.status.Total = step, done, total
}

// start runs train in the background, unless another is running.
func (t *trainer) start(first workStatus, train func(context.Context) workStatus) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.status.State == "running" {
		return false
	}
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan struct{})
	t.status, t.cancel, t.ended = first, cancel, ended
	go func() {
		defer close(ended)
		defer cancel()
		last := train(ctx)
		t.mutex.Lock()
		defer t.mutex.Unlock()
		t.status = last
	}()
	return true
}

// stop cancels any training, and waits for it to end.
func (t *trainer) stop() {
	t.mutex.Lock()
	cancel, ended := t.cancel, t.ended
	t.mutex.Unlock()
	if cancel != nil {
		cancel()
		<-ended
	}
}

func (s *Server) startTraining(w http.ResponseWriter, r *http.Request) error {
	tune := r.URL.Query().Get("tune")
	memory, err := s.memoryOf(r)
	if err := cmp.Or(err, checkChoice("tune", tune, "true", "false")); err != nil {
		return err
	}
	info, err := memory.Info()
	if err != nil {
		return err
	}
	first := workStatus{State: "running", Step: "starting", From: info.From, To: info.To}
	if !s.trainer.start(first, func(ctx context.Context) workStatus { return s.train(ctx, memory, info, tune == "false") }) {
		return &problem{http.StatusConflict, "training", "a training is under way; wait for it, or stop it"}
	}
	return writeJSON(w, http.StatusAccepted, first)
}

func (s *Server) train(ctx context.Context, memory *precedent.Memory, info precedent.MemoryInfo, noTune bool) workStatus {
	start := time.Now()
	report, err := memory.Train(ctx, precedent.TrainOptions{NoTune: noTune, Progress: s.trainer.progress})
	status := workStatus{From: info.From, To: info.To}
	switch {
	case err == nil:
		status.State, status.Report = "done", &report
	case errors.Is(err, context.Canceled):
		status.State = "cancelled"
	default:
		status.State, status.Error = "failed", explain(blameInput(err, "bad_request"))
		s.log.Error("training failed", "error", err)
	}
	s.metrics.trainings.WithLabelValues(status.State).Inc()
	s.log.Info("training ended", "state", status.State, "pairs", report.Pairs, "took", time.Since(start))
	return status
}

func (s *Server) getTraining(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, s.trainer.current())
}

func (s *Server) stopTraining(w http.ResponseWriter, r *http.Request) error {
	s.trainer.stop()
	return s.getTraining(w, r)
}

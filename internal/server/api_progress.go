package server

import (
	"net/http"
	"sync"
	"sync/atomic"

	"github.com/precedent-mt/precedent"
)

// A workStatus says how far some long work has come.
type workStatus struct {
	State string `json:"state"`
	Step  string `json:"step"`
	Done  int64  `json:"done"`
	Total int64  `json:"total"`

	From   string                 `json:"from,omitempty"`
	To     string                 `json:"to,omitempty"`
	Error  *problem               `json:"error,omitempty"`
	Report *precedent.TrainReport `json:"report,omitempty"`
}

// jobs has the progress of the transfers under way, by the names that their clients
// chose. The work itself stays in its request, so it ends when the client hangs up, and
// no result has to be kept for collection.
type jobs struct{ byName sync.Map }

// begin returns the function that hears of a job's progress, and the one that forgets it. Of
// two jobs with one name, as when a client tries again, the later is shown whenever the earlier ends.
func (j *jobs) begin(name string) (report precedent.Progress, end func()) {
	status := new(atomic.Pointer[workStatus])
	report = func(step string, done, total int64) {
		status.Store(&workStatus{State: "running", Step: step, Done: done, Total: total})
	}
	report("starting", 0, 0)
	j.byName.Store(name, status)
	return report, func() { j.byName.CompareAndDelete(name, status) }
}

func (s *Server) getProgress(w http.ResponseWriter, r *http.Request) error {
	found, _ := s.jobs.byName.Load(r.PathValue("job"))
	if status, running := found.(*atomic.Pointer[workStatus]); running {
		return writeJSON(w, http.StatusOK, status.Load())
	}
	return writeJSON(w, http.StatusOK, workStatus{State: "idle"})
}

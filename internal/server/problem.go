package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"strings"
	"syscall"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/store"
)

// A problem is an error that is fit to show to a client.
type problem struct {
	status  int
	code    string // one of those in openapi.yaml
	message string
}

func (p *problem) Error() string { return p.message }

// MarshalJSON gives the form that /v1 uses.
func (p *problem) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]string{"error": p.message, "code": p.code})
}

func badRequest(format string, args ...any) *problem {
	return &problem{http.StatusBadRequest, "bad_request", fmt.Sprintf(format, args...)}
}

func tooLarge(format string, args ...any) *problem {
	return &problem{http.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf(format, args...)}
}

// statusHungUp is what logs and metrics show for a client that has gone.
const statusHungUp = 499

// explain says what a client may know of an error. The text of one that it does not
// recognise may name the server's files, so that goes only to the log.
func explain(err error) *problem {
	if p, ok := errors.AsType[*problem](err); ok {
		return p
	}
	if limit, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return tooLarge("the body may have %d bytes", limit.Limit)
	}
	switch {
	case errors.Is(err, context.Canceled):
		return &problem{statusHungUp, "cancelled", "the work was cancelled"}
	case errors.Is(err, context.DeadlineExceeded):
		return &problem{http.StatusGatewayTimeout, "timeout", "the request ran out of time; send less at once, or try again later"}
	case errors.Is(err, precedent.ErrNoMemory):
		return &problem{http.StatusNotFound, "no_memory", err.Error()}
	case errors.Is(err, precedent.ErrNotFound):
		return &problem{http.StatusNotFound, "not_found", err.Error()}
	case errors.Is(err, precedent.ErrDirection):
		return &problem{http.StatusBadRequest, "direction", err.Error()}
	case errors.As(err, new(*engine.MissingError)):
		return &problem{http.StatusConflict, "untrained", err.Error()}
	case errors.Is(err, precedent.ErrUntrained):
		return &problem{http.StatusConflict, "untrained", err.Error() + "; train it first"}
	}
	return &problem{http.StatusInternalServerError, "internal", "the server failed; its log has the cause"}
}

// blameInput is for work that can fail in many ways over what it is given. An error that
// does not come from the machine or the store is then the input's, and is shown.
func blameInput(err error, code string) error {
	if err == nil || explain(err).code != "internal" || errors.As(err, new(*fs.PathError)) || errors.As(err, new(*os.LinkError)) || errors.As(err, new(syscall.Errno)) {
		return err
	}
	for _, own := range []error{store.ErrDamaged, store.ErrNewer, store.ErrNoStore, store.ErrNotAStore} {
		if errors.Is(err, own) {
			return err
		}
	}
	// A remedy names a flag of the command line, which here is a parameter.
	parameters := strings.NewReplacer(" --format", " ?format", " --encoding", " ?encoding", " --columns", " ?columns", " --from", " ?from", " --to", " ?to")
	return &problem{http.StatusUnprocessableEntity, code, parameters.Replace(err.Error())}
}

func refuseJSON(w http.ResponseWriter, p *problem) {
	_ = writeJSON(w, p.status, p) // a client that has gone cannot be told
}

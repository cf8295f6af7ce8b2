package server

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"time"
)

// serve takes a request through the guards to its handler, and accounts for it.
func (s *Server) serve(r *route, w http.ResponseWriter, request *http.Request) {
	s.working.RLock()
	defer s.working.RUnlock()
	start := time.Now()
	out := &reply{ResponseWriter: w, control: http.NewResponseController(w)}
	err := s.guard(r, out, request)
	begun := out.status != 0
	if err == nil {
		s.account(request.Context(), r, cmp.Or(out.status, http.StatusOK), start, nil)
		return
	}
	p := explain(err)
	if request.Context().Err() != nil {
		p = explain(context.Canceled)
	}
	if begun {
		s.account(request.Context(), r, p.status, start, err)
		panic(http.ErrAbortHandler) // the one way to show that a reply is not whole
	}
	switch p.code {
	case "busy":
		w.Header().Set("Retry-After", "1")
	case "unauthorized":
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	w.Header().Del("Content-Disposition")
	r.refuse(out, p)
	s.account(request.Context(), r, out.status, start, err)
}

func (s *Server) guard(r *route, w *reply, request *http.Request) error {
	lane := s.lanes[r.work]
	ctx, cancel := context.WithTimeout(request.Context(), lane.time)
	defer cancel()
	request = request.WithContext(ctx)
	if request.ContentLength != 0 {
		body := &watchedBody{ReadCloser: http.MaxBytesReader(w.ResponseWriter, request.Body, lane.body), control: w.control, latest: time.Now().Add(lane.time)}
		request.Body = body
		// Package http reads some of what is left before it replies, so a refusal would wait for a slow sender.
		defer func() { body.end(time.Now().Add(drainTime)) }()
	}
	if err := s.checkSite(r, request); err != nil {
		return err
	}
	// Where the key cannot be in the body, a stranger takes no place in a lane.
	if r.key == nil {
		if err := s.keys.check(r, request); err != nil {
			return err
		}
	}
	if request.ContentLength > lane.body {
		return &http.MaxBytesError{Limit: lane.body}
	}
	if err := lane.admit(); err != nil {
		return err
	}
	defer func() { <-lane.admitted }()
	if request.ContentLength != 0 && r.work != transferring {
		if err := holdBody(request); err != nil {
			return err
		}
	}
	if r.key != nil {
		if err := s.keys.check(r, request); err != nil {
			return err
		}
	}
	return lane.run(ctx, func() error { return r.handle(w, request) })
}

// account names a request by its route alone, since its path may hold a text or a key.
// So may a refusal's message, of which only the code is logged.
func (s *Server) account(ctx context.Context, r *route, status int, start time.Time, err error) {
	took := time.Since(start)
	s.metrics.observe(r.pattern, status, took)
	level, attributes := slog.LevelDebug, []slog.Attr{slog.String("route", r.pattern), slog.Int("status", status), slog.Duration("took", took)}
	if r.access == writes || err != nil {
		level = slog.LevelInfo
	}
	if err != nil && status != statusHungUp {
		code := explain(err).code
		if attributes = append(attributes, slog.String("code", code)); code == "internal" {
			level, attributes = slog.LevelError, append(attributes, slog.Any("error", err))
		}
	}
	s.log.LogAttrs(ctx, level, "request", attributes...)
}

// Package server serves a store over HTTP: its own JSON API under /v1, the protocols
// that translation tools already speak, and the page.
//
// Every route is a row of one table, which says what access it needs, what kind of work
// it is, and in which form it refuses. All requests pass the same guards, in guard.go,
// so a handler deals only with its protocol. The server keeps nothing of a client
// between requests, and nothing that is not in the store but the progress of long work.
package server

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/precedent-mt/precedent"
)

// Options are the settings of [New].
type Options struct {
	// Key allows everything, and ReadKey all that changes nothing. If either is set, a
	// request must show one.
	Key, ReadKey string
	// Hosts are further names by which clients reach the server, such as a proxy's.
	Hosts []string
	// Log gets no text, path or key of a request. Nil logs nothing.
	Log *slog.Logger
}

// A Server is an [http.Handler] for one store.
type Server struct {
	store   *precedent.Store
	keys    keys
	hosts   []string
	log     *slog.Logger
	metrics *metrics
	lanes   [workKinds]*lane
	refresh time.Duration

	mux      *http.ServeMux
	prefixed []route

	jobs    jobs
	trainer trainer
	// working is held for reading by each request, so that Close can wait for them all.
	working sync.RWMutex
}

// New returns a server, which must be closed before its store is.
func New(store *precedent.Store, o Options) *Server {
	s := &Server{store: store, keys: newKeys(o.Key, o.ReadKey), hosts: o.Hosts, log: o.Log, lanes: newLanes(), refresh: refreshTime, mux: http.NewServeMux()}
	if s.log == nil {
		s.log = slog.New(slog.DiscardHandler)
	}
	s.metrics = newMetrics(s)
	for _, r := range s.routes() {
		s.mount(r)
	}
	return s
}

// Close waits for the requests under way, and stops any training.
func (s *Server) Close() {
	s.working.Lock()
	defer s.working.Unlock()
	s.trainer.stop()
}

// CheckAddress reports an address that a server with these options must not listen on.
// It trusts no name but localhost, since any other may resolve to anything.
func (o Options) CheckAddress(address string) error {
	host, _, err := net.SplitHostPort(address)
	switch {
	case err != nil:
		return errors.New("the address must be a host and a port, such as 127.0.0.1:8740")
	case o.Key == "" && o.ReadKey == "" && host != "localhost" && !net.ParseIP(host).IsLoopback():
		return ErrNeedsKey
	}
	return nil
}

// ErrNeedsKey reports an address beyond loopback for a server that has no key.
var ErrNeedsKey = errors.New("other machines could reach that address, so it needs an API key")

// Serve answers on a listener until ctx ends. Then it gives the requests under way
// stopTime to finish, cancels the rest, and closes the server.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	defer s.Close()
	server := &http.Server{
		Handler: s, MaxHeaderBytes: maxHeader, ReadHeaderTimeout: headerTime, IdleTimeout: idleTime,
		ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	defer server.Close()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	refresh := time.NewTicker(s.refresh)
	defer refresh.Stop()
	for {
		select {
		case err := <-failed:
			return err
		case <-refresh.C:
			// Any read moves on to the latest state, and lets go of the files of one that
			// another process has replaced. A failure is for the next request to report.
			_, _ = s.store.Info()
		case <-ctx.Done():
			s.log.Info("stopping")
			grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTime)
			err := server.Shutdown(grace)
			cancel()
			if err != nil {
				s.log.Warn("cancelling the requests that are still under way")
			}
			return nil
		}
	}
}

// Package natstest runs the real NATS server for tests. The product must not import it.
package natstest

import (
	"cmp"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Options are the server's own.
type Options = server.Options

// A Server runs until it is stopped, or the test ends.
type Server struct{ *server.Server }

// Start runs a server with JetStream on loopback. Unless the options say otherwise, it takes a free
// port and a new folder.
func Start(t testing.TB, o *Options) Server {
	t.Helper()
	o.Host, o.Port, o.StoreDir = "127.0.0.1", cmp.Or(o.Port, server.RANDOM_PORT), cmp.Or(o.StoreDir, t.TempDir())
	o.JetStream, o.NoLog, o.NoSigs = true, true, true
	o.TLSTimeout, o.AuthTimeout = 30, 30 // seconds, for a busy machine
	inner, err := server.NewServer(o)
	check(t, err)
	s := Server{inner}
	s.Start()
	t.Cleanup(s.Stop)
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the NATS server did not start")
	}
	return s
}

// Stop returns once the server has stopped.
func (s Server) Stop() {
	s.Shutdown()
	s.WaitForShutdown()
}

// WantEmpty fails if the server has a stream, which all else that it stores belongs to.
func (s Server) WantEmpty(t testing.TB) {
	t.Helper()
	info, err := s.Jsz(nil)
	check(t, err)
	if info.Streams > 0 {
		t.Errorf("the server is left with %d streams and %d messages", info.Streams, info.Messages)
	}
}

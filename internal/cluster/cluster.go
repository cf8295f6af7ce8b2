// Package cluster has work done on other machines, through NATS JetStream. It knows
// nothing of what the work is.
//
// A command begins a [Job], which has an object store of its own. It puts there a folder that
// all shards need, and the shards, and announces each shard on a work queue. A worker takes one,
// keeps its lease alive, stores the result, and only then acknowledges it. So the shard of a
// worker that dies goes to another.
//
// Everything is named by a hash of what it is made from, and a result depends on nothing else.
// So a shard that is done twice stores the same result twice, and a command that is run again
// finds its own job, and the results that it has already.
//
// All jobs share the queue, which the last to finish removes. Nothing orders that against a job
// that begins, so a job whose tickets have gone from the queue sends them again.
package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// defaultWait outlasts the restart of a server or of a worker.
	defaultWait = 15 * time.Second
	// beat is how often leases are renewed, and peers are asked whether they are there.
	beat = time.Second
	// lease is how long a silent worker keeps its shard.
	lease = 5 * beat
	// abandoned is how long an interrupted job can be resumed.
	abandoned = 7 * 24 * time.Hour

	queueStream  = "PRECEDENT"
	bucketPrefix = "precedent-"
)

// The subjects. Each is followed by a dot and names.
const (
	shardsSubject  = "precedent.shards"  // version, job: the work queue
	workersSubject = "precedent.workers" // version: its workers answer; with no version, all do
	jobsSubject    = "precedent.jobs"    // job: the command that runs it answers
	doneSubject    = "precedent.done"    // job: it has a new result
	openSubject    = "precedent.open"    // version: the work queue has been opened for its workers
)

func subject(names ...string) string { return strings.Join(names, ".") }

// Options say how to reach a server.
type Options struct {
	URL                  string // one or more, with commas between
	Credentials          string // a .creds file
	CA, Certificate, Key string // PEM files
	Version              string // of the program; only workers of the same one are used
	Wait                 time.Duration
	Log                  func(message string)
}

// A Client is a connection to a server.
type Client struct {
	options Options
	address string // as it may be printed
	version string // as it may stand in a subject
	conn    *nats.Conn
	streams jetstream.JetStream
	codec   codec
}

// Connect fails at once if the server cannot be reached. A connection that is lost later is made again.
func Connect(ctx context.Context, o Options) (*Client, error) {
	if o.Wait <= 0 {
		o.Wait = defaultWait
	}
	if o.Log == nil {
		o.Log = func(string) {}
	}
	c := &Client{options: o, version: hashOf([]byte(o.Version))}
	var err error
	if c.address, err = hostsOf(o.URL); err != nil {
		return nil, err
	}
	if c.codec, err = newCodec(); err != nil {
		return nil, err
	}
	if c.conn, err = nats.Connect(o.URL, c.connectOptions()...); err != nil {
		return nil, fmt.Errorf("cannot connect to the NATS server at %s: %w; %s", c.address, err, connectRemedy(err))
	}
	if c.streams, err = jetstream.New(c.conn); err == nil {
		_, err = c.streams.AccountInfo(ctx)
	}
	if err != nil {
		c.Close()
		return nil, fmt.Errorf("the NATS server at %s does not offer JetStream: %w; start it with --jetstream", c.address, err)
	}
	return c, nil
}

func (c *Client) connectOptions() []nats.Option {
	o := c.options
	options := []nats.Option{
		nats.Name("precedent"), nats.NoEcho(), nats.Timeout(c.patience()), nats.MaxReconnects(-1), nats.ReconnectWait(beat),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(*nats.Conn, error) { c.logf("lost the NATS server at %s; trying again", c.address) }),
		nats.ReconnectHandler(func(*nats.Conn) { c.logf("the NATS server is back") }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { c.logf("%v", err) }),
	}
	if o.Credentials != "" {
		options = append(options, nats.UserCredentials(o.Credentials))
	}
	if o.CA != "" {
		options = append(options, nats.RootCAs(o.CA))
	}
	if o.Certificate != "" || o.Key != "" {
		options = append(options, nats.ClientCert(o.Certificate, o.Key))
	}
	return options
}

// patience is how long one answer is waited for. However short the wait for a worker, a server
// that is merely busy must not be taken for one that is gone.
func (c *Client) patience() time.Duration { return min(max(c.options.Wait, 3*beat), lease) }

func connectRemedy(err error) string {
	switch text := strings.ToLower(err.Error()); {
	case errors.As(err, new(*fs.PathError)):
		return "check the name of that file, and that it can be read"
	case strings.Contains(text, "authoriz"), strings.Contains(text, "authentic"):
		return "check the credentials"
	case strings.Contains(text, "tls"), strings.Contains(text, "certificate"), errors.Is(err, nats.ErrSecureConnWanted):
		return "check the certificates"
	}
	return "check that it runs, and the address"
}

// hostsOf returns the hosts of some URLs, without users, passwords and tokens. It refuses a URL
// that the client library would quote in an error, or would complete to a server of its own choosing.
func hostsOf(urls string) (string, error) {
	var hosts []string
	for address := range strings.SplitSeq(urls, ",") {
		if address = strings.TrimSpace(address); !strings.Contains(address, "://") {
			address = "nats://" + address
		}
		parsed, err := url.Parse(address)
		// A comma in a password would make a host of what comes before it.
		cutShort := err == nil && parsed.User == nil && strings.Contains(urls, "@")
		if err != nil || cutShort || parsed.Hostname() == "" || strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@") {
			return "", errors.New("the address of the NATS server is not well-formed; write nats://HOST:PORT or " +
				"nats://USER:PASSWORD@HOST:PORT, all in a list alike, and percent-encode any of / ? # % , in a password")
		}
		hosts = append(hosts, parsed.Host)
	}
	return strings.Join(hosts, ", "), nil
}

// Close ends the connection.
func (c *Client) Close() { c.conn.Close() }

func (c *Client) logf(format string, args ...any) { c.options.Log(fmt.Sprintf(format, args...)) }

// listen returns a channel that is ready when something has been published on a subject. Such
// news only shortens a wait, so it may get lost.
func (c *Client) listen(subject string) (news <-chan struct{}, stop func(), err error) {
	heard := make(chan struct{}, 1)
	listener, err := c.conn.Subscribe(subject, func(*nats.Msg) {
		select {
		case heard <- struct{}{}:
		default:
		}
	})
	return heard, func() { _ = listener.Unsubscribe() }, err // that fails only if the connection is closed
}

// hashOf returns a name for some bytes.
func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return nameOf(sum[:])
}

// nameBytes is how much of a hash makes a name: too much for two to meet by chance.
const nameBytes = 16

func nameOf(sum []byte) string { return hex.EncodeToString(sum[:nameBytes]) }

// pause waits, and reports whether the context is still alive.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

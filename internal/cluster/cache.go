package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

// keptIdle is how long a folder of a job that still runs is kept unused.
const keptIdle = 30 * time.Second

// A cache holds the folders that a worker has fetched, for as long as their jobs use them. It
// has a directory of its own, in which it chooses all names.
type cache struct {
	client  *Client
	kinds   map[string]Kind
	scratch *Scratch

	mutex   sync.Mutex
	entries map[ticket]*entry // by a ticket with no run and no shard
}

// An entry is one folder.
type entry struct {
	opened  sync.Once
	dir     string
	handler Handler
	err     error

	users, shards int
	lastUsed      time.Time
}

func openCache(client *Client, parent string, kinds map[string]Kind) (*cache, error) {
	if err := os.MkdirAll(parent, 0o700); err != nil { // memories are often confidential
		return nil, err
	}
	scratch, err := NewScratch(parent, "worker-")
	if err != nil {
		return nil, err
	}
	return &cache{client: client, kinds: kinds, scratch: scratch, entries: map[ticket]*entry{}}, nil
}

// acquire returns the handler for a ticket, valid until release is called.
func (c *cache) acquire(ctx context.Context, job objects, t ticket) (h Handler, release func(), err error) {
	t.Run, t.Shard = "", ""
	c.mutex.Lock()
	e := c.entries[t]
	if e == nil {
		e = &entry{}
		c.entries[t] = e
	}
	e.users++
	c.mutex.Unlock()
	release = func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		e.users, e.shards, e.lastUsed = e.users-1, e.shards+1, time.Now()
		if e.err != nil && e.users == 0 {
			c.remove(t) // so that the next shard tries afresh
		}
	}
	if e.opened.Do(func() { e.err = c.fetch(ctx, job, t, e) }); e.err != nil {
		release()
	}
	return e.handler, release, e.err
}

func (c *cache) fetch(ctx context.Context, job objects, t ticket, e *entry) (err error) {
	open, ok := c.kinds[t.Kind]
	if !ok {
		return fmt.Errorf("there is no work of the kind %q", t.Kind)
	}
	if e.dir, err = os.MkdirTemp(c.scratch.Path, "folder-"); err != nil {
		return err
	}
	err = pipe(func(w io.Writer) error { return job.get(ctx, t.Folder, w) }, func(r io.Reader) error { return unpack(r, e.dir) })
	if err == nil {
		e.handler, err = open(e.dir)
	}
	return err
}

// remove needs the mutex held, and the entry unused.
func (c *cache) remove(t ticket) {
	e := c.entries[t]
	delete(c.entries, t)
	var err error
	if e.handler.close != nil {
		err = e.handler.close()
	}
	if err := errors.Join(err, os.RemoveAll(e.dir)); err != nil {
		c.client.logf("cannot clear the cache: %v", err)
	}
	if e.err == nil {
		c.client.logf("%s for job %.8s, shards: %d", t.Kind, t.Job, e.shards)
	}
}

// tidy removes the folders of jobs that are over, and those that a job has moved on from.
func (c *cache) tidy(ctx context.Context) {
	running := map[string]bool{}
	c.mutex.Lock()
	for t := range c.entries {
		running[t.Job] = true
	}
	c.mutex.Unlock()
	for job := range running {
		running[job] = c.client.running(ctx, job)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for t, e := range c.entries {
		if runs, asked := running[t.Job]; asked && e.users == 0 && (!runs || time.Since(e.lastUsed) > keptIdle) {
			c.remove(t)
		}
	}
}

func (c *cache) close() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for t := range c.entries {
		c.remove(t)
	}
	c.scratch.Remove()
}

package precedent

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"time"

	"github.com/precedent-mt/precedent/internal/cluster"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A Cluster is a NATS server with JetStream, and the workers that are connected to it. Given in
// [TranslateOptions] or [TrainOptions], it spreads the work over them, which never changes a
// result. A call that is interrupted resumes when it is made again.
//
// A call keeps a copy of the store in the system's temporary folder. If its process is killed,
// the next call removes that.
type Cluster struct {
	// URL is the server's address, or several with commas between. It has no default. A user
	// and password, or a token, may stand in it, and appear in no message.
	URL string
	// Credentials names a NATS .creds file. CA names the PEM file of the authority that signed
	// the server's certificate, and Certificate and Key those of the client's own.
	Credentials, CA, Certificate, Key string
	// Wait is how long a call bears with having no worker, or with losing the server. The
	// default is 15 seconds.
	Wait time.Duration
	// Log, if not nil, is told what a person who watches would want to know, from any goroutine.
	Log func(message string)
}

// The kinds of work.
const (
	translating = "translating"
	aligning    = "aligning"
	tuning      = "tuning"
)

// Work makes this process a worker until the context ends, on at most so many threads, or with 0
// on all. It needs no store. It keeps what jobs send under cacheDir, until they are over.
func (c Cluster) Work(ctx context.Context, cacheDir string, threads int) error {
	client, err := c.connect(ctx)
	if err != nil {
		return err
	}
	defer client.Close()
	return client.Work(ctx, cacheDir, parallel.Threads(threads), map[string]cluster.Kind{
		translating: openTranslating, aligning: openAligning, tuning: openTuning,
	})
}

func (c Cluster) connect(ctx context.Context) (*cluster.Client, error) {
	version, err := programVersion()
	if err != nil {
		return nil, fmt.Errorf("cannot tell the version of this program: %w", err)
	}
	return cluster.Connect(ctx, cluster.Options{
		URL: c.URL, Credentials: c.Credentials, CA: c.CA, Certificate: c.Certificate, Key: c.Key, Version: version, Wait: c.Wait, Log: c.Log,
	})
}

// programVersion returns the version of this module. A build that has none, or has changes
// of its own, is known by the hash of its file.
func programVersion() (string, error) {
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(build.Deps, &build.Main) {
			released := strings.HasPrefix(m.Version, "v") && !strings.HasSuffix(m.Version, "+dirty") && m.Replace == nil
			if m.Path == "github.com/precedent-mt/precedent" && released {
				return m.Version, nil
			}
		}
	}
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("devel-%x", hash.Sum(nil)[:8]), err
}

// A clusterCall is what one call has of a cluster: a connection, and room for what it shares.
type clusterCall struct {
	*cluster.Client
	scratch *cluster.Scratch
}

// call returns once there is a worker. The caller closes the result.
func (c Cluster) call(ctx context.Context) (*clusterCall, error) {
	scratch, err := cluster.NewScratch(os.TempDir(), "precedent-job-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary folder for what the workers need: %w", err)
	}
	client, err := c.connect(ctx)
	if err != nil {
		scratch.Remove()
		return nil, err
	}
	call := &clusterCall{client, scratch}
	if err := client.AwaitWorker(ctx); err != nil {
		call.close()
		return nil, err
	}
	return call, nil
}

func (c *clusterCall) close() {
	c.Close()
	c.scratch.Remove()
}

// copyStore returns a copy of the store as a memory sees it.
func (c *clusterCall) copyStore(ctx context.Context, loaded *loadedMemory) (cluster.Folder, error) {
	dir := filepath.Join(c.scratch.Path, "store")
	if err := loaded.backup(ctx, dir); err != nil {
		return cluster.Folder{}, fmt.Errorf("cannot copy the store for the workers: %w", err)
	}
	return cluster.HashFolder(dir)
}

// handleWithStore opens a store that a job has shared, and returns a handler for its shards.
func handleWithStore[Shard, Result any](dir string, do func(context.Context, *state, Shard) (Result, error)) (cluster.Handler, error) {
	s, err := Open(dir, Options{Threads: 1})
	if err != nil {
		return cluster.Handler{}, err
	}
	return cluster.Handle(func(ctx context.Context, shard Shard) (result Result, err error) {
		current, err := s.acquire()
		if err != nil {
			return result, err
		}
		defer current.release()
		return do(ctx, current, shard)
	}, s.Close), nil
}

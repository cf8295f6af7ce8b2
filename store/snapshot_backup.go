package store

import (
	"context"
	"path/filepath"
)

// Backup is [Store.Backup] for the state that the snapshot shows.
func (s *Snapshot) Backup(ctx context.Context, dir string) error {
	return s.state.Backup(ctx, filepath.Clean(dir))
}

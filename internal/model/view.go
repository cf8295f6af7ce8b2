package model

import "github.com/precedent-mt/precedent/store"

// WithView gives use the newest state of the store in a directory. It is for a program that
// needs more of the models than the public API shows. Nothing that was loaded from the view
// may be kept afterwards, since it may lie in mapped files.
func WithView(dir string, use func(*store.View) error) error {
	opened, err := store.Open(dir, store.Options{})
	if err != nil {
		return err
	}
	defer opened.Close()
	snapshot, err := opened.Snapshot()
	if err != nil {
		return err
	}
	defer snapshot.Close()
	return use(snapshot.View)
}

package retrieve

import "github.com/precedent-mt/precedent/index"

// Index returns the index that r searches.
func (r *Retriever) Index() *index.Index { return r.index }

// Package restructure puts the words of a parsed German sentence into English order.
package restructure

import "github.com/precedent-mt/precedent/internal/syntax"

// Order returns, for each new position, the position that its word has in the tree.
func Order(tree syntax.Tree) []int {
	order := make([]int, len(tree))
	for i := range order {
		order[i] = i
	}
	return order
}

package xmlscan

import "strings"

// A Node is an element, or a piece of text if it has no name. The methods take a nil
// Node for an element that has nothing. A text has no place, and its node may be shared.
type Node struct {
	Name       string // with its prefix
	Text       string
	Attributes []Attribute
	Children   []*Node
	Line       int
	// An element is the bytes from Start to End, and its content those from Inner to
	// InnerEnd. Until it is closed, only Start and Inner are known.
	Start, Inner, InnerEnd, End int

	prefix int // its length
}

// An Attribute lies in the bytes from Start to End.
type Attribute struct {
	Name, Value string
	Start, End  int
}

// Empty reports whether the element was written as <name/>.
func (n *Node) Empty() bool { return n.End == n.Inner }

// Prefix returns the start of the name up to and including its colon, or "".
func (n *Node) Prefix() string { return n.Name[:n.prefix] }

// Local returns the name without its prefix.
func (n *Node) Local() string { return n.Name[n.prefix:] }

// Get returns the value of an attribute, or "".
func (n *Node) Get(name string) string {
	if n != nil {
		for i := range n.Attributes {
			if n.Attributes[i].Name == name {
				return n.Attributes[i].Value
			}
		}
	}
	return ""
}

// All returns the children that have the given local name.
func (n *Node) All(local string) (found []*Node) {
	if n != nil {
		for _, child := range n.Children {
			if child.Local() == local {
				found = append(found, child)
			}
		}
	}
	return found
}

// Child returns the first child that has the given local name, or nil.
func (n *Node) Child(local string) *Node {
	if n != nil {
		for _, child := range n.Children {
			if child.Local() == local {
				return child
			}
		}
	}
	return nil
}

// Content returns all the text within the node.
func (n *Node) Content() string {
	switch {
	case n == nil:
		return ""
	case len(n.Children) == 0:
		return n.Text
	case len(n.Children) == 1:
		return n.Children[0].Content()
	}
	var text strings.Builder
	n.writeContent(&text)
	return text.String()
}

func (n *Node) writeContent(text *strings.Builder) {
	text.WriteString(n.Text)
	for _, child := range n.Children {
		child.writeContent(text)
	}
}

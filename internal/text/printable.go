package text

import "strings"

// Printable returns a key with its marks as visible characters, for files that other
// tools read: ￭ for glue, as OpenNMT has it, and ⦅ before the class of a literal.
func Printable(key string) string {
	if !strings.ContainsAny(key, reserved) {
		return key
	}
	return strings.NewReplacer(leftMark, "￭", rightMark, "￭", classMark, "⦅").Replace(key)
}

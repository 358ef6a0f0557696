package campaign

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
)

// fingerprint returns a short id for a list of texts.
func fingerprint(parts ...string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return hex.EncodeToString(sum[:8])
}

// fileName makes a name safe to call a file by.
func fileName(name string) string {
	safe := strings.Map(func(r rune) rune {
		if r < 128 && (isAlphanumeric(r) || strings.ContainsRune("._-", r)) {
			return r
		}
		return '_'
	}, name)
	return safe[:min(len(safe), 150)]
}

func isAlphanumeric(r rune) bool {
	return '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}

// ShellLine writes a command so that a POSIX shell reads the same arguments.
func ShellLine(command []string) string {
	special := func(r rune) bool { return !isAlphanumeric(r) && !strings.ContainsRune("._-/:,+@%", r) }
	words := make([]string, len(command))
	for i, arg := range command {
		words[i] = arg
		if arg == "" || strings.ContainsFunc(arg, special) {
			words[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

package live

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"github.com/gowebpki/jcs"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Prefix starts the path of every tail.
const Prefix = "tail/"

// Verify checks that a channel's path is the SHA-256 of its data's canonical
// JSON (RFC 8785). All viewers of a path get the first one's query, so no one
// may choose the path. It returns that canonical form, which alone may be run:
// two spellings of one hash must not mean two queries.
func Verify(path string, data []byte) ([]byte, error) {
	canonical, err := jcs.Transform(data)
	if err != nil {
		return nil, messages.BadChannelData
	}
	sum := sha256.Sum256(canonical)
	if hash, ok := strings.CutPrefix(path, Prefix); !ok || hash != hex.EncodeToString(sum[:]) {
		return nil, messages.BadChannelPath
	}
	return canonical, nil
}

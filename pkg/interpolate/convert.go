package interpolate

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// FromOfficial rewrites a text of the official plugin so that it means the
// same by our rules: variables outside quotes become raw, and $__from and
// $__to become time literals.
func FromOfficial(d sqltext.Dialect, text string) (string, error) {
	var out strings.Builder
	for at := 0; at < len(text); {
		r, found := leadingReference(text[at:])
		size := max(1, len(r.text))
		if strings.IndexByte("'\"`", text[at]) >= 0 || strings.HasPrefix(text[at:], "--") || strings.HasPrefix(text[at:], "/*") {
			token, err := sqltext.Next(d, text, at)
			if err != nil {
				return "", err
			}
			size = len(token.Text)
		}
		switch {
		case found && r.format == "" && timeMacros[r.name] != "":
			out.WriteString("$" + timeMacros[r.name])
		case found && r.format == "" && !r.builtIn() && !isMacro(r.name):
			out.WriteString("${" + r.name + ":raw}")
		default:
			out.WriteString(text[at : at+size])
		}
		at += size
	}
	return out.String(), nil
}

package settings

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

var (
	versions    = []string{"V_0_12", "V_0_13", "V_1_0"}
	namePattern = regexp.MustCompile(`^[\w.-]{1,40}$`)
)

// readParameters reads what follows a JDBC URL's question mark.
func (a *address) readParameters(text string) error {
	// A URL copied from an XML file has its ampersands escaped.
	for pair := range strings.SplitSeq(strings.ReplaceAll(text, "&amp;", "&"), "&") {
		name, value, valued := strings.Cut(pair, "=")
		name, value = strings.TrimSpace(name), unescape(strings.TrimSpace(value))
		var err error
		switch key := strings.ToLower(name); key {
		case "":
		case "rpc_compress":
			var compact bool
			a.protocol = iotdb.Binary
			if compact, err = flagParameter(key, value); compact {
				a.protocol = iotdb.Compact
			}
		case "use_ssl":
			a.tls, err = flagParameter(key, value)
		case "version":
			if a.version = strings.ToUpper(unwrap(value)); !slices.Contains(versions, a.version) {
				err = messages.BadAddressVersion.With(strings.Join(versions, ", "))
			}
		case "time_zone":
			a.zone = unwrap(value)
		case "user", "username":
			a.user = value
		case "password":
			a.password = value
		default:
			// Without a value, it may be the tail of a password that holds an ampersand.
			if !valued || !namePattern.MatchString(name) {
				name = "one that is not name=value"
			}
			if !slices.Contains(a.ignored, name) {
				a.ignored = append(a.ignored, name)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func flagParameter(name, text string) (bool, error) {
	value, ok := parseFlag(unwrap(text))
	if !ok {
		return false, messages.BadAddressFlag.With(name)
	}
	return value, nil
}

// unescape leaves a plus alone, as in time_zone=+08:00, and a stray percent sign too.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

package settings

import (
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

const (
	defaultPort = "6667"
	quotes      = "\"'`“”‘’„«»<>"
)

// address is all that the address setting can say.
type address struct {
	nodes          []string
	user, password string
	database, zone string
	protocol       iotdb.Protocol
	version        string
	tls            bool
	ignored        []string
}

var (
	schemePattern = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+:]*)://\s*`)
	// assignment matches what stands before a URL in a line of code or of a properties file.
	assignment = regexp.MustCompile(`(?i)^[\w. -]+"?\s*[=:]\s*["']?(jdbc:)`)
	// Spaces part entries too, except around a colon.
	separators  = regexp.MustCompile(`[,;\s\p{Z}]+`)
	spacedColon = regexp.MustCompile(`[ \t\p{Z}]*:[ \t\p{Z}]*(\d)`)
	hostPattern = regexp.MustCompile(`^[\pL\pN_][\pL\pN_.-]*$`)
)

// parseAddress never puts more of its input into an error than the first host: the rest may hold a password.
func parseAddress(text string) (address, error) {
	var a address
	scheme, rest := cutScheme(unwrap(assignment.ReplaceAllString(unwrap(text), "$1")))
	web := scheme == "http" || scheme == "https"
	if !web && !slices.Contains([]string{"", "jdbc:iotdb", "iotdb", "tcp", "thrift"}, scheme) {
		return a, messages.WrongScheme.With(scheme, messages.AddressForms)
	}
	rest = a.cutUser(rest)
	rest, parameters, _ := strings.Cut(rest, "?")
	if !web && strings.Contains(strings.ToLower(parameters), "jdbc:iotdb://") {
		return a, messages.ParametersGoLast
	}
	if strings.Contains(rest, "=") {
		return a, messages.ParametersNeedQuestionMark
	}
	// Each entry of a list may repeat the scheme, and end in a slash.
	for _, entry := range separators.Split(spacedColon.ReplaceAllString(keyboard.Plain(rest), ":$1"), -1) {
		again, entry := cutScheme(unwrap(entry))
		hostPort, path, _ := strings.Cut(entry, "/")
		if hostPort = unwrap(hostPort); hostPort == "" {
			continue
		}
		hostOnly := strings.HasPrefix(again, "http") || (web && again == "")
		node, err := parseNode(hostPort, hostOnly, len(a.nodes))
		if err != nil {
			return a, err
		}
		if !slices.Contains(a.nodes, node) {
			a.nodes = append(a.nodes, node)
		}
		if path = strings.Trim(unwrap(path), "/ "); path != "" && !hostOnly {
			if strings.Contains(path, "/") || (a.database != "" && a.database != unescape(path)) {
				return a, messages.TwoDatabases
			}
			a.database = unescape(path)
		}
	}
	if len(a.nodes) == 0 {
		return a, messages.NoAddress.With(messages.AddressForms)
	}
	if web {
		return a, nil
	}
	err := a.readParameters(parameters)
	return a, err
}

// unwrap drops what comes along when an address is copied out of code or a document.
func unwrap(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == ';' || r == ',' || strings.ContainsRune(quotes, r)
	})
}

func cutScheme(text string) (scheme, rest string) {
	if found := schemePattern.FindStringSubmatch(text); found != nil {
		return strings.ToLower(found[1]), text[len(found[0]):]
	}
	return "", text
}

// cutUser takes user:password@ off the front. An @ in a parameter's value is not that.
func (a *address) cutUser(text string) string {
	front := text
	if found := firstParameter.FindStringIndex(text); found != nil {
		front = text[:found[0]]
	}
	at := strings.LastIndex(front, "@")
	if at < 0 {
		return text
	}
	user, password, _ := strings.Cut(text[:at], ":")
	a.user, a.password = unescape(user), unescape(password)
	return text[at+1:]
}

var firstParameter = regexp.MustCompile(`[?;&]\s*\w+\s*=`)

// parseNode returns host:port. With hostOnly the port is the REST service's, and is replaced.
// earlier is the number of nodes before this one.
func parseNode(text string, hostOnly bool, earlier int) (string, error) {
	if _, err := netip.ParseAddr(text); err == nil {
		return net.JoinHostPort(text, defaultPort), nil
	}
	host, port := text, ""
	if colon := strings.LastIndex(text, ":"); colon > strings.LastIndex(text, "]") {
		host, port = text[:colon], text[colon+1:]
	}
	if inner, ok := strings.CutPrefix(host, "["); ok {
		host = strings.TrimSuffix(inner, "]")
	}
	if _, err := netip.ParseAddr(host); err != nil {
		if !hostPattern.MatchString(host) || strings.Trim(host, "0123456789.") == "" {
			return "", messages.BadHost.With(shown(host, earlier), messages.AddressForms)
		}
		host = strings.ToLower(host)
	}
	if port == "" || hostOnly {
		port = defaultPort
	}
	number, err := strconv.ParseUint(port, 10, 16)
	if err != nil || number == 0 {
		return "", messages.BadPort.With(shown(host, earlier), messages.AddressForms)
	}
	return net.JoinHostPort(host, strconv.FormatUint(number, 10)), nil
}

// shown names a host in an error. What follows the first one may be a user and a password.
func shown(host string, earlier int) any {
	if earlier > 0 || strings.ContainsAny(host, ":=@") || len(host) > 100 {
		return messages.AddressEntry.With(earlier + 1)
	}
	return host
}

package settings

import (
	"regexp"
	"slices"
	"strings"
)

// parameter is one name=value after the hosts of an address.
type parameter struct {
	name, value string
	// start is the offset of the separator before it.
	start int
}

var (
	// parameterStart takes a separator only before a name, so a password may hold one.
	// The second form is a login as YAML or JSON has it.
	parameterStart = regexp.MustCompile(`(?i)(?:&amp;|[?&;,\s])[,\s]*` +
		`(?:([\w.-]+)\s*=|["']?(user|username|password|driver[\w-]*)(?:["']\s*:|\s*:\s))`)
	userName     = regexp.MustCompile(`(?i)^(?:[\w.-]+\.|iotdb_)?user(?:name)?$`)
	passwordName = regexp.MustCompile(`(?i)^(?:[\w.-]+\.|iotdb_)?(?:password|passwd|pass|pwd)$`)
	secretName   = regexp.MustCompile(`(?i)pass|pwd|secret|token`)
	// driverName matches the other parameters of IoTDB's JDBC driver, and the setting that names the driver.
	driverName = regexp.MustCompile(`(?i)^(?:rpc_compress|version|use_ssl|time_zone|sql_dialect|network_timeout|charset|` +
		`thrift_\w+|(?:trust|key)_store(?:_pwd)?|(?:[\w.-]+\.)?driver[\w-]*)$`)
	quotedValue = regexp.MustCompile(`(?s)^[` + quoteMarks + `](.*)[` + quoteMarks + `][\s}]*$`)
	// doubtfulValue may hold more than the password: further words, or the end of the code around it.
	doubtfulValue = regexp.MustCompile(`\s|[&` + quoteMarks + `]\)?$`)
)

func (p parameter) isKnown() bool {
	return userName.MatchString(p.name) || passwordName.MatchString(p.name) || driverName.MatchString(p.name)
}

func (p parameter) isCredential() bool {
	return userName.MatchString(p.name) || secretName.MatchString(p.name)
}

// splitParameters returns the text before the first parameter, and the parameters.
func splitParameters(text string) (front string, parameters []parameter) {
	end := len(text)
	for _, found := range slices.Backward(parameterStart.FindAllStringSubmatchIndex(text, -1)) {
		nameStart, nameEnd := max(found[2], found[4]), max(found[3], found[5])
		value := strings.TrimSpace(strings.TrimRight(text[found[1]:end], ";, \t\r\n"))
		parameters = append(parameters, parameter{name: text[nameStart:nameEnd], value: value, start: found[0]})
		end = found[0]
	}
	slices.Reverse(parameters)
	return text[:end], parameters
}

// takeParameters reads the login, and returns the parameters that hold no part of a secret.
func (c *credentials) takeParameters(parameters []parameter) (kept []string) {
	afterSecret := false
	for _, p := range parameters {
		value, doubtful := p.plainValue()
		switch {
		case afterSecret && !p.isKnown():
			// It may be the rest of the secret.
			c.unclear = c.unclear || c.password != ""
			continue
		case userName.MatchString(p.name):
			c.user = value
		case passwordName.MatchString(p.name):
			c.unclear = c.unclear || doubtful || differ(c.password, value)
			c.password = value
		case secretName.MatchString(p.name):
			c.dropped = append(c.dropped, p.name)
		default:
			kept = append(kept, p.name+"="+p.value)
		}
		afterSecret = secretName.MatchString(p.name)
	}
	return kept
}

func (p parameter) plainValue() (value string, doubtful bool) {
	if quoted := quotedValue.FindStringSubmatch(p.value); quoted != nil {
		return unescape(quoted[1]), strings.ContainsAny(quoted[1], quoteMarks)
	}
	return unescape(strings.TrimRight(p.value, "&"+quoteMarks)), doubtfulValue.MatchString(p.value)
}

package settings

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
)

// credentials is an address with its login taken out. The config page reads an address in the same
// way, in src/editors/config/credentials.ts. Both are tested against testdata/addresses.json.
type credentials struct {
	address        string
	user, password string
	// dropped names the other secret parameters.
	dropped []string
	// unclear is set if the password may be more or less than what was taken for it.
	unclear bool
}

var errUnclearLogin = errors.New("It is unclear which part of the address is a login. " +
	"Give only the hosts in the address, and the user and the password in their own settings.")

var (
	invisible = regexp.MustCompile(`[\x{200B}-\x{200D}\x{2060}\x{FEFF}]`)
	urlStart  = regexp.MustCompile(`(?i)(?:jdbc:)?(?:iotdb|https?|tcp|thrift)://`)
	// codePrefix is the end of what stands before a URL in code or in a configuration file.
	codePrefix   = regexp.MustCompile(`(?:^|[=:(>])\s*([` + quoteMarks + `]?)\s*$`)
	codeSuffix   = regexp.MustCompile(`^[\s;,)}/>]*$`)
	closingTag   = regexp.MustCompile(`</[\w.-]+>$`)
	nextUserInfo = regexp.MustCompile(`@[\w.:\[\]-]+/?([\s,;]+)[\w.-]+:`)
	// plainHosts has no user:password@ in it, unless the password is a number.
	plainHosts = regexp.MustCompile(`^(?:[^:@\[]|:\d+(?:[/,;\s]|$)|\[[\da-fA-F:.]+\])*$`)
)

const quoteMarks = "\"'`“”‘’"

// splitCredentials takes the user and all passwords out of an address.
func splitCredentials(text string) (credentials, error) {
	text = strings.TrimSpace(invisible.ReplaceAllString(strings.ReplaceAll(text, "\u00a0", " "), ""))
	text, secretBefore, err := cutCode(text)
	if err != nil {
		return credentials{}, err
	}
	all := credentials{unclear: secretBefore}
	var addresses []string
	for _, url := range splitURLs(text) {
		one, err := splitURL(url)
		if err != nil {
			return credentials{}, err
		}
		if differ(all.user, one.user) || differ(all.password, one.password) {
			return credentials{}, errUnclearLogin
		}
		all.user, all.password = cmp.Or(all.user, one.user), cmp.Or(all.password, one.password)
		all.dropped = append(all.dropped, one.dropped...)
		all.unclear = all.unclear || one.unclear
		addresses = append(addresses, one.address)
	}
	all.address = strings.Join(addresses, ", ")
	return all, nil
}

func differ(a, b string) bool { return a != "" && b != "" && a != b }

// cutCode drops the code around a URL, and reports whether the code before it names a secret.
func cutCode(text string) (url string, secretBefore bool, err error) {
	start := len(text) - len(strings.TrimLeft(text, quoteMarks))
	if found := urlStart.FindStringIndex(text); found != nil {
		start = found[0]
	}
	before := text[:start]
	prefix := codePrefix.FindStringSubmatch(before)
	if prefix == nil {
		return text, false, nil
	}
	url, secretBefore = closingTag.ReplaceAllString(text[start:], ""), secretName.MatchString(before)
	if prefix[1] == "" {
		return url, secretBefore, nil
	}
	closers := prefix[1]
	if !strings.Contains("\"'`", closers) {
		closers = "“”‘’"
	}
	end := strings.IndexAny(url, closers)
	if end < 0 {
		return url, secretBefore, nil
	}
	inside, after := url[:end], strings.TrimLeft(url[end:], closers)
	if codeSuffix.MatchString(after) {
		return inside, secretBefore, nil
	}
	if next := parameterStart.FindStringIndex(after); next != nil && next[0] == 0 {
		return inside + after, secretBefore, nil
	}
	if strings.TrimSpace(before) == prefix[1] {
		// A list of quoted entries, or a quote inside the password.
		return strings.TrimRight(strings.TrimRight(url, ";, "), closers), secretBefore, nil
	}
	return "", false, errUnclearLogin
}

// splitURLs divides a list where an entry repeats the first one's scheme, or has a login of its own.
func splitURLs(text string) []string {
	var starts []int
	if schemes := urlStart.FindAllStringIndex(text, -1); len(schemes) > 1 {
		first := text[schemes[0][0]:schemes[0][1]]
		for _, found := range schemes[1:] {
			if strings.EqualFold(text[found[0]:found[1]], first) {
				starts = append(starts, found[0])
			}
		}
	} else {
		for _, found := range nextUserInfo.FindAllStringSubmatchIndex(text, -1) {
			if found[1] <= strings.LastIndex(text, "@") {
				starts = append(starts, found[3])
			}
		}
	}
	var urls []string
	done := 0
	for _, start := range starts {
		urls = append(urls, strings.TrimRight(text[done:start], ",; \t\r\n"+quoteMarks))
		done = start
	}
	return append(urls, text[done:])
}

// splitURL is splitCredentials for one URL, or one list of hosts.
func splitURL(url string) (credentials, error) {
	scheme := schemePattern.FindString(url)
	rest := url[len(scheme):]
	var c credentials
	at, err := userInfoEnd(rest)
	if err != nil {
		return c, err
	}
	if at >= 0 {
		user, password, _ := strings.Cut(rest[:at], ":")
		c.user, c.password = unescape(user), unescape(password)
		rest = rest[at+1:]
	}
	hosts, parameters := splitParameters(rest)
	if !slices.ContainsFunc(parameters, parameter.isCredential) {
		c.address = scheme + rest
		return c, nil
	}
	c.address = scheme + strings.TrimSpace(hosts)
	if kept := c.takeParameters(parameters); len(kept) > 0 {
		c.address += "?" + strings.Join(kept, "&")
	}
	return c, nil
}

// userInfoEnd returns the offset of the @ that ends user:password@, or -1. A password may look like parameters.
func userInfoEnd(text string) (int, error) {
	front, parameters := splitParameters(text)
	at := strings.LastIndex(front, "@")
	last := strings.LastIndex(text, "@")
	if last == at {
		return at, nil
	}
	hosts := front[at+1:]
	knownStart := len(text)
	if i := slices.IndexFunc(parameters, parameter.isKnown); i >= 0 {
		knownStart = parameters[i].start
	}
	beforeKnown := strings.LastIndex(text[:knownStart], "@")
	afterQuestionMark := text[len(front)] == '?'
	switch {
	case !plainHosts.MatchString(hosts) && beforeKnown == at:
		return last, nil
	case beforeKnown == at:
		return at, nil
	case !plainHosts.MatchString(hosts) || !afterQuestionMark:
		return beforeKnown, nil
	case at < 0 && (strings.HasSuffix(hosts, "/") || !strings.Contains(hosts, ":")):
		return -1, nil
	default:
		return -1, errUnclearLogin
	}
}

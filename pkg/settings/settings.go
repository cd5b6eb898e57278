package settings

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Settings is a data source's settings, with defaults filled in.
type Settings struct {
	// Addresses holds host:port for each node.
	Addresses []string
	Username  string
	// Database is the default database of the table model.
	Database string
	// Zone is used when a query names none. Its name is one that IoTDB takes.
	Zone *time.Location
	// TimeInterval is Grafana's minimum interval, as typed.
	TimeInterval    string
	Timeout         time.Duration
	MaxConnections  int
	MaxValues       int64
	RefreshCache    bool
	AllowStatements bool
	AllowJexl       bool
	Signals         []query.SignalEntry
	// ExposesPassword says that a password is stored outside secureJsonData, whether or not it is in use.
	ExposesPassword bool
	// Ignored names the parameters of a JDBC URL that have no effect.
	Ignored []string
	// Warnings holds what the health check should tell the admin, as sentences.
	Warnings []error

	protocol iotdb.Protocol
	version  string
	security security
	// secrets is a function so that printing a Settings shows none of them.
	secrets func() secrets
}

type secrets struct {
	password string
	instance backend.DataSourceInstanceSettings
}

// Load validates a data source's settings.
func Load(instance backend.DataSourceInstanceSettings) (Settings, error) {
	data, err := parseStored(instance.JSONData)
	if err != nil {
		return Settings{}, err
	}
	addresses := []string{data.text("address"), data.text("rpcAddress"), data.text("url"), instance.URL}
	address, err := parseAddress(cmp.Or(addresses...))
	if err != nil {
		return Settings{}, err
	}
	names := []string{data.text("username"), data.text("database"), instance.User, instance.Database}
	s := Settings{
		Addresses:       address.nodes,
		Username:        cmp.Or(data.text("username"), strings.TrimSpace(instance.User), address.user, "root"),
		Database:        cmp.Or(data.text("database"), address.database, strings.TrimSpace(instance.Database)),
		TimeInterval:    data.text("timeInterval"),
		Timeout:         time.Duration(data.number("timeout", 60, 86400, false) * float64(time.Second)),
		MaxConnections:  int(data.number("maxConnections", 16, 1000, true)),
		MaxValues:       int64(data.number("maxValues", 10_000_000, 1e12, true)),
		RefreshCache:    data.flag("refreshCache", false),
		AllowStatements: data.flag("allowStatements", false),
		AllowJexl:       data.flag("allowJexl", false),
		Signals:         data.signals(),
		ExposesPassword: data.verbatim("password") != "" || slices.ContainsFunc(addresses, holdsPassword) ||
			slices.ContainsFunc(names, namedPassword.MatchString),
		Ignored:  address.ignored,
		protocol: address.protocol,
		version:  address.version,
		security: readSecurity(data, address.tls),
	}
	if data.err != nil {
		return Settings{}, data.err
	}
	zone := cmp.Or(data.text("timezone"), address.zone)
	var found bool
	if s.Zone, found = calendar.FindZone(zone); !found {
		return Settings{}, messages.UnknownSettingsZone.With(zone)
	}
	if !interval.MatchString(s.TimeInterval) {
		s.Warnings = append(s.Warnings, messages.MinimumIntervalIgnored.With(s.TimeInterval))
	}
	password := cmp.Or(instance.DecryptedSecureJSONData["password"], data.verbatim("password"), address.password)
	s.secrets = func() secrets { return secrets{password, instance} }
	return s, nil
}

var interval = regexp.MustCompile(`^(>?\d+(\.\d+)?(ms|[smhdwMy])?)?$`)

// namedPassword matches a password under any usual name, in text that need not be an address.
var namedPassword = regexp.MustCompile(`(?i)(?:password|passwd|pwd|密码)["']?\s*(?:[=＝]|[:：]\s*[^\d\s])\s*[^&\s]`)

func holdsPassword(text string) bool {
	address, _ := parseAddress(text)
	return address.password != "" || namedPassword.MatchString(text)
}

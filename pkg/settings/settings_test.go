package settings

import (
	"fmt"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"
)

type instance = backend.DataSourceInstanceSettings

func load(t *testing.T, jsonData string, rest instance) Settings {
	t.Helper()
	rest.JSONData = []byte(jsonData)
	s, err := Load(rest)
	require.NoError(t, err)
	return s
}

func TestDefaults(t *testing.T) {
	for _, jsonData := range []string{`{"address":"plant"}`, `{"address":"plant","timeout":"","maxValues":null,"maxConnections":0,"tls":""}`} {
		s := load(t, jsonData, instance{})
		s.secrets = nil
		require.Equal(t, Settings{
			Addresses: []string{"plant:6667"}, Username: "root", Zone: time.UTC, Timeout: time.Minute,
			MaxConnections: 16, MaxValues: 10_000_000,
		}, s)
	}
}

func TestNumbersAndBooleansMayBeStrings(t *testing.T) {
	s := load(t, `{"address":["a","b"],"username":1001,"timeout":" 2.5 ","maxConnections":"4","maxValues":"1e6",
		"refreshCache":"True","allowStatements":"true","tls":"yes","tlsSkipVerify":1}`, instance{})
	require.Equal(t, []string{"a:6667", "b:6667"}, s.Addresses)
	require.Equal(t, "1001", s.Username)
	require.Equal(t, 2500*time.Millisecond, s.Timeout)
	require.Equal(t, 4, s.MaxConnections)
	require.EqualValues(t, 1_000_000, s.MaxValues)
	require.True(t, s.RefreshCache)
	require.True(t, s.AllowStatements)
	config, err := s.Client(t.Context())
	require.NoError(t, err)
	require.True(t, config.TLS.InsecureSkipVerify)
}

func TestFallbacks(t *testing.T) {
	top := instance{URL: "http://top:18080", User: "ana", Database: "fleet"}
	for jsonData, node := range map[string]string{
		`{"address":"a:1","rpcAddress":"b:2","url":"http://c:18080"}`: "a:1",
		`{"address":" ","rpcAddress":"b:2","url":"http://c:18080"}`:   "b:2",
		`{"url":"http://c:18080"}`:                                    "c:6667",
		`{}`:                                                          "top:6667",
		`null`:                                                        "top:6667",
		``:                                                            "top:6667",
	} {
		s := load(t, jsonData, top)
		require.Equal(t, []string{node}, s.Addresses, jsonData)
		require.Equal(t, "ana", s.Username)
		require.Equal(t, "fleet", s.Database)
	}
}

func TestASettingWinsOverTheURL(t *testing.T) {
	const url = `"address":"jdbc:iotdb://plant/one?time_zone=GMT+8&user=ana"`
	s := load(t, `{`+url+`}`, instance{Database: "top"})
	require.Equal(t, []string{"one", "+08:00", "ana"}, []string{s.Database, s.Zone.String(), s.Username})
	_, offset := time.Unix(0, 0).In(s.Zone).Zone()
	require.Equal(t, 8*3600, offset)

	s = load(t, `{`+url+`,"database":"two","timezone":"Europe/Berlin","username":"bo"}`, instance{})
	require.Equal(t, []string{"two", "Europe/Berlin", "bo"}, []string{s.Database, s.Zone.String(), s.Username})
}

func TestPasswords(t *testing.T) {
	secure := instance{DecryptedSecureJSONData: map[string]string{"password": " s3cret "}}
	for _, c := range []struct {
		settings Settings
		password string
		exposed  bool
	}{
		{load(t, `{"address":"plant"}`, secure), " s3cret ", false},
		{load(t, `{"address":"plant","password":"old"}`, secure), " s3cret ", true},
		{load(t, `{"address":"plant","password":"s3cret"}`, instance{}), "s3cret", true},
		{load(t, `{"address":"jdbc:iotdb://plant/?password=s3cret"}`, instance{}), "s3cret", true},
		{load(t, `{"address":"plant","rpcAddress":"ana:old@plant"}`, secure), " s3cret ", true},
		{load(t, `{"address":"plant","username":"ana；password=old"}`, secure), " s3cret ", true},
		{load(t, `{"address":"pwd:6667?password=&user=ana"}`, secure), " s3cret ", false},
		{load(t, `{"address":"plant"}`, instance{URL: "http://ana:s3cret@plant"}), "", true},
	} {
		config, err := c.settings.Client(t.Context())
		require.NoError(t, err)
		require.Equal(t, c.password, config.Password)
		require.Equal(t, c.exposed, c.settings.ExposesPassword)
		require.NotContains(t, fmt.Sprintf("%#v", c.settings), "s3cret")
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for jsonData, message := range map[string]string{
		`"timeout":"soon"`:         "timeout must be a number of seconds",
		`"timeout":-1`:             "timeout must be",
		`"timeout":"NaN"`:          "timeout must be",
		`"maxConnections":2.5`:     "maxConnections must be a whole number",
		`"maxValues":"10,000"`:     "maxValues must be a whole number",
		`"allowStatements":"sure"`: "allowStatements must be true or false",
		`"timezone":"Mars/Base"`:   "time zone \"Mars/Base\"",
		`"timezone":"Local"`:       "time zone",
		`"tlsAuthWithCACert":true`: "CA certificate is missing",
		`"tlsAuth":true`:           "client certificate and key",
		`"unfinished`:              "not a JSON object",
	} {
		s, err := Load(instance{JSONData: []byte(`{"address":"plant",` + jsonData + `}`)})
		if err == nil {
			_, err = s.Client(t.Context())
		}
		require.ErrorContains(t, err, message)
	}
}

package settings

import (
	"encoding/json"
	"flag"
	"fmt"
	"net"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

func TestMain(m *testing.M) {
	// A fixed seed, unless -rapid.seed gives another.
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

type addressCase struct {
	Address, Error                                    string
	Nodes, Ignored                                    []string
	User, Password, Database, Zone, Protocol, Version string
	TLS                                               bool
}

func addressCases(t testing.TB) (cases []addressCase) {
	raw, err := os.ReadFile("testdata/addresses.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(raw, &cases))
	require.NotEmpty(t, cases)
	return cases
}

func TestAddressesAsPeoplePasteThem(t *testing.T) {
	protocols := map[string]iotdb.Protocol{"binary": iotdb.Binary, "compact": iotdb.Compact}
	for _, c := range addressCases(t) {
		t.Run(c.Address, func(t *testing.T) {
			got, err := parseAddress(c.Address)
			if c.Error != "" {
				require.ErrorContains(t, err, c.Error)
				require.NotContains(t, err.Error(), "s3cret")
				return
			}
			require.NoError(t, err)
			require.Equal(t, address{
				nodes: c.Nodes, user: c.User, password: c.Password, database: c.Database, zone: c.Zone,
				protocol: protocols[c.Protocol], version: c.Version, tls: c.TLS, ignored: c.Ignored,
			}, got)
		})
	}
}

func TestAnyListOfNodesSurvivesItsWrapping(t *testing.T) {
	host := rapid.OneOf(
		rapid.StringMatching(`[a-z][a-z0-9-]{0,8}(\.[a-z]{2,5})?`),
		rapid.StringMatching(`10(\.[1-9][0-9]?){3}`),
		rapid.StringMatching(`fd00::[1-9a-f]{1,4}`),
	)
	rapid.Check(t, func(t *rapid.T) {
		var nodes []string
		for _, name := range rapid.SliceOfNDistinct(host, 1, 4, rapid.ID).Draw(t, "hosts") {
			nodes = append(nodes, net.JoinHostPort(name, fmt.Sprint(rapid.IntRange(1, 65535).Draw(t, "port"))))
		}
		pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "part") }
		quote := pick("", `"`, "'", "\t ")
		text := quote + pick("", "jdbc:iotdb://", "JDBC:IOTDB://") + strings.Join(nodes, pick(",", ", ", "\n")) + pick("", "/", "/?use_ssl=false") + quote
		got, err := parseAddress(text)
		require.NoError(t, err)
		require.Equal(t, address{nodes: nodes}, got)
	})
}

// What is accepted can be dialled, and reads back as itself.
func FuzzAddress(f *testing.F) {
	for _, c := range addressCases(f) {
		f.Add(c.Address)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := parseAddress(text)
		if err != nil {
			return
		}
		for _, node := range got.nodes {
			_, _, err := net.SplitHostPort(node)
			require.NoError(t, err)
		}
		again, err := parseAddress(strings.Join(got.nodes, ","))
		require.NoError(t, err)
		require.Equal(t, got.nodes, again.nodes)
	})
}

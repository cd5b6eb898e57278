package catalog

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func TestAListingThatIsFilteredHereLiftsTheServersOwnLimit(t *testing.T) {
	traits := iotdb.Traits{TreeDialect: sqltext.Tree013, PagedSchema: true}
	sql, exact, err := show(traits, "DEVICES", below(root, sqltext.Node{Name: "pump-*", Wild: true}), below(root, sqltext.AnyNode), 5)
	require.NoError(t, err)
	require.False(t, exact)
	require.Equal(t, "SHOW DEVICES root.* LIMIT 10000000", sql)
}

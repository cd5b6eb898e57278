package iotdb

import (
	"context"
	"testing"

	"github.com/apache/iotdb-client-go/v2/common"
	"github.com/apache/thrift/lib/go/thrift"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// These versions cannot be run in the tests: the expectations come from their source and manuals.
func TestProfilesOfOtherVersions(t *testing.T) {
	profileOf := func(version, asked string) (*profile, *Error) {
		r, ok := parseRelease(version)
		require.True(t, ok)
		return newProfile(properties{version, "ms"}, r, asked)
	}
	p, _ := profileOf("0.13.4", "")
	require.True(t, p.legacy && !p.PrefixPaths && p.TreeDialect == sqltext.Tree013)
	require.True(t, p.PagedSchema && !p.kills && !p.BoundedLast)
	require.Equal(t, "list user privileges %s", p.listPrivileges)
	require.True(t, p.codes.check(&common.TSStatus{Code: 415}, "").lost, "a session that timed out is replaced")
	p, _ = profileOf("0.13.0", "")
	require.False(t, p.PagedSchema)
	p, _ = profileOf("1.1.0", "")
	require.True(t, p.BatchesDevices && !p.GroupByLosesLatePoints && p.kills && p.BoundedLast && !p.NeedsLowerBound && !p.PagedSchema && !p.SchemaSearch && !p.ExtremeTimes)
	require.Equal(t, "list privileges user %s", p.listPrivileges)
	p, _ = profileOf("0.13.4", "V_0_12")
	require.True(t, p.PrefixPaths)
	p, _ = profileOf("1.3.3.1-SNAPSHOT", "V_0_12")
	require.True(t, !p.legacy && !p.PrefixPaths && !p.TableModel && p.ExtremeTimes && p.SchemaSearch)
	p, _ = profileOf("2.0.10", "")
	require.True(t, p.TableModel)
	_, err := profileOf("0.11.4", "")
	require.ErrorContains(t, err, "needs 0.12 or later")
}

func TestPropertiesIgnoreTheFieldsThatVersionsDisagreeOn(t *testing.T) {
	ctx := context.Background()
	p := thrift.NewTBinaryProtocolConf(thrift.NewTMemoryBuffer(), nil)
	require.NoError(t, p.WriteFieldBegin(ctx, "", thrift.STRUCT, 0))
	for id, text := range map[int16]string{1: "0.13.4", 3: "us", 5: "a watermark key, where later versions have a number"} {
		require.NoError(t, p.WriteFieldBegin(ctx, "", thrift.STRING, id))
		require.NoError(t, p.WriteString(ctx, text))
	}
	require.NoError(t, p.WriteFieldBegin(ctx, "", thrift.I32, 7))
	require.NoError(t, p.WriteI32(ctx, 1))
	require.NoError(t, p.WriteFieldStop(ctx))
	require.NoError(t, p.WriteFieldStop(ctx))

	var got properties
	require.NoError(t, got.Read(ctx, p))
	require.Equal(t, properties{version: "0.13.4", precision: "us"}, got)
}

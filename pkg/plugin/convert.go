package plugin

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/official"
)

type convertRequest struct {
	Query json.RawMessage `json:"query"`
}

type convertReply struct {
	Query map[string]any `json:"query"`
}

// convert rewrites a query of the official plugin as one of this plugin's own. It reads no data.
func (d *DataSource) convert(ctx context.Context, request convertRequest) (convertReply, error) {
	ctx, cancel := context.WithTimeout(ctx, d.settings.Timeout)
	defer cancel()
	traits, err := d.client.Traits(ctx)
	if err != nil {
		return convertReply{}, err
	}
	describe := func(database, table string) (catalog.Table, error) {
		return catalog.NewInteractive(d.client, traits).Describe(ctx, cmp.Or(database, d.settings.Database), table)
	}
	converted, err := official.Convert(request.Query, traits, describe)
	return convertReply{Query: converted}, err
}

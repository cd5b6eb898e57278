package plugin

import (
	"context"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/instancemgmt"
	"github.com/grafana/grafana-plugin-sdk-go/backend/resource/httpadapter"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/settings"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
)

// accounts counts refused logins across all data sources, and across saves.
var accounts iotdb.Accounts

// DataSource is one configured data source. The SDK replaces it when its settings change.
type DataSource struct {
	backend.CallResourceHandler

	settings settings.Settings
	signals  signals.Rules
	client   *iotdb.Client
	engine   *engine.Engine
	// settingsError is what is wrong with the settings. With it set, there is no client or engine.
	settingsError error
	// lifetime ends with Dispose, and the live tails with it.
	lifetime context.Context
	end      context.CancelFunc
}

// New makes a data source. Bad settings still give one, which answers each call
// with the reason: the SDK would fail the whole call and blame the plugin.
func New(ctx context.Context, stored backend.DataSourceInstanceSettings) (instancemgmt.Instance, error) {
	d := &DataSource{}
	d.lifetime, d.end = context.WithCancel(context.Background())
	d.CallResourceHandler = httpadapter.New(d.routes())
	d.settingsError = d.connect(ctx, stored)
	return d, nil
}

func (d *DataSource) connect(ctx context.Context, stored backend.DataSourceInstanceSettings) (err error) {
	if d.settings, err = settings.Load(stored); err != nil {
		return err
	}
	config, err := d.settings.Client(ctx)
	if err != nil {
		return err
	}
	config.Accounts = &accounts
	d.client = iotdb.New(config)
	options := engine.Options{Timeout: d.settings.Timeout, MaxValues: d.settings.MaxValues}
	d.signals = signals.New(d.settings.Signals)
	options.Builder.Rules = d.signals
	if d.settings.RefreshCache {
		options.Builder.Cache = cache.New(cache.DefaultMinPoints)
	}
	d.engine = engine.New(d.client, options)
	return nil
}

// Dispose closes the pool. Queries in flight still finish.
func (d *DataSource) Dispose() {
	d.end()
	if d.client != nil {
		d.client.Close()
	}
}

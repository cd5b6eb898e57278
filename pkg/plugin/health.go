package plugin

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// healthTimeout stays below the 30 seconds after which proxies before Grafana tend to give up.
const healthTimeout = 25 * time.Second

// CheckHealth logs in and reads.
func (d *DataSource) CheckHealth(ctx context.Context, _ *backend.CheckHealthRequest) (*backend.CheckHealthResult, error) {
	result := &backend.CheckHealthResult{Status: backend.HealthStatusOk}
	details := map[string]any{}
	sentences, err := d.health(ctx, details)
	if err != nil {
		result.Status, sentences = backend.HealthStatusError, []error{err}
	}
	if faults := d.signals.Faults(); faults != nil {
		result.Status, sentences = backend.HealthStatusError, append(faults, sentences...)
	}
	if d.settings.ExposesPassword {
		result.Status, sentences = backend.HealthStatusError, append([]error{messages.ExposedPassword}, sentences...)
	}
	if ignored := d.settings.Ignored; len(ignored) > 0 {
		sentences = append(sentences, messages.IgnoredParameters.With(strings.Join(ignored, ", ")))
	}
	message := messages.Join(append(sentences, d.settings.Warnings...)...)
	result.Message, details["messageCode"] = message.Error(), messages.CodeOf(message)
	result.JSONDetails, err = json.Marshal(details)
	return result, err
}

func (d *DataSource) health(ctx context.Context, details map[string]any) (sentences []error, err error) {
	defer limits.Recover(&err)
	if d.settingsError != nil {
		return nil, d.settingsError
	}
	ctx, cancel := context.WithTimeout(ctx, min(d.settings.Timeout, healthTimeout))
	defer cancel()
	access, err := d.client.Access(ctx)
	if err != nil {
		return nil, err
	}
	traits, err := d.client.Traits(ctx)
	if err != nil {
		return nil, err
	}
	if access == iotdb.AccessNone {
		return nil, messages.UserReadsNothing.With(d.settings.Username, traits.Version)
	}

	if access == iotdb.AccessWithoutSchema {
		return nil, messages.UserLacksReadSchema.With(d.settings.Username)
	}
	modelNames := messages.OnlyTreeModel
	if traits.TableModel {
		modelNames = messages.BothModels
	}
	sentences = []error{messages.Connected.With(traits.Version, modelNames, traits.Precision())}
	if access == iotdb.AccessUnknown {
		sentences = append(sentences, messages.PermissionsUnchecked)
	}
	sentences = append(sentences, d.databaseNotes(ctx, traits)...)
	sentences = append(sentences, d.nodeNotes(ctx)...)
	sentences = append(sentences, d.unlistedNodeNotes(ctx)...)
	details["version"], details["models"], details["precision"] = traits.Version, traits.Models(), traits.Precision()
	return sentences, nil
}

// databaseNotes catches a mistyped default database, which the server accepts at a login.
func (d *DataSource) databaseNotes(ctx context.Context, traits iotdb.Traits) []error {
	database := d.settings.Database
	if database == "" {
		return nil
	}
	if !traits.TableModel {
		return []error{messages.DatabaseIgnored.With(database)}
	}
	statement := iotdb.Statement{SQL: "show tables from " + sqltext.QuoteName(database), Model: iotdb.Table,
		Database: database, Interactive: true}
	if err := d.client.Read(ctx, statement, func(*iotdb.Rows) error { return nil }); err != nil {
		if !strings.HasSuffix(err.Error(), ".") {
			err = messages.WithFullStop.With(err)
		}
		return []error{messages.DatabaseUnreadable.With(database, err)}
	}
	return nil
}

func (d *DataSource) nodeNotes(ctx context.Context) []error {
	listed := len(d.settings.Addresses)
	if listed == 1 {
		return nil
	}
	var down []error
	for _, node := range d.client.Nodes(ctx) {
		if node.Err != nil {
			down = append(down, node.Err)
		}
	}
	return append([]error{messages.NodesAnswering.With(listed-len(down), listed)}, down...)
}

// unlistedNodeNotes goes by the number of nodes first, since a cluster may know them by other names than Grafana does.
func (d *DataSource) unlistedNodeNotes(ctx context.Context) []error {
	nodes, listed := d.client.DataNodes(ctx), d.settings.Addresses
	if len(nodes) <= len(listed) {
		return nil
	}
	unlisted := slices.DeleteFunc(slices.Clone(nodes), func(node string) bool { return slices.Contains(listed, node) })
	return []error{messages.UnlistedNodes.With(len(nodes), len(listed), strings.Join(unlisted, ", "))}
}

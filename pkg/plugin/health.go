package plugin

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// healthTimeout stays below the 30 seconds after which proxies before Grafana tend to give up.
const healthTimeout = 25 * time.Second

const exposedPassword = "A password is stored where every viewer can read it. Open the data source's settings and " +
	"save them, which moves it. In a provisioning file, move it to secureJsonData, or run npm run migrate on the file. " +
	"Then change the password."

// CheckHealth logs in and reads.
func (d *DataSource) CheckHealth(ctx context.Context, _ *backend.CheckHealthRequest) (*backend.CheckHealthResult, error) {
	result := &backend.CheckHealthResult{Status: backend.HealthStatusOk}
	sentences, err := d.health(ctx, result)
	if err != nil {
		result.Status, sentences = backend.HealthStatusError, []string{err.Error()}
	}
	if d.settings.ExposesPassword {
		result.Status, sentences = backend.HealthStatusError, slices.Insert(sentences, 0, exposedPassword)
	}
	if ignored := d.settings.Ignored; len(ignored) > 0 {
		sentences = append(sentences, fmt.Sprintf("Ignored parameters of the address: %s.", strings.Join(ignored, ", ")))
	}
	result.Message = strings.Join(append(sentences, d.settings.Warnings...), " ")
	return result, nil
}

func (d *DataSource) health(ctx context.Context, result *backend.CheckHealthResult) (sentences []string, err error) {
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
		return nil, fmt.Errorf("The user %q logs in to IoTDB %s but can read nothing: it has no read permission on "+
			"any path. Grant it one, or use another user.", d.settings.Username, traits.Version)
	}

	if access == iotdb.AccessWithoutSchema {
		return nil, fmt.Errorf("The user %q can read data but lacks READ_SCHEMA, so the builder and the series browser "+
			"find no series. Grant READ, which includes it, on the same paths.", d.settings.Username)
	}
	modelNames := "the tree model"
	if traits.TableModel {
		modelNames = "the tree and table models"
	}
	sentences = []string{fmt.Sprintf("Connected to IoTDB %s, with %s and %s time precision.",
		traits.Version, modelNames, traits.Precision())}
	if access == iotdb.AccessUnknown {
		sentences = append(sentences, "This server does not show the user's permissions, so they were not checked.")
	}
	sentences = append(sentences, d.databaseNotes(ctx, traits)...)
	sentences = append(sentences, d.nodeNotes(ctx)...)
	sentences = append(sentences, d.unlistedNodeNotes(ctx)...)
	result.JSONDetails, err = json.Marshal(map[string]any{"version": traits.Version, "models": traits.Models(),
		"precision": traits.Precision()})
	return sentences, err
}

// databaseNotes catches a mistyped default database, which the server accepts at a login.
func (d *DataSource) databaseNotes(ctx context.Context, traits iotdb.Traits) []string {
	database := d.settings.Database
	if database == "" {
		return nil
	}
	if !traits.TableModel {
		return []string{fmt.Sprintf("The database %q is ignored: it is for the table model, which needs IoTDB 2.0.",
			database)}
	}
	statement := iotdb.Statement{SQL: "show tables from " + sqltext.QuoteName(database), Model: iotdb.Table,
		Database: database, Interactive: true}
	if err := d.client.Read(ctx, statement, func(*iotdb.Rows) error { return nil }); err != nil {
		return []string{fmt.Sprintf("The default database %q cannot be read. %s.", database,
			strings.TrimSuffix(err.Error(), "."))}
	}
	return nil
}

func (d *DataSource) nodeNotes(ctx context.Context) []string {
	listed := len(d.settings.Addresses)
	if listed == 1 {
		return nil
	}
	var down []string
	for _, node := range d.client.Nodes(ctx) {
		if node.Err != nil {
			down = append(down, node.Err.Error())
		}
	}
	return append([]string{fmt.Sprintf("%d of %d nodes answer.", listed-len(down), listed)}, down...)
}

// unlistedNodeNotes goes by the number of nodes first, since a cluster may know them by other names than Grafana does.
func (d *DataSource) unlistedNodeNotes(ctx context.Context) []string {
	nodes, listed := d.client.DataNodes(ctx), d.settings.Addresses
	if len(nodes) <= len(listed) {
		return nil
	}
	unlisted := slices.DeleteFunc(slices.Clone(nodes), func(node string) bool { return slices.Contains(listed, node) })
	return []string{fmt.Sprintf("The cluster has %d nodes, and the address names %d. "+
		"To keep working when a node fails, add the others: %s.", len(nodes), len(listed), strings.Join(unlisted, ", "))}
}

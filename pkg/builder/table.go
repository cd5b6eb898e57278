package builder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/outline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// table is what a query reads of one table.
type table struct {
	name    string
	columns []catalog.Column
	source  compile.Source
	fields  []catalog.Column
	// keys are the source's key columns. The first len(tags) of them split the lines.
	keys    []catalog.Column
	tags    []string
	several bool
	// devicesKnown says that the schema tells which devices pass the conditions. A
	// condition on both a tag and a field can only be tested on rows.
	devicesKnown bool
}

func (j *job) tableBatches(ctx context.Context, l layout) ([]*batch, error) {
	t, err := j.describe(ctx)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(j.pickFields(t), j.pickKeys(t, l), j.filterRows(t)); err != nil {
		return nil, err
	}
	var batches []*batch
	for _, kind := range []column.Type{column.Double, column.Boolean, column.Text} {
		fields := slices.DeleteFunc(slices.Clone(t.fields), func(c catalog.Column) bool { return l.kind(c.Type) != kind })
		if len(fields) == 0 {
			continue
		}
		b := j.tableBatch(t, t.source, fields)
		batches = append(batches, b)
		if l.drawsPoints {
			if err := j.warnOfMixedDevices(ctx, t, b); err != nil {
				return nil, err
			}
		}
	}
	return batches, nil
}

func (j *job) describe(ctx context.Context) (t *table, err error) {
	if !j.reader.Traits.TableModel {
		return nil, j.reader.Traits.Lacks("The table model", "2.0")
	}
	t = &table{}
	if j.database, err = j.scope.Value(j.q.Database); err != nil {
		return nil, err
	}
	if j.database == "" {
		return nil, errors.New("The query names no database. Pick one, or set a default in the data source's settings.")
	}
	if t.name, err = j.scope.Value(j.q.Builder.Table); err != nil {
		return nil, err
	}
	from := sqltext.QuoteName(j.database) + "." + sqltext.QuoteName(t.name)
	t.source = compile.Source{Traits: j.reader.Traits, Model: iotdb.Table, From: []string{from}}
	t.columns, err = catalog.Describe(ctx, j.reader.Client, j.database, t.name)
	t.source.Time = catalog.TimeSQL(t.columns)
	return t, err
}

// find looks a column up as the server does, in any letter case.
func (t *table) find(name string) (catalog.Column, error) {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		if strings.EqualFold(c.Name, name) {
			return c, nil
		}
		names[i] = c.Name
	}
	return catalog.Column{}, fmt.Errorf("The table %s has no column %q. It has %s.", t.name, name, sqltext.Excerpt(strings.Join(names, ", ")))
}

func (t *table) ofCategory(category catalog.Category) []catalog.Column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c catalog.Column) bool { return c.Category != category })
}

// named returns the columns that a list of names gives, each once. * stands for all of a category.
func (j *job) named(t *table, texts []string, star catalog.Category) (columns []catalog.Column, starred bool, err error) {
	for _, text := range texts {
		names, err := j.scope.Values(text)
		if err != nil {
			return nil, false, err
		}
		for _, name := range names {
			c, err := t.find(name)
			switch {
			case err == nil:
				columns = appendNew(columns, c)
			case name == "*":
				columns, starred = appendNew(columns, t.ofCategory(star)...), true
			default:
				return nil, false, err
			}
		}
	}
	return columns, starred, nil
}

func appendNew[T comparable](items []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

func (j *job) pickFields(t *table) (err error) {
	t.fields, t.several, err = j.named(t, j.q.Builder.Columns, catalog.Field)
	t.several = t.several || len(t.fields) > 1
	return err
}

func (j *job) pickKeys(t *table, l layout) (err error) {
	if t.keys = t.ofCategory(catalog.Tag); j.q.Builder.SplitBy != nil {
		if t.keys, _, err = j.named(t, j.q.Builder.SplitBy, catalog.Tag); err != nil {
			return err
		}
	}
	splitting := len(t.keys)
	if l.byDevice {
		t.keys = appendNew(t.keys, t.ofCategory(catalog.Tag)...)
	}
	if !l.combine {
		splitting = len(t.keys)
	}
	for i, key := range t.keys {
		if key.Category != catalog.Tag && key.Category != catalog.Attribute {
			return fmt.Errorf("The column %s cannot split series: it is not a tag or an attribute. Take it out of Split by.", key.Name)
		}
		if t.source.Keys = append(t.source.Keys, sqltext.QuoteName(key.Name)); i < splitting {
			t.tags = append(t.tags, key.Name)
		}
	}
	return nil
}

func (j *job) filterRows(t *table) (err error) {
	if t.source.Conditions, err = j.conditions(j.scope.WithColumns(catalog.Types(t.columns))); err != nil {
		return err
	}
	t.source.OnValues = len(t.source.Conditions) > 0
	own, err := j.ownFilters()
	if err != nil {
		return err
	}
	for i, filter := range slices.Concat(own, j.q.AdHocFilters) {
		c, err := t.find(filter.Key)
		if err != nil && i >= len(own) {
			j.ignoreFilter(filter.Key)
			continue
		}
		var condition string
		if err == nil {
			condition, err = j.scope.FilterCondition(filter, sqltext.QuoteName(c.Name), c.Type)
		}
		if err != nil {
			return err
		}
		t.source.Conditions = append(t.source.Conditions, condition)
		t.source.OnValues = t.source.OnValues || c.Category == catalog.Field || c.Category == catalog.Time ||
			!strings.Contains(condition, sqltext.QuoteName(c.Name))
	}
	t.sortConditions()
	return nil
}

// sortConditions tells the conditions on devices from those on rows.
func (t *table) sortConditions() {
	t.devicesKnown = true
	for _, condition := range t.source.Conditions {
		expression := outline.Parse(sqltext.Table, condition)
		mentions := func(categories ...catalog.Category) bool {
			return expression.Mentions(func(name string) bool {
				c, err := t.find(name)
				return err == nil && slices.Contains(categories, c.Category)
			})
		}
		if !mentions(catalog.Field, catalog.Time) {
			t.source.OnDevices = append(t.source.OnDevices, condition)
			continue
		}
		t.source.OnRows = true
		t.devicesKnown = t.devicesKnown && !mentions(catalog.Tag, catalog.Attribute)
	}
}

func (j *job) tableBatch(t *table, source compile.Source, fields []catalog.Column) *batch {
	b := &batch{Source: source, mergesAll: len(t.tags) == 0}
	for _, field := range fields {
		b.Fields, b.Types = append(b.Fields, sqltext.QuoteName(field.Name)), append(b.Types, field.Type)
	}
	b.line = func(device string, field int) line { return t.line(device, fields[field]) }
	b.idle = func(ctx context.Context) ([]string, error) { return j.tableDevices(ctx, t) }
	b.only = func(field int, devices []string) (batches []*batch, _ error) {
		for some := range slices.Chunk(devices, batchSize) {
			narrow := source
			chosen := isOneOf(source.Keys, some)
			narrow.Conditions, narrow.OnDevices = slices.Concat(source.Conditions, chosen), slices.Concat(source.OnDevices, chosen)
			batches = append(batches, j.tableBatch(t, narrow, fields[field:field+1]))
		}
		return batches, nil
	}
	return b
}

func (t *table) line(device string, field catalog.Column) line {
	values := column.SplitKey(device)
	l := line{
		Series: frames.Series{
			Name: field.Name, Labels: data.Labels{}, Tags: t.tags, Measurement: field.Name, Values: column.Column{Type: field.Type},
		},
		rank: rank{column: slices.Index(t.fields, field)},
	}
	var key []byte
	for i, tag := range t.tags {
		order := "" // A null tag sorts before an empty one.
		if key = values.AppendKey(key, i); !values.IsNull(i) {
			l.Labels[tag], order = values.Strings[i], values.Strings[i]+"\x00"
		}
		l.rank.names = append(l.rank.names, order)
	}
	if l.key = string(key) + field.Name; t.several {
		l.Labels[l.freeLabel("measurement")] = field.Name
	}
	return l
}

// freeLabel keeps a label of ours from overwriting a tag of the same name.
func (l line) freeLabel(name string) string {
	for slices.Contains(l.Tags, name) {
		name = "_" + name
	}
	return name
}

package resolve

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// Table is what a query reads of one table.
type Table struct {
	catalog.Table
	fields []catalog.Column
	// keys tell the fetched devices apart. The first len(tags) of them split the result's series.
	keys []catalog.Column
	tags []string
	// splitTags is how many of the keys splitBy names.
	splitTags int
	// signalTag has no name unless the table keeps the names of its signals in it.
	signalTag catalog.Column
	// labelsMeasurement says that the query can give several fields, so series need that label.
	labelsMeasurement bool
	// mixesTagsAndFields says that a condition names both, so only rows can tell which devices pass it.
	mixesTagsAndFields bool
}

// Tags returns all tag columns, as SQL.
func (t *Table) Tags() []string { return quoted(t.OfCategory(catalog.Tag)) }

// Describe looks up the query's table.
func (r Resolver) Describe(ctx context.Context) (catalog.Table, error) {
	if !r.traits.TableModel {
		return catalog.Table{}, r.traits.Lacks(messages.TheTableModel, "2.0")
	}
	database, err := r.scope.Value(r.query.Database)
	if err != nil {
		return catalog.Table{}, err
	}
	if database == "" {
		return catalog.Table{}, messages.QueryNeedsDatabase
	}
	name, err := r.scope.Value(r.query.Builder.Table)
	if err != nil {
		return catalog.Table{}, err
	}
	if name == "" {
		return catalog.Table{}, interpolate.WithoutValue(r.query.Builder.Table)
	}
	return r.catalog.Describe(ctx, database, name)
}

// batchOf returns one without keys, fields or conditions.
func (r Resolver) batchOf(t catalog.Table) source.Batch {
	return source.Batch{Traits: r.traits, Model: iotdb.Table, Database: t.Database, From: []string{t.SQL()}, Time: t.TimeSQL()}
}

func (r Resolver) tableBatches(ctx context.Context, layout Layout) ([]*Batch, error) {
	described, err := r.Describe(ctx)
	if err != nil {
		return nil, err
	}
	t := &Table{Table: described}
	base := r.batchOf(described)
	if err := errors.Join(r.pickFields(t), r.pickKeys(t, layout), r.addConditions(t, &base)); err != nil {
		return nil, err
	}
	conditions := iotdb.Statement{Model: iotdb.Table, SQL: filter.Join(base.Conditions)}
	if err := r.catalog.RefuseHidden(ctx, conditions); err != nil {
		return nil, err
	}
	base.Keys = quoted(t.keys)
	base.MayMixDevices = slices.ContainsFunc(t.Tags(), func(tag string) bool { return !slices.Contains(base.Keys, tag) })
	named, err := r.tableSignals(ctx, t, &base, layout)
	if err != nil {
		return nil, err
	}
	if layout.FirstOfDevice {
		t.fields = t.fields[:min(1, len(t.fields))]
	}
	batchesOfDevices := []*source.Batch{&base}
	if layout.Only != nil {
		batchesOfDevices = base.OnlyDevices(slices.Sorted(maps.Keys(layout.Only)))
	}

	var batches []*Batch
	for _, kind := range []column.Type{column.Double, column.Boolean, column.Text} {
		otherKind := func(c catalog.Column) bool { return layout.kind(c.Type) != kind }
		fields := slices.DeleteFunc(slices.Clone(t.fields), otherKind)
		if len(fields) == 0 {
			continue
		}
		for _, devices := range batchesOfDevices {
			b := &Batch{Batch: *devices, Table: t, Signals: narrowed(named, devices.Only)}
			b.Fields = quoted(fields)
			for _, field := range fields {
				recording, err := r.recordingOf(signals.FieldPath(t.Database, t.Name, field.Name))
				if err != nil {
					return nil, err
				}
				b.Types, b.Recordings = append(b.Types, field.Type), append(b.Recordings, recording)
			}
			b.NameOf = func(field int) string { return fields[field].Name }
			b.Series = func(id source.SeriesID) series.Series {
				s := t.seriesOf(id.Device, fields[id.Field])
				s.Unit = frames.GrafanaUnit(b.Recordings[id.Field].Unit)
				return s
			}
			batches = append(batches, b)
		}
	}
	return batches, nil
}

// Columns returns the columns that a list of names gives, each once. * stands for all of the category star.
func (r Resolver) Columns(
	t catalog.Table, texts []string, star catalog.Category,
) (columns []catalog.Column, starred bool, err error) {
	for _, text := range texts {
		names, err := r.scope.Values(text)
		if err != nil {
			return nil, false, err
		}
		for _, name := range names {
			c, err := t.Find(name)
			switch {
			case err == nil:
				columns = append(columns, c)
			case name == "*":
				columns, starred = append(columns, t.OfCategory(star)...), true
			default:
				return nil, false, err
			}
		}
	}
	return column.Distinct(columns), starred, nil
}

func (r Resolver) pickFields(t *Table) error {
	fields, starred, err := r.Columns(t.Table, r.query.Builder.Columns, catalog.Field)
	t.fields, t.labelsMeasurement = fields, starred || len(fields) > 1
	return err
}

func (r Resolver) pickKeys(t *Table, layout Layout) (err error) {
	t.keys = t.OfCategory(catalog.Tag)
	if splitBy := r.query.Builder.SplitBy; splitBy != nil {
		if t.keys, _, err = r.Columns(t.Table, splitBy, catalog.Tag); err != nil {
			return err
		}
	}
	for _, key := range t.keys {
		if key.Category != catalog.Tag && key.Category != catalog.Attribute {
			return messages.CannotSplitByColumn.With(key.Name)
		}
	}
	if t.signalTag, err = r.signalTag(t); err != nil {
		return err
	}
	// Each value of that tag is a signal. So it keeps series apart, and is no part of a formula's device.
	tags := t.OfCategory(catalog.Tag)
	if isSignalTag := func(c catalog.Column) bool { return c.Name == t.signalTag.Name }; layout.FirstOfDevice {
		t.keys, tags = slices.DeleteFunc(t.keys, isSignalTag), slices.DeleteFunc(tags, isSignalTag)
	} else if t.signalTag.Name != "" {
		t.keys = column.Distinct(append(t.keys, t.signalTag))
	}
	t.tags, t.splitTags = names(t.keys), len(t.keys)
	if layout.ByDevice || !layout.Pool {
		t.keys = column.Distinct(slices.Concat(t.keys, tags))
	}
	if !layout.Pool {
		t.tags = names(t.keys)
	}
	return nil
}

func (r Resolver) signalTag(t *Table) (tag catalog.Column, err error) {
	name, err := r.scope.Value(r.query.Builder.SignalTag)
	if name == "" || err != nil {
		return tag, err
	}
	if tag, err = t.Find(name); err != nil || tag.Category != catalog.Tag {
		return tag, messages.SignalTagIsNoTag.With(sqltext.Excerpt(name), strings.Join(names(t.OfCategory(catalog.Tag)), ", "))
	}
	return tag, nil
}

func (r Resolver) addConditions(t *Table, b *source.Batch) error {
	own, err := r.ownFilters()
	if err != nil {
		return err
	}
	for _, f := range own {
		if _, err := t.Find(f.Key); err != nil {
			return err
		}
	}
	filters := slices.Concat(own, r.query.AdHocFilters)
	conditions, unknown, err := r.scope.WithColumns(t.Types()).Where(r.query.Builder.Where, filters)
	for _, key := range unknown {
		r.ignoreFilter(key)
	}
	for _, condition := range conditions {
		b.Conditions = append(b.Conditions, condition)
		onRows := t.mentions(condition, catalog.Field, catalog.Time)
		b.OnValues = b.OnValues || onRows || condition.Column == ""
		b.OnRows = b.OnRows || onRows
		if !onRows {
			b.OnDevices = append(b.OnDevices, condition)
		} else if t.mentions(condition, catalog.Tag, catalog.Attribute) {
			t.mixesTagsAndFields = true
		}
	}
	return err
}

// mentions reports whether a condition names a column of one of the categories.
func (t *Table) mentions(condition filter.Condition, categories ...catalog.Category) bool {
	inCategory := func(name string) bool {
		c, err := t.Find(name)
		return err == nil && slices.Contains(categories, c.Category)
	}
	if condition.Column != "" {
		return inCategory(condition.Column)
	}
	return outline.Parse(sqltext.Table, condition.SQL).Mentions(inCategory)
}

func (t *Table) seriesOf(device string, field catalog.Column) series.Series {
	values := column.SplitKey(device)
	s := series.Series{Series: frames.Series{
		Name: field.Name, Measurement: field.Name, Labels: data.Labels{}, Tags: t.tags,
		Values:  column.Column{Type: field.Type},
		SortKey: frames.SortKey{Names: make([]*string, len(t.tags)), Column: slices.Index(t.fields, field)},
	}}
	var key []byte
	for i, tag := range t.tags {
		key = values.AppendKey(key, i)
		if !values.IsNull(i) {
			s.Labels[tag] = values.Strings[i]
			s.SortKey.Names[i] = &values.Strings[i]
		}
	}
	s.BaseKey, s.SplitTags = string(key), t.splitTags
	if t.labelsMeasurement {
		s.SetLabel(frames.MeasurementLabel, field.Name)
	}
	return s
}

// tagValues names a device, for a message.
func tagValues(device string) string { return strings.Join(column.SplitKey(device).Strings, " ") }

func names(columns []catalog.Column) (all []string) {
	for _, c := range columns {
		all = append(all, c.Name)
	}
	return all
}

func quoted(columns []catalog.Column) (all []string) {
	for _, c := range columns {
		all = append(all, sqltext.QuoteName(c.Name))
	}
	return all
}

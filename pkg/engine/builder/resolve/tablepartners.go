package resolve

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// partnerTable is where the partners' signal lies.
type partnerTable struct {
	catalog.Table
	field catalog.Column
	// conditions pick the devices that can be partners.
	conditions []filter.Condition
}

// wideDots reads those of an input method as the dot before a field.
var wideDots = strings.NewReplacer("．", ".", "。", ".")

// ofPartners takes a name for a value of the signal tag, perhaps with a field, or else for a field of another table.
func (n tableNames) ofPartners(ctx context.Context, name string) (Signal, error) {
	own, isOwn, err := n.inSignalTag(ctx, name)
	if err != nil {
		return Signal{}, err
	}
	if isOwn {
		return n.paired(ctx, name, own)
	}
	table, field, hasDot := strings.Cut(wideDots.Replace(name), ".")
	table, field = strings.Trim(table, ` "`), strings.Trim(field, ` "`)
	if !hasDot {
		return Signal{}, n.unknown(ctx, name)
	}
	other, err := n.catalog.Describe(ctx, n.table.Database, table)
	if iotdb.KindOf(err) == iotdb.Rejected {
		return Signal{}, &UnknownSignal{Message: messages.UnknownPartnerTable.With(sqltext.Excerpt(name), err), Name: name}
	} else if err != nil {
		return Signal{}, err
	}
	c, err := other.Find(field)
	if err != nil || c.Category != catalog.Field {
		return Signal{}, unknownSignal(name, messages.TheTable.With(other.Name), names(other.OfCategory(catalog.Field)))
	}
	return n.paired(ctx, name, partnerTable{Table: other, field: c})
}

func (n tableNames) inSignalTag(ctx context.Context, name string) (own partnerTable, isOwn bool, err error) {
	t := n.table
	if t.signalTag.Name == "" {
		return own, false, nil
	}
	own, value := partnerTable{Table: t.Table, field: t.fields[0]}, name
	if isOwn, err = n.isTagValue(ctx, name); isOwn && len(t.fields) > 1 {
		return own, true, &UnknownSignal{Message: messages.SignalNeedsField.With(sqltext.Excerpt(name), own.field.Name), Name: name}
	}
	name = wideDots.Replace(name)
	if dot := strings.LastIndex(name, "."); !isOwn && err == nil && dot > 0 {
		if field, unknown := t.Find(name[dot+1:]); unknown == nil && field.Category == catalog.Field {
			own.field, value = field, name[:dot]
			isOwn, err = n.isTagValue(ctx, value)
		}
	}
	if isOwn && err == nil {
		own.conditions, err = n.tagIs(value)
	}
	return own, isOwn, err
}

func (n tableNames) tagIs(value string) ([]filter.Condition, error) {
	equals, err := filter.New(sqltext.Table, n.table.signalTag.Name, "=", []string{value})
	if err != nil {
		return nil, err
	}
	condition, err := equals.OnColumn(n.table.signalTag.Type)
	return []filter.Condition{condition}, err
}

// tagValuesWhere lists the values of the signal tag, on the devices that pass some conditions.
func (n tableNames) tagValuesWhere(ctx context.Context, conditions []filter.Condition) (values []string, err error) {
	listing := n.batchOf(n.table.Table)
	listing.Keys, listing.OnDevices = []string{sqltext.QuoteName(n.table.signalTag.Name)}, conditions
	keys, err := n.Source.Devices(ctx, &listing)
	for _, key := range keys {
		values = append(values, tagValues(key))
	}
	return values, err
}

func (n tableNames) isTagValue(ctx context.Context, value string) (bool, error) {
	conditions, err := n.tagIs(value)
	if err != nil {
		return false, err
	}
	values, err := n.tagValuesWhere(ctx, conditions)
	return len(values) > 0, err
}

func (n tableNames) unknown(ctx context.Context, name string) (err error) {
	known := names(n.table.OfCategory(catalog.Field))
	if n.table.signalTag.Name != "" {
		if known, err = n.tagValuesWhere(ctx, nil); err != nil {
			return err
		}
	}
	return unknownSignal(name, messages.TheTable.With(n.table.Name), known)
}

// paired gives each device the one that agrees with it in all the tags that both have, but for the signal tag.
func (n tableNames) paired(ctx context.Context, name string, other partnerTable) (Signal, error) {
	signal, err := n.fieldSignal(other.Table, other.field)
	if err != nil {
		return signal, err
	}
	tags, ownKeys := names(other.OfCategory(catalog.Tag)), names(n.table.keys)
	var ours, theirs []int
	for i, tag := range tags {
		if k := slices.Index(ownKeys, tag); k >= 0 && n.table.keys[k].Category == catalog.Tag && tag != n.table.signalTag.Name {
			ours, theirs = append(ours, k), append(theirs, i)
		}
	}
	batch := n.partnerBatch(other, column.Pick(tags, theirs))
	candidates, err := n.devicesOf(ctx, batch)
	if err != nil {
		return signal, err
	}
	byCommonTags := map[string][]string{}
	for _, candidate := range candidates {
		key := keyOf(new(column.SplitKey(candidate)), theirs)
		byCommonTags[key] = append(byCommonTags[key], candidate)
	}
	devices, err := n.devices()
	of, lacking := map[string]string{}, []string(nil)
	for _, device := range devices {
		switch found := byCommonTags[keyOf(new(column.SplitKey(device)), ours)]; {
		case len(found) == 0:
			lacking = append(lacking, device)
		case len(found) == 1:
			of[device] = found[0]
		case other.Name == n.table.Name && n.table.signalTag.Name != "":
			return signal, n.ofSeveralSignals(name, device)
		default:
			return signal, messages.SeveralPartnersInTable.With(sqltext.Excerpt(name), tagValues(device), differingTags(tags, found))
		}
	}
	if n.noteLackingDevices(name, lacking); len(of) < len(candidates) {
		batch = onlyPartners(batch, of)
	}
	signal.Partners = &Partners{Batch: batch, Of: of, NameOf: func(partner string) string {
		return strings.TrimSpace(tagValues(partner) + " " + other.Name + "." + other.field.Name)
	}}
	return signal, err
}

func (n tableNames) ofSeveralSignals(name, device string) error {
	return messages.ColumnOfSeveralSignals.With(sqltext.Excerpt(name), tagValues(device), n.table.signalTag.Name)
}

// partnerBatch also takes the query's filters on the common tags, which a partner passes too. It leaves out the patterns,
// which the server fails on beside a value for each tag.
func (n tableNames) partnerBatch(other partnerTable, common []string) *source.Batch {
	batch := n.batchOf(other.Table)
	batch.Keys, batch.OnDevices = quoted(other.OfCategory(catalog.Tag)), slices.Clone(other.conditions)
	batch.Fields, batch.Types = []string{sqltext.QuoteName(other.field.Name)}, []column.Type{other.field.Type}
	for _, condition := range n.base.OnDevices {
		if slices.Contains(common, condition.Column) && !filter.HasPattern([]filter.Condition{condition}) {
			batch.OnDevices = append(batch.OnDevices, condition)
		}
	}
	batch.Conditions = batch.OnDevices
	return &batch
}

// onlyPartners returns a batch of just the partners, if they are few enough to be named.
func onlyPartners(batch *source.Batch, of map[string]string) *source.Batch {
	if few := batch.OnlyDevices(slices.Compact(slices.Sorted(maps.Values(of)))); len(few) == 1 {
		return few[0]
	}
	return batch
}

func differingTags(tags, devices []string) string {
	first := column.SplitKey(devices[0])
	differing := column.RowsWhere(len(tags), func(tag int) bool {
		return slices.ContainsFunc(devices, func(device string) bool { return !first.SameOrNull(tag, new(column.SplitKey(device)), tag) })
	})
	return strings.Join(column.Pick(tags, differing), ", ")
}

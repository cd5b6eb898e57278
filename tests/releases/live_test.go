package releases

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestANameThatAReleaseReservesCanBeRead(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V1}, func(t *testing.T, s rig.Server) {
		device := rig.Prefix(t) + ".d"
		s.Tree(t, "insert into "+device+"(time, `if`, `path`, uptime) values (1000, 1, 2, 3)")
		source := rig.Open(t, s)
		assert.Len(t, rig.Series(t, source.Query(tenSeconds, rig.JSON{"series": device + ".*"})), 3)
		assert.Equal(t, "uptime", rig.One(t, source.Query(tenSeconds, rig.JSON{"series": device + ".*time*"})).Name)
	})
}

func TestTheSpreadOfDevicesOfAnAlignedTemplate(t *testing.T) {
	p, template := rig.Prefix(t), rig.TableName(t)
	rig.V2.Tree(t, "create device template "+template+" aligned (v DOUBLE, w DOUBLE)", "set device template "+template+" to "+p,
		"insert into "+p+".a(time, v, w) aligned values (1000, 1, 0), (2000, 3, 0)",
		"insert into "+p+".b(time, v, w) aligned values (1000, 1, 0), (2000, 5, 0)")
	source := rig.Open(t, rig.V2)
	q := rig.JSON{"series": p + ".*.v", "read": "aggregate", "aggregates": "variance", "interval": "range"}
	found := rig.ByLabel(t, source.Query(tenSeconds, q), "device")
	assert.Equal(t, []float64{2}, found[p+".a"].Floats())
	assert.Equal(t, []float64{8}, found[p+".b"].Floats())
	assert.Contains(t, string(source.Resource(rig.Editor, "POST", "tree/children", rig.JSON{"path": p}).Body), template)
}

func TestTheManualsUserCanReadAndOneWithoutTheSchemaIsTold(t *testing.T) {
	manual, err := os.ReadFile(rig.Root() + "/docs/configuring.md")
	require.NoError(t, err)
	create := regexp.MustCompile("`(CREATE USER grafana '(.*?)')`").FindSubmatch(manual)
	user, p := rig.TableName(t), rig.Prefix(t)
	rig.V2.Tree(t, strings.Replace(string(create[1]), "grafana", user, 1), "GRANT READ_DATA ON "+p+".** TO USER "+user)
	settings := rig.V2.Settings(rig.JSON{"username": user})
	settings.Secure["password"] = string(create[2])
	assert.Contains(t, rig.OpenWith(t, settings).Health().Message, "lacks READ_SCHEMA")

	rig.V2.Tree(t, "GRANT READ ON "+p+".** TO USER "+user)
	assert.Contains(t, rig.OpenWith(t, settings).Health().Message, "Connected to IoTDB")
}

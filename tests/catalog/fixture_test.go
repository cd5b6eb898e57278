package catalog

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// versions holds one server of each version.
var versions = []rig.Server{rig.V2, rig.V1, rig.V012}

type node struct{ Name, Path, SQL, Kind, Type, Alias, Unit string }

type page[T any] struct {
	Items   []T
	Partial bool
	Next    *int
}

type summary struct {
	Count   int
	Partial bool
	Types   []string
}

func ask[T any](t *testing.T, ds *rig.DataSource, route string, body rig.JSON) (answer T) {
	t.Helper()
	reply := ds.In(t).Resource("Viewer", http.MethodPost, route, body)
	require.Equal(t, http.StatusOK, reply.Status, "%s %v: %s", route, body, reply.Body)
	reply.Decode(&answer)
	return answer
}

// refusal returns the message of a request that must be refused as the caller's mistake.
func refusal(t *testing.T, ds *rig.DataSource, route string, body any) string {
	t.Helper()
	reply := ds.In(t).Resource("Viewer", http.MethodPost, route, body)
	require.Equal(t, http.StatusBadRequest, reply.Status, "%s %v: %s", route, body, reply.Body)
	return fmt.Sprint(reply.JSON()["message"])
}

// below returns the nodes' paths without the test's prefix.
func below(prefix string, nodes []node) []string {
	paths := []string{}
	for _, n := range nodes {
		paths = append(paths, strings.TrimPrefix(n.Path, prefix+"."))
	}
	return paths
}

func names(nodes []node) []string {
	all := []string{}
	for _, n := range nodes {
		all = append(all, n.Name)
	}
	return all
}

// plant writes a small tree and returns its prefix. Only north.pump2 has points after 2000 ms.
//
//	north.pump2   temp (alias heat, unit tag "), state TEXT, motor.rpm
//	north.pump10  temp (unit attribute °C)
//	south.fan     temp, never written
func plant(t *testing.T, s rig.Server) string {
	t.Helper()
	p := rig.Prefix(t)
	s.Tree(t,
		"create timeseries "+p+`.north.pump2.temp(heat) with datatype=FLOAT, encoding=PLAIN tags(unit='"', area='a,b') attributes(note='cm')`,
		"create timeseries "+p+".north.pump10.temp with datatype=DOUBLE, encoding=PLAIN tags(area='dock') attributes(unit='°C')",
		"create timeseries "+p+".south.fan.temp with datatype=DOUBLE, encoding=PLAIN",
	)
	s.Insert(t, p+".north.pump2", "temp", s.Times(1000, 5000), []float32{7, 0.1})
	s.Insert(t, p+".north.pump2", "state", s.Times(3000), []string{"on"})
	s.Insert(t, p+".north.pump2.motor", "rpm", s.Times(1000), []int32{900})
	s.Insert(t, p+".north.pump10", "temp", s.Times(2000), []float64{21.5})
	return p
}

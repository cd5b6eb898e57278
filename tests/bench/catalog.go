package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
)

const pageItems = 200

// catalog is many series without points, whose devices are all children of one node.
type catalog struct{ devices, measurements int }

func (c catalog) prefix() string {
	return fmt.Sprintf("root.%s.c%dx%d", database, c.devices, c.measurements)
}

func (c catalog) load(server rig.Server) error {
	session, err := stubs.Open(stubs.Target{Address: server.Address})
	if err != nil {
		return err
	}
	defer session.Close()
	if holds(session, "count timeseries "+c.prefix()+".**", c.devices*c.measurements) {
		return nil
	}
	var paths []string
	for device := range c.devices {
		for measurement := range c.measurements {
			paths = append(paths, fmt.Sprintf("%s.%s%d.m%d", c.prefix(), []string{"pump", "fan"}[device%2], device, measurement))
		}
	}
	for chunk := range slices.Chunk(paths, 5000) {
		if err := session.CreateSeries(chunk); err != nil {
			return err
		}
	}
	return nil
}

func browsePage(s *stage, c catalog) contender {
	return s.page("tree/children", rig.JSON{"path": c.prefix()}, min(pageItems, c.devices), c.prefix()+".")
}

func searchPage(s *stage, c catalog) contender {
	return s.page("tree/search", rig.JSON{"text": "pump"}, min(pageItems, c.devices/2*c.measurements), ".pump")
}

// page asks for a first page, which must hold that many different paths, each with the text in it.
func (s *stage) page(route string, request rig.JSON, want int, text string) contender {
	return contender{run: func() (answer, error) {
		return s.post(route, request, func(body []byte) error {
			var page struct{ Items []struct{ Path string } }
			err := json.Unmarshal(body, &page)
			paths := map[string]bool{}
			for _, item := range page.Items {
				if strings.Contains(item.Path, text) {
					paths[item.Path] = true
				}
			}
			if err != nil || len(paths) < want || len(paths) != len(page.Items) {
				return fmt.Errorf("%d fitting paths, not %d: %.200s", len(paths), want, body)
			}
			return nil
		})
	}}
}

package iotdb

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"time"

	"github.com/apache/thrift/lib/go/thrift"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// release is major * 10000 + minor * 100 + patch.
type release int

const (
	v0_12   release = 1200
	v0_13   release = 1300
	v0_13_1 release = 1301
	v1_0    release = 10000
	v1_1    release = 10100
	v1_3    release = 10300
	v1_3_1  release = 10301
	v1_3_2  release = 10302
	v1_3_3  release = 10303
	v2_0    release = 20000
	v2_0_8  release = 20008
)

var releasePattern = regexp.MustCompile(`(\d{1,3})\.(\d{1,2})(?:\.(\d{1,2}))?`)

func parseRelease(version string) (release, bool) {
	parts := releasePattern.FindStringSubmatch(version)
	if parts == nil {
		return 0, false
	}
	n := 0
	for _, part := range parts[1:] {
		value, _ := strconv.Atoi(part)
		n = n*100 + value
	}
	return release(n), true
}

// profile is what was detected of a node.
type profile struct {
	Traits
	compact bool
	// legacy servers have no V2 calls, and keep a finished query until it is closed.
	legacy bool
	codes  *statusCodes
	// kills says that a query can be found and killed. 0.12 and 0.13 list one only
	// during a call and with its text shortened, so another might be taken for it.
	kills bool
	// listPrivileges takes a user's name.
	listPrivileges string
}

var ticks = map[string]time.Duration{"ms": time.Millisecond, "us": time.Microsecond, "ns": time.Nanosecond}

// newProfile takes asked, the version that the session was opened with, which 0.13 heeds.
func newProfile(server properties, r release, asked string) (*profile, *Error) {
	if r < v0_12 {
		return nil, failure(Unsupported, nil, messages.ServerTooOld.With(server.version))
	}
	tick, ok := ticks[server.precision]
	if !ok {
		return nil, failure(Unsupported, nil, messages.UnknownPrecision.With(server.precision))
	}
	// Where a feature's first release is not certain, a later one is taken: doing without is only slower.
	p := &profile{legacy: r < v1_0, kills: r >= v1_1, codes: &currentCodes, Traits: Traits{
		Version: server.version, Tick: tick, TreeDialect: sqltext.Tree,

		TableModel:               r >= v2_0,
		SchemaSearch:             r >= v1_3,
		SchemaPrivilege:          r >= v1_3,
		ExtremeTimes:             r >= v1_3_2,
		Variance:                 r >= v1_3_1,
		BoundedLast:              r >= v1_1,
		BatchesDevices:           r >= v1_1,
		AggregatesUnderCondition: r >= v1_1,

		PrefixPaths:               r < v0_13 || (r < v1_0 && asked == "V_0_12"),
		PagedSchema:               r >= v0_13_1 && r < v1_0,
		GroupByLosesLatePoints:    r < v1_1,
		GroupByIsUnproven:         r >= v1_1 && r < v1_3_3,
		DropsPartialBucket:        r < v0_13,
		MonthsIgnoreZone:          r < v2_0,
		RefusesUnknownMeasurement: r < v1_3_3,
		NeedsLowerBound:           r >= v1_0 && r < v1_1,
		OpenEndIsQuicker:          r >= v2_0,
	}}
	if p.legacy {
		p.codes, p.TreeDialect = &legacyCodes, sqltext.Tree013
		if r < v0_13 {
			p.TreeDialect = sqltext.Tree012
		}
	}
	switch {
	case r < v1_0:
		p.listPrivileges = "list user privileges %s"
	case r < v1_3:
		p.listPrivileges = "list privileges user %s"
	default:
		p.listPrivileges = "list privileges of user %s"
	}
	switch {
	case r >= v2_0_8:
		p.ListNodes = "show available urls"
	case r >= v1_0:
		p.ListNodes = "show datanodes"
	}
	return p, nil
}

// Lacks returns the error for a feature, such as the table model, that needs a later version than this server's.
func (t Traits) Lacks(feature *messages.Message, version string) error {
	return t.lacks(feature, version)
}

func (t Traits) lacks(feature *messages.Message, version string) *Error {
	return failure(Unsupported, nil, messages.NeedsLaterServer.With(feature, version, t.Version))
}

// Precision names the unit of the server's timestamps as IoTDB does: ms, us or ns.
func (t Traits) Precision() string {
	for name, tick := range ticks {
		if tick == t.Tick {
			return name
		}
	}
	return t.Tick.String()
}

// properties reads the reply to getProperties. The generated stub cannot: 0.13
// and early 1.x give the fields from the fifth on other meanings than later versions do.
type properties struct{ version, precision string }

func (p *properties) Read(ctx context.Context, in thrift.TProtocol) error {
	return readFields(ctx, in, thrift.STRUCT, func(int16) error {
		return readFields(ctx, in, thrift.STRING, func(id int16) error {
			text, err := in.ReadString(ctx)
			switch id {
			case 1:
				p.version = text
			case 3:
				p.precision = text
			}
			return err
		})
	})
}

func (p *properties) Write(context.Context, thrift.TProtocol) error {
	return fmt.Errorf("%T is only read", p)
}

// readFields calls read for a struct's fields of one type, and skips the others.
func readFields(ctx context.Context, in thrift.TProtocol, wanted thrift.TType, read func(id int16) error) error {
	if _, err := in.ReadStructBegin(ctx); err != nil {
		return err
	}
	for {
		_, fieldType, id, err := in.ReadFieldBegin(ctx)
		switch {
		case err != nil:
		case fieldType == thrift.STOP:
			return in.ReadStructEnd(ctx)
		case fieldType == wanted:
			err = read(id)
		default:
			err = in.Skip(ctx, fieldType)
		}
		if err != nil {
			return err
		}
	}
}

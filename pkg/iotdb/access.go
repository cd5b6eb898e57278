package iotdb

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Access is what is known of the user's right to read data.
type Access int

// The answers. Some servers do not let users list their own privileges.
const (
	AccessUnknown Access = iota
	AccessNone
	// AccessWithoutSchema can read data, but cannot list series.
	AccessWithoutSchema
	AccessSome
)

// readPrivilege matches the privileges that let a user read data, in every version. Writing implies reading.
var readPrivilege = regexp.MustCompile(`\b(READ_TIMESERIES|READ_DATA|WRITE_DATA|SELECT|ALL)\b`)

// schemaPrivilege matches those that let a user list series, where Traits.SchemaPrivilege is set.
var schemaPrivilege = regexp.MustCompile(`\b(READ_SCHEMA|WRITE_SCHEMA|SELECT|ALL)\b`)

// Access logs in, reads, and finds out whether the user may read any data. A read
// alone does not tell: to a user without rights, 2.x looks like an empty server.
func (c *Client) Access(ctx context.Context) (Access, error) {
	// A first call logs in to detect the version, and need not log in twice.
	first := Statement{SQL: "show databases", Interactive: true, fresh: c.connector.profile.Load() != nil}
	if _, err := c.Traits(ctx); err != nil {
		return AccessUnknown, err
	}
	p := c.connector.profile.Load()
	if p.legacy {
		first.SQL = "show storage group"
	}
	err := c.Read(ctx, first, func(rows *Rows) error {
		return rows.eachRow(func(*Block, int) {})
	})
	if failed, ok := errors.AsType[*Error](err); ok && failed.Kind == Timeout && !failed.connecting {
		return AccessUnknown, failure(Timeout, failed, messages.SmallReadTimedOut)
	}
	if err != nil && KindOf(err) != Permission {
		return AccessUnknown, err
	}
	if c.config.Username == "root" && err == nil {
		return AccessSome, nil
	}
	name, err := sqltext.Node{Name: c.config.Username}.SQL(p.TreeDialect)
	if err != nil {
		return AccessUnknown, nil
	}
	access, err := c.listedAccess(ctx, Tree, fmt.Sprintf(p.listPrivileges, name))
	if access == AccessNone && p.TableModel {
		// Later 2.0 releases grant tables apart. 2.0.1 does not know the statement.
		if tables, _ := c.listedAccess(ctx, Table,
			fmt.Sprintf(p.listPrivileges, sqltext.QuoteName(c.config.Username))); tables == AccessSome {
			return tables, nil
		}
	}
	return access, err
}

func (c *Client) listedAccess(ctx context.Context, model Model, sql string) (Access, error) {
	var privileges []string
	err := c.Read(ctx, Statement{SQL: sql, Model: model, Interactive: true}, func(rows *Rows) error {
		return rows.eachRow(func(block *Block, row int) {
			for i, name := range rows.Names {
				if strings.HasPrefix(strings.ToLower(name), "privilege") {
					privileges = append(privileges, block.Columns[i].Text(row))
				}
			}
		})
	})
	switch {
	case IsRefusal(err) || KindOf(err) == Permission:
		return AccessUnknown, nil
	case err != nil:
		return AccessUnknown, err
	case !slices.ContainsFunc(privileges, readPrivilege.MatchString):
		return AccessNone, nil
	case c.connector.profile.Load().SchemaPrivilege && !slices.ContainsFunc(privileges, schemaPrivilege.MatchString):
		return AccessWithoutSchema, nil
	}
	return AccessSome, nil
}

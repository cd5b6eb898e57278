package iotdb

import (
	"context"
	"net"
	"slices"
)

// DataNodes returns the RPC address of each node of the cluster, or nil if the user may not list them.
func (c *Client) DataNodes(ctx context.Context) (addresses []string) {
	traits, err := c.Traits(ctx)
	if err != nil || traits.ListNodes == "" {
		return nil
	}
	err = c.Read(ctx, Statement{SQL: traits.ListNodes, Interactive: true}, func(rows *Rows) error {
		addresses = nil
		host, port := slices.Index(rows.Names, "RpcAddress"), slices.Index(rows.Names, "RpcPort")
		return rows.eachRow(func(block *Block, row int) {
			if host >= 0 && port >= 0 {
				addresses = append(addresses, net.JoinHostPort(block.Columns[host].Text(row), block.Columns[port].Text(row)))
			}
		})
	})
	if err != nil {
		return nil
	}
	return addresses
}

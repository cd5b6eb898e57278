package expr

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

// UID stands in a data source's place in a query that is an expression.
const UID = "__expr__"

// Node is a query for a data source, or an expression over other nodes.
type Node struct {
	backend.DataQuery
	DataSourceUID string
}

// IsExpression also knows the uid that older dashboards and rules have.
func (n Node) IsExpression() bool { return n.DataSourceUID == UID || n.DataSourceUID == "-100" }

// Result is what one node gave.
type Result struct {
	Values []Value
	Err    error
}

type command struct {
	Type, Expression, Reducer string
	Settings                  struct {
		Mode             string
		ReplaceWithValue float64
	}
	Conditions []struct {
		Evaluator struct {
			Type   string
			Params []float64
		}
	}
}

type run struct {
	nodes   map[string]Node
	results map[string]Result
	query   func(Node) backend.DataResponse
}

// Run evaluates every node and gives the results by refId. As in Grafana, each query is sent in a request of its own.
func Run(nodes []Node, query func(Node) backend.DataResponse) map[string]Result {
	r := run{nodes: map[string]Node{}, results: map[string]Result{}, query: query}
	for _, node := range nodes {
		r.nodes[node.RefID] = node
	}
	for _, node := range nodes {
		_, _ = r.input(node.RefID) // The outcome is kept in results.
	}
	return r.results
}

func (r run) input(refID string) ([]Value, error) {
	if result, done := r.results[refID]; done {
		return result.Values, result.Err
	}
	node, known := r.nodes[refID]
	if !known {
		return nil, fmt.Errorf("There is no query or expression %q.", refID)
	}
	r.results[refID] = Result{Err: fmt.Errorf("Expression %s depends on itself.", refID)}
	values, err := r.evaluate(node)
	r.results[refID] = Result{values, err}
	return values, err
}

func (r run) evaluate(node Node) ([]Value, error) {
	if !node.IsExpression() {
		response := r.query(node)
		if response.Error != nil {
			return nil, fmt.Errorf("Query %s failed: %w", node.RefID, response.Error)
		}
		values, err := read(response.Frames)
		if err != nil {
			return nil, fmt.Errorf("Expressions cannot read the frames of query %s: %w", node.RefID, err)
		}
		return values, nil
	}
	var c command
	if err := json.Unmarshal(node.JSON, &c); err != nil {
		return nil, fmt.Errorf("Expression %s cannot be read: %w", node.RefID, err)
	}
	if c.Type == "math" {
		return calculate(c.Expression, r.input)
	}
	apply, known := map[string]func([]Value) ([]Value, error){"reduce": c.reduce, "threshold": c.threshold}[c.Type]
	if !known {
		return nil, fmt.Errorf("The workbench has math, reduce and threshold expressions, but not %q.", c.Type)
	}
	input, err := r.input(strings.TrimPrefix(c.Expression, "$"))
	if err != nil {
		return nil, err
	}
	return apply(input)
}

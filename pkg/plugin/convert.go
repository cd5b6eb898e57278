package plugin

import (
	"context"
	"encoding/json"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/official"
)

type convertRequest struct {
	Query json.RawMessage `json:"query"`
}

type convertReply struct {
	Query map[string]any `json:"query"`
}

// convert rewrites a query of the official plugin for the SQL editor. It runs nothing.
func convert(_ context.Context, request convertRequest) (convertReply, error) {
	converted, err := official.Convert(request.Query)
	return convertReply{Query: converted}, err
}

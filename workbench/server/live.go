package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
	"github.com/grafana/grafana-plugin-sdk-go/backend"
	sdklive "github.com/grafana/grafana-plugin-sdk-go/live"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/store"
)

// maxSubscriptionBytes is the largest message that Grafana Live takes from a browser by default.
const maxSubscriptionBytes = 65536

var errRefused = errors.New("The subscription was refused.")

type subscription struct {
	Channel string
	Data    json.RawMessage
}

// subscribe serves one channel over a WebSocket. The page sends a subscription, and gets {refused}, or an
// {error} that is worth another try, or {data} and after that the packets as they are.
func (s *Server) subscribe(w http.ResponseWriter, r *http.Request) error {
	socket, err := websocket.Accept(w, r, nil)
	if err != nil {
		return nil // Accept has answered.
	}
	defer func() { _ = socket.CloseNow() }()
	socket.SetReadLimit(maxSubscriptionBytes)
	var wanted subscription
	if wsjson.Read(r.Context(), socket, &wanted) != nil {
		return nil
	}
	ctx := socket.CloseRead(r.Context())
	channel, initial, err := s.admit(ctx, wanted, userOf(r))
	if err != nil {
		_ = wsjson.Write(ctx, socket, object{"refused": errors.Is(err, errRefused), "error": err.Error()})
		return nil
	}
	packets, leave := s.live.Subscribe(wanted.Channel, func(ctx context.Context, publish func([]byte)) error {
		return s.runStream(ctx, channel, wanted.Data, userOf(r), publish)
	})
	defer leave()
	err = wsjson.Write(ctx, socket, object{"data": initial})
	for err == nil {
		select {
		case packet, open := <-packets:
			if !open {
				return nil
			}
			err = socket.Write(ctx, websocket.MessageText, packet)
		case <-ctx.Done():
			return nil
		}
	}
	return nil
}

// admit asks the plugin whether the user may subscribe. Its reasons do not reach the browser, as in Grafana.
func (s *Server) admit(ctx context.Context, wanted subscription, user *backend.User) (sdklive.Channel, json.RawMessage, error) {
	channel, err := sdklive.ParseChannel(wanted.Channel)
	if err != nil || channel.Scope != sdklive.ScopeDatasource {
		return channel, nil, errRefused
	}
	plugin, call, err := s.target(channel.Namespace, user)
	if err != nil {
		return channel, nil, err
	}
	answer, err := plugin.SubscribeStream(ctx, &backend.SubscribeStreamRequest{PluginContext: call, Path: channel.Path, Data: wanted.Data})
	switch {
	case err != nil:
		return channel, nil, hidden(err, "internal server error")
	case answer.Status != backend.SubscribeStreamStatusOK:
		return channel, nil, errRefused
	case answer.InitialData != nil && len(answer.InitialData.Data()) > 0:
		return channel, answer.InitialData.Data(), nil
	}
	return channel, nil, nil
}

// runStream reads the data source anew on each run, so that a restart has its latest settings.
func (s *Server) runStream(ctx context.Context, channel sdklive.Channel, data json.RawMessage, user *backend.User, publish func([]byte)) error {
	plugin, call, err := s.target(channel.Namespace, user)
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	return plugin.RunStreamFunc(ctx, &backend.RunStreamRequest{PluginContext: call, Path: channel.Path, Data: data}, func(packet []byte) error {
		if !json.Valid(packet) {
			return fmt.Errorf("The plugin sent a packet that is not JSON: %.80q", packet)
		}
		publish(packet)
		return nil
	})
}

package plugin

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// maxBody is the largest body that a resource takes.
const maxBody = 8 << 20

// resource serves a function from a JSON body, which may be empty, to a JSON answer.
func resource[In, Out any](d *DataSource, serve func(context.Context, In) (Out, error)) http.HandlerFunc {
	call := func(w http.ResponseWriter, r *http.Request) (result Out, err error) {
		defer limits.Recover(&err)
		var body In
		if r.Body != nil {
			err = json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBody)).Decode(&body)
			if err != nil && !errors.Is(err, io.EOF) {
				return result, messages.BadRequestBody.With(err)
			}
		}
		if d.settingsError != nil {
			return result, d.settingsError
		}
		return serve(r.Context(), body)
	}
	return func(w http.ResponseWriter, r *http.Request) {
		result, err := call(w, r)
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			refuse(w, http.StatusRequestEntityTooLarge, messages.BodyTooLarge)
		} else if err != nil {
			status, _ := classify(r.Context(), err)
			refuse(w, int(status), err)
		} else {
			reply(w, http.StatusOK, result)
		}
	}
}

type refusal struct {
	Message string         `json:"message"`
	Code    *messages.Code `json:"messageCode,omitempty"`
}

func refuse(w http.ResponseWriter, status int, err error) {
	reply(w, status, refusal{Message: err.Error(), Code: messages.CodeOf(err)})
}

func reply(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // The SDK's writer is a buffer.
}

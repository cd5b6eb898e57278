package plugin

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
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
				return result, fmt.Errorf("The request's body is not the JSON that this route takes: %w.", err)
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
			refuse(w, http.StatusRequestEntityTooLarge, "The request is larger than 8 MB. Send it in smaller parts.")
		} else if err != nil {
			status, _ := classify(r.Context(), err)
			refuse(w, int(status), err.Error())
		} else {
			reply(w, http.StatusOK, result)
		}
	}
}

func refuse(w http.ResponseWriter, status int, message string) {
	reply(w, status, map[string]string{"message": message})
}

func reply(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // The SDK's writer is a buffer.
}

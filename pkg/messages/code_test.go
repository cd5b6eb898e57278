package messages

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestACodeHoldsWhatTheEnglishTextHolds(t *testing.T) {
	for name, test := range map[string]struct {
		err  error
		code string
	}{
		"no arguments": {ChooseTable, `{"id": "choose-table"}`},
		"a phrase, and a value that is cut": {
			BadQueryField.With("steps", TrueOrFalse, strings.Repeat("x", 100)),
			`{"id": "bad-query-field", "args": ["\"steps\"", {"id": "true-or-false"}, "` + strings.Repeat("x", 80) + `"]}`,
		},
		"another package's error": {CanceledInGrafana.With(context.Canceled),
			`{"id": "canceled-in-grafana", "args": ["context canceled"]}`},
		"a place": {UnclosedComment.With(Place{2, 5}), `{"id": "unclosed-comment",
			"args": [{"id": "place", "args": ["2", "5"]}], "position": {"line": 2, "column": 5}}`},
		"a place in the server's words": {SyntaxError.With(ServerText("line 1:7 no")),
			`{"id": "syntax-error", "args": ["line 1:7 no"], "position": {"line": 1, "column": 7}}`},
		"a user's text is no place": {NoSeriesMatches.With("line 1:7"), `{"id": "no-series-matches", "args": ["line 1:7"]}`},
		"a formula": {InFormula("f", 3, NumberTooLarge), `{"id": "in-formula",
			"args": ["\"f\"", "3", {"id": "number-too-large"}], "position": {"line": 1, "column": 2, "formula": "f",
			"reason": "This number is too large.", "reasonCode": {"id": "number-too-large"}}}`},
		"sentences":                {Join(ChooseTable, errors.New("Other.")), `{"id": "two-sentences", "args": [{"id": "choose-table"}, "Other."]}`},
		"a silent wrapper":         {fmt.Errorf("%w", ChooseTable), `{"id": "choose-table"}`},
		"a wrapper that has words": {fmt.Errorf("first: %w", ChooseTable), `null`},
	} {
		encoded, err := json.Marshal(CodeOf(test.err))
		require.NoError(t, err)
		assert.JSONEq(t, test.code, string(encoded), name)
	}
}

func TestAMovedErrorKeepsItsCauses(t *testing.T) {
	cause := UnclosedComment.With(Place{1, 4})
	err := Move(InInferenceQuery.With(cause), func(at Place) Place { return Place{at.Line + 1, at.Column * 2} })
	assert.EqualError(t, err, "In the query of CALL INFERENCE: The comment at line 2:8 is never closed. End it with */.")
	assert.Equal(t, Place{2, 8}, CodeOf(err).Position.Place)
	assert.ErrorIs(t, err, cause)
}

// Package messages is the catalogue of all that the backend tells a user: errors, notices and the health check's
// sentences. Each entry has an id and an English format. Grafana does not tell a backend the user's language, so a
// message travels as English text with a Code beside it, and the frontend translates the code.
//
// A new entry needs its Chinese text under the same id in src/locales/zh-Hans/backend.json, where {{1}} stands for the
// first argument. Log lines, and errors that only the code itself looks at, do not belong here.
package messages

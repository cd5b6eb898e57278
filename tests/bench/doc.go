// Bench times reads through the built plugin beside two baselines, on a real 2.x server, and checks every answer.
//
// `npm run bench` starts the server and runs it. docs/benchmark.md describes the method.
package main

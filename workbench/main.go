package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/host"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/provision"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/server"
)

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	port := flag.Int("port", 3000, "the port to listen on, at localhost")
	pluginDir := flag.String("plugin", "dist", "the folder of the built plugin")
	provisioningDir := flag.String("provisioning", "provisioning", "a Grafana provisioning folder")
	pageDir := flag.String("page", "workbench/build/public", "the folder of the built page")
	verbose := flag.Bool("verbose", false, "print the plugin's log")
	flag.Parse()

	s := &server.Server{PageDir: *pageDir}
	var err error
	s.Rules, err = provision.Rules(*provisioningDir)
	err = errors.Join(err, provision.DataSources(*provisioningDir, &s.DataSources), provision.Dashboards(*provisioningDir, &s.Dashboards))
	if err != nil {
		return fmt.Errorf("Provisioning failed. %w", err)
	}

	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", *port))
	if err != nil {
		return fmt.Errorf("The workbench cannot listen on port %d. Free it, or choose another. (%w)", *port, err)
	}
	var options host.Options
	if *verbose {
		options.Log = os.Stderr
	}
	if s.Plugin, err = server.LoadPlugin(*pluginDir, options); err != nil {
		return err
	}
	defer s.Plugin.Close()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	web := &http.Server{Handler: s.Handler(), ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { _ = web.Close() })
	fmt.Printf("The workbench is at http://localhost:%d\n", listener.Addr().(*net.TCPAddr).Port)
	if err := web.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

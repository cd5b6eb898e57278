// Command check compares the plugin's results on any IoTDB server with plain arithmetic. `npm run check-server` runs it.
package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
)

func main() {
	username := flag.String("username", "root", "The IoTDB `user`. It must be allowed to create and delete a database.")
	yes := flag.Bool("yes", false, "Do not ask before writing.")
	plugin := flag.String("plugin", "dist", "The built plugin's `folder`.")
	flag.Parse()
	address := flag.Arg(0)
	// Flags may also follow the address.
	if flag.NArg() == 0 || flag.CommandLine.Parse(flag.Args()[1:]) != nil || flag.NArg() > 0 {
		fmt.Fprintln(os.Stderr, "Name one server: npm run check-server -- <host:port or JDBC URL> [--username root] [--yes]\n"+
			"The password is root, or else IOTDB_PASSWORD.")
		os.Exit(2)
	}
	confirm := askOnTerminal
	if *yes {
		confirm = func(string) bool { return true }
	}
	login := login{address, *username, cmp.Or(os.Getenv("IOTDB_PASSWORD"), "root")}
	if err := check(*plugin, login, confirm, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func askOnTerminal(question string) bool {
	fmt.Print(question, " [y/N] ")
	reply, _ := bufio.NewReader(os.Stdin).ReadString('\n')
	return slices.Contains([]string{"y", "yes"}, strings.ToLower(strings.TrimSpace(reply)))
}

func check(plugin string, login login, confirm func(question string) bool, out io.Writer) (err error) {
	s, err := connect(plugin, login)
	if err != nil {
		return err
	}
	defer s.process.Close()
	question := fmt.Sprintf("IoTDB %s answers. Write %d rows for each model into the new database %s, and then delete it?",
		s.Version, len(devices)*readings, s.database)
	if !confirm(question) {
		return errors.New("Nothing was written.")
	}

	// Ctrl+C ends the checks, and still removes the database.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintf(table, "IoTDB %s\t\t\t\n", s.Version)
	for _, model := range s.Models {
		err = errors.Join(err, s.checkModel(ctx, model, table))
	}
	return errors.Join(err, table.Flush())
}

func (s *server) checkModel(ctx context.Context, model string, table io.Writer) (err error) {
	if err := s.createDatabase(model); err != nil {
		return fmt.Errorf("The database could not be created in the %s model: %w", model, err)
	}
	defer func() {
		if failed := s.deleteDatabase(model); failed != nil {
			err = errors.Join(err, fmt.Errorf("Delete the %s model's database %s yourself: %w", model, s.database, failed))
		}
	}()
	if err := s.load(ctx, model); err != nil {
		return fmt.Errorf("The data could not be written in the %s model: %w", model, err)
	}
	failures := 0
	for _, c := range cases(model, s.database) {
		outcome := "holds"
		if failed := s.verify(ctx, c); failed != nil {
			failures++
			outcome = fmt.Sprintf("FAILS: %.300s", failed)
		}
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", model, c.kind, c.name, outcome)
	}
	if failures > 0 {
		return fmt.Errorf("%d checks of the %s model fail. Please report this table.", failures, model)
	}
	return nil
}

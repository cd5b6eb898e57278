package messages

// Connecting to IoTDB, and what it answers.
var (
	UnreadableValue = Format3{"unreadable-value",
		"IoTDB sent %q as a value of type %s: %w"}
	SmallReadTimedOut = plain("small-read-timed-out",
		"IoTDB did not answer a small read in time. Check the server's load, and the network between it and "+
			"Grafana.")
	OtherLoginsSlow = plain("other-logins-slow",
		"Other logins to IoTDB are slow to finish.")
	LoginHeldBack = Format2{"login-held-back",
		"The next login of the user %q at %s waits for up to ten minutes, because more refused logins could lock " +
			"the account."}
	SilentDuringLogin = Format1{"silent-during-login",
		"IoTDB at %s is unreachable: it stopped answering during the login."}
	PrecisionChanged = Format3{"precision-changed",
		"IoTDB at %s counts time in %s, where %s was detected before. Run the query again; if this repeats, the " +
			"listed addresses are not one cluster."}
	NoNodes = plain("no-nodes",
		"The data source has no address. Enter IoTDB's host and RPC port in its settings.")
	AllNodesFailed = Format2{"all-nodes-failed",
		"None of the %d nodes can be used. %s"}
	UseRPCPort = plain("use-rpc-port",
		"Use IoTDB's RPC port, 6667 unless dn_rpc_port says otherwise.")
	Unreachable = Format2{"unreachable",
		"IoTDB at %s is unreachable (%s). Check the address, and that the server is running and lets Grafana's " +
			"host connect. Recent releases listen only on 127.0.0.1 until dn_rpc_address is set."}
	CheckPortUsesTLS = plain("check-port-uses-tls",
		"Check that this port uses TLS, or turn TLS off.")
	AddCACertificate = plain("add-ca-certificate",
		"Add the CA certificate, or set the server name to one that the certificate holds.")
	MayWantClientCertificate = plain("may-want-client-certificate",
		"The server may want a client certificate from a CA that it trusts.")
	TLSHandshakeFailed = Format3{"tls-handshake-failed",
		"The TLS handshake with %s failed (%s). %s"}
	PortSpeaksHTTP = Format2{"port-speaks-http",
		"%s is not an IoTDB RPC port: it speaks HTTP, as the REST service does. %s"}
	PortExpectsTLS = Format1{"port-expects-tls",
		"%s expects TLS. Turn TLS on in the data source's settings."}
	LoginReplyTooLarge = Format3{"login-reply-too-large",
		"%s is not an IoTDB RPC port: its reply to a login is above the limit of %d KB. %s"}
	LoginUnanswered = Format2{"login-unanswered",
		"IoTDB at %s is unreachable: the port takes a connection but does not answer a login. Either it is not an " +
			"IoTDB RPC port, or the server hangs. %s"}
	LoginNotUnderstood = Format2{"login-not-understood",
		"%s is not an IoTDB RPC port: it does not understand a login. %s"}
	ClosedAtLogin = Format3{"closed-at-login",
		"%s closed the connection at the login. Either it is not an IoTDB RPC port, or %s, or the server behind it " +
			"is down or has too many connections. %s"}
	Canceled = plain("canceled",
		"The query was canceled.")
	UnreadableColumnType = Format2{"unreadable-column-type",
		"The column %s has the type %s, which the plugin cannot read. Cast it or leave it out."}
	WrongThriftProtocol = Format3{"wrong-thrift-protocol",
		"IoTDB at %s speaks Thrift's other protocol: the address says rpc_compress=%t, and the server needs %t. " +
			"Remove that parameter to have it detected."}
	SessionRefused = Format2{"session-refused",
		"IoTDB at %s refused the session, most likely for version=%s. Remove that parameter from the address."}
	LoginFailed = Format2{"login-failed",
		"IoTDB at %s failed on the login (%v). The server's log has the cause."}
	LoginRefused = Format3{"login-refused",
		"IoTDB at %s refused the login: %s (status %d)."}
	WrongPassword = Format3{"wrong-password",
		"IoTDB refused the login of user %q: wrong user name or password (status %d: %s). Correct them in the data " +
			"source's settings."}
	PasswordExpired = Format3{"password-expired",
		"The password of the IoTDB user %q has expired (status %d: %s). Set a new one in IoTDB, and enter it in " +
			"the data source's settings."}
	AccountLocked = Format3{"account-locked",
		"IoTDB has locked the account %q after too many failed logins (status %d: %s). Wait for the lock to end or " +
			"have an admin unlock it, and check the password."}
	QueryDropped = plain("query-dropped",
		"IoTDB dropped the query before its last page. Run it again; the server's log has the cause.")
	PingUnanswered = Format1{"ping-unanswered",
		"IoTDB at %s is unreachable: the port takes a connection but does not answer. Check the server's log and " +
			"memory."}
	NodeWentDown = plain("node-went-down",
		"An IoTDB node went down during the query. Check that its nodes are running.")
	RoutingUnsettled = Format2{"routing-unsettled",
		"The IoTDB node at %s went down or does not answer. For %.0f seconds after that, a slow tree-model result " +
			"can hold points from outside the time range, so it was discarded. Run the query again after that time."}
	ConnectionLostAgain = Format1{"connection-lost-again",
		"The connection to IoTDB at %s was lost on this statement again, although the node answers. Simplify the " +
			"statement; the server's log has the cause. If it has none, check the timeouts of any proxy."}
	SessionEndedEarlier = plain("session-ended-earlier",
		"Not run: the session ended with an earlier statement.")
	StatementMayHaveRun = Format1{"statement-may-have-run",
		"%s The statement was sent and may have taken effect; it was not sent again."}
	UnreadableReply = Format1{"unreadable-reply",
		"IoTDB's reply could not be read (%v). Check for a proxy that alters the traffic; if there is none, report " +
			"this with the server's version."}
	PageTooLarge = Format2{"page-too-large",
		"IoTDB sent a page of %d MB, and the limit is %d MB. Select fewer series in one query."}
	ConnectionLost = Format2{"connection-lost",
		"The connection to IoTDB at %s was lost (%s). Check that the server is running, and the network between it " +
			"and Grafana."}
	StatementFailed = Format1{"statement-failed",
		"IoTDB failed on the statement (%v). The server's log has the cause."}
	ServerTooOld = Format1{"server-too-old",
		"This server is IoTDB %s. The plugin needs 0.12 or later."}
	UnknownPrecision = Format1{"unknown-precision",
		"This server counts time in %q. The plugin needs ms, us or ns."}
	NeedsLaterServer = Format3{"needs-later-server",
		"%s needs IoTDB %s or later, and this server is %s."}
	TimedOutRunning = plain("timed-out-running",
		"The query timed out before IoTDB finished. Narrow the time range, aggregate, or raise the data source's "+
			"timeout.")
	TimedOutQueued = plain("timed-out-queued",
		"The query timed out while it waited for a free connection. Raise the data source's maxConnections, or "+
			"refresh less often.")
	TimedOutConnecting = Format1{"timed-out-connecting",
		"The query timed out while connecting. %s"}
	TimedOutRetrying = Format1{"timed-out-retrying",
		"The query timed out while it was being retried. %s"}
	TimedOutUnsent = plain("timed-out-unsent",
		"The query timed out before the statement was sent.")
	StillUnreachable = Format1{"still-unreachable",
		"IoTDB at %s is unreachable. Check the address, and that the server is running."}
	ZoneUnknownToServer = Format1{"zone-unknown-to-server",
		"IoTDB does not know the time zone %s. Choose another name for it, or update the server's Java."}
	SyntaxError = Format1{"syntax-error",
		"IoTDB found a syntax error: %s"}
	PermissionDenied = Format1{"permission-denied",
		"The IoTDB user lacks a permission: %s. Grant it, or log in as another user."}
	TimedOutInServer = Format1{"timed-out-in-server",
		"The query timed out in IoTDB: %s. Narrow the time range, aggregate, or raise the data source's timeout."}
	Unavailable = Format1{"unavailable",
		"IoTDB cannot serve the query right now: %s. Check that its nodes are running."}
	Refused = Format1{"refused",
		"IoTDB refused the statement: %s"}
	RefusedWithoutDatabase = Format1{"refused-without-database",
		"IoTDB refused the statement: %s. Pick a database in the query, or set a default in the data source's " +
			"settings."}
	RefusedUnknownTable = Format1{"refused-unknown-table",
		"IoTDB refused the statement: %s. Check the table's name and the database."}
	RefusedTooComplex = Format1{"refused-too-complex",
		"IoTDB refused the statement: %s. Simplify the statement: it is too long or too deeply nested for the " +
			"server."}
)

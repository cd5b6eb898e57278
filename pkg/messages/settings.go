package messages

// The data source's settings, and its health check.
var (
	InSignalEntry = Format3{"in-signal-entry",
		"Entry %d of the data source's signals (%s) is faulty. %w"}
	SignalWithoutMatch = plain("signal-without-match",
		"It needs a match, such as root.site.*.kwh or database.table.field.")
	BadSignalMatch = plain("bad-signal-match",
		"A match is a path from root, such as root.site.*.kwh, or else database.table.field.")
	UnknownSignalField = Format2{"unknown-signal-field",
		"It has the unknown field %q. Its fields are %s."}
	ExposedPassword = plain("exposed-password",
		"A password is stored where every viewer can read it. Open the data source's settings and save them, which "+
			"moves it. In a provisioning file, move it to secureJsonData, or run npm run migrate on the file. Then "+
			"change the password.")
	IgnoredParameters = Format1{"ignored-parameters",
		"Ignored parameters of the address: %s."}
	UserReadsNothing = Format2{"user-reads-nothing",
		"The user %q logs in to IoTDB %s but can read nothing: it has no read permission on any path. Grant it " +
			"one, or use another user."}
	UserLacksReadSchema = Format1{"user-lacks-read-schema",
		"The user %q can read data but lacks READ_SCHEMA, so the builder and the series browser find no series. " +
			"Grant READ, which includes it, on the same paths."}
	Connected = Format3{"connected",
		"Connected to IoTDB %s, with %s and %s time precision."}
	PermissionsUnchecked = plain("permissions-unchecked",
		"This server does not show the user's permissions, so they were not checked.")
	DatabaseIgnored = Format1{"database-ignored",
		"The database %q is ignored: it is for the table model, which needs IoTDB 2.0."}
	NodesAnswering = Format2{"nodes-answering",
		"%d of %d nodes answer."}
	UnlistedNodes = Format3{"unlisted-nodes",
		"The cluster has %d nodes, and the address names %d. To keep working when a node fails, add the others: %s."}
	AddressForms = plain("address-forms",
		"Write host:6667, a comma-separated list of those, or jdbc:iotdb://host:6667/.")
	WrongScheme = Format2{"wrong-scheme",
		"The address starts with %s://, which is not IoTDB's. %s"}
	ParametersGoLast = plain("parameters-go-last",
		"In a list of nodes, parameters go once, after the last: jdbc:iotdb://a:6667,b:6667/?name=value.")
	ParametersNeedQuestionMark = plain("parameters-need-question-mark",
		"In the address, parameters go after a question mark: "+
			"jdbc:iotdb://host:6667/database?name=value&name=value.")
	TwoDatabases = plain("two-databases",
		"The address names two databases. Write one, as in jdbc:iotdb://host:6667/database.")
	BadHost = Format2{"bad-host",
		"In the address, %s is not a host name. %s"}
	BadPort = Format2{"bad-port",
		"The port of %s in the address is not a number from 1 to 65535. %s"}
	BadCACertificate = plain("bad-ca-certificate",
		"The TLS CA certificate is missing or not in PEM form. Paste it whole, from -----BEGIN CERTIFICATE----- on.")
	BadClientCertificate = Format1{"bad-client-certificate",
		"The TLS client certificate and key cannot be used (%w). Paste both in PEM form, the key without a " +
			"passphrase."}
	BadSOCKSProxy = Format1{"bad-socks-proxy",
		"The secure SOCKS proxy cannot be used (%w). Check the section secure_socks_datasource_proxy of Grafana's " +
			"configuration."}
	BadAddressVersion = Format1{"bad-address-version",
		"The address's version must be one of %s."}
	BadAddressFlag = Format1{"bad-address-flag",
		"The address's %s must be true or false, with & before the next parameter."}
	UnknownSettingsZone = Format1{"unknown-settings-zone",
		"The time zone %q in the data source's settings is not known. Use a name such as Europe/Berlin, or UTC."}
	MinimumIntervalIgnored = Format1{"minimum-interval-ignored",
		"The minimum interval %q is ignored: write a number and a unit, such as 10s."}
	SettingsNotAnObject = plain("settings-not-an-object",
		"The data source's jsonData is not a JSON object. Save its settings again.")
	BadSetting = Format3{"bad-setting",
		"The setting %s must be %s, not %q."}
	NoAddress = Format1{"no-address",
		"The data source has no address. %s"}
	DatabaseUnreadable = Format2{"database-unreadable",
		"The default database %q cannot be read. %s"}
)

namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>A connection parameter of libpq, the library under psql, as of PostgreSQL 18.</summary>
/// <param name="Name">As a URL has it.</param>
/// <param name="Variable">The environment variable that stands in where the URL lacks it.</param>
internal sealed record LibpqKeyword(string Name, string? Variable = null)
{
    public static IReadOnlyList<LibpqKeyword> All { get; } =
    [
        new("host", "PGHOST"),
        new("port", "PGPORT"),
        new("dbname", "PGDATABASE"),
        new("user", "PGUSER"),
        new("password", "PGPASSWORD"),
        new("passfile", "PGPASSFILE"),
        new("connect_timeout", "PGCONNECT_TIMEOUT"),
        new("target_session_attrs", "PGTARGETSESSIONATTRS"),
        new("application_name", "PGAPPNAME"),
        new("options", "PGOPTIONS"),
        new("channel_binding", "PGCHANNELBINDING"),
        new("sslmode", "PGSSLMODE"),
        new("sslrootcert", "PGSSLROOTCERT"),
        new("sslcert", "PGSSLCERT"),
        new("sslkey", "PGSSLKEY"),
        new("sslpassword"),
        new("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
        new("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION"),
        new("client_encoding", "PGCLIENTENCODING") { OnlyValues = ["UTF8", "UTF-8", "auto"] },
        new("gssdelegation", "PGGSSDELEGATION") { OnlyValues = ["0"] },
        new("gssencmode", "PGGSSENCMODE") { OnlyValues = ["disable", "prefer"] },
        new("load_balance_hosts", "PGLOADBALANCEHOSTS") { OnlyValues = ["disable"] },
        new("max_protocol_version", "PGMAXPROTOCOLVERSION") { OnlyValues = ["3.0"] },
        new("min_protocol_version", "PGMINPROTOCOLVERSION") { OnlyValues = ["3.0"] },
        new("sslcertmode", "PGSSLCERTMODE") { OnlyValues = ["allow"] },
        new("sslcompression", "PGSSLCOMPRESSION") { OnlyValues = ["0"] },
        new("sslnegotiation", "PGSSLNEGOTIATION") { OnlyValues = ["postgres"] },
        new("sslsni", "PGSSLSNI") { OnlyValues = ["1"] },
        Unsupported("fallback_application_name"),
        Unsupported("gsslib", "PGGSSLIB"),
        Unsupported("hostaddr", "PGHOSTADDR"),
        Unsupported("keepalives"),
        Unsupported("keepalives_count"),
        Unsupported("keepalives_idle"),
        Unsupported("keepalives_interval"),
        Unsupported("krbsrvname", "PGKRBSRVNAME"),
        Unsupported("oauth_client_id"),
        Unsupported("oauth_client_secret"),
        Unsupported("oauth_issuer"),
        Unsupported("oauth_scope"),
        Unsupported("replication"),
        Unsupported("require_auth", "PGREQUIREAUTH"),
        Unsupported("requirepeer", "PGREQUIREPEER"),
        Unsupported("requiressl", "PGREQUIRESSL"),
        Unsupported("scram_client_key"),
        Unsupported("scram_server_key"),
        Unsupported("service", "PGSERVICE"),
        Unsupported("sslcrl", "PGSSLCRL"),
        Unsupported("sslcrldir", "PGSSLCRLDIR"),
        Unsupported("sslkeylogfile"),
        Unsupported("tcp_user_timeout"),
    ];

    /// <summary>The variables that set a server's parameter for the session, and have no keyword.</summary>
    public static IReadOnlyList<(string Variable, string Parameter)> SessionVariables { get; } =
        [("PGDATESTYLE", "datestyle"), ("PGTZ", "timezone"), ("PGGEQO", "geqo")];

    /// <summary>Null if it is honoured. Otherwise the values that ask for what happens anyway.</summary>
    public string[]? OnlyValues { get; private init; }

    private static LibpqKeyword Unsupported(string name, string? variable = null) =>
        new(name, variable) { OnlyValues = [] };
}

using System.Globalization;
using System.Net;
using ActorPortfolio.Text;
using Npgsql;

namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>The servers of a store, and how to log in to them.</summary>
internal sealed class PostgresTarget
{
    /// <summary>The most that Npgsql takes.</summary>
    private const int LongestTimeoutSeconds = 1024;

    private const string DebianSockets = "/var/run/postgresql";

    private readonly NpgsqlConnectionStringBuilder login;

    /// <exception cref="InputException">A setting is wrong, or cannot be honoured.</exception>
    public PostgresTarget(LibpqSettings settings)
    {
        Servers = ReadServers(settings);
        Tls = new PostgresTls(settings);
        Session = new SessionKind(settings.OneOf("target_session_attrs", SessionKind.Names) ?? "any");
        login = ReadLogin(settings);
        Secrets = [.. new[] { settings["password"], settings["sslpassword"] }.OfType<string>()];
    }

    /// <summary>In the order to try them. A host that is a path is the folder of a socket.</summary>
    public IReadOnlyList<HostPort> Servers { get; }

    public PostgresTls Tls { get; }

    public SessionKind Session { get; }

    public IReadOnlyList<string> Secrets { get; }

    /// <summary>For each attempt to connect.</summary>
    public TimeSpan Timeout =>
        login.Timeout > 0 ? TimeSpan.FromSeconds(login.Timeout) : System.Threading.Timeout.InfiniteTimeSpan;

    public static bool IsSocket(HostPort server) => Path.IsPathRooted(server.Host) || server.Host.StartsWith('@');

    public NpgsqlDataSource CreatePool(HostPort server, bool encrypted, SessionKind session)
    {
        var source = new NpgsqlDataSourceBuilder(login.ConnectionString);
        source.ConnectionStringBuilder.Host = server.Host;
        source.ConnectionStringBuilder.Port = server.Port;
        if (encrypted)
        {
            Tls.ApplyTo(source);
        }

        // Each new connection is checked, since a name may lead to another server than it did before.
        return source.UsePhysicalConnectionInitializer(session.Check, session.CheckAsync).Build();
    }

    /// <summary>A URL without the password.</summary>
    public override string ToString()
    {
        var servers = Servers.Select(server =>
            IsSocket(server) ? $"{Uri.EscapeDataString(server.Host)}:{server.Port}" : server.ToString());
        return $"postgres://{login.Username}@{string.Join(',', servers)}/{login.Database}";
    }

    private static HostPort[] ReadServers(LibpqSettings settings)
    {
        var hosts = (settings["host"] ?? "").Split(',', StringSplitOptions.TrimEntries);
        var ports = (settings["port"] ?? "").Split(',', StringSplitOptions.TrimEntries);
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw new InputException(
                $"{settings.SourceOf("port")} gives {ports.Length} ports for {Phrases.Counted(hosts.Length, "host")}. "
                + "Give one for all, or one for each.");
        }

        return [.. hosts.Select((host, i) => ReadServer(settings, host, ports.Length == 1 ? ports[0] : ports[i]))];
    }

    private static HostPort ReadServer(LibpqSettings settings, string host, string portText)
    {
        var port = NpgsqlConnection.DefaultPort;
        var isNumber = portText.Length == 0 || int.TryParse(portText, CultureInfo.InvariantCulture, out port);
        if (!isNumber || port is < 1 or > IPEndPoint.MaxPort)
        {
            throw new InputException($"{settings.SourceOf("port")} must be a number from 1 to {IPEndPoint.MaxPort}.");
        }

        var server = new HostPort(host.Length > 0 ? host : DefaultHost(), port);
        return IsSocket(server) || Uri.CheckHostName(server.Host) != UriHostNameType.Unknown
            ? server
            : throw new InputException(
                $"{settings.SourceOf("host")} must be a name, an IP address or a socket's folder, or a list of them.");
    }

    private static string DefaultHost()
    {
        if (OperatingSystem.IsWindows())
        {
            return "localhost";
        }

        return Directory.Exists(DebianSockets) ? DebianSockets : "/tmp";
    }

    private static NpgsqlConnectionStringBuilder ReadLogin(LibpqSettings settings)
    {
        var user = settings["user"] ?? Environment.UserName;
        var binding = settings.OneOf("channel_binding", "disable", "prefer", "require") ?? "prefer";
        return new NpgsqlConnectionStringBuilder
        {
            Username = user,
            Password = settings["password"],
            Passfile = settings["passfile"],
            Database = settings["dbname"] ?? user,
            ApplicationName = settings["application_name"] ?? "actorportfolio",
            Options = ReadOptions(settings),
            ClientEncoding = "UTF8",
            SslMode = SslMode.Disable,
            GssEncryptionMode = GssEncryptionMode.Disable,
            ChannelBinding = Enum.Parse<ChannelBinding>(binding, ignoreCase: true),

            // Npgsql insists on binding only within SCRAM, so a server could get round it by asking for less.
            RequireAuth = binding == "require" ? "ScramSHA256" : null,
            Timeout = ReadTimeout(settings),
            CancellationTimeout = -1,
            MaxPoolSize = 16,
        };
    }

    private static string? ReadOptions(LibpqSettings settings)
    {
        var options = settings["options"];
        foreach (var (variable, parameter) in LibpqKeyword.SessionVariables)
        {
            var value = settings.Variable(variable);
            if (value is not null && !value.Equals("default", StringComparison.OrdinalIgnoreCase))
            {
                options += $" -c {parameter}={value.Replace(" ", @"\ ", StringComparison.Ordinal)}";
            }
        }

        return options?.Trim();
    }

    private static int ReadTimeout(LibpqSettings settings)
    {
        if (settings["connect_timeout"] is not { } text)
        {
            return StoreLocation.WaitSeconds;
        }

        // As in libpq, zero or less waits without end.
        return int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds <= LongestTimeoutSeconds
            ? Math.Max(seconds, 0)
            : throw new InputException(
                $"{settings.SourceOf("connect_timeout")} must be a whole number of seconds up to "
                + $"{LongestTimeoutSeconds}, or 0 for no limit.");
    }
}

using System.Diagnostics;
using System.Globalization;
using Xunit;

namespace ActorPortfolio.Testing;

/// <summary>A PostgreSQL server of a test's own, from Debian's package, in a scratch folder and on a free port.</summary>
public sealed class PostgresServer : IDisposable
{
    public const string User = "portfolio";

    /// <summary>It needs escaping in a URL, in a connection string and in HOCON, and is easy to search logs for.</summary>
    public const string Password = "hunter2-s3cret@;\"'\\$/x";

    private readonly ScratchFolder folder = new();
    private readonly string listen;
    private int databases;

    /// <param name="listen">Loopback, or also addresses of the test's own network namespaces, separated by commas.</param>
    public PostgresServer(string listen = "127.0.0.1")
    {
        this.listen = listen;
        var passwordFile = folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", "-R", "postgres", folder.Root);
        }

        RunTool("initdb", "-D", Data, "-U", User, "--pwfile", passwordFile, "--auth-host", "scram-sha-256", "--auth-local", "trust", "--no-sync", "-E", "UTF8", "--locale", "C");
        File.AppendAllText(Path.Combine(Data, "pg_hba.conf"), "host all all all scram-sha-256\n");
        Start();
    }

    private PostgresServer(PostgresServer primary)
    {
        listen = primary.listen;
        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", "postgres", folder.Root);
        }

        RunTool(
            "pg_basebackup", "-h", primary.SocketFolder, "-p", primary.PortText, "-U", User, "-D", Data,
            "--write-recovery-conf", "--checkpoint=fast", "--no-sync");
        Start();
    }

    /// <summary>Null where PostgreSQL tests must run. Under CI they always must, so that a missing server fails.</summary>
    public static string? ReasonToSkip => Repository.IsCi || Tools is not null ? null : "Needs Debian's postgresql package.";

    public int Port { get; } = FreePort.Next();

    public string SocketFolder => folder.Root;

    /// <summary>The path of the real psql.</summary>
    public static string Psql => PathOfTool("psql");

    private static string? Tools => Directory.Exists("/usr/lib/postgresql")
        ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => Path.Combine(version, "bin")).Order(StringComparer.Ordinal).LastOrDefault(bin => File.Exists(Path.Combine(bin, "initdb")))
        : null;

    private string Data => folder.PathOf("data");

    private string PortText => Port.ToString(CultureInfo.InvariantCulture);

    /// <returns>The URL of a new, empty database, for <c>--store</c>.</returns>
    public string CreateDatabase(string host = "127.0.0.1")
    {
        var name = $"store{Interlocked.Increment(ref databases)}";
        RunTool("createdb", "-h", folder.Root, "-p", PortText, "-U", User, name);
        return $"postgres://{User}:{Uri.EscapeDataString(Password)}@{host}:{PortText}/{name}";
    }

    /// <summary>Starts a copy that follows this server by streaming replication.</summary>
    public PostgresServer CreateStandby() => new(this);

    /// <summary>Makes a standby the primary.</summary>
    public void Promote() => RunTool("pg_ctl", "promote", "-w", "-t", "120", "-D", Data);

    /// <summary>Runs SQL as the superuser, through the socket.</summary>
    /// <returns>The rows, one a line.</returns>
    public string Query(string sql, string database = "postgres") =>
        RunTool("psql", "-XAtq", "-h", SocketFolder, "-p", PortText, "-U", User, "-d", database, "-c", sql).Trim();

    /// <summary>Restarts it with TLS, and asks clients for a certificate of the authority.</summary>
    /// <param name="certificates">A folder with server.pem, server.key and ca.pem.</param>
    /// <param name="rules">Lines that go first in pg_hba.conf.</param>
    public void UseTls(string certificates, params string[] rules)
    {
        foreach (var name in (string[])["server.pem", "server.key", "ca.pem"])
        {
            Run("install", "-m", "600", Path.Combine(certificates, name), Data);
        }

        var access = Path.Combine(Data, "pg_hba.conf");
        File.WriteAllLines(access, [.. rules, .. File.ReadAllLines(access)]);
        File.AppendAllLines(
            Path.Combine(Data, "postgresql.conf"),
            ["ssl = on", "ssl_cert_file = 'server.pem'", "ssl_key_file = 'server.key'", "ssl_ca_file = 'ca.pem'"]);
        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", "-R", "postgres", Data);
        }

        Stop();
        Start();
    }

    public void Start() =>
        RunTool("pg_ctl", "start", "-w", "-t", "120", "-D", Data, "-l", folder.PathOf("log"), "-o", $"-p {PortText} -k {folder.Root} -c listen_addresses={listen} -c shared_buffers=16MB");

    /// <param name="crash">Ends it without a checkpoint, so that the next start must recover.</param>
    public void Stop(bool crash = false) => RunTool("pg_ctl", "stop", "-w", "-t", "120", "-D", Data, "-m", crash ? "immediate" : "fast");

    public void Dispose()
    {
        if (File.Exists(Path.Combine(Data, "postmaster.pid")))
        {
            Stop(crash: true);
        }

        folder.Dispose();
    }

    private static string PathOfTool(string tool) =>
        Path.Combine(Tools ?? throw new InvalidOperationException("Install Debian's postgresql package."), tool);

    // PostgreSQL refuses to run as root.
    private string RunTool(string tool, params string[] args)
    {
        string[] command = [PathOfTool(tool), .. args];
        return Run(Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--", .. command] : command);
    }

    private string Run(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = folder.Root, RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEnd());
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{string.Join(' ', command)} failed: {output.Result}{error}");
        }

        return output.Result;
    }
}

/// <summary>A theory that starts a <see cref="PostgresServer"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PostgresTheoryAttribute : TheoryAttribute
{
    public PostgresTheoryAttribute() => Skip = PostgresServer.ReasonToSkip;
}

/// <summary>A fact that starts a <see cref="PostgresServer"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = PostgresServer.ReasonToSkip;
}

using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Storage.Postgres;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>
/// Servers on loopback for the product and psql to call alike: a primary with TLS, a standby without, a port that
/// refuses, and one that takes connections and says nothing.
/// </summary>
public sealed class PostgresLab : IDisposable
{
    private const string CertifiedUser = "certified";

    /// <summary>Tells which server was reached, how, and with which of the session's settings.</summary>
    private const string Question = """
        SELECT concat_ws(' ',
          CASE WHEN pg_is_in_recovery() THEN 'standby' ELSE 'primary' END,
          (SELECT coalesce(version, 'plain') FROM pg_stat_ssl WHERE pid = pg_backend_pid()),
          current_user, current_database(), current_setting('work_mem'), current_setting('timezone'),
          current_setting('datestyle'), current_setting('geqo'), current_setting('application_name'))
        """;

    private readonly ScratchFolder folder = new();
    private readonly TcpListener silent = new(IPAddress.Loopback, 0);
    private readonly Socket closed = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly PostgresServer primary = new();
    private readonly PostgresServer standby;

    public PostgresLab()
    {
        primary.Query($"CREATE ROLE {CertifiedUser} LOGIN; CREATE ROLE trusted LOGIN; CREATE ROLE encrypted LOGIN");
        standby = primary.CreateStandby();
        ServerCertificates.Write(folder.PathOf("right"), CertifiedUser);
        ServerCertificates.Write(folder.PathOf("wrong"), CertifiedUser);
        primary.UseTls(
            folder.PathOf("right"),
            $"hostssl all {CertifiedUser} all cert",
            "hostssl all encrypted all trust",
            $"host all {CertifiedUser},encrypted all reject",
            "host all trusted all trust");
        var wrongRoot = File.ReadAllText(folder.PathOf("wrong/ca.pem"));
        ServerCertificates.Save(folder.PathOf("wrong-home/.postgresql"), "root.crt", wrongRoot);
        ServerCertificates.Save(folder.Root, "both.pem", wrongRoot + File.ReadAllText(folder.PathOf("right/ca.pem")));
        var escaped = PostgresServer.Password.Replace(@"\", @"\\", StringComparison.Ordinal);
        ServerCertificates.Save(folder.Root, "passwords", $"localhost:{primary.Port}:*:*:{escaped}");
        silent.Start();
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
    }

    /// <param name="variables">NAME=VALUE, separated by spaces. A later one replaces an earlier.</param>
    public static Dictionary<string, string> ParseVariables(string variables) => variables
        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(variable => variable.Split('=', 2))
        .GroupBy(variable => variable[0])
        .ToDictionary(named => named.Key, named => named.Last()[1]);

    /// <returns>The answer to <see cref="Question"/>, or null if psql does not get in.</returns>
    public string? AskWithPsql(string url, string variables)
    {
        var start = new ProcessStartInfo(PostgresServer.Psql, ["-XAtw", "-c", Question, Expand("postgres://" + url)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Clear();
        foreach (var (name, value) in EnvironmentOf(variables))
        {
            start.Environment[name] = value;
        }

        using var psql = Process.Start(start)!;
        var output = psql.StandardOutput.ReadToEnd();
        psql.WaitForExit();
        return psql.ExitCode == 0 ? output.Trim() : null;
    }

    /// <returns>The answer to <see cref="Question"/>.</returns>
    public async Task<string> AskAsync(string url, string variables)
    {
        var settings = new LibpqSettings(Expand("postgres://" + url), EnvironmentOf(variables).GetValueOrDefault);
        using var database = new Database(new StoreLocation(settings));
        return (await database.QueryAsync(Question, row => row.GetString(0))).Single();
    }

    public void Dispose()
    {
        standby.Dispose();
        primary.Dispose();
        silent.Dispose();
        closed.Dispose();
        folder.Dispose();
    }

    private Dictionary<string, string> EnvironmentOf(string variables) => ParseVariables(Expand(
        $"HOME=~ PGUSER={PostgresServer.User} PGPASSWORD={PostgresServer.Password} PGDATABASE=postgres PGAPPNAME=lab "
        + variables));

    private string Expand(string text)
    {
        (string Word, string Meaning)[] words =
        [
            ("PRIMARY_PORT", $"{primary.Port}"),
            ("PRIMARY", $"localhost:{primary.Port}"),
            ("STANDBY", $"localhost:{standby.Port}"),
            ("CLOSED", $"{closed.LocalEndPoint}"),
            ("SILENT", $"{silent.LocalEndpoint}"),
            ("SOCKETS", primary.SocketFolder),
            ("~", folder.Root),
        ];
        return words.Aggregate(text, (rest, word) => rest.Replace(word.Word, word.Meaning, StringComparison.Ordinal));
    }
}

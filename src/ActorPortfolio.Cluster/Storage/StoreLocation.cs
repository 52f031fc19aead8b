using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace ActorPortfolio.Cluster.Storage;

/// <summary>Where a store is: a SQLite file or a PostgreSQL database. Its text never holds the password.</summary>
internal sealed class StoreLocation
{
    public const string Variable = "ACTORPORTFOLIO_STORE";
    public const int WaitSeconds = 5;

    private readonly string? password;

    private StoreLocation(string shown, string connectionString, string? file, string? password) =>
        (Shown, ConnectionString, File, this.password) = (shown, connectionString, file, password);

    /// <summary>For messages and logs.</summary>
    public string Shown { get; }

    public string ConnectionString { get; }

    /// <summary>Null for PostgreSQL.</summary>
    public string? File { get; }

    /// <param name="text">A path or a URL; null for the environment's store, or else the default one.</param>
    /// <exception cref="InputException">It is neither. The message does not repeat it, since it may hold a password.</exception>
    public static StoreLocation Parse(string? text)
    {
        text ??= Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : DefaultFile();
        if (text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase))
        {
            return ParseUrl(text);
        }

        if (text.Trim() is "" or ":memory:" || LooksLikeAServer(text))
        {
            throw new InputException("--store needs the path of a SQLite file, or a URL such as postgres://USER:PASSWORD@HOST:5432/DATABASE.");
        }

        var file = Path.GetFullPath(text);
        return new StoreLocation(file, new SqliteConnectionStringBuilder { DataSource = file, DefaultTimeout = WaitSeconds }.ToString(), file, null);
    }

    /// <summary>Whether a text is meant for a database server, however badly written. It must never become a file's name.</summary>
    public static bool LooksLikeAServer(string text) =>
        text.Contains("://", StringComparison.Ordinal) || text.Contains("password=", StringComparison.OrdinalIgnoreCase)
        || (text.StartsWith("postgres", StringComparison.OrdinalIgnoreCase) && text.Contains(':', StringComparison.Ordinal));

    /// <summary>
    /// The same file for reading where its folder cannot be written, as in an archive. Null while it has a log beside it,
    /// which would be missed.
    /// </summary>
    public StoreLocation? AsArchive() => File is null || !System.IO.File.Exists(File) || System.IO.File.Exists(File + "-wal")
        ? null
        : new StoreLocation(Shown, new SqliteConnectionStringBuilder { DataSource = $"{new Uri(File).AbsoluteUri}?immutable=1", Mode = SqliteOpenMode.ReadOnly }.ToString(), File, null);

    public DbConnection CreateConnection() => File is null ? new NpgsqlConnection(ConnectionString) : new SqliteConnection(ConnectionString);

    /// <summary>For text from libraries, which may quote the connection string.</summary>
    public string Redact(string text)
    {
        // A password that is also the user's or the database's name would give itself away by the gaps it leaves.
        text = text.Replace(ConnectionString, Shown, StringComparison.Ordinal);
        return password is { Length: >= 4 } && !Shown.Contains(password, StringComparison.Ordinal) ? text.Replace(password, "***", StringComparison.Ordinal) : text;
    }

    public override string ToString() => Shown;

    private static string DefaultFile() =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } folder
            ? Path.Combine(folder, "actorportfolio", "store.db")
            : throw new InputException("This user has no data folder for the default store. Name a file with --store.");

    private static StoreLocation ParseUrl(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Host.Length == 0 || url.Fragment.Length > 0 || url.PathAndQuery.Contains('@', StringComparison.Ordinal)
            || url.AbsolutePath.Contains('=', StringComparison.Ordinal))
        {
            throw new InputException(
                "The store's URL is not valid. Write postgres://USER:PASSWORD@HOST:5432/DATABASE, and in the password %40 for @, %2F for /, %3F for ? and %23 for #.");
        }

        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            ApplicationName = "actorportfolio",
            GssEncryptionMode = GssEncryptionMode.Disable,
            Timeout = WaitSeconds,
            CancellationTimeout = -1,
            MaxPoolSize = 16,
        };
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            Apply(settings, Array.ConvertAll(pair.Split('=', 2), Uri.UnescapeDataString));
        }

        var shown = $"postgres://{(settings.Username is { } name ? name + "@" : "")}{url.Host}:{settings.Port}/{settings.Database}";
        return new StoreLocation(shown, settings.ToString(), null, settings.Password ?? Environment.GetEnvironmentVariable("PGPASSWORD"));
    }

    private static void Apply(NpgsqlConnectionStringBuilder settings, string[] parameter)
    {
        (string Name, string Key)[] known =
        [
            ("sslmode", "SSL Mode"), ("sslrootcert", "Root Certificate"), ("sslcert", "SSL Certificate"), ("sslkey", "SSL Key"),
            ("user", "Username"), ("password", "Password"), ("passfile", "Passfile"),
        ];
        try
        {
            var key = Array.Find(known, one => one.Name == parameter[0]).Key ?? throw new KeyNotFoundException();
            settings[key] = parameter[0] == "sslmode" ? parameter[^1].Replace("-", "", StringComparison.Ordinal) : parameter[^1];
        }
        catch (Exception error) when (error is ArgumentException or KeyNotFoundException)
        {
            throw new InputException($"The store's URL has a parameter that is not understood. It takes {string.Join(", ", known.Select(one => one.Name))}, as psql does.");
        }
    }
}

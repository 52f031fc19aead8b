using System.Data.Common;
using ActorPortfolio.Cluster.Storage.Postgres;
using Microsoft.Data.Sqlite;

namespace ActorPortfolio.Cluster.Storage;

/// <summary>Where a store is: a SQLite file or a PostgreSQL database. Its text never holds the password.</summary>
internal sealed class StoreLocation
{
    public const string Variable = "ACTORPORTFOLIO_STORE";
    public const int WaitSeconds = 5;

    private readonly string? sqliteSettings;
    private readonly IReadOnlyList<string> secrets = [];

    public StoreLocation(LibpqSettings settings)
    {
        var target = new PostgresTarget(settings);
        Shown = target.ToString();
        Postgres = new PostgresPools(target);
        secrets = target.Secrets;
    }

    private StoreLocation(string file, SqliteConnectionStringBuilder settings)
    {
        Shown = file;
        File = file;
        sqliteSettings = settings.ToString();
    }

    /// <summary>For messages and logs.</summary>
    public string Shown { get; }

    /// <summary>Null for SQLite.</summary>
    public PostgresPools? Postgres { get; }

    /// <summary>Null for PostgreSQL.</summary>
    public string? File { get; }

    /// <param name="text">A path or a URL; null for the environment's store, or else the default one.</param>
    /// <exception cref="InputException">It is neither. The message does not repeat it, since it may hold a password.</exception>
    public static StoreLocation Parse(string? text)
    {
        text ??= Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : DefaultFile();
        if (text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase))
        {
            return new StoreLocation(LibpqSettings.Of(text));
        }

        if (text.Trim() is "" or ":memory:" || LooksLikeAServer(text))
        {
            throw new InputException("--store needs the path of a SQLite file, or a URL such as postgres://USER:PASSWORD@HOST:5432/DATABASE.");
        }

        var file = Path.GetFullPath(text);
        var settings = new SqliteConnectionStringBuilder { DataSource = file, DefaultTimeout = WaitSeconds };
        return new StoreLocation(file, settings);
    }

    /// <summary>Whether a text is meant for a database server, however badly written. It must never become a file's name.</summary>
    public static bool LooksLikeAServer(string text) =>
        text.Contains("://", StringComparison.Ordinal) || text.Contains("password=", StringComparison.OrdinalIgnoreCase)
        || (text.StartsWith("postgres", StringComparison.OrdinalIgnoreCase) && text.Contains(':', StringComparison.Ordinal));

    /// <summary>
    /// The same file for reading where its folder cannot be written, as in an archive. Null while it has a log beside it,
    /// which would be missed.
    /// </summary>
    public StoreLocation? AsArchive()
    {
        if (File is null || !System.IO.File.Exists(File) || System.IO.File.Exists(File + "-wal"))
        {
            return null;
        }

        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = $"{new Uri(File).AbsoluteUri}?immutable=1",
            Mode = SqliteOpenMode.ReadOnly,
        };
        return new StoreLocation(File, settings);
    }

    /// <summary>An unopened connection. Of several servers it leads to the one that was last found to work.</summary>
    public DbConnection CreateConnection() =>
        Postgres is { } pools ? pools.CreateConnection() : new SqliteConnection(sqliteSettings);

    /// <summary>Opens a connection, and looks for a server that works where there are several.</summary>
    public async Task<DbConnection> OpenAsync()
    {
        if (Postgres is { } pools)
        {
            return await pools.OpenAsync();
        }

        var connection = CreateConnection();
        try
        {
            await connection.OpenAsync();
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public void ClosePooledConnections()
    {
        if (Postgres is { } pools)
        {
            pools.Clear();
            return;
        }

        using var connection = new SqliteConnection(sqliteSettings);
        SqliteConnection.ClearPool(connection);
    }

    /// <summary>For text from libraries, which may quote a password.</summary>
    public string Redact(string text)
    {
        // A password that is also the user's or the database's name would give itself away by the gaps it leaves.
        var hidden = secrets.Where(secret => secret.Length >= 4 && !Shown.Contains(secret, StringComparison.Ordinal));
        return hidden.Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal));
    }

    public override string ToString() => Shown;

    private static string DefaultFile() =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } folder
            ? Path.Combine(folder, "actorportfolio", "store.db")
            : throw new InputException("This user has no data folder for the default store. Name a file with --store.");
}

using System.Data.Common;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace ActorPortfolio.Cluster.Storage;

/// <summary>Runs SQL that both databases understand, with parameters @0, @1, …, and says why when it fails.</summary>
internal class Database(StoreLocation location) : IDisposable
{
    private const int ShortSeconds = 10;
    private const int LongSeconds = 120;

    private readonly CountdownEvent users = new(1);
    private volatile bool closed;

    public StoreLocation Location => location;

    /// <returns>The number of rows changed.</returns>
    public Task<int> ExecuteAsync(string sql, params object[] values) => ExecuteAsync(Patience.Short, sql, values);

    /// <returns>The number of rows changed.</returns>
    public Task<int> ExecuteAsync(Patience patience, string sql, params object[] values) =>
        UseAsync(patience, sql, values, command => command.ExecuteNonQueryAsync());

    public Task<List<T>> QueryAsync<T>(string sql, Func<DbDataReader, T> read, params object[] values) =>
        QueryAsync(Patience.Short, sql, read, values);

    public Task<List<T>> QueryAsync<T>(
        Patience patience, string sql, Func<DbDataReader, T> read, params object[] values) =>
        UseAsync(patience, sql, values, command => ReadAllAsync(command, read));

    /// <summary>An <see cref="InputException"/> where waiting cannot help, else an <see cref="UnavailableException"/>.</summary>
    public Exception Explain(Exception error)
    {
        var cause = error;
        while (cause is not DbException && cause.InnerException is { } inner)
        {
            cause = inner;
        }

        var (lasting, what) = cause switch
        {
            SqliteException { SqliteErrorCode: 5 or 6 } => (false, "is locked by another program"),
            SqliteException { SqliteErrorCode: 13 } => (false, "cannot be written: the disk is full"),
            SqliteException { SqliteErrorCode: 10 } => (false, "cannot be written: the disk is full or failing"),
            SqliteException { SqliteErrorCode: 3 or 8 or 14 } => (true, "cannot be written. Check the permissions of the file and its folder, or name another --store"),
            SqliteException { SqliteErrorCode: 11 or 26 } => (true, "is not a SQLite database, or is damaged. Name another --store"),
            PostgresException { SqlState: ['2', '8', ..] or "3D000" or "42501" } refused => (true, $"refuses us: {refused.MessageText}"),
            PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => ExplainReadOnly(),
            PostgresException other => (false, $"is unavailable: {other.MessageText}"),
            _ => (false, $"is unavailable: {cause.GetBaseException().Message.TrimEnd('.')}"),
        };

        // The library's exception is not passed on, since it may quote the connection string.
        var message = location.Redact($"The store {location} {what}.");
        return lasting ? new InputException(message) : new UnavailableException(message);
    }

    /// <summary>Waits for statements under way, and closes pooled connections, which lets SQLite fold its log back into the one file.</summary>
    public void Dispose()
    {
        if (!closed)
        {
            closed = true;
            users.Signal();
            users.Wait(TimeSpan.FromSeconds(StoreLocation.WaitSeconds));
        }

        location.ClosePooledConnections();
    }

    private static async Task<List<T>> ReadAllAsync<T>(DbCommand command, Func<DbDataReader, T> read)
    {
        var rows = new List<T>();
        await using var reader = await command.ExecuteReaderAsync();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    // A standby may be promoted, unless the settings steer away from whichever server takes writes.
    private (bool Lasting, string What) ExplainReadOnly() => location.Postgres?.Session is { AvoidsWriters: true } kind
        ? (true, $"cannot be written with target_session_attrs={kind.Name}. Use read-write")
        : (false, "is read-only, like a standby. Name the primary, or all hosts and target_session_attrs=read-write");

    private int SecondsOf(Patience patience)
    {
        if (location.File is not null)
        {
            // SQLite's time-out counts only the wait for a lock.
            return StoreLocation.WaitSeconds;
        }

        return patience == Patience.Long ? LongSeconds : ShortSeconds;
    }

    // SQLite's asynchronous methods block, and callers may be actors.
    protected virtual Task<T> UseAsync<T>(
        Patience patience, string sql, object[] values, Func<DbCommand, Task<T>> run) => Task.Run(async () =>
    {
        if (closed || !users.TryAddCount())
        {
            throw new UnavailableException("The node is stopping.");
        }

        try
        {
            await using var connection = await location.OpenAsync();
            await using var command = connection.CreateCommand();
            command.CommandText = sql;
            command.CommandTimeout = SecondsOf(patience);
            for (var i = 0; i < values.Length; i++)
            {
                var parameter = command.CreateParameter();
                (parameter.ParameterName, parameter.Value) = ($"@{i}", values[i]);
                command.Parameters.Add(parameter);
            }

            return await run(command);
        }
        catch (Exception error) when (error is DbException or SocketException or IOException or TimeoutException)
        {
            location.Postgres?.Notice(error);
            throw Explain(error);
        }
        finally
        {
            users.Signal();
        }
    });
}

using System.Data.Common;
using ActorPortfolio.Cluster.Wire;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace ActorPortfolio.Faults.Tests;

/// <summary>A store, read with plain SQL and never through the product, so that it shows what is really on disk.</summary>
internal sealed class TestStore
{
    private readonly Func<DbConnection> connect;
    private readonly Machine? machine;

    private TestStore(string location, Func<DbConnection> connect, Machine? machine = null) => (Location, this.connect, this.machine) = (location, connect, machine);

    /// <summary>For <c>--store</c>.</summary>
    public string Location { get; }

    public PostgresServer? Server { get; private init; }

    /// <summary>0 while the store cannot be read.</summary>
    public int RunsDone => Peek("SELECT message FROM journal ORDER BY ordering DESC LIMIT 1", ReadEvent) is [var last] ? last.RunsDone : 0;

    public List<int> CheckpointedRuns => Peek("SELECT run FROM checkpoints", row => row.GetInt32(0));

    public bool HasEnded => Peek("SELECT status FROM experiments", row => row.GetString(0)) is [not ("running" or "paused")];

    public static TestStore Sqlite(Bench bench) => Sqlite(bench.Scratch.PathOf("store.db"), null);

    public static TestStore OnSmallDisk(Bench bench, Machine machine)
    {
        var disk = Directory.CreateDirectory(bench.Scratch.PathOf("disk")).FullName;
        machine.Run("mount", "-t", "tmpfs", "-o", "size=32m", "disk", disk);
        return Sqlite(Path.Combine(disk, "store.db"), machine);
    }

    public static TestStore Postgres(Bench bench, Machine? machine)
    {
        var server = bench.Own(machine is null ? new PostgresServer() : machine.Inside(() => new PostgresServer("127.0.0.1," + machine.Address)));
        var url = server.CreateDatabase(machine?.Name ?? "127.0.0.1");

        // Its socket file is the one way in from every namespace.
        var settings = new NpgsqlConnectionStringBuilder { Port = server.Port, Username = PostgresServer.User, Database = url.Split('/')[^1], Pooling = false };
        var overTcp = new NpgsqlConnectionStringBuilder(settings.ToString()) { Host = "127.0.0.1", Password = PostgresServer.Password };
        settings.Host = new TestStore(url, () => new NpgsqlConnection(overTcp.ToString()), machine).Query("SHOW unix_socket_directories", row => row.GetString(0)).Single();
        settings.Pooling = true;
        var source = bench.Own(NpgsqlDataSource.Create(settings));
        return new TestStore(url, source.CreateConnection) { Server = server };
    }

    public List<RunsRecorded> Journal() => Query("SELECT message FROM journal ORDER BY sequence_number", ReadEvent);

    public List<T> Query<T>(string sql, Func<DbDataReader, T> read) => machine is null ? QueryHere(sql, read) : machine.Inside(() => QueryHere(sql, read));

    /// <summary>No rows where the store is down or has no tables yet.</summary>
    public List<T> Peek<T>(string sql, Func<DbDataReader, T> read)
    {
        try
        {
            return Query(sql, read);
        }
        catch (DbException)
        {
            return [];
        }
    }

    /// <summary>Keeps others waiting for a PostgreSQL table until the result is disposed.</summary>
    public IDisposable Lock(string table)
    {
        var connection = connect();
        connection.Open();
        var transaction = connection.BeginTransaction();
        using var command = connection.CreateCommand();
        command.CommandText = $"LOCK TABLE {table}";
        command.ExecuteNonQuery();
        return new Undo(() =>
        {
            transaction.Dispose();
            connection.Dispose();
        });
    }

    /// <summary>Takes the last byte of a small disk until the result is disposed.</summary>
    public IDisposable FillDisk()
    {
        var filler = Location + ".filler";
        var complaint = machine!.Run("sh", "-c", """head -c 64M /dev/zero 2>&1 >"$0" || true""", filler);
        Assert.Contains("No space left", complaint, StringComparison.Ordinal);
        return new Undo(() => machine.Run("rm", filler));
    }

    // Read-only, so that recovery after a crash is left to the product.
    private static TestStore Sqlite(string file, Machine? machine) => new(file, () => new SqliteConnection($"Data Source={file};Mode=ReadOnly;Pooling=False"), machine);

    private static RunsRecorded ReadEvent(DbDataReader row) => RunsRecorded.Parser.ParseFrom(row.GetFieldValue<byte[]>(0));

    private List<T> QueryHere<T>(string sql, Func<DbDataReader, T> read)
    {
        using var connection = connect();
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private sealed class Undo(Action undo) : IDisposable
    {
        public void Dispose() => undo();
    }
}

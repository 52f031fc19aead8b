using System.Data.Common;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Storage;

/// <summary>
/// The table of experiments, which is the truth about their states: coordinators follow it. Each change is one
/// conditional statement, so processes that share a store need no lock.
/// </summary>
internal sealed class Catalogue(Database database)
{
    private const string Columns =
        "id, name, status, owner, plan_hash, market_hash, runs_total, runs_done, runs_failed, submitted, touched, product_version, search_version, note";

    private const string Open = "status IN ('running', 'paused')";

    public static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>Does nothing if the id is taken.</summary>
    public Task AddAsync(ExperimentRow row) => database.ExecuteAsync(
        $"INSERT INTO experiments ({Columns}) VALUES (@0, @1, @2, @3, @4, @5, @6, 0, 0, @7, @8, @9, @10, '') ON CONFLICT DO NOTHING",
        row.Ref.Id, row.Name, row.Status, row.Owner, row.Ref.PlanHash, row.Ref.MarketHash, row.RunsTotal, Now, row.Touched, row.ProductVersion, row.SearchVersion);

    public async Task<ExperimentRow?> FindAsync(string id) => (await SelectAsync("id = @0", id)).SingleOrDefault();

    public Task<List<ExperimentRow>> AllAsync() => SelectAsync("1 = 1");

    /// <summary>Leaves out what belongs to a newer search version.</summary>
    public Task<List<ExperimentRow>> RunningAsync(string owner) =>
        SelectAsync("status = 'running' AND owner = @0 AND search_version <= @1", owner, ProductVersion.Search);

    /// <summary>
    /// Makes an older search version's experiment this one's, which older releases then refuse. Its checkpoints go
    /// first, so a crash between the two statements leaves an experiment that either release can go on with.
    /// </summary>
    public async Task TakeOverAsync(string id)
    {
        const string Older = $"id = @0 AND search_version < @1 AND {Open}";
        await database.ExecuteAsync(
            $"DELETE FROM checkpoints WHERE experiment IN (SELECT id FROM experiments WHERE {Older})",
            id, ProductVersion.Search);
        await database.ExecuteAsync(
            $"UPDATE experiments SET search_version = @1, product_version = @2 WHERE {Older}",
            id, ProductVersion.Search, ProductVersion.Text);
    }

    public Task TouchAsync(string owner) => database.ExecuteAsync("UPDATE experiments SET touched = @1 WHERE status = 'running' AND owner = @0", owner, Now);

    public Task PauseAsync(string id) => database.ExecuteAsync($"UPDATE experiments SET status = 'paused' WHERE id = @0 AND {Open}", id);

    public Task ResumeAsync(string id, string owner) => database.ExecuteAsync(
        $"""
        UPDATE experiments SET status = 'running', owner = @1, touched = @2
        WHERE id = @0 AND search_version <= @3 AND {Open}
        """,
        id, owner, Now, ProductVersion.Search);

    /// <summary>Gives an open experiment its final state, and deletes its checkpoints.</summary>
    public async Task CloseAsync(string id, string status, int runsDone = 0, int runsFailed = 0, string note = "")
    {
        await database.ExecuteAsync(
            $"UPDATE experiments SET status = @1, runs_done = @2, runs_failed = @3, note = @4 WHERE id = @0 AND {Open}", id, status, runsDone, runsFailed, note);

        // Any experiment's, so that a crash between the two statements leaves nothing for ever.
        await database.ExecuteAsync($"DELETE FROM checkpoints WHERE experiment NOT IN (SELECT id FROM experiments WHERE {Open})");
    }

    private static ExperimentRow Read(DbDataReader row) =>
        new(new ExperimentRef { Id = row.GetString(0), PlanHash = row.GetString(4), MarketHash = row.GetString(5) }, row.GetString(1), row.GetInt32(6))
        {
            Status = row.GetString(2),
            Owner = row.GetString(3),
            RunsDone = row.GetInt32(7),
            RunsFailed = row.GetInt32(8),
            Submitted = row.GetInt64(9),
            Touched = row.GetInt64(10),
            ProductVersion = row.GetString(11),
            SearchVersion = row.GetInt32(12),
            Note = row.GetString(13),
        };

    private Task<List<ExperimentRow>> SelectAsync(string condition, params object[] values) =>
        database.QueryAsync($"SELECT {Columns} FROM experiments WHERE {condition} ORDER BY submitted, id", Read, values);
}

using System.Data;
using System.Data.Common;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Storage;

/// <summary>
/// The table of experiments, which is the truth about their states: coordinators follow it. Each change is one
/// conditional statement, so processes that share a store need no lock.
/// </summary>
internal sealed class Catalogue(Database database, TimeProvider time)
{
    /// <summary>The open experiment of the id, stamp and retries in @0 to @2, and none that came after it.</summary>
    public const string SameAndOpen = $"id = @0 AND stamp = @1 AND retries = @2 AND {Open}";

    private const string Open = "status IN ('running', 'paused')";
    private const int ColumnsOfFormat2 = 19;
    private const int LongestPage = 500;

    /// <summary>In Unix milliseconds.</summary>
    public long Now => time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Keeps a submission from counting on data that is just being freed. SQLite has one writer.</summary>
    private string LockOfBlobs => database.Location.File is null ? "SELECT pg_advisory_xact_lock(4054);" : "";

    /// <summary>Does nothing if the id is taken, or if the store lacks the plan or the data.</summary>
    public Task AddAsync(ExperimentRow row) => database.ExecuteAsync(
        $"""
        {LockOfBlobs}
        INSERT INTO experiments (
          id, name, status, owner, plan_hash, market_hash, runs_total, runs_done, runs_failed, submitted, touched,
          product_version, search_version, note, stamp, shared_bytes, run_bytes, cells_at_once)
        SELECT @0, @1, @2, @3, @4, @5, @6, 0, 0, @7, @8, @9, @10, '', @11, @12, @13, @14
        WHERE EXISTS (SELECT 1 FROM blobs WHERE hash = @4) AND EXISTS (SELECT 1 FROM blobs WHERE hash = @5)
        ON CONFLICT DO NOTHING
        """,
        row.Ref.Id, row.Name, row.Status, row.Owner, row.Ref.PlanHash, row.Ref.MarketHash, row.RunsTotal,
        Now, row.Touched, row.ProductVersion, row.SearchVersion, row.Ref.Stamp,
        row.Footprint.SharedBytes, row.Footprint.RunBytes, row.Footprint.CellsAtOnce);

    public async Task<ExperimentRow?> FindAsync(string id) => (await SelectAsync("id = @0", id)).SingleOrDefault();

    public Task<List<ExperimentRow>> AllAsync() => SelectAsync("1 = 1");

    /// <summary>Newest first.</summary>
    /// <exception cref="InputException">The page is too long, or starts before the first row.</exception>
    public Task<List<ExperimentRow>> PageAsync(ListQuery page)
    {
        if (page.Offset < 0 || page.Limit is < 1 or > LongestPage)
        {
            throw new InputException(
                $"A page of experiments takes an offset of 0 or more, and a limit from 1 to {LongestPage}.");
        }

        return database.QueryAsync(
            "SELECT * FROM experiments ORDER BY submitted DESC, id DESC LIMIT @0 OFFSET @1",
            Read, page.Limit, page.Offset);
    }

    public async Task<int> CountAsync() =>
        (int)(await database.QueryAsync("SELECT COUNT(*) FROM experiments", row => row.GetInt64(0))).Single();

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

    public Task PauseAsync(string id) =>
        database.ExecuteAsync($"UPDATE experiments SET status = 'paused' WHERE id = @0 AND {Open}", id);

    /// <summary>A coordinator's own pause, with its reason.</summary>
    public Task HaltAsync(ExperimentRef experiment, string note) => database.ExecuteAsync(
        $"UPDATE experiments SET status = 'paused', note = @3 WHERE {SameAndOpen}",
        experiment.Id, experiment.Stamp, experiment.Retries, note);

    public Task ResumeAsync(string id, string owner) => database.ExecuteAsync(
        $"""
        UPDATE experiments SET status = 'running', owner = @1, touched = @2, note = ''
        WHERE id = @0 AND search_version <= @3 AND {Open}
        """,
        id, owner, Now, ProductVersion.Search);

    /// <summary>Gives an open experiment its final state, and deletes its checkpoints.</summary>
    public async Task CloseAsync(
        ExperimentRef experiment, string status, int runsDone = 0, int runsFailed = 0, string note = "")
    {
        await database.ExecuteAsync(
            $"UPDATE experiments SET status = @3, runs_done = @4, runs_failed = @5, note = @6 WHERE {SameAndOpen}",
            experiment.Id, experiment.Stamp, experiment.Retries, status, runsDone, runsFailed, note);
        await DropUnfinishedWorkAsync();
    }

    /// <summary>Has an experiment that ran to its end run again. Whoever takes it up reopens its failed runs.</summary>
    public async Task RetryAsync(ExperimentRef experiment, string owner)
    {
        await DropUnfinishedWorkAsync();
        await database.ExecuteAsync(
            """
            UPDATE experiments SET status = 'running', retries = retries + 1, note = '', owner = @3, touched = @4,
              search_version = @5, product_version = @6
            WHERE id = @0 AND stamp = @1 AND retries = @2 AND status IN ('finished', 'failed') AND search_version <= @5
            """,
            experiment.Id, experiment.Stamp, experiment.Retries, owner, Now,
            ProductVersion.Search, ProductVersion.Text);
    }

    /// <summary>
    /// Removes an experiment that has ended, and then all that belongs to no experiment. So the next deletion also
    /// frees what an interrupted one has left.
    /// </summary>
    public async Task DeleteAsync(string id, long submitted)
    {
        await DropUnfinishedWorkAsync();
        await database.ExecuteAsync(
            $"DELETE FROM experiments WHERE id = @0 AND submitted = @1 AND NOT {Open}", id, submitted);
        await DropUnfinishedWorkAsync();
        await database.ExecuteAsync(
            Patience.Long,
            "DELETE FROM journal WHERE persistence_id NOT IN (SELECT 'experiment-' || id || stamp FROM experiments)");
        await database.ExecuteAsync(
            Patience.Long,
            $"""
            {LockOfBlobs}
            DELETE FROM blobs
            WHERE hash NOT IN (SELECT plan_hash FROM experiments UNION SELECT market_hash FROM experiments)
            """);
    }

    private static ExperimentRow Read(DbDataReader row)
    {
        var reference = new ExperimentRef
        {
            Id = row.GetString("id"),
            PlanHash = row.GetString("plan_hash"),
            MarketHash = row.GetString("market_hash"),
        };
        var footprint = Footprint.Unknown;
        if (row.FieldCount >= ColumnsOfFormat2)
        {
            reference.Stamp = row.GetString("stamp");
            reference.Retries = row.GetInt32("retries");
            footprint = new(row.GetInt64("shared_bytes"), row.GetInt64("run_bytes"), row.GetInt32("cells_at_once"));
        }

        return new ExperimentRow(reference, row.GetString("name"), row.GetInt32("runs_total"))
        {
            Status = row.GetString("status"),
            Owner = row.GetString("owner"),
            RunsDone = row.GetInt32("runs_done"),
            RunsFailed = row.GetInt32("runs_failed"),
            Submitted = row.GetInt64("submitted"),
            Touched = row.GetInt64("touched"),
            ProductVersion = row.GetString("product_version"),
            SearchVersion = row.GetInt32("search_version"),
            Note = row.GetString("note"),
            Footprint = footprint,
        };
    }

    // Any ended experiment's, so that a crash just after an ending leaves nothing for ever.
    private Task<int> DropUnfinishedWorkAsync() => database.ExecuteAsync(
        $"""
        DELETE FROM checkpoints WHERE experiment NOT IN (SELECT id FROM experiments WHERE {Open});
        DELETE FROM attempts WHERE experiment NOT IN (SELECT id FROM experiments WHERE {Open});
        DELETE FROM interims WHERE experiment NOT IN (SELECT id FROM experiments WHERE {Open} OR status = 'cancelled')
        """);

    // Every column there is, since a store that is only looked at may have either format.
    private Task<List<ExperimentRow>> SelectAsync(string condition, params object[] values) =>
        database.QueryAsync($"SELECT * FROM experiments WHERE {condition} ORDER BY submitted, id", Read, values);
}

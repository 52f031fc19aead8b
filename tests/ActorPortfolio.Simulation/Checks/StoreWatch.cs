using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using Microsoft.Data.Sqlite;

namespace ActorPortfolio.Simulation;

/// <summary>What must hold of the store after every step. It reads the tables with SQL of its own.</summary>
internal sealed class StoreWatch(SimulatedCluster world)
{
    private readonly Dictionary<string, JournalWatch> journals = [];
    private readonly Dictionary<string, string> acknowledged = [];
    private readonly HashSet<string> mayBeCancelled = [];
    private readonly HashSet<string> mayBeDeleted = [];
    private readonly HashSet<string> retriedInCalm = [];
    private Dictionary<string, Row> rows = [];
    private long? checkedVersion;
    private long lastEvent;

    /// <summary>In a storm a bad node may be the only one left, or the same run be unlucky again and again.</summary>
    public bool SoundRunsMayFail { get; init; }

    public async Task CreateAsync()
    {
        await Store.OpenAsync(new SimulatedDatabase(world, new Life(world.Clock, null), "operator"), world.Clock);
        checkedVersion = world.StoreVersion;
    }

    public void Acknowledge(Study study)
    {
        acknowledged[study.Id] = study.PlanHash;
        CheckAcknowledged();
    }

    public void AllowCancelling(string id) => mayBeCancelled.Add(id);

    public void AllowDeleting(string id)
    {
        acknowledged.Remove(id);
        mayBeDeleted.Add(id);
    }

    public void ExpectOnlyOwnFailures(string id) => retriedInCalm.Add(id);

    public string? StatusOf(string id) => rows.GetValueOrDefault(id)?.Status;

    public bool IsCurrent(ExperimentRef experiment) =>
        rows.GetValueOrDefault(experiment.Id) is { } row
        && (row.Stamp, row.Retries) == (experiment.Stamp, experiment.Retries);

    public void Check()
    {
        if (checkedVersion is null || checkedVersion == world.StoreVersion)
        {
            return;
        }

        checkedVersion = world.StoreVersion;
        var before = rows;
        rows = ReadRows().ToDictionary(row => row.Id);
        ReadJournals();
        CheckAcknowledged();
        foreach (var old in before.Values.Where(old => rows.GetValueOrDefault(old.Id)?.Stamp != old.Stamp))
        {
            var wasAllowed = mayBeDeleted.Contains(old.Id) && Statuses.IsFinal(old.Status);
            Violation.Unless(wasAllowed, $"{old.Id} has vanished while it was {old.Status}.");
        }

        foreach (var row in rows.Values)
        {
            Check(row, before.GetValueOrDefault(row.Id));
        }
    }

    /// <summary>Holds what an operator reads to what was recorded.</summary>
    public void Verify(StoredExperiment results)
    {
        var id = results.Status.Id;
        var journal = JournalOf(rows[id]);
        var expected = journal.Outcomes.Select(outcome => (outcome.Run, outcome.Result?.Value));
        var actual = results.Outcomes.Select(outcome => (outcome.Run, outcome.Result?.Value));
        Violation.Unless(expected.SequenceEqual(actual), $"The results of {id} are not what was recorded.");
        var counted = results.Status.Releases.Sum(release => release.Runs);
        Violation.Unless(counted == results.Outcomes.Count, $"The releases of {id} add up to {counted} runs.");
    }

    public void VerifyEmpty()
    {
        foreach (var table in new[] { "experiments", "blobs", "journal", "checkpoints", "attempts", "interims" })
        {
            Violation.Unless(Query($"SELECT 1 FROM {table}", _ => true) is [], $"Deleting all leaves {table} behind.");
        }
    }

    private void Check(Row row, Row? before)
    {
        var journal = JournalOf(row);
        Violation.Unless(row.HasBlobs, $"{row.Id} has lost its plan or its data.");
        Violation.Unless(row.Events == journal.Events, $"{row.Id} has lost recorded runs.");
        if (row.Status is Statuses.Finished or Statuses.Failed)
        {
            var isWhole = journal.Outcomes.Count == journal.Study.Plan.RunCount && journal.Retries == row.Retries;
            Violation.Unless(isWhole, $"{row.Id} has {row.Status} with runs missing, or without its retry.");
        }

        var isCancelledUnasked = row.Status == Statuses.Cancelled && !mayBeCancelled.Contains(row.Id);
        Violation.Unless(!isCancelledUnasked, $"{row.Id} is cancelled, though nobody asked for that.");
        if (before is not null && Statuses.IsFinal(before.Status) && before.Stamp == row.Stamp)
        {
            var isRetried = before.Status != Statuses.Cancelled && row.Retries == before.Retries + 1;
            Violation.Unless(row.Status == before.Status || isRetried, $"{row.Id} was {before.Status}, and goes on.");
        }
    }

    private void CheckAcknowledged()
    {
        foreach (var (id, plan) in acknowledged)
        {
            Violation.Unless(rows.GetValueOrDefault(id)?.PlanHash == plan, $"The acknowledged {id} has vanished.");
        }
    }

    private JournalWatch JournalOf(Row row) =>
        journals.GetValueOrDefault(row.Journal)
        ?? (journals[row.Journal] = new JournalWatch(world.Studies[row.PlanHash]));

    private void ReadJournals()
    {
        var events = Query(
            $"SELECT ordering, persistence_id, sequence_number, message FROM journal WHERE ordering > {lastEvent}",
            row => (row.GetInt64(0), row.GetString(1), row.GetInt64(2), row.GetFieldValue<byte[]>(3)));
        foreach (var (ordering, journal, sequence, bytes) in events)
        {
            // A replaced coordinator may still write to the journal of a deleted experiment, which nobody reads.
            lastEvent = ordering;
            if (rows.Values.FirstOrDefault(row => row.Journal == journal) is { } row)
            {
                var mayFail = SoundRunsMayFail && !retriedInCalm.Contains(row.Id);
                JournalOf(row).Apply(sequence, RunsRecorded.Parser.ParseFrom(bytes), mayFail);
            }
        }
    }

    private List<Row> ReadRows() => Query(
        """
        SELECT id, stamp, retries, status, plan_hash,
          (SELECT count(*) FROM blobs WHERE hash IN (plan_hash, market_hash)),
          (SELECT count(*) FROM journal WHERE persistence_id = 'experiment-' || id || stamp)
        FROM experiments
        """,
        row => new Row(row.GetString(0), row.GetString(1), row.GetInt32(2), row.GetString(3), row.GetString(4))
        {
            HasBlobs = row.GetInt32(5) == 2,
            Events = row.GetInt64(6),
        });

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read)
    {
        using var command = new SqliteCommand(sql, world.Disk);
        using var reader = command.ExecuteReader();
        var found = new List<T>();
        while (reader.Read())
        {
            found.Add(read(reader));
        }

        return found;
    }

    private sealed record Row(string Id, string Stamp, int Retries, string Status, string PlanHash)
    {
        public string Journal => $"experiment-{Id}{Stamp}";

        public bool HasBlobs { get; init; }

        public long Events { get; init; }
    }
}

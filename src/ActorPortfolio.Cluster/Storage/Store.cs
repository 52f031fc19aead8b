using ActorPortfolio.Cluster.Wire;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Storage;

/// <summary>
/// Everything that is kept. Only the results actor writes the journal, through Akka.Persistence; it is read here
/// directly, so that results need no actor system.
/// </summary>
internal sealed class Store : IDisposable
{
    private const int EventsPerPage = 16;

    private Store(Database database, string id, TimeProvider time)
    {
        Database = database;
        Catalogue = new Catalogue(database, time);

        // A copy of a SQLite file has the same id inside, so where the file is counts too.
        var place = ByteString.CopyFromUtf8($"{Environment.MachineName}:{database.Location.File}");
        Id = database.Location.File is null ? id : $"{id}-{Blob.HashOf(place)[..16]}";
    }

    public Database Database { get; }

    /// <summary>The same for all who open this store; a SQLite file must also be opened by the same path.</summary>
    public string Id { get; }

    public Catalogue Catalogue { get; }

    /// <summary>Opens the store, and creates it if it is new.</summary>
    /// <param name="location">Where it is.</param>
    /// <param name="migrates">False for one who only looks, and so leaves an older format as it is.</param>
    public static async Task<Store> OpenAsync(StoreLocation location, bool migrates = true)
    {
        if (location.File is { } file)
        {
            PrepareFolder(file);
        }

        var database = new Database(location);
        try
        {
            return await OpenAsync(database, TimeProvider.System, migrates);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public static async Task<Store> OpenAsync(Database database, TimeProvider time, bool migrates = true) =>
        new(database, await Schema.EnsureAsync(database, migrates), time);

    public static string PersistenceIdOf(ExperimentRef experiment) => $"experiment-{experiment.Id}{experiment.Stamp}";

    /// <summary>Fails as a write would, and changes nothing.</summary>
    public Task CheckWritableAsync() => Database.ExecuteAsync("UPDATE store_info SET format = format");

    public Task PutBlobAsync(string hash, ByteString content) => Database.ExecuteAsync(
        Patience.Long,
        "INSERT INTO blobs (hash, content) VALUES (@0, @1) ON CONFLICT DO NOTHING",
        hash, content.ToByteArray());

    public async Task<bool> HasBlobAsync(string hash) =>
        (await Database.QueryAsync("SELECT 1 FROM blobs WHERE hash = @0", _ => true, hash)).Count > 0;

    public async Task<ByteString?> FindBlobAsync(string hash)
    {
        var found = await Database.QueryAsync(
            Patience.Long, "SELECT content FROM blobs WHERE hash = @0", row => row.GetFieldValue<byte[]>(0), hash);
        return found is [var content] ? UnsafeByteOperations.UnsafeWrap(content) : null;
    }

    /// <exception cref="InputException">It is missing or damaged.</exception>
    public async Task<ByteString> ReadBlobAsync(string hash) =>
        await FindBlobAsync(hash) is { } content && Blob.HashOf(content) == hash
        ? content
        : throw new InputException($"The store {Database.Location} has lost the plan or the data of this experiment. Submit it again.");

    /// <summary>Replaces the run's checkpoint, unless the experiment has ended or been taken over meanwhile.</summary>
    public Task PutCheckpointAsync(ExperimentRef experiment, CheckpointRecord checkpoint) => Database.ExecuteAsync(
        Patience.Long,
        $"""
        INSERT INTO checkpoints (experiment, run, content) SELECT id, @3, @4 FROM experiments
        WHERE {Catalogue.SameAndOpen} AND search_version = @5
        ON CONFLICT (experiment, run) DO UPDATE SET content = excluded.content
        """,
        experiment.Id, experiment.Stamp, experiment.Retries,
        checkpoint.Run, Trailers.Encode(checkpoint, ProductVersion.Search), ProductVersion.Search);

    /// <summary>Once a run has its outcome, neither its checkpoint nor its proof so far is of use.</summary>
    public Task DeleteCheckpointAsync(string experiment, int run) => Database.ExecuteAsync(
        """
        DELETE FROM checkpoints WHERE experiment = @0 AND run = @1;
        DELETE FROM interims WHERE experiment = @0 AND run = @1
        """,
        experiment, run);

    /// <summary>Replaces what a run's proof has come to. Unlike a checkpoint, it outlasts a cancellation.</summary>
    public Task PutInterimAsync(ExperimentRef experiment, InterimRecord interim) => Database.ExecuteAsync(
        """
        INSERT INTO interims (experiment, run, content) SELECT id, @3, @4 FROM experiments
        WHERE id = @0 AND stamp = @1 AND retries = @2 AND status NOT IN ('finished', 'failed')
        ON CONFLICT (experiment, run) DO UPDATE SET content = excluded.content
        """,
        experiment.Id, experiment.Stamp, experiment.Retries, interim.Run, interim.ToByteArray());

    /// <summary>Those of the lowest runs, without any that is damaged.</summary>
    public async Task<List<InterimRecord>> ReadInterimsAsync(string experiment, int most)
    {
        // A store that is only looked at is not migrated.
        if (!(await Schema.TablesAsync(Database)).Contains("interims"))
        {
            return [];
        }

        var found = await Database.QueryAsync(
            "SELECT content FROM interims WHERE experiment = @0 ORDER BY run LIMIT @1",
            row => ParseOrNull(InterimRecord.Parser, row.GetFieldValue<byte[]>(0)),
            experiment, most);
        return [.. found.OfType<InterimRecord>().Where(interim => interim.Result is not null)];
    }

    /// <summary>Replaces what is known of runs that may kill nodes, unless the experiment has ended.</summary>
    public Task PutAttemptsAsync(ExperimentRef experiment, AttemptsRecord attempts) => Database.ExecuteAsync(
        $"""
        INSERT INTO attempts (experiment, content) SELECT id, @3 FROM experiments WHERE {Catalogue.SameAndOpen}
        ON CONFLICT (experiment) DO UPDATE SET content = excluded.content
        """,
        experiment.Id, experiment.Stamp, experiment.Retries, attempts.ToByteArray());

    /// <summary>A damaged record counts as none: the attempts are then counted afresh.</summary>
    public async Task<AttemptsRecord> ReadAttemptsAsync(string experiment)
    {
        var found = await Database.QueryAsync(
            "SELECT content FROM attempts WHERE experiment = @0", row => row.GetFieldValue<byte[]>(0), experiment);
        return ParseOrNull(AttemptsRecord.Parser, found.SingleOrDefault() ?? []) ?? new AttemptsRecord();
    }

    /// <summary>
    /// Leaves out a damaged checkpoint, and one of another search version, which release 0.1.0 may write even after its
    /// experiment was taken over. Such a run starts again.
    /// </summary>
    public async Task<List<CheckpointRecord>> ReadCheckpointsAsync(string experiment)
    {
        var checkpoints = await Database.QueryAsync(
            Patience.Long,
            "SELECT content FROM checkpoints WHERE experiment = @0",
            row => Trailers.DecodeCheckpoint(row.GetFieldValue<byte[]>(0), ProductVersion.Search),
            experiment);
        return [.. checkpoints.OfType<CheckpointRecord>()];
    }

    public async Task<ResultsPage> ReadRunsAsync(ExperimentRef experiment, long after)
    {
        var events = await Database.QueryAsync(
            $"SELECT sequence_number, message FROM journal WHERE persistence_id = @0 AND sequence_number > @1 ORDER BY sequence_number LIMIT {EventsPerPage}",
            row => (Sequence: row.GetInt64(0), Bytes: UnsafeByteOperations.UnsafeWrap(row.GetFieldValue<byte[]>(1))),
            PersistenceIdOf(experiment),
            after);
        return new ResultsPage { Events = { events.Select(one => one.Bytes) }, Cursor = events is [.., var last] ? last.Sequence : after };
    }

    /// <summary>The experiment with its counts so far, which the journal's latest event holds.</summary>
    public async Task<ExperimentRow> CountRunsAsync(ExperimentRow experiment)
    {
        var latest = await Database.QueryAsync(
            "SELECT message FROM journal WHERE persistence_id = @0 ORDER BY sequence_number DESC LIMIT 1",
            row => Trailers.DecodeCounts(row.GetFieldValue<byte[]>(0)),
            PersistenceIdOf(experiment.Ref));
        var counts = latest.SingleOrDefault() ?? new RunsTrailer();
        return experiment with
        {
            RunsDone = counts.RunsDone,
            RunsFailed = counts.RunsFailed,
            Releases = [.. counts.Releases.Select(Trailers.Decode)],
        };
    }

    public void Dispose() => Database.Dispose();

    private static T? ParseOrNull<T>(MessageParser<T> parser, byte[] bytes)
        where T : class, IMessage<T>
    {
        try
        {
            return parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    private static void PrepareFolder(string file)
    {
        if (Directory.Exists(file))
        {
            throw new InputException($"The store {file} is a folder. Name a file, such as {Path.Combine(file, "store.db")}.");
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file) ?? ".");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The store {file} cannot be written, because its folder cannot be made: {error.Message} Name another --store.", error);
        }
    }
}

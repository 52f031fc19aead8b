namespace ActorPortfolio.Cluster.Storage;

/// <summary>Creates a store's tables, or checks that they are ones this version can read.</summary>
internal static class Schema
{
    public const int Format = 1;

    /// <returns>The store's identity.</returns>
    public static async Task<string> EnsureAsync(Database database)
    {
        var sqlite = database.Location.File is not null;
        var tables = await database.QueryAsync(
            sqlite ? "SELECT name FROM sqlite_master WHERE type = 'table'" : "SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()", row => row.GetString(0));
        if (!tables.Contains("store_info"))
        {
            if (tables.Exists(table => sqlite || table is "lease" or "blobs" or "experiments" or "checkpoints" or "journal"))
            {
                throw new InputException($"{database.Location} holds another program's tables. Name a new file or an empty database with --store.");
            }

            await CreateAsync(database, sqlite);
        }

        var (format, id) = (await database.QueryAsync("SELECT format, id FROM store_info", row => (row.GetInt32(0), row.GetString(1)))).Single();
        return format <= Format
            ? id
            : throw new InputException($"The store {database.Location} has format {format}, and this release reads up to {Format}. Use the newer release that wrote it.");
    }

    // One transaction under a lock, because nodes that start together all come here. The journal is laid out as
    // Akka.Persistence.Sql expects it; its unique key is what stops a coordinator that has been replaced.
    private static async Task CreateAsync(Database database, bool sqlite)
    {
        var (bytes, serial) = sqlite ? ("BLOB", "INTEGER PRIMARY KEY AUTOINCREMENT") : ("BYTEA", "BIGSERIAL PRIMARY KEY");
        if (sqlite)
        {
            await database.ExecuteAsync("PRAGMA journal_mode = WAL");
        }

        await database.ExecuteAsync(Patience.Long, $"""
            {(sqlite ? "BEGIN IMMEDIATE" : "SELECT pg_advisory_xact_lock(4053)")};
            CREATE TABLE IF NOT EXISTS store_info (format INTEGER NOT NULL, id TEXT NOT NULL);
            CREATE TABLE IF NOT EXISTS lease (term BIGINT NOT NULL, beat BIGINT NOT NULL, holder TEXT NOT NULL);
            CREATE TABLE IF NOT EXISTS blobs (hash TEXT PRIMARY KEY, content {bytes} NOT NULL);
            CREATE TABLE IF NOT EXISTS experiments (
              id TEXT PRIMARY KEY, name TEXT NOT NULL, status TEXT NOT NULL, owner TEXT NOT NULL, plan_hash TEXT NOT NULL, market_hash TEXT NOT NULL,
              runs_total INTEGER NOT NULL, runs_done INTEGER NOT NULL, runs_failed INTEGER NOT NULL, submitted BIGINT NOT NULL, touched BIGINT NOT NULL,
              product_version TEXT NOT NULL, search_version INTEGER NOT NULL, note TEXT NOT NULL);
            CREATE INDEX IF NOT EXISTS experiments_by_status ON experiments (status, owner);
            CREATE TABLE IF NOT EXISTS checkpoints (experiment TEXT NOT NULL, run INTEGER NOT NULL, content {bytes} NOT NULL, PRIMARY KEY (experiment, run));
            CREATE TABLE IF NOT EXISTS journal (
              ordering {serial}, deleted BOOLEAN NOT NULL, persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
              tags TEXT, message {bytes} NOT NULL, manifest TEXT, identifier INTEGER, writer_uuid TEXT, UNIQUE (persistence_id, sequence_number));
            INSERT INTO lease SELECT 0, 0, '' WHERE NOT EXISTS (SELECT 1 FROM lease);
            INSERT INTO store_info SELECT {Format}, '{Guid.NewGuid():N}' WHERE NOT EXISTS (SELECT 1 FROM store_info);
            {(sqlite ? "COMMIT" : "")}
            """);
    }
}

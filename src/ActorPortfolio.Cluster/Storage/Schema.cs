namespace ActorPortfolio.Cluster.Storage;

/// <summary>Creates a store's tables, checks that this release can read them, and migrates them.</summary>
internal static class Schema
{
    public const int Format = 2;

    /// <summary>What format 2 added to the table of experiments. The defaults describe a row of format 1.</summary>
    private static readonly (string Name, string Type)[] AddedColumns =
    [
        ("stamp", "TEXT NOT NULL DEFAULT ''"),
        ("retries", "INTEGER NOT NULL DEFAULT 0"),
        ("shared_bytes", "BIGINT NOT NULL DEFAULT 0"),
        ("run_bytes", "BIGINT NOT NULL DEFAULT 0"),
        ("cells_at_once", "INTEGER NOT NULL DEFAULT 1"),
    ];

    /// <param name="database">The store.</param>
    /// <param name="migrates">False to leave an older format as it is, so that its release can still open it.</param>
    /// <returns>The store's identity.</returns>
    public static async Task<string> EnsureAsync(Database database, bool migrates)
    {
        var sqlite = database.Location.File is not null;
        var tables = await TablesAsync(database);
        if (!tables.Contains("store_info"))
        {
            if (tables.Exists(table => sqlite || table is "lease" or "blobs" or "experiments" or "checkpoints" or "journal"))
            {
                throw new InputException($"{database.Location} holds another program's tables. Name a new file or an empty database with --store.");
            }

            await CreateAsync(database, sqlite);
            migrates = true;
        }

        var (format, id) = (await database.QueryAsync("SELECT format, id FROM store_info", row => (row.GetInt32(0), row.GetString(1)))).Single();
        if (format > Format)
        {
            throw new InputException(
                $"The store {database.Location} has format {format}, and this release reads up to {Format}. "
                + "Use the newer release that wrote it.");
        }

        // Format 2 was written without interims at first. Migrating again only adds what is missing.
        var isBehind = format < Format || !tables.Contains("interims");
        if (isBehind && migrates)
        {
            await (sqlite ? MigrateSqliteAsync(database) : MigratePostgresAsync(database));
        }

        return id;
    }

    public static Task<List<string>> TablesAsync(Database database) => database.QueryAsync(
        database.Location.File is not null
            ? "SELECT name FROM sqlite_master WHERE type = 'table'"
            : "SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()",
        row => row.GetString(0));

    /// <summary>The tables that format 2 added.</summary>
    private static string CreateTables(string bytes) => $"""
        CREATE TABLE IF NOT EXISTS attempts (experiment TEXT PRIMARY KEY, content {bytes} NOT NULL);
        CREATE TABLE IF NOT EXISTS interims (
          experiment TEXT NOT NULL, run INTEGER NOT NULL, content {bytes} NOT NULL, PRIMARY KEY (experiment, run))
        """;

    private static Task<int> MigratePostgresAsync(Database database)
    {
        var additions = AddedColumns.Select(column => $"ADD COLUMN IF NOT EXISTS {column.Name} {column.Type}");
        return database.ExecuteAsync(Patience.Long, $"""
            SELECT pg_advisory_xact_lock(4053);
            ALTER TABLE experiments {string.Join(", ", additions)};
            {CreateTables("BYTEA")};
            UPDATE store_info SET format = {Format} WHERE format < {Format}
            """);
    }

    // SQLite cannot add a column "if not exists", and another process may be at the same work. So each step stands
    // alone and may be repeated. Format 1 ignores what they add, and the number changes last.
    private static async Task MigrateSqliteAsync(Database database)
    {
        foreach (var (name, type) in AddedColumns)
        {
            try
            {
                await database.ExecuteAsync($"ALTER TABLE experiments ADD COLUMN {name} {type}");
            }
            catch (UnavailableException)
            {
                const string Find = "SELECT 1 FROM pragma_table_info('experiments') WHERE name = @0";
                if (await database.QueryAsync(Find, _ => true, name) is [])
                {
                    throw;
                }
            }
        }

        await database.ExecuteAsync(CreateTables("BLOB"));
        await database.ExecuteAsync($"UPDATE store_info SET format = {Format} WHERE format < {Format}");
    }

    // A new store begins in format 1, so that all stores take the same road to the present one.
    // One transaction under a lock, because nodes that start together all come here. The journal is laid out as
    // Akka.Persistence.Sql expects it; its unique key is what stops a coordinator that has been replaced.
    private static async Task CreateAsync(Database database, bool sqlite)
    {
        var (bytes, serial) = sqlite ? ("BLOB", "INTEGER PRIMARY KEY AUTOINCREMENT") : ("BYTEA", "BIGSERIAL PRIMARY KEY");
        if (sqlite)
        {
            // Only a new file can be made to shrink when experiments are deleted.
            await database.ExecuteAsync("PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL");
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
            INSERT INTO store_info SELECT 1, '{Guid.NewGuid():N}' WHERE NOT EXISTS (SELECT 1 FROM store_info);
            {(sqlite ? "COMMIT" : "")}
            """);
    }
}

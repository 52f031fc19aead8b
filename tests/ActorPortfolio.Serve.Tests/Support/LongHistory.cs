using Microsoft.Data.Sqlite;

namespace ActorPortfolio.Serve.Tests.Support;

internal static class LongHistory
{
    public const int Count = 10_000;

    /// <summary>Runs one experiment, and copies its row until they are e0 to e9999, the newest.</summary>
    public static async Task FillAsync(RunningServer server)
    {
        await server.AwaitStatusAsync(await server.SubmitAsync(Examples.BriefSpec, "e0"), "finished");
        await using var store = new SqliteConnection($"Data Source={server.Store};Pooling=false");
        await store.OpenAsync();
        await using var command = store.CreateCommand();
        command.CommandText = $"""
            CREATE TEMP TABLE copies AS
              WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {Count - 1})
              SELECT experiments.* FROM numbers, experiments;
            UPDATE copies SET id = 'e' || rowid, submitted = submitted + rowid;
            INSERT INTO experiments SELECT * FROM copies;
            """;
        await command.ExecuteNonQueryAsync();
    }
}

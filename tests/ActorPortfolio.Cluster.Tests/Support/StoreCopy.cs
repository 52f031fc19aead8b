using ActorPortfolio.Cluster.Storage;

namespace ActorPortfolio.Cluster.Tests;

internal static class StoreCopy
{
    /// <summary>Gives a PostgreSQL store the rows of a SQLite one.</summary>
    public static async Task CopyAsync(StoreLocation file, Database target)
    {
        using var source = new Database(file);
        foreach (var table in new[] { "blobs", "experiments", "checkpoints", "journal" })
        {
            var rows = await source.QueryAsync($"SELECT * FROM {table}", row => Enumerable.Range(0, row.FieldCount)
                .Where(column => row.GetName(column) != "ordering")
                .ToDictionary(row.GetName, column => row.GetName(column) == "deleted" ? false : row.GetValue(column)));
            foreach (var row in rows)
            {
                var places = string.Join(", ", Enumerable.Range(0, row.Count).Select(column => $"@{column}"));
                await target.ExecuteAsync(
                    $"INSERT INTO {table} ({string.Join(", ", row.Keys)}) VALUES ({places})", [.. row.Values]);
            }
        }
    }
}

using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>From format 1, as release 0.1.0 wrote it, to the present one.</summary>
public sealed class MigrationTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public MigrationTests() => File.Copy(
        Path.Combine(Repository.Root, "tests", "ActorPortfolio.Cluster.Tests", "Storage", "format-1", "store.db"),
        folder.PathOf("store.db"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Looking_leaves_the_format_and_a_change_raises_it_with_every_result_kept()
    {
        var before = await ResultsAsync(folder.Store());
        Assert.Equal(1, await FormatAsync(folder.Store()));

        await using (var bare = new BareStore(folder.Store()))
        {
            await new ExperimentClient(bare).PauseAsync("paused");
        }

        Assert.Equal(2, await FormatAsync(folder.Store()));
        Assert.Equal(before, await ResultsAsync(folder.Store()));
    }

    [Fact]
    public async Task A_migration_that_was_cut_short_is_read_and_then_finished_by_several_at_once()
    {
        var before = await ResultsAsync(folder.Store());
        using (var database = new Database(folder.Store()))
        {
            await database.ExecuteAsync("ALTER TABLE experiments ADD COLUMN stamp TEXT NOT NULL DEFAULT ''");
        }

        Assert.Equal(before, await ResultsAsync(folder.Store()));
        await OpenTogetherAsync(folder.Store());
        Assert.Equal(before, await ResultsAsync(folder.Store()));
    }

    [Fact]
    public async Task An_experiment_of_format_1_is_deleted_without_harm_to_the_others()
    {
        var before = await ResultsAsync(folder.Store());
        await using (var bare = new BareStore(folder.Store()))
        {
            await new ExperimentClient(bare).DeleteAsync("study");
        }

        Assert.Equal(before.Where(run => run.Id != "study"), await ResultsAsync(folder.Store()));
    }

    [PostgresFact]
    public async Task On_PostgreSQL_several_nodes_migrate_at_once()
    {
        using var server = new PostgresServer();
        var location = StoreLocation.Parse(server.CreateDatabase());
        using (var store = await Store.OpenAsync(location))
        {
            await store.Database.ExecuteAsync("""
                ALTER TABLE experiments DROP stamp, DROP retries, DROP shared_bytes, DROP run_bytes, DROP cells_at_once;
                DROP TABLE attempts, interims;
                UPDATE store_info SET format = 1
                """);
            await StoreCopy.CopyAsync(folder.Store(), store.Database);
        }

        var expected = await ResultsAsync(folder.Store());
        Assert.Equal(expected, await ResultsAsync(location));
        await OpenTogetherAsync(location);
        Assert.Equal(expected, await ResultsAsync(location));
    }

    private static async Task OpenTogetherAsync(StoreLocation location)
    {
        Assert.Equal(1, await FormatAsync(location));
        var stores = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Store.OpenAsync(location)));
        Assert.Equal(new AttemptsRecord(), await stores[0].ReadAttemptsAsync("paused"));
        Array.ForEach(stores, store => store.Dispose());
        Assert.Equal(2, await FormatAsync(location));
    }

    private static async Task<int> FormatAsync(StoreLocation location)
    {
        using var database = new Database(location);
        return (await database.QueryAsync("SELECT format FROM store_info", row => row.GetInt32(0))).Single();
    }

    private static async Task<List<(string Id, OutcomeRecord Run)>> ResultsAsync(StoreLocation location)
    {
        await using var bare = new BareStore(location);
        var client = new ExperimentClient(bare);
        var runs = new List<(string, OutcomeRecord)>();
        foreach (var experiment in await client.ListAsync())
        {
            var stored = await client.ResultsAsync(experiment.Id);
            await client.DataAsync(stored);
            runs.AddRange(stored.Outcomes.Select(outcome => (experiment.Id, OutcomeCodec.Encode(outcome, 0))));
        }

        Assert.NotEmpty(runs);
        return runs;
    }
}

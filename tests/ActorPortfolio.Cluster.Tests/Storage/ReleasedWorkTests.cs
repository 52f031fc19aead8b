using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>Finishes what the released program left in unfinished-0.1.0, whose README says how it was made.</summary>
public sealed class ReleasedWorkTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(
        Repository.Root, "tests", "ActorPortfolio.Cluster.Tests", "Storage", "unfinished-0.1.0", "store.db");

    private readonly ScratchFolder folder = new();

    public ReleasedWorkTests() => File.Copy(Fixture, folder.PathOf("store.db"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Resuming_finishes_a_paused_study()
    {
        var before = await AsOlderAsync(folder.Store(), "study");
        var log = new LogLines();
        var settings = new NodeSettings { Store = folder.Store(), Threads = 1 };
        await using var node = await EmbeddedNode.StartAsync(settings, log.Logger);
        var client = new ExperimentClient(node);
        await client.ResumeAsync("study");

        await AssertFinishedAsync(client, before, log);
    }

    [PostgresFact]
    public async Task A_coordinator_on_PostgreSQL_finishes_a_running_backtest_and_leaves_what_is_paused()
    {
        using var server = new PostgresServer();
        var location = StoreLocation.Parse(server.CreateDatabase());
        using var store = await Store.OpenAsync(location);
        await StoreCopy.CopyAsync(folder.Store(), store.Database);
        var before = await AsOlderAsync(location, "backtest");
        Assert.True(before.Plan.Cells.Single().Linked);

        await using var node = await TestNode.UpAsync(new NodeSettings { Store = location });
        await AssertFinishedAsync(node.Client, before, node.Log);
        Assert.True(await store.Catalogue.FindAsync("study") is { Status: Statuses.Paused, AwaitsTakeOver: true });
    }

    /// <returns>The experiment as the release left it.</returns>
    private static async Task<StoredExperiment> AsOlderAsync(StoreLocation location, string id)
    {
        using var store = await Store.OpenAsync(location);
        Assert.NotEmpty(await store.Database.QueryAsync("SELECT 1 FROM checkpoints WHERE experiment = @0", _ => 1, id));

        // This changes nothing once the search version has been raised past the fixture's.
        await store.Database.ExecuteAsync(
            "UPDATE experiments SET search_version = @0 - 1 WHERE search_version = @0", ProductVersion.Search);
        await using var bare = new BareStore(location);
        var before = await new ExperimentClient(bare).ResultsAsync(id);
        Assert.InRange(before.Outcomes.Count, 2, before.Plan.RunCount - 2);
        Assert.Equal([new("0.1.0", before.Outcomes.Count)], before.Status.Releases.Select(Trailers.Decode));
        return before;
    }

    private static async Task AssertFinishedAsync(ExperimentClient client, StoredExperiment before, LogLines log)
    {
        var after = await client.FinishAsync(before.Status.Id);
        Assert.Equal((Statuses.Finished, 0), (after.Status.Status, after.Status.RunsFailed));
        Assert.Equal(after.Plan.RunCount, after.Outcomes.Count);
        Assert.Equal(ReleaseShare.Of(after.Outcomes), after.Status.Releases.Select(Trailers.Decode));
        Assert.Single(log.Events("experiment-taken-over"));
        Assert.Empty(log.Events("run-resumed"));

        var source = new RunSource(after.Plan, await client.DataAsync(after), 1);
        foreach (var outcome in after.Outcomes)
        {
            if (before.Outcomes.SingleOrDefault(old => old.Run == outcome.Run) is { } recorded)
            {
                Assert.Equal(OutcomeCodec.Encode(recorded, 0), OutcomeCodec.Encode(outcome, 0));
                continue;
            }

            var previous = after.Plan.NeedsPrevious(outcome.Run) ? after.Outcomes[outcome.Run - 1] : null;
            var fresh = TeamRunner.Run(source.Open(outcome.Run, previous), new RunControl());
            Assert.Equal(Runs.Timeless(source.Succeeded(outcome.Run, previous, fresh)), Runs.Timeless(outcome));
        }
    }
}

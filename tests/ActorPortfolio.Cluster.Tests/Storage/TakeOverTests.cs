using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>The test plays the other releases, by writing to the store what they would.</summary>
public sealed class TakeOverTests : IAsyncLifetime, IDisposable
{
    private const int Older = ProductVersion.Search - 1;
    private const int Newer = ProductVersion.Search + 1;

    private static readonly ExperimentPlan Plan =
        SimulatedSource.PlanOf(1, new ExperimentCell([], Windows: 5, Linked: true));

    private readonly ScratchFolder folder = new();
    private readonly LogLines log = new();
    private readonly RunLedger ledger = new(Plan);
    private Store store = null!;

    public async Task InitializeAsync()
    {
        store = await Store.OpenAsync(folder.Store());
        var (plan, market) = (PlanCodec.Encode(Plan), MarketCodec.Encode(SimulatedSource.Data));
        var experiment = new ExperimentRef { Id = "e", PlanHash = Blob.HashOf(plan), MarketHash = Blob.HashOf(market) };
        await store.PutBlobAsync(experiment.PlanHash, plan);
        await store.PutBlobAsync(experiment.MarketHash, market);
        await store.Catalogue.AddAsync(
            new ExperimentRow(experiment, "e", 5) { SearchVersion = Older, ProductVersion = "0.0.10" });
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task After_a_second_upgrade_linked_windows_go_on_from_the_recorded_ones()
    {
        await RecordAsync(run: 0, "0.0.9", carried: 100);
        var recorded = await RecordAsync(run: 1, "0.0.10", carried: 200);
        await PutCheckpointAsync(run: 2, Older);

        await using var node = await StartAsync();
        var client = new ExperimentClient(node);
        Assert.Contains("from release 0.0.10", (await client.StatusAsync("e")).Note, StringComparison.Ordinal);
        await client.ResumeAsync("e");
        var stored = await client.FinishAsync("e");

        var source = new SimulatedSource(Plan);
        var next = source.Succeeded(2, recorded, TeamRunner.Run(source.Open(2, recorded), new()));
        Assert.Equal(Runs.Timeless(next), Runs.Timeless(stored.Outcomes[2]));
        Assert.NotEqual(Runs.Timeless(LocalRunner.Run(Plan, source, 1)[2]), Runs.Timeless(stored.Outcomes[2]));
        ReleaseShare[] shares = [new("0.0.9", 1), new("0.0.10", 1), new(ProductVersion.Text, 3)];
        Assert.Equal(shares, ReleaseShare.Of(stored.Outcomes));
        Assert.Equal(shares, stored.Status.Releases.Select(Trailers.Decode));
        Assert.Equal(ProductVersion.Text, stored.Status.ProductVersion);
    }

    [Fact]
    public async Task Runs_that_are_all_recorded_only_need_their_experiment_closed()
    {
        for (var run = 0; run < Plan.RunCount; run++)
        {
            await RecordAsync(run, "0.0.10", carried: run);
        }

        await using var node = await StartAsync();
        var client = new ExperimentClient(node);
        await client.ResumeAsync("e");
        var status = (await client.FinishAsync("e")).Status;
        Assert.Equal(Statuses.Finished, status.Status);
        Assert.Equal([new("0.0.10", 5)], status.Releases.Select(Trailers.Decode));
    }

    [Fact]
    public async Task A_crash_in_the_middle_of_taking_over_leaves_no_checkpoint_to_resume()
    {
        await PutCheckpointAsync(run: 0, Older);
        await store.Database.ExecuteAsync(
            "CREATE TRIGGER crash BEFORE UPDATE ON experiments BEGIN SELECT RAISE(FAIL, 'crash'); END");
        await Assert.ThrowsAsync<UnavailableException>(() => store.Catalogue.TakeOverAsync("e"));
        Assert.True(await store.Catalogue.FindAsync("e") is { SearchVersion: Older, ProductVersion: "0.0.10" });
        Assert.Empty(await store.Database.QueryAsync("SELECT 1 FROM checkpoints", _ => 1));

        await store.Database.ExecuteAsync("DROP TRIGGER crash");
        await store.Catalogue.TakeOverAsync("e");
        Assert.Equal(ProductVersion.Search, (await store.Catalogue.FindAsync("e"))?.SearchVersion);
    }

    [Fact]
    public async Task Only_checkpoints_of_this_search_version_are_read_and_taking_over_again_keeps_them()
    {
        await store.Catalogue.TakeOverAsync("e");
        await PutCheckpointAsync(run: 0, Older);
        await PutCheckpointAsync(run: 1, Newer);
        var own = new CheckpointRecord { Run = 2, Epoch = 7 };
        await store.PutCheckpointAsync(new ExperimentRef { Id = "e" }, own);

        await store.Catalogue.TakeOverAsync("e");
        Assert.Equal([own], await store.ReadCheckpointsAsync("e"));
    }

    [Fact]
    public void A_checkpoint_without_a_trailer_is_of_the_first_search_version()
    {
        var checkpoint = new CheckpointRecord { Run = 2, Epoch = 7 };
        Assert.Equal(checkpoint, Trailers.DecodeCheckpoint(checkpoint.ToByteArray(), searchVersion: 1));
        Assert.Null(Trailers.DecodeCheckpoint(checkpoint.ToByteArray(), searchVersion: 2));
    }

    [Fact]
    public void Records_leave_the_trailers_their_field_numbers()
    {
        var records = new[] { CheckpointRecord.Descriptor, RunsRecorded.Descriptor };
        var fields = records.SelectMany(record => record.Fields.InFieldNumberOrder());
        Assert.All(fields, field => Assert.InRange(field.FieldNumber, 1, 999));
    }

    [Fact]
    public async Task What_a_newer_release_has_taken_over_is_refused_and_left_alone()
    {
        await store.Database.ExecuteAsync(
            "UPDATE experiments SET search_version = @0, product_version = '99.0.0'", Newer);
        var before = await store.Catalogue.FindAsync("e");

        await using var bare = new BareStore(folder.Store());
        var refusal = await Assert.ThrowsAsync<InputException>(() => new ExperimentClient(bare).ResumeAsync("e"));
        Assert.Contains("release 99.0.0", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(await store.Catalogue.RunningAsync(ExperimentRow.ClusterOwner));

        // As a process would that had looked just before the newer one came.
        await store.Catalogue.ResumeAsync("e", "late");
        await store.Catalogue.TakeOverAsync("e");
        await store.PutCheckpointAsync(new ExperimentRef { Id = "e" }, new CheckpointRecord());
        Assert.Equal(before, await store.Catalogue.FindAsync("e"));
        Assert.Empty(await store.Database.QueryAsync("SELECT 1 FROM checkpoints", _ => 1));
    }

    private Task<EmbeddedNode> StartAsync() => EmbeddedNode.StartAsync(
        new NodeSettings { Store = folder.Store(), Threads = 1, Sources = (plan, _) => new SimulatedSource(plan) },
        log.Logger);

    private Task<int> PutCheckpointAsync(int run, int searchVersion) => store.Database.ExecuteAsync(
        "INSERT INTO checkpoints VALUES ('e', @0, @1)",
        run, Trailers.Encode(new CheckpointRecord { Run = run, Epoch = 1 }, searchVersion));

    private async Task<RunOutcome> RecordAsync(int run, string release, double carried)
    {
        var outcome = new RunOutcome(run, new OptimizeResult(), null, [new("value", carried)]) { Release = release };
        var recorded = ledger.Decide([OutcomeCodec.Encode(outcome, 0)])!;
        ledger.Apply(recorded);
        await store.Database.ExecuteAsync(
            """
            INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, manifest, identifier)
            VALUES (false, 'experiment-e', @0, 0, @1, @2, @3)
            """,
            run + 1, recorded.ToByteArray(), WireSerializer.RunsManifest, WireSerializer.Id);
        return outcome;
    }
}

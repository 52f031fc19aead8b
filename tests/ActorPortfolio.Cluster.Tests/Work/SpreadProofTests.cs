using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Experiments;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Teams;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public sealed class SpreadProofTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(""" "objective": "variance", "max-assets": 10, "covariance": "ledoit-wolf", "proof-nodes": 3000 """)]
    [InlineData(""" "objective": "variance", "min-weight": 0.06, "l2": 0.1, "proof-nodes": 3000 """)]
    [InlineData(""" "objective": "cvar", "min-assets": 4, "max-assets": 4, "proof-nodes": 400 """)]
    [InlineData(""" "max-assets": 4, "max-short": 0.3, "cash": 0.01, "marr": 0.02, "proof-nodes": 3000 """)]
    public void A_proof_goes_on_from_the_bytes_of_any_epoch_with_the_same_bits(string options)
    {
        var plan = PlanOf($""" "algorithm": "exact", {options} """);
        var source = new RunSource(plan, HardProof.Data, threads: 1);
        var expected = TeamRunner.Run(source.Open(0, null), new RunControl());

        TeamSnapshot? searched = null;
        var run = source.Open(0, null);
        TeamRunner.Run(run, new RunControl(), observe: barrier => searched = barrier);
        var snapshot = searched! with { Progress = run.Proof!.Begin(searched.Progress) };
        var codec = new ProofCodec(run.Proof.Prover.Model.Count);
        using var thread = new ComputeThreads(1);
        while (snapshot.Progress.StoppedBy is null)
        {
            var stored = CheckpointRecord.Parser.ParseFrom(TeamCodec.Encode(0, snapshot).ToByteArray());
            snapshot = TeamCodec.Decode(stored, HardProof.Assets + 1, codec);
            snapshot = snapshot with { Progress = source.Open(0, null).Proof!.Advance(snapshot.Progress, thread) };
        }

        var resumed = TeamRunner.Run(source.Open(0, null), new RunControl(), snapshot);
        Assert.InRange(snapshot.Progress.Proof!.Epochs, 8, int.MaxValue);
        Assert.Equal(
            Runs.Timeless(source.Succeeded(0, null, expected)), Runs.Timeless(source.Succeeded(0, null, resumed)));
        Assert.Throws<InvalidDataException>(
            () => new ProofCodec(500).Decode(ProofCodec.Encode(snapshot.Progress.Proof)));
    }

    [Fact]
    public async Task Idle_nodes_take_subtrees_of_a_long_proof_and_change_no_bit()
    {
        await using var first = await TestNode.UpAsync(new NodeSettings { Store = folder.Store() });
        await using var second = await TestNode.UpAsync(new NodeSettings { Seeds = [first.Address] });
        await first.ShowUntil(view => view.Nodes.Count(node => node.Threads > 0) == 2);

        var plan = PlanOf(HardProof.Options + """, "proof-nodes": 60000""");
        var stored = await first.Client.RunAsync(plan, HardProof.Data);

        stored.AssertSameAsPlainLoop(new RunSource(plan, HardProof.Data, threads: 1));
        Assert.NotEmpty(first.Log.Events("subtrees-hosted").Concat(second.Log.Events("subtrees-hosted")));
        Assert.Empty(first.Log.Events("subtrees-moved").Concat(second.Log.Events("subtrees-moved")));
        Assert.Empty(stored.Unfinished);
    }

    [Fact]
    public async Task A_paused_or_cancelled_proof_gives_its_portfolio_and_its_bound()
    {
        var log = new LogLines();
        await using (var node = await EmbeddedNode.StartAsync(new NodeSettings { Store = folder.Store() }, log.Logger))
        {
            var client = new ExperimentClient(node);
            await client.SubmitAsync("hard", PlanOf(HardProof.Options), HardProof.Data);
            var running = await client.StatusUntil("hard", now => now.Teams is [{ Nodes: > 20_000, HasGap: true }]);

            var paused = Assert.Single((await client.PauseAsync("hard")).Teams);
            Assert.InRange(paused.Gap, 1e-6, running.Teams[0].Gap);
            Assert.InRange(paused.Nodes, running.Teams[0].Nodes, long.MaxValue);

            await log.WaitFor("checkpoint-stored");
            await client.ResumeAsync("hard");
            await client.StatusUntil(
                "hard", now => now is { Teams: [{ Node: not "" } team] } && team.Nodes > paused.Nodes);
            Assert.Single(log.Events("run-resumed"));
            Assert.Equal(Statuses.Cancelled, (await client.CancelAsync("hard")).Status);
        }

        await using var store = new BareStore(folder.Store());
        var stored = await new ExperimentClient(store).ResultsAsync("hard");
        var result = Assert.Single(stored.Unfinished).Result;
        Assert.Empty(stored.Outcomes);
        Assert.Equal((StopReason.Interrupted, "feasible"), (result.StoppedBy, result.Status));
        Assert.Equal(1, result.Holdings.Sum(held => held.Weight), 1e-9);
        Assert.InRange(result.Bound!.Value, 0, result.Value);
        Assert.Equal(result.Bound, Assert.Single(stored.Status.Teams).Bound);

        await new ExperimentClient(store).DeleteAsync("hard");
        using var emptied = await Store.OpenAsync(folder.Store());
        Assert.Empty(await emptied.Database.QueryAsync("SELECT 1 FROM interims", _ => 1));
    }

    [Fact]
    public async Task A_spread_proof_keeps_to_its_time_limit()
    {
        var settings = new NodeSettings { Store = folder.Store(), Spread = SpreadPolicy.Always };
        await using var node = await EmbeddedNode.StartAsync(settings, new LogLines().Logger);
        var plan = PlanOf(HardProof.Options + """, "time-limit": 2""");
        var late = (await new ExperimentClient(node).RunAsync(plan, HardProof.Data)).Outcomes[0].Result!;

        var again = PlanOf(HardProof.Options + $""", "epochs": {late.Epochs}""");
        var repeated = Studies.Run(again, HardProof.Data)[0].Result!;
        Assert.Equal(StopReason.TimeLimit, late.StoppedBy);
        Assert.Equal(
            (repeated.Value, repeated.Bound, repeated.Evaluations), (late.Value, late.Bound, late.Evaluations));
    }

    [Fact]
    public async Task The_home_explores_what_another_node_has_not_answered()
    {
        var board = new RoundBoard(5);
        SubtreeResult[] results = [.. Enumerable.Range(0, 5).Select(index => new SubtreeResult([], 0, null, index, 0))];
        Assert.Equal([0, 1], board.TakeBatch(parts: 1, least: 1, most: 2));
        board.Put(0, results[0]);

        List<int> atHome = [];
        while (board.TakeAtHome() is { } index)
        {
            atHome.Add(index);
            board.Put(index, results[index]);
        }

        board.Put(1, results[4]);
        Assert.Equal([2, 3, 4, 1], atHome);
        Assert.Empty(board.TakeBatch(parts: 1, least: 1, most: 2));
        Assert.Equal(results, await board.Done);
    }

    private static ExperimentPlan PlanOf(string options) =>
        Studies.Plan($$"""{ "data": ["synthetic.csv"], "options": { {{options}} } }""", HardProof.Data);
}

using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Core.Tests.Proofs;

public class RoundTests
{
    private static readonly Market Market = SyntheticMarket.Estimated(assets: 60, periods: 70);

    private static readonly OptimizeOptions Exact =
        new() { Objective = "variance", MaxAssets = 9, Algorithm = "exact" };

    private static readonly Settings Hard = Settings.Parse(
        HardProof.Arguments.Chunk(2).Select(option => KeyValuePair.Create(option[0][2..], option[1])));

    private static readonly (Market Market, OptimizeOptions Options) Endless =
        (MarketEstimator.Estimate(HardProof.Data, Hard.Market, threads: 1), Hard.Optimize);

    public static TheoryData<string> Problems => ["variance", "sharpe", "cvar", "shorts", "buy-ins"];

    [Theory]
    [MemberData(nameof(Problems))]
    public void Threads_change_no_bit_of_a_proof(string problem)
    {
        var alone = Optimizer.Optimize(Market, OptionsOf(problem), threads: 1);
        var shared = Optimizer.Optimize(Market, OptionsOf(problem), threads: 5);
        Assert.True(alone.IsOptimal);
        Assert.Equal(Bits(alone), Bits(shared));
    }

    /// <summary>
    /// As on a cluster: backwards, some twice, and by provers that have seen nothing of the earlier rounds.
    /// </summary>
    [Theory]
    [MemberData(nameof(Problems))]
    public void A_subtree_is_a_pure_function_of_its_nodes_and_a_proof_mends_a_poor_incumbent(string problem)
    {
        var (model, anchor) = ModelBuilder.BuildProblem(Market, OptionsOf(problem));
        var optimum = model.Objective.ValueOf(1) * Optimizer.Optimize(Market, OptionsOf(problem)).Value;
        var prover = new Prover(model, ProofBudget.Unlimited);
        var state = prover.Begin(RootSolution.Of(model).Relaxed, anchor);
        using var thread = new ComputeThreads(1);
        while (!prover.IsOver(state))
        {
            var next = prover.Advance(state, thread);
            if (prover.Deal(state) is { } round)
            {
                var stranger = new Prover(model, ProofBudget.Unlimited);
                stranger.Explore(round.Terms, round.Subtrees[0]);
                var backwards = Enumerable.Reverse(round.Subtrees).Select(one => stranger.Explore(round.Terms, one));
                Assert.Equal(
                    Bits(next), Bits(stranger.Merge(state, round, [.. backwards.ToList().AsEnumerable().Reverse()])));
            }

            Assert.InRange(next.Bound, state.Bound - (1e-8 * Math.Abs(optimum)), optimum + (1e-9 * Math.Abs(optimum)));
            state = next;
        }

        Assert.Equal(1, state.Best.Cost / optimum, 1e-8);
        Assert.Equal(1, state.Bound / optimum, 1e-8);
        Assert.Equal(problem != "cvar", state.Basis is not null);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    [InlineData("memetic")]
    public void A_gap_stops_the_proof_there_and_not_before(string algorithm)
    {
        var whole = Optimizer.Optimize(Market, OptionsOf("shorts"));
        var early = Optimizer.Optimize(Market, OptionsOf("shorts") with { Algorithm = algorithm, Gap = 0.05 });
        Assert.InRange(early.Gap!.Value, 1e-6, 0.05);
        Assert.Equal(("feasible", StopReason.Completed), (early.Status, early.StoppedBy));
        Assert.InRange(early.Bound!.Value, 0, whole.Value);
        Assert.InRange(early.Evaluations, 1, whole.Evaluations - 1);
    }

    [Fact]
    public void A_gap_without_a_bound_gets_a_warning()
    {
        var options = new OptimizeOptions { Objective = "var", MaxAssets = 3, Gap = 0.01, Epochs = 1 };
        Assert.Contains(Optimizer.Optimize(Market, options).Warnings, text => text.StartsWith("--gap changes nothing"));
        var byRule = Optimizer.Optimize(Market, new OptimizeOptions { Objective = "hrp", Gap = 0.01 });
        Assert.Contains(byRule.Warnings, text => text.StartsWith("--gap changes nothing"));
        Assert.Throws<InputException>(() => Optimizer.Optimize(Market, Exact with { Gap = -1 }));
    }

    [Fact]
    public void A_cancelled_proof_gives_its_portfolio_and_bound_which_its_epochs_repeat()
    {
        using var stop = new CancellationTokenSource();
        var control = new RunControl(2, status => StopAfter(status.Nodes), stop.Token);
        var cancelled = Optimizer.Optimize(Endless.Market, Endless.Options, control);
        var repeated = Optimizer.Optimize(Endless.Market, Endless.Options with { Epochs = cancelled.Epochs });
        Assert.Equal(StopReason.Interrupted, cancelled.StoppedBy);
        Assert.InRange(cancelled.Gap!.Value, 1e-4, 10);
        Assert.Equal(Bits(cancelled), Bits(repeated));

        void StopAfter(long? nodes)
        {
            if (nodes > 500)
            {
                // Later, so that it falls into the next epoch.
                stop.CancelAfter(1);
            }
        }
    }

    [Fact]
    public void A_time_limit_gives_up_the_epoch_in_hand()
    {
        var late = Optimizer.Optimize(Endless.Market, Endless.Options with { TimeLimit = 1 });
        var repeated = Optimizer.Optimize(Endless.Market, Endless.Options with { Epochs = late.Epochs });
        Assert.Equal(StopReason.TimeLimit, late.StoppedBy);
        Assert.Equal(Bits(late), Bits(repeated));
    }

    [Fact]
    public void A_time_limit_also_ends_the_proof_beside_a_papers_method()
    {
        var market = MarketEstimator.Estimate(HardProof.WideData, new MarketOptions(), threads: 1);
        var options = new OptimizeOptions { Algorithm = "ta", Objective = "variance", MaxAssets = 12, Gap = 0 };
        var late = Optimizer.Optimize(market, options.With("thresholds", "5") with { TimeLimit = 1 });
        Assert.Equal(StopReason.TimeLimit, late.StoppedBy);
        Assert.InRange(late.Bound!.Value, 0, late.Value);
    }

    [Fact]
    public void A_full_open_list_is_worked_off_depth_first()
    {
        var (model, anchor) = ModelBuilder.BuildProblem(Market, OptionsOf("cvar"));
        var prover = new Prover(model, ProofBudget.Unlimited);
        var state = prover.Begin(RootSolution.Of(model).Relaxed, anchor);
        var root = state.Pass.Open.Single();
        var copies = Enumerable.Repeat(root, (Round.MostOpenBytes / root.Bytes) + 1).ToArray();
        state = state with { Pass = state.Pass with { Open = copies }, TreeWork = 100_000_000_000 };

        var round = prover.Deal(state)!;
        var result = prover.Explore(round.Terms, round.Subtrees[0]);
        Assert.InRange(result.Solves, 200, long.MaxValue);
        Assert.InRange(result.Open.Length, 0, round.Subtrees[0].Nodes.Length + model.Count);
    }

    [Fact]
    public void Stances_are_packed_without_loss() => Assert.All(Seeds.Repeated(20), seed =>
    {
        var random = Rng.For(seed, 2);
        Stance[] open = [.. Enumerable.Range(0, 9).SelectMany(_ =>
            Enumerable.Repeat((Stance)random.Next(16), random.Next(2) == 0 ? 1 : random.Next(9000)))];
        var node = new Node(Node.Pack(open), Relaxed.Unknown);
        Assert.Equal(open, Node.Unpack(node.Stances));
        Assert.InRange(node.Stances.Length, 2, 60);
    });

    private static OptimizeOptions OptionsOf(string problem) => problem switch
    {
        "shorts" => Exact with { MaxAssets = 6, MaxShort = 0.3 },
        "buy-ins" => Exact with { MaxAssets = null, MinWeight = 0.085, L2 = 0.5 },
        "cvar" => Exact with { Objective = problem, MaxAssets = 4 },
        _ => Exact with { Objective = problem, MaxAssets = 14, Marr = -5, L2 = 0.05 },
    };

    private static object Bits(OptimizeResult result) =>
        (result.Value, result.Bound, result.Evaluations, result.Epochs, string.Join(' ', result.Holdings));

    private static object Bits(ProofState state) => (
        state.Best.Cost,
        state.Bound,
        state.Nodes,
        state.Work,
        string.Join(' ', state.Pass.Open.Select(node =>
            (Convert.ToHexString(node.Stances), node.Bound, node.Holdings))));
}

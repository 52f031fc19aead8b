using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Experiments;

/// <summary>Offers are counted, never timed. The turns benchmark measures the time between them.</summary>
public class TurnTests
{
    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 30, periods: 120);

    [Theory]
    [InlineData(""" "algorithm": "saipo", "pilot-runs": 1, "pilot-chain-length": 1000000 """)]
    [InlineData(""" "algorithm": "ta", "thresholds": 1000000 """)]
    [InlineData(""" "objective": "gilli", "gilli-samples": 1000000 """)]
    [InlineData(""" "algorithm": "genpo", "population": 10000, "mutation-rate": 1 """)]
    public void One_long_step_makes_many_offers_and_ends_at_the_first_after_a_cancellation(string options)
    {
        var source = SourceOf(options);
        Assert.Throws<OperationCanceledException>(() => CancelAtOffer(20_000, () =>
        {
            var run = source.Open(0, null);
            run.Advance(0, run.Start(0));
        }));
    }

    /// <summary>Runs share their market, tuning, relaxation and proof, and a dropped one must spoil none.</summary>
    [Theory]
    [InlineData(""" "algorithm": "saipo", "max-assets": 4, "pilot-runs": 2, "max-chain-length": 200 """)]
    [InlineData(""" "algorithm": "genpo", "max-assets": 4, "generations": 2, "objective": "cvar" """)]
    [InlineData(""" "algorithm": "exact", "max-assets": 3, "covariance": "ledoit-wolf" """)]
    [InlineData(""" "algorithm": "memetic", "max-assets": 5, "objective": "sortino", "patience": 2 """)]
    [InlineData(""" "objective": "drawdown" """)]
    [InlineData(""" "objective": "hrp", "covariance": "nonlinear" """)]
    [InlineData(""" "objective": "risk-parity", "covariance": "factor" """)]
    public void A_run_that_is_cancelled_anywhere_leaves_the_next_its_bits(string options)
    {
        var offers = 0;
        var undisturbed = SourceOf(options);
        OptimizeResult expected;
        using (Turns.Hosted(() => offers++, CancellationToken.None))
        {
            expected = Run(undisturbed);
        }

        for (var at = 1; at < offers; at += 1 + Math.Min(at, offers / 12))
        {
            var source = SourceOf(options);
            Assert.Throws<OperationCanceledException>(() => CancelAtOffer(at, () => Run(source)));
            var actual = Run(source);
            Assert.Equal((expected.Value, expected.Bound), (actual.Value, actual.Bound));
            Assert.Equal(expected.Holdings, actual.Holdings);
        }
    }

    [Fact]
    public void Validating_a_grid_offers_a_turn_for_each_cell()
    {
        var epochs = string.Join(',', Enumerable.Range(1, 300));
        var plan = Studies.Plan($$"""{ "data": ["x"], "grid": { "epochs": [{{epochs}}] } }""", Data);
        Assert.Throws<OperationCanceledException>(() => CancelAtOffer(299, new RunSource(plan, Data, 1).Validate));
    }

    [Fact]
    public void Helping_threads_are_cancelled_with_the_one_that_they_help()
    {
        using var cancellation = new CancellationTokenSource();
        using var host = Turns.Hosted(giveWay: null, cancellation.Token);
        using var allAtWork = new Barrier(3, _ => cancellation.Cancel());
        Assert.Throws<OperationCanceledException>(() => ComputeThreads.For(3, threads: 3, _ =>
        {
            for (allAtWork.SignalAndWait(CancellationToken.None); ;)
            {
                Turns.Offer();
            }
        }));
    }

    [Fact]
    public void Warming_up_changes_no_result()
    {
        const string Options = """ "algorithm": "taipo", "max-assets": 4, "max-chain-length": 200 """;
        var source = SourceOf(Options);
        source.Warm(0, source.Open(0, null));
        Assert.Equal(Run(SourceOf(Options)).Holdings, Run(source).Holdings);
    }

    private static RunSource SourceOf(string options) =>
        new(Studies.Plan($$"""{ "data": ["x"], "repetitions": 2, "options": { {{options}} } }""", Data), Data, 1);

    private static OptimizeResult Run(RunSource source) => TeamRunner.Run(source.Open(0, null), new RunControl());

    private static void CancelAtOffer(int last, Action work)
    {
        using var cancellation = new CancellationTokenSource();
        var offers = 0;
        using var host = Turns.Hosted(Count, cancellation.Token);
        work();

        void Count()
        {
            if (++offers == last)
            {
                cancellation.Cancel();
            }
        }
    }
}

using ActorPortfolio.Data;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Proofs;

/// <summary>The benchmark <c>proofs</c> runs the rows and instances that take too long here.</summary>
public class ReferenceProofTests
{
    [SharedFact]
    public void The_reference_problems_of_moments_are_proved_at_their_values() => Assert.All(
        ProofReference.All().Where(row => row.Seconds is not null || row.Arguments.Contains("--max-assets 5")),
        row =>
        {
            var (market, options) = row.Read();
            if (options.Objective != "cvar")
            {
                var result = Optimizer.Optimize(market, options with { Algorithm = "exact" });
                Assert.True(result.IsOptimal);
                Assert.Equal(1, result.Value / row.Value, 1e-6);
            }
        });

    [SharedFact]
    public void Cash_at_the_MARR_changes_neither_the_best_ratio_nor_its_proof()
    {
        var market = MarketFiles.Read([Repository.Shared("data/orlib/port4.txt")]);
        var options = new OptimizeOptions { Marr = -0.01, MaxAssets = 10 }.With("proof-nodes", "5000");
        var invested = Optimizer.Optimize(market, options);
        var withCash = Optimizer.Optimize(market, options.With("cash", "-1%"));
        Assert.True(withCash.IsOptimal);
        Assert.Equal(invested.Value, withCash.Value, 1e-9);
    }

    [Fact]
    public void A_gap_of_tracking_is_that_of_the_error_and_not_of_its_square()
    {
        var benchmark = new MarketOptions { Benchmark = Path.Combine(Repository.Root, "examples", "index.csv") };
        var market = MarketFiles.Read([Path.Combine(Repository.Root, "examples", "prices.csv")], benchmark);
        var options = new OptimizeOptions { Objective = "tracking", MaxAssets = 8, Gap = 0.2 };
        Assert.InRange(Optimizer.Optimize(market, options).Gap!.Value, 0.1, 0.2);
    }

    [SharedFact]
    public void Buy_in_instances_close_to_their_gap_above_the_published_bounds() => Assert.All(
        BuyInInstance.All().Where(instance => instance.Name.StartsWith("pard200", StringComparison.Ordinal)),
        instance =>
        {
            var (market, options) = instance.Read();
            var result = Optimizer.Optimize(market, options with { Gap = 1e-4 });
            Assert.InRange(result.Gap!.Value, 0, 1e-4);
            Assert.InRange(result.Value, instance.BestBound, instance.BestValue * (1 + 2e-4));
        });
}

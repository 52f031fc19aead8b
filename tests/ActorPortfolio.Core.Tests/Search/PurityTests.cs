using ActorPortfolio.Core.Tests.Modeling;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Memetic;

namespace ActorPortfolio.Core.Tests.Search;

/// <summary>Threads take descents from a pool, so what one did before must not show in what it does next.</summary>
public class PurityTests
{
    private const int DescentsPerModel = 8;

    [Theory]
    [InlineData(5, false)]
    [InlineData(12, false)]
    [InlineData(5, true)]
    public void A_used_descent_acts_as_a_new_one_where_each_asset_has_its_own_bounds(int mostHeld, bool ofScenarios) =>
        Assert.All(Enumerable.Range(1, 12), seed =>
            AssertUsedActsAsNew(RandomModel.Create(seed, count: 40, mostHeld, ofScenarios), seed));

    [Fact]
    public void A_used_descent_acts_as_a_new_one_under_a_tight_mandate_on_few_periods() =>
        Assert.All(Enumerable.Range(1, 12), seed =>
        {
            var market = SyntheticMarket.Estimated(assets: 64, periods: 4 + (seed % 5 * 6), seed);
            AssertUsedActsAsNew(ModelBuilder.Build(market, TightMandate(market, seed)), seed);
        });

    [Theory]
    [InlineData("sharpe")]
    [InlineData("gilli")]
    [InlineData("sortino")]
    [InlineData("omega")]
    [InlineData("var")]
    [InlineData("drawdown")]
    public void A_used_descent_acts_as_a_new_one_for_the_other_objectives(string objective) =>
        Assert.All(Enumerable.Range(1, 4), seed =>
        {
            var market = SyntheticMarket.Estimated(assets: 56, periods: 40, seed);
            var options = TightMandate(market, seed) with { Objective = objective, Lambda = null, Marr = -0.5 };
            AssertUsedActsAsNew(ModelBuilder.Build(market, options), seed);
        });

    private static OptimizeOptions TightMandate(Market market, int seed)
    {
        var random = Rng.For(seed, 2);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        AssetGroup Quarter(int group) =>
            new($"G{group}", [.. market.Assets.Where((_, asset) => asset % 4 == group)], 0.24, 0.26);

        var count = Pick(12, 20, 32, 48);
        var held = market.Assets.Take(count).Select(asset => KeyValuePair.Create(asset, 1m / count));
        return new OptimizeOptions
        {
            Objective = "mean-variance",
            Lambda = Pick(0, 0.5, 0.99, 1),
            MaxAssets = count,
            MinAssets = Pick(1, count),
            MinWeight = Pick(0, 0.2, 0.8) / count,
            MaxWeight = Pick(1.3, 4) / count,
            Groups = [.. Enumerable.Range(0, 4).Select(Quarter)],
            Holdings = new CurrentHoldings(HoldingUnit.Weight, [.. held]),
            MaxTurnover = Pick(0.3, 0.5, 1),
        };
    }

    private static void AssertUsedActsAsNew(Model model, int seed)
    {
        var near = FeasibleStart.Find(model, marr: null);
        var used = SetDescents.For(model);
        var random = Rng.For(seed, 3);
        for (var descent = 0; descent < DescentsPerModel; descent++)
        {
            var size = model.Bounds.ClampCount(model.Bounds.MaxAssets - random.Next(model.Bounds.MaxAssets));
            var set = AssetSets.Grown([], size, model.Count, ref random);
            var sameRandom = random;
            var expected = SetDescents.For(model).Descend([.. set], near, [], ref sameRandom);
            var actual = used.Descend([.. set], near, [], ref random);
            Assert.Equal(expected?.Assets, actual?.Assets);
            Assert.Equal(expected?.Weights, actual?.Weights);
            Assert.Equal(sameRandom.NextDouble(), random.NextDouble());
            if (actual is not null)
            {
                RandomModel.AssertFeasible(model, actual);
                near = actual;
            }
        }
    }
}

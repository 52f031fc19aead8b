using ActorPortfolio.Core.Tests.Exact;
using ActorPortfolio.Core.Tests.Mandates;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using Xunit.Abstractions;

namespace ActorPortfolio.Core.Tests.Proofs;

/// <summary>
/// Each set's weights come from the plain solver here, which <see cref="EnumerationTests"/> and
/// <see cref="MandateEnumerationTests"/> hold to independent ones. Neither knows anything of splits.
/// </summary>
public class PerspectiveEnumerationTests(ITestOutputHelper output)
{
    private static readonly CovarianceKind[] Estimates =
        [CovarianceKind.LedoitWolf, CovarianceKind.SingleIndex, CovarianceKind.Nonlinear, CovarianceKind.Factor];

    [Fact]
    public void Long_only_problems_with_every_limit_match_enumeration() => CompareAll(
        3000,
        ["free", "nonnegative"],
        seed =>
        {
            var (market, options) = RandomProblem.Create(seed, 6, 11);
            return (market, options with { L2 = seed % 2 * 0.01 });
        });

    [Fact]
    public void Mandates_with_shorts_cash_costs_and_caps_match_enumeration() => CompareAll(
        3000,
        ["free", "nonnegative", "diagonal"],
        seed =>
        {
            var mandate = new RandomMandate(seed, 5, 7);
            return (mandate.Market, mandate.Options with { MaxTrades = null, MaxAssets = 2 + (seed % 3) });
        });

    [Fact]
    public void Every_estimate_with_a_free_diagonal_matches_enumeration() => CompareAll(
        1000,
        ["free", "nonnegative", "diagonal"],
        seed =>
        {
            var prices = SyntheticMarket.Prices(assets: 9, periods: 14 + (seed % 30), seed);
            var estimate = Estimates[seed % Estimates.Length];
            var market = new MarketOptions
            {
                Covariance = estimate,
                Factors = estimate == CovarianceKind.Factor ? 2 : null,
                BenchmarkWeights = [.. prices.Assets.Select((name, place) => KeyValuePair.Create(name, 1.0 + place))],
            };
            var options = new OptimizeOptions
            {
                Objective = new[] { "variance", "sharpe", "tracking" }[seed % 3],
                Marr = -0.5,
                MaxAssets = 2 + (seed / 12 % 3),
                MaxShort = seed % 5 == 0 ? 0.4 : 0,
                Shrinkage = seed % 6 == 2 ? 0.3 : null,
            };
            return (MarketEstimator.Estimate(prices, market, threads: 1), options);
        });

    [Fact]
    public void A_ratio_with_cash_at_the_MARR_matches_enumeration() => CompareAll(
        300,
        ["nonnegative"],
        seed =>
        {
            var options = new OptimizeOptions
            {
                Marr = -0.5,
                Cash = -0.5,
                MaxAssets = 2 + (seed % 3),
                MaxWeight = seed % 2 == 0 ? 0.3 : 1,
                MinWeight = seed % 5 == 0 ? 0.1 : 0,
            };
            return (SyntheticMarket.Estimated(assets: 8, periods: 14 + (seed % 30), seed), options);
        });

    /// <summary>Buy-ins that take most of the budget, where the tree also branches on the number of holdings.</summary>
    [Fact]
    public void Crowded_buy_ins_match_enumeration() => CompareAll(
        500,
        ["free", "nonnegative"],
        seed =>
        {
            var random = Rng.For(seed, 5);
            var market = RandomProblem.RandomMarket(10, factors: 2, specificRisk: 0.5, duplicate: false, ref random);
            var bounds = market.Assets.Select(name =>
                new AssetBounds(name) { BuyIn = 0.15 + (0.12 * random.NextDouble()), Max = 0.5 });
            return (market, new OptimizeOptions { Objective = "variance", L2 = 0.1, Bounds = [.. bounds] });
        });

    private static Problem? ProblemOf(Market market, OptimizeOptions options)
    {
        try
        {
            var problem = ModelBuilder.BuildProblem(market, options);
            return problem.Objective is ActorPortfolio.Modeling.Objectives.MomentObjective ? problem : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Solves every mix of stances that the counts allow.</summary>
    private static Portfolio Enumerate(Model model, Portfolio feasible)
    {
        var solver = IBranching.For(Relaxations.For(model), model.Bounds);
        var best = feasible;
        Decide(solver.AllOpen(), asset: 0);
        return best;

        void Decide(Stance[] open, int asset)
        {
            if (asset == open.Length)
            {
                var found = open.All(one => one == Stance.Out) ? null : solver.Solve(open, null).Portfolio;
                best = found is not null && model.Bounds.Allows(found) && found.Cost < best.Cost ? found : best;
                return;
            }

            foreach (var stance in StanceRules.Each.ToArray().Where(stance => open[asset].HasFlag(stance)))
            {
                Stance[] part = [.. open];
                part[asset] = stance;
                if (solver.Propagate(part))
                {
                    Decide(part, asset + 1);
                }
            }
        }
    }

    private void CompareAll(int count, string[] kinds, Func<int, (Market Market, OptimizeOptions Options)> create)
    {
        List<string> tried = [];
        Assert.All(Seeds.Repeated(count), seed =>
        {
            var (market, options) = create(seed);
            if (ProblemOf(market, options) is var (model, anchor) && !model.Bounds.IsConvex)
            {
                var optimum = Enumerate(model, anchor);
                var isUnbounded = model.Objective.IsUnbounded(optimum.Cost);
                tried.AddRange(isUnbounded ? [] : SplitTrials.HoldToOptimum(model, anchor, optimum).Distinct());
            }
        });

        output.WriteLine(string.Join(", ", tried.CountBy(kind => kind)));
        Assert.All(kinds, kind => Assert.InRange(tried.Count(one => one == kind), count / 20, int.MaxValue));
    }
}

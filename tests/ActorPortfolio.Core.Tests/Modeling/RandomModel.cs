using ActorPortfolio.Core.Tests.Exact;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ActorPortfolio.Core.Tests.Modeling;

/// <summary>
/// Seeded models that use all of the model's freedom, whether or not any option does: a buy-in and a cap for each
/// asset, rows with any slopes, and a turnover row in any place.
/// </summary>
internal static class RandomModel
{
    private const int Periods = 24;
    private const double TailPeriods = 4;

    // What a unit of breach costs; far above any limit's real price in these problems.
    private const double Penalty = 1e3;

    public static Model Create(int seed, int count, int mostHeld, bool ofScenarios = false, int periods = Periods)
    {
        var random = Rng.For(seed, 5);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        double[] Each(Func<double> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

        var market = SyntheticMarket.Estimated(count, periods, seed);
        var usual = 1.0 / mostHeld;
        var buyIns = Each(() => usual * Pick(0.05, 0.2, 0.5, 0.8));
        var caps = Each(() => Math.Min(1, usual * Pick(1, 1.5, 2, 4)));
        var bounds = new Bounds(buyIns, caps, Bounds.FewestAt(caps.Max(), 1), mostHeld);

        var held = new double[count];
        for (var lot = 0; lot < 20; lot++)
        {
            held[random.Next(Math.Min(count, mostHeld + 1))] += 0.05;
        }

        Row[] rows =
        [
            Row.Turnover("turnover", new Trades(held, Offset: 0), Pick(0.3, 0.5, 0.7)),
            Row.Scaled(RowKind.General, "exposure", Each(() => random.NextGaussian()), -0.1, Pick(0.0, 0.3)),
            Row.Scaled(RowKind.General, "score", Each(() => 100 * random.NextDouble()), 50, double.PositiveInfinity),
        ];
        Objective objective = ofScenarios
            ? new ScenarioObjective(new ConditionalValueAtRisk(new ReturnTable(market.Returns!, count), TailPeriods))
            : MomentObjective.Of(market, new MeanVarianceCost(Pick(1, 1, 0.98)));
        return new Model(market, objective, bounds, Array.FindAll(rows, _ => random.Next(2) == 0), held);
    }

    /// <summary>The least cost of any allowed set, by an independent solver; +∞ if no set is feasible.</summary>
    public static double LowestCost(Model model)
    {
        var lowest = double.PositiveInfinity;
        for (var mask = 1; mask < 1 << model.Count; mask++)
        {
            int[] set = [.. Enumerable.Range(0, model.Count).Where(asset => ((mask >> asset) & 1) == 1)];
            var canMeetBudget = set.Sum(asset => model.Bounds.Caps[asset]) >= 1 - 1e-12;
            if (set.Length <= model.Bounds.MaxAssets && canMeetBudget)
            {
                lowest = Math.Min(lowest, CostOf(model, set));
            }
        }

        return lowest;
    }

    public static void AssertFeasible(Model model, Portfolio portfolio)
    {
        var (assets, weights, _) = portfolio;
        Assert.InRange(assets.Length, model.Bounds.MinAssets, model.Bounds.MaxAssets);
        foreach (var (asset, weight) in assets.Zip(weights))
        {
            Assert.InRange(weight, model.Bounds.BuyIns[asset] - 1e-9, model.Bounds.Caps[asset] + 1e-9);
        }

        foreach (var row in model.Rows)
        {
            var terms = assets.Zip(weights, (asset, weight) =>
                (row.Slopes[asset] * weight) + (row.PurchaseSlope * Math.Max(weight - model.Held[asset], 0)));
            Assert.InRange(terms.Sum(), row.Least - 1e-9, row.Most + 1e-9);
        }
    }

    /// <summary>The variables are the weights, the purchases, the tail's level and losses, and one breach.</summary>
    private static double CostOf(Model model, int[] set)
    {
        var size = set.Length;
        var losses = model.Objective is ScenarioObjective ? Periods : 0;
        var level = 2 * size;
        var breach = level + losses + 1;
        Vector<double> Unit(int index) => Vector<double>.Build.Dense(breach + 1, at => at == index ? 1 : 0);
        Vector<double> Over(Func<int, double> slope) =>
            Vector<double>.Build.Dense(breach + 1, at => at < size ? slope(set[at]) : 0);

        // Each limit reads: its vector times the variables is at most its side.
        List<(Vector<double> Slopes, double Side)> limits = [(-Unit(breach), 0), (Unit(level), 1), (-Unit(level), 1)];
        var purchases = Vector<double>.Build.Dense(breach + 1, at => at >= size && at < level ? 1 : 0);
        for (var i = 0; i < size; i++)
        {
            limits.Add((Unit(i) - Unit(breach), model.Bounds.Caps[set[i]]));
            limits.Add((-Unit(i) - Unit(breach), -model.Bounds.BuyIns[set[i]]));
            limits.Add((Unit(i) - Unit(size + i), model.Held[set[i]]));
            limits.AddRange((-Unit(size + i), 0), (Unit(size + i), 2));
        }

        foreach (var row in model.Limits)
        {
            var total = Over(asset => row.Slopes[asset]) + (row.PurchaseSlope * purchases);
            limits.AddRange((total - Unit(breach), row.Most), (-total - Unit(breach), -row.Least));
        }

        var curvature = Matrix<double>.Build.Dense(breach + 1, breach + 1);
        var slopes = Penalty * Unit(breach);
        if (model.Objective is MomentObjective { Formula.FixedTradeoff: { } tradeoff })
        {
            var covariance = model.Market.Covariance;
            curvature.SetSubMatrix(0, 0, Matrix<double>.Build.Dense(size, size, (i, j) => covariance[set[i], set[j]]));
            slopes -= tradeoff * Over(asset => model.Market.Means[asset]);
        }

        for (var period = 0; period < losses; period++)
        {
            var loss = Unit(level + 1 + period);
            var earned = Over(asset => model.Market.Returns![(asset * Periods) + period]);
            limits.AddRange((-earned - Unit(level) - loss, 0), (-loss, 0));
            slopes += (loss / TailPeriods) + (Unit(level) / Periods);
        }

        limits.RemoveAll(limit => double.IsInfinity(limit.Side));
        var solution = InteriorPoint.Solve(
            curvature,
            slopes,
            Matrix<double>.Build.DenseOfRowVectors(limits.Select(limit => limit.Slopes)),
            Vector<double>.Build.DenseOfEnumerable(limits.Select(limit => limit.Side)),
            Over(_ => 1).ToRowMatrix(),
            Vector<double>.Build.Dense(1, 1));
        return solution[breach] > 1e-8 ? double.PositiveInfinity : model.Objective.Cost(set, [.. solution.Take(size)]);
    }
}

using ActorPortfolio.Runs.Building;
using MathNet.Numerics.LinearAlgebra;

namespace ActorPortfolio.Core.Tests.Exact;

/// <summary>The optimum by trying every set of assets.</summary>
internal static class Enumeration
{
    // What a unit of breach costs; far above any limit's real price in these problems.
    private const double Penalty = 1e4;

    /// <summary>The lowest cost over all allowed sets; +∞ if no set is feasible.</summary>
    public static double LowestCost(RandomProblem problem, Func<int[], double> costOfSet)
    {
        var (count, options) = (problem.Market.Count, problem.Options);
        var largest = Math.Min(options.MaxAssets ?? count, count);

        // Without a floor, a larger set holds every portfolio of a smaller one.
        var smallest = FloorOf(options) > 0 ? options.MinAssets ?? 1 : Math.Max(largest, options.MinAssets ?? 1);
        return Enumerable.Range(1, (1 << count) - 1)
            .Where(mask => int.PopCount(mask) >= smallest && int.PopCount(mask) <= largest)
            .Select(mask => costOfSet([.. Enumerable.Range(0, count).Where(asset => ((mask >> asset) & 1) == 1)]))
            .Append(double.PositiveInfinity)
            .Min();
    }

    /// <summary>
    /// One set's best cost by the interior-point oracle, from the options as the user gave them. The variables are the
    /// weights times a scale, the scale, the changes in weight, Gilli's shortfall, and a breach that all limits share.
    /// </summary>
    public static double CostByOracle(RandomProblem problem, int[] set)
    {
        var (market, options) = problem;
        int size = set.Length, scale = size, changes = size + 1, shortfall = changes + (options.Holdings is null ? 0 : size), breach = shortfall + 1;
        Vector<double> Unit(int index) => Vector<double>.Build.Dense(breach + 1, at => at == index ? 1 : 0);
        Vector<double> Over(Func<int, double> coefficient) => Vector<double>.Build.Dense(breach + 1, at => at < size ? coefficient(set[at]) : 0);

        var (one, mean) = (Unit(scale), Over(asset => market.Means[asset]));
        var excess = mean - (options.Marr * one);
        List<Vector<double>> rows = [-Unit(shortfall), -excess - Unit(shortfall), Unit(shortfall) - one, -one];
        rows.AddRange(Enumerable.Range(0, size).SelectMany(i => new[] { (FloorOf(options) * one) - Unit(i), Unit(i) - ((options.MaxWeight ?? 1) * one) }));
        rows.AddRange(options.MinReturn is { } least ? [(least * one) - mean] : []);
        foreach (var group in options.Groups)
        {
            var total = Over(asset => group.Assets.Contains(market.Assets[asset]) ? 1 : 0);
            rows.AddRange((group.MinWeight * one) - total, total - (group.MaxWeight * one));
        }

        if (options.Holdings?.Amounts.Select(amount => (double)amount.Value).ToArray() is { } held)
        {
            var turnover = (held.Sum() - set.Sum(asset => held[asset]) - (2 * options.MaxTurnover!.Value)) * one;
            for (var i = 0; i < size; i++)
            {
                rows.AddRange(Unit(i) - (held[set[i]] * one) - Unit(changes + i), (held[set[i]] * one) - Unit(i) - Unit(changes + i));
                turnover += Unit(changes + i);
            }

            rows.Add(turnover);
        }

        var sharpe = options.Objective == "sharpe";
        var sides = Vector<double>.Build.Dense(rows.Count + 2, row => row == rows.Count && sharpe ? -0.1 : 0);
        rows = [.. rows.Append(sharpe ? -excess : -one).Select(row => row - Unit(breach)), -Unit(breach)];

        var lambda = options.Lambda ?? 1;
        var objective = problem.Objective();
        var curvature = Matrix<double>.Build.Dense(breach + 1, breach + 1, (i, j) =>
            i < size && j < size ? 2 * lambda * market.Covariance[set[i], set[j]] : 0);
        var slope = (Penalty * Unit(breach)) - ((1 - lambda) * mean) + (objective.Parameters.FirstOrDefault(value => value.Key == "gilli-penalty").Value * Unit(shortfall));
        var solution = InteriorPoint.Solve(
            options.Objective == "yu" ? curvature + (2 * excess.OuterProduct(excess)) : curvature,
            slope,
            Matrix<double>.Build.DenseOfRowVectors(rows),
            sides,
            Matrix<double>.Build.DenseOfRowVectors(sharpe ? [Over(_ => 1) - one] : [Over(_ => 1) - one, one]),
            Vector<double>.Build.Dense(sharpe ? [0] : [0, 1]));
        return solution[breach] > 1e-8 ? double.PositiveInfinity : objective.Cost(set, [.. solution.Take(size).Select(weight => weight / solution[scale])]);
    }

    private static double FloorOf(OptimizeOptions options) =>
        options.MinWeight
        ?? (options.MinAssets > Math.Ceiling(1 / (options.MaxWeight ?? 1)) ? BoundsBuilder.TokenWeight : 0);
}

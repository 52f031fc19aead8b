using ActorPortfolio.Markets;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The efficient frontier without limits, as a backdrop for charts.</summary>
internal static class FreeFrontier
{
    private const int LargeMarket = 1000;

    /// <summary>
    /// From the least risk to the highest return, or to the first point beyond <paramref name="mostRisk"/>. Even steps in λ
    /// would bunch at the ends, so this splits the longest segment instead.
    /// </summary>
    public static List<(double Risk, double Return)> Of(Market market, double mostRisk)
    {
        List<(double Risk, double Return)> points = [Solve(market, 1), Solve(market, 0)];
        for (var solves = market.Count > LargeMarket ? 24 : 48; solves > 0; solves--)
        {
            var (width, height) = (points[^1].Risk - points[0].Risk, points[^1].Return - points[0].Return);
            if (width < 1e-12 || height < 1e-12)
            {
                break;
            }

            var longest = Enumerable.Range(0, points.Count - 1).MaxBy(i => double.Hypot((points[i + 1].Risk - points[i].Risk) / width, (points[i + 1].Return - points[i].Return) / height));
            var (low, high) = (points[longest], points[longest + 1]);

            // The λ at which both ends are equally good has its optimum between them.
            var (gain, variance) = (high.Return - low.Return, (high.Risk * high.Risk) - (low.Risk * low.Risk));
            points.Insert(longest + 1, Solve(market, Math.Clamp(gain / (gain + variance), 0, 1)));
            if (points[^2].Risk > mostRisk)
            {
                points.RemoveAt(points.Count - 1);
            }
        }

        return points;
    }

    private static (double Risk, double Return) Solve(Market market, double lambda)
    {
        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "mean-variance", Lambda = lambda, Algorithm = "exact" }, threads: 1);
        return (result.Risk, result.ExpectedReturn);
    }
}

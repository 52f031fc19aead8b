using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The efficient frontier without limits, as a backdrop for charts.</summary>
internal static class FreeFrontier
{
    private const int LargeMarket = 1000;

    /// <summary>
    /// From the least risk to the highest return, or to the first point beyond <paramref name="mostRisk"/>. Even steps
    /// in λ would bunch at the ends, so this splits the longest segment instead.
    /// </summary>
    public static List<(double Risk, double Return)> Of(Market market, double mostRisk)
    {
        List<(double Risk, double Return)> points = [Solve(market, 1), Solve(market, 0)];
        for (var solves = market.Count > LargeMarket ? 24 : 48; solves > 0; solves--)
        {
            if (LongestSegment(points) is not { } longest)
            {
                break;
            }

            // The λ at which both ends are equally good has its optimum between them.
            var low = points[longest];
            var high = points[longest + 1];
            var gain = high.Return - low.Return;
            var variance = (high.Risk * high.Risk) - (low.Risk * low.Risk);
            points.Insert(longest + 1, Solve(market, Math.Clamp(gain / (gain + variance), 0, 1)));
            if (points[^2].Risk > mostRisk)
            {
                points.RemoveAt(points.Count - 1);
            }
        }

        return points;
    }

    /// <summary>The place of its first point, as the chart would show it; null where the frontier is a dot.</summary>
    private static int? LongestSegment(List<(double Risk, double Return)> points)
    {
        var width = points[^1].Risk - points[0].Risk;
        var height = points[^1].Return - points[0].Return;
        if (width < 1e-12 || height < 1e-12)
        {
            return null;
        }

        return Enumerable.Range(0, points.Count - 1).MaxBy(place => double.Hypot(
            (points[place + 1].Risk - points[place].Risk) / width,
            (points[place + 1].Return - points[place].Return) / height));
    }

    private static (double Risk, double Return) Solve(Market market, double lambda)
    {
        var options = new OptimizeOptions
        {
            Objective = ObjectiveTable.FrontierName,
            Lambda = lambda,
            Algorithm = AlgorithmTable.ExactName,
        };
        var result = Optimizer.Optimize(market, options, threads: 1);
        return (result.Risk, result.ExpectedReturn);
    }
}

using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>
/// The efficient frontier without limits, as a backdrop for charts. It keeps what a mandate adds to fully invested
/// long portfolios, which is shorts, leverage and cash, so that no portfolio of the mandate lies above it.
/// </summary>
internal sealed class FreeFrontier(Market market, OptimizeOptions mandate)
{
    private const int LargeMarket = 1000;

    private readonly OptimizeOptions options = new()
    {
        Objective = ObjectiveTable.FrontierName,
        Algorithm = AlgorithmTable.ExactName,
        Cash = mandate.Cash,
        Net = mandate.Net,
        MaxShort = mandate.MaxShort,
        MaxGross = mandate.MaxGross,
        MaxWeight = mandate.MaxWeight > 1 ? mandate.MaxWeight : null,
        Bounds = [.. mandate.Bounds.Where(own => own.Min < 0 || own.Max > 1).Select(own => Widened(own, mandate))],
    };

    public string Name => IsLongOnly(mandate) ? "Frontier without limits" : "Frontier without other limits";

    /// <summary>A sentence that says what the line is.</summary>
    public static string Describe(OptimizeOptions mandate) => IsLongOnly(mandate)
        ? "The frontier is the best that any long-only portfolio of these assets offers."
        : "The frontier is the best that these assets offer with the same net, short sales, leverage and cash.";

    /// <summary>
    /// From the least risk to the highest return, or to <paramref name="mostRisk"/>. Even steps in λ would bunch at
    /// the ends, so this splits the longest segment instead.
    /// </summary>
    public List<(double Risk, double Return)> Points(double mostRisk)
    {
        List<(double Risk, double Return)> points = [Solve(1), Solve(0)];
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
            points.Insert(longest + 1, Solve(Math.Clamp(gain / (gain + variance), 0, 1)));
            if (points[^2].Risk > mostRisk)
            {
                points.RemoveAt(points.Count - 1);
            }
        }

        return CutAt(mostRisk, points);
    }

    private static bool IsLongOnly(OptimizeOptions mandate) => mandate is { AllowsShorts: false, Net: 1, Cash: null };

    /// <summary>Only those of an asset's own limits that are wider than the general ones.</summary>
    private static AssetBounds Widened(AssetBounds own, OptimizeOptions mandate) => new(own.Asset)
    {
        Min = own.Min < (own.Asset == CashAsset.Name ? 0 : -mandate.MaxShort) ? own.Min : null,
        Max = own.Max > Math.Max(1, mandate.MaxWeight ?? 1) ? own.Max : null,
    };

    /// <summary>Only the last point can lie beyond the risk, and its segment is shortened.</summary>
    private static List<(double Risk, double Return)> CutAt(double mostRisk, List<(double Risk, double Return)> points)
    {
        if (points is [.., var low, var high] && low.Risk < mostRisk && mostRisk < high.Risk)
        {
            var share = (mostRisk - low.Risk) / (high.Risk - low.Risk);
            points[^1] = (mostRisk, low.Return + (share * (high.Return - low.Return)));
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

    private (double Risk, double Return) Solve(double lambda)
    {
        var result = Optimizer.Optimize(market, options with { Lambda = lambda }, threads: 1);
        return (result.Risk, result.ExpectedReturn);
    }
}

using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;

namespace ActorPortfolio.Frontiers;

/// <summary>
/// Compares a frontier's points with each other. Each is searched apart, so a heuristic may leave one that another
/// dominates; that one then answers the same question better, and takes its place.
/// </summary>
internal sealed class EfficientPoints
{
    // Points that differ by less than this share, in both return and risk, are the same point.
    private const double SmallestDifference = 1e-9;

    private readonly Spacing spacing;
    private readonly double returnRounding;
    private readonly double riskRounding;

    // The points that no other dominates, each once. Both return and risk rise along it.
    private readonly List<OptimizeResult> efficient = [];

    /// <param name="points">At least one result.</param>
    /// <param name="spacing">What they were spaced in.</param>
    public EfficientPoints(IReadOnlyList<OptimizeResult> points, Spacing spacing)
    {
        this.spacing = spacing;
        returnRounding = Tolerances.CostRounding * points.Max(point => Math.Abs(point.ExpectedReturn));
        riskRounding = Tolerances.CostRounding * points.Max(point => Math.Abs(RiskOf(point)));
        foreach (var point in points.OrderBy(RiskOf).ThenByDescending(point => point.ExpectedReturn))
        {
            Add(point);
        }

        double[] returns = [.. efficient.Select(point => point.ExpectedReturn)];
        double[] risks = [.. efficient.Select(RiskOf)];
        Points = [.. points.Select(point => Better(point, RivalOf(point, returns, risks)))];
        Distinct = 1 + efficient.Zip(efficient.Skip(1)).Count(pair => Differ(pair.First, pair.Second));
    }

    /// <summary>The points in their order, none of them dominated.</summary>
    public IReadOnlyList<OptimizeResult> Points { get; }

    /// <summary>How many of them differ in return or risk.</summary>
    public int Distinct { get; }

    private static bool Differ(double first, double second, double rounding) =>
        Math.Abs(first - second) > (SmallestDifference * Math.Abs(first)) + (10 * rounding);

    private static double PlainValue(OptimizeResult point, double lambda) =>
        new MeanVarianceCost(lambda).Of(point.Risk * point.Risk, point.ExpectedReturn);

    /// <summary>
    /// With <c>--l2</c> or a penalty on trades, more return at less risk need not be a better answer.
    /// </summary>
    private static bool HasOwnTerms(OptimizeResult point) =>
        point.Lambda is { } lambda && Differ(point.Value, PlainValue(point, lambda), Tolerances.CostRounding);

    /// <summary>The place of the first of some ascending values that is at least a given one.</summary>
    private static int PlaceOf(double[] values, double value)
    {
        var place = Array.BinarySearch(values, value);
        return place >= 0 ? place : ~place;
    }

    /// <summary>The variance, or the value of the risk that was chosen.</summary>
    private double RiskOf(OptimizeResult point) => spacing == Spacing.Lambda ? point.Risk * point.Risk : point.Value;

    private bool Differ(OptimizeResult first, OptimizeResult second) =>
        Differ(first.ExpectedReturn, second.ExpectedReturn, returnRounding)
        || Differ(RiskOf(first), RiskOf(second), riskRounding);

    private void Add(OptimizeResult point)
    {
        if (efficient.Count == 0)
        {
            efficient.Add(point);
            return;
        }

        var last = efficient[^1];
        if (point.ExpectedReturn <= last.ExpectedReturn + returnRounding)
        {
            return;
        }

        if (RiskOf(point) <= RiskOf(last) + riskRounding)
        {
            efficient.RemoveAt(efficient.Count - 1);
        }

        efficient.Add(point);
    }

    /// <summary>The least risk at the point's return where it was asked for that, else the most at its risk.</summary>
    private OptimizeResult RivalOf(OptimizeResult point, double[] returns, double[] risks)
    {
        var place = spacing == Spacing.Return
            ? PlaceOf(returns, point.ExpectedReturn - returnRounding)
            : PlaceOf(risks, Math.BitIncrement(RiskOf(point) + riskRounding)) - 1;
        return efficient[Math.Clamp(place, 0, efficient.Count - 1)];
    }

    /// <summary>The rival's portfolio as an answer to the point's own problem, whose bound still holds.</summary>
    private OptimizeResult Better(OptimizeResult point, OptimizeResult rival)
    {
        if (!Differ(point, rival) || HasOwnTerms(point) || HasOwnTerms(rival))
        {
            return point;
        }

        var value = point.Lambda is { } lambda ? PlainValue(rival, lambda) : rival.Value;
        var bound = point.Bound is { } proven ? Math.Min(proven, value) : (double?)null;
        var gap = bound is { } size and not 0 ? (value - size) / Math.Abs(size) : point.Gap;
        return rival with
        {
            Lambda = point.Lambda,
            Value = value,
            Bound = bound,
            Gap = gap,
            IsOptimal = point.IsOptimal || gap <= Tolerances.OptimalGap,
            Evaluations = point.Evaluations,
            Epochs = point.Epochs,
            Seconds = point.Seconds,
            StoppedBy = point.StoppedBy,
            Parameters = point.Parameters,
            Convergence = point.Convergence,
        };
    }
}

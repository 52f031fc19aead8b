using System.Runtime.Intrinsics;

namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>
/// A mandate's optimum by trying every asset out, kept, long and short, each mix by the ellipsoid method.
/// </summary>
internal sealed class StanceEnumeration(PlainMandate mandate, OptimizeOptions options)
{
    /// <summary>
    /// A ratio counts only with this much excess, since the allowance would distort a tiny portfolio.
    /// </summary>
    public const double LeastExcess = 1e-5;

    /// <summary>Beyond this a ratio is taken for unbounded.</summary>
    public const double LargestRatio = 1e4;

    // The method needs some volume, which a limit that only a point meets would not leave.
    private const double Allowance = 1e-12;

    /// <summary>As <see cref="PlainMandate.CostOfValue"/> has it; +∞ if no portfolio meets the limits.</summary>
    public double LowestCost { get; private set; } = double.PositiveInfinity;

    public double[] Best { get; private set; } = [];

    public StanceEnumeration Run()
    {
        Choose([]);
        return this;
    }

    private void Choose(Choice[] chosen)
    {
        if (chosen.Length < mandate.Names.Length)
        {
            foreach (var choice in ChoicesOf(chosen.Length))
            {
                Choose([.. chosen, choice]);
            }

            return;
        }

        var reachesNet = chosen.Sum(one => one.Floor) <= options.Net + Allowance
            && chosen.Sum(one => one.Cap) >= options.Net - Allowance;
        if (reachesNet && mandate.MeetsCounts(IsHeld, IsTraded))
        {
            Solve(chosen);
        }

        bool IsHeld(int asset) => chosen[asset] != new Choice(0, 0);

        bool IsTraded(int asset) => chosen[asset] != new Choice(mandate.Held[asset], mandate.Held[asset]);
    }

    private IEnumerable<Choice> ChoicesOf(int asset)
    {
        var (floor, cap, buyIn) = mandate.RangeOf(asset);
        var held = mandate.Held[asset];
        var hasGroupCounts = options.Groups.Any(group => group.HasCounts);
        var isCounted = hasGroupCounts || (options.MaxAssets ?? options.MaxTrades) is not null;
        Choice[] ranges = buyIn > 0
            ? [new(Math.Max(floor, buyIn), cap), new(floor, Math.Min(cap, -buyIn))]
            : [new(floor, cap)];
        double[] stops = options.MaxTrades is not null && Math.Abs(held) >= buyIn ? [0, held] : [0];
        var pinned = stops.Where(point => point >= floor && point <= cap && (isCounted || buyIn > 0));
        var points = pinned.Select(at => new Choice(at, at));
        return ranges.Where(range => range.Floor <= range.Cap).Concat(points).Distinct();
    }

    /// <summary>The last asset with room takes what the others leave of the net.</summary>
    private void Solve(Choice[] chosen)
    {
        int[] free = [.. Enumerable.Range(0, chosen.Length).Where(asset => chosen[asset].Floor < chosen[asset].Cap)];
        var dimensions = Math.Max(free.Length - 1, 0);
        Ellipsoid.Exhaust(Vector512<double>.Zero, dimensions, radius: 4, point =>
        {
            var x = Array.ConvertAll(chosen, choice => (Dual)choice.Floor);
            for (var lane = 0; lane < dimensions; lane++)
            {
                x[free[lane]] = new Dual(point[lane], Vector512<double>.Zero.WithElement(lane, 1));
            }

            if (free is [.., var last])
            {
                x[last] += options.Net - Dual.Sum(x.Length, asset => x[asset]);
            }

            return Excess(x, chosen);
        });
    }

    /// <summary>
    /// Above zero unless the weights meet the limits and beat the best so far, which they then become.
    /// </summary>
    private Dual Excess(Dual[] x, Choice[] chosen)
    {
        var beyond = x.Zip(chosen, (weight, one) => Dual.Max(one.Floor - weight, weight - one.Cap));
        var outside = beyond.Aggregate(Dual.Max);
        var breach = outside.Value > Allowance ? outside : mandate.Breach(x);
        if (breach.Value > Allowance)
        {
            return breach - Allowance;
        }

        if (!mandate.IsRatio)
        {
            var cost = mandate.Cost(x);
            Keep(cost.Value, x);

            // The value at risk is not convex, so the first portfolio will do.
            return options.Objective == "var" ? 1 : cost - Aim;
        }

        var (excess, risk) = mandate.Ratio(x);
        if (excess.Value < LeastExcess)
        {
            return LeastExcess - excess;
        }

        Keep(-excess.Value / risk.Value, x);
        return LowestCost < -LargestRatio ? 1 : (-Aim * risk) - excess;
    }

    private double Aim => LowestCost - (1e-9 * Math.Abs(LowestCost)) - 1e-18;

    private void Keep(double cost, Dual[] x)
    {
        if (cost < LowestCost)
        {
            LowestCost = cost;
            Best = Array.ConvertAll(x, weight => weight.Value);
        }
    }

    private readonly record struct Choice(double Floor, double Cap);
}

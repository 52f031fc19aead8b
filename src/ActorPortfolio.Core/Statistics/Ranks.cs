namespace ActorPortfolio.Statistics;

/// <summary>Ranks in which values that differ only by rounding are tied.</summary>
internal static class Ranks
{
    /// <summary>Two routes to one portfolio agree to about 1e-12, and nothing finer than 1e-8 is ever proved.</summary>
    public const double RelativeTolerance = 1e-9;

    // For values that are zero but for rounding.
    private const double AbsoluteTolerance = 1e-15;

    public static bool AreTied(double a, double b)
    {
        if (a == b)
        {
            return true;
        }

        var distance = Math.Abs(a - b);
        var size = Math.Max(Math.Abs(a), Math.Abs(b));
        return double.IsFinite(distance) && distance <= AbsoluteTolerance + (RelativeTolerance * size);
    }

    /// <summary>Gives the smallest value rank 1, and tied values the mean of their ranks.</summary>
    /// <returns>Σ(t³ − t) over the groups of t tied values, which corrects a test's variance.</returns>
    public static double Assign(ReadOnlySpan<double> values, Span<double> ranks)
    {
        var sorted = values.ToArray();
        var order = Enumerable.Range(0, sorted.Length).ToArray();
        Array.Sort(sorted, order);
        var ties = 0.0;
        var first = 0;
        while (first < sorted.Length)
        {
            // Measured from a group's first value, so that a ladder of small steps is not one long tie.
            var end = first + 1;
            while (end < sorted.Length && AreTied(sorted[first], sorted[end]))
            {
                end++;
            }

            for (var place = first; place < end; place++)
            {
                ranks[order[place]] = (first + 1 + end) / 2.0;
            }

            double size = end - first;
            ties += (size * size * size) - size;
            first = end;
        }

        return ties;
    }
}

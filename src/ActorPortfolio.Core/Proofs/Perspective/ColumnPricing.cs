using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>
/// Finds the columns of a node that would lower its cost by moving. Its costs are the gradient with every row but the
/// count priced in, to which it adds each column's own slope on its segment.
/// </summary>
/// <param name="capacity">The most columns of a node.</param>
internal sealed class ColumnPricing(int capacity)
{
    private const int FewestAdmitted = 3;
    private const int MostFree = 1024;

    private readonly AlignedMatrix entryCosts = new(1, capacity);
    private readonly int[] admitted = new int[MostFree / 8];

    public long Work { get; private set; }

    /// <summary>How far the free columns are from their optimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LargestFreeSlope(NodePoint point, ReadOnlySpan<double> costs)
    {
        var price = NodeRows.CountDual(point);
        var free = point.Free;
        var largest = 0.0;
        for (var place = 0; place < free.Length; place++)
        {
            var slope = Math.Abs(costs[free[place]] + OwnSlope(point, free[place], point.IsCurved[place], price));
            largest = slope > largest ? slope : largest;
        }

        return largest;
    }

    /// <returns>Whether any fixed column would lower the cost by moving.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ReleaseGainful(NodePoint point, Span<double> costs, double tolerance)
    {
        var before = point.Free.Length;
        if (before >= MostFree)
        {
            return false;
        }

        var price = NodeRows.CountDual(point);
        if (point.Support.Length > before)
        {
            ReleaseFromKnees(point, costs, price, tolerance);
        }

        var entries = EntryCosts(point, costs, price);
        var most = Math.Clamp(before / 8, FewestAdmitted, admitted.Length);
        var count = Ranking.SmallestOfPadded(entries, -tolerance, admitted.AsSpan(0, most));
        foreach (var column in admitted.AsSpan(0, count))
        {
            point.Release(column, curved: false);
        }

        var width = point.Inverse.Width;
        Work += (point.Free.Length - before) * (300L + (width * (width + 10)));
        return point.Free.Length > before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OwnSlope(NodePoint point, int column, bool curved, double price)
    {
        var diagonal = point.Columns.Diagonal[column];
        if (curved)
        {
            return 2 * diagonal * point.Sizes[column];
        }

        var whole = point.Columns.WholeSize(column, point.Theta);
        return (diagonal * whole) + (price / whole);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReleaseFromKnees(NodePoint point, ReadOnlySpan<double> costs, double price, double tolerance)
    {
        var columns = point.Columns;
        foreach (var column in point.Support)
        {
            var size = point.Sizes[column];
            var isHeld = point.Statuses[column] == ColumnStatus.Held;
            var knee = isHeld ? columns.Floors[column] : columns.WholeSize(column, point.Theta);
            var isCurvedBelow = isHeld || size > knee;
            var mayRise = size < columns.Caps[column];
            var mayFall = !isHeld || size > knee;
            var isCurvedAbove = isHeld || size >= knee;
            if (mayRise && costs[column] + OwnSlope(point, column, isCurvedAbove, price) < -tolerance)
            {
                ReleaseIfFixed(column, isCurvedAbove);
            }
            else if (mayFall && costs[column] + OwnSlope(point, column, isCurvedBelow, price) > tolerance)
            {
                ReleaseIfFixed(column, isCurvedBelow);
            }
        }

        void ReleaseIfFixed(int column, bool curved)
        {
            if (!point.Free.Contains(column))
            {
                point.Release(column, curved);
            }
        }
    }

    /// <summary>
    /// The slope of each open column's first little; +∞ for all others, and for those in the support.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> EntryCosts(NodePoint point, Span<double> costs, double price)
    {
        var columns = point.Columns;
        var entries = entryCosts.Line(0, columns.Width);
        var target = WideVectors.Blocks(entries);
        var reduced = WideVectors.Blocks(costs);
        var closed = WideVectors.Blocks(point.Closed);
        var diagonal = WideVectors.Blocks(columns.Diagonal);
        var inverseRoots = WideVectors.Blocks(columns.InverseRoots);
        var floors = WideVectors.Blocks(columns.Floors);
        var caps = WideVectors.Blocks(columns.Caps);
        for (var block = 0; block < target.Length; block++)
        {
            var whole = WideVectors.Clamp(point.Theta * inverseRoots[block], floors[block], caps[block]);
            var ofCount = Vector512.Create(price) / whole;
            target[block] = reduced[block] + closed[block] + (diagonal[block] * whole) + ofCount;
        }

        foreach (var column in point.Support)
        {
            entries[column] = double.PositiveInfinity;
        }

        return entries;
    }
}

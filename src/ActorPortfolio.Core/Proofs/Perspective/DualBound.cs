using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>
/// A node's bound from any sizes and duals at all. x'Px lies above its tangent, and with the rows priced the level is
/// then a sum of one term for each column. The bound takes each term's least value, for the held columns and for the
/// best of the open ones that the count allows. No step of the solver needs to have been right.
/// </summary>
/// <param name="form">The problem.</param>
/// <param name="rows">Its rows.</param>
/// <param name="capacity">The most columns of a node.</param>
internal sealed class DualBound(QuadraticForm form, NodeRows rows, int capacity)
{
    // Of the terms that were added up, for each holding: far more than their rounding.
    private const double Rounding = 1e-14;

    private readonly AlignedMatrix scratch = new(2, capacity);
    private readonly int[] ranked = new int[capacity + 1];
    private int chosen;

    // What the bound gains back when a column must be held, and when a chosen one must not be.
    private double displaced;
    private double replacement;

    /// <summary>No portfolio of the node has a lower level.</summary>
    public double Level { get; private set; }

    /// <summary>By open column, the least of its term if it is held.</summary>
    private Span<double> Terms => scratch.Line(1);

    /// <param name="point">Its gradient must be up to date.</param>
    /// <returns>The new <see cref="Level"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(NodePoint point)
    {
        var columns = point.Columns;
        var costs = scratch.Line(0)[..columns.Width];
        var (level, size) = rows.Price(point, costs, forBound: true);
        LeastTerms(point, costs);
        var sizes = point.Sizes;
        var gradient = point.Gradient;
        var slopes = columns.Slopes;
        var terms = Terms;
        var isFinite = true;
        foreach (var column in point.Support)
        {
            level -= sizes[column] * (gradient[column] - slopes[column]) / 2;
            size += Math.Abs(gradient[column]) + Math.Abs(slopes[column]);
            if (point.Statuses[column] == ColumnStatus.Held)
            {
                level += terms[column];
            }

            isFinite &= double.IsFinite(gradient[column]);
        }

        level += ChooseOpen(point);
        level += form.Constant - (Rounding * (point.Support.Length + 10) * (size + Math.Abs(form.Constant)));
        Level = isFinite && double.IsFinite(size) && !double.IsNaN(level) ? level : double.NegativeInfinity;
        return Level;
    }

    /// <summary>The bound of the same node with one open column barred.</summary>
    public double Without(int column)
    {
        if (!ranked.AsSpan(0, chosen).Contains(column))
        {
            return Level;
        }

        // A huge term would cancel the digits of the rest.
        var term = Terms[column];
        return Level - term + replacement - (Rounding * Math.Abs(term));
    }

    /// <summary>Bars each open column that could not be held below some level.</summary>
    /// <returns>Whether the point has moved.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool BarCostly(NodePoint point, double cutoff)
    {
        var hasMoved = false;
        var limit = Vector512.Create(cutoff - Level + displaced);
        var terms = WideVectors.Blocks(Terms[..point.Columns.Width]);
        var sizes = point.Sizes;
        for (var block = 0; block < terms.Length; block++)
        {
            var isOpen = Vector512.LessThan(terms[block], Vector512.Create(double.PositiveInfinity));
            var hits = (Vector512.GreaterThanOrEqual(terms[block], limit) & isOpen).ExtractMostSignificantBits();
            for (; hits != 0; hits &= hits - 1)
            {
                var column = (block * WideVectors.Lanes) + BitOperations.TrailingZeroCount(hits);
                hasMoved |= sizes[column] != 0;
                point.Bar(column);
            }
        }

        return hasMoved;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeastTerms(NodePoint point, Span<double> costs)
    {
        var columns = point.Columns;
        var terms = WideVectors.Blocks(Terms[..columns.Width]);
        var slopes = WideVectors.Blocks(costs);
        var diagonal = WideVectors.Blocks(columns.Diagonal);
        var halfInverse = WideVectors.Blocks(columns.HalfInverseDiagonal);
        var floors = WideVectors.Blocks(columns.Floors);
        var caps = WideVectors.Blocks(columns.Caps);
        for (var block = 0; block < terms.Length; block++)
        {
            var size = WideVectors.Clamp(-slopes[block] * halfInverse[block], floors[block], caps[block]);
            terms[block] = size * (slopes[block] + (diagonal[block] * size));
        }
    }

    /// <returns>The sum of the open columns' terms that the count forces or allows.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ChooseOpen(NodePoint point)
    {
        var terms = Terms[..point.Columns.Width];
        WideVectors.AddScaled(terms, 1, point.Closed);
        var fewest = Math.Max(point.Holdings.Fewest - point.HeldCount, 0);
        var most = Math.Min(point.Holdings.Most - point.HeldCount, point.OpenCount);
        var limit = fewest > 0 ? double.PositiveInfinity : 0;
        var found = Ranking.SmallestOfPadded(terms, limit, ranked.AsSpan(0, most + 1));
        var sum = 0.0;
        for (chosen = 0; chosen < Math.Min(found, most) && (chosen < fewest || terms[ranked[chosen]] < 0); chosen++)
        {
            sum += terms[ranked[chosen]];
        }

        var last = chosen > 0 ? terms[ranked[chosen - 1]] : 0;
        var next = chosen < found ? terms[ranked[chosen]] : limit;
        displaced = chosen == most ? last : Math.Max(last, 0);
        replacement = chosen == fewest ? next : Math.Min(next, 0);
        return chosen < fewest ? double.NaN : sum;
    }
}

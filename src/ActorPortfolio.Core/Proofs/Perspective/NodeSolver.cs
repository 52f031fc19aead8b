using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>
/// Comes near the optimum of a node's perspective relaxation, by an active-set method. An open column costs d·x²/z,
/// with z its share of being held. At a given price of the count, that is linear up to a whole size and d·x² beyond.
/// The solver need not be exact, since <see cref="DualBound"/> makes a true bound of wherever it stops.
/// </summary>
internal sealed class NodeSolver
{
    // Slopes are in units of the guide's variance.
    private const double Tolerance = 1e-6;

    // Duals this large come from a row that no step has been able to meet.
    private const double DualsOfBreach = 1e3;

    // The count gives as if at least so many holdings shrank with its price. A stiffer one keeps coming and going.
    private const double LeastYielding = 1.5;
    private const int MostRefinements = 3;

    private readonly NodeRows rows;
    private readonly FaceSteps steps;
    private readonly AlignedMatrix scratch;
    private readonly ColumnPricing pricing;
    private readonly double smallestPrice;
    private readonly double priceOfBuyIn;
    private readonly double negligiblePrice;
    private double[] factors = new double[64];
    private long ownWork;

    /// <param name="form">The problem.</param>
    /// <param name="split">Its quadratic term, taken apart.</param>
    /// <param name="capacity">The most columns of a node.</param>
    public NodeSolver(QuadraticForm form, Split split, int capacity)
    {
        rows = new NodeRows(form);
        Bound = new DualBound(form, rows, capacity);
        steps = new FaceSteps(rows);
        scratch = new AlignedMatrix(1, capacity);
        pricing = new ColumnPricing(capacity);
        smallestPrice = 1e-6 / form.Guide.Assets.Length;
        int[] held = [.. Enumerable.Range(0, form.Columns.Length).Where(column => form.GuideSize(column) > 0)];
        FirstPrice = Math.Max(held.Average(column => Cost(column, form.GuideSize(column))) / 2, smallestPrice);
        priceOfBuyIn = held.Average(column => Cost(column, form.Columns[column].Floor));

        // Far below the price at which whole sizes leave their buy-ins, it changes no column's cost.
        negligiblePrice = Math.Max(10 * smallestPrice, priceOfBuyIn / 10);

        double Cost(int column, double size) => Math.Max(split.Diagonal[form.Columns[column].Asset], 0) * size * size;
    }

    /// <summary>A guess of the count's price.</summary>
    public double FirstPrice { get; }

    /// <summary>Of the last solve.</summary>
    public DualBound Bound { get; }

    public long Work => steps.Work + pricing.Work + ownWork;

    /// <summary>Solves at the point's estimate of the count's price, and improves that estimate.</summary>
    /// <param name="point">The node.</param>
    /// <param name="cutoff">It may stop once the bound has reached this level.</param>
    /// <returns>The share by which the estimate was off.</returns>
    public double Solve(NodePoint point, double cutoff)
    {
        Linearise(point);
        Minimise(point, cutoff);
        Bound.Evaluate(point);
        ownWork += 1000 + (6L * point.Columns.Width);
        var estimate = point.CountPrice;
        var dual = NodeRows.CountDual(point);

        // Whole sizes follow a positive price, and a leap in them would undo the solve.
        var price = Math.Min(dual, 4 * Math.Max(estimate, FirstPrice));
        var fallsTooFar = estimate / 4 > Math.Max(price, negligiblePrice);
        point.CountPrice = fallsTooFar ? estimate / 4 : price;
        return Math.Abs(dual - estimate) / Math.Max(Math.Max(Math.Abs(dual), Math.Abs(estimate)), negligiblePrice);
    }

    /// <summary>Takes the whole sizes at the present price, and puts each open column on its segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearise(NodePoint point)
    {
        var columns = point.Columns;
        var price = Math.Max(point.CountPrice, smallestPrice);
        var before = point.Theta;
        var theta = point.Theta = Math.Sqrt(price);
        var yielding = 0.0;
        for (var index = point.Support.Length - 1; index >= 0; index--)
        {
            var column = point.Support[index];
            if (point.Statuses[column] == ColumnStatus.Held)
            {
                continue;
            }

            var size = point.Sizes[column];
            var whole = columns.WholeSize(column, theta);
            var wasWhole = columns.WholeSize(column, before);
            yielding += size < whole && whole > columns.Floors[column] ? size / whole : 0;
            var hasCrossed = size <= wasWhole ? size > whole : size < whole;
            if (whole != wasWhole && (hasCrossed || size == wasWhole))
            {
                if (point.Free.IndexOf(column) is var place and >= 0)
                {
                    point.Fix(place);
                }

                point.Release(column, curved: size > whole);
            }
        }

        var usualPrice = Math.Max(Math.Max(price, -point.CountPrice), priceOfBuyIn / 4);
        rows.CountGive = Math.Max(yielding, LeastYielding) / (2 * usualPrice);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Minimise(NodePoint point, double cutoff)
    {
        rows.ActivateBreached(point);
        var refinements = 0;
        for (var round = 0; ; round++)
        {
            steps.Load(point);
            SettleRows(point);
            UpdateGradient(point);
            var costs = scratch.Line(0)[..point.Columns.Width];
            var duals = rows.Price(point, costs, forBound: false).Size;
            var tolerance = Tolerance + (1e-12 * duals);
            var isStationary = ColumnPricing.LargestFreeSlope(point, costs) <= 10 * tolerance;
            var looksInfeasible = duals > DualsOfBreach;
            if (round > 40 + (2 * point.Support.Length) || (looksInfeasible && Bound.Evaluate(point) >= cutoff))
            {
                break;
            }

            if (pricing.ReleaseGainful(point, costs, tolerance))
            {
                continue;
            }

            if (isStationary || ++refinements > MostRefinements)
            {
                break;
            }

            if (refinements == MostRefinements - 1)
            {
                point.Refactor();
            }
        }

        FixEmpty(point);
    }

    /// <summary>Steps until no active row pulls the wrong way and no other is breached.</summary>
    private void SettleRows(NodePoint point)
    {
        for (var change = 0; change < 10 + (2 * point.ActiveRows.Count); change++)
        {
            steps.Descend(point);
            if (!ReleaseWrongRow(point) && !rows.ActivateBreached(point))
            {
                return;
            }
        }
    }

    private static bool ReleaseWrongRow(NodePoint point)
    {
        var worst = -1;
        var pull = -Tolerance / 100;
        var active = CollectionsMarshal.AsSpan(point.ActiveRows);
        for (var index = 0; index < active.Length; index++)
        {
            if (active[index].Dual * active[index].Side < pull)
            {
                pull = active[index].Dual * active[index].Side;
                worst = index;
            }
        }

        if (worst >= 0)
        {
            point.ActiveRows.RemoveAt(worst);
        }

        return worst >= 0;
    }

    /// <summary>An open column without a size must not stay free, as barring it looks only at its size.</summary>
    private static void FixEmpty(NodePoint point)
    {
        for (var place = point.Free.Length - 1; place >= 0; place--)
        {
            var column = point.Free[place];
            if (point.Sizes[column] == 0 && point.Statuses[column] == ColumnStatus.Open)
            {
                point.Fix(place);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateGradient(NodePoint point)
    {
        var support = point.Support;
        if (factors.Length < support.Length)
        {
            factors = new double[2 * support.Length];
        }

        var sizes = point.Sizes;
        for (var index = 0; index < support.Length; index++)
        {
            factors[index] = 2 * sizes[support[index]];
        }

        point.Columns.Slopes.CopyTo(point.Gradient);
        point.Columns.AddLines(point.Gradient, support, factors);
        ownWork += 600 + (60L * support.Length) + ((long)point.Columns.Width * (support.Length + 20) / 2);
    }
}

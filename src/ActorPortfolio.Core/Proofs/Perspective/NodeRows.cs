using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>A row that a node's solver holds at one of its sides.</summary>
/// <param name="Index">A row of the form, or <see cref="NodeRows.Count"/>, or <see cref="NodeRows.Share"/>.</param>
/// <param name="Side">+1 at its upper side, −1 at its lower one, and 0 for an equation.</param>
/// <param name="Column">The column whose share it limits; else −1.</param>
/// <param name="Dual">Of the same sign as the side, unless the row should be let go.</param>
internal record struct ActiveRow(int Index, int Side, int Column = -1, double Dual = 0);

/// <summary>
/// The rows of a node: the form's own, the count, and a ratio's floors and caps. Each may be breached at a steep price,
/// so the solver needs no feasible start, and a node without a portfolio simply gets a huge bound.
/// </summary>
internal sealed class NodeRows(QuadraticForm form)
{
    /// <summary>The open columns' shares of being held add up to the places that are left.</summary>
    public const int Count = -1;

    /// <summary>One column's size against the sum of the weights.</summary>
    public const int Share = -2;

    // The breach of a row for each unit of its dual.
    private const double Give = 1e-8;
    private const double NegligibleBreach = 1e-8;

    private readonly Column[] shares = form.Shares ?? [];
    private readonly bool hasBuyIns = form.HasBuyIns;

    /// <summary>
    /// The count's own give. A higher price would make whole sizes larger and so shares smaller, and this stands for
    /// that while the sizes are fixed.
    /// </summary>
    public double CountGive { get; set; }

    /// <summary>The dual of the count; 0 where it is not active.</summary>
    public static double CountDual(NodePoint point)
    {
        foreach (var row in CollectionsMarshal.AsSpan(point.ActiveRows))
        {
            if (row.Index == Count)
            {
                return row.Dual;
            }
        }

        return 0;
    }

    public double GiveOf(ActiveRow row) => row switch
    {
        { Index: Count } => CountGive,
        { Index: >= 0 } => Give + form.Rows[row.Index].Softness,
        _ => Give,
    };

    /// <summary>Writes a row's slope for each free column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GatherSlopes(NodePoint point, ActiveRow row, Span<double> slopes)
    {
        var columns = point.Columns;
        var free = point.Free;
        if (row.Index >= 0)
        {
            Vectors.Gather(columns.Row(row.Index), free, slopes);
            return;
        }

        var share = row.Index == Share ? ShareOf(columns, row) : 0;
        for (var place = 0; place < free.Length; place++)
        {
            var column = free[place];
            slopes[place] = row.Index == Count
                ? point.IsCurved[place] ? 0 : 1 / columns.WholeSize(column, point.Theta)
                : (column == row.Column ? 1 : 0) - (share * columns.Signs[column]);
        }
    }

    /// <summary>A row's total less its side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Excess(NodePoint point, ActiveRow row) => row.Index switch
    {
        Count => SharesHeld(point) - CountSide(point, row.Side),
        Share => point.Sizes[row.Column] - (ShareOf(point.Columns, row) * Total(point, point.Columns.Signs)),
        _ => Total(point, point.Columns.Row(row.Index)) - SideOf(row),
    };

    /// <summary>Activates every row that is breached.</summary>
    /// <returns>Whether there was one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ActivateBreached(NodePoint point)
    {
        var before = point.ActiveRows.Count;
        for (var index = 0; index < form.Rows.Length; index++)
        {
            var row = form.Rows[index];
            if (!IsActive(point, index))
            {
                var total = Total(point, point.Columns.Row(index));
                ActivateIf(row.Least == row.Most, point, new ActiveRow(index, 0));
                ActivateIf(total > row.Most + NegligibleBreach, point, new ActiveRow(index, 1));
                ActivateIf(total < row.Least - NegligibleBreach, point, new ActiveRow(index, -1));
            }
        }

        if (point.OpenCount > 0 && !IsActive(point, Count))
        {
            var held = SharesHeld(point);
            ActivateIf(hasBuyIns && held < CountSide(point, -1) - NegligibleBreach, point, new ActiveRow(Count, -1));
            ActivateIf(held > CountSide(point, 1) + NegligibleBreach, point, new ActiveRow(Count, 1));
        }

        if (shares.Length > 0)
        {
            ActivateShares(point);
        }

        return point.ActiveRows.Count > before;
    }

    /// <summary>Writes the gradient with every row but the count priced in.</summary>
    /// <returns>
    /// The rows' part of the Lagrangian's constant, and the size of the duals, which sets its rounding.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Constant, double Size) Price(NodePoint point, Span<double> costs, bool forBound)
    {
        var columns = point.Columns;
        point.Gradient.CopyTo(costs);
        var constant = 0.0;
        var size = 0.0;
        var alongSum = 0.0;
        foreach (var row in CollectionsMarshal.AsSpan(point.ActiveRows))
        {
            // Only a dual of its side's sign gives a true bound.
            var dual = row.Dual * row.Side < 0 || row.Index == Count ? 0 : row.Dual;
            if (row.Index >= 0)
            {
                var own = form.Rows[row.Index];
                dual = forBound ? Math.Clamp(dual, -own.MostPrice, own.MostPrice) : dual;
                WideVectors.AddScaled(costs, dual, columns.Row(row.Index));
                constant -= dual * (SideOf(row) + (own.Softness * dual / 2));
            }
            else if (row.Index == Share)
            {
                costs[row.Column] += dual;
                alongSum -= dual * ShareOf(columns, row);
            }

            size += Math.Abs(row.Dual);
        }

        if (alongSum != 0)
        {
            WideVectors.AddScaled(costs, alongSum, columns.Signs);
        }

        return (constant, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(NodePoint point, ReadOnlySpan<double> slopes)
    {
        var sizes = point.Sizes;
        var total = 0.0;
        foreach (var column in point.Support)
        {
            total += slopes[column] * sizes[column];
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SharesHeld(NodePoint point)
    {
        var columns = point.Columns;
        var sizes = point.Sizes;
        var statuses = point.Statuses;
        var total = 0.0;
        foreach (var column in point.Support)
        {
            if (statuses[column] == ColumnStatus.Open)
            {
                var share = sizes[column] / columns.WholeSize(column, point.Theta);
                total += share < 1 ? share : 1;
            }
        }

        return total;
    }

    private static bool IsActive(NodePoint point, int index, int column = -1)
    {
        foreach (var row in CollectionsMarshal.AsSpan(point.ActiveRows))
        {
            if (row.Index == index && row.Column == column)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ActivateIf(bool isDue, NodePoint point, ActiveRow row)
    {
        if (isDue && !IsActive(point, row.Index, row.Column))
        {
            point.ActiveRows.Add(row);
        }
    }

    private void ActivateShares(NodePoint point)
    {
        var columns = point.Columns;
        var sum = Total(point, columns.Signs);
        foreach (var column in point.Support)
        {
            var range = shares[columns.IdOf(column)];
            var size = point.Sizes[column];
            var isTooSmall =
                point.Statuses[column] == ColumnStatus.Held && size < (range.Floor * sum) - NegligibleBreach;
            ActivateIf(size > (range.Cap * sum) + NegligibleBreach, point, new ActiveRow(Share, 1, column));
            ActivateIf(isTooSmall, point, new ActiveRow(Share, -1, column));
        }
    }

    private double SideOf(ActiveRow row) => row.Side > 0 ? form.Rows[row.Index].Most : form.Rows[row.Index].Least;

    private double ShareOf(ColumnSet columns, ActiveRow row) =>
        row.Side > 0 ? shares[columns.IdOf(row.Column)].Cap : shares[columns.IdOf(row.Column)].Floor;

    // Each side is moved, so that the row's dual is the estimated price just where the count is met.
    private double CountSide(NodePoint point, int side) => side > 0
        ? point.Holdings.Most - point.HeldCount - (CountGive * Math.Max(point.CountPrice, 0))
        : point.Holdings.Fewest - point.HeldCount - (CountGive * Math.Min(point.CountPrice, 0));
}

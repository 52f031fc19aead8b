using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>
/// Newton steps of a node's free columns under its active rows. A column that reaches the end of its segment is fixed
/// there, until the best point of the remaining face is reached.
/// </summary>
internal sealed class FaceSteps(NodeRows rows)
{
    // Lines of the work table: the gradient, the step, then each row's slopes and their image under the inverse.
    private const int GradientLine = 0;
    private const int StepLine = 1;
    private const int FirstRowLine = 2;

    private AlignedMatrix table = new(16, 64);
    private double[] system = new double[64];
    private double[] excesses = new double[8];
    private double[] duals = new double[8];

    public long Work { get; private set; }

    /// <summary>Takes the free columns' gradient from the point, where it must be up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(NodePoint point)
    {
        MakeRoom(point);
        var columns = point.Columns;
        var free = point.Free;
        var curved = point.IsCurved;
        var gradient = table.Line(GradientLine);
        var common = point.Gradient;
        var sizes = point.Sizes;
        var diagonal = columns.Diagonal;
        for (var place = 0; place < free.Length; place++)
        {
            var column = free[place];
            var reach = curved[place] ? 2 * sizes[column] : columns.WholeSize(column, point.Theta);
            gradient[place] = common[column] + (diagonal[column] * reach);
        }
    }

    /// <summary>
    /// Goes to the best point of a face, and sets the rows' duals. The point's gradient is then stale.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Descend(NodePoint point)
    {
        MakeRoom(point);
        var active = CollectionsMarshal.AsSpan(point.ActiveRows);
        for (var row = 0; row < active.Length; row++)
        {
            SlopesOf(row)[..point.Inverse.Width].Clear();
            rows.GatherSlopes(point, active[row], SlopesOf(row));
            excesses[row] = rows.Excess(point, active[row]);
        }

        Work += (active.Length + 1L) * (100 + (12 * point.Support.Length));
        for (var isBlocked = true; isBlocked;)
        {
            var count = point.ActiveRows.Count;
            FindStep(point);
            isBlocked = TakeStep(point);
            if (point.ActiveRows.Count != count)
            {
                // A column has left with the row on its share.
                Descend(point);
                return;
            }
        }
    }

    private Span<double> SlopesOf(int row) => table.Line(FirstRowLine + (2 * row));

    private Span<double> ImageOf(int row) => table.Line(FirstRowLine + (2 * row) + 1);

    /// <summary>
    /// With Hessian 2H the step is −H⁻¹(g + A'π)/2, and π makes each row's excess its give times its dual.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindStep(NodePoint point)
    {
        var active = CollectionsMarshal.AsSpan(point.ActiveRows);
        var count = active.Length;
        var width = point.Inverse.Width;
        var step = table.Line(StepLine)[..width];
        point.Inverse.Multiply(table.Line(GradientLine), step);
        for (var row = 0; row < count; row++)
        {
            var image = ImageOf(row)[..width];
            point.Inverse.Multiply(SlopesOf(row), image);
            duals[row] = (2 * excesses[row]) - WideVectors.Dot(step, SlopesOf(row));
            for (var other = 0; other <= row; other++)
            {
                system[(row * count) + other] = WideVectors.Dot(image, SlopesOf(other));
            }
        }

        SolveForDuals(active);
        for (var row = 0; row < count; row++)
        {
            active[row].Dual = duals[row];
            WideVectors.AddScaled(step, duals[row], ImageOf(row));
        }

        WideVectors.Scale(step, -0.5);
        Work += 400 + ((count + 2L) * ((width * ((width / 2) + 10)) + (count * (count + 30))));
    }

    /// <summary>
    /// By LDL', in place. The rows' give keeps every pivot positive, even where they depend on each other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveForDuals(ReadOnlySpan<ActiveRow> active)
    {
        var count = active.Length;
        for (var row = 0; row < count; row++)
        {
            var own = system.AsSpan(row * count, row + 1);
            for (var column = 1; column < row; column++)
            {
                own[column] -= Vectors.InlineDot(own[..column], system.AsSpan(column * count));
            }

            for (var column = 0; column < row; column++)
            {
                var share = own[column] / system[(column * count) + column];
                own[row] -= share * own[column];
                duals[row] -= share * duals[column];
                own[column] = share;
            }

            own[row] = (own[row] > 0 ? own[row] : 0) + (2 * rows.GiveOf(active[row]));
        }

        for (var row = count - 1; row >= 0; row--)
        {
            duals[row] /= system[(row * count) + row];
            for (var later = row + 1; later < count; later++)
            {
                duals[row] -= system[(later * count) + row] * duals[later];
            }
        }
    }

    /// <returns>Whether a column reached the end of its segment first.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeStep(NodePoint point)
    {
        var free = point.Free;
        var sizes = point.Sizes;
        var step = table.Line(StepLine)[..point.Inverse.Width];
        var (length, blocker, end) = FirstEnd(point, step);
        for (var place = 0; place < free.Length; place++)
        {
            sizes[free[place]] += length * step[place];
        }

        // Along the step the gradient goes straight to −A'π.
        var gradient = table.Line(GradientLine)[..step.Length];
        gradient[free.Length..].Clear();
        WideVectors.Scale(gradient, 1 - length);
        for (var row = 0; row < point.ActiveRows.Count; row++)
        {
            WideVectors.AddScaled(gradient, -length * duals[row], SlopesOf(row));
            excesses[row] += length * WideVectors.Dot(step, SlopesOf(row));
        }

        if (blocker < 0)
        {
            return false;
        }

        var last = free.Length - 1;
        gradient[blocker] = gradient[last];
        for (var row = 0; row < point.ActiveRows.Count; row++)
        {
            SlopesOf(row)[blocker] = SlopesOf(row)[last];
            SlopesOf(row)[last] = 0;
        }

        sizes[free[blocker]] = end;
        point.Fix(blocker);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Length, int Place, double End) FirstEnd(NodePoint point, ReadOnlySpan<double> step)
    {
        var columns = point.Columns;
        var free = point.Free;
        var curved = point.IsCurved;
        var sizes = point.Sizes;
        var statuses = point.Statuses;
        var floors = columns.Floors;
        var caps = columns.Caps;
        (double Length, int Place, double End) first = (1, -1, 0);
        for (var place = 0; place < free.Length; place++)
        {
            var column = free[place];
            var knee = statuses[column] == ColumnStatus.Held ? floors[column] : columns.WholeSize(column, point.Theta);
            var low = curved[place] ? knee : 0;
            var high = curved[place] ? caps[column] : knee;
            var reached = sizes[column] + (first.Length * step[place]);
            if (reached < low || reached > high)
            {
                var end = reached < low ? low : high;
                var length = (end - sizes[column]) / step[place];
                first = (length is > 0 and < 1 ? length : 0, place, end);
            }
        }

        return first;
    }

    private void MakeRoom(NodePoint point)
    {
        var count = point.ActiveRows.Count;
        if (FirstRowLine + (2 * count) > table.Lines || point.Inverse.Width > table.Width)
        {
            var lines = Math.Max(FirstRowLine + (4 * count), table.Lines);
            var grown = new AlignedMatrix(lines, Math.Max(2 * point.Inverse.Width, table.Width));
            table.Line(GradientLine).CopyTo(grown.Line(GradientLine));
            table = grown;
            system = new double[lines * lines / 4];
            excesses = new double[lines / 2];
            duals = new double[lines / 2];
        }
    }
}

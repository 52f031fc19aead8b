using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>A row that a step runs into.</summary>
/// <param name="Row">Its number.</param>
/// <param name="Side">−1 for its lower side, +1 for its upper one.</param>
/// <param name="Length">How far the step gets.</param>
internal readonly record struct BlockingRow(int Row, int Side, double Length);

/// <summary>Where the working set's weights stand against each row, and which rows they break.</summary>
internal sealed class RowStatus(WorkingSet set, Face face)
{
    private readonly Row[] rows = set.Model.Rows;
    private double[] gains = [];

    public double[] Totals { get; } = new double[set.RowCount];

    /// <summary>By row: +1 when below its least, −1 when above its most, else 0.</summary>
    public int[] Broken { get; } = new int[set.RowCount];

    /// <summary>The breaches together; zero at a feasible point.</summary>
    public double Infeasibility { get; private set; }

    public void Measure()
    {
        Infeasibility = 0;
        for (var row = 0; row < Totals.Length; row++)
        {
            Totals[row] = set.Total(row);
            Broken[row] = face.IsActive(row) ? 0 : MendingDirection(row);
            if (Broken[row] != 0)
            {
                Infeasibility += Math.Abs(Distance(row, -Broken[row]));
            }
        }
    }

    /// <summary>The change in a row's total that would put it on its least (side −1) or its most (+1).</summary>
    public double Distance(int row, int side) => rows[row].Side(side) - Totals[row];

    /// <summary>How much a unit of each variable shrinks the breaches.</summary>
    public ReadOnlySpan<double> MendingGains()
    {
        var sum = Buffers.Clear(ref gains, set.Count);
        for (var row = Model.BudgetRow + 1; row < Broken.Length; row++)
        {
            Vectors.AddScaled(sum, Broken[row], set.Coefficients(row));
        }

        return sum;
    }

    /// <summary>The first inactive row that a step of the free variables meets within a length, if any.</summary>
    public BlockingRow? FirstInTheWay(ReadOnlySpan<double> direction, double length, double noise)
    {
        BlockingRow? first = null;
        for (var row = Model.BudgetRow + 1; row < Totals.Length; row++)
        {
            var rate = face.IsActive(row) ? 0 : Rate(row, direction);

            // A broken row stops the step where it is mended, and does not stop one that breaks it further.
            var breaksFurther = rate * Broken[row] < 0;
            if (Math.Abs(rate) <= noise || breaksFurther)
            {
                continue;
            }

            var side = Broken[row] == 0 ? Math.Sign(rate) : -Broken[row];
            var room = Math.Max(Distance(row, side) / rate, 0);
            if (room < length)
            {
                length = room;
                first = new BlockingRow(row, side, room);
            }
        }

        return first;
    }

    private int MendingDirection(int row)
    {
        if (Totals[row] < rows[row].Least - Tolerances.QuadraticBreach)
        {
            return 1;
        }

        return Totals[row] > rows[row].Most + Tolerances.QuadraticBreach ? -1 : 0;
    }

    private double Rate(int row, ReadOnlySpan<double> direction)
    {
        var coefficients = set.Coefficients(row);
        var free = face.Free;
        var rate = 0.0;
        for (var place = 0; place < direction.Length; place++)
        {
            rate += coefficients[free[place]] * direction[place];
        }

        return rate;
    }
}

using ActorPortfolio.Numerics;

namespace ActorPortfolio.Exact;

/// <summary>Where the working set's weights stand against each row, and which rows they break.</summary>
internal sealed class RowStatus(WorkingSet set, Face face)
{
    private const double Breach = 1e-11;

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
            var total = Totals[row] = set.Total(row);
            Broken[row] = face.Side[row] != 0 ? 0 : total < set.Least[row] - Breach ? 1 : total > set.Most[row] + Breach ? -1 : 0;
            Infeasibility += Broken[row] == 0 ? 0 : Math.Abs(Distance(row, -Broken[row]));
        }
    }

    /// <summary>The change in a row's total that would put it on its least (side −1) or its most (+1).</summary>
    public double Distance(int row, int side) => (side > 0 ? set.Most[row] : set.Least[row]) - Totals[row];

    /// <summary>How much a unit of each variable shrinks the breaches.</summary>
    public ReadOnlySpan<double> MendingGains()
    {
        gains = gains.Length < set.Capacity ? new double[set.Capacity] : gains;
        var sum = gains.AsSpan(0, set.Count);
        sum.Clear();
        for (var row = 1; row < Broken.Length; row++)
        {
            Vectors.AddScaled(sum, Broken[row], set.Row(row));
        }

        return sum;
    }

    /// <summary>The first inactive row that a step of the free variables meets within a length; its number is −1 if none does.</summary>
    public (int Row, int Side, double Length) FirstInTheWay(ReadOnlySpan<double> direction, double length, double noise)
    {
        var first = (Row: -1, Side: 0, Length: length);
        for (var row = 1; row < Totals.Length; row++)
        {
            var rate = 0.0;
            for (var place = 0; place < direction.Length && face.Side[row] == 0; place++)
            {
                rate += set.Row(row)[face.Free[place]] * direction[place];
            }

            // A broken row stops the step where it is mended, and does not stop one that breaks it further.
            var side = Broken[row] == 0 ? Math.Sign(rate) : -Broken[row];
            if (Math.Abs(rate) > noise && rate * Broken[row] >= 0 && Math.Max(Distance(row, side) / rate, 0) is var room && room < first.Length)
            {
                first = (row, side, room);
            }
        }

        return first;
    }
}

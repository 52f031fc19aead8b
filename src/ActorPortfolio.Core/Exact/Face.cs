using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Exact;

/// <summary>
/// The free variables and the active rows of a solve, and Newton steps among the portfolios that keep the rest fixed.
/// It works in the coordinates Lᵀx, where the curvature is the identity and keeping the rows is a plain projection.
/// </summary>
/// <param name="set">The variables.</param>
/// <param name="stiffness">Added to every covariance. Steps keep the budget, so it changes none of them, but it makes a riskless asset factorisable.</param>
internal sealed class Face(WorkingSet set, double stiffness)
{
    private const double Negligible = 1e-11;

    private readonly CholeskyFactor factor = new();
    private readonly double[] triangle = new double[set.RowCount * set.RowCount];
    private readonly double[] riskAlongRows = new double[set.RowCount];
    private readonly double[] gainAlongRows = new double[set.RowCount];
    private readonly double[] correction = new double[set.RowCount];
    private double[] basis = [];
    private double[] risk = [];
    private double[] gain = [];

    public List<int> Free { get; } = [];

    public List<int> ActiveRows { get; } = [];

    /// <summary>By row: −1 when active at its least, +1 at its most, else 0.</summary>
    public int[] Side { get; } = new int[set.RowCount];

    /// <summary>The variance that the step to the face's safest point saves.</summary>
    public double VarianceSaved { get; private set; }

    /// <summary>The gain that the same step gives up.</summary>
    public double GainForgone { get; private set; }

    /// <summary>The gain per unit of trade-off; zero where the gain is constant on the face.</summary>
    public double Reach { get; private set; }

    public void Clear()
    {
        factor.Clear();
        Free.Clear();
        ActiveRows.Clear();
        Array.Clear(Side);
        Activate(0, 1);
    }

    public void Activate(int row, int side)
    {
        ActiveRows.Add(row);
        Side[row] = side;
    }

    public void Deactivate(int row)
    {
        ActiveRows.Remove(row);
        Side[row] = 0;
    }

    public void Release(int variable)
    {
        if (risk.Length < set.Capacity)
        {
            (risk, gain, basis) = (new double[set.Capacity], new double[set.Capacity], new double[set.Capacity * set.RowCount]);
        }

        Free.Add(variable);
        var entries = Gather(set.Covariances(variable), risk);
        foreach (ref var entry in entries)
        {
            entry += stiffness;
        }

        factor.Append(entries);
    }

    public void Fix(int place)
    {
        factor.Remove(place);
        Free.RemoveAt(place);
    }

    /// <summary>Splits the risk gradient and the gain into their parts along the active rows and within the face.</summary>
    /// <param name="gains">What each variable adds to the quantity that the trade-off buys.</param>
    /// <param name="totals">Each row's present total, so that the step also mends any drift.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<double> gains, ReadOnlySpan<double> totals)
    {
        for (var active = 0; active < ActiveRows.Count; active++)
        {
            var row = ActiveRows[active];
            var vector = Whitened(set.Row(row), Basis(active));
            var column = triangle.AsSpan(active * set.RowCount, active + 1);
            var before = Math.Sqrt(Vectors.Dot(vector, vector));
            Orthogonalise(vector, column[..active]);
            column[active] = Math.Sqrt(Vectors.Dot(vector, vector));
            if (column[active] <= Negligible * before)
            {
                // The earlier rows imply this one.
                Deactivate(row);
                active--;
                continue;
            }

            foreach (ref var entry in vector)
            {
                entry /= column[active];
            }

            var miss = (Side[row] > 0 ? set.Most[row] : set.Least[row]) - totals[row];
            correction[active] = (miss - Vectors.Dot(column[..active], correction)) / column[active];
        }

        Span<double> riskPart = Whitened(set.Gradient, risk), gainPart = Whitened(gains, gain);
        var wholeGain = Vectors.Dot(gainPart, gainPart);
        Orthogonalise(riskPart, riskAlongRows.AsSpan(0, ActiveRows.Count));
        Orthogonalise(gainPart, gainAlongRows.AsSpan(0, ActiveRows.Count));
        if (Free.Count == ActiveRows.Count)
        {
            riskPart.Clear();
        }

        if (Free.Count == ActiveRows.Count || Vectors.Dot(gainPart, gainPart) <= Negligible * Negligible * wholeGain)
        {
            gainPart.Clear();
        }

        (VarianceSaved, GainForgone, Reach) = (Vectors.Dot(riskPart, riskPart), Vectors.Dot(riskPart, gainPart), Vectors.Dot(gainPart, gainPart));
    }

    /// <summary>The step, by place among the free variables, against the gradient riskWeight·Σx − gainWeight·gains.</summary>
    public void Direction(double riskWeight, double gainWeight, Span<double> step)
    {
        for (var place = 0; place < step.Length; place++)
        {
            step[place] = (gainWeight * gain[place]) - (riskWeight * risk[place]);
        }

        for (var active = 0; active < ActiveRows.Count; active++)
        {
            Vectors.AddScaled(step, riskWeight * correction[active], Basis(active));
        }

        factor.SolveUpper(step);
    }

    /// <summary>The rows' multipliers at the end of that step, by row.</summary>
    public void Multipliers(double riskWeight, double gainWeight, Span<double> multipliers)
    {
        multipliers.Clear();
        for (var active = ActiveRows.Count - 1; active >= 0; active--)
        {
            var rest = (riskWeight * riskAlongRows[active]) - (gainWeight * gainAlongRows[active]);
            for (var later = active + 1; later < ActiveRows.Count; later++)
            {
                rest -= triangle[(later * set.RowCount) + active] * multipliers[ActiveRows[later]];
            }

            multipliers[ActiveRows[active]] = rest / triangle[(active * set.RowCount) + active];
        }
    }

    private Span<double> Basis(int active) => basis.AsSpan(active * risk.Length, Free.Count);

    private Span<double> Gather(ReadOnlySpan<double> values, Span<double> into)
    {
        into = into[..Free.Count];
        for (var place = 0; place < into.Length; place++)
        {
            into[place] = values[Free[place]];
        }

        return into;
    }

    private Span<double> Whitened(ReadOnlySpan<double> values, Span<double> into)
    {
        into = Gather(values, into);
        factor.SolveLower(into);
        return into;
    }

    // Gram–Schmidt twice: once leaves too much of the rows in a vector that lies nearly along them.
    private void Orthogonalise(Span<double> vector, Span<double> parts)
    {
        parts.Clear();
        for (var pass = 0; pass < 2; pass++)
        {
            for (var active = 0; active < parts.Length; active++)
            {
                var part = Vectors.Dot(vector, Basis(active));
                Vectors.AddScaled(vector, -part, Basis(active));
                parts[active] += part;
            }
        }
    }
}

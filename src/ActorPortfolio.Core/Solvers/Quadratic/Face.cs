using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>
/// The free variables and the active rows of a solve, and Newton steps among the portfolios that keep the rest fixed.
/// It works in the coordinates Lᵀx, where the curvature is the identity and keeping the rows is a plain projection.
/// </summary>
/// <param name="set">The variables.</param>
/// <param name="stiffness">
/// Added to every covariance. Steps keep the budget, so it changes none of them, but it makes a riskless asset
/// factorisable.
/// </param>
internal sealed class Face(WorkingSet set, double stiffness)
{
    private const double Negligible = 1e-11;

    // With fewer free variables, laying a block out costs what it saves.
    private const int FewestForBlocks = 64;

    private readonly CholeskyFactor factor = new();
    private readonly List<int> free = [];

    // The active rows are basis · triangle, with an orthonormal basis.
    private readonly double[] triangle = new double[set.RowCount * set.RowCount];
    private readonly double[] riskAlongRows = new double[set.RowCount];
    private readonly double[] gainAlongRows = new double[set.RowCount];
    private readonly double[] correction = new double[set.RowCount];
    private double[] basis = [];
    private double[] risk = [];
    private double[] gain = [];
    private double[] block = [];

    /// <summary>The variables that may move. A variable's place is its position here.</summary>
    public ReadOnlySpan<int> Free => CollectionsMarshal.AsSpan(free);

    public List<int> ActiveRows { get; } = [];

    /// <summary>By row: −1 when active at its least, +1 at its most, else 0.</summary>
    public int[] Side { get; } = new int[set.RowCount];

    /// <summary>Whether the active rows leave the free variables no room to move.</summary>
    public bool IsVertex => free.Count == ActiveRows.Count;

    /// <summary>The variance that the step to the face's safest point saves.</summary>
    public double VarianceSaved { get; private set; }

    /// <summary>The gain that the same step gives up.</summary>
    public double GainForgone { get; private set; }

    /// <summary>The gain per unit of trade-off; zero where the gain is constant on the face.</summary>
    public double Reach { get; private set; }

    public bool IsActive(int row) => Side[row] != 0;

    public void Clear()
    {
        factor.Clear();
        free.Clear();
        ActiveRows.Clear();
        Array.Clear(Side);
        Activate(Model.BudgetRow, 1);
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

    public void Release(ReadOnlySpan<int> variables)
    {
        if (risk.Length < set.Capacity)
        {
            risk = new double[set.Capacity];
            gain = new double[set.Capacity];
            basis = new double[set.Capacity * set.RowCount];
        }

        factor.MakeRoom(free.Count + variables.Length);
        while (!variables.IsEmpty)
        {
            Turns.Offer();
            var first = free.Count;
            var takesBlock = first >= FewestForBlocks && variables.Length >= CholeskyFactor.BlockRows;
            var count = takesBlock ? CholeskyFactor.BlockRows : 1;
            free.AddRange(variables[..count]);
            variables = variables[count..];

            var entries = takesBlock ? Buffers.Clear(ref block, count * free.Count) : risk.AsSpan(0, free.Count);
            for (var row = 0; row < count; row++)
            {
                Vectors.Gather(set.Covariances(free[first + row]), Free, entries[(row * free.Count)..]);
            }

            Vectors.Add(entries, stiffness);
            factor.AppendRows(entries, count);
        }
    }

    public void Fix(int place)
    {
        factor.Remove(place);
        free.RemoveAt(place);
    }

    /// <summary>Splits the risk gradient and the gain into parts along the active rows and within the face.</summary>
    /// <param name="gains">What each variable adds to the quantity that the trade-off buys.</param>
    /// <param name="totals">Each row's present total, so that the step also mends any drift.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<double> gains, ReadOnlySpan<double> totals)
    {
        var active = 0;
        while (active < ActiveRows.Count)
        {
            if (TryAddToBasis(active, totals))
            {
                active++;
            }
            else
            {
                Deactivate(ActiveRows[active]);
            }
        }

        var riskPart = Whitened(set.Gradient, risk);
        var gainPart = Whitened(gains, gain);
        var wholeGain = Vectors.Dot(gainPart, gainPart);
        Orthogonalise(riskPart, riskAlongRows.AsSpan(0, ActiveRows.Count));
        Orthogonalise(gainPart, gainAlongRows.AsSpan(0, ActiveRows.Count));
        if (IsVertex)
        {
            riskPart.Clear();
        }

        if (IsVertex || Vectors.Dot(gainPart, gainPart) <= Negligible * Negligible * wholeGain)
        {
            gainPart.Clear();
        }

        VarianceSaved = Vectors.Dot(riskPart, riskPart);
        GainForgone = Vectors.Dot(riskPart, gainPart);
        Reach = Vectors.Dot(gainPart, gainPart);
    }

    /// <summary>The step, by place, against the gradient riskWeight·Σx − gainWeight·gains.</summary>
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

    /// <summary>The rows' duals at the end of that step, by row.</summary>
    public void Duals(double riskWeight, double gainWeight, Span<double> duals)
    {
        duals.Clear();
        for (var active = ActiveRows.Count - 1; active >= 0; active--)
        {
            var rest = (riskWeight * riskAlongRows[active]) - (gainWeight * gainAlongRows[active]);
            for (var later = active + 1; later < ActiveRows.Count; later++)
            {
                rest -= triangle[(later * set.RowCount) + active] * duals[ActiveRows[later]];
            }

            duals[ActiveRows[active]] = rest / triangle[(active * set.RowCount) + active];
        }
    }

    /// <returns>False where the earlier active rows imply this one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddToBasis(int active, ReadOnlySpan<double> totals)
    {
        var row = ActiveRows[active];
        var vector = Whitened(set.Coefficients(row), Basis(active));
        var column = triangle.AsSpan(active * set.RowCount, active + 1);
        var wholeLength = Math.Sqrt(Vectors.Dot(vector, vector));
        Orthogonalise(vector, column[..active]);
        var length = Math.Sqrt(Vectors.Dot(vector, vector));
        if (length <= Negligible * wholeLength)
        {
            return false;
        }

        column[active] = length;
        foreach (ref var entry in vector)
        {
            entry /= length;
        }

        var miss = set.Model.Rows[row].Side(Side[row]) - totals[row];
        correction[active] = (miss - Vectors.Dot(column[..active], correction)) / length;
        return true;
    }

    private Span<double> Basis(int active) => basis.AsSpan(active * risk.Length, free.Count);

    private Span<double> Whitened(ReadOnlySpan<double> values, Span<double> into)
    {
        into = into[..free.Count];
        Vectors.Gather(values, Free, into);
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

using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// A point of a subproblem, held in place by as many constraints as it has variables. Each constraint's slot has an edge:
/// the direction that changes that constraint by one and no other. A peg is a constraint of no consequence that holds
/// a slot until a real one takes it, which lets a solver start from any point and not only from a vertex.
/// </summary>
internal sealed class ActiveSet
{
    public const int Peg = -1;
    private const double Feasible = 1e-13;
    private const double SmallestPivot = 1e-11;

    private double[] edges = [];
    private double[] unit = [];
    private bool[] isActive = [];

    public Subproblem Subproblem { get; private set; } = Subproblem.Empty;

    /// <summary>The subproblem's columns, then one free variable: the level from which a tail is measured.</summary>
    public int Size { get; private set; }

    public double[] Point { get; private set; } = [];

    /// <summary>Each slot's constraint: a column's bound, then a row of the subproblem, then from <see cref="FirstOwn"/> a solver's own.</summary>
    public int[] Slots { get; private set; } = [];

    /// <summary>The way that a slot's constraint may be left: +1 from a lower limit, −1 from an upper one, 0 never.</summary>
    public int[] Exits { get; private set; } = [];

    /// <summary>The arithmetic that solvers have spent on it, in units of about one multiply-add.</summary>
    public long Work { get; set; }

    public int FirstOwn => Size + Subproblem.Rows.Length;

    public Span<double> Weights => Point.AsSpan(0, Size - 1);

    public Span<double> Edge(int slot) => edges.AsSpan(slot * Size, Size);

    /// <summary>Starts at the nearest point within the columns' bounds. The rows may still be violated.</summary>
    public void Reset(Subproblem subproblem, ReadOnlySpan<double> start)
    {
        (Subproblem, Size) = (subproblem, subproblem.Count + 1);
        if (Point.Length != Size)
        {
            (Point, Slots, Exits, unit) = (new double[Size], new int[Size], new int[Size], new double[Size]);
        }

        Buffers.Clear(ref edges, Size * Size);
        Buffers.Clear(ref isActive, FirstOwn);
        for (var column = 0; column < Size; column++)
        {
            edges[(column * Size) + column] = 1;
            (Point[column], Slots[column], Exits[column]) = (0, Peg, 0);
            if (column < subproblem.Count)
            {
                var (lower, upper) = (subproblem.Lower[column], subproblem.Upper[column]);
                Point[column] = start[column] <= lower + Feasible ? lower : start[column] >= upper - Feasible ? upper : start[column];
                if (Point[column] == lower || Point[column] == upper)
                {
                    (Slots[column], Exits[column], isActive[column]) = (column, lower == upper ? 0 : Point[column] == lower ? 1 : -1, true);
                }
            }
        }
    }

    /// <summary>Writes the gradient of the rows' total violation, and says whether there is any.</summary>
    public bool Violations(Span<double> gradient)
    {
        var violated = false;
        gradient.Clear();
        for (var row = 0; row < Subproblem.Rows.Length; row++)
        {
            if (Violation(row) is not 0 and var side)
            {
                Vectors.AddScaled(gradient[..^1], side, Subproblem.Rows[row].Coefficients);
                violated = true;
            }
        }

        return violated;
    }

    /// <summary>+1 for a row above its upper limit, −1 for one below its lower limit.</summary>
    public int Violation(int row)
    {
        var (coefficients, lower, upper) = Subproblem.Rows[row];
        var value = Vectors.Dot(coefficients, Point);
        return isActive[Size + row] ? 0 : value > upper + (100 * Feasible) ? 1 : value < lower - (100 * Feasible) ? -1 : 0;
    }

    /// <summary>The first bound or row that a move reaches. A violated row stops it where it becomes satisfied.</summary>
    /// <param name="direction">The move.</param>
    /// <param name="leaving">The slot whose constraint the move leaves, and may meet again at its other limit; or −1.</param>
    /// <param name="lowestIndex">Break ties by Bland's rule rather than by the size of the pivot.</param>
    public Blocker FirstBlocker(ReadOnlySpan<double> direction, int leaving, bool lowestIndex = false)
    {
        var smallest = SmallestPivot * Math.Sqrt(Vectors.Dot(direction, direction));
        var (first, pivot) = (new Blocker(Peg, 0, double.PositiveInfinity), 0.0);
        var left = leaving >= 0 ? Slots[leaving] : Peg;
        for (var constraint = 0; constraint < FirstOwn; constraint++)
        {
            if (constraint == Size - 1 || (isActive[constraint] && constraint != left))
            {
                continue;
            }

            var row = constraint < Size ? null : Subproblem.Rows[constraint - Size];
            var rate = row is null ? direction[constraint] : Vectors.Dot(row.Coefficients, direction);
            var violation = row is null ? 0 : Violation(constraint - Size);
            if (Math.Abs(rate) <= smallest || violation * rate > 0)
            {
                continue;
            }

            var (value, lower, upper) = row is null
                ? (Point[constraint], Subproblem.Lower[constraint], Subproblem.Upper[constraint])
                : (Vectors.Dot(row.Coefficients, Point), row.Lower, row.Upper);
            var atUpper = violation == 0 ? rate > 0 : violation > 0;
            var step = Math.Max(0, ((atUpper ? upper : lower) - value) / rate);
            var tied = Math.Abs(step - first.Step) * Math.Max(pivot, Math.Abs(rate)) <= Feasible / 100;
            if (tied ? !lowestIndex && Math.Abs(rate) > pivot : step < first.Step)
            {
                (first, pivot) = (new Blocker(constraint, lower == upper ? 0 : atUpper ? -1 : 1, step), Math.Abs(rate));
            }
        }

        return first;
    }

    public void Move(double step, ReadOnlySpan<double> direction) => Vectors.AddScaled(Point, step, direction);

    /// <summary>The coefficients of a bound or row, valid until the next call.</summary>
    public ReadOnlySpan<double> Normal(int constraint)
    {
        Array.Clear(unit);
        if (constraint < Size)
        {
            unit[constraint] = 1;
        }
        else
        {
            Subproblem.Rows[constraint - Size].Coefficients.CopyTo(unit, 0);
        }

        return unit;
    }

    public void Enter(int slot, Blocker blocker)
    {
        var constraint = blocker.Constraint;
        Enter(slot, constraint, Normal(constraint));
        (Exits[slot], isActive[constraint]) = (blocker.Exit, true);
        if (constraint < Size)
        {
            // Exact zeros keep the column on its bound, and let passes over the periods skip it.
            Point[constraint] = blocker.Exit < 0 ? Subproblem.Upper[constraint] : Subproblem.Lower[constraint];
            for (var other = 0; other < Size; other++)
            {
                edges[(other * Size) + constraint] = other == slot ? 1 : 0;
            }
        }
    }

    /// <summary>Gives a slot to another constraint, and turns every edge to suit it.</summary>
    public void Enter(int slot, int constraint, ReadOnlySpan<double> normal)
    {
        Release(slot);
        Slots[slot] = constraint;
        var edge = Edge(slot);
        var scale = 1 / Vectors.Dot(normal, edge);
        foreach (ref var entry in edge)
        {
            entry *= scale;
        }

        for (var other = 0; other < Size; other++)
        {
            if (other != slot && (constraint < Size ? edges[(other * Size) + constraint] : Vectors.Dot(normal, Edge(other))) is not 0 and var overlap)
            {
                Vectors.AddScaled(Edge(other), -overlap, edge);
            }
        }
    }

    /// <summary>Turns a slot's constraint into a peg.</summary>
    public void Release(int slot)
    {
        if (Slots[slot] >= 0 && Slots[slot] < FirstOwn)
        {
            isActive[Slots[slot]] = false;
        }

        (Slots[slot], Exits[slot]) = (Peg, 0);
    }

    /// <summary>The dual of each of the subproblem's rows under a gradient: positive at a lower limit, negative at an upper one.</summary>
    public double[] RowDuals(ReadOnlySpan<double> gradient)
    {
        var duals = new double[Subproblem.Rows.Length];
        for (var slot = 0; slot < Size; slot++)
        {
            if (Slots[slot] >= Size && Slots[slot] < FirstOwn && Vectors.Dot(gradient, Edge(slot)) is var dual && dual * Exits[slot] >= 0)
            {
                duals[Slots[slot] - Size] = dual;
            }
        }

        return duals;
    }
}

/// <param name="Constraint">A column's bound or a row; <see cref="ActiveSet.Peg"/> if nothing blocks.</param>
/// <param name="Exit">The way that it may be left again.</param>
/// <param name="Step">How far the move gets.</param>
internal readonly record struct Blocker(int Constraint, int Exit, double Step);

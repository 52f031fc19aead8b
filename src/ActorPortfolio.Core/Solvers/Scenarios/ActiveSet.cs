using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// A point of a subproblem, held in place by as many constraints as it has variables. Each constraint has a slot, and
/// each slot an edge: the direction that changes that constraint by one and no other. Where too few real constraints
/// are active, temporary ones (Gill and Murray) fill the slots, which lets a solver start from any point and not only
/// from a vertex. Their edges are the superbasic directions, which may be followed either way.
/// </summary>
internal sealed class ActiveSet
{
    /// <summary>What a slot holds until a real constraint takes it.</summary>
    public const int Temporary = -1;

    public const int NoSlot = -1;

    private const double AtBound = 1e-13;
    private const double RowTolerance = 100 * AtBound;
    private const double TieTolerance = AtBound / 100;
    private const double SmallestPivot = 1e-11;

    private double[] edges = [];
    private double[] normalBuffer = [];
    private bool[] isActive = [];

    public Subproblem Subproblem { get; private set; } = Subproblem.Empty;

    /// <summary>The subproblem's columns, then one free variable: the level from which a tail is measured.</summary>
    public int Size { get; private set; }

    public double[] Point { get; private set; } = [];

    /// <summary>
    /// Each slot's constraint. The columns' bounds are numbered first, then the subproblem's rows, and then from
    /// <see cref="FirstOwn"/> the constraints that a solver adds.
    /// </summary>
    public int[] Slots { get; private set; } = [];

    /// <summary>How each slot's constraint may be left: +1 from a lower limit, −1 from an upper one, 0 never.</summary>
    public int[] Exits { get; private set; } = [];

    /// <summary>The arithmetic that solvers have spent on it, in units of about one multiply-add.</summary>
    public long Work { get; set; }

    public int FirstOwn => Size + Subproblem.Rows.Length;

    public Span<double> Weights => Point.AsSpan(0, Size - 1);

    public Span<double> Edge(int slot) => edges.AsSpan(slot * Size, Size);

    public bool IsTemporary(int slot) => Slots[slot] == Temporary;

    /// <summary>Whether a slot holds a constraint that the solver added.</summary>
    public bool IsOwn(int slot) => Slots[slot] >= FirstOwn;

    /// <summary>Starts at the nearest point within the columns' bounds. The rows may still be violated.</summary>
    public void Reset(Subproblem subproblem, ReadOnlySpan<double> start)
    {
        Subproblem = subproblem;
        Size = subproblem.Count + 1;
        if (Point.Length != Size)
        {
            Point = new double[Size];
            Slots = new int[Size];
            Exits = new int[Size];
            normalBuffer = new double[Size];
        }

        Buffers.Clear(ref edges, Size * Size);
        Buffers.Clear(ref isActive, FirstOwn);
        for (var column = 0; column < Size; column++)
        {
            edges[(column * Size) + column] = 1;
            Point[column] = 0;
            Slots[column] = Temporary;
            Exits[column] = 0;
            if (column < subproblem.Count)
            {
                StartColumn(column, start[column]);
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
            var side = Violation(row);
            if (side != 0)
            {
                Vectors.AddScaled(gradient[..^1], side, Subproblem.Rows[row].Coefficients);
                violated = true;
            }
        }

        return violated;
    }

    /// <summary>+1 for a row above its upper limit, −1 for one below its lower limit, else 0.</summary>
    public int Violation(int row)
    {
        if (isActive[Size + row])
        {
            return 0;
        }

        var (coefficients, lower, upper) = Subproblem.Rows[row];
        var value = Vectors.Dot(coefficients, Point);
        if (value > upper + RowTolerance)
        {
            return 1;
        }

        return value < lower - RowTolerance ? -1 : 0;
    }

    /// <summary>The first bound or row that a move reaches. A violated row stops it where it becomes met.</summary>
    /// <param name="direction">The move.</param>
    /// <param name="leaving">The slot whose constraint the move leaves, and may meet again at its other limit.</param>
    /// <param name="lowestIndex">Break ties by Bland's rule rather than by the size of the pivot.</param>
    public Blocker FirstBlocker(ReadOnlySpan<double> direction, int leaving = NoSlot, bool lowestIndex = false)
    {
        var smallestRate = SmallestPivot * Math.Sqrt(Vectors.Dot(direction, direction));
        var leftConstraint = leaving == NoSlot ? Temporary : Slots[leaving];
        var first = Blocker.None;
        var firstPivot = 0.0;
        for (var constraint = 0; constraint < FirstOwn; constraint++)
        {
            var isLevel = constraint == Size - 1;
            var staysActive = isActive[constraint] && constraint != leftConstraint;
            if (isLevel || staysActive)
            {
                continue;
            }

            var row = constraint < Size ? null : Subproblem.Rows[constraint - Size];
            var rate = row is null ? direction[constraint] : Vectors.Dot(row.Coefficients, direction);
            var violation = row is null ? 0 : Violation(constraint - Size);
            var pivot = Math.Abs(rate);
            var getsWorse = violation * rate > 0;
            if (pivot <= smallestRate || getsWorse)
            {
                continue;
            }

            var atUpper = violation == 0 ? rate > 0 : violation > 0;
            var blocker = Reach(constraint, row, rate, atUpper);
            var isTied = Math.Abs(blocker.Step - first.Step) * Math.Max(firstPivot, pivot) <= TieTolerance;
            var winsTie = !lowestIndex && pivot > firstPivot;
            if (isTied ? winsTie : blocker.Step < first.Step)
            {
                first = blocker;
                firstPivot = pivot;
            }
        }

        return first;
    }

    public void Move(double step, ReadOnlySpan<double> direction) => Vectors.AddScaled(Point, step, direction);

    /// <summary>The coefficients of a bound or row, valid until the next call.</summary>
    public ReadOnlySpan<double> Normal(int constraint)
    {
        Array.Clear(normalBuffer);
        if (constraint < Size)
        {
            normalBuffer[constraint] = 1;
        }
        else
        {
            Subproblem.Rows[constraint - Size].Coefficients.CopyTo(normalBuffer, 0);
        }

        return normalBuffer;
    }

    /// <summary>Gives a slot to the bound or row that stopped a move.</summary>
    public void Enter(int slot, Blocker blocker)
    {
        var constraint = blocker.Constraint;
        Enter(slot, constraint, Normal(constraint));
        Exits[slot] = blocker.Exit;
        isActive[constraint] = true;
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
            if (other == slot)
            {
                continue;
            }

            var overlap = constraint < Size ? edges[(other * Size) + constraint] : Vectors.Dot(normal, Edge(other));
            if (overlap != 0)
            {
                Vectors.AddScaled(Edge(other), -overlap, edge);
            }
        }
    }

    /// <summary>Replaces a slot's constraint by a temporary one.</summary>
    public void Release(int slot)
    {
        if (!IsTemporary(slot) && !IsOwn(slot))
        {
            isActive[Slots[slot]] = false;
        }

        Slots[slot] = Temporary;
        Exits[slot] = 0;
    }

    /// <summary>Each row's dual under a gradient: positive at a lower limit, negative at an upper one.</summary>
    public double[] RowDuals(ReadOnlySpan<double> gradient)
    {
        var duals = new double[Subproblem.Rows.Length];
        for (var slot = 0; slot < Size; slot++)
        {
            var holdsRow = Slots[slot] >= Size && !IsOwn(slot);
            if (!holdsRow)
            {
                continue;
            }

            var dual = Vectors.Dot(gradient, Edge(slot));
            var hasValidSign = dual * Exits[slot] >= 0;
            if (hasValidSign)
            {
                duals[Slots[slot] - Size] = dual;
            }
        }

        return duals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ExitFrom(double lower, double upper, bool atUpper)
    {
        if (lower == upper)
        {
            return 0;
        }

        return atUpper ? -1 : 1;
    }

    private void StartColumn(int column, double start)
    {
        var lower = Subproblem.Lower[column];
        var upper = Subproblem.Upper[column];
        var value = start;
        if (start <= lower + AtBound)
        {
            value = lower;
        }
        else if (start >= upper - AtBound)
        {
            value = upper;
        }

        Point[column] = value;
        if (value == lower || value == upper)
        {
            Slots[column] = column;
            Exits[column] = ExitFrom(lower, upper, atUpper: value == upper);
            isActive[column] = true;
        }
    }

    /// <summary>Where a row, or without one a column, reaches one of its limits when it changes at some rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Blocker Reach(int constraint, SubproblemRow? row, double rate, bool atUpper)
    {
        var value = row is null ? Point[constraint] : Vectors.Dot(row.Coefficients, Point);
        var lower = row is null ? Subproblem.Lower[constraint] : row.Lower;
        var upper = row is null ? Subproblem.Upper[constraint] : row.Upper;
        var limit = atUpper ? upper : lower;
        return new Blocker(constraint, ExitFrom(lower, upper, atUpper), Math.Max(0, (limit - value) / rate));
    }
}

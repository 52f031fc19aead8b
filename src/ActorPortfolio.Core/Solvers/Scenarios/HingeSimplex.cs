using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Minimises a linear term plus Σ slope · max(0, hinge) over a subproblem, where each hinge is linear too. It is the
/// simplex method without a variable for each hinge: the basis is only as large as the portfolio, and one step passes
/// as many kinks as keep the sum falling, as in Barrodale and Roberts' method for least absolute deviations.
/// </summary>
internal sealed class HingeSimplex(ActiveSet set)
{
    private const double Flat = 1e-12;
    private const int StepsBeforeBland = 40;

    private readonly KinkHeap kinks = new();
    private double[] coefficients = [];
    private double[] values = [];
    private double[] rates = [];

    // +1 where a hinge counts, −1 where it does not, 0 on its kink.
    private double[] sides = [];
    private double[] gradient = [];
    private double[] direction = [];
    private double[] normal = [];
    private double slope;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Gradient => gradient.AsSpan(0, set.Size);

    private int Capacity => values.Length;

    /// <summary>Forgets the hinges. Those that hold a slot become pegs.</summary>
    public void Clear(double hingeSlope)
    {
        (Count, slope) = (0, hingeSlope);
        for (var slot = 0; slot < set.Size; slot++)
        {
            if (set.Slots[slot] >= set.FirstOwn)
            {
                set.Release(slot);
            }
        }

        if (coefficients.Length < set.Size * Capacity)
        {
            coefficients = new double[set.Size * Capacity];
        }

        Buffers.Clear(ref gradient, set.Size);
        Buffers.Clear(ref direction, set.Size);
        Buffers.Clear(ref normal, set.Size);
    }

    /// <summary>Adds the hinge offset + row · point, whose coefficients should be of the order of 1.</summary>
    public void Add(ReadOnlySpan<double> row, double offset)
    {
        if (Count == Capacity)
        {
            Grow();
        }

        for (var column = 0; column < row.Length; column++)
        {
            coefficients[(column * Capacity) + Count] = row[column];
        }

        // Prices that did not move put many kinks on one spot. A nudge far below any tolerance keeps them apart.
        values[Count] = offset + Vectors.Dot(row, set.Point) + (1e-12 * ((uint)(Count + 1) * 2654435769u) / uint.MaxValue);
        sides[Count] = values[Count] > 0 ? 1 : -1;
        Count++;
    }

    /// <summary>Moves into the subproblem. If it is empty, <see cref="Gradient"/> is that of the least violation.</summary>
    public bool FindFeasible()
    {
        Clear(0);
        for (int steps = 0, stalled = 0; set.Violations(gradient.AsSpan(0, set.Size)); steps++)
        {
            if (steps > MostSteps() || !Step(ref stalled))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Goes on from the present point, which must be feasible.</summary>
    public void Minimise(ReadOnlySpan<double> linear)
    {
        var counted = rates.AsSpan(0, Count);
        for (var hinge = 0; hinge < Count; hinge++)
        {
            counted[hinge] = sides[hinge] > 0 ? slope : 0;
        }

        for (var column = 0; column < set.Size; column++)
        {
            gradient[column] = linear[column] + Vectors.Dot(counted, Column(column));
        }

        for (int steps = MostSteps(), stalled = 0; steps > 0 && Step(ref stalled);)
        {
            steps--;
        }
    }

    /// <summary>The dual solution: the slope that each hinge has at the optimum.</summary>
    public double[] HingeDuals()
    {
        var duals = new double[Count];
        for (var hinge = 0; hinge < Count; hinge++)
        {
            duals[hinge] = sides[hinge] > 0 ? slope : 0;
        }

        for (var slot = 0; slot < set.Size; slot++)
        {
            if (set.Slots[slot] >= set.FirstOwn)
            {
                duals[set.Slots[slot] - set.FirstOwn] = Math.Clamp(-Vectors.Dot(Gradient, set.Edge(slot)), 0, slope);
            }
        }

        return duals;
    }

    private int MostSteps() => 1000 + (50 * (set.FirstOwn + Count));

    private Span<double> Column(int column) => coefficients.AsSpan(column * Capacity, Count);

    private bool Step(ref int stalled)
    {
        set.Work += 1000 + ((set.Size + 8L) * (Count + (4 * set.FirstOwn)));
        var bland = stalled > StepsBeforeBland;
        var (slot, sign, descent) = SteepestEdge(bland);
        if (slot < 0)
        {
            return false;
        }

        var move = direction.AsSpan(0, set.Size);
        var change = rates.AsSpan(0, Count);
        var edge = set.Edge(slot);
        change.Clear();
        for (var column = 0; column < move.Length; column++)
        {
            if ((move[column] = sign * edge[column]) != 0)
            {
                Vectors.AddScaled(change, move[column], Column(column));
            }
        }

        var blocker = set.FirstBlocker(move, slot, bland);
        kinks.Collect(values, change, sides, blocker.Step, 1e-11 * Math.Sqrt(Vectors.Dot(move, move)));
        if (kinks.IsEmpty && blocker.Constraint == ActiveSet.Peg)
        {
            return false;
        }

        if (set.Slots[slot] - set.FirstOwn is >= 0 and var left)
        {
            SetSide(left, sign);
        }

        var (stop, step) = PassKinks(descent, blocker);
        set.Move(step, move);
        Vectors.AddScaled(values.AsSpan(0, Count), step, change);
        stalled = step * -descent > 1e-16 ? 0 : stalled + 1;
        if (stop < 0)
        {
            set.Enter(slot, blocker);
        }
        else
        {
            SetSide(stop, 0);
            set.Enter(slot, set.FirstOwn + stop, Row(stop));
        }

        return true;
    }

    // The hinge at whose kink the sum stops falling, or −1 if the blocker comes first.
    private (int Hinge, double Step) PassKinks(double descent, Blocker blocker)
    {
        while (!kinks.IsEmpty)
        {
            var (hinge, step) = kinks.Pop();
            descent += slope * Math.Abs(rates[hinge]);
            if (descent >= 0 || (kinks.IsEmpty && blocker.Constraint == ActiveSet.Peg))
            {
                return (hinge, step);
            }

            SetSide(hinge, -sides[hinge]);
        }

        return (-1, blocker.Step);
    }

    private (int Slot, int Sign, double Descent) SteepestEdge(bool bland)
    {
        var (best, steepest) = ((Slot: -1, Sign: 0, Descent: 0.0), 0.0);
        for (var slot = 0; slot < set.Size; slot++)
        {
            var edge = set.Edge(slot);
            var dual = Vectors.Dot(Gradient, edge);
            var constraint = set.Slots[slot];
            var (sign, descent) = constraint == ActiveSet.Peg ? (dual > 0 ? -1 : 1, -Math.Abs(dual))
                : constraint < set.FirstOwn ? (set.Exits[slot], set.Exits[slot] * dual)
                : dual > 0 ? (-1, -dual)
                : (1, dual + slope);
            if (descent < 0 && descent * descent / Vectors.Dot(edge, edge) is > Flat * Flat and var steepness
                && (bland ? best.Slot < 0 || constraint < set.Slots[best.Slot] : steepness > steepest))
            {
                (best, steepest) = ((slot, sign, descent), steepness);
            }
        }

        return best;
    }

    private void SetSide(int hinge, double side)
    {
        if (side > 0 != sides[hinge] > 0)
        {
            var factor = side > 0 ? slope : -slope;
            for (var column = 0; column < set.Size; column++)
            {
                gradient[column] += factor * coefficients[(column * Capacity) + hinge];
            }
        }

        sides[hinge] = side;
    }

    private ReadOnlySpan<double> Row(int hinge)
    {
        for (var column = 0; column < set.Size; column++)
        {
            normal[column] = coefficients[(column * Capacity) + hinge];
        }

        return normal.AsSpan(0, set.Size);
    }

    private void Grow()
    {
        // Never a power of two, whose rows would all fall into the same cache lines.
        var capacity = (2 * Capacity) + 72;
        var grown = new double[set.Size * capacity];
        for (var column = 0; column < set.Size; column++)
        {
            Column(column).CopyTo(grown.AsSpan(column * capacity));
        }

        (coefficients, rates) = (grown, new double[capacity]);
        Array.Resize(ref values, capacity);
        Array.Resize(ref sides, capacity);
    }
}

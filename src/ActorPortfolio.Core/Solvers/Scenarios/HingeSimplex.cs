using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// The simplex method without a variable for each hinge: the basis is only as large as the portfolio, and one step
/// passes as many kinks as keep the sum falling, as in Barrodale and Roberts' method for least absolute deviations.
/// </summary>
internal sealed class HingeSimplex(ActiveSet set) : IHingeMethod
{
    private const double Flat = 1e-12;
    private const double SmallestRate = 1e-11;
    private const double SmallestGain = 1e-16;
    private const int StepsBeforeBland = 40;
    private const int NoHinge = -1;

    private readonly HingeTable hinges = new();
    private readonly KinkHeap kinks = new();
    private double[] gradient = [];
    private double[] direction = [];
    private double[] normal = [];
    private double slope;
    private int stalledSteps;
    private bool isFeasible;

    private ReadOnlySpan<double> Gradient => gradient.AsSpan(0, set.Size);

    private int MostSteps => 1000 + (50 * (set.FirstOwn + hinges.Count));

    /// <summary>Forgets the hinges. Temporary constraints take the slots that they held.</summary>
    public void Clear(double hingeSlope)
    {
        slope = hingeSlope;
        for (var slot = 0; slot < set.Size; slot++)
        {
            if (set.IsOwn(slot))
            {
                set.Release(slot);
            }
        }

        hinges.Clear(set.Size);
        Buffers.Clear(ref gradient, set.Size);
        Buffers.Clear(ref direction, set.Size);
        Buffers.Clear(ref normal, set.Size);
    }

    public void Add(ReadOnlySpan<double> row, double offset) =>
        hinges.Add(row, offset + Vectors.Dot(row, set.Point) + Nudge(hinges.Count));

    public bool FindFeasible()
    {
        Clear(hingeSlope: 0);
        stalledSteps = 0;
        isFeasible = false;
        for (var steps = 0; set.Violations(gradient.AsSpan(0, set.Size)); steps++)
        {
            if (steps > MostSteps || !Step())
            {
                return false;
            }
        }

        isFeasible = true;
        return true;
    }

    public void Minimise(ReadOnlySpan<double> linear)
    {
        // The rates are free to use between steps.
        var slopes = hinges.Rates;
        WriteSlopes(slopes);
        for (var column = 0; column < set.Size; column++)
        {
            gradient[column] = linear[column] + Vectors.Dot(slopes, hinges.Column(column));
        }

        stalledSteps = 0;
        for (var stepsLeft = MostSteps; stepsLeft > 0; stepsLeft--)
        {
            if (!Step())
            {
                return;
            }
        }
    }

    public double[] HingeDuals()
    {
        var duals = new double[hinges.Count];
        WriteSlopes(duals);
        for (var slot = 0; slot < set.Size; slot++)
        {
            if (set.IsOwn(slot))
            {
                duals[HingeIn(slot)] = Math.Clamp(-Vectors.Dot(Gradient, set.Edge(slot)), 0, slope);
            }
        }

        return duals;
    }

    public double[] RowDuals(double factor)
    {
        var rows = set.RowDuals(Gradient);
        for (var row = 0; row < rows.Length; row++)
        {
            var ofBreach = isFeasible ? 0 : set.Violation(row);
            rows[row] = (rows[row] - ofBreach) * factor;
        }

        return rows;
    }

    /// <summary>
    /// Share prices that did not move put many kinks on one spot. A nudge far below any tolerance keeps them apart, and
    /// multiples of the golden ratio spread the nudges evenly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Nudge(int hinge)
    {
        const uint GoldenFraction = 2654435769;
        return 1e-12 * ((uint)(hinge + 1) * GoldenFraction) / uint.MaxValue;
    }

    private int HingeIn(int slot) => set.Slots[slot] - set.FirstOwn;

    private void WriteSlopes(Span<double> slopes)
    {
        var sides = hinges.Sides;
        for (var hinge = 0; hinge < sides.Length; hinge++)
        {
            slopes[hinge] = sides[hinge] > 0 ? slope : 0;
        }
    }

    /// <summary>Follows one edge as far as the sum falls. False if no edge leads down to a kink or a limit.</summary>
    private bool Step()
    {
        Turns.Offer();
        set.Work += 1000 + ((set.Size + 8L) * (hinges.Count + (4 * set.FirstOwn)));

        // Bland's rule is slow, but cannot cycle.
        var useBland = stalledSteps > StepsBeforeBland;
        var (slot, sign, descent) = SteepestEdge(useBland);
        if (slot == ActiveSet.NoSlot)
        {
            return false;
        }

        var move = Aim(slot, sign);
        var blocker = set.FirstBlocker(move, slot, useBland);
        var smallestRate = SmallestRate * Math.Sqrt(Vectors.Dot(move, move));
        kinks.Collect(hinges.Values, hinges.Rates, hinges.Sides, blocker.Step, smallestRate);
        if (kinks.IsEmpty && !blocker.Exists)
        {
            return false;
        }

        if (set.IsOwn(slot))
        {
            SetSide(HingeIn(slot), sign);
        }

        var (lastHinge, step) = PassKinks(descent, blocker);
        set.Move(step, move);
        Vectors.AddScaled(hinges.Values, step, hinges.Rates);
        stalledSteps = step * -descent > SmallestGain ? 0 : stalledSteps + 1;
        if (lastHinge == NoHinge)
        {
            set.Enter(slot, blocker);
        }
        else
        {
            SetSide(lastHinge, 0);
            set.Enter(slot, set.FirstOwn + lastHinge, Normal(lastHinge));
        }

        return true;
    }

    /// <summary>Gives the direction along a slot's edge, and writes the rate at which it changes each hinge.</summary>
    private ReadOnlySpan<double> Aim(int slot, int sign)
    {
        var move = direction.AsSpan(0, set.Size);
        var edge = set.Edge(slot);
        var rates = hinges.Rates;
        rates.Clear();
        for (var column = 0; column < move.Length; column++)
        {
            move[column] = sign * edge[column];
            if (move[column] != 0)
            {
                Vectors.AddScaled(rates, move[column], hinges.Column(column));
            }
        }

        return move;
    }

    /// <summary>The hinge at whose kink the sum stops falling, or none if the blocker comes first.</summary>
    private (int Hinge, double Step) PassKinks(double descent, Blocker blocker)
    {
        var rates = hinges.Rates;
        var sides = hinges.Sides;
        while (!kinks.IsEmpty)
        {
            var (hinge, step) = kinks.Pop();
            descent += slope * Math.Abs(rates[hinge]);
            var isLastStop = kinks.IsEmpty && !blocker.Exists;
            if (descent >= 0 || isLastStop)
            {
                return (hinge, step);
            }

            SetSide(hinge, -sides[hinge]);
        }

        return (NoHinge, blocker.Step);
    }

    /// <summary>The edge with the most descent for its length, or by Bland's rule that of the lowest number.</summary>
    private EdgeMove SteepestEdge(bool useBland)
    {
        var best = new EdgeMove(ActiveSet.NoSlot, Sign: 0, Descent: 0);
        var steepest = 0.0;
        for (var slot = 0; slot < set.Size; slot++)
        {
            var edge = set.Edge(slot);
            var move = BestWayAlong(slot, Vectors.Dot(Gradient, edge));
            var steepness = move.Descent < 0 ? move.Descent * move.Descent / Vectors.Dot(edge, edge) : 0;
            if (steepness > Flat * Flat)
            {
                var isBetter = useBland ? ComesBefore(slot, best.Slot) : steepness > steepest;
                if (isBetter)
                {
                    best = move;
                    steepest = steepness;
                }
            }
        }

        return best;
    }

    private bool ComesBefore(int slot, int other) => other == ActiveSet.NoSlot || set.Slots[slot] < set.Slots[other];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private EdgeMove BestWayAlong(int slot, double dual)
    {
        if (set.IsTemporary(slot))
        {
            return new EdgeMove(slot, dual > 0 ? -1 : 1, -Math.Abs(dual));
        }

        if (!set.IsOwn(slot))
        {
            return new EdgeMove(slot, set.Exits[slot], set.Exits[slot] * dual);
        }

        // A hinge may leave its kink either way, but above it the hinge's own slope counts too.
        return dual > 0 ? new EdgeMove(slot, -1, -dual) : new EdgeMove(slot, 1, dual + slope);
    }

    private void SetSide(int hinge, double side)
    {
        var counted = hinges.Sides[hinge] > 0;
        var counts = side > 0;
        if (counts != counted)
        {
            hinges.AddRowTo(gradient.AsSpan(0, set.Size), counts ? slope : -slope, hinge);
        }

        hinges.Sides[hinge] = side;
    }

    private ReadOnlySpan<double> Normal(int hinge)
    {
        var row = normal.AsSpan(0, set.Size);
        hinges.CopyRowTo(row, hinge);
        return row;
    }

    /// <summary>A way along a slot's edge, and the rate at which the sum changes on it.</summary>
    private readonly record struct EdgeMove(int Slot, int Sign, double Descent);
}

using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>Moves the free variables as far along a direction as the limits allow.</summary>
internal sealed class RatioTest(WorkingSet set, Face face, RowStatus rows, StallGuard stalls)
{
    private const int NoPlace = -1;

    /// <summary>Takes the step, and makes the limit in its way active.</summary>
    /// <param name="direction">By place among the free variables.</param>
    /// <param name="length">How far the step wants to go.</param>
    /// <returns>Whether nothing was in the way.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Move(ReadOnlySpan<double> direction, double length)
    {
        var size = Vectors.LargestSize(direction);
        var noise = (1e-11 * size) + (double.IsInfinity(length) ? 0 : 1e-14);
        var blockingPlace = NoPlace;
        BlockingRow? blockingRow = null;

        // At a vertex the direction only mends drift, and there is no variable to spare for a new limit.
        if (!face.IsVertex)
        {
            blockingPlace = FirstVariableInTheWay(direction, ref length, noise);
            blockingRow = rows.FirstInTheWay(direction, length, noise);
        }

        if (blockingRow is { } row)
        {
            Step(direction, row.Length, NoPlace);
            stalls.NoteStep(HasLength(row.Length, size), Constraint.OfRow(row.Row));
            face.Activate(row.Row, row.Side);
            return false;
        }

        if (blockingPlace == NoPlace)
        {
            Step(direction, length, NoPlace);
            stalls.NoteStep(HasLength(length, size), blocker: null);
            return true;
        }

        // To cross a segment, however short, is progress: the next one may lead further.
        var blocker = face.Free[blockingPlace];
        var hasCrossed = set.Weights[blocker] != End(blocker, upwards: direction[blockingPlace] > 0);
        Step(direction, length, blockingPlace);
        stalls.NoteStep(HasLength(length, size), hasCrossed ? null : Constraint.OfVariable(blocker));
        face.Fix(blockingPlace);
        return false;
    }

    /// <summary>
    /// Takes a whole step, fixes every variable that overshoots at its bound, and restores the budget. Far from the
    /// optimum this saves an iteration for each of them.
    /// </summary>
    /// <returns>False, with nothing moved, where so few overshoot that it saves nothing, or most of them do.</returns>
    public bool TryLeap(ReadOnlySpan<double> direction)
    {
        var overshooting = 0;
        for (var place = 0; place < direction.Length; place++)
        {
            var variable = face.Free[place];
            var moved = set.Weights[variable] + direction[place];
            var staysInside = moved > set.Floors[variable] && moved < set.Caps[variable];
            overshooting += staysInside ? 0 : 1;
        }

        if (overshooting < 2 || overshooting > direction.Length / 2)
        {
            return false;
        }

        Step(direction, length: 1, NoPlace);
        for (var place = direction.Length - 1; place >= 0; place--)
        {
            if (set.IsAtBreakpoint(face.Free[place]))
            {
                face.Fix(place);
            }
        }

        BudgetFit.Restore(set);
        stalls.Reset();
        return true;
    }

    private static bool HasLength(double length, double size) => length * size > 1e-13;

    /// <summary>Shortens the step to the first bound or kink that it meets, and gives that variable's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstVariableInTheWay(ReadOnlySpan<double> direction, ref double length, double noise)
    {
        var first = NoPlace;
        var free = face.Free;
        for (var place = 0; place < direction.Length; place++)
        {
            if (Math.Abs(direction[place]) <= noise)
            {
                continue;
            }

            var distance = End(free[place], upwards: direction[place] > 0) - set.Weights[free[place]];
            var room = Math.Max(distance / direction[place], 0);
            if (room < length)
            {
                length = room;
                first = place;
            }
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(ReadOnlySpan<double> direction, double length, int blockingPlace)
    {
        if (!double.IsFinite(length))
        {
            return;
        }

        var free = face.Free;
        var weights = set.Weights;
        for (var place = 0; place < direction.Length; place++)
        {
            var variable = free[place];
            var moved = weights[variable] + (length * direction[place]);

            // The blocker lands exactly on its end, whatever the rounding.
            weights[variable] = place == blockingPlace
                ? End(variable, upwards: direction[place] > 0)
                : Math.Clamp(moved, End(variable, upwards: false), End(variable, upwards: true));
        }
    }

    /// <summary>Where a free variable must stop: at its bound, or at a kink if that comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double End(int variable, bool upwards) => upwards ? set.Segments[variable].To : set.Segments[variable].From;
}

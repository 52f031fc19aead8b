using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;

namespace ActorPortfolio.Exact;

/// <summary>
/// A primal active-set method on a working set. Each iteration heads for the best point of the present face and stops
/// at the first limit in the way; at a face's best point it releases the limit that costs most. While a row is broken,
/// the same iterations shrink the breach instead. Each starts from a fresh gradient, so rounding does not build up.
/// </summary>
internal sealed class ActiveSetMethod
{
    private const int Refinements = 3;

    // After this many steps of no length, the lowest-numbered candidate is released, which cannot cycle (Bland's rule).
    private const int StalledSteps = 30;

    private readonly WorkingSet set;
    private readonly IMomentCost cost;
    private readonly Face face;
    private readonly double typicalVariance;
    private readonly RowStatus rows;
    private readonly List<int> futile = [];
    private double[] step = [];
    private double[] reducedCosts = [];
    private int lastReleased;
    private int stalled;

    public ActiveSetMethod(WorkingSet set, IMomentCost cost, double typicalVariance)
    {
        (this.set, this.cost, this.typicalVariance) = (set, cost, typicalVariance);
        (face, Prices) = (new Face(set, typicalVariance), new Prices(set));
        rows = new RowStatus(set, face);
    }

    public Prices Prices { get; }

    /// <summary>The rows' breaches together; zero at a feasible point.</summary>
    public double Infeasibility => rows.Infeasibility;

    public long Work { get; private set; }

    /// <summary>The working set's reduced costs, without the price of purchases.</summary>
    public ReadOnlySpan<double> ReducedCosts => reducedCosts.AsSpan(0, set.Count);

    /// <summary>Takes the working set's weights, which are within their bounds and add up to 1, as the start.</summary>
    public void Begin()
    {
        face.Clear();
        for (var variable = 0; variable < set.Count; variable++)
        {
            var weight = set.Weights[variable];
            if (weight > set.Floors[variable] && weight < set.Limits.Cap && weight != set.Kinks[variable])
            {
                Release(variable, upwards: true);
            }
        }

        // The budget needs one free variable, even if it sits on a bound.
        if (face.Free.Count == 0)
        {
            Release(0, upwards: set.Weights[0] < set.Limits.Cap);
        }
    }

    /// <summary>Iterates until no variable of the working set can help. More may be added, and this called again.</summary>
    /// <returns>False if it gave up first; the slack then tells how far it got.</returns>
    public bool Run()
    {
        if (step.Length < set.Capacity)
        {
            (step, reducedCosts) = (new double[set.Capacity], new double[set.Capacity]);
        }

        futile.Clear();
        (lastReleased, stalled) = (-1, 0);
        Measure();
        var refinements = 0;
        for (var iterations = 200 + (20 * (set.Count + set.RowCount)); iterations > 0; iterations--)
        {
            if (!StepToBestOfFace())
            {
                continue;
            }

            Prices.OfWorkingSet(reducedCosts.AsSpan(0, set.Count));
            if (!ReleaseCostliest() && (IsStationary() || ++refinements > Refinements))
            {
                return true;
            }
        }

        Prices.OfWorkingSet(reducedCosts.AsSpan(0, set.Count));
        return false;
    }

    /// <summary>The most that the working set's variables and the rows could still lower the linearised cost by.</summary>
    public double Slack()
    {
        var slack = 0.0;
        for (var variable = 0; variable < set.Count; variable++)
        {
            slack += Math.Max(-Slope(variable, upwards: true), 0) * (set.Limits.Cap - set.Weights[variable]);
            slack += Math.Max(Slope(variable, upwards: false), 0) * (set.Weights[variable] - set.Floors[variable]);
        }

        foreach (var row in face.ActiveRows)
        {
            // No total can move by more than 2, which bounds the harm of a multiplier with the wrong sign.
            var (multiplier, side) = (Prices.Multipliers[row], face.Side[row]);
            slack += Math.Abs(multiplier) * (row > 0 && multiplier * side > 0 ? 2 : Math.Abs(rows.Distance(row, side)));
        }

        return slack;
    }

    private void Measure()
    {
        set.UpdateGradient();
        rows.Measure();
    }

    /// <returns>Whether the step got there, rather than ending on a new limit.</returns>
    private bool StepToBestOfFace()
    {
        var mending = Infeasibility > 0;
        var gain = mending ? rows.MendingGains() : set.Means;
        face.Project(gain, rows.Totals);
        var (variance, expectedReturn) = (Vectors.Dot(set.Gradient, set.Weights), Vectors.Dot(set.Means, set.Weights));
        var tradeoff = mending ? double.PositiveInfinity : cost.Tradeoff(
            new FaceFrontier(Math.Max(variance - face.VarianceSaved, 0), expectedReturn - face.GainForgone, face.Reach, variance, expectedReturn));
        var (riskWeight, gainWeight) = double.IsInfinity(tradeoff) ? (0, 1) : (1.0, tradeoff);
        Work += 600 + ((long)face.Free.Count * ((face.Free.Count + 30) * (face.ActiveRows.Count + 4) + set.Count));

        face.Multipliers(riskWeight, gainWeight, Prices.Multipliers);
        for (var row = 0; row < set.RowCount; row++)
        {
            Prices.Multipliers[row] += rows.Broken[row];
        }

        var scale = (riskWeight * Largest(set.Gradient)) + (Math.Abs(gainWeight) * (mending ? 1 : Largest(gain)));
        (Prices.RiskWeight, Prices.ReturnWeight) = (riskWeight, mending ? 0 : gainWeight);
        Prices.Tolerance = (1e-12 * scale) + (1e-16 * riskWeight * typicalVariance);

        var direction = step.AsSpan(0, face.Free.Count);
        face.Direction(riskWeight, gainWeight, direction);
        var arrived = Move(direction, riskWeight == 0 && face.Reach > 0 ? double.PositiveInfinity : 1);
        Measure();
        return arrived && mending == Infeasibility > 0;
    }

    /// <summary>Goes as far along a direction as the limits allow, and makes the one in the way active.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Move(ReadOnlySpan<double> direction, double length)
    {
        var size = Largest(direction);
        var noise = (1e-11 * size) + (double.IsInfinity(length) ? 0 : 1e-14);
        var (blockingPlace, blockingRow, blockingSide) = (-1, -1, 0);

        // At a vertex the direction only mends drift, and there is no variable to spare for a new limit.
        var atVertex = direction.Length == face.ActiveRows.Count;
        for (var place = 0; place < direction.Length && !atVertex; place++)
        {
            var variable = face.Free[place];
            if (Math.Abs(direction[place]) > noise && Math.Max((End(variable, direction[place] > 0) - set.Weights[variable]) / direction[place], 0) is var room && room < length)
            {
                (length, blockingPlace) = (room, place);
            }
        }

        if (!atVertex && rows.FirstInTheWay(direction, length, noise) is { Row: >= 0 } first)
        {
            (blockingPlace, (blockingRow, blockingSide, length)) = (-1, first);
        }

        for (var place = 0; place < direction.Length && double.IsFinite(length); place++)
        {
            var variable = face.Free[place];
            set.Weights[variable] = place == blockingPlace ? End(variable, direction[place] > 0)
                : Math.Clamp(set.Weights[variable] + (length * direction[place]), End(variable, false), End(variable, true));
        }

        NoteProgress(length * size > 1e-13, blockingPlace >= 0 ? face.Free[blockingPlace] : blockingRow >= 0 ? ~blockingRow : int.MinValue);
        if (blockingPlace >= 0)
        {
            face.Fix(blockingPlace);
        }
        else if (blockingRow >= 0)
        {
            face.Activate(blockingRow, blockingSide);
        }

        return blockingPlace < 0 && blockingRow < 0;
    }

    // A limit that blocks at once after its release was released on rounding noise. Rows are numbered ~row.
    private void NoteProgress(bool moved, int blocker)
    {
        stalled = moved ? 0 : stalled + 1;
        if (moved)
        {
            futile.Clear();
        }
        else if (blocker == lastReleased)
        {
            futile.Add(blocker);
        }

        lastReleased = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReleaseCostliest()
    {
        var (steepest, chosen, chosenUpwards) = (Prices.Tolerance, -1, false);
        for (var variable = 0; variable < set.Count && (chosen == -1 || stalled < StalledSteps); variable++)
        {
            var up = set.Weights[variable] < set.Limits.Cap ? -Slope(variable, upwards: true) : 0;
            var down = set.Weights[variable] > set.Floors[variable] ? Slope(variable, upwards: false) : 0;
            if (Math.Max(up, down) > steepest && !face.Free.Contains(variable) && !futile.Contains(variable))
            {
                (steepest, chosen, chosenUpwards) = (Math.Max(up, down), variable, up > down);
            }
        }

        for (var row = 1; row < set.RowCount && (chosen == -1 || stalled < StalledSteps); row++)
        {
            if (Prices.Multipliers[row] * face.Side[row] > steepest && !futile.Contains(~row))
            {
                (steepest, chosen) = (Prices.Multipliers[row] * face.Side[row], ~row);
            }
        }

        if (chosen >= 0)
        {
            Release(chosen, chosenUpwards);
        }
        else if (chosen != -1)
        {
            face.Deactivate(~chosen);
        }

        lastReleased = chosen;
        return chosen != -1;
    }

    private void Release(int variable, bool upwards)
    {
        if (set.TurnoverRow >= 0)
        {
            set.Row(set.TurnoverRow)[variable] = IsAboveKink(variable, upwards) ? 1 : 0;
        }

        face.Release(variable);
        Work += 100 + ((long)face.Free.Count * (face.Free.Count + 30));
    }

    private bool IsStationary()
    {
        foreach (var variable in face.Free)
        {
            if (Math.Abs(reducedCosts[variable] + (set.TurnoverRow < 0 ? 0 : Prices.Purchase * set.Row(set.TurnoverRow)[variable])) > Prices.Tolerance)
            {
                return false;
            }
        }

        return true;
    }

    private double Slope(int variable, bool upwards) => reducedCosts[variable] + (set.TurnoverRow >= 0 && IsAboveKink(variable, upwards) ? Prices.Purchase : 0);

    private bool IsAboveKink(int variable, bool upwards) => set.Weights[variable] > set.Kinks[variable] || (upwards && set.Weights[variable] == set.Kinks[variable]);

    /// <summary>Where a free variable must stop: at its bound, or at its kink if that comes first.</summary>
    private double End(int variable, bool upwards) =>
        set.TurnoverRow >= 0 && set.Row(set.TurnoverRow)[variable] == 0 == upwards ? Math.Clamp(set.Kinks[variable], set.Floors[variable], set.Limits.Cap)
        : upwards ? set.Limits.Cap
        : set.Floors[variable];

    private static double Largest(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        return largest;
    }
}

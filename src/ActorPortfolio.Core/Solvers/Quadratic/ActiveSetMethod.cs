using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>
/// A primal active-set method on a working set. Each iteration heads for the best point of the present face and stops
/// at the first limit in the way; at a face's best point it releases the limit that costs most. While a row is broken,
/// the same iterations shrink the breach instead. Each starts from a fresh gradient, so rounding does not build up.
/// </summary>
internal sealed class ActiveSetMethod
{
    private const int Refinements = 3;
    private const int MostLeaps = 8;
    private const int FewestForLeaps = 64;

    private readonly WorkingSet set;
    private readonly IMomentCost cost;
    private readonly double typicalVariance;
    private readonly double perTurnover;
    private readonly Face face;
    private readonly RowStatus rows;
    private readonly StallGuard stalls = new();
    private readonly RatioTest ratioTest;
    private readonly double[] rowDuals;
    private readonly List<int> inside = [];
    private double[] step = [];
    private double[] reducedCosts = [];
    private int leapsLeft;

    public ActiveSetMethod(WorkingSet set, MomentObjective objective)
    {
        this.set = set;
        cost = objective.Formula;
        typicalVariance = objective.Covariance.TypicalVariance;
        perTurnover = objective.Penalty?.PerTurnover ?? 0;
        face = new Face(set, typicalVariance);
        rows = new RowStatus(set, face);
        ratioTest = new RatioTest(set, face, rows, stalls);
        rowDuals = new double[set.RowCount];
        Duals = new QuadraticDuals(set, objective);
    }

    public QuadraticDuals Duals { get; }

    /// <summary>The rows' breaches together; zero at a feasible point.</summary>
    public double Infeasibility => rows.Infeasibility;

    public long Work { get; private set; }

    /// <summary>The working set's reduced costs, without the price of purchases and shorts.</summary>
    public ReadOnlySpan<double> ReducedCosts => reducedCosts.AsSpan(0, set.Count);

    /// <summary>Starts from the working set's weights, which are within their bounds and meet the budget.</summary>
    /// <param name="mayLeap">Whether the first steps on a wide face may pass many bounds at once.</param>
    public void Begin(bool mayLeap = false)
    {
        face.Clear();
        inside.Clear();
        for (var variable = 0; variable < set.Count; variable++)
        {
            if (!set.IsAtBreakpoint(variable))
            {
                inside.Add(variable);
                PrepareRelease(variable, upwards: true, freeCount: inside.Count);
            }
        }

        face.Release(CollectionsMarshal.AsSpan(inside));

        // A leap may raise the cost and would break other rows, so there are few, and only under the budget alone.
        var hasOnlyBounds = set.RowCount == 1 && !set.Model.HasKinks;
        leapsLeft = mayLeap && hasOnlyBounds && inside.Count >= FewestForLeaps ? MostLeaps : 0;

        // The budget needs one free variable, even if it sits on a bound.
        if (face.Free.IsEmpty)
        {
            Release(0, upwards: set.Weights[0] < set.Caps[0]);
        }
    }

    /// <summary>Iterates until no variable of the working set can help. More may be added, and it run again.</summary>
    /// <returns>False if it gave up first; the slack then tells how far it got.</returns>
    public bool Run()
    {
        if (step.Length < set.Capacity)
        {
            step = new double[set.Capacity];
            reducedCosts = new double[set.Capacity];
        }

        stalls.Reset();
        Measure();
        var refinements = 0;
        var mostIterations = 200 + (20 * (set.Count + set.RowCount));
        for (var iteration = 0; iteration < mostIterations; iteration++)
        {
            Turns.Offer();
            if (!StepToBestOfFace())
            {
                continue;
            }

            Duals.PriceWorkingSet(reducedCosts.AsSpan(0, set.Count));
            if (ReleaseCostliest())
            {
                continue;
            }

            if (IsStationary() || refinements == Refinements)
            {
                return true;
            }

            refinements++;
        }

        Duals.PriceWorkingSet(reducedCosts.AsSpan(0, set.Count));
        return false;
    }

    /// <summary>The most that the working set's variables and the rows could still lower the linearised cost.</summary>
    public double Slack()
    {
        var slack = 0.0;
        for (var variable = 0; variable < set.Count; variable++)
        {
            var weight = set.Weights[variable];
            slack += Math.Max(-Slope(variable, upwards: true), 0) * (set.Caps[variable] - weight);
            slack += Math.Max(Slope(variable, upwards: false), 0) * (weight - set.Floors[variable]);
        }

        foreach (var row in face.ActiveRows)
        {
            var dual = Duals.Rows[row];
            var side = face.Side[row];

            // A dual of the wrong sign gains from leaving its side, as far as a total can go at all.
            var hasWrongSign = row != Model.BudgetRow && dual * side > 0;
            var distance = hasWrongSign ? set.Model.LargestSwing : Math.Abs(rows.Distance(row, side));
            slack += Math.Abs(dual) * distance;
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
        face.Project(mending ? rows.MendingGains() : set.Gains, rows.Totals);
        var tradeoff = mending ? double.PositiveInfinity : cost.Tradeoff(Frontier());
        var onlyGainCounts = double.IsInfinity(tradeoff);
        var riskWeight = onlyGainCounts ? 0 : 1.0;
        var gainWeight = onlyGainCounts ? 1 : tradeoff;
        UpdateDuals(riskWeight, gainWeight, mending);

        var freeCount = face.Free.Length;
        Work += 600 + ((long)freeCount * (((freeCount + 30) * (face.ActiveRows.Count + 4)) + set.Count));
        var direction = step.AsSpan(0, freeCount);

        // Where the gain is the same all over the face, only its safest point is sure to be within a cap.
        var seeksSafest = onlyGainCounts && !mending && face.Reach == 0 && cost.MostVariance is not null;
        face.Direction(seeksSafest ? 1 : riskWeight, gainWeight, direction);

        if (leapsLeft > 0 && !onlyGainCounts && ratioTest.TryLeap(direction))
        {
            leapsLeft--;
            Measure();
            return false;
        }

        // Without curvature only a limit ends the step.
        var length = onlyGainCounts && face.Reach > 0 ? double.PositiveInfinity : 1;
        var arrived = ratioTest.Move(direction, length);
        Measure();
        var isStillMending = Infeasibility > 0;
        return arrived && isStillMending == mending;
    }

    private FaceFrontier Frontier()
    {
        var variance = Vectors.Dot(set.Gradient, set.Weights);
        var expectedReturn = set.Gain();
        var leastVariance = Math.Max(variance - face.VarianceSaved, 0);
        var safestReturn = expectedReturn - face.GainForgone;
        return new FaceFrontier(leastVariance, safestReturn, face.Reach, variance, expectedReturn);
    }

    private void UpdateDuals(double riskWeight, double gainWeight, bool mending)
    {
        face.Duals(riskWeight, gainWeight, rowDuals);
        for (var row = 0; row < rowDuals.Length; row++)
        {
            rowDuals[row] += rows.Broken[row];
        }

        var largestGain = mending ? 1 : Vectors.LargestSize(set.Means) + perTurnover;
        var scale = (riskWeight * Vectors.LargestSize(set.Gradient)) + (Math.Abs(gainWeight) * largestGain);
        Duals.RiskWeight = riskWeight;
        Duals.ReturnWeight = mending ? 0 : gainWeight;
        Duals.Rows.Set(rowDuals, Duals.ReturnWeight * perTurnover);
        Duals.Tolerance = (1e-12 * scale) + (1e-16 * riskWeight * typicalVariance);
    }

    /// <returns>Whether any limit was worth releasing.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReleaseCostliest()
    {
        Constraint? chosen = null;
        var chosenUpwards = false;
        var steepest = Duals.Tolerance;
        var isSettled = false;
        for (var variable = 0; variable < set.Count && !isSettled; variable++)
        {
            var up = set.Weights[variable] < set.Caps[variable] ? -Slope(variable, upwards: true) : 0;
            var down = set.Weights[variable] > set.Floors[variable] ? Slope(variable, upwards: false) : 0;
            var gain = Math.Max(up, down);
            if (gain > steepest && !face.Free.Contains(variable) && !stalls.IsFutile(Constraint.OfVariable(variable)))
            {
                steepest = gain;
                chosen = Constraint.OfVariable(variable);
                chosenUpwards = up > down;
                isSettled = stalls.TakesFirstCandidate;
            }
        }

        for (var row = Model.BudgetRow + 1; row < set.RowCount && !isSettled; row++)
        {
            var gain = Duals.Rows[row] * face.Side[row];
            if (gain > steepest && !stalls.IsFutile(Constraint.OfRow(row)))
            {
                steepest = gain;
                chosen = Constraint.OfRow(row);
                isSettled = stalls.TakesFirstCandidate;
            }
        }

        if (chosen is not { } released)
        {
            return false;
        }

        if (released.IsRow)
        {
            face.Deactivate(released.Index);
        }
        else
        {
            Release(released.Index, chosenUpwards);
        }

        stalls.NoteRelease(released);
        return true;
    }

    private void Release(int variable, bool upwards)
    {
        PrepareRelease(variable, upwards, face.Free.Length + 1);
        face.Release([variable]);
    }

    private void PrepareRelease(int variable, bool upwards, int freeCount)
    {
        if (set.Model.HasKinks)
        {
            set.ChooseSegment(variable, upwards);
        }

        Work += 100 + ((long)freeCount * (freeCount + 30));
    }

    private bool IsStationary()
    {
        foreach (var variable in face.Free)
        {
            var segment = set.Segments[variable];
            var slope = reducedCosts[variable] + Duals.Rows.KinkSlope(segment.IsBuying, segment.IsShort);
            if (Math.Abs(slope) > Duals.Tolerance)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The Lagrangian's slope just above or just below a variable's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slope(int variable, bool upwards)
    {
        if (!set.Model.HasKinks)
        {
            return reducedCosts[variable];
        }

        return upwards
            ? Duals.Rows.SlopeAbove(set.Assets[variable], reducedCosts[variable], set.Weights[variable])
            : Duals.Rows.SlopeBelow(set.Assets[variable], reducedCosts[variable], set.Weights[variable]);
    }
}

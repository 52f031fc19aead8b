using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Newton's method with an active set. While the same periods fall short, the Sortino ratio is a Sharpe ratio with
/// their second moments for a covariance, and its maximum over the superbasic directions is one linear system.
/// </summary>
internal sealed class SortinoSolver(RatioMeasure measure) : RatioSolver(measure)
{
    private const double Flat = 1e-11;
    private const int MostHalvings = 40;

    // Both cap a step along a direction of little curvature.
    private const double Damping = 1e-14;
    private const double LeastDivisor = 1e-3;

    private const double RatioRounding = 1e-14;
    private const double LeastSquaredLength = 1e-30;

    private readonly double[] shortfalls = new double[measure.Table.Periods];
    private readonly double[] change = new double[measure.Table.Periods];
    private readonly double[] trial = new double[measure.Table.Periods];

    // The slots of the temporary constraints.
    private readonly CholeskyFactor factor = new();
    private readonly List<int> superbasics = [];
    private double[] gradient = [];
    private double[] direction = [];
    private double[] images = [];
    private double[] products = [];
    private double[] solution = [];
    private double risk;
    private double excess;

    private enum Progress
    {
        Moved,
        Blocked,
        Stuck,
    }

    protected override void MaximiseRatio(double toBeat)
    {
        var progress = Progress.Moved;
        for (var stepsLeft = 100 + (20 * Set.FirstOwn); stepsLeft > 0 && Differentiate(); stepsLeft--)
        {
            var (superbasicSlope, exitSlope, exit) = SurveyEdges();
            var isFaceSolved = progress == Progress.Stuck || superbasicSlope <= Flat;

            // Leaving a constraint just after meeting one could zigzag for ever.
            var prefersExit = progress != Progress.Blocked && exitSlope > superbasicSlope;
            if (exit != ActiveSet.NoSlot && (isFaceSolved || prefersExit))
            {
                Set.Release(exit);
                superbasics.Add(exit);
            }
            else if (isFaceSolved)
            {
                break;
            }

            progress = Advance(NewtonStep());
        }

        UpdateReturns();
    }

    protected override ScenarioDuals RatioDuals()
    {
        if (!Differentiate())
        {
            return new ScenarioDuals(Periods: null, Constant: 0, Ratio: 0, new double[Set.Subproblem.Rows.Length]);
        }

        var weights = Array.ConvertAll(shortfalls, shortfall => shortfall / (Table.Periods * risk));
        var rows = Array.ConvertAll(Set.RowDuals(gradient.AsSpan(0, Set.Size)), dual => dual * Table.Scale);
        return new ScenarioDuals(weights, Measure.Threshold * weights.Sum(), risk / excess, rows);
    }

    /// <summary>Writes the gradient of risk − ρ · excess at the present ratio ρ, in units of the scale.</summary>
    /// <returns>False where there is no risk left.</returns>
    private bool Differentiate()
    {
        Array.Fill(shortfalls, Measure.Threshold);
        Vectors.AddScaled(shortfalls, -1, Returns);
        PeriodVectors.KeepWherePositive(shortfalls, shortfalls);
        risk = Measure.Risk(Returns);
        excess = Excess;
        Buffers.Clear(ref gradient, Set.Size);
        var hasRisk = risk > Measure.Negligible;
        if (!hasRisk)
        {
            return false;
        }

        for (var column = 0; column < Set.Subproblem.Count; column++)
        {
            var asset = Set.Subproblem.Assets[column];
            var riskSaved = Vectors.Dot(shortfalls, Table.Column(asset)) / (Table.Periods * risk);
            var excessWorth = risk / excess * Measure.Excesses[asset];
            gradient[column] = -(riskSaved + excessWorth) / Table.Scale;
        }

        return true;
    }

    /// <summary>Lists the superbasic directions, and finds the constraint that is most worth leaving.</summary>
    /// <returns>The steepest slope along the former and off the latter, and the latter's slot.</returns>
    private (double SuperbasicSlope, double ExitSlope, int Exit) SurveyEdges()
    {
        var superbasicSlope = 0.0;
        var exitSlope = Flat;
        var exit = ActiveSet.NoSlot;
        superbasics.Clear();

        // The last slot is the level's, which this measure does not use.
        for (var slot = 0; slot < Set.Size - 1; slot++)
        {
            var edge = Set.Edge(slot);
            var slope = Vectors.Dot(edge, gradient) / Math.Sqrt(Vectors.Dot(edge, edge));
            if (Set.IsTemporary(slot))
            {
                superbasics.Add(slot);
                superbasicSlope = Math.Max(superbasicSlope, Math.Abs(slope));
            }
            else if (-Set.Exits[slot] * slope > exitSlope)
            {
                exitSlope = Math.Abs(slope);
                exit = slot;
            }
        }

        return (superbasicSlope, exitSlope, exit);
    }

    /// <summary>
    /// Writes the direction to the best combination of the superbasic edges and the point itself, and gives the step
    /// that reaches it. With B their returns in the short periods (their images), it solves B'B w = excesses.
    /// </summary>
    private double NewtonStep()
    {
        Turns.Offer();
        var count = superbasics.Count + 1;
        var periods = Table.Periods;
        Set.Work += (long)periods * (((count + 12) * count / 2) + (2 * Set.Size));
        Buffers.Clear(ref images, count * periods);
        factor.Clear();
        var weights = Buffers.Clear(ref solution, count);
        for (var i = 0; i < superbasics.Count; i++)
        {
            var edge = Set.Edge(superbasics[i]);
            Table.Combine(Set.Subproblem.Assets, edge, Image(i));
            PeriodVectors.KeepWherePositive(Image(i), shortfalls);
            AppendProducts(i);

            // Solving for the difference from the present point keeps the digits as the gradient vanishes.
            weights[i] = -Vectors.Dot(edge, gradient) * Table.Scale * periods * risk;
        }

        var point = count - 1;
        Vectors.AddScaled(Image(point), -1, shortfalls);
        AppendProducts(point);

        factor.Solve(weights);
        var move = Buffers.Clear(ref direction, Set.Size);
        for (var i = 0; i < superbasics.Count; i++)
        {
            Vectors.AddScaled(move, weights[i], Set.Edge(superbasics[i]));
        }

        return 1 / Math.Max(1 + weights[point], LeastDivisor);
    }

    private Span<double> Image(int index) => images.AsSpan(index * Table.Periods, Table.Periods);

    /// <summary>Adds an image's row of B'B to the factor.</summary>
    private void AppendProducts(int image)
    {
        var row = Buffers.Clear(ref products, image + 1);
        for (var other = 0; other <= image; other++)
        {
            row[other] = Vectors.Dot(Image(image), Image(other));
        }

        // A direction without curvature then gives a long step, which a limit stops.
        factor.Append(row, smallestPivot: Damping * Table.Periods * risk * risk);
    }

    /// <summary>Takes as much of the step as the limits allow, halved until the ratio is no worse.</summary>
    private Progress Advance(double newtonStep)
    {
        var move = direction.AsSpan(0, Set.Size);
        var blocker = Set.FirstBlocker(move);
        var excessRate = Measure.ExcessOf(Set.Subproblem.Assets, move);
        Table.Combine(Set.Subproblem.Assets, move, change);
        var step = Math.Min(newtonStep, blocker.Step);
        for (var halvings = 1; !TryStep(step, excessRate); halvings++)
        {
            if (halvings == MostHalvings)
            {
                return Progress.Stuck;
            }

            step /= 2;
        }

        Set.Move(step, move);
        trial.CopyTo(Returns, 0);
        if (step < blocker.Step)
        {
            var squaredLength = step * step * Vectors.Dot(move, move);
            return squaredLength < LeastSquaredLength ? Progress.Stuck : Progress.Moved;
        }

        Set.Enter(SlotFor(blocker), blocker);
        return Progress.Blocked;
    }

    /// <summary>Writes the returns after a step, and says whether their ratio is no worse than the present.</summary>
    private bool TryStep(double step, double excessRate)
    {
        Returns.CopyTo(trial, 0);
        Vectors.AddScaled(trial, step, change);
        var trialExcess = excess + (step * excessRate);
        return Measure.Risk(trial) * excess <= risk * trialExcess * (1 + RatioRounding);
    }

    /// <summary>The superbasic slot that gives the blocker the largest pivot.</summary>
    private int SlotFor(Blocker blocker)
    {
        var normal = Set.Normal(blocker.Constraint);
        var best = superbasics[0];
        var largest = 0.0;
        foreach (var slot in superbasics)
        {
            var pivot = Math.Abs(Vectors.Dot(normal, Set.Edge(slot)));
            if (pivot > largest)
            {
                best = slot;
                largest = pivot;
            }
        }

        return best;
    }
}

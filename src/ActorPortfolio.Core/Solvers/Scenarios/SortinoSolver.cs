using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Newton's method with an active set. While the same periods fall short, the Sortino ratio is a Sharpe ratio with
/// their second moments for a covariance, and its maximum along the pegs' edges is one linear system.
/// </summary>
internal sealed class SortinoSolver(RatioMeasure measure) : RatioSolver(measure)
{
    private const double Flat = 1e-11;
    private const int MostHalvings = 40;

    private readonly double[] shortfalls = new double[measure.Table.Periods];
    private readonly double[] change = new double[measure.Table.Periods];
    private readonly double[] trial = new double[measure.Table.Periods];
    private readonly List<int> pegs = [];
    private double[] gradient = [];
    private double[] direction = [];
    private double[] images = [];
    private double[] system = [];
    private double[] solution = [];
    private double risk;
    private double excess;

    protected override void MaximiseRatio(double toBeat)
    {
        var (blocked, stuck) = (false, false);
        for (var steps = 100 + (20 * Set.FirstOwn); steps > 0 && Differentiate(); steps--)
        {
            var (steepestPeg, steepestExit, exit) = Survey();
            if (exit >= 0 && (stuck || steepestPeg <= Flat || (!blocked && steepestExit > steepestPeg)))
            {
                Set.Release(exit);
                pegs.Add(exit);
            }
            else if (stuck || steepestPeg <= Flat)
            {
                break;
            }

            (blocked, stuck) = Advance(NewtonStep());
        }

        UpdateReturns();
    }

    protected override ScenarioDuals RatioDuals()
    {
        if (!Differentiate())
        {
            return new ScenarioDuals(null, 0, 0, new double[Set.Subproblem.Rows.Length]);
        }

        var weights = Array.ConvertAll(shortfalls, shortfall => shortfall / (Table.Periods * risk));
        return new ScenarioDuals(weights, Measure.Threshold * weights.Sum(), risk / excess, RowDuals(gradient.AsSpan(0, Set.Size)));
    }

    // The gradient of risk − ρ · excess at the present ratio ρ, in units of the scale. False where there is no risk left.
    private bool Differentiate()
    {
        Array.Fill(shortfalls, Measure.Threshold);
        Vectors.AddScaled(shortfalls, -1, Returns);
        PeriodVectors.KeepWherePositive(shortfalls, shortfalls);
        (risk, excess) = (Measure.Risk(Returns), Excess);
        Buffers.Clear(ref gradient, Set.Size);
        for (var column = 0; column < Set.Subproblem.Count && risk > Measure.Negligible; column++)
        {
            var asset = Set.Subproblem.Assets[column];
            gradient[column] = -((Vectors.Dot(shortfalls, Table.Column(asset)) / (Table.Periods * risk)) + (risk / excess * Measure.Excesses[asset])) / Table.Scale;
        }

        return risk > Measure.Negligible;
    }

    // Lists the pegs, and finds the constraint that is most worth leaving.
    private (double SteepestPeg, double SteepestExit, int Exit) Survey()
    {
        var (steepestPeg, steepestExit, exit) = (0.0, Flat, -1);
        pegs.Clear();
        for (var slot = 0; slot < Set.Size - 1; slot++)
        {
            var edge = Set.Edge(slot);
            var slope = Vectors.Dot(edge, gradient) / Math.Sqrt(Vectors.Dot(edge, edge));
            if (Set.Slots[slot] == ActiveSet.Peg)
            {
                pegs.Add(slot);
                steepestPeg = Math.Max(steepestPeg, Math.Abs(slope));
            }
            else if (-Set.Exits[slot] * slope > steepestExit)
            {
                (steepestExit, exit) = (Math.Abs(slope), slot);
            }
        }

        return (steepestPeg, steepestExit, exit);
    }

    // With B the returns of the edges and of the point itself in the short periods, B'B w = excesses gives the best
    // combination. Writes its direction, and returns the step that reaches it.
    private double NewtonStep()
    {
        var (count, periods) = (pegs.Count + 1, Table.Periods);
        Buffers.Clear(ref images, count * periods);
        Set.Work += (long)periods * (((count + 12) * count / 2) + (2 * Set.Size));
        var matrix = Buffers.Clear(ref system, count * count);
        var weights = Buffers.Clear(ref solution, count);
        for (var i = 0; i < count; i++)
        {
            var image = images.AsSpan(i * periods, periods);
            if (i < pegs.Count)
            {
                Table.Combine(Set.Subproblem.Assets, Set.Edge(pegs[i]), image);
                PeriodVectors.KeepWherePositive(image, shortfalls);
            }
            else
            {
                Vectors.AddScaled(image, -1, shortfalls);
            }

            // Solving for the difference from the present point keeps the digits as the gradient vanishes.
            weights[i] = i < pegs.Count ? -Vectors.Dot(Set.Edge(pegs[i]), gradient) * Table.Scale * periods * risk : 0;
            for (var j = 0; j <= i; j++)
            {
                matrix[(i * count) + j] = Vectors.Dot(image, images.AsSpan(j * periods, periods));
            }
        }

        DampedCholesky.Solve(matrix, weights, 1e-14 * periods * risk * risk);
        var move = Buffers.Clear(ref direction, Set.Size);
        for (var i = 0; i < pegs.Count; i++)
        {
            Vectors.AddScaled(move, weights[i], Set.Edge(pegs[i]));
        }

        return 1 / Math.Max(1 + weights[^1], 1e-3);
    }

    private (bool Blocked, bool Stuck) Advance(double newton)
    {
        var move = direction.AsSpan(0, Set.Size);
        var blocker = Set.FirstBlocker(move, -1);
        var gain = Measure.ExcessOf(Set.Subproblem.Assets, move);
        Table.Combine(Set.Subproblem.Assets, move, change);
        var step = Math.Min(newton, blocker.Step);
        for (var halvings = 0; ; halvings++, step /= 2)
        {
            if (halvings == MostHalvings)
            {
                return (false, true);
            }

            Returns.CopyTo(trial, 0);
            Vectors.AddScaled(trial, step, change);
            if (Measure.Risk(trial) * excess <= risk * (excess + (step * gain)) * (1 + 1e-14))
            {
                break;
            }
        }

        Set.Move(step, move);
        trial.CopyTo(Returns, 0);
        if (step < blocker.Step)
        {
            return (false, step * step * Vectors.Dot(move, move) < 1e-30);
        }

        Set.Enter(PegNearest(blocker), blocker);
        return (true, false);
    }

    private int PegNearest(Blocker blocker)
    {
        var normal = Set.Normal(blocker.Constraint);
        var (nearest, largest) = (pegs[0], 0.0);
        foreach (var slot in pegs)
        {
            if (Math.Abs(Vectors.Dot(normal, Set.Edge(slot))) is var overlap && overlap > largest)
            {
                (nearest, largest) = (slot, overlap);
            }
        }

        return nearest;
    }
}

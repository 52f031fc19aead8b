using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Interior;

/// <summary>
/// Mehrotra's predictor and corrector on a <see cref="Programme"/>. A kink's form is the difference of two slacks, what
/// it is above and below zero, and its dual lies between −Down and Up.
/// </summary>
internal sealed class InteriorPoint
{
    private const int MostIterations = 150;
    private const double Exact = 5e-14;

    // Below this error, rounding is what stops the progress, and a few steps without any end the solve.
    private const double Close = 1e-9;
    private const int MostFruitless = 3;

    private readonly Programme programme;
    private readonly Kink[] kinks;
    private readonly int size;
    private readonly NewtonSystem system;

    // The lower bounds, the upper bounds, each kink's part below zero, then the part above of those not squared.
    private readonly SlackPairs pairs;
    private readonly int[] abovePairs;
    private readonly double[] point;
    private readonly double[] duals;
    private readonly double[] gradient;
    private readonly double[] curvature;
    private readonly double[] residuals;
    private readonly double[] weights;
    private readonly double[] misses;
    private readonly double[] step;
    private readonly double[] dualStep;
    private double bentResidual;

    /// <param name="programme">Every variable has room between its bounds.</param>
    /// <param name="start">Any point.</param>
    public InteriorPoint(Programme programme, ReadOnlySpan<double> start)
    {
        this.programme = programme;
        kinks = programme.Kinks;
        size = start.Length;
        system = new NewtonSystem(size, kinks.Length);
        var count = (2 * size) + kinks.Length;
        abovePairs = Array.ConvertAll(kinks, kink => kink.IsSquared ? -1 : count++);
        pairs = new SlackPairs(count);
        point = new double[size];
        gradient = new double[size];
        step = new double[size];
        curvature = new double[size * size];
        duals = new double[kinks.Length];
        residuals = new double[kinks.Length];
        weights = new double[kinks.Length];
        misses = new double[kinks.Length];
        dualStep = new double[kinks.Length];
        Begin(start);
    }

    /// <summary>The point of the least error so far.</summary>
    public double[] Point { get; private set; } = [];

    /// <summary>Each kink's slope there.</summary>
    public double[] Duals { get; private set; } = [];

    public long Work => system.Work;

    /// <param name="isEnough">Ends the solve at a point that needs no improving.</param>
    public void Run(Predicate<double[]>? isEnough = null)
    {
        var leastError = double.PositiveInfinity;
        var fruitless = 0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var error = Measure();
            var hasEnough = isEnough?.Invoke(point) == true;
            fruitless = error < leastError / 2 || leastError > Close ? 0 : fruitless + 1;
            if (error < leastError || hasEnough || iteration == 0)
            {
                leastError = error;
                Point = [.. point];
                Duals = [.. duals];
            }

            if (hasEnough || !(error > Exact) || fruitless == MostFruitless)
            {
                return;
            }

            Step();
        }
    }

    private int BelowPair(int kink) => (2 * size) + kink;

    private void Begin(ReadOnlySpan<double> start)
    {
        for (var variable = 0; variable < size; variable++)
        {
            var lower = programme.Lower[variable];
            var upper = programme.Upper[variable];
            var margin = Math.Min((upper - lower) / 4, 0.5 / size);
            point[variable] = Math.Clamp(start[variable], lower + margin, upper - margin);
            pairs.Start(variable, point[variable] - lower);
            pairs.Start(size + variable, upper - point[variable]);
        }

        foreach (var (index, kink) in kinks.Index())
        {
            var value = kink.Form.Differentiate(point, gradient);
            system.SetRow(index, gradient);
            duals[index] = kink.Down > 0 ? 0 : Math.Min(kink.Up / 2, 1 / Math.Max(-value, 1));
            pairs.Start(BelowPair(index), 1 / (kink.Down + duals[index]));
            if (!kink.IsSquared)
            {
                pairs.Start(abovePairs[index], 1 / (kink.Up - duals[index]));
            }
        }
    }

    /// <summary>Works out the residuals of the equations, and gives the error of the present point.</summary>
    private double Measure()
    {
        bentResidual = 0;
        foreach (var (index, kink) in kinks.Index())
        {
            var isBent = kink.Form.Curvature is not null;
            var value = isBent ? kink.Form.Differentiate(point, gradient) : kink.Form.At(point);
            var above = kink.IsSquared ? duals[index] / kink.Up : pairs.Slacks[abovePairs[index]];
            residuals[index] = above - pairs.Slacks[BelowPair(index)] - value;
            if (isBent)
            {
                system.SetRow(index, gradient);
                bentResidual = Math.Max(bentResidual, Math.Abs(residuals[index] * duals[index]));
            }
        }

        programme.Objective.Differentiate(point, gradient);
        for (var variable = 0; variable < size; variable++)
        {
            var ofBounds = pairs.Duals[size + variable] - pairs.Duals[variable];
            gradient[variable] += Vectors.Dot(duals, system.Column(variable)) + ofBounds;
        }

        var dualError = Vectors.LargestSize(gradient) / (1 + Vectors.LargestSize(duals));
        return pairs.Gap + Vectors.LargestSize(residuals) + dualError;
    }

    private void Step()
    {
        Factorise();
        var gap = pairs.Gap;
        var mean = gap / pairs.Slacks.Length;
        var predicted = Math.Min(Direction(target: 0, correction: 0), 1);
        var shrink = pairs.GapAfter(predicted) / gap;
        var centring = Math.Min(shrink * shrink * shrink, 1);

        // A cap bends away from its tangent. If the gap closed before that is mended, the steps would stall.
        var target = Math.Max(centring * mean, Math.Min(mean, 0.1 * bentResidual / pairs.Slacks.Length));
        var longest = Direction(target, correction: predicted);
        var length = Math.Min(longest * (1 - Math.Clamp(shrink, 1e-4, 0.02)), 1);
        pairs.Move(length);
        Vectors.AddScaled(point, length, step);
        Vectors.AddScaled(duals, length, dualStep);
    }

    private void Factorise()
    {
        Array.Clear(curvature);
        programme.Objective.Curvature?.CopyTo(curvature, 0);
        foreach (var (index, kink) in kinks.Index())
        {
            if (kink.Form.Curvature is { } bend)
            {
                Vectors.AddScaled(curvature, duals[index], bend);
            }

            var giveAbove = kink.IsSquared ? 1 / kink.Up : Give(abovePairs[index]);
            weights[index] = 1 / (giveAbove + Give(BelowPair(index)));
        }

        for (var variable = 0; variable < size; variable++)
        {
            curvature[(variable * size) + variable] += (1 / Give(variable)) + (1 / Give(size + variable));
        }

        system.Factorise(curvature, weights);
    }

    private double Give(int pair) => pairs.Slacks[pair] / pairs.Duals[pair];

    /// <summary>
    /// Finds the Newton step towards some product of slack and dual, and gives the longest it can be.
    /// </summary>
    private double Direction(double target, double correction)
    {
        pairs.Aim(target, correction);
        var changes = pairs.Changes;
        for (var variable = 0; variable < size; variable++)
        {
            var fromLower = changes[variable] / pairs.Slacks[variable];
            var fromUpper = changes[size + variable] / pairs.Slacks[size + variable];
            step[variable] = fromLower - fromUpper - gradient[variable];
        }

        foreach (var (kink, above) in abovePairs.Index())
        {
            var fromAbove = above < 0 ? 0 : changes[above] / pairs.Duals[above];
            misses[kink] = residuals[kink] + fromAbove - (changes[BelowPair(kink)] / pairs.Duals[BelowPair(kink)]);
        }

        system.Solve(step, misses, dualStep);
        for (var variable = 0; variable < size; variable++)
        {
            pairs.FollowSlack(variable, step[variable]);
            pairs.FollowSlack(size + variable, -step[variable]);
        }

        foreach (var (kink, above) in abovePairs.Index())
        {
            pairs.FollowDual(BelowPair(kink), dualStep[kink]);
            if (above >= 0)
            {
                pairs.FollowDual(above, -dualStep[kink]);
            }
        }

        return pairs.LongestStep();
    }
}

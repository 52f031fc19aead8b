namespace ActorPortfolio.Numerics;

/// <summary>A smooth function of many variables in single precision.</summary>
internal interface ISmoothFunction
{
    /// <summary>Gives the value at a point, and writes the gradient there.</summary>
    double Evaluate(float[] point, float[] gradient);
}

/// <summary>
/// Limited-memory BFGS with backtracking. What it has learnt of the curvature outlasts a call, so it also serves a
/// function that changes a little between calls.
/// </summary>
/// <param name="length">The number of variables, padded.</param>
/// <param name="stepScale">The first guess of a step's length per unit of gradient.</param>
internal sealed class QuasiNewton(int length, double stepScale)
{
    private const int Memory = 4;
    private const int MostBacktracks = 8;
    private const double Backtrack = 0.3;

    // A step may raise the value by as much as single precision blurs it.
    private const double Noise = 1e-6;

    private readonly List<Pair> pairs = [];
    private readonly float[] gradient = new float[length];
    private readonly float[] trial = new float[length];
    private readonly float[] trialGradient = new float[length];
    private Pair next = new(length);

    public double StepScale { get; private set; } = stepScale;

    /// <summary>Moves a point downhill. The function's last evaluation is at the point where it ends.</summary>
    public void Descend(ISmoothFunction function, float[] point, int steps)
    {
        var value = function.Evaluate(point, gradient);
        for (var step = 0; step < steps; step++)
        {
            Turns.Offer();
            ChooseDirection(next.Step);
            if (Search(function, point, value) is not { } lower)
            {
                pairs.Clear();
                StepScale *= Backtrack;
                function.Evaluate(point, gradient);
                return;
            }

            value = lower;
            FloatVectors.Combine(next.Change, trialGradient, -1, gradient);
            trial.CopyTo(point, 0);
            trialGradient.CopyTo(gradient, 0);
            Remember();
        }
    }

    /// <summary>Shortens the next step until it does not raise the value; null if it never stops doing so.</summary>
    private double? Search(ISmoothFunction function, float[] point, double value)
    {
        for (var attempt = 0; attempt < MostBacktracks; attempt++)
        {
            FloatVectors.Combine(trial, point, 1, next.Step);
            var reached = function.Evaluate(trial, trialGradient);
            if (reached < value + (Noise * (1 + Math.Abs(value))))
            {
                return reached;
            }

            FloatVectors.Scale(next.Step, Backtrack);
        }

        return null;
    }

    private void ChooseDirection(float[] direction)
    {
        Span<double> shares = stackalloc double[Memory];
        gradient.CopyTo(direction, 0);
        for (var i = pairs.Count - 1; i >= 0; i--)
        {
            shares[i] = FloatVectors.Dot(pairs[i].Step, direction) / pairs[i].Curvature;
            FloatVectors.AddScaled(direction, -shares[i], pairs[i].Change);
        }

        FloatVectors.Scale(direction, -StepScale);
        for (var i = 0; i < pairs.Count; i++)
        {
            var taken = FloatVectors.Dot(pairs[i].Change, direction) / pairs[i].Curvature;
            FloatVectors.AddScaled(direction, -shares[i] - taken, pairs[i].Step);
        }
    }

    private void Remember()
    {
        next.Curvature = FloatVectors.Dot(next.Step, next.Change);
        var scale = next.Curvature / FloatVectors.Dot(next.Change, next.Change);
        if (scale is not > 0 || double.IsInfinity(scale))
        {
            return;
        }

        StepScale = scale;
        pairs.Add(next);
        if (pairs.Count > Memory)
        {
            next = pairs[0];
            pairs.RemoveAt(0);
        }
        else
        {
            next = new Pair(length);
        }
    }

    /// <summary>A step, and the change in the gradient over it.</summary>
    private sealed class Pair(int length)
    {
        public float[] Step { get; } = new float[length];

        public float[] Change { get; } = new float[length];

        public double Curvature { get; set; }
    }
}

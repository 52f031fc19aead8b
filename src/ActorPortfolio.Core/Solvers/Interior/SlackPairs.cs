using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Interior;

/// <summary>Positive slacks and their duals, whose products an interior method drives to zero together.</summary>
internal sealed class SlackPairs(int count)
{
    public double[] Slacks { get; } = new double[count];

    public double[] Duals { get; } = new double[count];

    public double[] SlackSteps { get; } = new double[count];

    public double[] DualSteps { get; } = new double[count];

    /// <summary>By how much the next step should change each product.</summary>
    public double[] Changes { get; } = new double[count];

    public double Gap => Vectors.Dot(Slacks, Duals);

    /// <summary>Starts a pair with a product of 1.</summary>
    public void Start(int pair, double slack)
    {
        Slacks[pair] = slack;
        Duals[pair] = 1 / slack;
    }

    /// <summary>Aims every product at a target, allowing for some share of the last step's own product.</summary>
    public void Aim(double target, double correction)
    {
        for (var pair = 0; pair < count; pair++)
        {
            var secondOrder = correction * SlackSteps[pair] * DualSteps[pair];
            Changes[pair] = target - (Slacks[pair] * Duals[pair]) - secondOrder;
        }
    }

    public void FollowSlack(int pair, double step)
    {
        SlackSteps[pair] = step;
        DualSteps[pair] = (Changes[pair] - (Duals[pair] * step)) / Slacks[pair];
    }

    public void FollowDual(int pair, double step)
    {
        DualSteps[pair] = step;
        SlackSteps[pair] = (Changes[pair] - (Slacks[pair] * step)) / Duals[pair];
    }

    /// <summary>The length of step at which the first slack or dual reaches zero.</summary>
    public double LongestStep()
    {
        var steepest = 0.0;
        for (var pair = 0; pair < count; pair++)
        {
            steepest = Math.Max(steepest, -Math.Min(SlackSteps[pair] / Slacks[pair], DualSteps[pair] / Duals[pair]));
        }

        return 1 / steepest;
    }

    public double GapAfter(double length)
    {
        var gap = 0.0;
        for (var pair = 0; pair < count; pair++)
        {
            gap += (Slacks[pair] + (length * SlackSteps[pair])) * (Duals[pair] + (length * DualSteps[pair]));
        }

        return gap;
    }

    public void Move(double length)
    {
        Vectors.AddScaled(Slacks, length, SlackSteps);
        Vectors.AddScaled(Duals, length, DualSteps);
    }
}

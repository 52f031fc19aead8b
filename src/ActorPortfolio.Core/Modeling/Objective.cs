namespace ActorPortfolio.Modeling;

/// <summary>
/// An objective on one market, as a cost to minimise: a maximised value is negated. Costs are finite, so that they
/// can be subtracted. It is a formula that knows no solver, and is thread-safe.
/// </summary>
internal abstract class Objective
{
    /// <summary>The size of a typical cost, against which a difference near zero counts as rounding.</summary>
    public abstract double Scale { get; }

    /// <summary>What a return as large as the largest mean counts for, where the scale leaves that out.</summary>
    public virtual double ScaleOfReturn => 0;

    /// <summary>Whether its optimum under convex limits can be found and proved.</summary>
    public abstract bool IsConvex { get; }

    /// <summary>Values that the objective worked out for itself, for the result to show.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Parameters { get; init; } = [];

    /// <summary>What its cost charges for trading, if anything.</summary>
    public TradePenalty? Penalty { get; init; }

    /// <summary>The yearly means that a ratio compares with the MARR, where they are not the market's own.</summary>
    public virtual double[]? RatioMeans => null;

    /// <summary>Says why a portfolio's value is infinite, and what to do about it.</summary>
    public abstract string WhyUnbounded { get; }

    /// <summary>The cost by the plain formula.</summary>
    public abstract double Cost(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights);

    /// <summary>The value that users see; positive infinity for an unbounded ratio.</summary>
    public abstract double ValueOf(double cost);

    public bool IsUnbounded(double cost) => double.IsInfinity(ValueOf(cost));

    public Portfolio Evaluate(int[] assets, double[] weights) => new(assets, weights, Cost(assets, weights));
}
